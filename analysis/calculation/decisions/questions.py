"""Which events are worth asking again."""

import numpy as np

from analysis.calculation.bow_tie import BowTie
from analysis.calculation.decisions.objectives import ObjectiveEvaluator
from analysis.calculation.decisions.results import OpenQuestion
from analysis.calculation.results import Results
from analysis.calculation.study import CompiledStudy, PreparedStudy
from analysis.logic import Budget


def open_questions(
    results: Results, study: CompiledStudy, bow_tie: BowTie | None, evaluator: ObjectiveEvaluator, budget: Budget
) -> list[OpenQuestion]:
    """Without the events whose part of the uncertainty did not fit in the budget, which would rank as needless."""
    parts = {id_: results["events"][id_].get("uncertainty_importance") for id_ in study.fuzzy}
    polls = {id_: each.poll for id_, each in study.fuzzy.items() if each.poll and parts[id_] is not None}
    cuts = results["top"].get("alpha_cuts")
    width = cuts[0]["high"] - cuts[0]["low"] if cuts else 0.0
    shares = {id_: min((parts[id_] or 0.0) / width, 1.0) if width else 0.0 for id_ in polls}
    if bow_tie and (barriers := [id_ for id_ in polls if id_ not in study.bearing_on_top]):
        shares |= _outcome_shares(study, bow_tie, evaluator, barriers, budget)
    found: list[OpenQuestion] = [
        {
            "id": id_,
            "round": poll.round_index + 1,
            "answers": len(poll.terms),
            "agreement": poll.consensus.agreement,
            "share": shares[id_],
            "priority": shares[id_] * round(1 - (poll.consensus.agreement or 0.0), 12),
        }
        for id_, poll in polls.items()
    ]
    return sorted(found, key=lambda each: (-each["priority"], -each["share"], each["agreement"] or 0.0))


def _outcome_shares(
    study: PreparedStudy, bow_tie: BowTie, evaluator: ObjectiveEvaluator, barriers: list[str], budget: Budget
) -> dict[str, float]:
    """A barrier does not move the top event. This is the most that its own range spans of an outcome's top value."""
    low, high = study.fuzzy_ranges
    shares = {}
    for id_ in barriers:
        budget.check()
        column, figures = study.columns[id_], study.rows(2)
        figures[:, column] = low[0, column], high[0, column]
        ends = evaluator.read(bow_tie.network.completed(study.variables(figures)), budget)[:, :-1]
        most = ends.max(axis=0)
        shares[id_] = float((np.ptp(ends, axis=0)[most > 0] / most[most > 0]).max(initial=0.0))
    return shares
