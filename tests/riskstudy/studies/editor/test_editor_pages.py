"""The editor's pages, used as a browser with no script would use them."""

import json

import pytest

from riskstudy.studies.editor.fields import values_of
from riskstudy.studies.services import study_update
from tests.fixtures.analyst import Analyst, fields_of
from tests.fixtures.people import SMALL_STUDY
from tests.page_forms import form_with, seen_on

MARKUP = '<b>&"'
PAGES = ["model", "model-outline", "model-events", "model-parameters", "model-history", "model-print"]


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"figure": "", "value": "۲٫۵e-۳"}, {"probability": 0.0025}),
        ({"figure": "mtbf_hours", "value": "5000"}, {"mtbf_hours": 5000}),
        ({"figure": "fuzzy_probability", "value": "0,1; 0,2; 0,3"}, {"fuzzy_probability": [0.1, 0.2, 0.3]}),
        ({"figure": "possibility", "value": "(0.1, 0.2, 0.3, 0.4)"}, {"possibility": [0.1, 0.2, 0.3, 0.4]}),
        ({"figure": "elicited"}, {"elicited": True}),
        ({"figure": "house_false"}, {"house": False}),
        ({"figure": "formula", "value": "1 / 8"}, {"formula": "1 / 8"}),
        ({"figure": "", "value": ""}, {}),
        (
            {"distribution": "lognormal", "spread": "3", "category": "Human"},
            {"probability": 0.01, "uncertainty": {"distribution": "lognormal", "error_factor": 3}, "category": "human"},
        ),
    ],
)
def test_every_kind_of_figure_is_saved_and_shown_again(analyst, typed, stored):
    analyst.save("VALVE", **typed)
    assert values_of(analyst.tree.events["VALVE"]) == {"id": "VALVE", "label": "Inlet valve sticks"} | stored
    assert analyst.save("VALVE").status_code == 302
    assert analyst.study.revision == 2


@pytest.mark.parametrize(
    ("node", "typed", "field", "message"),
    [
        ("VALVE", {"value": "1.5"}, "value", "1.5"),
        ("VALVE", {"figure": "fuzzy_probability", "value": "0.3; 0.2; 0.4"}, "value", "not ordered"),
        ("VALVE", {"figure": "formula", "value": "2 * pump"}, "value", "“pump”"),
        ("VALVE", {"distribution": "lognormal", "spread": "0.5"}, "spread", "at least 1"),
        ("VALVE", {"id": "ALARM"}, "id", "taken by “Alarm fails”"),
        ("BOTH", {"type": "not"}, "type", "exactly one input"),
        ("BOTH", {"type": "atleast", "k": "0"}, "k", "1"),
    ],
)
def test_a_bad_value_is_told_beside_its_field_and_kept(analyst, node, typed, field, message):
    form = analyst.save(node, label="Typed with it", **typed).context["form"]
    assert message in form.errors[field][0]
    assert (form["label"].value(), form[field].value()) == ("Typed with it", typed[field])
    assert analyst.study.revision == 1


@pytest.mark.parametrize("seen", ["0", "2", "[]", '{"id": "TOP"}', '[1, [[1, "other", []]]]'])
def test_a_damaged_form_changes_nothing(analyst, seen):
    assert analyst.save("VALVE", seen=seen, value="0.5").status_code == 400
    assert analyst.study.revision == 1


def test_a_k_above_the_inputs_marks_the_gate_unfinished(analyst):
    analyst.save("BOTH", type="atleast", k="3")
    page = analyst.get(node="BOTH").text
    assert "k is 3, which is more than its number of inputs, 2." in page
    assert page.count('class="unfinished"') == 1


def test_a_cycle_is_spelt_out(analyst):
    assert "TOP → BOTH → TOP" in analyst.do("reuse", node="TOP", gate="BOTH").text
    assert analyst.study.revision == 1


