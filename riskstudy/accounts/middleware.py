from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from riskstudy.accounts.authors import author_id_of
from riskstudy.accounts.lapses import is_from_script, lapsed


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every view needs a signed-in user unless it says otherwise, and a page acts only for the user it was shown to."""

    def process_view(
        self, request: HttpRequest, view_func: Callable[..., Any], view_args: Any, view_kwargs: Any
    ) -> HttpResponseBase | None:
        if not getattr(view_func, "login_required", True):
            return None
        author_id = author_id_of(request)
        # A redirect would drop what was typed, or put the sign-in page inside a fragment.
        if author_id not in (None, request.user.pk) or (is_from_script(request) and not request.user.is_authenticated):
            return lapsed(request, author_id)
        return super().process_view(request, view_func, view_args, view_kwargs)
