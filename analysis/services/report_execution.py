"""What a worker does with a report."""

from typing import Any

from analysis.logic import Cancelled
from analysis.models import Report, ReportStage
from analysis.reports.making import make_report
from analysis.services.jobs import Heartbeat, job_execute
from analysis.services.report_selectors import source_of
from analysis.services.report_standing import Standing


def report_execute(*, report_id: int) -> None:
    job_execute(Report, report_id, _made)


def _made(report: Report, heartbeat: Heartbeat) -> dict[str, Any]:
    def progress(done: float) -> None:
        if heartbeat.lost.is_set():
            raise Cancelled
        heartbeat.note(ReportStage.WRITING, done)

    heartbeat.note(ReportStage.GATHERING, 0)
    # First, so that what changes while the report is being made counts as changed since.
    made_from = Standing(report.run.study).made_from(report)
    source = source_of(report.run, with_names=report.with_names, cancelled=heartbeat.lost.is_set)
    content = make_report(source, report.format, report.language, progress)
    return {"content": content, "size": len(content), "made_from": made_from}