def test_the_shape_of_the_tree_is_changed(analyst):
    analyst.do("insert_gate", node="VALVE", under="TOP")
    analyst.do("earlier", node="G1", under="TOP")
    analyst.do("make_gate", node="VALVE")
    analyst.do("add", node="VALVE", kind="event", label="Stem corrodes")
    analyst.do("move", node="GAUGE", under="BOTH", gate="VALVE", before="X1")
    analyst.do("detach", node="ALARM", under="BOTH")
    analyst.do("make_event", node="BOTH")
    tree = analyst.tree
    assert {id_: gate.inputs for id_, gate in tree.gates.items()} == {
        "TOP": ["G1", "BOTH"],
        "G1": ["VALVE"],
        "VALVE": ["GAUGE", "X1"],
    }
    assert tree.loose() == ["ALARM"]


def test_two_people_change_different_fields_and_both_changes_stay(analyst, colleague):
    form = analyst.open("VALVE")
    colleague.save("VALVE", value="0.5")
    analyst.do("save", **form | {"label": "Valve jams"})
    assert values_of(analyst.tree.events["VALVE"]) == {"id": "VALVE", "label": "Valve jams", "probability": 0.5}


def test_undo_takes_back_only_ones_own_changes(analyst, colleague):
    analyst.do("add", node="TOP", kind="event", label="Mine")
    colleague.do("add", node="TOP", kind="event", label="Theirs")
    analyst.do("undo")
    assert analyst.tree.inputs("TOP") == ["BOTH", "VALVE", "X2"]
    analyst.do("redo")
    assert analyst.tree.inputs("TOP") == ["BOTH", "VALVE", "X1", "X2"]
    colleague.save("X1", value="0.1")
    assert "someone else has worked on the same part" in analyst.do("undo").text
    assert analyst.tree.events["X1"].probability == 0.1


def test_nothing_is_deleted_that_the_preview_did_not_show(analyst, colleague):
    seen = seen_on(analyst.get(node="BOTH", panel="delete"))
    colleague.do("add", node="BOTH", kind="event", label="Theirs")
    assert "meanwhile changed" in analyst.do("delete", node="BOTH", **seen).text
    assert analyst.tree.inputs("BOTH") == ["GAUGE", "ALARM", "X1"]


def test_a_fresh_change_ends_redo(analyst):
    analyst.save("VALVE", value="0.5")
    analyst.do("undo")
    analyst.save("ALARM", value="0.5")
    assert "no change to redo" in analyst.do("redo").text


def test_the_history_covers_every_part_and_restores_any_state(analyst, owner):
    states = [analyst.study.state()]
    whole = {
        "outcomes": [{"id": "FIRE"}],
        "event_trees": [{"id": "ET", "root": {"event": "ALARM", "occurs": {"outcome": "FIRE"}}}],
        "common_causes": [{"id": "CC", "members": ["ALARM", "GAUGE"], "beta": 0.1}],
        "evidence": {"ALARM": True},
        "criteria": [],
    }
    parts = type(analyst.study.document).model_validate(whole)
    for change in (
        lambda: study_update(study=analyst.study, actor=owner, **{key: getattr(parts, key) for key in whole}),
        lambda: analyst.save("ALARM", id="HORN"),
        lambda: analyst.delete("VALVE"),
    ):
        change()
        states.append(analyst.study.state())
    page = analyst.get("model-history").text
    assert "The id ALARM became HORN." in page
    assert "Deleted the event VALVE “Inlet valve sticks”." in page
    for revision in (2, 4, 1, 3):
        analyst.post("model-restore", fields_of(analyst.get("model-restore", revision).context["form"]), revision)
        assert analyst.study.state() == states[revision - 1]
    analyst.do("undo")
    assert analyst.study.state() == states[0]


def test_a_restore_does_not_drop_an_unseen_change(analyst, colleague):
    analyst.save("VALVE", value="0.5")
    form = fields_of(analyst.get("model-restore", 1).context["form"])
    colleague.save("ALARM", value="0.5")
    assert "meanwhile" in analyst.post("model-restore", form, 1).text
    assert analyst.study.revision == 3


