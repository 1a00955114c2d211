from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from riskstudy.accounts.administration import require_administrator
from riskstudy.accounts.models import ApiToken, JoinLink, User
from riskstudy.problems import refusal
from riskstudy.web.links import new_token, token_hash

JOIN_LINK_LIFE = timedelta(days=7)
TOKENS_PER_USER = 100
# Lets secret scanners and people tell what the token is for.
TOKEN_PREFIX = "rs_"


def _join_link_create(invited_by: User | None) -> str:
    token = new_token()
    expires_at = timezone.now() + JOIN_LINK_LIFE
    JoinLink.objects.create(token_hash=token_hash(token), invited_by=invited_by, expires_at=expires_at)
    return reverse("join", args=[token])


@transaction.atomic
def first_link_create() -> str | None:
    """The path that makes the first account, in place of any earlier one. None once there is an account."""
    if User.objects.exists():
        return None
    JoinLink.objects.all().delete()
    return _join_link_create(None)


def colleague_link_create(*, actor: User) -> str:
    require_administrator(actor)
    return _join_link_create(actor)


@transaction.atomic
def user_join(*, link: JoinLink, username: str, password: str, email: str = "") -> User:
    spent, _by_model = JoinLink.objects.filter(pk=link.pk).delete()
    if not spent:
        raise refusal("link_used", _("This link has just been used by someone else."))
    return User.objects.create_user(username, email, password, is_superuser=link.invited_by_id is None)


def user_address_set(*, user: User, email: str) -> None:
    User.objects.filter(pk=user.pk).update(email=email)


def api_token_create(*, user: User, name: str, is_read_only: bool = False, days: int | None = None) -> str:
    """The new token, which cannot be had again. Without `days` it does not expire."""
    if user.api_tokens.count() >= TOKENS_PER_USER:
        message = _("You can have at most %(limit)s tokens. Revoke one first.") % {"limit": TOKENS_PER_USER}
        raise refusal("too_large", message)
    token = TOKEN_PREFIX + new_token()
    expires_at = None if days is None else timezone.now() + timedelta(days=days)
    user.api_tokens.create(name=name, token_hash=token_hash(token), is_read_only=is_read_only, expires_at=expires_at)
    return token


def api_token_revoke(*, user: User, token_id: int) -> None:
    user.api_tokens.filter(pk=token_id).delete()


def api_token_use(*, token: str) -> ApiToken | None:
    found = ApiToken.objects.select_related("user").filter(token_hash=token_hash(token), user__is_active=True).first()
    if found is None or found.is_expired:
        return None
    now = timezone.now()
    # To the minute, so that polling does not become a stream of writes.
    if found.last_used_at is None or now - found.last_used_at > timedelta(minutes=1):
        ApiToken.objects.filter(pk=found.pk).update(last_used_at=now)
    return found
