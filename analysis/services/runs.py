from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis import tasks
from analysis.calculation import budgets
from analysis.models import UNFINISHED, GateImportance, Run, State
from analysis.services.run_selectors import inputs_checksum, is_awaited, uses_method
from analysis.services.studies import document_for_run
from riskstudy.accounts.models import User
from riskstudy.celery import enqueue
from riskstudy.document.checks import require_analysable
from riskstudy.document.schema import Method
from riskstudy.problems import refusal
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import lock_for_editing, study_update

UNFINISHED_PER_STUDY = 20


@transaction.atomic
def run_start(
    *,
    study: Study,
    actor: User,
    method: Method | None = None,
    remember_method: bool = False,
    seen: Seen | None = None,
    preview: bool = False,
    time_limit_seconds: int = budgets.DEFAULT_SECONDS,
    memory_limit_mb: int = budgets.DEFAULT_MEGABYTES,
) -> Run:
    """Freeze the study and queue its analysis, by its own method unless another is given.

    Of a method that is to be remembered, the study takes only what differs from the one that was `seen`.
    """
    study = lock_for_editing(study, actor)
    if study.runs.filter(state__in=UNFINISHED).count() >= UNFINISHED_PER_STUDY:
        message = _("This study has %(count)s runs that have not ended. Wait for one, or cancel one.")
        raise refusal("too_many_runs", message % {"count": UNFINISHED_PER_STUDY})
    document = document_for_run(study, with_open_rounds=preview)
    document = document.model_copy(update={"method": method or document.method})
    require_analysable(document)
    if remember_method:
        study_update(study=study, actor=actor, seen=seen, method=document.method)
    run = Run.objects.create(
        study=study,
        number=(study.runs.aggregate(last=Max("number"))["last"] or 0) + 1,
        started_by=actor.get_username(),
        language=get_language(),
        frozen=document.to_data(),
        checksum=document.checksum(),
        inputs_checksum=inputs_checksum(document),
        method=document.method.model_dump(),
        uses_method=uses_method(document),
        is_preview=preview and document.elicitation != document_for_run(study).elicitation,
        time_limit_seconds=time_limit_seconds,
        memory_limit_mb=memory_limit_mb,
        heard_at=timezone.now(),
    )
    enqueue(tasks.carry_out_run, run.pk)
    return run


def run_cancel(*, run: Run, actor: User) -> None:
    """End a run at once. Its worker notices, and stores nothing."""
    require_role(study=run.study, actor=actor, role=Role.EDITOR)
    Run.objects.filter(pk=run.pk, state__in=UNFINISHED).update(state=State.CANCELLED, ended_at=timezone.now())


@transaction.atomic
def gate_importance_ask(*, run: Run, actor: User, gate: str) -> None:
    """A viewer may ask too: it reads more of a run, and changes nothing in it."""
    require_role(study=run.study, actor=actor, role=Role.VIEWER)
    found = run.results.get("gates", {}).get(gate)
    if not (found and found["importance_deferred"]):
        raise refusal("not_deferred", _("This run has no such gate waiting for its importance."))
    asked, is_new = GateImportance.objects.get_or_create(run=run, gate=gate, defaults={"asked_at": timezone.now()})
    if is_new or not (asked.state == State.DONE or is_awaited(asked)):
        GateImportance.objects.filter(pk=asked.pk).update(state=State.QUEUED, asked_at=timezone.now())
        enqueue(tasks.work_out_gate_importance, asked.pk)
