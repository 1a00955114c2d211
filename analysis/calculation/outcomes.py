"""What event trees add to the results: outcomes, paths, what barriers are worth and what drives each outcome."""

import heapq
import math
from collections.abc import Callable, Iterator

import numpy as np

from analysis.calculation import bands, importance
from analysis.calculation.bow_tie import BowTie, Sequences, Term
from analysis.calculation.network import ALWAYS
from analysis.calculation.results import Bounds, Chance, Driver, Results
from analysis.calculation.study import PreparedStudy, prepare_checked
from analysis.calculation.warnings import warning
from analysis.logic import Budget, OverBudget
from riskstudy.document.checks import faults, gaps
from riskstudy.document.schema import Document
from riskstudy.problems import refuse_if_any

DRIVERS_KEPT = 30
_ROUNDING = 1e-12


def path_probabilities(document: Document, budget: Budget | None = None) -> dict[str, list[float]]:
    """By tree, in the order of its `paths`, which need not end in an outcome yet. May raise OverBudget."""
    refuse_if_any(problem for problem in (*faults(document), *gaps(document)) if problem.code != "no_outcome")
    study = prepare_checked(document)
    bow_tie = BowTie(study, budget or Budget())
    found = bow_tie.probabilities(study.point, bow_tie.nodes)
    return {id_: [share * found[node] for share, node in paths] for id_, paths in bow_tie.sequences.paths.items()}


def add_outcomes(results: Results, study: PreparedStudy, budget: Budget) -> BowTie | None:
    """Returns the compiled event trees, where they are exact."""
    if not study.document.event_trees:
        return None
    if not study.document.shares_add_up:
        results["warnings"].append(warning("shares_not_one", total=f"{study.document.total_share:.7g}"))
    bow_tie = BowTie(study, budget) if results["top"]["exact"] else None
    if bow_tie is None or not bow_tie.exact:
        del bow_tie  # Its diagram may fill the memory.
        _add_bounds(results, study, budget)
        return None
    barriers = {id_: bow_tie.network.node(id_) for id_ in bow_tie.barriers}
    found = bow_tie.probabilities(study.point, bow_tie.nodes)

    def given_top(node: str) -> float | None:
        return min(found[node] / found[study.top], 1.0) if found[study.top] else None

    def chance(term: Term) -> Chance:
        given = given_top(term.node)
        return {"probability": term.weight * found[term.node], "given_top": given and term.weight * given}

    _lay_out(results, study.document, bow_tie.sequences, chance)
    results["barriers"] = {}
    for id_, node in barriers.items():
        budget.check_cancelled()
        never, always = (bow_tie.outcomes_at(study.point, (id_, occurs)) for occurs in (False, True))
        results["barriers"][id_] = {
            "probability": found[node],
            "given_top": given_top(bow_tie.with_start[id_]),
            "outcomes": {outcome: {"never": never[outcome], "always": always[outcome]} for outcome in never},
        }
    _add_plain_products(results, study, bow_tie, found[study.top])
    for step, code in ((_add_drivers, "drivers_unavailable"), (_add_bands, "band_unavailable")):
        try:
            step(results, study, bow_tie, budget)
        except OverBudget:
            results["warnings"].append(warning(code))
    return bow_tie


def _lay_out(results: Results, document: Document, sequences: Sequences, chance: Callable[[Term], Chance]) -> None:
    results["event_trees"] = {
        tree.id: {
            "share": tree.share,
            "outcomes": {outcome: chance(term) for outcome, term in sequences.in_tree[tree.id].items()},
            "paths": [
                {
                    "steps": [{"event": step.event, "occurs": step.occurs} for step in steps],
                    "outcome": outcome or "",
                    **chance(term),
                }
                for (steps, outcome), term in zip(tree.paths(), sequences.paths[tree.id], strict=True)
            ],
        }
        for tree in document.event_trees
    }
    results["outcomes"] = {
        outcome: {**chance(term), "plain_product": None, "drivers": None} for outcome, term in sequences.totals.items()
    }


