"""What an administrator does with others' accounts. The role itself opens no study."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from riskstudy.accounts.models import JoinLink, User
from riskstudy.accounts.passwords import reset_path
from riskstudy.problems import refusal


def require_administrator(actor: User) -> None:
    if not actor.is_superuser:
        raise PermissionDenied


@transaction.atomic
def user_standing_set(*, actor: User, user: User, **standing: bool) -> None:
    """Set `is_active` or `is_superuser`."""
    require_administrator(actor)
    administrators = User.objects.filter(is_superuser=True, is_active=True)
    list(administrators.select_for_update())  # or two could remove each other at once
    User.objects.filter(pk=user.pk).update(**standing)
    if not administrators.exists():
        raise refusal("no_administrator", _("Someone must stay administrator. Make another one first."))
    JoinLink.objects.filter(invited_by=user).exclude(invited_by__in=administrators).delete()


def reset_link_create(*, actor: User, user: User) -> str:
    require_administrator(actor)
    return reset_path(user)
