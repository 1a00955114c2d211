"""Outcomes, paths and barriers of a run, joined to their names and put in order. Imports no Django."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from analysis.calculation.results import (
    BarrierWorth,
    Chance,
    Driver,
    EventResult,
    GateResult,
    OutcomeResult,
    PathResult,
    Results,
)
from riskstudy.diagrams.cards import Figures
from riskstudy.document.dependence import separate_causes
from riskstudy.document.event_tree_columns import Steps, barriers_of, branch_chances, branch_wording, columns_of
from riskstudy.document.schema import Barrier, Document, Event, EventTree, Node, Outcome
from riskstudy.document.tree_index import TreeIndex

ROUNDING = 1e-9
LEADING_OUTCOMES = 6


@dataclass(frozen=True)
class PathRow:
    tree: EventTree
    number: int
    """In its tree, from 1."""
    steps: Steps
    words: list[tuple[Node, str]]
    outcome: Outcome
    found: PathResult


@dataclass(frozen=True)
class StepWorking:
    node: Node
    wording: str
    chance: float | None
    """Given the top event and the steps before it."""
    alone: float | None

    @property
    def is_dependent(self) -> bool:
        return self.chance is not None and self.alone is not None and differs(self.chance, self.alone)


@dataclass(frozen=True)
class Worth:
    """What one barrier does to one outcome."""

    node: Node
    barrier: Barrier
    chance: float
    """Of the barrier by itself."""
    outcome: Outcome
    probability: float | None
    forced: BarrierWorth

    @property
    def swing(self) -> float:
        return abs(self.forced["always"] - self.forced["never"])

    @property
    def sides(self) -> dict[str, str]:
        return {"never": branch_wording(self.barrier, False), "always": branch_wording(self.barrier, True)}


def differs(one: float, other: float) -> bool:
    return not math.isclose(one, other, rel_tol=ROUNDING)


def _height(found: Chance) -> float:
    """Rounded, so that equal figures keep the study's order. Past the budget, the upper bound."""
    return float(f"{found['bounds']['high'] if found['probability'] is None else found['probability']:.11e}")


def path_probabilities_in(results: Results) -> dict[str, list[float]]:
    """Of the event trees whose paths all have an exact figure."""
    trees = results.get("event_trees", {})
    exact = {
        id_: [p for path in tree["paths"] if (p := path["probability"]) is not None] for id_, tree in trees.items()
    }
    return {id_: found for id_, found in exact.items() if len(found) == len(trees[id_]["paths"])}


def figures_in(results: Results) -> Figures:
    """The exact figures, for a picture."""
    nodes: dict[str, EventResult | GateResult] = {**results["events"], **results["gates"]}
    return Figures(
        {id_: probability for id_, found in nodes.items() if (probability := found["probability"]) is not None},
        {id_: found["fussell_vesely"] for id_, found in nodes.items()},
        path_probabilities_in(results),
    )


class Rankings:
    def __init__(self, document: Document, results: Results) -> None:
        self.document, self.results = document, results
        self.outcome_by_id = {outcome.id: outcome for outcome in document.outcomes}

    @cached_property
    def _nodes(self) -> dict[str, Node]:
        return {**TreeIndex(self.document).nodes}

    def outcomes(self) -> list[tuple[Outcome, OutcomeResult]]:
        """Those that a path ends in, most probable first."""
        reached = {id_ for tree in self.results["event_trees"].values() for id_ in tree["outcomes"]}
        rows = ((each, self.results["outcomes"][each.id]) for each in self.document.outcomes if each.id in reached)
        return sorted(rows, key=lambda row: -_height(row[1]))

    def paths_of(self, tree: EventTree) -> Iterator[PathRow]:
        columns, found = columns_of(tree), self.results["event_trees"][tree.id]["paths"]
        for number, ((steps, _outcome), result) in enumerate(zip(tree.paths(), found, strict=True), start=1):
            words = [(self._nodes[step.event], columns.wording(steps[:at])) for at, step in enumerate(steps, start=1)]
            yield PathRow(tree, number, steps, words, self.outcome_by_id[result["outcome"]], result)

    def paths(self, outcome: str | None = None) -> list[PathRow]:
        rows = (row for tree in self.document.event_trees for row in self.paths_of(tree))
        return sorted((row for row in rows if outcome in (None, row.outcome.id)), key=lambda row: -_height(row.found))

    def working(self, path: PathRow) -> list[StepWorking]:
        probabilities = path_probabilities_in(self.results).get(path.tree.id)
        chances = branch_chances(path.tree, probabilities) if probabilities else {}
        rows = []
        for at, (step, (node, wording)) in enumerate(zip(path.steps, path.words, strict=True), start=1):
            alone = self._probability(step.event)
            alone = alone if step.occurs or alone is None else 1 - alone
            rows.append(StepWorking(node, wording, chances.get(path.steps[:at]), alone))
        return rows

    def _probability(self, id_: str) -> float | None:
        if barrier := self.results.get("barriers", {}).get(id_):
            return barrier["probability"]
        return (self.results["gates"].get(id_) or self.results["events"][id_])["probability"]

    @cached_property
    def worths(self) -> list[list[Worth]]:
        """For each barrier, the outcomes that it changes. The greatest change comes first, in both."""
        found, barriers = self.results.get("barriers", {}), dict[str, Barrier]()
        for tree in self.document.event_trees:
            barriers |= {each.event: each for each in barriers_of(tree) if each.event not in barriers}
        groups, as_it_is = [], self.results["outcomes"]
        for id_, barrier in barriers.items():
            if id_ not in found:
                continue
            forced, chance = found[id_]["outcomes"], found[id_]["probability"]
            group = [
                Worth(self._nodes[id_], barrier, chance, each, as_it_is[each.id]["probability"], forced[each.id])
                for each in self.document.outcomes
                if each.id in forced and differs(forced[each.id]["never"], forced[each.id]["always"])
            ]
            groups.append(sorted(group, key=lambda worth: -worth.swing))
        return sorted(filter(None, groups), key=lambda group: -group[0].swing)

    def drivers(self, outcome: str) -> list[tuple[Event, Driver]]:
        """The events without which the outcome would be less probable."""
        events, found = separate_causes(self.document), self.results["outcomes"][outcome]["drivers"] or []
        return [(events[each["id"]], each) for each in found if (each["fussell_vesely"] or 0) > ROUNDING]


def leading_outcomes(document: Document, results: Results) -> list[tuple[Outcome, OutcomeResult]]:
    return Rankings(document, results).outcomes()[:LEADING_OUTCOMES] if document.event_trees else []
