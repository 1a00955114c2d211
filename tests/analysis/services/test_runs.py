from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connections
from django.utils import timezone

from analysis.calculation import analyze
from analysis.models import Failure, Run, State
from analysis.services import jobs, run_execution, runs
from analysis.services.run_selectors import outdated_numbers
from analysis.services.runs import run_cancel, run_start
from analysis.tasks import recover_runs
from riskstudy.document.schema import Method
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from riskstudy.studies.models import Study
from riskstudy.studies.services import study_update
from tests.fixtures.runs import recomputed
from tests.fixtures.worker import wait_until


def ended(run):
    return wait_until(lambda: Run.objects.filter(pk=run.pk, ended_at__isnull=False).first())


def fall_silent(run, **fields):
    Run.objects.filter(pk=run.pk).update(heard_at=timezone.now() - timedelta(minutes=5), **fields)


def test_a_real_worker_reaches_the_published_result(worker, floating_roof, editor):
    run = ended(run_start(study=floating_roof, actor=editor))
    assert run.state == State.DONE
    assert run.top_probability == pytest.approx(recomputed("floating-roof-tank")["top.probability"], rel=1e-9)


def test_a_run_can_be_recomputed_from_what_it_froze(floating_roof, finished_run):
    run = finished_run(floating_roof)
    assert document_from_data(run.frozen).checksum() == run.checksum
    assert analyze(run.document) == run.results
    assert run.frozen["elicitation"]["experts"][0] == {"id": "E1", "score": 13}


def test_a_run_analyses_the_study_as_it_was_when_started(study, owner):
    run = run_start(study=study, actor=owner)
    study_update(study=study, actor=owner, top="BOTH")
    run_execution.run_execute(run_id=run.pk)
    assert ended(run).top_probability == pytest.approx(1 - 0.99 * 0.94)


def test_a_run_is_outdated_by_a_new_figure_and_not_by_a_title_or_another_method(floating_roof, finished_run, owner):
    run = finished_run(floating_roof)
    study = study_update(study=floating_roof, actor=owner, title="Other", method=Method(defuzzification="left_right"))
    assert outdated_numbers(study, [run]) == set()
    study.experts.filter(code="E1").update(typed_score=5)
    assert outdated_numbers(study, [run]) == {1}


def test_an_unfinished_study_starts_no_run_and_keeps_its_method(make_study, owner):
    study = make_study(events=[{"id": "VALVE", "elicited": True}, {"id": "GAUGE"}, {"id": "ALARM", "probability": 0.1}])
    with pytest.raises(InputError) as refused:
        run_start(study=study, actor=owner, method=Method(defuzzification="area"), remember_method=True)
    assert {problem.subject for problem in refused.value.problems} == {"VALVE", "GAUGE"}
    assert not Run.objects.exists()
    assert Study.objects.get().document.method == Method()


def test_a_task_delivered_twice_changes_nothing(study, finished_run):
    run = finished_run(study)
    run_execution.run_execute(run_id=run.pk)
    assert (ended(run).attempts, ended(run).ended_at) == (1, run.ended_at)


def test_a_run_cancelled_while_it_waits_never_starts(study, owner):
    run = run_start(study=study, actor=owner)
    run_cancel(run=run, actor=owner)
    run_execution.run_execute(run_id=run.pk)
    assert (ended(run).state, ended(run).attempts) == (State.CANCELLED, 0)


def test_a_long_run_shows_its_progress_and_stops_when_cancelled(transactional_db, make_study, owner, monkeypatch):
    monkeypatch.setattr(runs, "enqueue", lambda *arguments: None)
    uncertain = {"probability": 0.001, "uncertainty": {"distribution": "beta", "standard_deviation": 0.001}}
    events = [{"id": f"X{number}", **uncertain} for number in range(3000)]
    gates = [{"id": "TOP", "type": "atleast", "k": 5, "inputs": [event["id"] for event in events]}]
    study = make_study(gates=gates, events=events, simulation={"trials": 1_000_000})
    run = run_start(study=study, actor=owner, time_limit_seconds=3600)
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(run_execution.run_execute, run_id=run.pk)
        pool.submit(connections.close_all)
        wait_until(Run.objects.filter(pk=run.pk, stage="simulating").exists)
        run_cancel(run=run, actor=owner)
        work.result(timeout=30)
    assert (ended(run).state, ended(run).results) == (State.CANCELLED, {})


@pytest.mark.parametrize(("error", "failure"), [(MemoryError, Failure.OUT_OF_MEMORY), (KeyError, Failure.UNEXPECTED)])
def test_a_failure_is_stored_and_readable(study, finished_run, viewer, client_of, monkeypatch, error, failure):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(run_execution, "analyze_with_cut_sets", fail)
    run = finished_run(study)
    assert (run.state, run.failure) == (State.FAILED, failure)
    assert failure.label.split(".")[0] in client_of(viewer).get(run.get_absolute_url()).text


def test_a_run_that_lost_its_worker_is_sent_again(worker, study, owner, monkeypatch):
    monkeypatch.setattr(runs, "enqueue", lambda *arguments: None)
    lost, alive = (run_start(study=study, actor=owner) for _ in range(2))
    fall_silent(lost, state=State.RUNNING, attempts=1)
    recover_runs.delay()
    assert (ended(lost).state, ended(lost).attempts) == (State.DONE, 2)
    assert Run.objects.get(pk=alive.pk).attempts == 0


def test_a_run_that_keeps_losing_its_worker_is_given_up(study, owner):
    run = run_start(study=study, actor=owner)
    fall_silent(run, state=State.RUNNING, attempts=jobs.MOST_ATTEMPTS)
    assert jobs.jobs_recover(Run) == []
    assert ended(run).failure == Failure.WORKER_LOST


def test_waiting_runs_are_limited(study, owner):
    for _ in range(runs.UNFINISHED_PER_STUDY):
        run_start(study=study, actor=owner)
    with pytest.raises(InputError, match="have not ended"):
        run_start(study=study, actor=owner)
