"""Passing studies on to another owner."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from riskstudy.accounts.administration import require_administrator
from riskstudy.accounts.models import User
from riskstudy.accounts.selectors import active_user_named
from riskstudy.problems import refusal
from riskstudy.studies.models import Member, Role, Study
from riskstudy.studies.services import member_set


@transaction.atomic
def study_hand_over(*, study: Study, actor: User, username: str) -> None:
    """The actor stays on as an editor."""
    if member_set(study=study, actor=actor, username=username, role=Role.OWNER).user != actor:
        study.members.filter(user=actor).update(role=Role.EDITOR)


def studies_left_by(user: User) -> QuerySet[Study]:
    """Those that the user owns, and no active account does."""
    looked_after = Member.objects.filter(role=Role.OWNER, user__is_active=True).values("study")
    return Study.objects.filter(members__user=user, members__role=Role.OWNER).exclude(pk__in=looked_after)


@transaction.atomic
def left_studies_hand_over(*, actor: User, user: User, username: str) -> int:
    require_administrator(actor)
    heir, studies = active_user_named(username), list(studies_left_by(user))
    if not studies:
        raise refusal("nothing_left", _("This account leaves no study without an active owner."))
    for study in studies:
        study.members.update_or_create(user=heir, defaults={"role": Role.OWNER})
    return len(studies)
