from urllib.parse import quote

import pytest

from analysis.api.entries import RESOURCES
from elicitation.answers.entry import answers_enter
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data
from riskstudy.studies.models import Study
from tests.fixtures.api import ENTRIES, WHOLE_STUDY, address_of, picture, problem


def stored():
    return Study.objects.get().document


@pytest.fixture
def here(study):
    return address_of(study)


def test_every_list_of_the_study_file_is_a_resource():
    lists = {key for key, field in Document.model_fields.items() if "list[" in str(field.annotation)}
    assert {resource.kind.key for resource in RESOURCES} == lists | {"places"}


def test_every_kind_is_read_written_back_added_and_deleted(api, make_study):
    here = address_of(make_study(**WHOLE_STUDY))
    for slug, id_ in ENTRIES.items():
        part = api.get(f"{here}{slug}/{id_}/").json()
        assert api.put(f"{here}{slug}/{id_}/", part).json() == part
        apart = {"members": [], "outcome": None, "share": 0.5, "inputs": []}
        made = api.post(f"{here}{slug}/", part | {key: apart[key] for key in apart.keys() & part} | {"id": "NEW"})
        assert made.status_code == 201, made.content
        assert api.patch(made["Location"], {"label": "Second"}).json()["label"] == "Second"
        assert [each["id"] for each in api.get(f"{here}{slug}/", {"search": "second"}).json()["results"]] == ["NEW"]
        assert api.delete(made["Location"]).status_code == 204
    assert stored() == document_from_data(WHOLE_STUDY)


def test_a_write_is_one_step_of_the_history(api, here):
    assert api.post(here + "events/?under=BOTH", {"id": "PUMP", "probability": 0.5}).status_code == 201
    assert stored().gates[1].inputs == ["GAUGE", "ALARM", "PUMP"]
    [change] = api.get(here + "history/").json()["results"]
    assert (change["actor"], change["revision"], "PUMP" in change["summary"][0]) == ("owner", 2, True)
    assert api.post(here + "history/undo/").json() == {"revision": 3}
    assert len(stored().events) == 3
    api.post(here + "history/redo/")
    assert len(stored().events) == 4
    assert problem(api.post(here + "history/restore/", {"revision": 1, "seen_revision": 3}), 409)["code"] == "conflict"
    api.post(here + "history/restore/", {"revision": 1, "seen_revision": 4})
    assert len(stored().events) == 3


@pytest.mark.parametrize("id_", ["P-101 A/B", "شیر ۱", "50% ?#"])
def test_any_id_has_an_address(api, here, id_):
    made = api.post(here + "events/", {"id": id_})
    assert made["Location"].endswith(f"/events/{quote(id_, safe='')}/")
    assert api.get(made["Location"]).json()["id"] == id_


def test_events_in_bulk_are_all_or_nothing(api, here):
    before = stored()
    events = [{"id": "VALVE", "probability": 0.5}, {"id": "NEW", "probability": 2}, {"id": "ALARM", "mtbf_hours": 9}]
    errors = problem(api.patch(here + "events/", {"events": events}), 400)["errors"]
    assert {error["subject"] for error in errors} == {"NEW", "ALARM"}
    assert problem(api.patch(here + "events/", {"events": events[:1] * 2}), 400)["errors"][0]["code"] == "doubled_id"
    assert stored() == before
    assert api.patch(here + "events/", {"events": [events[0], {"id": "NEW"}]}).json() == {"revision": 2}
    assert [(each.id, each.label, each.probability) for each in stored().events[::3]] == [
        ("VALVE", "Inlet valve sticks", 0.5),
        ("NEW", "", None),
    ]


def test_an_error_names_its_field(api, here):
    errors = problem(api.patch(here + "events/VALVE/", {"probabilty": 0.1, "label": 3}), 400)["errors"]
    assert {error["field"]: error["code"] for error in errors} == {"probabilty": "unknown_key", "label": "wrong_type"}
    assert any("“probability”" in error["message"] for error in errors)
    assert problem(api.post(here + "events/", {"id": "TOP"}), 400)["errors"][0]["code"] == "doubled_id"
    assert problem(api.post(here + "events/", {"id": "VALVE"}), 400)["errors"][0]["field"] == "id"
    assert problem(api.patch(here + "gates/BOTH/", {"inputs": ["TOP"]}), 400)["errors"][0]["code"] == "cycle"


def test_strengths_follow_their_inputs(api, here):
    api.patch(here + "gates/BOTH/", {"type": "noisy_or", "strengths": [0.9, 0.1]})
    gate = api.patch(here + "gates/BOTH/", {"inputs": ["ALARM", "VALVE", "GAUGE"]}).json()
    assert gate["strengths"] == [0.1, None, 0.9]


def test_a_patch_leaves_the_other_keys(api, here):
    api.patch(here + "method/", {"aggregation": "similarity"})
    assert api.patch(here + "method/", {"beta": 0.2}).json()["aggregation"] == "similarity"
    model = api.patch(here + "model/", {"top": "BOTH", "conclusions": "Add an alarm."}).json()
    assert (model["top"], model["method"]["beta"], len(model["events"])) == ("BOTH", 0.2, 3)
    assert problem(api.patch(here + "model/", {"elicitation": {}}), 400)["errors"][0]["code"] == "unknown_key"


