import html
import re

import pytest
from django.urls import reverse

from riskstudy.studies.models import Study
from riskstudy.studies.undo import change_undo
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY
from tests.stored import stored

GROUP = {"id": "CC1", "label": "Same supply", "members": ["GAUGE", "ALARM"], "beta": 0.5}
GROUP_FORM = {"command": "group", "label": "Same supply", "members": ["GAUGE", "ALARM"], "model": "beta"}
RECORD_FORM = {"command": "record", "event": "ALARM", "period": "2024", "over": "demands"}


def text_of(response):
    markup = response.content.decode().replace("<sup>", "^").replace("</sup>", "")
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def records_of(study, id_="ALARM"):
    event = next(event for event in stored(study).events if event.id == id_)
    return [(record.period, record.failures, record.exposure) for record in event.records]


@pytest.fixture
def bow_tie(make_study):
    return make_study(**RIGHT_SIDE)


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


@pytest.mark.parametrize(
    ("model", "typed", "saved"),
    [("beta", "0,1", 0.1), ("mgl", "10 %", [0.1]), ("alpha", "0,9; 0,1", [0.9, 0.1]), ("phi", "0.8, 0.2", [0.8, 0.2])],
)
def test_a_group_is_added_and_undone(client, study, editor, model, typed, saved):
    url = reverse("model-dependence", args=[study.pk])
    page = client.post(url, GROUP_FORM | {"model": model, "factors": typed}, follow=True)
    assert "Gauge is misread; Alarm fails" in text_of(page)
    assert getattr(stored(study).common_causes[0], model) == saved
    assert "Same supply" in text_of(client.get(reverse("model-history", args=[study.pk])))
    change_undo(study=study, actor=editor)
    assert stored(study).common_causes == []


def test_a_group_is_checked_changed_and_deleted(client, make_study):
    study = make_study(common_causes=[GROUP])
    url, form = reverse("model-dependence", args=[study.pk]), GROUP_FORM | {"factors": "0.2"}
    assert "already in the group" in text_of(client.post(url, form))
    url, seen = url + "?group=CC1", study.revision
    assert "add up to 1" in text_of(client.post(url, form | {"seen": seen, "model": "phi"}))
    client.post(url, form | {"seen": seen})
    assert "Someone else has meanwhile changed" in text_of(client.post(url, form | {"seen": seen, "factors": "0.3"}))
    assert stored(study).common_causes[0].beta == 0.2
    client.post(url, {"command": "delete"})
    assert stored(study).common_causes == []


def test_a_barrier_is_made_to_depend_on_an_earlier_one(client, bow_tie, finished_run):
    url = reverse("model-dependence", args=[bow_tie.pk])
    form = {"command": "dependent", "event": "IGNITES", "on": "ALARM", "if_so": "0.5", "if_not": "0.01"}
    assert "cause of itself" in text_of(client.post(url, form | {"event": "ALARM", "on": "TOP"}))
    assert "If “Alarm fails” does not occur 0.01" in text_of(client.post(url, form, follow=True))
    panel = client.get(reverse("model", args=[bow_tie.pk]), {"node": "IGNITES"})
    assert "If “Alarm fails” occurs" in text_of(panel)
    results = finished_run(Study.objects.get(pk=bow_tie.pk)).results
    assert results["outcomes"]["fire"]["probability"] == pytest.approx(0.3 * (1 - 0.8 * 0.99) * 0.5)


def test_the_dashboard_names_common_causes(client, make_study, finished_run):
    study = make_study(common_causes=[GROUP])
    run = finished_run(study)

    def page(name, **query):
        return text_of(client.get(reverse(name, args=[study.pk, run.number]), query))

    # 1 − 0.99 × 0.9 × (1 − 0.1 × 0.2) with the group, and 1 − 0.99 × 0.94 without.
    assert "understate the top event: 0.0694 in place of 0.127" in page("run")
    assert "fails all its members. Without this alone, it would be 76.5 % lower" in page("run")
    assert "Tank overflows Top event 0.127 0.0694 × 1.83" in page("run-dependence")
    assert "“Same supply” fails all its members CC1 Single point of failure 0.100 76.5 %" in page("run-events")
    assert "CC1 Single point of failure 1 0.100" in page("run-cut-sets", containing="CC1")
    assert "(by itself) GAUGE Alarm fails (by itself) ALARM 2 0.0200" in page("run-cut-sets", containing="ALARM")
    assert "0.500 × 0.200" in page("run-working", node="CC1")
    assert "by itself with 0.200" in page("run-working", node="ALARM")


