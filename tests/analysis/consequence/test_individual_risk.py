"""The individual risk against geometry and brute force, and what must never change it."""

import math
import random

import numpy as np
import pytest
from matplotlib.path import Path

from analysis.exhibits.risk import distance_table, key_figures, risk_sentences
from analysis.exhibits.table import rough
from analysis.exhibits.zones import cases_of, zone_findings
from riskstudy.command.summary import summary
from riskstudy.document.study_file import document_from_data
from tests.analysis.consequence.scenarios import MASS, RATE, WEATHER, distances, result_of, results_of, scenario
from tests.analysis.consequence.test_risk import CLOUD, FIREBALL, bow_tie, lethality_of, place

BURST = scenario("propane", "bleve", MASS | {"mass_kg": 300_000}, outcome="bad", with_fireball=False, levels=[30, 10])
BURST |= {"burst_pressure_pa": 2e6}
SMALL_FIRE = scenario("hexane", "pool_fire", {"kind": "pool", "area_m2": 10}, outcome="bad")
NARROW = scenario("methane", "flash_fire", RATE | {"rate_kg_s": 10}, outcome="bad")
STABLE = {"wind_m_s": 1.5, "stability": "F"}


def yearly(frequency, *scenarios, **more):
    events = [{"id": "A", "probability": frequency}, {"id": "B", "probability": 0}, {"id": "FAILS", "probability": 1}]
    return bow_tie(*scenarios, events=events, **more)


def moved(one, x, y, **more):
    return one | {"release": one["release"] | {"x_m": x, "y_m": y}} | more


def contour_at(risk, level):
    return next(each for each in risk["contours"] if each["level"] == level)


def encloses(contour, point):
    return sum(Path(line).contains_point(point) for line in contour["lines"]) % 2 == 1


def test_someone_indoors_has_the_risk_of_the_building():
    data = yearly(2e-3, BURST, people={"places": [place(50, 0, people=1, indoors=True), place(0, 50, people=1)]})
    results = results_of(data)
    risk, found = results["risk"], results["scenarios"]["s"]["weathers"]["w"]
    indoors, outdoors = risk["places"]
    assert indoors["individual_risk"]["value"] == indoors["expected_deaths"] == 2e-3
    assert outdoors["individual_risk"]["value"] == outdoors["expected_deaths"] < 1e-3
    assert (risk["criteria"][1]["value"], risk["criteria"][1]["verdict"]) == (2e-3, "unacceptable")
    assert risk["scenarios"][0]["at_places"]["50,0"] == 1
    collapse, damage = distances(found)
    assert contour_at(risk, 1e-3)["distance_m"] == pytest.approx(collapse, rel=0.02)
    assert contour_at(risk, 1e-5)["distance_m"] == pytest.approx(damage, rel=0.02)
    assert found["indoor_deaths_m"] == damage > distances(found, "lethal_zones")[-1]
    assert "Indoors, the blast" in zone_findings(cases_of(document_from_data(data), results))[-1].text


def test_a_shelter_that_protects_earns_no_credit():
    results = results_of(bow_tie(CLOUD, people={"places": [place(200, 0, indoors=True), place(0, 200)]}))
    indoors, outdoors = results["risk"]["places"]
    assert indoors["individual_risk"] == outdoors["individual_risk"]
    assert "indoor_deaths_m" not in results["scenarios"]["s"]["weathers"]["w"]


def test_a_small_far_fire_is_the_highest_risk_and_on_the_curve():
    risk = results_of(yearly(5e-3, moved(SMALL_FIRE, 1234, 876)))["risk"]
    assert risk["highest_individual_risk"]["value"] == risk["criteria"][1]["value"] == 5e-3
    peak = max(risk["by_distance"], key=lambda point: point["value"])
    assert (peak["value"], peak["distance_m"]) == (5e-3, pytest.approx(math.hypot(1234, 876), abs=5))
    assert dict(key_figures(risk))["Highest individual risk a year"].text == rough(5e-3)
    assert rough(5e-3) in [row[1].text for row in distance_table(risk).rows]


