"""The spread of the top event's probability that follows from the distributions in a study."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np

from analysis.calculation.results import Histogram, Results, SimulationResult
from analysis.calculation.study import Array, CompiledStudy
from analysis.calculation.variation import Variation
from analysis.calculation.warnings import warning
from analysis.logic import Budget, OverBudget
from riskstudy import limits
from riskstudy.document.formulas.evaluation import Draws
from riskstudy.document.formulas.functions import DISTRIBUTIONS
from riskstudy.document.formulas.syntax import Call

PERCENTS = (1, 5, 10, 25, 50, 75, 90, 95, 99)
BINS = 40
_LOG_SCALE_FROM = 10


def add_simulation(results: Results, study: CompiledStudy, budget: Budget) -> None:
    variation = Variation(study, lambda part: isinstance(part, Call) and part.function in DISTRIBUTIONS)
    if not variation.events:
        return
    settings, warnings = study.document.simulation, results["warnings"]
    random = np.random.default_rng(settings.seed)
    kept, made, limited = [np.empty(0)], 0, Counter[str]()
    with suppress(OverBudget):
        for chunk in variation.chunks(settings.trials):
            budget.check()
            budget.report("simulating", made / settings.trials)
            size = chunk.stop - chunk.start
            rows = variation.rows(size, study.document.mission_time_hours, Draws(random, size))
            kept.append(study.logic.probabilities(rows.probabilities, budget=_quiet(budget)).true[~rows.undefined, 0])
            limited.update(rows.limited)
            made += size
    tops = np.concatenate(kept)

    if made < settings.trials:
        warnings.append(warning("simulation_cut_short", study.top, count=made, trials=settings.trials))
    if len(tops) < made:
        warnings.append(warning("trials_undefined", study.top, count=made - len(tops), trials=made))
    if len(tops) < limits.FEWEST_TRIALS:
        warnings.append(warning("simulation_unavailable", study.top))
        return
    warnings += [warning("draws_limited", id_, count=count, trials=made) for id_, count in limited.items()]
    if not study.bearing_on_top.isdisjoint(study.fuzzy):
        warnings.append(warning("fuzzy_not_simulated", study.top))
    warnings += [warning("draws_updated", id_) for id_ in study.updates if id_ in variation.events]
    results["simulation"] = _statistics(tops, settings.seed)


def _quiet(budget: Budget) -> Budget:
    """The same budget without progress, which the engine would report from 0 again for each chunk."""

    def cancelled() -> bool:
        budget.check_cancelled()
        return False

    return Budget(budget.remaining, budget.memory_bytes, cancelled)


def _statistics(tops: Array, seed: int) -> SimulationResult:
    largest = float(tops.max()) or 1.0  # The squares of tiny probabilities would vanish.
    deviation = float((tops / largest).std(ddof=1)) * largest
    percentiles = zip(PERCENTS, np.percentile(tops, PERCENTS).tolist(), strict=True)
    return {
        "trials": len(tops),
        "seed": seed,
        "mean": float(tops.mean()),
        "standard_deviation": deviation,
        "standard_error": deviation / math.sqrt(len(tops)),
        "percentiles": [{"percent": percent, "probability": probability} for percent, probability in percentiles],
        "histogram": _histogram(tops),
    }


def _histogram(tops: Array) -> Histogram:
    low, high = float(tops.min()), float(tops.max())
    logarithmic = low > 0 and high > _LOG_SCALE_FROM * low
    spaced = np.geomspace(low, high, BINS + 1) if logarithmic else np.linspace(low, high, BINS + 1)
    edges = np.unique(np.clip(spaced, low, high)) if low < high else np.array([low, high])
    bins = zip(edges[:-1].tolist(), edges[1:].tolist(), np.histogram(tops, edges)[0].tolist(), strict=True)
    return {
        "scale": "log" if logarithmic else "linear",
        "bins": [{"low": left, "high": right, "trials": count} for left, right, count in bins],
    }
