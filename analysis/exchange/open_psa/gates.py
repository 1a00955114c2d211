"""Boolean formulas as the gates that a study has."""

import math
from typing import Any
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.definitions import BASIC_EVENT, GATE, HOUSE_EVENT, Definition, Names
from analysis.exchange.open_psa.elements import (
    ElementError,
    attribute,
    require_count,
    require_depth,
    require_leaf,
    require_plain,
    truth,
    unexpected,
    whole_number,
)
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy import limits
from riskstudy.translation import gettext as _

Data = dict[str, Any]

_REFERENCES = (GATE, BASIC_EVENT, "event", HOUSE_EVENT)
_INPUT_COUNTS = {
    **dict.fromkeys(("and", "or", "nand", "nor", "xor", "iff", "atleast", "cardinality"), (1, math.inf)),
    "not": (1, 1),
    "imply": (2, 2),
}
_THRESHOLDS = {"atleast": ("min",), "cardinality": ("min", "max")}


class GateReader:
    """Reads gate definitions. A nested formula becomes a gate of its own, with the id Parent.1, Parent.2 and so on."""

    def __init__(self, names: Names, files: XmlFiles) -> None:
        self._names, self._files = names, files
        self.extra_gates: list[Data] = []
        self.extra_events: list[Data] = []
        self.origins: dict[str, Element] = {}
        """For each gate or event that the model does not define by name, the element that it stands for."""
        self.used: set[str] = set()
        self._negations: dict[str, str] = {}
        self._constants: dict[bool, str] = {}
        self._next_numbers: dict[str, int] = {}
        self._formulas: dict[object, str] = {}
        self._owner: Definition

    def read(self, definition: Definition) -> Data:
        self._owner = definition
        body = definition.body()
        require_count(definition.element, len(body), 1, 1)
        return self._gate(body[0], 1)

    def literal(self, holder: Element, owner: Definition) -> tuple[str, bool]:
        """The gate or event in the holder's one formula, and whether it must occur. Equal formulas are one gate."""
        self._owner, occurs = owner, False
        while True:
            require_plain(holder)
            require_count(holder, len(holder), 1, 1)
            holder, occurs = holder[0], not occurs
            if holder.tag != "not":
                break
        key = owner.scope, *((each.tag, len(each), *sorted(each.items())) for each in holder.iter())
        if key not in self._formulas:
            self._formulas[key] = self._input(holder, 1)
        return self._formulas[key], occurs

    def add_event(self, owner: Definition, keys: Data) -> str:
        """With the owner's id, if that is free."""
        self._owner = owner
        self.extra_events.append({"id": (id_ := self._new_id(owner.id)), **keys})
        return id_

    def add_certain_gate(self, owner: Definition, keys: Data) -> str:
        """It stands on an ordinary event of probability 1, which can later be given its real one."""
        self._owner = owner
        self.extra_gates.append(gate := {"id": self._new_id(owner.id), "type": "or", **keys})
        source = _("Assumed: the Open-PSA model gives this initiating event no figure.")
        gate["inputs"] = [self.add_event(owner, {"label": keys.get("label", ""), "probability": 1, "source": source})]
        return str(gate["id"])

    def _gate(self, element: Element, depth: int) -> Data:
        tag = element.tag
        if tag in _REFERENCES or tag == "constant":
            return _plain("or", [self._input(element, depth)])
        if tag not in _INPUT_COUNTS:
            raise unexpected(element, [*_INPUT_COUNTS, *_REFERENCES, "constant"])
        require_depth(element, depth)
        require_plain(element, *_THRESHOLDS.get(tag, ()))
        require_count(element, len(element), *_INPUT_COUNTS[tag])
        inputs = [self._input(child, depth + 1) for child in element]
        if tag in ("and", "or", "not"):
            return _plain(tag, inputs)
        if tag in ("nand", "nor"):
            return _plain("not", [self._add(_plain(tag[1:], inputs))])
        if tag == "imply":
            return _plain("or", [self._negated(inputs[0]), inputs[1]])
        inputs = self._distinct(inputs)
        if tag in _THRESHOLDS:
            return self._counting(element, inputs)
        # The format makes both associative: xor is true for an odd number true, iff for an even number false.
        parity = self._parity(inputs)
        return _plain("not", [self._add(parity)]) if tag == "iff" and len(inputs) % 2 == 0 else parity

    def _input(self, element: Element, depth: int) -> str:
        if element.tag in _REFERENCES:
            try:
                return self._reference(element)
            except ElementError as error:
                self._files.report(*error.args)
                return self._constant(False)  # So that the gate's other inputs are checked too.
        if element.tag == "constant":
            return self._constant(truth(element))
        gate = self._gate(element, depth)
        return self._negated(gate["inputs"][0]) if gate["type"] == "not" else self._add(gate)

    def _reference(self, element: Element) -> str:
        if element.tag == "event":
            require_leaf(element, "name", "type")
            kind = element.get("type", "").strip() or None
        else:
            require_leaf(element, "name")
            kind = element.tag
        name = attribute(element, "name")
        found = self._names.find(name, self._owner.scope, kind)
        if found is None:
            return self._undefined(element, name, kind)
        if kind not in (None, found.kind):
            message = _("“%(name)s” is used as “%(used)s”, but it is defined as “%(defined)s”.")
            raise ElementError(element, "wrong_type", message % {"name": name, "used": kind, "defined": found.kind})
        self.used.add(found.id)
        return found.id

    def _undefined(self, element: Element, name: str, kind: str | None) -> str:
        """A tree that comes without its data is an unfinished study, for the experts to fill in."""
        if kind != BASIC_EVENT or "." in name:
            raise self._names.undefined(element, name)
        if name not in self.origins:
            self.origins[name] = element
            self.extra_events.append({"id": name})
        return name

    def _counting(self, element: Element, inputs: list[str]) -> Data:
        fewest = whole_number(element, "min")
        most = whole_number(element, "max") if element.tag == "cardinality" else len(inputs)
        if not 0 <= fewest <= min(most, len(inputs)):
            message = _("“min” is %(min)s, but it must be from 0 to %(limit)s.")
            raise ElementError(element, "out_of_range", message % {"min": fewest, "limit": min(most, len(inputs))})
        enough = {"type": "atleast", "inputs": inputs, "k": fewest}
        if most >= len(inputs):
            return enough if fewest else _plain("or", [self._constant(True), *inputs])
        too_many = self._add(enough | {"k": most + 1})
        return _plain("and", [self._add(enough), self._negated(too_many)]) if fewest else _plain("not", [too_many])

    def _parity(self, inputs: list[str]) -> Data:
        if len(inputs) == 1:
            return _plain("or", inputs)
        halves = inputs[: len(inputs) // 2], inputs[len(inputs) // 2 :]
        return _plain("xor", [half[0] if len(half) == 1 else self._add(self._parity(half)) for half in halves])

    def _distinct(self, inputs: list[str]) -> list[str]:
        """A study lists an input once, so where a repeat counts it goes through a gate of its own."""
        found: dict[str, None] = {}
        for id_ in inputs:
            found[self._add(_plain("or", [id_])) if id_ in found else id_] = None
        return list(found)

    def _negated(self, id_: str) -> str:
        if id_ not in self._negations:
            self._negations[id_] = self._add(_plain("not", [id_]), f"{id_}.not")
        return self._negations[id_]

    def _constant(self, value: bool) -> str:
        if value not in self._constants:
            self._constants[value] = self._new_id("constant.true" if value else "constant.false")
            self.extra_events.append({"id": self._constants[value], "house": value})
        return self._constants[value]

    def _add(self, gate: Data, wanted_id: str = "") -> str:
        if len(self.extra_gates) >= limits.GATES:
            message = _("The nested formulas make more gates than the limit of %(limit)s.") % {"limit": limits.GATES}
            raise ElementError(self._owner.element, "too_large", message)
        id_ = self._new_id(wanted_id)
        self.extra_gates.append({"id": id_, **gate})
        return id_

    def _new_id(self, id_: str) -> str:
        stem = self._owner.id[: limits.ID_LENGTH - 10]
        while not 0 < len(id_) <= limits.ID_LENGTH or id_ in self._names.by_id or id_ in self.origins:
            self._next_numbers[stem] = self._next_numbers.get(stem, 0) + 1
            id_ = f"{stem}.{self._next_numbers[stem]}"
        self.origins[id_] = self._owner.element
        return id_


def _plain(type_: str, inputs: list[str]) -> Data:
    return {"type": type_, "inputs": list(dict.fromkeys(inputs))}
