"""What fuzzy events add to the results: their working, the top's band, and cautions about the panel."""

import math
from collections.abc import Iterator

import numpy as np

from analysis.calculation import bands
from analysis.calculation.results import ElicitationWorking, EventResult, Results, ResultWarning
from analysis.calculation.study import Array, CompiledStudy
from analysis.calculation.warnings import IDS_TOLD, warning
from analysis.logic import Budget, OverBudget
from elicitation.fuzzy.aggregation import term_corners
from elicitation.fuzzy.estimates import Estimate, Poll, estimates
from elicitation.fuzzy.numbers import ALPHAS
from elicitation.fuzzy.numeric_words import numeric_word
from riskstudy.display import abridged
from riskstudy.document.dependence import table_only_rises
from riskstudy.document.schema import Elicitation

SMALLEST_PANEL = 3
_MAY_FALL = ("not", "xor", "table")


def add_fuzzy(results: Results, study: CompiledStudy, budget: Budget) -> None:
    if not study.fuzzy:
        return
    results["warnings"] += _area_warnings(study, results["top"]["probability"])
    results["warnings"] += _scale_warnings(study)
    for id_, estimate in study.fuzzy.items():
        _describe(results["events"][id_], estimate, *(ends[:, study.columns[id_]] for ends in study.fuzzy_ranges))
        if estimate.poll:
            results["events"][id_]["elicitation"] = _working(id_, estimate.poll, study.document.elicitation)
            results["warnings"] += _panel_warnings(id_, estimate.poll, study.document.elicitation)
    if not study.logic.exact:
        return
    try:
        _add_band(results, study, budget)
    except OverBudget:
        results["warnings"].append(warning("band_unavailable"))


def _describe(event: EventResult, estimate: Estimate, lows: Array, highs: Array) -> None:
    event["aggregate"] = list(estimate.corners)
    event["possibility"] = estimate.possibility
    event["onisawa_k"] = None if estimate.exponent == math.inf else estimate.exponent
    event["alpha_cuts"] = [
        {"alpha": alpha, "low": low, "high": high}
        for alpha, low, high in zip(ALPHAS, lows.tolist(), highs.tolist(), strict=True)
    ]
    event["uncertainty_importance"] = None


def _working(event: str, poll: Poll, panel: Elicitation) -> ElicitationWorking:
    round_, consensus = panel.rounds[poll.round_index], poll.consensus
    corners = term_corners(round_.scale)
    scores = {expert.id: expert.score for expert in panel.experts}
    relative = consensus.relative_agreements
    return {
        "round": poll.round_index + 1,
        "answers": [
            {
                "expert": expert,
                "term": term,
                "number": list(corners[term]),
                "score": scores[expert],
                "weight": consensus.weights[index],
                "relative_agreement": relative[index] if relative else None,
                "consensus_coefficient": consensus.coefficients[index],
            }
            for index, (expert, term) in enumerate(poll.terms.items())
        ],
        "cannot_judge": [id_ for id_ in scores if event in round_.answers.get(id_, {}) and id_ not in poll.terms],
        "agreement": consensus.agreement,
    }


def _panel_warnings(event: str, poll: Poll, panel: Elicitation) -> Iterator[ResultWarning]:
    count = len(poll.terms)
    if count < SMALLEST_PANEL:
        yield warning("few_experts", event, count=count)
    for index in reversed(range(poll.round_index)):
        if before := len(panel.rounds[index].terms_given(event)):
            if before > count:
                rounds = {"round": poll.round_index + 1, "earlier_round": index + 1}
                yield warning("fewer_experts", event, count=count, earlier_count=before, **rounds)
            break


def _scale_warnings(study: CompiledStudy) -> Iterator[ResultWarning]:
    for index, round_ in enumerate(study.document.elicitation.rounds):
        judged = [id_ for id_, each in study.fuzzy.items() if each.poll and each.poll.round_index == index]
        if judged and (word := numeric_word(round_.scale)):
            yield warning("numeric_words", word=word, ids=abridged(judged, IDS_TOLD))


def _area_warnings(study: CompiledStudy, probability: float | None) -> Iterator[ResultWarning]:
    document = study.document
    if document.method.defuzzification != "area" or all(each.possibility is None for each in study.fuzzy.values()):
        return
    if probability is None:
        yield warning("area_method_alone")
        return
    method = document.method.model_copy(update={"defuzzification": "centroid"})
    by_centroid = study.point_with(estimates(document.model_copy(update={"method": method})))
    centroid = float(study.logic.probabilities(by_centroid).true[0])
    yield warning("area_method", probability=probability, centroid_probability=centroid)


def _add_band(results: Results, study: CompiledStudy, budget: Budget) -> None:
    low, high = study.fuzzy_ranges
    gates = [gate for gate in study.document.gates if gate.type in _MAY_FALL and gate.id in study.under_top]
    # The engine cannot see that a table only rises.
    rises = all(gate.type == "table" and table_only_rises(gate) for gate in gates)

    def band(low: Array, high: Array) -> bands.Band:
        if not rises:
            return bands.of_node(study, study.network, study.logic, study.top, low, high, budget)
        least, most = study.variable_ranges(low, high)
        ends = study.logic.probabilities(np.concatenate([least, most]), budget=budget).true.reshape(2, -1)
        coupled = bands.coupled_rows(study, study.under_top, least, most)
        return bands.Band(ends.min(axis=0), ends.max(axis=0), ~coupled)

    whole = band(low, high)
    results["top"]["alpha_cuts"] = bands.cuts(whole)
    if not whole.tight.all():
        results["warnings"].append(warning("band_not_tight", study.top))
    if study.groups or (rises and gates):
        narrowing = np.zeros(len(study.columns))
        for column in (study.columns[id_] for id_ in study.fuzzy if id_ in study.bearing_on_top):
            budget.check()
            box = np.array([low[0], high[0]])
            box[:, column] = study.figures[column]
            fixed = band(box[:1], box[1:])
            narrowing[column] = max(whole.high[0] - fixed.high[0] + (fixed.low[0] - whole.low[0]), 0.0)
    else:
        narrowing = study.logic.band_narrowing(study.variables(low[0]), study.variables(high[0]), study.point, budget)
    for id_ in study.fuzzy:
        results["events"][id_]["uncertainty_importance"] = float(narrowing[study.columns[id_]])
