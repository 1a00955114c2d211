"""What the editor says before something is lost, doubled or put in another place."""

import pytest
from django.urls import reverse

from riskstudy.document.edits import records
from riskstudy.document.schema import Record
from riskstudy.studies.services import study_change
from tests.fixtures.analyst import Analyst
from tests.fixtures.people import SMALL_STUDY
from tests.page_forms import form_with

RECORD = {"period": "2025", "failures": 1, "demands": 50}


@pytest.fixture
def study(make_study):
    """The valve has a record, the gauge and the alarm are a group, and a measure acts on the alarm."""
    return make_study(
        events=[event | {"records": [RECORD] if event["id"] == "VALVE" else []} for event in SMALL_STUDY["events"]],
        common_causes=[{"id": "CC1", "label": "Instruments", "members": ["GAUGE", "ALARM"], "mgl": [0.1]}],
        measures=[{"id": "M1", "label": "Second horn", "kind": "standby", "target": "ALARM"}],
    )


@pytest.mark.parametrize(
    ("command", "fields", "told"),
    [
        ("delete", {"node": "VALVE"}, "has 1 operating record, which will be deleted"),
        ("make_gate", {"node": "VALVE"}, "has 1 operating record, which will be deleted"),
        ("replace", {"node": "VALVE", "by": "GAUGE"}, "has 1 operating record, which will be deleted"),
        ("replace", {"node": "VALVE", "by": "GAUGE"}, "has a figure of its own (0.01)"),
        ("make_gate", {"node": "GAUGE"}, "will leave the common-cause group “Instruments”"),
        ("delete", {"node": "BOTH"}, "Common cause CC1 “Instruments”, Measure M1 “Second horn”"),
        ("detach", {"node": "ALARM", "under": "BOTH"}, "Measure M1 “Second horn”"),
        ("copy", {"node": "ALARM", "gate": "BOTH"}, "hold for 2 members"),
    ],
)
def test_a_loss_is_told_first_and_asked_about_once(analyst, command, fields, told):
    asked = analyst.do(command, **fields)
    assert (told in asked.text, analyst.study.revision) == (True, 1)
    form_with(asked, "warned").send(command=command)
    assert analyst.study.revision == 2


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("\tInlet valve sticks {VALVE}\n", "", "1 operating record"),
        ("{VALVE}", "{VALVE}\n\t\tStem corrodes", "1 operating record"),
        ("{GAUGE}", "{GAUGE}\n\t\t\tGlass is dirty", "will leave the common-cause group"),
        ("\t\tAlarm fails {ALARM}\n", "", "Measure M1"),
    ],
)
def test_the_outline_tells_the_same_losses(analyst, old, new, told):
    form = form_with(analyst.get("model-outline"), "text")
    asked = form.send(text=form.values["text"][0].replace(old, new))
    assert (told in asked.text, analyst.study.revision) == (True, 1)
    form_with(asked, "text").send(confirmed="on")
    assert analyst.study.revision == 2


def test_a_tick_does_not_cover_what_was_typed_after_the_warning(analyst):
    form = form_with(analyst.get("model-outline"), "text")
    text = form.values["text"][0].replace("\t\tAlarm fails {ALARM}\n", "")
    again = form_with(form.send(text=text), "text").send(text=text.rpartition("\tInlet")[0], confirmed="on")
    assert ("1 operating record" in again.text, analyst.study.revision) == (True, 1)
    assert "confirmed" not in form_with(again, "text").values


def test_a_record_that_came_after_the_preview_is_not_lost(analyst, editor):
    form = form_with(analyst.get(node="VALVE", panel="develop"), "command", "make_gate")
    record = Record(**RECORD | {"period": "2026"})
    study_change(study=analyst.study, actor=editor, edit=lambda each: records.save_record(each, "VALVE", record))
    assert "2 operating records" in form.send(command="make_gate").text
    assert len(analyst.tree.events["VALVE"].records) == 2


def test_a_copy_says_how_it_differs(analyst):
    page = analyst.client.post(
        reverse("model", args=[analyst.pk]), {"command": "copy", "node": "VALVE", "gate": "TOP"}, follow=True
    )
    assert "Operating records stay with the original" in page.text


