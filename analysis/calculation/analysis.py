"""The analysis, step by step."""

from collections.abc import Iterator
from contextlib import suppress

from analysis.calculation import cut_sets, importance
from analysis.calculation.categories import add_categories
from analysis.calculation.consequences import add_consequences, results_without_tree
from analysis.calculation.decisions.measures import add_measures
from analysis.calculation.decisions.robustness import add_robustness
from analysis.calculation.events import add_events
from analysis.calculation.evidence import add_evidence
from analysis.calculation.fuzzy import add_fuzzy
from analysis.calculation.independence import add_without_dependence
from analysis.calculation.outcomes import add_outcomes
from analysis.calculation.over_time import add_over_time
from analysis.calculation.rates import Rates
from analysis.calculation.results import (
    Bounds,
    GateResult,
    Importance,
    Results,
    ResultWarning,
    TopResult,
)
from analysis.calculation.simulation import add_simulation
from analysis.calculation.study import CompiledStudy, compile_study, method_of
from analysis.calculation.updating import add_by_period, add_updating
from analysis.calculation.warnings import IDS_TOLD, warning
from analysis.logic import Budget, CutSets, OverBudget
from riskstudy.display import abridged, outwards
from riskstudy.document.initiator import assumed_initiator
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _
from riskstudy.version import __version__

_NOTABLE_ERROR = 1e-9
_UNITS_OTHER_THAN_HOURS = frozenset({"years", "years-1", "fit"})


def analyze(document: Document, budget: Budget | None = None) -> Results:
    """The results of a study, as docs/results.md describes them.

    Raises InputError for a study that is faulty or unfinished, and Cancelled if the budget says so. Running out of
    time or memory raises nothing: the results then hold bounds or lack a part, and a warning says which.
    """
    return _analyze(document, budget or Budget())[0]


def analyze_with_cut_sets(document: Document, budget: Budget | None = None) -> tuple[Results, bytes | None]:
    """The results, and all the cut sets in the compact form that `cut_set_page` reads, if they could be had."""
    results, family = _analyze(document, budget or Budget())
    return results, None if family is None else family.to_bytes()


def gate_importance(document: Document, gate: str, budget: Budget | None = None) -> Importance:
    """The measures of one gate, for those that `analyze` defers. May raise OverBudget."""
    if all(each.id != gate for each in document.gates):
        raise refusal("unknown_id", _("“%(id)s” is not a gate of this study.") % {"id": gate})
    budget = budget or Budget()
    # The scenarios play no part, and those of a stored run may lack a figure that is asked for today.
    study = compile_study(document.model_copy(update={"scenarios": []}), budget)
    forced = study.logic.gate_importance(study.point, [gate], budget)[gate]
    return importance.of_gate(float(study.logic.probabilities(study.point).true[0]), forced)


def _analyze(document: Document, budget: Budget) -> tuple[Results, CutSets | None]:
    if document.zones_only:
        return results_without_tree(document, budget), None
    study = compile_study(document, budget)
    top, gates = _probabilities(study, budget)
    probability = top["probability"]
    results: Results = {
        "version": __version__,
        "method": method_of(document),
        "top": top,
        "gates": gates,
        "events": {},
        "parameters": {each.id: {"value": study.given.parameters[each.id]} for each in document.parameters},
        "cut_sets": None,
        "warnings": [*_result_warnings(study, top), *Rates(document).warnings(), *_model_warnings(study)],
    }
    # The steps that can be long each leave time for those after them.
    add_events(results, study, budget.share(0.3))
    add_updating(results, study)
    add_fuzzy(results, study, budget.share(0.5))
    bow_tie = add_outcomes(results, study, budget.share(0.7))
    add_evidence(results, study, budget.share(0.6))
    add_consequences(results, document, study, bow_tie, budget.share(0.8))
    if probability is None:
        return results, None
    add_without_dependence(results, study, budget.share(0.4))
    add_by_period(results, study, bow_tie, budget.share(0.3))
    add_robustness(results, study, bow_tie, budget.share(0.4))
    del bow_tie  # The cut sets may need its memory.
    add_measures(results, study, budget.share(0.4))
    add_categories(results, study, probability, budget.share(0.3))
    family = _add_cut_sets(results, study, probability, budget.share(0.7))
    add_over_time(results, study, budget.share(0.5))
    add_simulation(results, study, budget)
    with suppress(OverBudget):
        for id_, forced in study.logic.gate_importance(study.point, budget=budget).items():
            if id_ in gates:
                gates[id_] = {**gates[id_], **importance.of_gate(probability, forced), "importance_deferred": False}
    return results, family


