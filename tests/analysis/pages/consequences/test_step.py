"""The Consequences step, through its pages."""

import json

import pytest
from django.urls import reverse

from analysis.examples import examples
from analysis.pages.consequences.forms import surroundings
from analysis.pages.consequences.forms.scenarios import ScenarioForm
from riskstudy.document.edits import entries
from riskstudy.document.kinds import KINDS
from riskstudy.document.scenario_names import HOLE_UNITS, as_typed
from riskstudy.document.substances import hazards_of
from tests.analysis.consequence_studies import BOW_TIE, POOL_FIRE, SUMMER, TANK, as_sent, edit_address, send
from tests.page_forms import form_with, seen_on
from tests.stored import stored

FIRE = json.dumps([None, "fire"])
LEAK = {"substance": "hexane", "effect": "pool_fire", "kind": "tank", "tank": "T1"}


@pytest.fixture
def study(make_study):
    return make_study(**BOW_TIE, weathers=[SUMMER], tanks=[TANK])


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def errors(response):
    assert response.status_code == 200
    return {name: " ".join(messages) for name, messages in response.context["form"].errors.items()}


def test_the_step_leads_from_nothing_to_a_run(make_study, client):
    def next_action(**keys):
        return client.get(reverse("scenarios", args=[make_study(**BOW_TIE, **keys).pk])).context["status"].next_action

    assert next_action().label == "Add a weather"
    assert next_action(weathers=[SUMMER]).label == "Add a tank"
    assert next_action(weathers=[SUMMER], tanks=[TANK]).label == "Add a scenario"
    assert next_action(weathers=[SUMMER], scenarios=[POOL_FIRE | {"outcome": "fire"}]).label == "Add the people"
    assert next_action(weathers=[SUMMER], scenarios=[POOL_FIRE]).label == "Go to the runs"
    leak = POOL_FIRE | {"release": {"kind": "tank", "tank": "T1", "rupture": True}}
    unfilled = next_action(weathers=[SUMMER], tanks=[TANK | {"fill": None}], scenarios=[leak])
    assert unfilled.address.endswith("/tanks/edit/?id=T1")


def test_the_overview_puts_a_gap_under_its_own_step(make_study, client):
    page = client.get(make_study(scenarios=[POOL_FIRE]).get_absolute_url())
    readiness = page.context["readiness"]
    assert (readiness.model_gaps, readiness.next_step) == ([], "consequences")
    assert "need at least one weather" in page.text


def test_units_do_not_change_what_is_stored(study, client):
    sizes = {"label": "Sphere", "shape": "sphere", "length_m": "not asked of a sphere"}
    metric = {
        "diameter_m": "3.048",
        "mass_kg": "2",
        "mass_kg_unit": "t",
        "temperature_k": "20",
        "pressure_pa": "2.0265",
    }
    other = {"diameter_m": "10", "diameter_m_unit": "ft", "mass_kg": "۲۰۰۰", "temperature_k": "68 °F"}
    send(client, study, "tanks", **sizes, **metric)
    send(client, study, "tanks", **sizes, **other, pressure_pa="1.01325", pressure_pa_unit="barg")
    _day_tank, first, second = stored(study).tanks
    assert (first.diameter_m, first.mass_kg, first.temperature_k, first.pressure_pa) == (3.048, 2000, 293.15, 202_650)
    assert second == first.model_copy(update={"id": "T3"})


@pytest.mark.parametrize(
    ("value", "quantity", "units", "typed"),
    [
        (0.0127, "length", HOLE_UNITS, ("0.5", "in")),
        (0.05, "length", HOLE_UNITS, ("50", "mm")),
        (0.22, "volume", (), ("0.22", "m³")),
        (180_000, "mass", (), ("180", "t")),
        (796_414.5, "pressure", (), ("7.86", "atm")),
        (299.85, "temperature", (), ("26.7", "°C")),
    ],
)
def test_a_value_is_shown_in_the_unit_that_it_was_typed_in(value, quantity, units, typed):
    assert as_typed(value, quantity, units) == typed


