"""A study's keys and values in words, for the history, Compare and messages."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from riskstudy.display import UNDEFINED, typed_text
from riskstudy.document.kinds import KINDS, names_in
from riskstudy.document.scenario_names import as_typed
from riskstudy.document.schema import Branch, Document, EventTree, Gate, Step
from riskstudy.document.schema.base import NODES, Key, keys_of, shape_at
from riskstudy.translation import gettext as _
from riskstudy.translation import joined, left_to_right

FormerNames = Mapping[tuple[str, str], str]
"""The labels of things that have been deleted, by their space of ids and their id."""

_TEXT_SHOWN = 200
_ITEMS_SHOWN = 16
# Their values say what they are.
_UNLABELLED = ("type", "distribution")


def key_name(shape: type[BaseModel], key: str) -> str:
    if declared := keys_of(shape).get(key):
        return declared.name
    return _(KINDS[key].title) if key in KINDS else key


def tree_of(root: Mapping[str, Any] | None) -> EventTree:
    return EventTree.model_construct(id="", root=Branch.model_validate(root or {}))


class Wording:
    """Values are as in a study file. With a document, what they refer to is given by name, and not by id."""

    def __init__(self, document: Document | None = None, former: FormerNames | None = None) -> None:
        self._document, self._former = document, former or {}
        self._names: dict[str, dict[str, str]] = {}

    def name(self, id_space: str, id_: str) -> str:
        if self._document and id_space and id_space not in self._names:
            self._names[id_space] = names_in(self._document, id_space)
        return self._names.get(id_space, {}).get(id_) or self._former.get((id_space, id_), id_)

    def value(self, shape: type[BaseModel], key: str, value: Any) -> str:
        declared, inner = keys_of(shape).get(key) or Key(key), shape_at(shape, key)
        if value is None or value in ("", [], {}):
            return UNDEFINED
        if isinstance(value, list):
            return _abridged([self.value(shape, key, each) for each in value[: _ITEMS_SHOWN + 1]])
        if inner is Branch:
            return _abridged([f"{path}: {outcome}" for path, outcome in self.paths(value).items()])
        if inner:
            return self.values(inner, value, labelled=True)
        if isinstance(value, dict):
            return _abridged([self.step(id_, occurs) for id_, occurs in value.items()])
        if isinstance(value, bool):
            return _("true") if value else _("false")
        if isinstance(value, int | float) and declared.quantity:
            return left_to_right("\u00a0".join(as_typed(value, declared.quantity, declared.units)))
        if isinstance(value, int | float):
            return typed_text(value)
        if declared.choices and value in declared.choices:
            return _(declared.choices[value])
        text = self.name(NODES if (shape, key) == (Gate, "inputs") else declared.refers_to, str(value))
        return text if len(text) <= _TEXT_SHOWN else text[:_TEXT_SHOWN] + "…"

    def values(self, shape: type[BaseModel], values: Mapping[str, Any], *, labelled: bool = False) -> str:
        """One value by itself, or those of several that are set, with their keys' names."""
        if len(values) == 1 and not labelled:
            return self.value(shape, *next(iter(values.items())))
        told = []
        for key, value in values.items():
            default = shape.model_fields[key].default if key in shape.model_fields else None
            if value is None or value == default:
                continue
            if value is True and default is False:
                told.append(key_name(shape, key))
            else:
                text = self.value(shape, key, value)
                told.append(text if key in _UNLABELLED or key == "uncertainty" else f"{key_name(shape, key)}: {text}")
        return joined(told, ", ") or UNDEFINED

    def step(self, node: str, occurs: bool) -> str:
        name = self.name(NODES, node)
        return name if occurs else _("not %(id)s") % {"id": name}

    def path(self, steps: Sequence[Step]) -> str:
        return joined((self.step(*step) for step in steps), " → ") or _("Always")

    def paths(self, root: Mapping[str, Any] | None) -> dict[str, str]:
        """Each path of an event tree → its outcome."""
        found = {}
        for steps, outcome in tree_of(root).paths():
            if steps or outcome:
                found[self.path(steps)] = self.name("outcomes", outcome) if outcome else UNDEFINED
        return found


def _abridged(texts: list[str]) -> str:
    return joined([*texts[:_ITEMS_SHOWN], "…"] if len(texts) > _ITEMS_SHOWN else texts) or UNDEFINED
