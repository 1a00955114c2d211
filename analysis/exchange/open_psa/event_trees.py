"""Event trees as a study has them: each fork asks whether one event or gate occurs."""

import math
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.definitions import GATE, Definition, Names, notes
from analysis.exchange.open_psa.elements import (
    ElementError,
    attribute,
    require_count,
    require_depth,
    require_leaf,
    require_plain,
    unexpected,
)
from analysis.exchange.open_psa.event_tree_parts import Parts, Stretch, Tree, named, referred
from analysis.exchange.open_psa.expressions import as_figure, only_expression
from analysis.exchange.open_psa.gates import Data, GateReader
from analysis.exchange.open_psa.values import Values
from riskstudy import limits
from riskstudy.document.formulas.syntax import Call, Chain, Expression
from riskstudy.translation import gettext as _

SUM_TOLERANCE = 1e-6
_TINY = 1e-300


class Way(NamedTuple):
    """One path of a fork. The first thing that it collects decides whether it is taken."""

    state: str
    stretch: Stretch

    @property
    def rest(self) -> Stretch:
        return Stretch(self.stretch.collects[1:], self.stretch.end)


class Place(NamedTuple):
    tree: Tree
    asked: tuple[str, ...] = ()
    depth: int = 0

    def after(self, id_: str) -> "Place":
        return Place(self.tree, (*self.asked, id_), self.depth)


