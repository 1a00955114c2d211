"""Bring a file back into a study that exists.

A preview does all the work and rolls it back, so it shows exactly what applying it would do.
"""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.exchange.differences import Difference, differences
from analysis.services.site_plan_files import picture_set_apart
from analysis.services.site_plans import picture_keep
from analysis.services.studies import read_upload
from elicitation.documents import panel_for_file
from elicitation.merging import panel_merge
from riskstudy.accounts.models import User
from riskstudy.document.checks.panel import faults
from riskstudy.document.schema import Document, Elicitation, Event
from riskstudy.problems import Problem, StaleEditError, refuse_if_any
from riskstudy.studies.access import require_role
from riskstudy.studies.answered import answer_warnings
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import lock_for_editing, study_replace
from riskstudy.translation import using

Files = Sequence[tuple[str, bytes]]


@dataclass(frozen=True)
class Proposal:
    differences: list[Difference]
    cautions: list[str]
    notes: list[str]
    """What in the file is not read, or is read and does not apply."""
    fingerprint: str
    """Of each value that changes, before and after. It is the same in every language."""


class OutdatedError(StaleEditError):
    """The preview that the actor saw is no longer what would happen."""

    def __init__(self, proposal: Proposal) -> None:
        message = _("The study or the file changed after the preview, so nothing was saved. Check the new preview.")
        super().__init__([Problem("conflict", "", message, field="seen")])
        self.proposal = proposal


def reimport_preview(
    *, study: Study, actor: User, files: Files, top: str | None = None, replace_answers: bool = False
) -> Proposal:
    document, notes = _read(study, actor, files, top)
    with transaction.atomic():
        proposal = _reimport(study, actor, document, notes, replace_answers)
        transaction.set_rollback(True)
    return proposal


def reimport_apply(
    *, study: Study, actor: User, files: Files, seen: str, top: str | None = None, replace_answers: bool = False
) -> Proposal:
    """All or nothing. `seen` is the fingerprint of the preview."""
    document, notes = _read(study, actor, files, top)
    with transaction.atomic():
        proposal = _reimport(study, actor, document, notes, replace_answers)
        # A second click on the button finds the work done.
        if proposal.differences and proposal.fingerprint != seen:
            raise OutdatedError(proposal)
        transaction.set_rollback(not proposal.differences)
    return proposal


def _read(study: Study, actor: User, files: Files, top: str | None) -> tuple[Document, list[str]]:
    require_role(study=study, actor=actor, role=Role.EDITOR)
    notes: list[str] = []
    return read_upload(files, top, notes.append), notes


def _reimport(study: Study, actor: User, document: Document, notes: list[str], replace_answers: bool) -> Proposal:
    study = lock_for_editing(study, actor)
    # Waits for an expert's tap in progress, and keeps the next one out.
    list(study.rounds.select_for_update(no_key=True))
    before = _whole(study)
    document, picture = picture_set_apart(document, study)
    if picture:
        picture_keep(study, picture)
    model, renamed = _model_in(document, before), _renamed(before, document)
    cautions = [warning.message for warning in answer_warnings(study, before, model, renamed)]
    if model != study.document:
        study_replace(study=study, actor=actor, document=model, renamed=renamed)
    merged = panel_merge(study=study, actor=actor, given=document.elicitation, replace_answers=replace_answers)
    after = _whole(study)
    refuse_if_any(faults(after))
    for old, new in renamed.items():
        message = _("“%(old)s” and “%(new)s” have the same label, so they are taken for one event with a new id.")
        cautions.append(message % {"old": old, "new": new})
    if after.elicitation != before.elicitation:
        cautions.append(_("Undo takes back the changes to the model, but not those to experts, rounds and answers."))
    with using("en"):
        fingerprint = hashlib.sha256(repr(differences(before, after)).encode()).hexdigest()
    return Proposal(differences(before, after), [*merged.cautions, *cautions], [*notes, *merged.kept], fingerprint)


def _whole(study: Study) -> Document:
    return study.document.model_copy(update={"elicitation": panel_for_file(study)})


def _model_in(document: Document, present: Document) -> Document:
    """The file's model. A cell loses a text's outer spaces and its kind of line break, which is no rewording."""
    known = {event.id: event for event in present.events}

    def as_worded(event: Event) -> Event:
        old = known.get(event.id, event)
        keys = (key for key in ("label", "description") if getattr(old, key).split() == getattr(event, key).split())
        return event.model_copy(update={key: getattr(old, key) for key in keys})

    events = list(map(as_worded, document.events))
    return document.model_copy(
        update={"title": document.title or present.title, "events": events, "elicitation": Elicitation()}
    )


def _renamed(before: Document, after: Document) -> dict[str, str]:
    """Old id → new id, where one event has gone and one with its label has come."""

    def only_in(one: Document, other: Document) -> dict[str, str]:
        shared = {event.id for event in other.events}
        events = [event for event in one.events if event.label and event.id not in shared]
        counts = Counter(event.label for event in events)
        return {event.label: event.id for event in events if counts[event.label] == 1}

    gone, come = only_in(before, after), only_in(after, before)
    return {id_: come[label] for label, id_ in gone.items() if label in come}
