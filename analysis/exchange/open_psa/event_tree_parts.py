"""The parts of event trees by name, and what lies along one stretch of a tree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa import limits
from analysis.exchange.open_psa.definitions import NOTES, name_of
from analysis.exchange.open_psa.elements import (
    ElementError,
    attribute,
    require_depth,
    require_leaf,
    require_plain,
    unexpected,
)
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy.problems import with_suggestion
from riskstudy.translation import gettext as _

COLLECTS = ("collect-expression", "collect-formula")
_INSTRUCTIONS = (*COLLECTS, "block", "rule")
_ENDS = ("fork", "sequence", "branch")


@dataclass
class Tree:
    name: str
    element: Element
    functional_events: dict[str, Element] = field(default_factory=dict)
    sequences: dict[str, Element] = field(default_factory=dict)
    branches: dict[str, Element] = field(default_factory=dict)


class Stretch(NamedTuple):
    """What is collected on the way to a fork, a sequence, a named branch or another tree."""

    collects: list[Element]
    end: Element


class Parts:
    def __init__(self, elements: Sequence[Element], files: XmlFiles) -> None:
        self.trees: dict[str, Tree] = {}
        self.initiators: dict[str, Element] = {}
        self.sequences: dict[str, Element] = {}
        self._rules: dict[str, Element] = {}
        self._files, self._steps = files, 0
        for element in elements:
            try:
                self._define(element)
            except ElementError as error:
                files.report(*error.args)

    def _define(self, element: Element) -> None:
        if element.tag == "define-initiating-event":
            _require_only_notes(self._enter(self.initiators, element, "event-tree"))
        elif element.tag == "define-rule":
            self._enter(self._rules, element)
        else:
            self._enter({name: tree.element for name, tree in self.trees.items()}, element)
            tree = self.trees[name_of(element)] = Tree(name_of(element), element)
            tables = {
                "define-functional-event": tree.functional_events,
                "define-sequence": tree.sequences,
                "define-branch": tree.branches,
            }
            for child in element:
                if child.tag in tables:
                    self._enter(tables[child.tag], child)
                elif child.tag not in (*NOTES, "initial-state"):
                    raise unexpected(child, [*tables, "initial-state"])
            for functional_event in tree.functional_events.values():
                _require_only_notes(functional_event)
            self.sequences = tree.sequences | self.sequences

    def _enter(self, table: dict[str, Element], element: Element, *attributes: str) -> Element:
        if (name := name_of(element)) in table:
            message = _("“%(name)s” is defined twice. The first time is at %(place)s.")
            raise ElementError(element, "doubled_id", message % {"name": name, "place": self._files.place(table[name])})
        table[name] = element
        require_plain(element, "name", *attributes)
        return element

    def tree_named(self, element: Element, key: str) -> Tree:
        named(element, key, {name: tree.element for name, tree in self.trees.items()})
        return self.trees[attribute(element, key)]

    def start(self, tree: Tree) -> Stretch:
        states = tree.element.findall("initial-state")
        if len(states) != 1:
            raise ElementError(tree.element, "missing_key", _("An event tree needs exactly one <initial-state>."))
        require_plain(states[0])
        return self.stretch(states[0])

    def stretch(self, holder: Element) -> Stretch:
        """Of an initial state, a path or a named branch."""
        body = [child for child in holder if child.tag not in NOTES]
        if not body or body[-1].tag not in _ENDS:
            list(self._collects(body, 1))
            message = _("<%(tag)s> must end in a <fork>, a <sequence> or a <branch>.") % {"tag": holder.tag}
            raise ElementError(holder, "missing_key", message)
        return Stretch(list(self._collects(body[:-1], 1)), body[-1])

    def within_sequence(self, sequence: Element) -> Stretch:
        """It ends in a link to another tree, or else in itself."""
        body = [child for child in sequence if child.tag not in NOTES]
        end = body.pop() if body and body[-1].tag == "event-tree" else sequence
        return Stretch(list(self._collects(body, 1)), end)

    def _collects(self, instructions: Sequence[Element], depth: int) -> Iterator[Element]:
        for element in instructions:
            self.count_step(element)
            require_depth(element, depth)
            if element.tag in COLLECTS:
                yield element
            elif element.tag == "block":
                require_plain(element)
                yield from self._collects(list(element), depth + 1)
            elif element.tag == "rule":
                rule = referred(element, self._rules)
                yield from self._collects([child for child in rule if child.tag not in NOTES], depth + 1)
            else:
                raise unexpected(element, _INSTRUCTIONS)

    def count_step(self, element: Element) -> None:
        """Rules and named branches can use each other so that a short file stands for a vast tree."""
        self._steps += 1
        if self._steps > limits.EVENT_TREE_STEPS:
            message = _("Written out, the event trees have more than %(limit)s forks and instructions.")
            raise ElementError(element, "too_large", message % {"limit": f"{limits.EVENT_TREE_STEPS:,}"})


def referred(element: Element, table: dict[str, Element]) -> Element:
    require_leaf(element, "name")
    return named(element, "name", table)


def named(element: Element, key: str, table: dict[str, Element]) -> Element:
    if (name := attribute(element, key)) not in table:
        message = _("“%(name)s” is not defined in these files, or is private to another part of the model.")
        raise ElementError(element, "unknown_id", with_suggestion(message % {"name": name[:200]}, name, table))
    return table[name]


def _require_only_notes(element: Element) -> None:
    for child in element:
        if child.tag not in NOTES:
            raise unexpected(child, NOTES)