@pytest.mark.parametrize("name", ["acetone-tank", "lpg-tank", "chlorine-tank"])
def test_saving_a_form_untouched_changes_nothing(name):
    document = examples()[name]
    forms = {
        "scenarios": ScenarioForm,
        "tanks": surroundings.TankForm,
        "weathers": surroundings.WeatherForm,
        "places": surroundings.PlaceForm,
        "criteria": surroundings.CriterionForm,
    }
    for kind, form in forms.items():
        for part in KINDS[kind].entries(document):
            sent = form(as_sent(form(None, document=document, part=part)), document=document, part=part)
            assert sent.errors == {}
            revised = entries.change(document, KINDS[kind], {part.id: sent.values()})
            assert KINDS[kind].entries(revised) == KINDS[kind].entries(document), (kind, part.id)


def test_all_errors_stand_beside_their_fields_and_the_input_is_kept(study, client):
    typed = {"label": "Winter", "temperature_k": "300", "wind_m_s": "5 furlongs", "direction": "rose"}
    response = send(client, study, "weathers", **typed, wind_rose="10,5 20 30 40", humidity="1,5,0")
    found = errors(response)
    assert found.keys() == {"temperature_k", "wind_m_s", "stability", "wind_rose", "humidity"}
    assert "-73.15 to 66.85 °C" in found["temperature_k"]
    assert 'value="5 furlongs"' in response.text
    assert len(stored(study).weathers) == 1


def test_a_rose_can_be_pasted_from_a_spreadsheet(study, client):
    send(client, study, "weathers", {"id": "W1"}, direction="rose", wind_rose="10%\t20%\r\n30.5 %; 40\n")
    weather = stored(study).weathers[0]
    assert (weather.wind_rose, weather.wind_from_deg) == ([10, 20, 30.5, 40], None)


def test_a_stability_class_is_suggested(study, client):
    query = {"wind_m_s": "12.6", "wind_m_s_unit": "km/h", "sky": "moderate_sun"}
    assert "class B/C" in client.get(reverse("stability-class", args=[study.pk]), query).text
    assert "wind speed" in client.get(reverse("stability-class", args=[study.pk]), {"sky": "overcast"}).text


def test_several_holes_and_a_rupture_are_one_step_of_the_history(study, client):
    holes = {"hole_1": "5", "hole_share_1": "70", "hole_3": "1", "hole_3_unit": "in", "hole_share_3": "25"}
    send(client, study, "scenarios", **LEAK, **holes, tie=FIRE, rupture="on", rupture_share="5", hole_height_m="0.2")
    assert [
        (each.release.hole_diameter_m, each.release.hole_height_m, each.release.rupture, each.outcome, each.share)
        for each in stored(study).scenarios
    ] == [(0.005, 0.2, False, "fire", 0.7), (0.0254, 0.2, False, "fire", 0.25), (None, None, True, "fire", 0.05)]
    assert "Pool fire, 1\xa0in hole" in client.get(reverse("scenarios", args=[study.pk])).text

    undo = reverse("consequences-undo", args=[study.pk])
    assert client.post(undo, {"next": "//elsewhere.invalid/"}).url == reverse("scenarios", args=[study.pk])
    assert stored(study).scenarios == []
    client.post(undo, {"redo": ""})
    assert len(stored(study).scenarios) == 3


def test_no_share_is_counted_twice_or_guessed(study, client):
    def add(**typed):
        return send(client, study, "scenarios", **LEAK, tie=FIRE, **typed)

    assert errors(add(hole_1="5", hole_2="50")).keys() == {"hole_share_1", "hole_share_2"}
    assert "no opening" in errors(add(hole_1="5", rupture_share="10"))["rupture_share"]
    add(hole_1="5", hole_share_1="60")
    assert "Fire (40\xa0% free)" in client.get(edit_address(study, "scenarios")).text
    assert "counted twice" in errors(add(hole_1="50", hole_share_1="41"))["hole_share_1"]
    add(hole_1="50")
    assert [each.share for each in stored(study).scenarios] == [0.6, 0.4]
    assert "take all" in errors(add(rupture="on"))["rupture_share"]


