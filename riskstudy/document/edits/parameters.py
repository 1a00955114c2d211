"""Where formulas use a parameter."""

from typing import TypeVar

from riskstudy.document import formulas
from riskstudy.document.figures import names_used
from riskstudy.document.schema import Document, Event, Parameter

_User = TypeVar("_User", Event, Parameter)


def users(document: Document) -> dict[str, list[Event | Parameter]]:
    found: dict[str, list[Event | Parameter]] = {}
    parts: list[Event | Parameter] = [*document.events, *document.parameters]
    for part in parts:
        for id_ in names_used(part.formula):
            found.setdefault(id_, []).append(part)
    return found


def rename(document: Document, old: str, new: str) -> Document:
    def following(part: _User) -> _User:
        if old not in names_used(part.formula):
            return part
        return part.model_copy(update={"formula": formulas.renamed(str(part.formula), old, new)})

    parameters = [each.model_copy(update={"id": new}) if each.id == old else each for each in document.parameters]
    return document.model_copy(
        update={"parameters": list(map(following, parameters)), "events": [following(each) for each in document.events]}
    )