def test_answered_events_warn_first_and_keep_their_answers(client_of, owner, floating_roof):
    from analysis.services.studies import document_for_run

    analyst = Analyst(client_of(owner), floating_roof)
    id_ = next(event.id for event in floating_roof.document.events if event.elicited)

    def answers(event):
        return document_for_run(analyst.study).elicitation.rounds[0].terms_given(event)

    given = answers(id_)
    assert "experts have answered" in analyst.save(id_, label="Reworded").text
    assert "experts have answered" in analyst.delete(id_).text
    assert analyst.study.revision == 1
    analyst.save(id_, label="Reworded", id="NEW", confirmed="on")
    assert answers("NEW") == given != {}
    analyst.delete("NEW", confirmed="on")
    analyst.do("add", node="TE", kind="event", label="Another", id="NEW", figure="elicited")
    assert answers("NEW") == {}
    analyst.do("undo")
    analyst.do("undo")
    assert answers("NEW") == given


def test_the_grid_saves_all_rows_or_none(analyst):
    form = form_with(analyst.get("model-events"), "row0-id").values
    rows = analyst.post("model-events", form | {"row0-value": "0.5", "row1-value": "x", "row2-value": "2"}).context[
        "rows"
    ]
    assert [list(row.errors) for row in rows] == [[], ["value"], ["value"]]
    assert analyst.study.revision == 1
    analyst.post("model-events", form | {"row0-value": "0.5", "row2-figure": "elicited"})
    assert [event.probability for event in analyst.tree.events.values()] == [0.5, 0.2, None]


def test_the_grid_tells_of_unreadable_values_and_of_faults_in_the_model_at_once(analyst):
    form = form_with(analyst.get("model-events"), "row0-id").values
    form |= {"row0-value": "x", "row1-figure": "formula", "row1-value": "pump"}
    form |= {"row2-figure": "fuzzy_probability", "row2-value": "0.3; 0.1; 0.2"}
    assert [list(row.errors) for row in analyst.post("model-events", form).context["rows"]] == [["value"]] * 3
    assert analyst.study.revision == 1


def test_what_is_still_to_do_names_its_event(analyst):
    analyst.save("VALVE", figure="", value="")
    assert "Inlet valve sticks</bdi></a>: It has no figure yet." in analyst.get().text


def test_the_history_tells_changes_of_the_people_and_the_plan_one_by_one(analyst, owner):
    room = {"id": "P1", "label": "Control room", "x_m": 10, "y_m": 0, "people": 3}
    plan = {"image": "a1", "metres_per_pixel": 0.5, "origin_x_px": 1, "origin_y_px": 2}
    for people, site_plan in (
        ({"places": [room], "boundary_m": 80}, plan),
        ({"places": [room | {"people": 5}], "boundary_m": 80}, plan | {"metres_per_pixel": 0.25}),
    ):
        parts = type(analyst.study.document).model_validate({"people": people, "site_plan": site_plan})
        study_update(study=analyst.study, actor=owner, people=parts.people, site_plan=parts.site_plan)
    last, first = ({line.text for line in lines} for _change, lines in analyst.get("model-history").context["rows"])
    assert last == {
        "Place P1 “Control room”, People: from “3” to “5”.",
        "Site plan, Metres per pixel: from “0.5” to “0.25”.",
    }
    assert "Added the place P1 “Control room”." in first
    assert any("Metres per pixel: 0.5" in line for line in first)


def test_the_outline_asks_before_deleting_and_joins_a_colleagues_changes(analyst, colleague):
    form = form_with(analyst.get("model-outline"), "text")
    text = form.values["text"][0].replace("\tInlet valve sticks {VALVE}\n", "").replace("Alarm fails", "No alarm")
    assert "“Inlet valve sticks” will be deleted." in form.send(text=text).text
    colleague.save("ALARM", label="Horn is silent")
    colleague.save("GAUGE", label="Gauge sticks")
    refused = form.send(text=text, confirmed="on")
    assert "“Horn is silent”. Save again to replace that with “No alarm”" in refused.text
    assert "VALVE" in analyst.tree.events
    form_with(refused, "text").send(confirmed="on")
    assert [event.label for event in analyst.tree.events.values()] == ["Gauge sticks", "No alarm"]