@pytest.mark.parametrize(
    ("typed", "field", "reason"),
    [
        ({"hole_1": "5", "hole_2": "2.5 m"}, "hole_2", "wider than its tank"),
        ({"hole_1": "5", "substance": "chlorine"}, "effect", "not flammable"),
        ({"hole_1": "5", "effect": "jet_fire"}, "effect", "No pressure drives a jet"),
        ({}, "hole_1", "or choose a full rupture"),
        ({"kind": "rate"}, "rate_kg_s", "required"),
        ({"hole_1": "5", "levels_heat": "10,5,2"}, "levels_heat", "semicolon"),
    ],
)
def test_the_impossible_is_refused_with_its_reason(study, client, typed, field, reason):
    found = errors(send(client, study, "scenarios", **LEAK | typed))
    assert list(found) == [field]
    assert reason in found[field]
    assert stored(study).scenarios == []


def test_fields_of_another_effect_or_release_are_ignored(study, client):
    left_over = {"hole_1": "abc", "levels_ppm": "5", "rate_kg_s": "3", "mass_kg": "2 t", "levels_blast": "0.1; 0.3"}
    send(
        client,
        study,
        "scenarios",
        **LEAK | {"effect": "explosion", "kind": "mass"},
        **left_over,
        levels_blast_unit="bar",
    )
    scenario = stored(study).scenarios[0]
    assert scenario.release.model_dump(exclude_defaults=True) == {"kind": "mass", "mass_kg": 2000}
    assert scenario.levels == [10, 30]


def test_a_scenario_keeps_its_share_when_its_opening_changes(study, client):
    send(client, study, "scenarios", **LEAK, hole_1="10", hole_share_1="30", tie=FIRE)
    assert list(errors(send(client, study, "scenarios", {"id": "S1"}, rupture="on"))) == ["rupture"]
    send(client, study, "scenarios", {"id": "S1"}, rupture="on", hole_1="")
    assert [(each.release.rupture, each.share) for each in stored(study).scenarios] == [(True, 0.3)]


def test_a_copy_takes_the_release_and_not_the_share(study, client):
    send(client, study, "scenarios", **LEAK, hole_1="10", tie=FIRE)
    send(client, study, "scenarios", {"copy": "S1"}, effect="flash_fire")
    first, second = stored(study).scenarios
    assert (second.release, second.effect, second.outcome) == (first.release, "flash_fire", None)


def test_a_tank_in_use_cannot_go_or_become_too_small(study, client):
    send(client, study, "scenarios", **LEAK, hole_1="500")
    assert "Scenario S1" in errors(send(client, study, "tanks", {"id": "T1"}, diameter_m="0.4"))["__all__"]
    assert "used here: Scenario S1" in client.get(send(client, study, "tanks", {"id": "T1"}, delete="").url).text
    send(client, study, "scenarios", {"id": "S1"}, delete="")
    send(client, study, "tanks", {"id": "T1"}, delete="")
    assert stored(study).tanks == []


def test_nobody_is_overwritten_unawares(study, client, client_of, owner):
    mine = form_with(client.get(edit_address(study, "weathers"), {"id": "W1"}), "label")
    send(client_of(owner), study, "weathers", {"id": "W1"}, wind_m_s="7")
    refused = mine.send(label="July", wind_m_s="5")
    assert "7\u00a0m/s" in errors(refused)["wind_m_s"]
    mine.send(delete="")
    assert stored(study).weathers[0].wind_m_s == 7
    form_with(refused, "label").send()
    assert (stored(study).weathers[0].label, stored(study).weathers[0].wind_m_s) == ("July", 5)

    send(client_of(owner), study, "weathers", {"id": "W1"}, delete="")
    refused = mine.send(label="August")
    assert "meanwhile deleted" in errors(refused)["__all__"]
    form_with(refused, "label").send()
    assert [weather.label for weather in stored(study).weathers] == ["August"]


