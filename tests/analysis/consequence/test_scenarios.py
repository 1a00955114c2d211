import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import analysis.consequence
from analysis.consequence import scenario_problems, wording
from analysis.logic import Budget, Cancelled
from riskstudy.command.summary import summary
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from riskstudy.reading.units import parse_quantity
from tests.analysis.consequence.scenarios import (
    HOLE,
    MASS,
    POOL,
    RATE,
    RUPTURE,
    distances,
    result_of,
    results_of,
    scenario,
    study,
)

GAS = {"phase": "gas", "fill": None, "pressure_pa": 3e6}
KINDS = [
    ("chlorine", "toxic", RATE, None, "dense_plume"),
    ("ammonia", "toxic", RATE, None, "gaussian_plume"),
    ("ammonia", "toxic", HOLE, None, "dense_plume"),
    ("ammonia", "toxic", MASS, None, "gaussian_puff"),
    ("chlorine", "toxic", RUPTURE, None, "dense_puff"),
    ("chlorine", "toxic", HOLE | {"hole_diameter_m": 1.5}, None, "dense_puff"),
    ("toluene", "toxic", POOL, None, "gaussian_plume"),
    ("acetone", "toxic", HOLE, None, "pool"),
    ("hydrogen", "flash_fire", HOLE, GAS, "gas_hole"),
    ("lpg", "flash_fire", HOLE, None, "flash"),
    ("hexane", "pool_fire", HOLE, None, "pool_fire"),
    ("methanol", "pool_fire", POOL, None, "pool_fire"),
    ("methane", "jet_fire", RATE, None, "jet_fire"),
    ("butane", "fireball", MASS, None, "fireball"),
    ("propane", "explosion", RATE, None, "cloud_explosion"),
    ("propane", "bleve", RUPTURE, None, "bleve"),
]


@pytest.mark.parametrize(("substance", "effect", "release", "tank", "model"), KINDS)
def test_the_fitting_model_is_chosen_and_explained(substance, effect, release, tank, model):
    found = result_of(scenario(substance, effect, release), tank=tank)
    json.dumps(found, allow_nan=False)
    assert model in found["models"]
    assert distances(found)[-1] > 0
    assert distances(found, "lethal_zones") == sorted(distances(found, "lethal_zones"))
    assert all("%(" not in wording.reason_text(reason) for reason in found["reasons"])
    assert set(found["figures"]) <= set(wording.FIGURES)
    flows = found["release"]
    assert flows.get("airborne_first_hour_kg", 0) <= flows["first_hour_kg"] <= flows["mass_kg"]


@settings(max_examples=20, deadline=None, derandomize=True)
@given(
    st.sampled_from(KINDS),
    st.floats(1, 12),
    st.sampled_from(["A", "B/C", "D", "F"]),
    st.floats(0.5, 100),
    st.floats(1.05, 30),
)
def test_no_zone_shrinks_as_the_level_falls(kind, wind, stability, lowest, step):
    one = scenario(*kind[:3], levels=[lowest * step**2, lowest * step, lowest])
    found = result_of(one, tank=kind[3], weather={"wind_m_s": wind, "stability": stability})
    for key in ("distance_m", "length_m", "width_m", "area_m2"):
        sizes = [zone[key] for zone in found["zones"]]
        assert sizes == sorted(sizes), key


def test_units_do_not_change_a_result():
    def typed(hole, diameter, mass, temperature, pressure):
        tank = {"fill": None, "diameter_m": parse_quantity(diameter, "length"), "mass_kg": parse_quantity(mass, "mass")}
        tank["temperature_k"] = parse_quantity(temperature, "temperature")
        tank["pressure_pa"] = parse_quantity(pressure, "pressure")
        release = HOLE | {"hole_diameter_m": parse_quantity(hole, "length")}
        return result_of(scenario("propane", "jet_fire", release), tank=tank)

    metric = typed("12.7 mm", "1.8288 m", "4500 kg", "283.15 K", "10.1325 bar")
    assert metric == typed("0.5 in", "6 ft", "4.5 t", "50 °F", "10 atm")
    assert metric == typed("1.27cm", "72 inches", "۴٫۵ تن", "10 °C", "9.11925 barg")


