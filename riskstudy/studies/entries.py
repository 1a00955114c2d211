"""Add, change and delete an entry of any kind. Pages pass what they showed as `seen`; the API has its ETags."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from riskstudy.accounts.models import User
from riskstudy.document.edits import entries, structure
from riskstudy.document.edits.entries import Values
from riskstudy.document.kinds import Kind
from riskstudy.document.schema import Document
from riskstudy.problems import Problem
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change


def entries_add(
    *,
    study: Study,
    actor: User,
    kind: Kind,
    added: Sequence[Values],
    seen: Seen | None = None,
    under: str | None = None,
) -> Study:
    """One without an id gets a new one. `under` is the gate that takes a new gate or event as its last input."""

    def edit(document: Document) -> Document:
        ids = study.new_ids(document)
        complete = [values if "id" in values else {"id": ids.of(kind), **values} for values in added]
        document = entries.add(document, kind, complete)
        for values in complete if under is not None else ():
            document = structure.reuse(document, values["id"], str(under))
        return document

    return study_change(study=study, actor=actor, seen=seen, edit=edit)


def entries_change(
    *,
    study: Study,
    actor: User,
    kind: Kind,
    changes: Mapping[str, Values],
    seen: Seen | None = None,
    confirmed: bool = False,
    warnings: Callable[[Document, Document], Iterable[Problem]] = lambda before, after: (),
) -> Study:
    """`changes` is id → the keys to set."""
    return study_change(
        study=study,
        actor=actor,
        seen=seen,
        edit=lambda document: entries.change(document, kind, changes),
        renamed=entries.renamings(changes),
        renamed_kind=kind,
        confirmed=confirmed,
        warnings=warnings,
    )


def entries_save(*, study: Study, actor: User, kind: Kind, saved: Sequence[Values], confirmed: bool = False) -> Study:
    """Each changes the entry with its id, or is added."""
    return study_change(
        study=study, actor=actor, edit=lambda document: entries.save(document, kind, saved), confirmed=confirmed
    )


def entry_delete(
    *,
    study: Study,
    actor: User,
    kind: Kind,
    id_: str,
    seen: Seen | None = None,
    confirmed: bool = False,
) -> Study:
    """The going of other gates and events with it must be confirmed."""
    named = id_ if kind.is_node else ""
    return study_change(
        study=study,
        actor=actor,
        seen=seen,
        edit=lambda document: entries.delete(document, kind, id_),
        confirmed=confirmed,
        warnings=lambda before, after: entries.others_going(before, after, named),
    )


def section_change(*, study: Study, actor: User, key: str, values: Values, seen: Seen | None = None) -> Study:
    """Set some keys of a part that the study has one of, such as its people."""
    return study_change(
        study=study, actor=actor, seen=seen, edit=lambda document: entries.with_section(document, key, values)
    )
