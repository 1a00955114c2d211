import io
import zipfile
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from analysis.models import Report, ReportFailure, Run, State
from analysis.services import jobs, report_execution, reports
from analysis.services.report_selectors import report_file
from analysis.services.reports import report_start
from analysis.services.runs import run_start
from analysis.tasks import recover_reports
from elicitation.experts.services import expert_delete, expert_erase, expert_update, weighting_set
from riskstudy.problems import InputError
from riskstudy.studies.services import study_update
from tests.fixtures.worker import wait_until

NAME = "Night shift supervisor"


@pytest.fixture
def expert(floating_roof, owner):
    first = floating_roof.experts.first()
    return expert_update(expert=first, actor=owner, name=NAME, email="night@plant.example")


@pytest.fixture
def run(floating_roof, expert, finished_run):
    return finished_run(floating_roof)


@pytest.fixture
def made(owner):
    def made(run, **options):
        report = report_start(run=run, actor=owner, format="xlsx", **options)
        report_execution.report_execute(report_id=report.pk)
        return Report.objects.get(pk=report.pk)

    return made


def words_in(content):
    return zipfile.ZipFile(io.BytesIO(content)).read("xl/sharedStrings.xml").decode()


def test_an_editor_makes_a_report_and_a_viewer_downloads_it(run, owner, viewer, client_of):
    study_update(study=run.study, actor=owner, title="Mended title", conclusions="Inspect the roof yearly.")
    address = reverse("reports", args=[run.study_id])
    assert client_of(owner).post(address, {"run": 1, "language": "en", "format": "xlsx"}).status_code == 302
    report, reader = Report.objects.get(), client_of(viewer)
    file_address = reverse("report-file", args=[run.study_id, report.pk])
    assert "<progress" in reader.get(address).text
    assert reader.get(file_address).status_code == 404
    report_execution.report_execute(report_id=report.pk)
    assert file_address in reader.get(reverse("report-progress", args=[run.study_id, report.pk])).text
    response = reader.get(file_address)
    assert "mended-title.run-1.en.xlsx" in response["Content-Disposition"]
    words = words_in(response.content)
    assert all(text in words for text in ("Mended title", "Inspect the roof yearly.", run.checksum))
    assert NAME not in words
    with pytest.raises(PermissionDenied):
        report_start(run=run, actor=viewer)


def test_a_report_is_not_reached_through_another_study(run, made, make_study, owner, client_of):
    address = reverse("report-file", args=[make_study().pk, made(run).pk])
    assert client_of(owner).get(address).status_code == 404


def test_profiles_come_only_with_names_and_addresses_never(floating_roof, expert, owner, finished_run, made):
    for each in floating_roof.experts.all():
        expert_update(expert=each, actor=owner, position="manager", experience=25, education="bachelor", age=55)
    weighting_set(study=floating_roof, actor=owner, weighting="rubric")
    run = finished_run(floating_roof)
    named, unnamed = (words_in(report_file(made(run, with_names=each))) for each in (True, False))
    assert [text in named for text in (NAME, "Profiles and their points", "plant.example")] == [True, True, False]
    assert [text in unnamed for text in (NAME, "Profiles and their points", "Rubric")] == [False, False, True]


@pytest.mark.parametrize("forget", [expert_erase, expert_delete])
def test_forgetting_an_expert_withdraws_the_reports_with_names(run, expert, owner, made, client_of, forget):
    named, unnamed = made(run, with_names=True), made(run)
    forget(expert=expert, actor=owner)
    assert Report.objects.get(pk=named.pk).content is None
    assert report_file(unnamed)
    assert "Withdrawn" in client_of(owner).get(reverse("reports", args=[run.study_id])).text


def test_an_erasure_while_a_report_is_made_leaves_no_name(run, expert, owner, made, monkeypatch):
    real = report_execution.make_report

    def erasing_meanwhile(*arguments):
        expert_erase(expert=expert, actor=owner)
        return real(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(report_execution, "make_report", erasing_meanwhile)
        report = made(run, with_names=True)
    assert (report.failure, report.content) == (ReportFailure.WITHDRAWN, None)
    assert NAME not in words_in(report_file(made(run, with_names=True)))


def test_names_are_refused_once_a_code_may_be_someone_elses(run, expert, owner, made):
    expert_update(expert=expert, actor=owner, code="Z9")
    with pytest.raises(InputError, match="panel has changed"):
        made(run, with_names=True)
    assert "The study has changed since this run" in words_in(report_file(made(run)))


def test_every_wrong_choice_is_named(floating_roof, owner):
    with pytest.raises(InputError) as refused:
        report_start(run=run_start(study=floating_roof, actor=owner), actor=owner, format="odt", language="de")
    assert [problem.field for problem in refused.value.problems] == ["format", "language", "run"]
    assert not Report.objects.exists()


def test_reports_are_limited(run, owner, monkeypatch):
    for _ in range(reports.UNFINISHED_PER_STUDY):
        report_start(run=run, actor=owner)
    with pytest.raises(InputError, match="under way"):
        report_start(run=run, actor=owner)
    Report.objects.update(state=State.DONE)
    monkeypatch.setattr(reports, "REPORTS_PER_STUDY", reports.UNFINISHED_PER_STUDY)
    with pytest.raises(InputError, match="Delete one"):
        report_start(run=run, actor=owner)
    reports.report_delete(report=Report.objects.first(), actor=owner)
    assert report_start(run=run, actor=owner).state == State.QUEUED


def test_a_failure_is_told(run, owner, made, client_of, monkeypatch):
    monkeypatch.setattr(report_execution, "make_report", lambda *arguments: 1 / 0)
    assert made(run).failure == ReportFailure.UNEXPECTED
    assert "an error of its own" in client_of(owner).get(reverse("reports", args=[run.study_id])).text


def test_a_report_that_lost_its_worker_is_made_again_or_given_up(worker, floating_roof, owner, monkeypatch):
    run_start(study=floating_roof, actor=owner)
    run = wait_until(Run.objects.filter(state=State.DONE).first)
    monkeypatch.setattr(reports, "enqueue", lambda *arguments: None)
    lost, hopeless = (report_start(run=run, actor=owner, format="xlsx") for _ in range(2))
    long_ago = timezone.now() - jobs.SILENCE - timedelta(seconds=1)
    for report, attempts in ((lost, 1), (hopeless, jobs.MOST_ATTEMPTS)):
        Report.objects.filter(pk=report.pk).update(state=State.RUNNING, attempts=attempts, heard_at=long_ago)
    recover_reports.delay()
    ended = wait_until(Report.objects.filter(pk=lost.pk, ended_at__isnull=False).first)
    assert (ended.state, ended.attempts) == (State.DONE, 2)
    assert Report.objects.get(pk=hopeless.pk).failure == ReportFailure.WORKER_LOST
