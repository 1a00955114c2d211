"""Undo, redo, and the return to an earlier state."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.document import merging, patches
from riskstudy.document.change_words import sentences
from riskstudy.document.edits.gates import chances_of
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError, UnconfirmedError, refusal, stale_edit
from riskstudy.studies import history
from riskstudy.studies.answered import answer_warnings
from riskstudy.studies.models import Change, Study
from riskstudy.studies.services import lock_for_editing, study_revise


def change_undo(*, study: Study, actor: User) -> tuple[Study, Change]:
    """Take back the actor's own last change, and leave other people's."""
    nothing = refusal("nothing_to_undo", _("You have no change to undo."))
    return _take_back(study, actor, history.next_undo, Change.Action.UNDO, nothing)


def change_redo(*, study: Study, actor: User) -> tuple[Study, Change]:
    nothing = refusal("nothing_to_redo", _("You have no change to redo."))
    return _take_back(study, actor, history.next_redo, Change.Action.REDO, nothing)


def _take_back(
    study: Study, actor: User, find: Callable[[Study, User], Change | None], action: Change.Action, nothing: InputError
) -> tuple[Study, Change]:
    with transaction.atomic():
        study = lock_for_editing(study, actor)
        if (change := find(study, actor)) is None:
            raise nothing
        try:
            document, keys = _unpacked(patches.reverted(study.state(), [change.patch]))
            _require_nothing_built_on(study, change, document)
        except (patches.ChangedSinceError, InputError):
            change.passed_over = True
        else:
            study_revise(study=study, actor=actor, document=document, known_keys=keys, action=action)
            change.taken_back = True
        change.save(update_fields=["taken_back", "passed_over"])
    if change.passed_over:
        message = _(
            "This cannot be taken back, as someone else has worked on the same part since: %(change)s "
            "It is passed over: try again to go on to the next change. The history can still restore an earlier state."
        )
        raise stale_edit(message % {"change": sentences(change.patch, study.document)})
    return study, change


def _require_nothing_built_on(study: Study, change: Change, reverted: Document) -> None:
    """A patch knows single keys. Some give others their meaning, as a gate's inputs do to its strengths."""
    if study.changes.filter(revision__gt=change.revision).exclude(actor=change.actor).exists():
        after, before = (history.document_at(study, revision) for revision in (change.revision, change.revision - 1))
        joint, clashes = merging.merged(after, before, study.document)
        if clashes or _chances(joint) != _chances(reverted):
            raise patches.ChangedSinceError


def _chances(document: Document) -> dict[str, dict[str, float | None]]:
    return {gate.id: chances for gate in document.gates if (chances := chances_of(gate))}


def _unpacked(state: dict[str, Any]) -> tuple[Document, dict[str, str]]:
    keys = {event["id"]: event.pop("key") for event in state.get("events", [])}
    if len(set(keys.values())) < len(keys):
        raise patches.ChangedSinceError
    return document_from_data(state), keys


@transaction.atomic
def study_restore(*, study: Study, actor: User, revision: int, seen: int, confirmed: bool = False) -> Study:
    """Make an earlier state the latest, as a new step in the history. `seen` is the revision that the actor saw."""
    study = lock_for_editing(study, actor)
    if study.revision != seen:
        raise stale_edit(_("Someone has changed the study meanwhile. Look at the list again, then restore."))
    document, keys = _unpacked(history.state_at(study, revision))
    if not confirmed:
        id_then = {key: id_ for id_, key in keys.items()}
        renamed = {id_: id_then.get(key, "") for id_, key in study.event_keys.items()}
        if warnings := list(answer_warnings(study, study.document, document, renamed)):
            raise UnconfirmedError(warnings)
    if (document, keys) != (study.document, study.event_keys):
        study_revise(study=study, actor=actor, document=document, known_keys=keys, action=Change.Action.RESTORE)
    return study
