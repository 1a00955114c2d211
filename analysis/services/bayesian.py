"""The writes of dependence, evidence and records that are more than setting an entry's keys."""

from riskstudy.accounts.models import User
from riskstudy.document.edits import dependence, evidence, records
from riskstudy.document.schema import Document, Observations, Record
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change


def event_make_dependent(
    *,
    study: Study,
    actor: User,
    event: str,
    on: str,
    if_so: float,
    if_not: float,
    confirmed: bool = False,
    seen: Seen | None = None,
) -> Study:
    return study_change(
        study=study,
        actor=actor,
        seen=seen,
        edit=lambda document: dependence.make_dependent(document, event, on, if_so=if_so, if_not=if_not),
        confirmed=confirmed,
    )


def record_save(
    *, study: Study, actor: User, event: str, record: Record, address: str | None = None, seen: Seen | None = None
) -> Study:
    return study_change(
        study=study, actor=actor, seen=seen, edit=lambda document: records.save_record(document, event, record, address)
    )


def record_delete(*, study: Study, actor: User, event: str, address: str, seen: Seen | None = None) -> Study:
    return study_change(
        study=study, actor=actor, seen=seen, edit=lambda document: records.delete_record(document, event, address)
    )


def evidence_keep(
    *,
    study: Study,
    actor: User,
    label: str,
    observations: Observations,
    replace: bool = False,
    seen: Seen | None = None,
) -> Study:
    def edit(document: Document) -> Document:
        return evidence.keep_set(document, label, observations, study.new_ids(document), replace=replace)

    return study_change(study=study, actor=actor, seen=seen, edit=edit)


def own_evidence_set(*, study: Study, actor: User, observations: Observations, seen: Seen | None = None) -> Study:
    """The study's own evidence is what a run gives as `given_evidence`. Empty observations clear it."""
    return study_change(
        study=study, actor=actor, seen=seen, edit=lambda document: evidence.set_own_evidence(document, observations)
    )
