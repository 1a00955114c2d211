import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskstudy.document import checks
from riskstudy.document.study_file import document_from_data, parse_study, write_study
from riskstudy.document.substances import built_in, hazards_of
from riskstudy.problems import InputError
from riskstudy.reading.units import UNITS, from_stored, parse_quantity, to_stored
from tests.analysis.consequence.scenarios import HOLE, MASS, POOL, RATE, RUPTURE, WEATHER, scenario, study

CLOUD = scenario("chlorine", "toxic", RATE)
BOW_TIE = {
    "top": "T",
    "gates": [{"id": "T", "type": "or", "inputs": ["A"]}],
    "events": [{"id": "A", "probability": 0.1}],
    "outcomes": [{"id": "bad"}, {"id": "unused"}],
    "event_trees": [{"id": "tree", "root": {"outcome": "bad"}}],
}
TIED = CLOUD | {"outcome": "bad"}


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (study(scenario("chlorine", "pool_fire", POOL)), "Scenario s: “Chlorine” is not flammable"),
        (study(scenario("acetone", "toxic", HOLE | {"hole_diameter_m": 3})), "wider than its tank"),
        (study(scenario("clorine", "toxic", RATE)), "Did you mean “chlorine”"),
        (study(scenario("propane", "jet_fire", RUPTURE)), "gives no jet"),
        (study(scenario("propane", "jet_fire", MASS)), "one of these kinds: rate, tank"),
        (study(scenario("propane", "fireball", HOLE)), "whole tank at once"),
        (study(scenario("propane", "toxic", RATE | {"area_m2": 3})), "has no “area_m2”"),
        (study(scenario("propane", "toxic", RATE | {"rate_kg": 3})), "Did you mean “rate_kg_s”"),
        (study(scenario("propane", "toxic", HOLE | {"tank": "x"})), "not among the study's tanks"),
        (study(CLOUD | {"levels": [5, -1]}), "“levels” is -1"),
        (study(CLOUD, CLOUD), "used more than once"),
        (study(CLOUD, weather={"humidity": 60}), "Weather w: “humidity” is 60"),
        (study(CLOUD, weather={"temperature_k": 25}), "“temperature_k” is 25"),
        (study(CLOUD, weather={"stability": "B/D"}), "is not one of"),
        (study(CLOUD, weather={"wind_rose": [0, 0, 0, 0]}), "not all of them 0"),
        (study(CLOUD, weathers=[WEATHER | {"id": id_, "share": 0.6} for id_ in "ab"]), "add up to 120 %"),
        (study(CLOUD, tank={"volume_m3": 30}), "volume of 18.85"),
        (study(CLOUD, substances=[{"id": "x", "cas": "109-66-1"}]), "check digit"),
        (study(CLOUD, substances=[{"id": "propane", "lfl_ppm": 2.1}]), "“lfl_ppm” is 2.1"),
        (study(CLOUD, substances=[{"id": "chlorine", "aegl_ppm": [20, 2, 0.5]}]), "none lower"),
        (study(CLOUD, criteria=[{"id": "c", "measure": "fn_curve", "unacceptable": 1e-4}]), "number of deaths"),
        (study(TIED, TIED | {"id": "again", "event_tree": "tree"}, **BOW_TIE), "counted twice"),
        (study(CLOUD | {"outcome": "bda"}, **BOW_TIE), "not among the study's outcomes"),
        (study(*(CLOUD | {"id": str(number)} for number in range(101))), "the limit is 100"),
    ],
)
def test_a_fault_is_refused_with_its_place_and_cause(data, told):
    with pytest.raises(InputError, match=told):
        document_from_data(data)


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (study(CLOUD, weathers=[]), "at least one weather"),
        (study(scenario("methane", "toxic", RATE)), "No AEGL is known"),
        (study(scenario("acetone", "toxic", RATE, guideline="erpg")), "No ERPG is known"),
        (study(TIED | {"substance": "acetone"}, **BOW_TIE), "No toxic probit"),
        (study(CLOUD | {"outcome": "unused"}, **BOW_TIE), "No path"),
        (study(TIED, weather={"share": 0.5}, **BOW_TIE), "the whole year"),
        (study(scenario("acetone", "toxic", {"kind": "pool"})), "needs “area_m2”"),
        (study(scenario("acetone", "toxic", HOLE), tank={"fill": None}), "its fill"),
    ],
)
def test_a_missing_value_is_kept_and_asked_for(data, told):
    document = document_from_data(data)
    assert parse_study(write_study(document)) == document
    with pytest.raises(InputError, match=told):
        checks.require_analysable(document)


def test_a_substance_is_found_by_its_usual_spellings():
    spellings = ["hydrogen sulphide", "Hydrogen-Sulfide", "hydrogen_sulfide", "H₂S", "7783-06-4"]
    assert {built_in(each).id for each in spellings} == {"hydrogen_sulphide"}


def test_lpg_takes_its_limits_from_its_mixture():
    def lfl(share):
        own = document_from_data(study(substances=[{"id": "mix", "based_on": "LPG", "propane_share": share}]))
        return hazards_of("mix", own.substances).lfl_ppm

    assert (lfl(1), lfl(0), lfl(0.5)) == (21_000, 16_000, 18_500)


@pytest.mark.parametrize(
    ("text", "quantity", "stored"),
    [
        ('0.5"', "length", 0.0127),
        ("50mm", "length", 0.05),
        ("220 litres", "volume", 0.22),
        ("3 m3", "volume", 3),
        ("-40 °F", "temperature", 233.15),
        ("14.6959 psi", "pressure", 101_325),
        ("2 barg", "pressure", 301_325),
        ("2 MPa", "pressure", 2e6),
        ("90 kg/min", "rate", 1.5),
        ("۵۰ تن", "mass", 50_000),
        ("1e3", "mass", 1000),
    ],
)
def test_a_quantity_is_read_in_the_unit_typed(text, quantity, stored):
    assert parse_quantity(text, quantity) == pytest.approx(stored, rel=1e-5)


def test_a_bare_number_takes_the_fields_unit_and_a_foreign_unit_is_refused():
    assert parse_quantity("50", "length", "mm") == parse_quantity("5 cm", "length", "in") == 0.05
    with pytest.raises(InputError, match="“kg” is not a unit of this field"):
        parse_quantity("5 kg", "length")


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(0.01, 1e4))
def test_every_unit_converts_there_and_back(value):
    for quantity, units in UNITS.items():
        for unit in units:
            assert from_stored(to_stored(value, quantity, unit.symbol), quantity, unit.symbol) == pytest.approx(value)
