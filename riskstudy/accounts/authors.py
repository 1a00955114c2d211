"""Whom a page was shown to. Its forms and scripts send that along, signed, as it must outlast the sign-in."""

from django.core import signing
from django.http import HttpRequest

FIELD = "form_author"
HEADER = "X-Form-Author"

_SALT = "riskstudy.accounts.authors"


def author_mark(request: HttpRequest | None) -> str:
    """Empty for nobody, and on the error pages that come before the user is known."""
    user = getattr(request, "user", None)
    return signing.Signer(salt=_SALT).sign(str(user.pk)) if user and user.is_authenticated else ""


def author_id_of(request: HttpRequest) -> int | None:
    """Another site cannot make a mark, so a request that has one comes from a page of ours."""
    mark = request.headers.get(HEADER) or request.POST.get(FIELD, "")
    try:
        return int(signing.Signer(salt=_SALT).unsign(mark))
    except signing.BadSignature:
        return None
