"""The SMTP server that EMAIL_URL names."""

from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.core.mail.backends.smtp import EmailBackend
from django.utils.translation import gettext as _

from riskstudy.problems import refusal

PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Server:
    scheme: str
    host: str
    port: int
    user: str
    password: str = field(repr=False)
    sender: str

    def connection(self, timeout: float = TIMEOUT_SECONDS) -> EmailBackend:
        return EmailBackend(
            host=self.host,
            port=self.port,
            username=self.user,
            password=self.password,
            use_tls=self.scheme == "smtp+tls",
            use_ssl=self.scheme == "smtps",
            timeout=timeout,
        )


def mail_server() -> Server:
    """Raises InputError where there is none to send through. The message never repeats the setting's password."""
    if not settings.EMAIL_URL:
        raise refusal("no_mail_server", _("No mail server is set, so RiskStudy sends nothing."))
    unreadable = refusal(
        "bad_mail_server",
        _("EMAIL_URL cannot be read. It starts with smtp://, smtp+tls:// or smtps://, and then names the server."),
    )
    try:
        url = urlsplit(settings.EMAIL_URL)
        port = url.port
    except ValueError:
        raise unreadable from None
    if url.scheme not in PORTS or not url.hostname or url.query or url.fragment or url.path.strip("/"):
        raise unreadable
    user = unquote(url.username or "")
    sender = settings.EMAIL_SENDER or (user if "@" in user else "")
    if not sender:
        raise refusal("no_sender", _("Set RISKSTUDY_MAIL_FROM to the address that mail should come from."))
    return Server(url.scheme, url.hostname, port or PORTS[url.scheme], user, unquote(url.password or ""), sender)
