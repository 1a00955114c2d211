from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from riskstudy.accounts.models import JoinLink, User
from riskstudy.problems import refusal
from riskstudy.web.links import token_hash


def user_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def active_user_named(username: str) -> User:
    users = User.objects.filter(is_active=True)
    username = username.replace("\x00", "\ufffd")  # PostgreSQL cannot be asked for it
    user = users.filter(username=username).first() or users.filter(username__iexact=username).first()
    if user is None:
        message = _("No account has the name “%(name)s”.") % {"name": username}
        raise refusal("unknown_user", message, field="username")
    return user


def join_link_for(token: str) -> JoinLink | None:
    """The link, if it can still be used."""
    link = JoinLink.objects.filter(token_hash=token_hash(token), expires_at__gt=timezone.now()).first()
    if link is not None and link.invited_by_id is None and User.objects.exists():
        return None
    return link