def test_the_curve_of_the_rate_adds_up_to_the_first_hours_mass():
    release = result_of(scenario("acetone", "toxic", HOLE | {"hole_diameter_m": 0.08}))["release"]
    pairs = zip(release["rate_over_time"], release["rate_over_time"][1:], strict=False)
    assert sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairs) == pytest.approx(release["first_hour_kg"], rel=0.01)
    assert release["mass_kg"] == pytest.approx(0.8 * 18.85 * 796, rel=0.01)


def test_zones_keep_the_order_of_their_levels_and_say_where_they_end():
    found = result_of(scenario("chlorine", "toxic", RATE | {"rate_kg_s": 50}, levels=[0.5, 1e6, 500]))
    assert [zone["level"] for zone in found["zones"]] == [0.5, 1e6, 500]
    assert wording.distance_text(found["zones"][0]) == "over 10 km"
    assert [zone["beyond_range"] for zone in found["zones"]] == [True, False, False]
    blast = result_of(scenario("propane", "explosion", RATE, congestion="low"))
    assert [wording.distance_text(zone) for zone in blast["zones"]] == ["not reached"] * 3


@pytest.mark.parametrize(("substance", "effect"), [("ammonia", "toxic"), ("propane", "explosion")])
@pytest.mark.parametrize("weather", [{}, {"wind_m_s": 1.5, "stability": "F"}])
def test_a_tank_reaches_about_as_far_or_further_for_emptying_faster(substance, effect, weather):
    """A faster release spreads wider, which takes a little off its farthest zone."""
    releases = [*(HOLE | {"hole_diameter_m": each} for each in (0.05, 0.1, 0.2, 0.4)), RUPTURE]
    found = [result_of(scenario(substance, effect, release), weather=weather) for release in releases]
    reaches = np.array([distances(each) + distances(each, "lethal_zones")[-1:] for each in found])
    assert (reaches >= 0.9 * np.maximum.accumulate(reaches)).all()
    assert reaches[-1] == pytest.approx(reaches.max(axis=0), rel=0.01)


def test_only_the_far_zone_of_a_brief_dense_release_is_called_too_short():
    found = result_of(scenario("chlorine", "toxic", RATE | {"duration_s": 30}, levels=[500, 2]))
    assert [zone["warnings"] for zone in found["zones"]] == [[], ["brief_dense_cloud"]]


def test_a_rupture_lets_out_the_vapour_over_the_liquid_too():
    def mass(**tank):
        return result_of(scenario("propane", "fireball", RUPTURE), tank={"temperature_k": 298.15} | tank)["release"]

    assert mass(fill=0.1)["mass_kg"] == pytest.approx(18.85 * (0.1 * 492.4 + 0.9 * 20.6), rel=0.01)
    assert mass(fill=None, mass_kg=1000)["mass_kg"] == 1000


def test_a_class_between_two_gives_a_zone_between_theirs():
    one = scenario("ammonia", "toxic", RATE)
    reach = [distances(result_of(one, weather={"stability": each}))[0] for each in ("B", "B/C", "C")]
    assert reach[0] < reach[1] < reach[2]


def test_a_flash_fire_covers_at_least_its_pool():
    found = result_of(scenario("acetone", "flash_fire", POOL), weather={"wind_m_s": 12})
    assert found["zones"][0]["area_m2"] == pytest.approx(50, rel=0.02)


def test_a_fireball_of_180_tonnes_kills_as_far_as_the_reference_sheet_says():
    found = result_of(scenario("propane", "fireball", MASS | {"mass_kg": 180_000}))
    assert [distances(found, "lethal_zones")[index] for index in (0, 2, 3)] == pytest.approx([364, 634, 738], rel=0.07)
    burns = {(each["degree"], each["percent"]): each["distance_m"] for each in found["burns"]}
    assert burns[1, 1] > burns[2, 1] > burns[2, 50] > distances(found, "lethal_zones")[1]


def test_a_study_overrides_a_substance_or_adds_one():
    own = [{"id": "propane", "lfl_ppm": 17_000}, {"id": "pentane", "cas": "109-66-0", "aegl_ppm": [None, None, 5000]}]
    assert result_of(scenario("Propane", "flash_fire", RATE), substances=own)["zones"][0]["level"] == 17_000
    added = results_of(study(scenario("pentane", "toxic", POOL), substances=own))["scenarios"]["s"]
    assert added["substance"]["molar_mass_g_mol"] == 72.15
    assert [zone["name"] for zone in added["weathers"]["w"]["zones"]] == ["AEGL-3"]
    assert added["weathers"]["w"]["lethal_zones"] == []


