"""The result under every other method, weighting and panel that the same answers allow."""

from itertools import product
from typing import get_args

import numpy as np

from analysis.calculation.bow_tie import BowTie
from analysis.calculation.decisions.objectives import ObjectiveEvaluator
from analysis.calculation.decisions.panel_checks import panel_checks
from analysis.calculation.decisions.questions import open_questions
from analysis.calculation.decisions.ranks import Ranking
from analysis.calculation.decisions.repolling import Panel, Repolled
from analysis.calculation.decisions.results import ByBeta, ByMethod, Robustness, Varied, WithoutExpert
from analysis.calculation.results import Results
from analysis.calculation.study import Array, CompiledStudy
from analysis.calculation.warnings import warning
from analysis.logic import Budget, OverBudget
from riskstudy.document.schema import Aggregation, Defuzzification

BETAS = (0.0, 0.25, 0.5, 0.75, 1.0)


def add_robustness(results: Results, study: CompiledStudy, bow_tie: BowTie | None, budget: Budget) -> None:
    if not any(event.elicited for event in study.document.events):
        return
    try:
        results["robustness"] = _robustness(results, study, bow_tie, budget)
    except OverBudget:
        results["warnings"].append(warning("robustness_unavailable"))


def _robustness(results: Results, study: CompiledStudy, bow_tie: BowTie | None, budget: Budget) -> Robustness:
    document, panel = study.document, Panel(study)
    own, variations = document.method, _Variations(results, study, bow_tie, budget)

    def repoll(scores: Array = panel.scores, **method: str | float) -> Repolled:
        budget.check()
        return panel.repoll(own.model_copy(update=method), scores)

    pairs = product(get_args(Aggregation), get_args(Defuzzification))
    by_method = {pair: repoll(aggregation=pair[0], defuzzification=pair[1]) for pair in pairs}
    by_method = {pair: found for pair, found in by_method.items() if not found.unanswered}
    # β has no part in a weighted mean, which is where the similarity method ends at β = 1.
    with_beta = "similarity" if own.aggregation == "weighted_mean" else own.aggregation
    by_beta = [repoll(aggregation=with_beta, beta=beta) for beta in BETAS]
    equal = repoll(np.sign(panel.scores))
    left_out = []
    for place in range(len(panel.experts)):
        budget.report("robustness", place / len(panel.experts))
        left_out.append(repoll(np.where(np.arange(len(panel.experts)) == place, 0.0, panel.scores)))

    readings = iter(variations.read([*by_method.values(), *by_beta, equal, *left_out]))
    methods: list[ByMethod] = [
        {"aggregation": aggregation, "defuzzification": defuzzification, **variations.varied(found, next(readings))}
        for (aggregation, defuzzification), found in by_method.items()
    ]
    betas: list[ByBeta] = [
        {"aggregation": with_beta, "beta": beta, **variations.varied(found, next(readings))}
        for beta, found in zip(BETAS, by_beta, strict=True)
    ]
    equal_weights = variations.varied(equal, next(readings))
    without = {
        id_: variations.without_expert(*pair)
        for id_, pair in zip(panel.experts, zip(left_out, readings, strict=True), strict=True)
    }
    return {
        "without_expert": without,
        "methods": methods,
        "equal_weights": equal_weights,
        "betas": betas,
        "ranks": None if variations.own is None else variations.ranking.ranges(variations.own, variations.shares),
        "to_ask": open_questions(results, study, bow_tie, variations.evaluator, budget),
        "checks": panel_checks(document, results),
    }


class _Variations:
    """Gathers each variation's importances on the way. If their share of the time ends, `own` becomes None."""

    def __init__(self, results: Results, study: CompiledStudy, bow_tie: BowTie | None, budget: Budget) -> None:
        self._study, self._budget = study, budget
        solved = bow_tie or study
        self._network = solved.network
        sequences = bow_tie.sequences if bow_tie else None
        self.evaluator = ObjectiveEvaluator(
            study.document, solved.network, solved.logic, sequences, results.get("risk")
        )
        self.ranking = Ranking(study, budget.share(0.8))
        self.shares: list[Array] = []
        self.own: Array | None = self._shares(study.figures)

    def read(self, variations: list[Repolled]) -> Array:
        rows = (
            np.array([each.figures for each in variations[part]]) for part in self.evaluator.chunks(len(variations))
        )
        variables = (self._network.completed(self._study.variables(figures)) for figures in rows)
        return np.concatenate([self.evaluator.read(each, self._budget) for each in variables])

    def varied(self, found: Repolled, reading: Array) -> Varied:
        figures = self.evaluator.figures(reading)
        has_top = self._study.bearing_on_top.isdisjoint(found.unanswered)
        shares = self._shares(found.figures) if has_top and self.own is not None else None
        if shares is not None:
            self.shares.append(shares)
        return {
            "probability": figures["probability"] if has_top else None,
            "outcomes": {} if found.unanswered else figures["outcomes"],
            "expected_deaths": None if found.unanswered else figures["expected_deaths"],
            "leaders": self.ranking.leaders(shares),
        }

    def without_expert(self, found: Repolled, reading: Array) -> WithoutExpert:
        result: WithoutExpert = {
            **self.varied(found, reading),
            "unanswered": found.unanswered,
            "earlier_round": found.earlier_round,
        }
        if result["probability"] is None:
            result["probability_if_kept"] = self.evaluator.figures(reading)["probability"]
        return result

    def _shares(self, figures: Array) -> Array | None:
        try:
            return self.ranking.shares(self._study.variables(figures))
        except OverBudget:
            self.own = None
            return None