def test_each_of_many_small_fires_has_its_contour():
    spots = [(700 * math.sin(turn) * turn, 500 * math.cos(turn) * turn) for turn in range(14)]
    fires = [moved(SMALL_FIRE, *spot, id=f"s{index}", share=0.05) for index, spot in enumerate(spots)]
    contour = contour_at(results_of(yearly(4e-3, *fires))["risk"], 1e-4)
    half_die = distances(result_of(SMALL_FIRE | {"outcome": None}), "lethal_zones")[1]
    assert len(contour["lines"]) == len(spots)
    assert all(encloses(contour, spot) for spot in spots)
    assert all(math.sqrt(10 / math.pi) < np.ptp(line, axis=0)[0] / 2 < half_die for line in contour["lines"])


def test_a_small_fire_that_just_crosses_the_boundary_is_judged_there():
    far = math.hypot(1234, 876)
    risk = results_of(yearly(5e-3, moved(SMALL_FIRE, 1234, 876), people={"boundary_m": far + 1.7}))["risk"]
    assert risk["criteria"][2]["value"] == 5e-3


def test_the_highest_risk_is_found_where_two_narrow_clouds_cross():
    weathers = [WEATHER | STABLE | {"id": f"w{wind}", "wind_from_deg": wind} for wind in (200.5, 290.5)]
    far = 0.6 * distances(result_of(NARROW | {"outcome": None}, weather=STABLE))[0]
    upwind = [far * np.array([math.sin(each), math.cos(each)]) for each in np.radians([200.5, 290.5])]
    clouds = [moved(NARROW, *spot.tolist(), id=f"s{index}", share=0.5) for index, spot in enumerate(upwind)]
    risk = results_of(yearly(4e-3, *clouds, weathers=weathers))["risk"]
    assert risk["highest_individual_risk"]["value"] == 2e-3
    assert encloses(contour_at(risk, 1e-3), (0, 0))


@pytest.mark.parametrize("wind", [270, 225.5])
def test_a_steady_wind_carries_the_whole_risk_to_the_clouds_tip(wind):
    weather = STABLE | {"wind_from_deg": wind}
    tip = distances(result_of(NARROW | {"outcome": None}, weather=weather), "lethal_zones")[0]
    risk = results_of(yearly(1e-3, NARROW, weather=weather, people={"boundary_m": 0.97 * tip}))["risk"]
    assert risk["criteria"][2]["value"] == 1e-3
    assert contour_at(risk, 1e-3)["distance_m"] == pytest.approx(tip, rel=0.025)


@pytest.mark.parametrize("weather", [{}, {"wind_rose": [3, 1, 4, 1, 5, 9, 2]}, {"wind_from_deg": 33.3}])
def test_a_frequency_at_a_contours_level_gives_the_whole_disc(weather):
    data = yearly(1e-4, FIREBALL | {"release": MASS | {"mass_kg": 10_000}}, weather=weather, people={"boundary_m": 9})
    risk, radii = results_of(data)["risk"], np.arange(1, 400, 0.1)
    certain = radii[lethality_of(data)(radii, 0 * radii).unprotected == 1].max()
    (line,) = contour_at(risk, 1e-4)["lines"]
    assert np.hypot(*np.array(line).T) == pytest.approx(certain, rel=0.025)
    assert (risk["criteria"][2]["value"], risk["criteria"][2]["verdict"]) == (1e-4, "tolerable")


def test_fifty_all_but_certain_deaths_are_fifty_for_the_criterion():
    data, far = yearly(1e-3, CLOUD, weather={"wind_from_deg": 270}), np.geomspace(1, 300, 500)
    spared = 1 - lethality_of(data)(far, 0 * far).clothed
    there = float(far[(spared > 1e-9) & (spared < 1e-5)][0])
    risk = results_of(data | {"people": {"places": [place(round(there, 3), 0, people=50)]}})["risk"]
    assert risk["fn_curve"] == [{"deaths": 50, "value": 1e-3}]
    assert risk["criteria"][3]["verdict"] == "unacceptable"