@pytest.mark.parametrize(
    ("one", "more", "code"),
    [
        (scenario("ammonia", "toxic", RATE), {"weather": {"wind_m_s": 0.4}}, "calm"),
        (scenario("hydrogen", "flash_fire", RATE), {}, "buoyant"),
        (scenario("lpg", "fireball", MASS), {}, "lpg_composition"),
        (scenario("propane", "jet_fire", RATE | {"rate_kg_s": 100}), {}, "large_jet"),
        (scenario("propane", "jet_fire", HOLE), {"tank": {"pressure_pa": 2e5}}, "pressure_below_vapour"),
        (scenario("butane", "flash_fire", HOLE), {}, "rain_out"),
        (scenario("propane", "bleve", MASS), {}, "cold_burst"),
        (scenario("chlorine", "bleve", MASS), {}, "toxic_cloud_left_out"),
        (scenario("methanol", "flash_fire", RATE), {"weather": {"temperature_k": 278}}, "too_cold_to_burn"),
        (scenario("propane", "jet_fire", RATE, jet_direction="vertical"), {}, "jet_unbent"),
    ],
)
def test_a_result_outside_its_models_range_is_warned_of(one, more, code):
    results = results_of(study(one, **more))
    assert code in results["scenarios"]["s"]["weathers"]["w"]["warnings"]
    assert results["consequence_warnings"][code] == wording.warning_note(code)
    assert [each["values"]["ids"] for each in results["warnings"]][:1] == ["s"]


@pytest.mark.parametrize(
    ("one", "more", "told"),
    [
        (scenario("methane", "toxic", HOLE, levels=[5]), {}, "is no liquid at 15.0 °C"),
        (scenario("benzene", "toxic", POOL | {"temperature_k": 260}), {}, "is solid"),
        (scenario("acetone", "jet_fire", HOLE), {}, "No pressure drives"),
        (scenario("acetone", "bleve", RUPTURE), {}, "not above its boiling point"),
        (scenario("acetone", "toxic", HOLE | {"hole_height_m": 1.9}), {}, "above the liquid"),
        (scenario("acetone", "toxic", HOLE), {"tank": {"fill": None, "mass_kg": 1e5}}, "holds at most 15,0"),
        (scenario("propane", "jet_fire", HOLE), {"tank": GAS}, "condenses"),
        (scenario("methane", "jet_fire", HOLE), {"tank": GAS | {"pressure_pa": 1e5}}, "none flows out"),
        (scenario("x", "toxic", RATE, levels=[5]), {"substances": [{"id": "x", "cas": "9999999-99-5"}]}, "library"),
    ],
)
def test_what_the_properties_rule_out_is_refused_with_the_reason(one, more, told):
    (problem,) = scenario_problems(document_from_data(study(one, **more)))
    assert told in problem.message
    with pytest.raises(InputError, match=f"Scenario s: .*{told}"):
        results_of(study(one, **more))


def test_a_run_reports_progress_stops_when_cancelled_and_says_what_its_budget_left_out():
    data, stages = study(scenario("ammonia", "toxic", RATE)), []
    results_of(data, Budget(progress=lambda stage, fraction: stages.append(stage)))
    assert stages[0] == "consequences"
    with pytest.raises(Cancelled):
        results_of(data, Budget(cancelled=lambda: True))
    late = results_of(data, Budget(seconds=0))
    assert (late["scenarios"], late["warnings"][0]["code"]) == ({}, "scenarios_unavailable")


def test_the_summary_of_a_study_without_a_tree_gives_its_zones():
    data = study(scenario("chlorine", "toxic", RATE | {"rate_kg_s": 50}))
    text = summary(document_from_data(data), results_of(data))
    assert "0.5 ppm (AEGL-1): over 10 km" in text
    assert "Dense plume" in text


def test_every_code_in_the_models_has_its_words():
    source = "".join(
        path.read_text(encoding="utf-8") for path in Path(analysis.consequence.__file__).parent.glob("*.py")
    )
    for call, words in (("use", wording.MODELS), ("explain", wording.REASONS), ("warn", wording.WARNINGS)):
        codes = set(re.findall(rf'\.{call}\(\s*"(\w+)"', source))
        assert codes
        assert codes <= set(words)


def test_a_study_without_scenarios_loads_no_chemistry():
    code = "import sys, analysis.calculation; sys.exit('thermo' in sys.modules or 'scipy.optimize' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
