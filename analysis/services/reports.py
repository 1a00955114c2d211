from collections.abc import Iterator

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis import tasks
from analysis.models import UNFINISHED, Report, ReportFailure, Run, State
from analysis.reports.making import FORMATS
from analysis.services.report_selectors import has_present_panel, reports_of
from riskstudy.accounts.models import User
from riskstudy.celery import enqueue
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import lock_for_editing

REPORTS_PER_STUDY = 100
UNFINISHED_PER_STUDY = 6


@transaction.atomic
def report_start(
    *, run: Run, actor: User, format: str = "pdf", language: str | None = None, with_names: bool = False
) -> Report:
    """Queue the report of a finished run, in the actor's language unless another is given."""
    study, language = lock_for_editing(run.study, actor), language or get_language()
    refuse_if_any(_choice_problems(run, format, language, with_names))
    reports = reports_of(study)
    if reports.filter(state__in=UNFINISHED).count() >= UNFINISHED_PER_STUDY:
        message = _("This study has %(count)s reports under way. Wait for one, or cancel one.")
        raise refusal("too_many_reports", message % {"count": UNFINISHED_PER_STUDY})
    if reports.count() >= REPORTS_PER_STUDY:
        message = _("A study keeps at most %(count)s reports. Delete one that is no longer needed.")
        raise refusal("too_many_reports", message % {"count": REPORTS_PER_STUDY})
    report = Report.objects.create(
        run=run,
        started_by=actor.get_username(),
        format=format,
        language=language,
        with_names=with_names,
        heard_at=timezone.now(),
    )
    enqueue(tasks.make_report, report.pk)
    return report


def _choice_problems(run: Run, format: str, language: str, with_names: bool) -> Iterator[Problem]:
    for field, value, known in (("format", format, FORMATS), ("language", language, dict(settings.LANGUAGES))):
        if value not in known:
            message = _("Choose one of: %(choices)s.") % {"choices": ", ".join(known)}
            yield Problem("unknown_choice", "", message, field=field)
    if run.state != State.DONE:
        yield Problem("no_results", "", _("This run has no results to report."), field="run")
    elif with_names and not has_present_panel(run):
        message = _(
            "The panel has changed since this run, so a code may now be someone else's. "
            "Run the study again, or leave the names out."
        )
        yield Problem("panel_changed", "", message, field="with_names")


def report_delete(*, report: Report, actor: User) -> None:
    """It also ends one that is under way: its worker notices, and stores nothing."""
    require_role(study=report.run.study, actor=actor, role=Role.EDITOR)
    Report.objects.filter(pk=report.pk).delete()


def named_reports_withdraw(study: Study) -> None:
    """A name cannot be taken out of a finished file, so the file goes, as does one that is being made."""
    Report.objects.filter(run__in=study.runs.all(), with_names=True).update(
        state=State.CANCELLED,
        failure=ReportFailure.WITHDRAWN,
        content=None,
        size=0,
        made_from=None,
        ended_at=timezone.now(),
    )
