import hashlib
import json
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.calculation.results import Results
from analysis.models import UNFINISHED, GateImportance, Run, State
from analysis.services.studies import document_for_run
from riskstudy.document.kinds import KINDS, blanked
from riskstudy.document.schema import Document
from riskstudy.studies.models import Study
from riskstudy.workers import has_worker

PATIENCE = timedelta(seconds=5)


def runs_of(study: Study) -> QuerySet[Run]:
    """The runs, with their large columns left until they are read."""
    return study.runs.defer("frozen", "results", "cut_sets")


def uses_method(document: Document) -> bool:
    return any(event.elicited or event.possibility is not None for event in document.events)


def inputs_checksum(document: Document) -> str:
    """A new title, measure or conclusion, or a run by another method, does not put earlier runs out of date."""
    for kind in KINDS.values():
        document = document if kind.outdates_runs else kind.with_entries(document, [])
    return blanked(document, lambda key: not key.outdates_runs).checksum()


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def outdated_numbers(study: Study, runs: Iterable[Run]) -> set[int]:
    """The numbers of those runs whose model or answers are no longer the study's."""
    runs = list(runs)
    now = {
        preview: inputs_checksum(document_for_run(study, with_open_rounds=preview))
        for preview in {run.is_preview for run in runs}
    }
    return {run.number for run in runs if run.inputs_checksum != now[run.is_preview]}


def waiting_reason(state: str, since: datetime) -> str:
    """Why work for the analysis queue has not begun, once it has waited for a while."""
    if state != State.QUEUED or timezone.now() - since < PATIENCE:
        return ""
    if has_worker("analysis"):
        return _("Every worker is busy. This starts as soon as one is free.")
    return _("No worker is running, so this cannot start. Tell whoever runs this server: it starts once one is back.")


def is_awaited(asked: GateImportance) -> bool:
    """Whether an answer may still come. Past its run's time limit and a margin, the task is taken as lost."""
    allowed = timedelta(seconds=asked.run.time_limit_seconds, minutes=2)
    return asked.state in UNFINISHED and timezone.now() - asked.asked_at < allowed


def results_of(run: Run) -> Results:
    """With the gates' importance that was worked out later."""
    gates = dict(run.results["gates"])
    for asked in run.gate_importances.filter(state=State.DONE):
        gates[asked.gate] = {**gates[asked.gate], **asked.measures, "importance_deferred": False}
    return {**run.results, "gates": gates}
