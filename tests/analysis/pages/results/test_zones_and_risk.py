"""A run's pages for its zones and risk."""

import html
import re
from xml.etree import ElementTree

import pytest
from django.urls import reverse

from analysis.exhibits.table import rough
from analysis.models import Run
from riskstudy.document.study_file import document_from_data
from riskstudy.studies.services import study_create
from tests.analysis.consequence_studies import BOW_TIE, FIRE_FREQUENCY, POOL_FIRE, SUMMER

NAME = "Fire <i>$in$ the bund"
FIRE = POOL_FIRE | {"label": NAME, "outcome": "fire"}
IN_THE_FLAME = {"places": [{"id": "P1", "label": "Pump <i>house", "x_m": 1, "y_m": 0, "people": 4}]}


@pytest.fixture
def page_of(client_of, viewer):
    client = client_of(viewer)

    def page_of(run, name, **query):
        """The page, once each of its charts has come as SVG."""
        page = client.get(reverse(name, args=[run.study_id, run.number]), query)
        assert page.status_code == 200
        assert "<i>" not in page.text
        for address in re.findall(r'<img class="(?:map|chart)" src="([^"]+)"', page.text):
            assert ElementTree.fromstring(client.get(html.unescape(address)).content).tag.endswith("svg")
        return page

    return page_of


def texts(table):
    return [[cell.text.replace("\xa0", " ") for cell in row] for row in table.rows]


def test_four_people_in_the_flame_die_at_each_fire(make_study, finished_run, page_of):
    calm = SUMMER | {"wind_m_s": 0.5}
    run = finished_run(make_study(**BOW_TIE, weathers=[calm], scenarios=[FIRE | {"share": 0.5}], people=IN_THE_FLAME))
    expected = rough(4 * 0.5 * FIRE_FREQUENCY)
    assert f"{expected} deaths are expected a year: on average one in 72 years." in page_of(run, "run").text
    risk = page_of(run, "run-risk").context
    assert texts(risk["scenarios"]) == [[NAME, "3.5 × 10⁻³", "4.0", expected, "100 %"]]
    assert [row[1] for row in texts(risk["verdicts"])] == ["Unacceptable", "Unacceptable", "Not judged", "Acceptable"]
    assert "1 criterion could not be judged." in risk["sentences"]
    # Without the gauge or the alarm, only the valve's 0.01 of 0.0694 is left.
    assert [[row[1] for row in texts(table)] for table in risk["causes"]] == [["86 %", "86 %", "14 %"], ["100 %"]]
    assert any("wind under 1 m/s" in text for text in risk["scenarios"].rows[0][2].warnings)
    assert risk["records"] is None

    scenario = page_of(run, "run-scenario", scenario="S1")
    assert "Pool fire as a tilted solid flame" in scenario.text
    assert "ALOHA" in scenario.text
    assert reverse("validation") in scenario.text
    assert ["Deaths per event, over all wind directions", "4.0"] in texts(scenario.context["harm"])


def test_the_band_the_records_and_the_evidence_are_told_apart(make_study, finished_run, page_of):
    valve, gauge, _alarm, spark = BOW_TIE["events"]
    events = [valve, gauge, {"id": "ALARM", "fuzzy_probability": [0.2, 0.3, 0.4]}]
    events.append(spark | {"records": [{"failures": 0, "demands": 45}]})
    line = {"id": "C1", "measure": "fn_curve", "deaths": 1, "slope": 2, "acceptable": 1e-4, "unacceptable": 0.05}
    keys = {"weathers": [SUMMER], "scenarios": [FIRE], "people": IN_THE_FLAME, "criteria": [line]}
    page = page_of(finished_run(make_study(**BOW_TIE | {"events": events}, **keys, evidence={"TOP": True})), "run-risk")
    # The spark falls from 0.1 to 0.5 / (5 + 45).
    records = texts(page.context["records"])
    assert records[0] == ["Expected deaths a year", "0.028", "2.8 × 10⁻³", "× 0.10"]
    assert records[-1] == ["C1", "Unacceptable", "Tolerable", "new verdict"]
    assert texts(page.context["verdicts"])[0][2:] == ["6.9 × 10⁻⁴", "6.3 × 10⁻⁶", "—", "3.1 × 10⁻³"]
    assert page.context["figures"][0][1].detail.replace("\xa0", " ") == "Fuzzy band: 2.0 × 10⁻³ to 3.6 × 10⁻³"
    assert "0.040 deaths are expected. That is no yearly figure" in page.text