def test_a_renamed_event_keeps_its_place_and_its_answers(api, round_, owner):
    here = address_of(round_.study)
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "H"}})
    assert api.patch(here + "events/VALVE/", {"id": "INLET"}).status_code == 200
    assert stored().gates[0].inputs == ["BOTH", "INLET"]
    assert [answer["event"] for answer in api.get(here + "rounds/1/answers/").json()["results"]] == ["INLET"]
    reworded = {"label": "Outlet valve sticks"}
    assert problem(api.patch(here + "events/INLET/", reworded), 409)["code"] == "unconfirmed"
    assert api.patch(here + "events/INLET/?confirm=true", reworded).status_code == 200


def test_a_renamed_parameter_is_followed_by_formulas(api, make_study):
    here = address_of(make_study(**WHOLE_STUDY))
    api.patch(here + "parameters/p_valve/", {"id": "q"})
    assert stored().events[0].formula == "q"
    assert problem(api.patch(here + "outcomes/fire/", {"id": "blaze"}), 400)["errors"][0]["code"] == "fixed_id"
    for address in ("parameters/q/", "outcomes/fire/", "events/IGNITION/"):
        assert problem(api.delete(here + address), 409)["code"] == "in_use"


def test_a_branch_goes_only_when_confirmed(api, here):
    warnings = problem(api.delete(here + "gates/BOTH/"), 409)["errors"]
    assert {warning["subject"] for warning in warnings} == {"GAUGE", "ALARM"}
    assert api.delete(here + "gates/BOTH/?confirm=true").status_code == 204
    assert [event.id for event in stored().events] == stored().gates[0].inputs == ["VALVE"]


def test_what_the_pages_refuse_is_refused(api, make_study):
    finished = [
        event if "elicited" not in event else {"id": "GAUGE", "probability": 0.2} for event in WHOLE_STUDY["events"]
    ]
    study = make_study(**WHOLE_STUDY | {"events": finished})
    here = address_of(study)
    impossible = {"evidence": {"TOP": False, "VALVE": True}}
    problem(api.put(here + "evidence/", impossible), 400)
    problem(api.post(here + "evidence-sets/", impossible | {"id": "new"}), 400)
    bleve_of_cold_liquid = {"effect": "bleve", "release": {"kind": "tank", "tank": "T4", "rupture": True}}
    assert problem(api.patch(here + "scenarios/S1/", bleve_of_cold_liquid), 400)["errors"][0]["subject"] == "S1"
    assert stored() == study.document


def test_records_replace_their_period(api, here):
    def record(period, failures):
        return {"event": "VALVE", "period": period, "failures": failures, "demands": 100}

    api.patch(here + "records/", {"records": [record("2028", 1), record("2029", 2)]})
    api.patch(here + "records/", {"records": [record("2029", 3)]})
    problem(api.patch(here + "records/", {"records": [record("2030", 1), record("۲۰۳۰", 2)]}), 400)
    problem(api.patch(here + "records/", {"records": [record("2030", 101)]}), 400)
    assert [each["failures"] for each in api.get(here + "records/", {"event": "VALVE"}).json()["results"]] == [1, 3]


def test_parts_are_filtered_and_ordered(api, here):
    api.post(here + "events/", {"id": "NEW", "elicited": True})

    def ids(**query):
        return [event["id"] for event in api.get(here + "events/", query).json()["results"]]

    assert ids(ordering="-probability") == ["ALARM", "GAUGE", "VALVE", "NEW"]
    assert ids(elicited="true") == ["NEW"]
    assert ids(search="MISREAD") == ["GAUGE"]
    assert "NEW" in [gap["subject"] for gap in api.get(here + "gaps/").json()["results"]]


def test_a_site_plan(api, here):
    made = api.post(here + "site-pictures/", picture(), "image/png").json()
    plan = {"image": made["name"], "metres_per_pixel": 2, "origin_x_px": 60, "origin_y_px": 50}
    assert api.patch(here + "model/", {"site_plan": plan}).status_code == 200
    assert api.get(made["url"])["Content-Type"].startswith("image/")
    problem(api.post(here + "site-pictures/", b"no picture", "image/png"), 400)


@pytest.mark.parametrize(
    ("address", "contradictory"),
    [
        ("tanks/T4/", {"mass_kg": 100}),
        ("tanks/T4/", {"volume_m3": 5}),
        ("weathers/D5/", {"wind_from_deg": 90, "wind_rose": [1, 1, 1, 1]}),
        ("substances/solvent/", {"cas": "67-64-1"}),
    ],
)
def test_contradictory_input_is_the_senders_fault(api, make_study, address, contradictory):
    refused = problem(api.patch(address_of(make_study(**WHOLE_STUDY)) + address, contradictory), 400)
    assert [error["code"] for error in refused["errors"]] == ["conflict"]
