from collections.abc import Callable

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from analysis.calculation.budgets import start_budget
from analysis.models import Report, Run, State
from analysis.reports.source import RunFacts, Source
from analysis.services.amended_run import AmendedRun
from analysis.services.run_selectors import outdated_numbers, results_of
from analysis.services.site_plan_selectors import picture_content
from elicitation.documents import panel_for_file, panel_for_run
from elicitation.experts.selectors import panel_of
from riskstudy.document.schema import Elicitation
from riskstudy.studies.models import Study


def reports_of(study: Study) -> QuerySet[Report]:
    """The newest first, with their files left until they are read."""
    reports = Report.objects.filter(run__study=study).select_related("run")
    return reports.defer("content", "run__frozen", "run__results", "run__cut_sets")


def report_file(report: Report) -> bytes:
    content = Report.objects.filter(pk=report.pk, state=State.DONE).values_list("content", flat=True).first()
    if content is None:
        raise Http404
    return bytes(content)


def has_present_panel(run: Run) -> bool:
    """A run knows codes alone. Once the panel has changed, a code may be someone else's."""
    return panel_for_run(run.study, include_open=run.is_preview) == run.document.elicitation


def _panel_behind(run: Run) -> Elicitation | None:
    if not has_present_panel(run):
        return None
    panel = panel_of(run.study)
    scoring = {"weighting": str(panel.weighting), "rubric": panel.rubric}
    return panel_for_file(run.study, addresses=False).model_copy(update=scoring)


def source_of(run: Run, *, with_names: bool, cancelled: Callable[[], bool] | None = None) -> Source:
    """Measures that nobody has weighed yet get the time and memory that the run had."""
    study, started_at = run.study, timezone.localtime(run.created_at)
    amended = AmendedRun(run, lambda: start_budget(run.time_limit_seconds, run.memory_limit_mb, cancelled=cancelled))
    return Source(
        run.document,
        {**amended.results, "gates": results_of(run)["gates"]},
        study.document,
        timezone.localtime(),
        panel=_panel_behind(run),
        with_names=with_names,
        run=RunFacts(run.number, started_at, run.started_by, run.is_preview, bool(outdated_numbers(study, [run]))),
        site_picture=picture_content(study, run.document),
    )
