"""What a worker does with a run."""

from typing import Any

from analysis.calculation import analyze_with_cut_sets, gate_importance
from analysis.calculation.budgets import start_budget
from analysis.logic import OverBudget, needs_compiling
from analysis.models import GateImportance, Run, Stage, State
from analysis.services.jobs import Heartbeat, job_execute
from riskstudy.version import __version__


def run_execute(*, run_id: int) -> None:
    job_execute(Run, run_id, _analysed, version=__version__)


def _analysed(run: Run, heartbeat: Heartbeat) -> dict[str, Any]:
    heartbeat.note(Stage.PREPARING if needs_compiling() else Stage.COMPILING, 0)
    budget = start_budget(
        run.time_limit_seconds, run.memory_limit_mb, cancelled=heartbeat.lost.is_set, progress=heartbeat.note
    )
    heartbeat.note(Stage.COMPILING, 0)
    results, cut_sets = analyze_with_cut_sets(run.document, budget)
    return {"results": results, "cut_sets": cut_sets, "top_probability": results["top"]["probability"]}


def gate_importance_execute(*, importance_id: int) -> None:
    row = GateImportance.objects.filter(pk=importance_id)
    if not row.filter(state=State.QUEUED).update(state=State.RUNNING):
        return
    asked = row.get()
    run = asked.run
    try:
        measures = gate_importance(run.document, asked.gate, start_budget(run.time_limit_seconds, run.memory_limit_mb))
    except (OverBudget, MemoryError):
        row.update(state=State.FAILED)
    else:
        row.update(state=State.DONE, measures=measures)
