"""Records, priors, evidence and dependence, sent from a page that a colleague's change has outdated."""

import pytest
from django.urls import reverse

from riskstudy.document.kinds import EVENTS
from riskstudy.studies.entries import entries_change
from riskstudy.studies.services import study_update
from tests.event_trees import RIGHT_SIDE
from tests.page_forms import form_with
from tests.stored import stored

OLDER, NEWER = {"period": "2024", "failures": 1, "demands": 10}, {"period": "2025", "failures": 2, "demands": 20}


@pytest.fixture
def study(make_study, owner):
    study = make_study(**RIGHT_SIDE)
    return entries_change(study=study, actor=owner, kind=EVENTS, changes={"ALARM": {"records": [OLDER, NEWER]}})


@pytest.fixture
def page(client_of, editor, study):
    client = client_of(editor)
    return lambda name, **query: client.get(reverse(name, args=[study.pk]), query)


@pytest.fixture
def colleague_sets(study, owner):
    return lambda **values: entries_change(study=study, actor=owner, kind=EVENTS, changes={"ALARM": values})


def alarm(study):
    return EVENTS.find(stored(study), "ALARM")


def failures(study):
    return {record.period: record.failures for record in alarm(study).records}


def test_a_deleted_record_does_not_take_the_next_ones_place(study, page, colleague_sets):
    editing = form_with(page("model-records", event="ALARM", record="2024#1"), "failures")
    deleting = form_with(page("model-records", event="ALARM"), "delete")
    colleague_sets(records=[NEWER])
    assert "already deleted" in deleting.send(delete="2024#1").text
    refused = editing.send(command="record", failures="3")
    assert "meanwhile deleted" in refused.text
    assert failures(study) == {"2025": 2}
    form_with(refused, "failures").send(command="record")
    assert failures(study) == {"2024": 3, "2025": 2}


def test_two_people_change_different_records(study, page, colleague_sets):
    form = form_with(page("model-records", event="ALARM", record="2024#1"), "failures")
    colleague_sets(records=[OLDER, NEWER | {"failures": 5}])
    form.send(command="record", failures="3")
    assert failures(study) == {"2024": 3, "2025": 5}
    history = page("model-history").text
    assert "Failures: 1, Demands: 10” to “Failures: 3, Demands: 10" in history.replace("\u2068", "").replace(
        "\u2069", ""
    )


def test_a_priors_weight(study, page, colleague_sets):
    form = form_with(page("model-records", event="ALARM"), "prior_weight")
    colleague_sets(prior_weight=40)
    refused = form.send(command="weight", prior_weight="7")
    assert "changed this to “40”. Save again to replace that with “7”" in refused.text
    assert alarm(study).prior_weight == 40
    form_with(refused, "prior_weight").send(command="weight")
    assert alarm(study).prior_weight == 7


def test_making_evidence_the_studys_own(study, page, owner):
    form = form_with(page("model-network", yes="GAUGE"), "command", "own")
    study_update(study=study, actor=owner, evidence={"VALVE": True})
    refused = form.send(command="own")
    assert "Someone else has meanwhile changed" in refused.text
    assert stored(study).evidence == {"VALVE": True}
    form_with(refused, "command", "own").send(command="own")
    assert stored(study).evidence == {"GAUGE": True}


def test_making_an_event_dependent(study, page, owner):
    form = form_with(page("model-dependence"), "if_so")
    changed = entries_change(study=study, actor=owner, kind=EVENTS, changes={"GAUGE": {"probability": 0.5}})
    refused = form.send(command="dependent", event="GAUGE", on="VALVE", if_so="0.9", if_not="0.1")
    assert "Someone else has meanwhile changed" in refused.text
    assert stored(study) == changed.document


def test_a_group_that_does_not_exist_is_not_said_to_be_deleted(study, page, client_of, editor):
    address = reverse("model-dependence", args=[study.pk]) + "?group=CC9"
    answer = client_of(editor).post(address, {"command": "delete"}, follow=True).text
    assert "The study has no “CC9”" in answer
    assert "Deleted." not in answer
