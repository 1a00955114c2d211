"""What scenarios add to the results: the event trees' side of the risk, and the warnings for the whole study."""

from collections.abc import Iterator, Mapping

import numpy as np

from analysis.calculation.bow_tie import BowTie
from analysis.calculation.results import Results, ResultWarning
from analysis.calculation.study import PreparedStudy, method_of
from analysis.calculation.warnings import IDS_TOLD, warning
from analysis.consequence.frequencies import Cause, OutcomeChance, Tie
from analysis.consequence.wording import warnings_of
from analysis.logic import Budget
from riskstudy.display import abridged
from riskstudy.document.checks import require_analysable
from riskstudy.document.checks.common import SHARE_SLACK
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.schema import Document
from riskstudy.version import __version__

_FREQUENT_TOP = 0.1


def add_consequences(
    results: Results, document: Document, study: PreparedStudy | None, bow_tie: BowTie | None, budget: Budget
) -> None:
    if not document.scenarios:
        return
    # The models and their libraries take seconds to load, which a study without scenarios should not pay.
    from analysis.consequence.study import consequences

    chances = _chances(results, study, bow_tie) if study and bow_tie else {}

    def reductions(weights: Mapping[Tie, float]) -> list[Cause]:
        return _causes(study, bow_tie, weights, budget) if study and bow_tie else []

    found = consequences(document, budget, chances, reductions)
    results["scenarios"], results["consequence_models"] = found["scenarios"], found["consequence_models"]
    results["consequence_warnings"] = found["consequence_warnings"]
    if "risk" in found:
        results["risk"] = found["risk"]
    results["warnings"] += [*_scenario_warnings(results, document), *_risk_warnings(results, document)]


def results_without_tree(document: Document, budget: Budget) -> Results:
    require_analysable(document)
    results: Results = {
        "version": __version__,
        "method": method_of(document),
        "top": {
            "id": "",
            "exact": True,
            "probability": None,
            "reliability": None,
            "upper_bound": None,
            "upper_bound_error": None,
            "rare_event": None,
        },
        "gates": {},
        "events": {},
        "parameters": {},
        "cut_sets": None,
        "warnings": [],
    }
    add_consequences(results, document, None, None, budget)
    return results


def _chances(results: Results, study: PreparedStudy, bow_tie: BowTie) -> dict[Tie, OutcomeChance]:
    chances, given = {}, results.get("given_evidence")
    before = bow_tie.probabilities(study.variables(study.prior_figures), bow_tie.nodes) if study.updates else None
    for tree, outcome in ties(study.document):
        share, node = bow_tie.sequences.in_tree[tree][outcome]
        found = results["event_trees"][tree]["outcomes"][outcome]
        chances[tree, outcome] = OutcomeChance(
            found["probability"] or 0.0,
            share * before[node] if before else None,
            [{"alpha": cut["alpha"], "low": cut["low"], "high": cut["high"]} for cut in found.get("alpha_cuts", [])],
            given["event_trees"][tree]["outcomes"][outcome]["probability"] if given else None,
        )
    return chances


def _causes(study: PreparedStudy, bow_tie: BowTie, weights: Mapping[Tie, float], budget: Budget) -> list[Cause]:
    vector, ids = bow_tie.network.completed(study.point), study.network.variables
    total = np.zeros(len(vector))
    for (tree, outcome), weight in weights.items():
        share, node = bow_tie.sequences.in_tree[tree][outcome]
        total += weight * share * vector * bow_tie.logic.importance(vector, budget, node).birnbaum
    return [Cause(id_, id_ in study.under_top, each) for id_, each in zip(ids, total[: len(ids)].tolist(), strict=True)]


def _listed(code: str, ids: list[str]) -> Iterator[ResultWarning]:
    if ids:
        yield warning(code, ids=abridged(ids, IDS_TOLD))


def _scenario_warnings(results: Results, document: Document) -> Iterator[ResultWarning]:
    codes = {
        id_: {code for found in scenario["weathers"].values() for code in warnings_of(found)}
        for id_, scenario in results["scenarios"].items()
    }
    yield from _listed("scenarios_unavailable", [each.id for each in document.scenarios if each.id not in codes])
    yield from _listed("beyond_range", [id_ for id_, found in codes.items() if "beyond_range" in found])
    yield from _listed("calm", [id_ for id_, found in codes.items() if "calm" in found])
    yield from _listed("model_limits", [id_ for id_, found in codes.items() if found - {"beyond_range", "calm"}])


def _risk_warnings(results: Results, document: Document) -> Iterator[ResultWarning]:
    if not (tied := ties(document)):
        return
    if "risk" not in results:
        yield warning("risk_unavailable")
        return
    if (top := results["top"]["probability"] or 0.0) > _FREQUENT_TOP:
        yield warning("frequent_top", results["top"]["id"], probability=top)
    left_out = [
        outcome
        for tree, found in results["event_trees"].items()
        for outcome, chance in found["outcomes"].items()
        if chance["probability"] and sum(each.share for each in tied.get((tree, outcome), ())) < 1 - SHARE_SLACK
    ]
    yield from _listed("outcomes_without_scenario", list(dict.fromkeys(left_out)))