def test_an_override_stores_only_what_differs_and_shows_its_source(study, client):
    send(client, study, "substances", {"id": "chlorine"}, aegl_ppm_2="2.8", source="Site <standard>")
    assert stored(study).substances[0].model_dump(exclude_defaults=True) == {
        "id": "chlorine",
        "aegl_ppm": [0.5, 2.8, 20],
        "source": "Site <standard>",
    }
    page = client.get(reverse("substances", args=[study.pk])).text
    assert "Source: Site &lt;standard&gt;" in page
    assert "Purple Book" in page
    assert list(errors(send(client, study, "substances", {"id": "chlorine"}, b=""))) == ["b"]


def test_the_limits_of_lpg_follow_its_composition(study, client):
    send(client, study, "substances", {"id": "lpg"}, propane_share="100")
    assert hazards_of("lpg", stored(study).substances).lfl_ppm == hazards_of("propane", []).lfl_ppm


def test_a_new_substance_is_asked_for_its_missing_levels(study, client):
    assert "check digit" in errors(send(client, study, "substances", label="Phosgene", cas="75-44-4"))["cas"]
    send(client, study, "substances", label="Phosgene", cas="75-44-5")
    send(client, study, "scenarios", substance="M1", effect="toxic", kind="rate", rate_kg_s="1")
    assert "No AEGL is known" in client.get(reverse("scenarios", args=[study.pk])).text
    send(client, study, "substances", {"id": "M1"}, aegl_ppm_3="0.75")
    assert client.get(reverse("scenarios", args=[study.pk])).context["status"].gaps == []


def test_people_and_places_do_not_overwrite_each_other(study, client):
    address = reverse("people", args=[study.pk])
    typed = as_sent(client.get(address).context["form"]) | {"density_per_m2": "10"}
    send(client, study, "places", label="Office", people="12", x_m="-40", y_m="0", indoors="on")
    client.post(address, typed)
    people = stored(study).people
    assert (people.density_per_m2, [place.x_m for place in people.places]) == (0.001, [-40])


def test_criteria_can_be_changed_and_restored(study, client):
    assert (
        "must rise" in errors(send(client, study, "criteria", {"id": "hse_public"}, acceptable="0.1"))["unacceptable"]
    )
    send(client, study, "criteria", {"id": "hse_public"}, unacceptable="1 in 100,000")
    assert [each.unacceptable for each in stored(study).criteria] == [1e-4, 1e-3, 1e-5, 2e-4]
    client.post(reverse("criteria-restore", args=[study.pk]))
    assert stored(study).criteria is None


def test_restoring_the_criteria_stops_once_at_a_change_that_its_page_did_not_show(study, client):
    address = reverse("criteria-restore", args=[study.pk])
    send(client, study, "criteria", {"id": "hse_public"}, unacceptable="1e-5")
    seen = seen_on(client.get(reverse("criteria", args=[study.pk])))
    send(client, study, "criteria", {"id": "hse_workers"}, unacceptable="2e-3")
    refused = client.post(address, seen, follow=True)
    assert "changed the criteria. Do it again" in refused.text
    assert [each.unacceptable for each in stored(study).criteria] == [1e-4, 2e-3, 1e-5, 2e-4]
    client.post(address, seen_on(refused))
    assert stored(study).criteria is None


def test_a_viewer_reads_every_list_and_gets_no_form(make_study, client_of, viewer):
    study = make_study(**BOW_TIE, weathers=[SUMMER | {"label": "<b>Summer"}], tanks=[TANK], scenarios=[POOL_FIRE])
    client = client_of(viewer)
    for name in ("scenarios", "weathers", "tanks", "substances", "people", "criteria", "site-plan"):
        page = client.get(reverse(name, args=[study.pk]))
        assert page.status_code == 200
        assert "/edit/" not in page.text
        assert "<b>Summer" not in page.text
    assert client.get(edit_address(study, "tanks")).status_code == 403
