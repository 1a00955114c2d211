"""The Report step."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.views.decorators.http import require_POST

from analysis.models import Report, State
from analysis.pages.reports.forms import ReportForm
from analysis.reports.making import FORMATS
from analysis.reports.source import part_names
from analysis.services.report_selectors import report_file, reports_of
from analysis.services.report_standing import Standing
from analysis.services.reports import report_delete, report_start
from analysis.services.run_selectors import runs_of, waiting_reason
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import download
from riskstudy.web.forms import posted

REPORTS_ON_A_PAGE = 15


@study_view()
def report_list(request: HttpRequest, study: Study) -> HttpResponse:
    runs = {run.number: run for run in runs_of(study).filter(state=State.DONE)}
    form = ReportForm(posted(request), runs=list(runs.values()), initial={"language": get_language()})
    if form.is_valid():
        with form.showing_problems():
            choices = dict(form.cleaned_data)
            report_start(run=runs[choices.pop("run")], actor=user_of(request), **choices)
            return redirect("reports", study.pk)
    page = Paginator(reports_of(study), REPORTS_ON_A_PAGE).get_page(request.GET.get("page"))
    latest, standing = next(iter(runs.values()), None), Standing(study)
    context = {
        "study": study,
        "form": form,
        "latest": latest,
        "page": page,
        "rows": [_row(report, standing) for report in page],
        "is_outdated": latest and standing.is_outdated(latest),
        "has_experts": study.experts.exists(),
    }
    return render(request, "analysis/reports/list.html", context)


def _row(report: Report, standing: Standing) -> dict[str, Any]:
    is_outdated = not report.is_unfinished and standing.is_outdated(report.run)
    return {
        "report": report,
        "waiting": waiting_reason(report.state, report.created_at),
        "run_is_outdated": is_outdated,
        "changed": part_names(standing.changed_since(report)),
    }


@study_view()
def progress(request: HttpRequest, study: Study, report_id: int) -> HttpResponse:
    """What the row of an unfinished report polls. It swaps that row alone, so nothing typed on the page is lost."""
    report = reports_of(study).filter(pk=report_id).first()
    if report is None:
        return HttpResponse()  # deleted, so its row goes
    return render(request, "analysis/reports/row.html", {"study": study, "row": _row(report, Standing(study))})


@study_view()
def file(request: HttpRequest, study: Study, report_id: int) -> HttpResponse:
    report = get_object_or_404(reports_of(study), pk=report_id)
    ending = f".run-{report.run.number}.{report.language}.{report.format}"
    return download(report_file(report), FORMATS[report.format].content_type, title=study.title, ending=ending)


@study_view()
@require_POST
def delete(request: HttpRequest, study: Study, report_id: int) -> HttpResponse:
    report_delete(report=get_object_or_404(reports_of(study), pk=report_id), actor=user_of(request))
    return redirect("reports", study.pk)
