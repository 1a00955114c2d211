"""A substance's figures are the right one's, are asked for where they are needed, and can be replaced."""

import pytest
from chemicals import safety
from chemicals.identifiers import search_chemical

from analysis.consequence import look_up
from analysis.consequence.properties import Fluid
from analysis.exhibits.substances import substance_table
from riskstudy.document import checks
from riskstudy.document.study_file import document_from_data
from riskstudy.document.substances import BUILT_IN, SOURCES
from riskstudy.problems import InputError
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

PURE = [each for each in BUILT_IN.values() if len(each.components) == 1]
ETHYLENE = {"id": "x", "cas": "74-85-1", "lfl_ppm": 27_000, "ufl_ppm": 360_000}
ACROLEIN = {"id": "x", "cas": "107-02-8", "lfl_ppm": 28_000, "ufl_ppm": 310_000}
PROPYLENE = {"id": "x", "cas": "115-07-1"}
BLAST = scenario("x", "explosion", MASS)


def asked(one, substance):
    return [gap.field for gap in checks.gaps(document_from_data(study(one, substances=[substance])))]


@pytest.mark.parametrize("hazards", PURE, ids=lambda each: each.id)
def test_the_built_in_limits_are_those_of_their_source(hazards):
    (cas,) = hazards.components
    assert search_chemical(hazards.label.replace("sulph", "sulf").replace("Sulph", "Sulf")).CASs == cas
    if not hazards.flammable:
        assert (safety.LFL_methods(CASRN=cas), hazards.ufl_ppm, hazards.reactivity) == ([], None, None)
        return
    source = "WIKIDATA" if hazards.id == "butane" else safety.NFPA
    listed = [1e6 * limit(CASRN=cas, method=source) for limit in (safety.LFL, safety.UFL)]
    assert [hazards.lfl_ppm, hazards.ufl_ppm] == pytest.approx(listed)
    assert hazards.lfl_ppm <= round(1e6 * safety.LFL(CASRN=cas, method=safety.NFPA))


@pytest.mark.parametrize("hazards", BUILT_IN.values(), ids=lambda each: each.id)
def test_a_built_in_substance_has_all_that_its_scenarios_need(hazards):
    fluid = Fluid.of(hazards)
    assert not fluid.is_estimated
    assert fluid.melting_point < fluid.boiling_point(101_325)
    if hazards.flammable:
        assert hazards.reactivity
        assert fluid.heat_of_combustion > 1e7


def test_an_explosion_asks_for_the_reactivity_and_uses_it():
    with pytest.raises(InputError, match="Scenario s: No reactivity is known for “x”"):
        result_of(BLAST, substances=[ETHYLENE])
    medium, high = (result_of(BLAST, substances=[ETHYLENE | {"reactivity": each}]) for each in ("medium", "high"))
    assert (medium["figures"]["flame_mach"], high["figures"]["flame_mach"]) == (0.5, 5.2)
    assert distances(high)[-1] > 2 * distances(medium)[-1]


@pytest.mark.parametrize(
    ("one", "substance", "fields"),
    [
        (BLAST, ETHYLENE, ["reactivity"]),
        (BLAST | {"tnt_efficiency": 0.03}, ETHYLENE, []),
        (scenario("x", "flash_fire", RATE), PROPYLENE | {"lfl_ppm": 20_000}, []),
        (BLAST, PROPYLENE | {"lfl_ppm": 20_000, "reactivity": "medium"}, []),
        (BLAST | {"release": RATE}, PROPYLENE | {"lfl_ppm": 20_000, "reactivity": "medium"}, ["ufl_ppm"]),
        (BLAST, {"id": "x", "cas": "74-98-6"}, []),
        (BLAST, {"id": "x", "based_on": "lpg", "propane_share": 0.2}, []),
        (BLAST, {"id": "x", "based_on": "chlorine", "lfl_ppm": 20_000}, ["reactivity"]),
        (scenario("x", "bleve", RUPTURE), PROPYLENE, ["lfl_ppm"]),
        (scenario("x", "bleve", RUPTURE, with_fireball=False), PROPYLENE, []),
        (scenario("x", "bleve", RUPTURE), {"id": "x", "based_on": "chlorine"}, []),
    ],
)
def test_a_figure_is_asked_for_only_where_it_is_used(one, substance, fields):
    assert asked(one, substance) == fields


