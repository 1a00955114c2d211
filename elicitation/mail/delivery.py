"""Hand the outbox's rows to the mail server. A row is claimed first, so a task delivered twice sends it once."""

import smtplib
import time
from collections.abc import Callable
from datetime import timedelta
from email.utils import parseaddr
from typing import Any, TypeVar

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.db import InterfaceError, OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from elicitation.invitations.letters import letter
from elicitation.invitations.links import link_address
from elicitation.mail.selectors import UNDER_WAY
from elicitation.models import Mail
from riskstudy.celery import app, enqueue
from riskstudy.mail_server import mail_server
from riskstudy.problems import refusal

RETRY_MINUTES = (1, 5, 15, 60, 240)
ATTEMPTS = len(RETRY_MINUTES) + 1
SENDING_TIME = timedelta(minutes=10)
"""Far longer than the server is waited for: past it, the worker must have died."""
DATABASE_AWAY = (OperationalError, InterfaceError)
DATABASE_WAIT_SECONDS = 120

T = TypeVar("T")


def _due() -> QuerySet[Mail]:
    return Mail.objects.filter(state__in=UNDER_WAY, due_at__lte=timezone.now())


def outbox_sweep() -> None:
    """Signal again whatever is due: retries, and rows whose task or worker was lost."""
    cut_off = _("Sending was cut off, so the message may not have arrived.")
    _due().filter(attempts__gte=ATTEMPTS).update(state=Mail.State.FAILED, last_error=cut_off)
    for id_ in _due().values_list("pk", flat=True):
        enqueue(send_mail, id_)


@app.task(name="elicitation.mail.delivery.send_mail")
def send_mail(mail_id: int) -> None:
    if not _claim(mail_id):
        return
    row = Mail.objects.filter(pk=mail_id)
    whole = row.select_related("link__invitation__round__study", "link__invitation__expert")
    if outcome := _patiently(lambda: (mail := whole.first()) and _attempt(mail)):
        _patiently(lambda: row.update(**outcome))


def _claim(mail_id: int) -> bool:
    mark = {"state": Mail.State.SENDING, "due_at": timezone.now() + SENDING_TIME}

    def take() -> bool:
        return bool(_due().filter(pk=mail_id, attempts__lt=ATTEMPTS).update(**mark, attempts=F("attempts") + 1))

    try:
        return take()
    except DATABASE_AWAY:
        # The write may have held though its reply was lost. Then the row bears our mark.
        return _patiently(lambda: take() or Mail.objects.filter(pk=mail_id, **mark).exists())


def _patiently(step: Callable[[], T]) -> T:
    """Sit out a restart of the database. A claimed row would else wait long, and a sent message go again."""
    for _second in range(DATABASE_WAIT_SECONDS):
        try:
            return step()
        except DATABASE_AWAY:
            connection.close()
            time.sleep(1)
    return step()


def _attempt(mail: Mail) -> dict[str, Any]:
    """What the row should say afterwards."""
    invitation = mail.link.invitation
    if mail.link.revoked or not invitation.round.is_open or invitation.finished or not invitation.expert.email:
        return {"state": Mail.State.CANCELLED}
    try:
        _message(mail).send()
    except (OSError, ValueError) as error:
        code, text = _reply(error)
        # The server's 5xx is final, and so is a message that cannot be written. Anything else may pass.
        if code >= 500 or not isinstance(error, OSError) or mail.attempts >= ATTEMPTS:
            return {"state": Mail.State.FAILED, "last_error": text}
        due_at = timezone.now() + timedelta(minutes=RETRY_MINUTES[mail.attempts - 1])
        return {"state": Mail.State.WAITING, "last_error": text, "due_at": due_at}
    return {"state": Mail.State.SENT, "sent_at": timezone.now(), "last_error": ""}


def _message(mail: Mail) -> EmailMultiAlternatives:
    server = mail_server()
    address = link_address(mail.link, mail.site_address)
    if address is None:
        raise refusal("other_secret", _("The worker has another secret key than the one that made this link."))
    written = letter(mail.link.invitation, address, mail.kind)
    # The same for every attempt, so that a mailbox can drop a repeat.
    unique = salted_hmac("elicitation.mail", f"{mail.pk} {mail.link.nonce}", algorithm="sha256").hexdigest()[:32]
    domain = parseaddr(server.sender)[1].rpartition("@")[2].encode("idna").decode()
    message = EmailMultiAlternatives(
        written.subject,
        written.text,
        server.sender,
        [mail.link.invitation.expert.email],
        connection=server.connection(),
        headers={
            "Message-ID": f"<{unique}@{domain}>",
            "Auto-Submitted": "auto-generated",
            "Content-Language": mail.link.invitation.expert.language or settings.LANGUAGE_CODE,
        },
    )
    message.attach_alternative(written.html, "text/html")
    return message


def _reply(error: Exception) -> tuple[int, str]:
    """The server's status code, or 0 where it gave none, and the failure in words."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    code, text = 0, str(error) or type(error).__name__
    if isinstance(error, smtplib.SMTPResponseException):
        said = error.smtp_error
        code, text = error.smtp_code, said.decode(errors="replace") if isinstance(said, bytes) else said
        text = f"{code} {text}"
    return code, text.replace("\x00", "")[:500]