def _probabilities(study: CompiledStudy, budget: Budget) -> tuple[TopResult, dict[str, GateResult]]:
    logic, ids = study.logic, [gate.id for gate in study.document.gates]
    finished = [id_ for id_ in ids if id_ not in logic.unfinished]
    exact = logic.probabilities(study.point, finished)
    probabilities = dict(zip(finished, exact.true.tolist(), strict=True))
    gates: dict[str, GateResult] = {
        id_: {
            "probability": probabilities.get(id_),
            **importance.UNKNOWN,
            "under_top": id_ in study.under_top,
            "importance_deferred": logic.exact,
        }
        for id_ in ids
    }
    top: TopResult = {
        "id": study.top,
        "exact": logic.exact,
        "probability": probabilities.get(study.top),
        "reliability": float(exact.false[finished.index(study.top)]) if logic.exact else None,
        "upper_bound": None,
        "upper_bound_error": None,
        "rare_event": None,
    }
    if unfinished := [id_ for id_ in ids if id_ in logic.unfinished]:
        bounds = logic.bounds(study.point, unfinished, budget.share(0.2 if logic.exact else 0.9))
        for id_, low, high in zip(unfinished, bounds.low.tolist(), bounds.high.tolist(), strict=True):
            gates[id_]["bounds"] = Bounds(low=low, high=high)
    if not logic.exact:
        top["bounds"] = gates[study.top]["bounds"].copy()
    return top, gates


def _add_cut_sets(results: Results, study: CompiledStudy, probability: float, budget: Budget) -> CutSets | None:
    warnings, top = results["warnings"], results["top"]
    try:
        family = study.logic.cut_sets(study.point, budget)
    except OverBudget:
        warnings.append(warning("cut_sets_unavailable", study.top))
        return None
    results["cut_sets"] = cut_sets.summary(family, probability)
    upper_bound, error = map(float, family.upper_bound())
    top["upper_bound"], top["upper_bound_error"], top["rare_event"] = upper_bound, error, float(family.rare_event)
    single_points = set(family.single_points)
    for id_, event in (*results["events"].items(), *results.get("implied_events", {}).items()):
        event["single_point"] = id_ in single_points
    if error > _NOTABLE_ERROR * upper_bound:
        warnings.append(warning("upper_bound_approximate", study.top, error=error))
    if family.by_order.get(0):
        warnings.append(warning("top_needs_no_event", study.top))
    if not study.logic.coherent:
        warnings.append(warning("negations_dropped", study.top))
    return family


def _result_warnings(study: CompiledStudy, top: TopResult) -> Iterator[ResultWarning]:
    if "bounds" in top:
        low, high = outwards(top["bounds"])
        code = "out_of_memory" if study.logic.stopped_by == "memory" else "out_of_time"
        yield warning(code, study.top, low=low, high=high)
    elif study.logic.unfinished:
        yield warning("gates_bounded", count=len(study.logic.unfinished))
    if top["probability"] == 0:
        yield warning("top_impossible", study.top)


def _model_warnings(study: CompiledStudy) -> Iterator[ResultWarning]:
    document = study.document
    if initiator := assumed_initiator(document):
        yield warning("initiator_assumed", initiator.id)
    asked = [id_ for tree in document.event_trees for id_ in tree.asked()]
    used = study.bearing_on_top | study.below(asked) if asked else study.bearing_on_top
    if outside := [node.id for node in document.nodes if node.id not in used]:
        yield warning("outside_top", count=len(outside), ids=abridged(outside, IDS_TOLD))
    if worded := [each.id for each in document.events if each.elicited and each.id in asked and not each.records]:
        yield warning("barriers_from_words", ids=abridged(worded, IDS_TOLD))
    for parameter in document.parameters:
        if parameter.unit.casefold() in _UNITS_OTHER_THAN_HOURS:
            yield warning("unit_not_converted", parameter.id, unit=parameter.unit)
