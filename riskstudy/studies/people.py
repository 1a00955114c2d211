"""The administrator's page of accounts, and of the studies that they leave behind."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from riskstudy.accounts.administration import require_administrator, reset_link_create, user_standing_set
from riskstudy.accounts.models import User
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.handover import left_studies_hand_over, studies_left_by
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.links import site_address

STANDINGS = {
    "activate": {"is_active": True},
    "deactivate": {"is_active": False},
    "promote": {"is_superuser": True},
    "demote": {"is_superuser": False},
}


def people(request: HttpRequest) -> HttpResponse:
    require_administrator(user_of(request))
    users = User.objects.order_by("-is_active", "username")
    rows = [(user, 0 if user.is_active else studies_left_by(user).count()) for user in users]
    return render(request, "accounts/people.html", {"rows": rows})


@require_POST
@never_cache
def person(request: HttpRequest, user_id: int) -> HttpResponse:
    actor = user_of(request)
    require_administrator(actor)
    user, action = get_object_or_404(User, pk=user_id), request.POST.get("action", "")
    with errors_as_messages(request):
        if action == "reset":
            link = site_address(request) + reset_link_create(actor=actor, user=user)
            return render(request, "accounts/reset_link.html", {"link": link, "person": user})
        if action == "hand-over":
            count = left_studies_hand_over(actor=actor, user=user, username=request.POST.get("heir", ""))
            text = ngettext("%(count)s study is handed over.", "%(count)s studies are handed over.", count)
            messages.success(request, text % {"count": count})
        elif action in STANDINGS:
            user_standing_set(actor=actor, user=user, **STANDINGS[action])
    return redirect("account" if user == actor and action == "demote" else "accounts")
