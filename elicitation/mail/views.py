from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elicitation.access import round_view
from elicitation.invitations.letters import Letter, letter
from elicitation.invitations.selectors import Contact, round_contacts
from elicitation.mail import services
from elicitation.mail.selectors import UNDER_WAY, to_invite, to_remind
from elicitation.models import Mail, Round
from elicitation.rounds.forms import ScheduleForm
from elicitation.rounds.services import round_update
from riskstudy.accounts.selectors import user_of
from riskstudy.mail_server import mail_server
from riskstudy.problems import InputError
from riskstudy.studies.models import Role
from riskstudy.web.forms import posted
from riskstudy.web.links import is_local_only, site_address

MAILS_SHOWN = 1000
_SENDERS = {"invite": services.invitations_send, "remind": services.reminders_send, "retry": services.mails_retry}


@round_view(read=Role.EDITOR)
def outbox(request: HttpRequest, round_: Round) -> HttpResponse:
    site = site_address(request)
    form = ScheduleForm(posted(request), initial={name: getattr(round_, name) for name in ScheduleForm.base_fields})
    if form.is_valid():
        with form.showing_problems():
            round_update(round_=round_, actor=user_of(request), **form.cleaned_data)
            if send := _SENDERS.get(request.POST.get("action", "")):
                _tell_queued(request, send(round_=round_, actor=user_of(request), site=site))
            return redirect("round-mail", round_.study_id, round_.pk)
    contacts = round_contacts(round_, site)
    rows = Mail.objects.filter(link__invitation__round=round_).select_related("link__invitation__expert")
    mails = list(rows.order_by("-pk")[:MAILS_SHOWN])
    context: dict[str, Any] = {
        "study": round_.study,
        "round": round_,
        "form": form,
        "contacts": [contact for contact in contacts if contact.address],
        "mails": mails,
        "under_way": any(mail.state in UNDER_WAY for mail in mails),
        "stuck": services.stuck_mails(round_).count(),
        "to_invite": to_invite(contacts),
        "to_remind": to_remind(contacts),
        "no_address": [each.progress.invitation.expert for each in contacts if each.link and not _email(each)],
        "previews": _previews(contacts, site),
        "local_only": is_local_only(site),
    }
    try:
        context["server"] = mail_server()
    except InputError as error:
        context["no_server"] = str(error)
    return render(request, "elicitation/mail/outbox.html", context)


def _email(contact: Contact) -> str:
    return contact.progress.invitation.expert.email


def _tell_queued(request: HttpRequest, count: int) -> None:
    if count:
        message = ngettext("%(count)s message is in the outbox.", "%(count)s messages are in the outbox.", count)
        messages.success(request, message % {"count": count})
    else:
        messages.info(request, _("Everyone who needs this message already has one, so none was added."))


def _previews(contacts: list[Contact], site: str) -> list[tuple[str, str, Letter]]:
    """An invitation and a reminder in each language that the panel reads."""
    invitations = [contact.progress.invitation for contact in reversed(contacts) if _email(contact)]
    by_language = {invitation.expert.language or "en": invitation for invitation in invitations}
    return [
        (str(kind.label), language, letter(by_language[language], f"{site}/answer/…", kind))
        for kind in Mail.Kind
        for language in sorted(by_language)
    ]