def test_renaming_to_a_label_in_use_asks_first_and_offers_the_other(analyst):
    analyst.do("add", node="TOP", kind="event", label="Horn")
    grid = form_with(analyst.get("model-events"), "row0-id")
    for asked in (analyst.save("X1", label="alarm fails"), grid.send(**{"row3-label": "Alarm  fails"})):
        assert "“Alarm fails” is in the model already" in asked.text
        assert "?node=X1&amp;panel=replace&amp;by=ALARM" in asked.text
    form_with(analyst.get(node="X1", panel="replace", by="ALARM"), "by").send(command="replace")
    assert (analyst.tree.inputs("TOP"), "X1" in analyst.tree.nodes) == (["BOTH", "VALVE", "ALARM"], False)


def test_a_second_top_event_is_refused(client_of, owner, editor, make_study):
    empty = make_study(top=None, gates=[], events=[])
    form = form_with(Analyst(client_of(owner), empty).get(), "command", "add")
    Analyst(client_of(editor), empty).do("add", kind="or", label="Theirs")
    assert "just given the study a top event" in form.send(node="", label="Mine", kind="or").text


def test_a_node_cannot_be_replaced_by_what_it_causes(analyst):
    analyst.do("add", node="BOTH", kind="event", label="Horn")
    assert "a cause of itself" in analyst.do("replace", node="X1", by="TOP").text


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"label": "Pumps [NAND]"}, "label"),
        ({"label": "Pumps [1oo2]"}, "label"),
        ({"label": "Pump (1/2)"}, "label"),
        ({"label": "Pumps [3 of 2]"}, "label"),
        ({"label": "Pumps [AND]", "value": "0.1"}, "value"),
    ],
)
def test_the_bar_does_not_guess_at_a_gate(analyst, typed, field):
    assert list(analyst.do("add", node="TOP", kind="event", **typed).context["new_node_form"].errors) == [field]
    assert analyst.study.revision == 1


@pytest.mark.parametrize("id_is_taken_over", [False, True])
def test_a_deleted_row_is_told_and_then_lets_the_others_be_saved(analyst, colleague, id_is_taken_over):
    for label in ("Typed in", "Left alone"):
        analyst.do("add", node="TOP", kind="event", label=label)
    grid = form_with(analyst.get("model-events"), "row0-id")
    colleague.delete("X1")
    colleague.delete("X2")
    if id_is_taken_over:
        colleague.do("add", node="TOP", kind="event", label="Another", id="X1")
    refused = grid.send(**{"row1-value": "0.5", "row3-value": "0.77"})
    assert [row.event_id for row in refused.context["rows"] if row.errors] == ["X1"]
    assert 'value="0.77"' in refused.text
    assert "The events are saved." in form_with(refused, "row0-id").send().text
    assert [event.probability for event in analyst.tree.events.values()][:3] == [0.01, 0.5, 0.3]
    assert 0.77 not in [event.probability for event in analyst.tree.events.values()]


def test_a_member_that_becomes_a_gate_takes_along_the_factors_for_that_size(make_study, client_of, owner):
    group = {"id": "CC1", "members": ["GAUGE", "ALARM", "VALVE"], "alpha": [0.95, 0.04, 0.01]}
    analyst = Analyst(client_of(owner), make_study(common_causes=[group]))
    asked = analyst.do("make_gate", node="VALVE")
    assert "(0.95; 0.04; 0.01) hold for 3 members" in asked.text
    form_with(asked, "warned").send(command="make_gate")
    (left,) = analyst.study.document.common_causes
    assert (left.members, left.factors) == (["GAUGE", "ALARM"], [])


def test_the_grid_asks_before_a_distribution_goes_with_its_figure(make_study, client_of, owner):
    valve, *others = SMALL_STUDY["events"]
    spread = {"uncertainty": {"distribution": "lognormal", "error_factor": 3}}
    analyst = Analyst(client_of(owner), make_study(events=[valve | spread, *others]))
    typed = {"row0-figure": "failure_rate_per_hour", "row0-value": "1e-6"}
    asked = form_with(analyst.get("model-events"), "row0-id").send(**typed)
    assert ("has a distribution (Lognormal, Error factor: 3)" in asked.text, analyst.study.revision) == (
        True,
        1,
    )
    form_with(asked, "row0-id").send(confirmed="on")
    assert analyst.study.document.events[0].failure_rate_per_hour == 1e-6


def test_undo_tells_both_halves_of_a_changed_figure(analyst):
    form_with(analyst.get("model-events"), "row0-id").send(**{"row1-figure": "mtbf_hours", "row1-value": "5000"})
    analyst.do("undo")
    assert "MTBF in hours: from “—” to “5000”" in analyst.get("model").text
