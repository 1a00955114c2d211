"""The answers to a page whose sign-in has lapsed: it has expired, or another has been made in the same browser.

Nothing is carried out. The author is told why, and can send the same again once signed in.
"""

from http import HTTPStatus
from typing import Literal

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from riskstudy.accounts import authors
from riskstudy.accounts.forms import SignInAgainForm
from riskstudy.accounts.held_forms import HeldForm
from riskstudy.accounts.models import User

HEADER = "X-Sign-In"
"""Tells static/js/sign-in.js the cause."""


def _cause(request: HttpRequest, author_id: int | None) -> Literal["expired", "other-user", "renewed"]:
    if not request.user.is_authenticated:
        return "expired"
    return "renewed" if request.user.pk == author_id else "other-user"


def is_from_script(request: HttpRequest) -> bool:
    return authors.HEADER in request.headers or "HX-Request" in request.headers


@never_cache
def lapsed(request: HttpRequest, author_id: int | None) -> HttpResponse:
    if author_id is not None and not is_from_script(request):
        return _holding_page(request, HeldForm.sent_in(request, author_id), status=HTTPStatus.FORBIDDEN)
    cause = _cause(request, author_id)
    fresh_token = {"X-CSRFToken": get_token(request)} if cause == "renewed" else {}
    return HttpResponse(status=HTTPStatus.FORBIDDEN, headers={HEADER: cause} | fresh_token)


@never_cache
def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    """For a form that fails the CSRF check. Every sign-in changes the token."""
    route = request.resolver_match
    # A wrong origin is another site or a wrong setting, and would fail again.
    if route and not reason.startswith(("Origin", "Referer")):
        if held := HeldForm.packed_in(request):
            return _holding_page(request, held, status=HTTPStatus.FORBIDDEN)
        if route.url_name == "sign-in" and request.user.is_authenticated:
            return redirect(request.get_full_path())
        author_id = authors.author_id_of(request)
        needs_author = getattr(route.func, "login_required", True)
        if author_id is not None and (needs_author or author_id == request.user.pk):
            return lapsed(request, author_id)
    return render(request, "web/form_expired.html", status=HTTPStatus.FORBIDDEN)


@login_not_required
@never_cache
def sign_in_again(request: HttpRequest) -> HttpResponse:
    if (held := HeldForm.packed_in(request)) is None:
        return redirect("sign-in")
    if request.user.pk == held.author_id:
        return _holding_page(request, held)
    form = SignInAgainForm(request.POST, request=request, user=get_object_or_404(User, pk=held.author_id))
    if form.is_valid():
        login(request, form.user, backend="django.contrib.auth.backends.ModelBackend")
    return _holding_page(request, held, form)


def _holding_page(
    request: HttpRequest, held: HeldForm, form: SignInAgainForm | None = None, status: HTTPStatus = HTTPStatus.OK
) -> HttpResponse:
    author = get_object_or_404(User, pk=held.author_id)
    form = form or SignInAgainForm(request=request, user=author)
    context = {"held": held, "author": author, "form": form, "cause": _cause(request, author.pk)}
    return render(request, "accounts/held_form.html", context, status=status)
