"""What a study's measures add to its results."""

from itertools import combinations

import numpy as np

from analysis.calculation.decisions.objectives import RISK, TOP
from analysis.calculation.decisions.results import MeasureResults
from analysis.calculation.decisions.search import best_set
from analysis.calculation.decisions.what_if import WhatIf
from analysis.calculation.results import Results
from analysis.calculation.study import PreparedStudy
from analysis.calculation.warnings import warning
from analysis.logic import Budget, OverBudget


def add_measures(results: Results, study: PreparedStudy, budget: Budget) -> None:
    document = study.document
    if not document.measures:
        return
    budget.report("measures", 0.0)
    try:
        what_if = WhatIf(study, document.measures, results.get("risk"), budget)
        results["measures"] = weighed(what_if, document.measure_budget, budget)
    except OverBudget:
        results["warnings"].append(warning("measures_unavailable"))


def weighed(what_if: WhatIf, money: float | None, budget: Budget) -> MeasureResults:
    open_ = [each for each in what_if.measures if each.is_open]
    combinable = len(open_) > 1 and not any(one.excludes(other) for one, other in combinations(open_, 2))
    objectives = [each for each in (TOP, RISK) if each in what_if.evaluator.columns]
    return {
        "base": what_if.base,
        "each": what_if.effects(np.eye(len(what_if.measures), dtype=bool)),
        "together": what_if.effect([each.id for each in open_]) if combinable else None,
        "best": [] if money is None else [best_set(what_if, each, money, budget.share(0.4)) for each in objectives],
    }
