import threading
from typing import Any

from celery import Task, signals
from django.conf import settings

from analysis.logic import warm_up
from analysis.models import Report, Run
from analysis.services.jobs import jobs_recover
from analysis.services.report_execution import report_execute
from analysis.services.run_execution import gate_importance_execute, run_execute
from riskstudy.celery import app, enqueue
from riskstudy.cpu_sharing import give_way_to_pages


@app.task(name="analysis.tasks.carry_out_run")
def carry_out_run(run_id: int) -> None:
    run_execute(run_id=run_id)


@app.task(name="analysis.tasks.work_out_gate_importance")
def work_out_gate_importance(importance_id: int) -> None:
    gate_importance_execute(importance_id=importance_id)


@app.task(name="analysis.tasks.recover_runs")
def recover_runs() -> None:
    for run_id in jobs_recover(Run):
        enqueue(carry_out_run, run_id)


@app.task(name="analysis.tasks.make_report")
def make_report(report_id: int) -> None:
    report_execute(report_id=report_id)


@app.task(name="analysis.tasks.recover_reports")
def recover_reports() -> None:
    for report_id in jobs_recover(Report):
        enqueue(make_report, report_id)


@signals.task_prerun.connect
def _give_way(task: Task, **_signal: Any) -> None:
    if task.name in (carry_out_run.name, work_out_gate_importance.name, make_report.name):
        give_way_to_pages()


@signals.worker_process_init.connect
def _warm_engine(**_signal: Any) -> None:
    # In a thread: Celery kills a process that takes more than a few seconds to start.
    threading.Thread(target=warm_up, name="warm-up", daemon=True).start()


@signals.worker_init.connect
def _warm_inner_worker(**_signal: Any) -> None:
    if settings.WORKER_IS_INSIDE:
        _warm_engine()