@pytest.mark.parametrize(("cas", "other"), [("8030-30-6", "benzene, 71-43-2"), ("25167-67-3", "1-butene, 106-98-9")])
def test_the_figures_of_another_number_are_refused(cas, other):
    with pytest.raises(InputError, match=f"no figures of its own for the CAS number {cas}. It offers those of {other}"):
        result_of(scenario("x", "toxic", POOL, levels=[100]), substances=[{"id": "x", "cas": cas}])


def test_the_name_found_is_recorded():
    found = results_of(study(scenario("x", "flash_fire", RATE), substances=[ETHYLENE]))["scenarios"]["s"]["substance"]
    assert (found["found"], found["reactivity"], found["sources"]) == ({"74-85-1": "ethene"}, None, [])
    assert look_up("74-85-1") == ("ethene", "")


def test_hydrogen_chloride_is_liquid_down_to_its_triple_point():
    """The CRC Handbook has it melt at 158.98 K."""
    assert Fluid({"7647-01-0": 1}).melting_point == pytest.approx(158.98, abs=0.2)
    own, leak = {"id": "x", "cas": "7647-01-0"}, scenario("x", "toxic", HOLE, levels=[100])
    assert distances(result_of(leak, substances=[own], tank={"temperature_k": 188}))[0] > 0
    with pytest.raises(InputError, match=r"melts at -83\.2 °C \(190\.0 K\)"):
        result_of(leak, substances=[own | {"melting_point_k": 190}], tank={"temperature_k": 188})


def test_a_lower_melting_point_lets_a_cold_liquid_leak():
    fire, cold = scenario("benzene", "pool_fire", POOL), {"temperature_k": 275}
    with pytest.raises(InputError, match="give the substance its melting point"):
        result_of(fire, weather=cold)
    assert distances(result_of(fire, weather=cold, substances=[{"id": "benzene", "melting_point_k": 270}]))[0] > 0


def test_only_a_fire_or_blast_needs_a_heat_of_combustion():
    assert distances(result_of(scenario("x", "flash_fire", RATE), substances=[ACROLEIN]))[0] > 0
    ball = scenario("x", "fireball", MASS)
    with pytest.raises(InputError, match="no heat of combustion"):
        result_of(ball, substances=[ACROLEIN])
    # Propane's fireball shines at 350 kW/m², and this is half of propane's heat.
    given = result_of(ball, substances=[ACROLEIN | {"heat_of_combustion_mj_kg": 23.17}])
    assert given["figures"]["surface_flux_kw_m2"] == 175


@pytest.mark.parametrize(("effect", "release"), [("pool_fire", POOL), ("jet_fire", RATE), ("explosion", MASS)])
def test_every_model_takes_the_heat_of_combustion_that_is_given(effect, release):
    def reach(heat):
        own = [{"id": "hexane", "heat_of_combustion_mj_kg": heat}]
        return distances(result_of(scenario("hexane", effect, release), substances=own))[-1]

    assert reach(20) < reach(44.735) == reach(None)


@pytest.mark.parametrize(("substance", "warned"), [("sulphur_dioxide", True), ("chlorine", True), ("propane", False)])
def test_a_burst_warns_of_its_toxic_cloud_with_or_without_a_probit(substance, warned):
    assert ("toxic_cloud_left_out" in result_of(scenario(substance, "bleve", RUPTURE))["warnings"]) is warned


def test_an_estimated_vapour_pressure_is_told():
    """Crotonaldehyde's number is also a synonym of its trans isomer's, which must not hide its own entry."""
    own = [{"id": "x", "cas": "4170-30-3"}]
    assert "estimated_properties" in result_of(scenario("x", "toxic", POOL, levels=[1]), substances=own)["warnings"]


def test_a_run_of_the_first_release_is_shown_with_the_figures_that_it_used():
    cloud = scenario("methanol", "flash_fire", POOL, id="m")
    document = document_from_data(study(BLAST, cloud, substances=[ETHYLENE]))
    kept = {id_: {"substance": {"sources": ["limits"], "overridden": []}} for id_ in ("s", "m")}
    then, now = (substance_table(document, ["methanol", "x"], "", results) for results in (kept, None))
    assert [table.rows[0][1].text for table in (then, now)] == ["7.18 – 36.5\u00a0%", "6 – 36\u00a0%"]
    assert [table.rows[1][1].detail for table in (then, now)] == ["Reactivity: Medium", "Reactivity: none given"]
    assert [table.remarks[0] for table in (then, now)] == [SOURCES["first_limits"], SOURCES["limits"]]
    assert then.rows[1][-1].text == "Those of ethene"
