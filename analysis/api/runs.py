from datetime import datetime
from http import HTTPStatus
from typing import Annotated, Any, Literal

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from pydantic import Field

from analysis import models
from analysis.calculation import budgets
from analysis.calculation.cut_sets import cut_set_page
from analysis.calculation.results import Results
from analysis.logic import MAX_CUT_SET_DEPTH
from analysis.models import State
from analysis.services.run_selectors import outdated_numbers, runs_of
from analysis.services.runs import gate_importance_ask, run_cancel, run_start
from riskstudy.api.errors import RefusalError
from riskstudy.api.listing import Listing, Paging, Rows, page_of
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.document.dependence import causes
from riskstudy.document.schema import Aggregation, Defuzzification, Document, Method
from riskstudy.document.schema.base import Count, Flag, Id, Number
from riskstudy.problems import refusal, with_suggestion

JobState = Literal["queued", "running", "done", "failed", "cancelled"]


class Run(Output):
    number: int
    url: str
    state: JobState
    stage: str
    progress: float
    results_url: str | None
    """Null until the run is done."""
    top_probability: float | None
    failure: str
    failure_message: str
    method: Method
    is_preview: bool
    """It counts the answers of a round that was still open."""
    time_limit_seconds: int
    memory_limit_mb: int
    checksum: str
    """Of the frozen study."""
    version: str
    started_by: str
    created_at: datetime
    ended_at: datetime | None


class RunInput(Input):
    """Where a part of the method is left out, the study's own is used. The study does not change."""

    aggregation: Aggregation | None = None
    beta: Annotated[Number, Field(ge=0, le=1)] | None = None
    defuzzification: Defuzzification | None = None
    preview: Flag = False
    """Count the answers of open rounds too."""
    time_limit_seconds: Annotated[Count, Field(ge=1, le=budgets.MOST_SECONDS)] = budgets.DEFAULT_SECONDS
    memory_limit_mb: Annotated[Count, Field(ge=budgets.LEAST_MEGABYTES, le=budgets.MOST_MEGABYTES)] = (
        budgets.DEFAULT_MEGABYTES
    )


def failure_message(job: models.Run | models.Report) -> str:
    return f"{job.get_failure_display()}\n{job.failure_detail}".strip()


def _shown(call: Call, run: models.Run) -> Run:
    worked_out: dict[str, Any] = {
        "url": call.url("api-run", run.study_id, run.number),
        "results_url": call.url("api-results", run.study_id, run.number) if run.state == State.DONE else None,
        "failure_message": failure_message(run),
    }
    return Run(**worked_out, **{key: getattr(run, key) for key in Run.model_fields.keys() - worked_out})


def run_of(call: Call, number: int) -> models.Run:
    return get_object_or_404(runs_of(call.study), number=number)


def finished_run(call: Call, number: int) -> models.Run:
    run = run_of(call, number)
    if run.state != State.DONE:
        message = _("The run has no results: its state is “%(state)s”.") % {"state": run.state}
        raise RefusalError(HTTPStatus.CONFLICT, "no_results", message)
    return run


@operation(listing=Listing(filters=["state", "is_preview", "started_by"], orders=["number", "top_probability"]))
def runs_list(call: Call) -> Rows[Run]:
    """List the runs, the latest first."""
    return Rows(runs_of(call.study), lambda run: _shown(call, run))


@operation(status=HTTPStatus.ACCEPTED)
def runs_create(call: Call, body: RunInput) -> Run:
    """Start a run.

    Poll its `url` until its state is done, failed or cancelled."""
    options = body.model_dump(exclude_none=True)
    method = Method(**{key: options.pop(key, value) for key, value in call.study.document.method})
    return _shown(call, run_start(study=call.study, actor=call.actor, method=method, **options))


@operation()
def runs_retrieve(call: Call, number: int) -> Run:
    """Read a run's state."""
    return _shown(call, run_of(call, number))


@operation()
def runs_cancel(call: Call, number: int) -> Run:
    """Cancel a run. One that has ended stays as it is."""
    run_cancel(run=run_of(call, number), actor=call.actor)
    return _shown(call, run_of(call, number))


@operation()
def runs_results(call: Call, number: int) -> Results:
    """Read the results, as `riskstudy analyze --json` prints them.

    The answer is 409 unless the run is done."""
    return finished_run(call, number).results


@operation(types={"return": Document})
def runs_file(call: Call, number: int) -> dict[str, Any]:
    """Read the study as the run froze it, as a study file."""
    return run_of(call, number).frozen


class RunStanding(Output):
    is_outdated: bool
    """The study's model or answers have changed since the run."""


@operation()
def runs_outdated(call: Call, number: int) -> RunStanding:
    """Tell whether the study has changed since a run."""
    return RunStanding(is_outdated=bool(outdated_numbers(call.study, [run_of(call, number)])))


class CutSet(Output):
    events: list[str]
    order: int
    probability: float
    importance: float | None


class CutSetPage(Output):
    count: int
    """All that match, though only the 10,000 most probable can be listed."""
    next: str | None
    previous: str | None
    results: list[CutSet]


class CutSetQuery(Paging):
    order: Annotated[int, Field(ge=0, le=1_000_000)] | None = None
    """How many events a cut set has."""
    containing: Id | None = None
    """An event."""


@operation()
def runs_cut_sets(call: Call, number: int, query: CutSetQuery) -> CutSetPage:
    """List the minimal cut sets, the most probable first."""
    run = finished_run(call, number)
    if not run.results["cut_sets"]:
        message = _("This run has no cut sets. The warnings in its results say why.")
        raise RefusalError(HTTPStatus.CONFLICT, "no_cut_sets", message)
    if query.containing and query.containing not in (known := causes(run.document)):
        message = _("“%(id)s” is not an event of this study.") % {"id": query.containing}
        raise refusal("unknown_id", with_suggestion(message, query.containing, known), field="containing")
    offset = (query.page - 1) * query.page_size
    if offset >= MAX_CUT_SET_DEPTH:
        raise Http404
    count, rows = cut_set_page(
        bytes(run.cut_sets or b""),
        run.top_probability or 0,
        limit=min(query.page_size, MAX_CUT_SET_DEPTH - offset),
        offset=offset,
        order=query.order,
        containing=query.containing,
    )
    if offset and not rows:
        raise Http404
    has_next = offset + query.page_size < min(count, MAX_CUT_SET_DEPTH)
    return CutSetPage(**page_of(rows, count, query.page, call.request.build_absolute_uri(), has_next=has_next))


class GateImportance(Output):
    gate: str
    state: JobState
    birnbaum: float | None = None
    fussell_vesely: float | None = None
    risk_achievement: float | None = None
    risk_reduction: float | Literal["inf"] | None = None
    posterior: float | None = None


class GateChoice(Input):
    gate: Id


def _importance(asked: models.GateImportance) -> GateImportance:
    return GateImportance(gate=asked.gate, state=asked.state, **asked.measures)


@operation(listing=Listing(filters=["gate", "state"]))
def runs_gate_importances(call: Call, number: int) -> Rows[GateImportance]:
    """List the importance of those gates that the run deferred, and that someone has asked for."""
    return Rows(finished_run(call, number).gate_importances.order_by("pk"), _importance)


@operation(only_reads=True)
def runs_ask_gate_importance(call: Call, number: int, body: GateChoice) -> None:
    """Ask for the importance of a gate whose results say `importance_deferred`."""
    gate_importance_ask(run=finished_run(call, number), actor=call.actor, gate=body.gate)
