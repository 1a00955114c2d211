"""Links that set a forgotten password. Django derives one from the old password, so it works once."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.celery import app, enqueue
from riskstudy.mail_server import mail_server

BETWEEN_MAILS = timedelta(minutes=10)


def reset_path(user: User) -> str:
    number = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password-reset", args=[number, default_token_generator.make_token(user)])


def can_mail_resets() -> bool:
    # The address in the mail must not come from the request, whose host name a stranger may choose.
    return bool(settings.EMAIL_URL and settings.PUBLIC_URL)


def reset_ask(*, name_or_address: str) -> None:
    """Tells the caller nothing, so that nobody can find out which accounts exist."""
    if not can_mail_resets():
        return
    now = timezone.now()
    users = User.objects.filter(Q(username__iexact=name_or_address) | Q(email__iexact=name_or_address), is_active=True)
    due = users.exclude(email="").exclude(reset_asked_at__gt=now - BETWEEN_MAILS)
    for user_id in list(due.values_list("pk", flat=True)):
        if due.filter(pk=user_id).update(reset_asked_at=now, reset_error=_("It has not been sent yet.")):
            enqueue(send_reset_mail, user_id, translation.get_language(), settings.PUBLIC_URL)


@app.task(name="riskstudy.accounts.passwords.send_reset_mail")
def send_reset_mail(user_id: int, language: str, site_address: str) -> None:
    user, error = User.objects.get(pk=user_id), ""
    with translation.override(language):
        text = _(
            "Someone asked for a new password for the RiskStudy account “%(name)s”. This link sets one, once, within a "
            "day:\n\n%(link)s\n\nIf it was not you, do nothing: your password stays as it is."
        ) % {"name": user.username, "link": site_address + reset_path(user)}
        try:
            server = mail_server()
            subject = _("A new password for RiskStudy")
            EmailMessage(subject, text, server.sender, [user.email], connection=server.connection()).send()
        except (OSError, ValueError) as failure:
            error = str(failure).replace("\x00", "")[:500] or type(failure).__name__
    User.objects.filter(pk=user_id).update(reset_error=error)
