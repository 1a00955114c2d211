"""What a study's history tells of its earlier states."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Max, QuerySet

from riskstudy.accounts.models import User
from riskstudy.document import patches
from riskstudy.document.kinds import KINDS
from riskstudy.document.schema import Document
from riskstudy.studies.models import Change, Study

_FRESH = (Change.Action.EDIT, Change.Action.RESTORE)


def next_undo(study: Study, actor: User) -> Change | None:
    return _still_standing(study, actor).exclude(action=Change.Action.UNDO).first()


def next_redo(study: Study, actor: User) -> Change | None:
    """The last undo, unless the actor has made a fresh change since."""
    fresh = study.changes.filter(actor=actor, action__in=_FRESH).aggregate(last=Max("revision"))["last"]
    return _still_standing(study, actor).filter(action=Change.Action.UNDO, revision__gt=fresh or 0).first()


def _still_standing(study: Study, actor: User) -> QuerySet[Change]:
    return study.changes.filter(actor=actor, taken_back=False, passed_over=False)


def _since(study: Study, revision: int) -> QuerySet[Change]:
    return study.changes.filter(revision__gt=revision, revision__lte=study.revision)


def state_at(study: Study, revision: int) -> dict[str, Any]:
    return patches.reverted(study.state(), _since(study, revision).values_list("patch", flat=True).iterator())


def document_at(study: Study, revision: int) -> Document:
    if revision == study.revision:
        return study.document
    state = state_at(study, revision)
    events = [{key: value for key, value in event.items() if key != "key"} for event in state.get("events", [])]
    return Document.model_validate(state | {"events": events})


def ids_taken_over(study: Study, revision: int) -> set[tuple[str, str]]:
    """The ids that have been given to another thing since then, each with its space of ids."""
    gone: set[tuple[str, str]] = set()
    taken: set[tuple[str, str]] = set()
    for action, patch in _since(study, revision).order_by("revision").values_list("action", "patch").iterator():
        steps = list(_identity_steps(patch))
        came, went = (
            {id_ for id_, field, step in steps if field == "id" and step[side]} for side in ("after", "before")
        )
        taken |= {id_ for id_, field, step in steps if field == "key" and step["before"] and step["after"]}
        # Undo and redo bring back the very thing that went.
        if action in _FRESH:
            taken |= (came - went) & gone
        gone |= went - came
    return taken


def _identity_steps(patch: list[patches.Step]) -> Iterator[tuple[tuple[str, str], str, patches.Step]]:
    for step in patches.opened(patch):
        match step["path"]:
            case [key, id_, "id" | "key" as field]:
                yield (KINDS[key].id_space, id_), field, step