def test_a_viewer_asks_why_and_stores_nothing(client_of, viewer, bow_tie):
    url = reverse("model-network", args=[bow_tie.pk])
    page = text_of(client_of(viewer).get(url, {"mark": "TOP"}, follow=True))
    # P(top) is 0.0694, of which the gauge takes part in 0.2 × (1 − 0.7 × 0.99).
    assert "Gauge is misread GAUGE 0.200 0.885 × 4.42" in page
    assert "at 0.856 given the evidence: Gauge is misread + Alarm fails" in page
    assert "one situation, not a year" in page
    assert "Keep it" not in page
    assert Study.objects.get(pk=bow_tie.pk).revision == bow_tie.revision


def test_an_event_that_explains_nothing_is_said_to_be_probable_anyway(client, make_study):
    events = [
        {"id": "VALVE", "probability": 0.1},
        {"id": "GAUGE", "probability": 0.9},
        {"id": "ALARM", "probability": 0},
    ]
    page = client.get(reverse("model-network", args=[make_study(events=events).pk]), {"yes": "TOP"})
    assert "at 0.900 given the evidence: VALVE + GAUGE (probable anyway)." in text_of(page)


def test_an_observed_outcome_and_impossible_evidence(client, bow_tie):
    url = reverse("model-network", args=[bow_tie.pk])
    assert "Ignition IGNITES 0.100 1 × 10.0" in text_of(client.get(url, {"yes": "overflow\tfire"}))
    url += "?yes=overflow%09fire&no=IGNITES&yes=GAUGE"
    clash = text_of(client.get(url)).partition("impossible")[2].partition("Network")[0]
    assert "“Ignition” did not occur" in clash
    assert "The outcome was “Pool fire”" in clash
    assert "Gauge" not in clash
    for form in ({"command": "keep", "label": "No"}, {"command": "own"}):
        assert "Saved." not in text_of(client.post(url, form, follow=True))
    assert stored(bow_tie) == bow_tie.document


@pytest.mark.parametrize(
    "query", ["yes=NOPE", "yes=a%09b", "yes=%00", "no=overflow%09fire", "mark=%09", "yes=TOP&page=x"]
)
def test_an_address_made_by_hand_gives_a_page(client, bow_tie, query):
    url = reverse("model-network", args=[bow_tie.pk])
    assert client.get(f"{url}?{query}", follow=True).status_code == 200
    assert client.post(f"{url}?{query}", {"command": "keep", "label": "x"}, follow=True).status_code == 200


def test_evidence_is_kept_and_run(client, bow_tie, finished_run):
    url, keep = reverse("model-network", args=[bow_tie.pk]), {"command": "keep", "label": "Night shift"}
    client.post(url + "?yes=VALVE", keep)
    assert "already kept" in text_of(client.post(url + "?yes=TOP&no=VALVE", keep))
    client.post(url + "?yes=TOP&no=VALVE", keep | {"replace": "on"})
    client.post(url + "?yes=GAUGE", {"command": "own"})
    run = finished_run(Study.objects.get(pk=bow_tie.pk))
    assert run.results["evidence_sets"]["E1"]["events"]["GAUGE"]["probability"] == 1
    assert run.results["top"]["probability"] == pytest.approx(0.0694)
    page = text_of(client.get(reverse("run-network", args=[bow_tie.pk, run.number]), {"yes": "GAUGE"}))
    assert "Tank overflows TOP 0.0694 0.307" in page
    client.post(url, {"delete": "E1"})
    client.post(url, {"command": "clear"})
    assert stored(bow_tie) == bow_tie.document


