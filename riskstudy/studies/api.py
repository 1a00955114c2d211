"""A study's members and history under /api/v1/."""

from datetime import datetime
from typing import Annotated, Literal

from django.http import Http404
from django.shortcuts import get_object_or_404
from pydantic import Field

from riskstudy.api.endpoints import STUDY, route
from riskstudy.api.listing import Listing, Rows
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Confirmation, Input, Output
from riskstudy.document.change_words import summary
from riskstudy.document.schema.base import Count
from riskstudy.studies import models, services, undo
from riskstudy.studies.models import Role

RoleName = Literal["viewer", "editor", "owner"]


def role_name(role: int) -> str:
    return Role(role).name.lower()


class Member(Output):
    username: str
    role: RoleName


class MemberInput(Input):
    role: RoleName


def _member(member: models.Member) -> Member:
    return Member(username=member.user.username, role=role_name(member.role))


@operation(listing=Listing(filters=["role"], orders=["username"]))
def members_list(call: Call) -> list[Member]:
    """List the people who share the study."""
    return [_member(member) for member in call.study.members.select_related("user")]


@operation()
def members_retrieve(call: Call, username: str) -> Member:
    """Read one member."""
    return _member(get_object_or_404(call.study.members, user__username=username))


@operation(role=Role.OWNER)
def members_set(call: Call, username: str, body: MemberInput) -> Member:
    """Share the study with an account, or change its role."""
    role = Role[body.role.upper()]
    return _member(services.member_set(study=call.study, actor=call.actor, username=username, role=role))


@operation(role=Role.OWNER)
def members_delete(call: Call, username: str) -> None:
    """Stop sharing the study with an account."""
    member = get_object_or_404(call.study.members, user__username=username)
    services.member_remove(study=call.study, actor=call.actor, member_id=member.pk)


class Change(Output):
    revision: int
    """The one that it made."""
    actor: str
    made_at: datetime
    action: Literal["edit", "undo", "redo", "restore"]
    summary: list[str]


class Revision(Output):
    revision: int
    """The study's, after this step."""


class Restoration(Input):
    revision: Annotated[Count, Field(ge=1)]
    """The state to bring back."""
    seen_revision: Count
    """The study's revision as you last read it. If it has moved on, the answer is 409."""


def _change(change: models.Change) -> Change:
    lines = [line.text for line in summary(change.patch)]
    return Change(
        revision=change.revision, actor=change.actor_name, made_at=change.made_at, action=change.action, summary=lines
    )


@operation(listing=Listing(filters=["actor", "action"], orders=["revision"]))
def history_list(call: Call) -> Rows[Change]:
    """List the changes to the model, the latest first."""
    return Rows(call.study.changes.all(), _change, {"actor": "actor_name"})


@operation()
def history_undo(call: Call) -> Revision:
    """Take back your own last change."""
    return Revision.model_validate(undo.change_undo(study=call.study, actor=call.actor)[0])


@operation()
def history_redo(call: Call) -> Revision:
    """Make again the change that you last took back."""
    return Revision.model_validate(undo.change_redo(study=call.study, actor=call.actor)[0])


@operation()
def history_restore(call: Call, body: Restoration, query: Confirmation) -> Revision:
    """Make an earlier state of the model the latest, as a new change."""
    if body.revision > call.study.revision:
        raise Http404
    study = undo.study_restore(
        study=call.study, actor=call.actor, revision=body.revision, seen=body.seen_revision, confirmed=query.confirm
    )
    return Revision.model_validate(study)


urlpatterns = [
    route(STUDY + "members/", "members", get=members_list),
    route(STUDY + "members/<str:username>/", "member", get=members_retrieve, put=members_set, delete=members_delete),
    route(STUDY + "history/", "history", get=history_list),
    route(STUDY + "history/undo/", "undo", post=history_undo),
    route(STUDY + "history/redo/", "redo", post=history_redo),
    route(STUDY + "history/restore/", "restore", post=history_restore),
]