def _add_plain_products(results: Results, study: PreparedStudy, bow_tie: BowTie, top: float) -> None:
    nodes = list(map(bow_tie.network.node, bow_tie.barriers))
    true, false = bow_tie.logic.probabilities(bow_tie.network.completed(study.point), nodes)
    sides = dict(zip(bow_tie.barriers, zip(false.tolist(), true.tolist(), strict=True), strict=True))
    sums = dict.fromkeys(results["outcomes"], 0.0)
    for tree in study.document.event_trees:
        for steps, outcome in tree.paths():
            sums[outcome or ""] += tree.share * top * math.prod(sides[id_][occurs] for id_, occurs in set(steps))
    for outcome_id, product in sums.items():
        results["outcomes"][outcome_id]["plain_product"] = product


def _add_drivers(results: Results, study: PreparedStudy, bow_tie: BowTie, budget: Budget) -> None:
    vector, ids = bow_tie.network.completed(study.point), study.network.variables
    for outcome, (weight, node) in bow_tie.sequences.totals.items():
        budget.check()
        forced = bow_tie.logic.importance(vector, budget, node)
        reductions = (vector * forced.birnbaum)[: len(ids)]
        raising = np.flatnonzero(reductions > 0).tolist() if weight and forced.probability else []
        drivers: list[Driver] = []
        # Rounded, so that causes of equal weight keep the study's order.
        for column in heapq.nlargest(DRIVERS_KEPT, raising, key=lambda column: float(f"{reductions[column]:.11e}")):
            p0, p1, birnbaum = (weight * float(each[column]) for each in (forced.p0, forced.p1, forced.birnbaum))
            p = float(vector[column])
            measures = importance.measures(weight * forced.probability, p0, p1, birnbaum, p * p1, p * birnbaum)
            drivers.append({"id": ids[column], "under_top": ids[column] in study.under_top, **measures})
        results["outcomes"][outcome]["drivers"] = drivers


def _chances(results: Results, sequences: Sequences) -> Iterator[tuple[Chance, Term]]:
    """The most wanted first, in case the time runs out."""
    trees = results["event_trees"]
    yield from ((results["outcomes"][outcome], term) for outcome, term in sequences.totals.items())
    for id_, terms in sequences.in_tree.items():
        yield from ((trees[id_]["outcomes"][outcome], term) for outcome, term in terms.items())
    for id_, paths in sequences.paths.items():
        yield from zip(trees[id_]["paths"], paths, strict=True)


def _add_bands(results: Results, study: PreparedStudy, bow_tie: BowTie, budget: Budget) -> None:
    if not study.fuzzy:
        return
    known: dict[str, bands.Band] = {}
    for chance, (weight, node) in _chances(results, bow_tie.sequences):
        if node not in known:
            budget.check()
            known[node] = bands.of_node(study, bow_tie.network, bow_tie.logic, node, *study.fuzzy_ranges, budget)
        chance["alpha_cuts"] = bands.cuts(known[node], weight)
        if not known[node].tight.all() and (loose := warning("outcome_band_not_tight")) not in results["warnings"]:
            results["warnings"].append(loose)


def _add_bounds(results: Results, study: PreparedStudy, budget: Budget) -> None:
    """From the top and the paths, each by itself: their product where they share nothing, else Fréchet's bounds."""
    top = results["top"]
    exactly = top["probability"] or 0.0
    top_low, top_high = (top["bounds"]["low"], top["bounds"]["high"]) if "bounds" in top else (exactly, exactly)
    paths = BowTie(study, budget, start=ALWAYS)
    ends = paths.logic.bounds(paths.network.completed(study.point), paths.nodes, budget.share(0.5))
    ranges = dict(zip(paths.nodes, zip(ends.low.tolist(), ends.high.tolist(), strict=True), strict=True))
    apart = study.below(paths.barriers).intersection(study.network.variables).isdisjoint(study.under_top)

    def chance(term: Term) -> Chance:
        low, high = ranges[term.node]
        given_top = term.weight * low if apart and low == high else None
        if apart:
            low, high = low * top_low, high * top_high
        else:
            low, high = max(low + top_low - 1 - _ROUNDING, 0.0), min(high, top_high)
        bounds = Bounds(low=term.weight * low * (1 - _ROUNDING), high=term.weight * high * (1 + _ROUNDING))
        return {"probability": None, "given_top": given_top, "bounds": bounds}

    _lay_out(results, study.document, paths.sequences, chance)
    results["warnings"].append(warning("outcomes_bounded"))
