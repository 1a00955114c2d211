from django.db import transaction
from django.utils.translation import gettext as _

from elicitation.access import round_lock_for_editing
from elicitation.invitations.links import links_issue
from elicitation.models import Invitation
from riskstudy.accounts.models import User
from riskstudy.problems import refusal


@transaction.atomic
def link_revoke(*, invitation: Invitation, actor: User) -> None:
    """The link stops working. The answers given through it stay."""
    round_lock_for_editing(invitation.round, actor)
    invitation.links.update(revoked=True)


@transaction.atomic
def link_reissue(*, invitation: Invitation, actor: User) -> None:
    link_revoke(invitation=invitation, actor=actor)
    invitation.expert.refresh_from_db()
    if invitation.expert.erased:
        raise refusal("erased", _("This expert has been erased, and gets no link."))
    links_issue([invitation])
