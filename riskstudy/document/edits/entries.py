"""Add, change and delete the entries of any kind. Values have the keys and units of the study file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from riskstudy.display import abridged
from riskstudy.document import kinds
from riskstudy.document.checks.common import doubled
from riskstudy.document.edits import event_trees, parameters, structure
from riskstudy.document.edits.gates import with_inputs
from riskstudy.document.kinds import Kind, is_built_in
from riskstudy.document.references import users_of
from riskstudy.document.schema import Document, Gate, Named
from riskstudy.document.study_file import document_from_data
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem, refusal, refuse_if_any, stale_edit
from riskstudy.translation import gettext as _

Values = Mapping[str, Any]

_USERS_NAMED = 20
_RENAMING: dict[Kind, Callable[[Document, str, str], Document]] = {
    kinds.GATES: structure.rename,
    kinds.EVENTS: structure.rename,
    kinds.PARAMETERS: parameters.rename,
}


def required(document: Document, kind: Kind, id_: str) -> Any:
    if entry := kind.find(document, id_):
        return entry
    raise stale_edit(_("The study has no “%(id)s”. Someone may have just deleted it.") % {"id": id_})


def save(document: Document, kind: Kind, entries: Sequence[Values]) -> Document:
    """Each changes the keys that it gives of the entry with its id, or is added."""
    message = _("This id is given more than once.")
    refuse_if_any(Problem("doubled_id", id_, message, id_, "id") for id_ in doubled(entry["id"] for entry in entries))
    present: dict[str, Named] = {entry.id: entry for entry in kind.entries(document)}
    data = {}
    for values in entries:
        old = present.get(values["id"])
        if isinstance(old, Gate) and "inputs" in values:
            # Strengths and table rows must follow their inputs, and not stay in their places.
            old = with_inputs(old, values["inputs"])
        data[values["id"]] = {**(old.model_dump(exclude_defaults=True) if old else {}), **values}
    try:
        present |= {id_: kind.shape.model_validate(values) for id_, values in data.items()}
    except ValidationError:
        # Reading the whole study is slower, and says what is wrong and where.
        whole = [*({id_: entry.model_dump() for id_, entry in present.items()} | data).values()]
        outer, _dot, key = kind.path.rpartition(".")
        return with_values(document, **({outer: {key: whole}} if outer else {key: whole}))
    return kind.with_entries(document, list(present.values()))


def add(document: Document, kind: Kind, entries: Sequence[Values]) -> Document:
    for values in entries:
        _require_free(document, kind, values["id"], values["id"])
    return save(document, kind, entries)


def _require_free(document: Document, kind: Kind, id_: str, subject: str) -> None:
    if other := kind.find(document, id_):
        message = _("The id “%(id)s” is taken by “%(name)s”.") % {"id": id_, "name": other.name}
        raise refusal("doubled_id", message, subject=subject, field="id")


def change(document: Document, kind: Kind, changes: Mapping[str, Values]) -> Document:
    """By id. An entry keeps the keys that its values lack. A new id is written wherever the old one stood."""
    for id_ in changes.keys() - {entry.id for entry in kind.entries(document)}:
        required(document, kind, id_)
    for id_, new_id in renamings(changes).items():
        document = rename(document, kind, id_, new_id)
    return save(document, kind, [{"id": id_, **values} for id_, values in changes.items()])


def rename(document: Document, kind: Kind, old: str, new: str) -> Document:
    if kind not in _RENAMING:
        message = _("Only a gate, an event or a parameter can change its id.")
        raise refusal("fixed_id", message, subject=old, field="id")
    _require_free(document, kind, new, old)
    return _RENAMING[kind](document, old, new)


def renamings(changes: Mapping[str, Values]) -> dict[str, str]:
    return {id_: values["id"] for id_, values in changes.items() if values.get("id", id_) != id_}


def delete(document: Document, kind: Kind, id_: str) -> Document:
    """A gate takes along all below it that is used nowhere else."""
    entry = required(document, kind, id_)
    users = users_of(document, kind).get(id_, [])
    if kind is kinds.PARAMETERS:
        users = [user.name for user in parameters.users(document).get(id_, [])]
    if users and not is_built_in(kind.id_space, id_):
        message = _("“%(name)s” cannot be deleted while it is used here: %(places)s.")
        raise refusal("in_use", message % {"name": entry.name, "places": abridged(users, _USERS_NAMED)}, subject=id_)
    if kind.is_node:
        return structure.with_nodes(document, [], without={node.id for node in structure.going_with(document, id_)})
    kept = [each for each in kind.entries(document) if each.id != id_]
    if kind is kinds.CRITERIA and not kept:
        raise refusal("in_use", _("The last criterion cannot be deleted. Change it, or restore the built-in ones."))
    document = kind.with_entries(document, kept)
    return event_trees.without_idle_blanks(document, entry.asked()) if kind is kinds.EVENT_TREES else document


def others_going(before: Document, after: Document, id_: str) -> list[Problem]:
    """A warning for each gate and event that goes along with the entry that was named."""
    staying = {id_, *TreeIndex(after).nodes}
    message = _("“%(name)s” is used nowhere else, and would be deleted too.")
    going = (node for node in before.nodes if node.id not in staying)
    return [Problem("goes_too", node.id, message % {"name": node.name}, node.id) for node in going]


def with_values(document: Document, **values: Any) -> Document:
    """Replace top-level keys of the study."""
    return document_from_data(document.to_data() | values)


def with_section(document: Document, key: str, values: Values) -> Document:
    """Change some keys of a part that the study has one of, such as its people."""
    return with_values(document, **{key: getattr(document, key).model_dump() | dict(values)})
