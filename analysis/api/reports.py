from datetime import datetime
from http import HTTPStatus
from typing import Any, Literal

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from analysis import models
from analysis.api.runs import JobState, failure_message
from analysis.models import State
from analysis.reports.making import FORMATS
from analysis.services.report_selectors import report_file, reports_of
from analysis.services.report_standing import Standing
from analysis.services.reports import report_delete, report_start
from analysis.services.run_selectors import runs_of
from riskstudy.api.errors import RefusalError
from riskstudy.api.listing import Listing, Rows
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.document.schema.base import Count, Flag
from riskstudy.problems import refusal
from riskstudy.web.downloads import download

ReportFormat = Literal["pdf", "docx", "xlsx"]


class Report(Output):
    id: int
    url: str
    run: int
    format: ReportFormat
    language: str
    with_names: bool
    state: JobState
    stage: str
    progress: float
    file_url: str | None
    """Null until the report is done."""
    size: int
    """In bytes."""
    made_from: dict[str, str] | None
    """A digest of each part that it took from outside its run. Null until it is done, and if release 0.1 made it."""
    changed_since: list[str]
    """The parts that have changed since it was made: `model`, `texts`, `measures`, `budget`, `references`,
    `conclusions`, `site_picture`, `experts`, `gates`."""
    failure: str
    failure_message: str
    started_by: str
    created_at: datetime
    ended_at: datetime | None


class ReportInput(Input):
    run: Count
    """The number of a finished run."""
    format: ReportFormat = "pdf"
    language: Literal["en", "fa"] | None = None
    """That of the request unless set."""
    with_names: Flag = False
    """Name the experts, who otherwise appear by code."""


def _shown(call: Call, report: models.Report, standing: Standing | None = None) -> Report:
    address = (call.study.pk, report.pk)
    worked_out: dict[str, Any] = {
        "url": call.url("api-report", *address),
        "run": report.run.number,
        "file_url": call.url("api-report-file", *address) if report.state == State.DONE else None,
        "failure_message": failure_message(report),
        "changed_since": (standing or Standing(call.study)).changed_since(report),
    }
    return Report(**worked_out, **{key: getattr(report, key) for key in Report.model_fields.keys() - worked_out})


def _report(call: Call, report_id: int) -> models.Report:
    return get_object_or_404(reports_of(call.study), pk=report_id)


@operation(listing=Listing(filters=["run", "format", "state"], orders=["id", "run"]))
def reports_list(call: Call) -> Rows[Report]:
    """List the reports, the latest first."""
    standing = Standing(call.study)
    return Rows(reports_of(call.study), lambda report: _shown(call, report, standing), {"run": "run__number"})


@operation(status=HTTPStatus.ACCEPTED)
def reports_create(call: Call, body: ReportInput) -> Report:
    """Start a report.

    Poll its `url` until its state is done, failed or cancelled."""
    if (run := runs_of(call.study).filter(number=body.run).first()) is None:
        raise refusal("unknown_id", _("The study has no run with this number."), place="run", field="run")
    return _shown(call, report_start(run=run, actor=call.actor, **body.model_dump(exclude={"run"})))


@operation()
def reports_retrieve(call: Call, report_id: int) -> Report:
    """Read a report's state."""
    return _shown(call, _report(call, report_id))


@operation()
def reports_delete(call: Call, report_id: int) -> None:
    """Delete a report, or cancel one that is under way."""
    report_delete(report=_report(call, report_id), actor=call.actor)


@operation(media_types=tuple(each.content_type for each in FORMATS.values()))
def reports_file(call: Call, report_id: int) -> HttpResponse:
    """Download a report.

    The answer is 409 unless it is done."""
    report = _report(call, report_id)
    if report.state != State.DONE:
        message = _("The report has no file: its state is “%(state)s”.") % {"state": report.state}
        raise RefusalError(HTTPStatus.CONFLICT, "no_file", message)
    ending = f".run-{report.run.number}.{report.format}"
    return download(report_file(report), FORMATS[report.format].content_type, title=call.study.title, ending=ending)
