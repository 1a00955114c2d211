"""Records, priors, evidence and dependence, sent from a page that a colleague's change has outdated."""

import pytest
from django.urls import reverse

from riskstudy.document.kinds import COMMON_CAUSES, EVENTS, EVIDENCE_SETS, OUTCOMES, PARAMETERS
from riskstudy.studies.entries import entries_add, entries_change
from riskstudy.studies.event_trees.grid import key_of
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


@pytest.mark.parametrize("is_stale", [True, False])
@pytest.mark.parametrize(
    ("theirs", "mine", "count"),
    [
        ("2026 Q1", "2026 q1", 3),
        ("2026 Q1", "2026-Q1", 3),
        ("2026 Q1", "Q1 2026", 3),
        ("2026-03", "۲۰۲۶/۳", 3),
        ("2026-03", "3/2026", 3),
        ("2026 Q1", "2026-1", 4),
        ("2026 Q1", "2026 H1", 4),
        ("10001", "100001", 4),
    ],
)
def test_a_period_counts_once_however_it_is_written(study, page, colleague_sets, theirs, mine, count, is_stale):
    earlier = page("model-records", event="ALARM")
    colleague_sets(records=[OLDER, NEWER, OLDER | {"period": theirs}])
    form = form_with(earlier if is_stale else page("model-records", event="ALARM"), "failures")
    answer = form.send(command="record", period=mine, failures="1", exposure="10")
    assert (len(alarm(study).records), f"“{theirs}”" in answer.text) == (count, count == 3)


def test_the_list_beside_a_refused_form_acts_on_what_it_shows(study, page, colleague_sets):
    form = form_with(page("model-records", event="ALARM", record="2024#1"), "failures")
    colleague_sets(records=[NEWER, OLDER | {"period": "2026"}])
    form_with(form.send(command="record", failures="3"), "delete").send(delete="2026#1")
    assert failures(study) == {"2025": 2}


def test_a_weight_in_demands_is_not_taken_for_hours(study, page, colleague_sets):
    form = form_with(page("model-records", event="ALARM"), "prior_weight")
    colleague_sets(records=[{"period": "2024", "failures": 0, "hours": 9000}])
    refused = form.send(command="weight", prior_weight="80")
    assert ("in demands and the other in hours" in refused.text, alarm(study).prior_weight) == (True, None)
    form_with(refused, "prior_weight").send(command="weight", prior_weight="5000")
    assert alarm(study).prior_weight == 5000


def test_records_that_turn_to_hours_do_not_take_over_a_colleagues_weight(study, page, colleague_sets):
    colleague_sets(records=[OLDER])
    form = form_with(page("model-records", event="ALARM", record="2024#1"), "failures")
    colleague_sets(prior_weight=80)
    refused = form.send(command="record", over="hours", exposure="9000")
    assert "in demands and the other in hours" in refused.text
    form_with(refused, "failures").send(command="record")
    assert (alarm(study).records[0].hours, alarm(study).prior_weight) == (9000, None)


def test_two_people_cannot_give_one_name_to_two_things(study, page, owner):
    keeping = form_with(page("model-network", yes="GAUGE"), "command", "keep")
    naming = form_with(page("model-bow-tie"), key_of("fire"))
    entries_add(study=study, actor=owner, kind=EVIDENCE_SETS, added=[{"label": "March", "evidence": {"VALVE": True}}])
    latest = entries_change(study=study, actor=owner, kind=OUTCOMES, changes={"spill": {"label": "Cloud"}}).document
    assert "entered “March” too" in keeping.send(command="keep", label="march").text
    assert "entered “Cloud” too" in naming.send(**{key_of("fire"): "Cloud"}).text
    assert stored(study) == latest


def test_factors_for_two_members_are_not_joined_with_a_third_member(study, page, owner):
    group = {"id": "CC1", "label": "Crew", "members": ["GAUGE", "VALVE"], "alpha": [0.95, 0.05]}
    entries_add(study=study, actor=owner, kind=COMMON_CAUSES, added=[group])
    form = form_with(page("model-dependence", group="CC1"), "factors")
    grown = {"CC1": {"members": ["GAUGE", "VALVE", "IGNITES"]}}
    latest = entries_change(study=study, actor=owner, kind=COMMON_CAUSES, changes=grown).document
    assert "Someone else has meanwhile changed" in form.send(command="group", factors="0.9; 0.1").text
    assert stored(study) == latest


@pytest.fixture
def rate_form(study, page, owner):
    entries_add(study=study, actor=owner, kind=PARAMETERS, added=[{"id": "rate", "value": 0.001}])
    entries_change(study=study, actor=owner, kind=EVENTS, changes={"VALVE": {"probability": None, "formula": "rate"}})
    return form_with(page("model-parameters", parameter="rate"), "unit")


def parameters(study):
    return {each.id: each.value for each in stored(study).parameters}


def test_renaming_a_parameter_keeps_a_colleagues_value_and_formula(study, rate_form, owner):
    entries_change(study=study, actor=owner, kind=PARAMETERS, changes={"rate": {"value": 0.005}})
    entries_change(study=study, actor=owner, kind=EVENTS, changes={"GAUGE": {"probability": None, "formula": "2*rate"}})
    rate_form.send(command="save", id="sticking")
    assert parameters(study) == {"sticking": 0.005}
    assert [event.formula for event in stored(study).events[:2]] == ["sticking", "2*sticking"]


def test_a_value_for_a_renamed_parameter_does_not_make_one_that_nothing_uses(study, rate_form, owner):
    entries_change(study=study, actor=owner, kind=PARAMETERS, changes={"rate": {"id": "sticking"}})
    again = form_with(rate_form.send(command="save", value="0.005"), "unit").send(command="save")
    assert ("deleted or renamed this" in again.text, parameters(study)) == (True, {"sticking": 0.001})
