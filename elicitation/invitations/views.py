import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.access import round_view
from elicitation.invitations import services
from elicitation.invitations.letters import letter
from elicitation.invitations.selectors import round_contacts
from elicitation.models import Round
from elicitation.rounds.forms import AssignmentForm
from elicitation.rounds.selectors import questions_for, round_questions
from elicitation.rounds.services import round_assign
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.models import Role
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted
from riskstudy.web.links import is_local_only, site_address


def _qr_code(address: str) -> str:
    # Trying all eight masks is most of the work, and a token is random enough to need no choice among them.
    return segno.make(address, error="m", micro=False, mask=2).png_data_uri(scale=6)


@round_view(read=Role.EDITOR)
@never_cache
def detail(request: HttpRequest, round_: Round, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(round_.invitations, pk=invitation_id)
    questions = round_questions(round_)
    asked = [each.event.id for each in questions_for(invitation, questions)]
    form = AssignmentForm(posted(request), events=[each.event for each in questions], initial={"events": asked})
    if form.is_valid():
        with form.showing_problems():
            chosen = {invitation.expert.code: form.cleaned_data["events"]}
            round_assign(round_=round_, actor=user_of(request), asked=chosen)
            messages.success(request, _("This expert's events are saved."))
            return redirect(round_)
    site = site_address(request)
    contact = next(each for each in round_contacts(round_, site) if each.progress.invitation == invitation)
    context = {"study": round_.study, "round": round_, "invitation": invitation, "contact": contact, "form": form}
    if contact.address:
        context |= {"letter": letter(invitation, contact.address), "qr_code": _qr_code(contact.address)}
    return render(request, "elicitation/invitations/detail.html", context | {"local_only": is_local_only(site)})


@round_view()
@require_POST
def change_link(request: HttpRequest, round_: Round, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(round_.invitations, pk=invitation_id)
    with errors_as_messages(request):
        if "reissue" in request.POST:
            services.link_reissue(invitation=invitation, actor=user_of(request))
            messages.success(request, _("The new link is ready to hand out. No earlier one works."))
        else:
            services.link_revoke(invitation=invitation, actor=user_of(request))
            messages.success(request, _("The link no longer works. The answers are kept."))
    return redirect("invitation", round_.study_id, round_.pk, invitation.pk)


@round_view(read=Role.EDITOR)
@never_cache
def qr_codes(request: HttpRequest, round_: Round) -> HttpResponse:
    site = site_address(request)
    codes = [(contact, _qr_code(contact.address)) for contact in round_contacts(round_, site) if contact.address]
    context = {"study": round_.study, "round": round_, "codes": codes, "local_only": is_local_only(site)}
    return render(request, "elicitation/invitations/qr_codes.html", context)