def test_what_is_left_out_is_named_also_for_a_run_of_the_first_release(make_study, finished_run, page_of):
    weathers = [SUMMER | {"share": 1}, SUMMER | {"id": "W2", "label": "Winter"}]
    scenarios = [FIRE, POOL_FIRE | {"id": "S2", "label": "Loose <i>end"}]
    run = finished_run(make_study(**BOW_TIE, weathers=weathers, scenarios=scenarios, people=IN_THE_FLAME))
    new = page_of(run, "run-risk")
    del run.results["risk"]["left_out"], run.results["risk"]["highest_individual_risk"]
    Run.objects.filter(pk=run.pk).update(results=run.results)
    old = page_of(run, "run-risk")
    for page in (new, old):
        assert "no share of an outcome: “Loose &lt;i&gt;end”." in page.text
        assert "no share of the year: “Winter”." in page.text
        assert "counts all" not in page.text
        assert dict(page.context["figures"])["Highest individual risk a year"].text == rough(FIRE_FREQUENCY)
    assert ["Run the study again" in page.text for page in (new, old)] == [False, True]


def test_a_risk_without_people_asks_for_them(make_study, finished_run, page_of):
    page = page_of(finished_run(make_study(**BOW_TIE, weathers=[SUMMER], scenarios=[FIRE])), "run-risk")
    assert "no people yet" in page.text
    assert 'id="fn"' not in page.text


def test_a_study_of_zones_alone(owner, share, client_of, finished_run, page_of):
    cloud = {"id": "S1", "substance": "chlorine", "effect": "toxic", "release": {"kind": "rate", "rate_kg_s": 20}}
    faint = cloud | {"id": "S2", "levels": [900_000], "release": {"kind": "rate", "rate_kg_s": 1e-6, "height_m": 50}}
    data = {"format": "riskstudy/1", "weathers": [SUMMER], "scenarios": [cloud, faint]}
    study = share(study_create(actor=owner, document=document_from_data(data)))
    run, client = finished_run(study), client_of(owner)
    assert client.get(run.get_absolute_url()).url == reverse("run-zones", args=[study.pk, 1])
    for address in (study.get_absolute_url(), reverse("runs", args=[study.pk])):
        assert "Zones only" in client.get(address).text
    assert client.get(reverse("run-risk", args=[study.pk, 1])).status_code == 404

    zones = page_of(run, "run-zones", weather="none such", wind="nan", zones="lethal")
    assert "Top event and causes" not in zones.text
    assert run.checksum in zones.text
    (far,), (near,) = (table.rows for table in zones.context["comparisons"])
    assert far[5].text == "over\xa010\xa0km"
    assert "no model here holds" in far[5].warnings[0]
    assert near[3].text == "not\xa0reached"
    scenario = page_of(run, "run-scenario", scenario="S1")
    assert texts(scenario.context["footprints"][0]["table"])[-1] == ["AEGL-1", "over 10 km", "—", "—", "—"]
    assert "Dense: the cloud starts at" in scenario.text
    page_of(run, "run-scenario", scenario="S2")


def test_a_run_without_scenarios_has_no_such_pages(study, finished_run, client_of, owner):
    run, client = finished_run(study), client_of(owner)
    assert "Zones and harm" not in client.get(run.get_absolute_url()).text
    for name in ("run-zones", "run-scenario", "run-risk"):
        assert client.get(reverse(name, args=[study.pk, 1])).status_code == 404


def test_the_validation_page_shows_weak_rows_too(client_of, viewer):
    page = client_of(viewer).get(reverse("validation"))
    rows = [row for table in page.context["tables"] for row in table.rows]
    assert {"Met", "None set"} <= {row[-1].text for row in rows}
    assert any(float(row[3].text) < 0.9 for row in rows)


def test_a_run_of_release_0_1_asks_to_be_run_again_where_it_has_a_dense_cloud(make_study, finished_run, page_of):
    cloud = {"id": "S2", "substance": "chlorine", "effect": "toxic", "release": {"kind": "rate", "rate_kg_s": 5}}
    run = finished_run(make_study(weathers=[SUMMER], scenarios=[POOL_FIRE, cloud]))

    def told():
        pages = page_of(run, "run-zones"), *(page_of(run, "run-scenario", scenario=id_) for id_ in ("S1", "S2"))
        return ["how far a dense cloud reaches. Run the study again." in page.text for page in pages]

    assert told() == [False, False, False]
    for scenario in run.results["scenarios"].values():
        found = scenario["weathers"]["W1"]
        for zone in (*found["zones"], *found["lethal_zones"]):
            zone["distance_m"] = zone.pop("downwind_m")
    run.save()
    assert told() == [True, False, True]
