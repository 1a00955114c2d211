"""Where two people's edits of a study cannot both stand, and the cases that no single value shows."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from riskstudy.document.edits.records import period_key
from riskstudy.document.kinds import EVIDENCE_SETS, OUTCOMES, kind_of
from riskstudy.document.schema import Document, Event
from riskstudy.document.schema.base import Part
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

Path = tuple[str, ...]
"""Keys and ids, from the study down to a value or to an entry of a list."""


class Clash(NamedTuple):
    problem: Problem
    path: Path = ()
    about: Literal["value", "entry", ""] = ""
    """What its user can overrule by saving again. Nothing, where the edit has to be made anew."""


def clash_problem(owners: Sequence[Any], message: str, field: str = "", key: str = "") -> Problem:
    names = [kind.named(each.id, each.label) if (kind := kind_of(each)) else each.period for each in owners]
    return Problem(
        "conflict", joined(filter(None, [*names, key]), ", "), message, owners[0].id if owners else "", field
    )


def moved_twice(seen: Document, mine: Document, now: Document) -> list[Clash]:
    """Joined gate by gate, a node that two people moved would stand in both new places."""
    if seen.gates in (mine.gates, now.gates):
        return []
    links = [{(gate.id, id_) for gate in each.gates for id_ in gate.inputs} for each in (seen, mine, now)]
    my_tree, tree, clashes = TreeIndex(mine), TreeIndex(now), []
    for id_ in sorted(
        {id_ for _gate, id_ in links[0] - links[1] - links[2]} & my_tree.nodes.keys() & tree.nodes.keys()
    ):
        if set(my_tree.parents(id_)) != set(tree.parents(id_)):
            message = _("Someone else has meanwhile moved this, so nothing was saved. It now stands under: %(gates)s.")
            message %= {"gates": joined(tree.gates[gate].name for gate in tree.parents(id_)) or "—"}
            clashes.append(Clash(clash_problem([tree.nodes[id_]], message)))
    return clashes


def misfits(seen: Document, mine: Document, now: Document, joint: Document) -> Iterator[Clash]:
    """What each edit would have refused or put right, had it seen the other."""
    for kind in (OUTCOMES, EVIDENCE_SETS):
        names = ([entry.name for entry in kind.entries(each)] for each in (mine, now, joint))
        yield from _named_twice([], match_key, *names)
    was, my_events, their_events = ({event.id: event for event in each.events} for each in (seen, mine, now))
    for event in joint.events:
        if event.records and all(event.id in each for each in (was, my_events, their_events)):
            versions = my_events[event.id], their_events[event.id], event
            yield from _named_twice([event], period_key, *([each.period for each in one.records] for one in versions))
            yield from _weight_in_other_unit(was[event.id], *versions)


def _named_twice(
    owners: Sequence[Part], key: Callable[[str], str], mine: list[str], now: list[str], joint: list[str]
) -> Iterator[Clash]:
    doubled = Counter(map(key, joint)) - (Counter(map(key, mine)) | Counter(map(key, now)))
    message = _("Someone else has meanwhile entered “%(name)s” too, so nothing was saved.")
    for name in now:
        if doubled.pop(key(name), 0):
            yield Clash(clash_problem(owners, message % {"name": name}))


def _weight_in_other_unit(seen: Event, mine: Event, now: Event, joint: Event) -> Iterator[Clash]:
    """The prior's weight is in the records' unit, so one that was given in demands must not be read as hours."""
    is_mine = mine.prior_weight != seen.prior_weight
    weighed = mine if is_mine else now
    if joint.prior_weight and len({each.hours is None for each in (*weighed.records, *joint.records)}) > 1:
        message = _(
            "Someone else has meanwhile changed its records or its prior's weight, and one is now in demands and the "
            "other in hours. Check them, and save again."
        )
        yield Clash(
            clash_problem([joint], message), ("events", joint.id, "records" if is_mine else "prior_weight"), "value"
        )
