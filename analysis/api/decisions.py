"""The study's present measures and reference figures, tried on a finished run while the caller waits."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Annotated, TypedDict

from django.utils.translation import gettext as _
from pydantic import Field

from analysis.api.runs import finished_run
from analysis.calculation.decisions.objectives import objectives_of
from analysis.calculation.decisions.results import BestSet, Effect, MeasureResults, PanelCheck
from analysis.logic import OverBudget
from analysis.services.amended_run import AmendedRun
from riskstudy import limits
from riskstudy.api.errors import RefusalError
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input
from riskstudy.document.schema.base import Id, Label, Number
from riskstudy.problems import refusal


class MeasureChoice(Input):
    measures: Annotated[list[Id], Field(max_length=limits.MEASURES)]
    """With none, the answer is the run's own figures."""


class Spending(Input):
    budget: Annotated[Number, Field(ge=0, le=limits.COST)]
    objective: Label = "top"
    """What to lower: `top`, `risk`, `outcome:` and an id, or `place:` and an id."""


class Decisions(TypedDict):
    measures: MeasureResults | None
    """Null if there are none to weigh, or if `too_large`."""
    too_large: bool
    """The measures cannot be weighed while you wait. Making a report weighs them, and they are then here too."""
    left_out: list[str]
    """Measures that act on something that the run's model does not have."""
    checks: list[PanelCheck]
    """The panel beside figures from elsewhere."""


@operation()
def runs_decisions(call: Call, number: int) -> Decisions:
    """Read what the study's present measures, budget and reference figures come to in a run.

    The run's tabs and a new report show the same. The run's own results keep those that it started with."""
    run = finished_run(call, number)
    amended = AmendedRun(run)
    results = amended.results
    return Decisions(
        measures=results.get("measures"),
        too_large=bool(amended.document.measures) and run.top_probability is not None and "measures" not in results,
        left_out=[each.id for each in amended.left_out],
        checks=results["robustness"]["checks"] if "robustness" in results else [],
    )


@contextmanager
def _weighing(call: Call, number: int) -> Iterator[AmendedRun]:
    run = finished_run(call, number)
    if run.top_probability is None or not run.results["top"]["exact"]:
        raise RefusalError(HTTPStatus.CONFLICT, "no_probability", _("This run has no probability to lower."))
    try:
        yield AmendedRun(run)
    except OverBudget:
        raise refusal("over_budget", _("This is too large to work out while you wait. Start a run.")) from None


@operation(only_reads=True)
def runs_what_if(call: Call, number: int, body: MeasureChoice) -> Effect:
    """Work out what some measures would do together."""
    with _weighing(call, number) as weighing:
        return weighing.effect(body.measures)


@operation(only_reads=True)
def runs_best_measures(call: Call, number: int, body: Spending) -> BestSet:
    """Find the measures that lower a figure most within a budget."""
    with _weighing(call, number) as weighing:
        if body.objective not in (known := objectives_of(weighing.effect([]))):
            message = _("Choose one of: %(choices)s.") % {"choices": ", ".join(known)}
            raise refusal("unknown_choice", message, place="objective", field="objective")
        return weighing.best(body.objective, body.budget)
