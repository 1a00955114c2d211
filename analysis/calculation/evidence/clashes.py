"""Which observations make evidence impossible."""

from bisect import bisect_left
from contextlib import suppress

from analysis.calculation.evidence.situation import Situation
from analysis.calculation.study import PreparedStudy
from analysis.logic import Budget, OverBudget
from riskstudy.document.schema import Observations, ObservedOutcome
from riskstudy.problems import InputError, Problem
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

Observation = tuple[str, bool] | ObservedOutcome


class ImpossibleEvidence(InputError):  # noqa: N818
    def __init__(self, clash: list[Observation]) -> None:
        if len(clash) == 1:
            message = _("This observation has probability 0 in the model: %(observations)s.")
        else:
            message = _("These observations cannot all be true in the model: %(observations)s.")
        message %= {"observations": joined(map(_words, clash))}
        super().__init__([Problem("impossible_evidence", "evidence", message, field="evidence")])
        self.clash = _together(clash)
        """Leave out any one of these, and the others are possible."""


def _words(observation: Observation) -> str:
    if isinstance(observation, ObservedOutcome):
        values = {"outcome": observation.outcome, "tree": observation.event_tree}
        return _("the outcome %(outcome)s of event tree %(tree)s happened") % values
    id_, occurred = observation
    return (_("%(id)s occurred") if occurred else _("%(id)s did not occur")) % {"id": id_}


def _together(items: list[Observation]) -> Observations:
    outcome = next((item for item in items if isinstance(item, ObservedOutcome)), None)
    return Observations(evidence=dict(item for item in items if isinstance(item, tuple)), observed_outcome=outcome)


def refusal_of(study: PreparedStudy, observations: Observations, budget: Budget) -> ImpossibleEvidence:
    """For observations known to be impossible. Past the budget it also names those not yet cleared."""
    suspects: list[Observation] = [*observations.evidence.items()]
    suspects += [observations.observed_outcome] if observations.observed_outcome else []
    needed: list[Observation] = []

    def clashes(count: int) -> bool:
        return not Situation(study, _together([*needed, *suspects[:count]])).is_possible(budget)

    with suppress(OverBudget):
        # The observation that ends the shortest impossible run is needed, and those after it are not.
        while count := bisect_left(range(len(suspects)), True, key=clashes):
            needed.insert(0, suspects[count - 1])
            del suspects[count - 1 :]
        suspects.clear()
    return ImpossibleEvidence([*suspects, *needed])