class EventTreeReader:
    def __init__(self, parts: Parts, gates: GateReader, parameters: Names, values: Values) -> None:
        self._parts, self._gates, self._parameters, self._values = parts, gates, parameters, values
        self.outcomes: dict[str, Data] = {}
        self._events: dict[tuple[str, str, Expression], list[str]] = {}
        self._barriers: dict[str, Data] = {}
        self._columns: dict[str, int] = {}

    def read(self, tree: Tree) -> Data:
        self._barriers = {}
        root = self._follow(self._parts.start(tree), Place(tree))
        barriers = sorted(self._barriers.values(), key=lambda barrier: self._columns[barrier["event"]])
        return {"id": tree.name, "label": notes(tree.element).get("label", ""), "barriers": barriers, "root": root}

    def _follow(self, stretch: Stretch, place: Place) -> Data:
        end, parts = stretch.end, self._parts
        parts.count_step(end)
        require_depth(end, place.depth)
        if len(place.asked) > limits.EVENT_TREE_DEPTH:
            message = _("A path may pass at most %(limit)s forks.") % {"limit": limits.EVENT_TREE_DEPTH}
            raise ElementError(end, "too_large", message)
        place = place._replace(depth=place.depth + 1)
        if stretch.collects:
            return self._fork(stretch.collects[0], place.tree.name, [Way("", stretch)], place)
        if end.tag == "fork":
            return self._fork(end, attribute(end, "functional-event"), self._ways(end, place.tree), place)
        if end.tag == "branch":
            return self._follow(parts.stretch(referred(end, place.tree.branches)), place)
        if end.tag == "sequence":
            table = place.tree.sequences if end.get("name") in place.tree.sequences else parts.sequences
            return self._follow(parts.within_sequence(referred(end, table)), place)
        if end.tag == "event-tree":
            require_leaf(end, "name")
            linked = parts.tree_named(end, "name")
            return self._follow(parts.start(linked), place._replace(tree=linked))
        name = attribute(end, "name")
        self.outcomes.setdefault(name, {"id": name, **notes(end)})
        return {"outcome": name}

    def _ways(self, fork: Element, tree: Tree) -> list[Way]:
        require_plain(fork, "functional-event")
        named(fork, "functional-event", tree.functional_events)
        require_count(fork, len(fork), 1, limits.EVENT_TREE_DEPTH)
        ways = []
        for path in fork:
            if path.tag != "path":
                raise unexpected(path, ["path"])
            require_plain(path, "state")
            ways.append(Way(attribute(path, "state")[: limits.LABEL_LENGTH], self._parts.stretch(path)))
            if not ways[-1].stretch.collects:
                message = _("This path collects no number or formula, so nothing says when it is taken.")
                raise ElementError(path, "unsupported", message)
        return ways

    def _fork(self, element: Element, name: str, ways: Sequence[Way], place: Place) -> Data:
        owner = Definition(GATE, name, f"{place.tree.name}.", element)
        kinds = {way.stretch.collects[0].tag for way in ways}
        if kinds == {"collect-expression"}:
            return self._by_numbers(owner, ways, place)
        if kinds == {"collect-formula"} and len(ways) <= 2:
            (id_, occurs), *other = (self._gates.literal(way.stretch.collects[0], owner) for way in ways)
            if other in ([], [(id_, not occurs)]):
                sides = [ways[0], ways[1] if other else None]
                self._add_barrier(id_, name, place.tree, *(sides if occurs else sides[::-1]))
                taken, left = (self._beyond(way, place.after(id_)) for way in sides)
                return {"event": id_, "occurs": taken if occurs else left, "otherwise": left if occurs else taken}
        message = _(
            "The paths of a fork must exclude each other: each must first collect a number, or there must be two, "
            "with a formula and its <not>."
        )
        raise ElementError(element, "unsupported", message)

    def _by_numbers(self, owner: Definition, ways: Sequence[Way], place: Place) -> Data:
        """Each path but the last gets an event: that it is taken, given that none before it was."""
        chances = []
        for way in ways:
            expression = only_expression(collect := way.stretch.collects[0], self._parameters, owner.scope)
            if not 0 <= (value := self._values.of(expression, collect)) <= 1:
                message = _("The probability %(value)s is outside 0 to 1.") % {"value": f"{value:.15g}"}
                raise ElementError(collect, "out_of_range", message)
            chances.append((way, expression, value))
        if (total := math.fsum(value for _way, _expression, value in chances)) > 1 + SUM_TOLERANCE:
            message = _("The numbers on this fork's paths add up to %(sum)s, which is more than 1.")
            raise ElementError(owner.element, "out_of_range", message % {"sum": f"{total:.7g}"})
        last = None
        if len(ways) > 1 and total >= 1 - SUM_TOLERANCE:
            # It takes what the others leave: best one that is written so, or else the largest.
            places = range(len(chances))
            last = chances.pop(max(places, key=lambda at: (_is_remainder(chances[at][1]), chances[at][2])))[0]
        forks, before = [], list[Expression]()
        for way, expression, _value in chances:
            id_ = self._event(owner, way.state, _given_none_of(expression, before), place)
            self._add_barrier(id_, owner.id, place.tree, way, last if len(chances) == 1 else None)
            place = place.after(id_)
            forks.append((id_, self._beyond(way, place)))
            before.append(expression)
        branch = self._beyond(last, place)
        for id_, occurs in reversed(forks):
            branch = {"event": id_, "occurs": occurs, "otherwise": branch}
        return branch

    def _beyond(self, way: Way | None, place: Place) -> Data:
        if way is not None:
            return self._follow(way.rest, place)
        id_ = "no_sequence"
        while id_ in self._parts.sequences:
            id_ += "_"
        self.outcomes.setdefault(id_, {"id": id_, "label": _("None of the sequences")})
        return {"outcome": id_}

    def _event(self, owner: Definition, state: str, expression: Expression, place: Place) -> str:
        """Forks that say the same share an event, unless they lie on one path, where the numbers multiply."""
        known = self._events.setdefault((owner.id, state, expression), [])
        if (id_ := next((each for each in known if each not in place.asked), None)) is None:
            functional_event = place.tree.functional_events.get(owner.id)
            words = notes(functional_event).get("label", "") if functional_event is not None else ""
            label = f"{words or owner.id}: {state}"[: limits.LABEL_LENGTH] if state else ""
            id_ = self._gates.add_event(owner, {"label": label, **as_figure(expression, "probability")})
            known.append(id_)
        return id_

    def _add_barrier(self, id_: str, name: str, tree: Tree, occurs: Way | None, otherwise: Way | None) -> None:
        words = {"occurs": occurs.state if occurs else "", "otherwise": otherwise.state if otherwise else ""}
        self._barriers.setdefault(id_, {"event": id_, **words})
        if id_ not in self._columns:
            functional_events = [each for one in self._parts.trees.values() for each in one.functional_events.values()]
            element = tree.functional_events.get(name)
            self._columns[id_] = -1 if element is None else functional_events.index(element)


def _is_remainder(expression: Expression) -> bool:
    return isinstance(expression, Chain) and set(expression.signs) == {"-"} and expression.arguments[0] == 1.0


def _given_none_of(expression: Expression, before: Sequence[Expression]) -> Expression:
    if not before:
        return expression
    numbers = [each for each in before if isinstance(each, float)]
    if isinstance(expression, float) and len(numbers) == len(before):
        return min(expression / max(1 - math.fsum(numbers), _TINY), 1.0)
    left = Call("max", (Chain(("-",) * len(before), (1.0, *before)), _TINY))
    return Call("min", (Chain(("/",), (expression, left)), 1.0))
