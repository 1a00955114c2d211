import pytest
from django.urls import reverse

from analysis.examples import examples
from analysis.services.run_selectors import outdated_numbers
from analysis.services.studies import study_import
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.rounds.selectors import round_questions
from riskstudy.document.schema import Method
from riskstudy.document.study_file import document_from_data
from riskstudy.studies.services import study_update
from tests.analysis.studies import FIVE_TRIANGLES
from tests.analysis.studies import study as small_study
from tests.stored import fresh

MARKUP = "<b>Blower</b> 100% %(x)s $a$"
REMOVAL = {"label": MARKUP, "kind": "remove", "target": "BE27", "status": "proposed", "cost": "5000", "factor": "?"}


@pytest.fixture
def claus(owner, share):
    return share(study_import(actor=owner, document=examples()["claus-furnace"]))


@pytest.fixture
def client(client_of, owner):
    return client_of(owner)


def address(name, run):
    return reverse(name, args=[run.study_id, run.number])


def panel_study(owner, *rounds, label=""):
    events = {"A": {"elicited": True, "label": label}, "B": {"elicited": True}}
    panel = {"experts": [{"id": id_, "score": 1} for id_ in "xy"]}
    panel["rounds"] = [{"scale": FIVE_TRIANGLES, "answers": answers} for answers in rounds]
    return study_import(actor=owner, document=small_study({"TOP": "or A B"}, events, elicitation=panel))


def test_the_finding_names_the_expert_on_whom_the_lead_rests(owner, client, finished_run):
    run = finished_run(panel_study(owner, {"x": {"A": "VH", "B": "L"}, "y": {"A": "L", "B": "M"}}, label=MARKUP))
    response = client.get(address("run-robustness", run))
    assert response.context["findings"][:2] == [
        f"The lead of “{MARKUP}” (A) does not hold under 1 of the 14 variations.",
        "The lead goes to B in these cases: Without expert x.",
    ]
    assert "<b>Blower" not in response.text
    for name in ("run-tornado", "run-rank-ranges"):
        assert client.get(address(name, run)).content.startswith(b"<?xml")


def test_an_unanswered_event_is_told(owner, client, finished_run):
    run = finished_run(panel_study(owner, {"x": {"A": "H", "B": "L"}, "y": {"A": "H"}}))
    findings = client.get(address("run-robustness", run)).context["findings"]
    assert findings[0] == "A stays the leading cause under all 13 variations."
    assert "Without expert x, no usable answer is left for: B." in findings


def test_a_reference_figure_shows_at_once_and_outdates_nothing(claus, client, finished_run):
    run = finished_run(claus)
    typed = {"event": "BE27", "probability": "0.5", "source": "Handbook"}
    (row,) = client.post(address("run-robustness", run), typed, follow=True).context["checks"].rows
    assert (row[1].text, row[1].detail, row[4].text) == ("0.500", "Handbook", "Outside the band")
    assert not outdated_numbers(fresh(claus), [run])
    cleared = client.post(address("run-robustness", run), {"event": "BE27"}, follow=True)
    assert not cleared.context["checks"].rows


def test_a_round_is_opened_on_the_chosen_events_once(owner, client, finished_run):
    study = panel_study(
        owner, {"x": {"A": "H", "B": "L"}, "y": {"A": "M", "B": "H"}}, {"x": {"A": "H"}, "y": {"A": "H"}}
    )
    page = address("run-ask-next", finished_run(study))
    assert client.get(page).context["offers"] == [("B", "B", True), ("A", "A", False)]
    assert "Choose at least one event." in client.post(page).text
    assert client.post(page, {"events": ["A", "B"]}).status_code == 302
    opened = study.rounds.filter(is_open=True)
    assert [(each.follows.number, [q.event.id for q in round_questions(each)]) for each in opened] == [
        (1, ["B"]),
        (2, ["A"]),
    ]
    assert "is being asked in round 3" in client.post(page, {"events": ["B"]}).text
    assert study.rounds.count() == 4


def test_a_new_measure_shows_on_an_earlier_run_and_is_frozen_in_the_next(
    claus, client, client_of, viewer, finished_run
):
    run = finished_run(claus)
    response = client.post(reverse("measure", args=[claus.pk]) + "?run=1", REMOVAL, follow=True)
    assert response.context["ranking"].rows[0][2].text.value == pytest.approx(4.0e-5, abs=5e-7)
    assert "<b>Blower" not in response.text
    assert not outdated_numbers(fresh(claus), [run])
    client.post(reverse("measures", args=[claus.pk]), {"measure_budget": "4000", "currency": "EUR"})
    reader = client_of(viewer)
    assert "no set within 4,000\u00a0EUR" in reader.get(address("run-measures", run)).text
    assert "all 2 sets" in reader.get(address("run-measures", run), {"budget": "5000"}).text
    assert reader.get(address("run-measures", run), {"budget": "much", "objective": "risk"}).context["form"].errors
    assert "is not a measure" in reader.get(address("run-combination", run), {"take": "M9"}).text
    assert finished_run(claus).results["measures"]["each"][0]["cost"] == 5000