def test_a_zones_reach_is_its_farthest_drawn_point():
    found = result_of(scenario("propane", "flash_fire", MASS | {"mass_kg": 50_000}), weather=STABLE)
    zones = [*found["zones"], *found["lethal_zones"]]
    for zone in zones:
        assert zone["distance_m"] == pytest.approx(np.hypot(*np.array(zone["outline"]).T).max(), rel=0.01)
        assert zone["downwind_m"] == zone["outline"][-1][0]
    assert any(zone["distance_m"] > 1.05 * zone["downwind_m"] for zone in zones)


def test_what_the_risk_leaves_out_is_named():
    shares = {"a": 0.7, "b": 0.2, "c": 0.1, "Still night": None}
    weathers = [WEATHER | {"id": label[0], "label": label, "share": share} for label, share in shares.items()]
    data = bow_tie(FIREBALL, FIREBALL | {"id": "loose", "label": "Road tanker", "outcome": None}, weathers=weathers)
    document, results = document_from_data(data), results_of(data)
    assert results["risk"]["left_out"] == {"scenarios": ["loose"], "weathers": ["S"]}
    sentences = risk_sentences(document, results["risk"])
    assert [each.split(": ")[-1] for each in sentences[-2:]] == ["“Road tanker”.", "“Still night”."]
    lines = [" ".join(line.split()) for line in summary(document, results).splitlines()]
    assert {"Scenarios left out loose", "Weathers left out S"} <= set(lines)
    assert any(line.startswith("Highest individual risk a year") for line in lines)


def random_site(seed, east=0.0, north=0.0, sectors_turned=0):
    """With a rose of 16 sectors, which turns with the site, as does the steady wind."""
    draw, turn = random.Random(seed), 22.5 * sectors_turned

    def spot(size):
        point = complex(draw.uniform(-size, size), draw.uniform(-size, size)) * np.exp(-1j * math.radians(turn))
        return float(point.real + east), float(point.imag + north)

    kinds = draw.sample([CLOUD, FIREBALL, BURST, SMALL_FIRE, NARROW], 3)
    scenarios = [moved(one, *spot(150), id=f"s{at}", share=draw.uniform(0.05, 0.33)) for at, one in enumerate(kinds)]
    rose = np.roll([draw.randrange(10) for _ in range(16)], sectors_turned).tolist()
    steady = {"id": "steady", "wind_from_deg": (draw.uniform(0, 360) + turn) % 360}
    places = [place(*spot(200), id=f"p{at}", indoors=draw.random() < 0.5) for at in range(5)]
    places[0]["group"] = "public"
    places.append(place(*(scenarios[0]["release"][key] for key in ("x_m", "y_m")), id="on", indoors=True))
    weathers = [WEATHER | STABLE | {"wind_rose": rose}, WEATHER | steady]
    return yearly(draw.uniform(1e-3, 1e-2), *scenarios, weathers=weathers, people={"places": places})


def area_of(contour):
    """Holes wind the other way."""
    lines = (np.array(line) - line[0] for line in contour["lines"])
    return abs(sum(line[:-1, 0] @ line[1:, 1] - line[1:, 0] @ line[:-1, 1] for line in lines)) / 2


@pytest.mark.parametrize("seed", range(4))
def test_moving_or_turning_a_site_changes_no_risk_and_no_place_exceeds_the_highest(seed):
    def exact(risk):
        at_places = [(each["individual_risk"]["value"], each["expected_deaths"]) for each in risk["places"]]
        return [risk["expected_deaths"]["value"], *np.ravel(at_places), *(each["value"] for each in risk["criteria"])]

    def areas(risk):
        return {each["level"]: area_of(each) for each in risk["contours"]}

    first, *others = (results_of(random_site(seed, *change))["risk"] for change in ((), (4321.5, -876.25), (0, 0, 5)))
    for risk in (first, *others):
        highest = risk["highest_individual_risk"]["value"]
        assert max(each["individual_risk"]["value"] for each in risk["places"]) <= highest
        assert max(each["value"] for each in risk["by_distance"]) == highest
        assert exact(risk) == pytest.approx(exact(first), rel=1e-5, abs=0)
        assert highest == pytest.approx(first["highest_individual_risk"]["value"], rel=0.01)
        assert areas(risk) == pytest.approx(areas(first), rel=0.03)
