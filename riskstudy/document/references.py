"""Where a study names one of its own things, outside the fault tree. Renaming follows these, deleting respects them."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, TypeVar

from riskstudy.document.kinds import KINDS, Kind, kinds_in
from riskstudy.document.schema import Document
from riskstudy.document.schema.base import NODES, Part, keys_of, shape_at

_Part = TypeVar("_Part", bound=Part)


class Reference(NamedTuple):
    key: str
    refers_to: str
    id: str


@cache
def _referring_keys(shape: type[Part], around: tuple[type[Part], ...] = ()) -> dict[str, str]:
    """Key → what it refers to, or nothing for a key that holds parts which refer to something."""
    found = {}
    for key in shape.model_fields:
        inner = shape_at(shape, key)
        if (declared := keys_of(shape).get(key)) and declared.refers_to:
            found[key] = declared.refers_to
        elif inner and (inner in around or _referring_keys(inner, (*around, shape))):
            found[key] = ""
    return found


def _each(value: Any) -> list[Any]:
    return [] if value is None else list(value) if isinstance(value, list | dict) else [value]


def references_in(part: Part) -> Iterator[Reference]:
    """Its own and those of the parts that it holds, but for the entries of a kind."""
    pending = [part]
    while pending:
        part = pending.pop()
        for key, refers_to in _referring_keys(type(part)).items():
            if refers_to:
                yield from (Reference(key, refers_to, id_) for id_ in _each(getattr(part, key)))
            elif key not in KINDS:
                pending += _each(getattr(part, key))


def users_of(document: Document, kind: Kind) -> dict[str, list[str]]:
    """Id → the places that name it, in words. For gates or for events, it gives both."""
    spaces = {kind.id_space, *(each.key for each in kinds_in(kind.id_space))}
    users: dict[str, list[str]] = {}
    for reference in references_in(document):
        if reference.refers_to in spaces:
            users[reference.id] = [keys_of(Document)["evidence"].name]
    for other in (each for each in KINDS.values() if _referring_keys(each.shape)):
        for entry in other.entries(document):
            for id_ in {each.id for each in references_in(entry) if each.refers_to in spaces}:
                users.setdefault(id_, []).append(other.named(entry.id, entry.label))
    return users


def uses_outside_the_tree(document: Document) -> dict[str, list[str]]:
    return users_of(document, KINDS["events"])


def with_node_renamed(part: _Part, old: str, new: str) -> _Part:
    def renamed(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(renamed, value))
        if isinstance(value, dict):
            return {renamed(id_): each for id_, each in value.items()}
        return with_node_renamed(value, old, new) if isinstance(value, Part) else new if value == old else value

    keys = (key for key, refers_to in _referring_keys(type(part)).items() if refers_to in ("", NODES, "events"))
    return part.model_copy(update={key: renamed(getattr(part, key)) for key in keys})