def test_a_refused_or_stale_measure_saves_nothing(claus, client):
    page = reverse("measure", args=[claus.pk])
    refused = client.post(page, REMOVAL | {"kind": "scale", "target": "AIR", "factor": "2"})
    assert refused.context["form"].errors == {"factor": ["Give a factor from 0 to 1."]}
    client.post(page, REMOVAL)
    seen = fresh(claus).revision
    assert client.post(page + "?id=M1", REMOVAL | {"owner": "Maintenance", "seen": seen}).status_code == 302
    assert "changed this to “Maintenance”" in client.post(page + "?id=M1", REMOVAL | {"owner": "Me", "seen": seen}).text
    assert [each.owner for each in fresh(claus).document.measures] == ["Maintenance"]
    client.post(page + "?id=M1", {"delete": ""})
    assert "no longer in the study" in client.post(page + "?id=M1", {"delete": ""}, follow=True).text
    assert not fresh(claus).document.measures


def test_a_measure_on_what_a_run_lacks_is_named_and_left_out(study, owner, client, finished_run):
    run, data = finished_run(study), study.document.to_data()
    data["events"].append({"id": "NEW", "probability": 0.1})
    later = document_from_data(data | {"measures": [{"id": "m", "kind": "remove", "target": "NEW"}]})
    study_update(study=study, actor=owner, events=later.events, measures=later.measures)
    assert "need a new run" in client.get(address("run-measures", run)).text


def test_a_model_too_large_for_the_page_shows_the_runs_own_measures(claus, client, finished_run, monkeypatch):
    client.post(reverse("measure", args=[claus.pk]), REMOVAL)
    run = finished_run(claus)
    monkeypatch.setattr("analysis.services.amended_run.SECONDS", 0)
    response = client.get(address("run-measures", run))
    assert len(response.context["ranking"].rows) == 1
    assert "too large to try" in client.get(address("run-measures", run), {"budget": "1"}).text


def test_conclusions_outdate_no_run_and_overwrite_nobody(claus, client, client_of, viewer, finished_run):
    run, page = finished_run(claus), reverse("conclusions", args=[claus.pk])
    seen = fresh(claus).revision
    client.post(page, {"text": "Buy a <b>blower</b>.", "seen": seen})
    assert "Mine" in client.post(page, {"text": "Mine", "seen": seen}).text
    assert "Buy a &lt;b&gt;blower" in client_of(viewer).get(page).text
    assert not outdated_numbers(fresh(claus), [run])


def test_two_runs_of_a_study_are_compared_with_what_changed(claus, client, finished_run):
    finished_run(claus)
    found = client.get(address("run-comparison", finished_run(claus, method=Method()))).context["found"]
    assert [[cell.text for cell in row] for row in found.inputs.rows] == [["Defuzzification", "Area", "Centroid"]]
    changes = {row[0].subject.id: row[-1].text for row in found.events.rows}
    assert (changes["BE27"], changes["BE5"]) == ("Method", "—")
    assert found.findings[-1] == "Events in both runs: 32. With another probability: 20."


def test_another_studys_run_is_compared_only_for_those_who_may_see_it(claus, owner, viewer, client_of, finished_run):
    data = examples()["claus-furnace"].to_data()
    round_ = data["elicitation"]["rounds"][0]
    round_["scale"] = BUILT_IN["six_triangles"].model_dump()
    for answers in round_["answers"].values():
        answers.update({id_: "FL" for id_, term in answers.items() if term == "M"})
    other = finished_run(study_import(actor=owner, document=document_from_data(data | {"title": "Six terms"})))
    page = address("run-comparison", finished_run(claus))
    found = client_of(owner).get(page, {"with": other.pk}).context["found"]
    assert [cell.text for cell in found.inputs.rows[0]] == [
        "Scale",
        "Six triangles (terms: 6)",
        "Five triangles (terms: 5)",
    ]
    assert any("FL → M" in row[-1].text for row in found.events.rows)
    assert "Six terms" not in client_of(viewer).get(page).text
    assert client_of(viewer).get(page, {"with": other.pk}).status_code == 404


def test_the_measures_tab_says_that_a_frequent_cause_counts_once(owner, client, finished_run):
    events = {"A": {"failure_rate_per_hour": 12 / 8760, "label": "Hose is coupled"}, "B": {"probability": 0.001}}
    measures = [{"id": "M1", "kind": "scale", "target": "A", "factor": 0.5}]
    run = finished_run(study_import(actor=owner, document=small_study({"TOP": "and A B"}, events, measures=measures)))
    (caution,) = client.get(address("run-measures", run)).context["cautions"]
    assert "“Hose is coupled” can occur repeatedly" in caution