@pytest.mark.parametrize(("ending", "mark"), [("svg", b"Conditional"), ("png", b"\x89PNG"), ("xdsl", b"<smile")])
def test_downloads(client, bow_tie, ending, mark):
    assert mark in client.get(reverse(f"model-network-{ending}", args=[bow_tie.pk]), {"yes": "TOP"}).content


@pytest.mark.parametrize(
    "keys", [{"top": None, "gates": [], "events": []}, {"events": [{"id": "VALVE"}, *SMALL_STUDY["events"][1:]]}]
)
def test_an_unfinished_study_says_what_is_missing(client, make_study, keys):
    study = make_study(**keys)
    for name in ("model-network", "model-network-xdsl", "model-network-png"):
        assert "No probabilities can be shown" in text_of(client.get(reverse(name, args=[study.pk]), follow=True))
    for name in ("model-dependence", "model-records"):
        assert client.get(reverse(name, args=[study.pk])).status_code == 200


def test_records_by_hand(client, study):
    url, form = reverse("model-records", args=[study.pk]), RECORD_FORM | {"failures": "2", "exposure": "10"}
    assert "more failures (2) than demands (1)" in text_of(client.post(url, form | {"exposure": "1"}))
    # 2.5 failures in 10 + 0.5 / 0.3 demands.
    assert "from 0.300 to 0.214" in text_of(client.post(url, form, follow=True))
    assert "counted twice" in text_of(client.post(url, form | {"period": "۲۰۲۴"}))
    assert "all over demands or all over hours" in text_of(client.post(url, form | {"period": "x", "over": "hours"}))
    client.post(url, form | {"period": "2023"})
    seen = Study.objects.get(pk=study.pk).revision
    client.post(url + "?event=ALARM&record=2024%231", form | {"failures": "0", "seen": seen})
    assert "Someone else has meanwhile changed" in text_of(
        client.post(url + "?event=ALARM", {"delete": "2024#1", "seen": seen}, follow=True)
    )
    assert records_of(study) == [("2023", 2, 10), ("2024", 0, 10)]
    client.post(url + "?event=ALARM", {"delete": "2023#1", "seen": Study.objects.get(pk=study.pk).revision})
    assert records_of(study) == [("2024", 0, 10)]


def test_a_prior_that_disagrees_can_be_weakened(client, make_study, finished_run):
    rare = {"id": "VALVE", "probability": 3e-10, "records": [{"period": "2024", "failures": 5, "demands": 10}]}
    study = make_study(**RIGHT_SIDE | {"events": [rare, *RIGHT_SIDE["events"][1:]]})
    run = finished_run(study)
    address = [study.pk, run.number]
    assert "the records alone give 0.500" in text_of(client.get(reverse("run-records", args=address)))
    assert "= 3.30 × 10^−9" in text_of(client.get(reverse("run-working", args=address), {"node": "VALVE"}))
    for query in ({}, {"outcomes": "0"}, {"event": "VALVE"}):
        assert b"<svg" in client.get(reverse("run-records-chart", args=address), query).content
    url = reverse("model-records", args=[study.pk]) + "?event=VALVE"
    offer = re.search('type="hidden" name="prior_weight" value="(.*?)"', client.get(url).content.decode())[1]
    assert "to 0.250" in text_of(client.post(url, {"command": "weight", "prior_weight": offer}, follow=True))


def test_an_import_replaces_only_its_own_periods(client, study):
    for period in ("2023", "2024"):
        form = RECORD_FORM | {"period": period, "failures": "1", "exposure": "5"}
        client.post(reverse("model-records", args=[study.pk]), form)
    url = reverse("import-records", args=[study.pk])
    assert "all over demands" in text_of(client.post(url, {"text": "Event,Period,Failures,Hours\nALARM,2025,1,90"}))
    preview = client.post(url, {"text": "Event,Period,Failures,Demands\nALARM,2025,0,8\nALARM,2024,2,6"})
    assert "2 in 6 demands was 1 in 5 demands" in text_of(preview)
    assert len(records_of(study)) == 2
    client.post(url, {"ticket": preview.context["proposal"].ticket})
    assert records_of(study) == [("2023", 1, 5), ("2024", 2, 6), ("2025", 0, 8)]
