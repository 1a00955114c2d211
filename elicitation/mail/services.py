"""Put messages in the outbox. Each is a row first; `delivery` takes it from there."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation.access import round_lock, round_lock_for_editing
from elicitation.invitations.selectors import Contact, round_contacts
from elicitation.mail.delivery import send_mail
from elicitation.mail.selectors import to_invite, to_remind
from elicitation.models import Mail, Round
from riskstudy.accounts.models import User
from riskstudy.celery import enqueue
from riskstudy.mail_server import mail_server
from riskstudy.problems import refusal

SCHEDULED_REMINDERS = 5
"""An expert who has had this many gets no more by the schedule."""


def _lock_for_mail(round_: Round, actor: User) -> Round:
    round_ = round_lock_for_editing(round_, actor)
    mail_server()
    if not round_.is_open:
        raise refusal("closed", _("The round is closed, so no mail goes out."))
    return round_


@transaction.atomic
def invitations_send(*, round_: Round, actor: User, site: str) -> int:
    """Queue an invitation for each expert who needs one, with links under `site`. Returns how many."""
    contacts = to_invite(round_contacts(_lock_for_mail(round_, actor), site))
    links = [contact.link for contact in contacts]
    Mail.objects.filter(link__in=links, kind=Mail.Kind.INVITATION, state=Mail.State.CANCELLED).delete()
    return _queue((contact, Mail.Kind.INVITATION, site) for contact in contacts)


@transaction.atomic
def reminders_send(*, round_: Round, actor: User, site: str) -> int:
    contacts = to_remind(round_contacts(_lock_for_mail(round_, actor), site))
    return _queue((contact, Mail.Kind.REMINDER, site) for contact in contacts)


@transaction.atomic
def mails_retry(*, round_: Round, actor: User, site: str) -> int:
    """Try now what has failed, or is waiting to be tried again."""
    stuck = stuck_mails(_lock_for_mail(round_, actor))
    ids = list(stuck.values_list("pk", flat=True))
    stuck.update(state=Mail.State.WAITING, attempts=0, due_at=timezone.now(), site_address=site)
    for id_ in ids:
        enqueue(send_mail, id_)
    return len(ids)


def stuck_mails(round_: Round) -> QuerySet[Mail]:
    stuck = Q(state=Mail.State.FAILED) | Q(state=Mail.State.WAITING, attempts__gt=0)
    return Mail.objects.filter(stuck, link__invitation__round=round_, link__revoked=False)


def _queue(letters: Iterable[tuple[Contact, Mail.Kind, str]]) -> int:
    now = timezone.now()
    mails = Mail.objects.bulk_create(
        Mail(link=contact.link, kind=kind, site_address=site, due_at=now)
        for contact, kind, site in letters
        if contact.link
    )
    for mail in mails:
        enqueue(send_mail, mail.pk)
    return len(mails)


def reminders_sweep() -> None:
    """Queue the reminders that the rounds' schedules call for. Running it twice queues none twice."""
    in_time = Q(deadline__isnull=True) | Q(deadline__gte=timezone.localdate())
    for id_ in Round.objects.filter(in_time, is_open=True, remind_every_days__isnull=False).values_list(
        "pk", flat=True
    ):
        try:
            _remind_on_schedule(id_)
        except Http404:
            continue  # deleted since it was listed


@transaction.atomic
def _remind_on_schedule(round_id: int) -> None:
    round_ = round_lock(round_id)
    if round_.is_open and round_.remind_every_days:
        due = to_remind(round_contacts(round_, ""), timedelta(days=round_.remind_every_days))
        _queue(
            (contact, Mail.Kind.REMINDER, contact.mails[-1].site_address)
            for contact in due
            if sum(mail.kind == Mail.Kind.REMINDER for mail in contact.mails) < SCHEDULED_REMINDERS
        )