def test_a_parameter_is_renamed_in_its_formulas_and_kept_while_in_use(analyst):
    def save(chosen="", **typed):
        return form_with(analyst.get("model-parameters", parameter=chosen), "id").send(command="save", **typed)

    save(id="rate", value="1e-6", distribution="lognormal", spread="3")
    assert "is taken by" in save(id="rate", value="1").text
    analyst.save("VALVE", figure="formula", value="exponential(rate, mission_time)")
    save("rate", id="valve_rate")
    page = analyst.get("model-parameters")
    assert "used here: Inlet valve" in form_with(page, "seen").send(delete="valve_rate").text
    assert analyst.tree.events["VALVE"].formula == "exponential(valve_rate, mission_time)"
    assert analyst.study.document.parameters[0].uncertainty.error_factor == 3


def test_markup_stays_text_on_every_page(analyst, client_of, viewer):
    analyst.save("VALVE", id=MARKUP, label=MARKUP, category=MARKUP, source=MARKUP, origin=MARKUP)
    analyst.save("TOP", label=MARKUP)
    reader = Analyst(client_of(viewer), analyst.study)
    responses = [person.get(page, node=MARKUP) for page in PAGES for person in (analyst, reader)]
    responses += [analyst.get(node=MARKUP, panel=panel) for panel in ("place", "delete", "develop")]
    responses += [analyst.get(node="BOTH", panel="existing"), analyst.get("model-search", q="<b")]
    responses += [
        analyst.get("model-restore", 1),
        analyst.get("model-svg"),
        analyst.do("reuse", node=MARKUP, gate="TOP"),
    ]
    for response in responses:
        assert (response.status_code, "<b>" in response.text) == (200, False), response.request
    assert "<b>" not in json.dumps(analyst.get("model-preview").json()["summary"])


def test_every_page_opens_for_an_empty_study(client_of, owner, viewer, make_study):
    study = make_study(**dict.fromkeys(SMALL_STUDY.keys() & {"gates", "events"}, ()), top=None)
    for user in (owner, viewer):
        analyst = Analyst(client_of(user), study)
        assert {analyst.get(page).status_code for page in [*PAGES, "model-preview"]} == {200}
        assert analyst.get("model-png").status_code == 302


def test_a_new_gate_ignores_the_figure_left_from_the_last_event(analyst):
    analyst.do("add", node="TOP", kind="and", label="Both pumps", figure="probability")
    assert analyst.tree.gates["G1"].type == "and"


def test_strengths_and_tables_are_filled_in_the_panel(analyst):
    analyst.save("BOTH", type="noisy_or")
    analyst.save("BOTH", strengths0="0.5", strengths1="", leak="0.01")
    assert (analyst.tree.gates["BOTH"].strengths, analyst.tree.gates["BOTH"].leak) == ([0.5, None], 0.01)
    analyst.save("BOTH", type="table")
    assert analyst.get(node="BOTH").context["form"]["probabilities2"].label.startswith("If “Gauge is misread” occurs")
    analyst.save("BOTH", **{f"probabilities{row}": f"0.{row}" for row in range(4)})
    assert values_of(analyst.tree.gates["BOTH"])["probabilities"] == [0, 0.1, 0.2, 0.3]
    assert "TOP" in analyst.get(node="BOTH", cut="GAUGE").text


def test_a_strength_never_lands_on_another_input_than_it_was_typed_for(analyst, colleague):
    analyst.save("BOTH", type="noisy_or")
    form = analyst.open("BOTH") | {"strengths0": "0.5", "strengths1": ""}
    colleague.do("later", node="GAUGE", under="BOTH")
    analyst.do("save", **form)
    gate = analyst.tree.gates["BOTH"]
    assert (gate.inputs, gate.strengths) == (["ALARM", "GAUGE"], [None, 0.5])
