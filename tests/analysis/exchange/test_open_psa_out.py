"""SCRAM reports six digits, and our own reader gives the rest."""

import shutil
import subprocess

import pytest
from defusedxml import ElementTree

import riskstudy
from analysis.examples import examples
from analysis.exchange.files import read_files
from analysis.exchange.formats import export
from riskstudy.problems import InputError
from tests.analysis.exchange.whole_studies import every_key, random_study
from tests.analysis.studies import study

FORMULAS = [
    "exponential(rate, mission_time)",
    "glm(0.01, rate, 0.1, mission_time)",
    "weibull(5000, 2, 10, mission_time)",
    "periodic_test(rate, 100, 30, mission_time)",
    "glm(0.3, 0, 0.0001, mission_time)",
    "lognormal(0.3, 10)",
    "lognormal(0.01, 3, 0.9) + lognormal(0.01, 1) + lognormal_log(-5, 0.5)",
    "normal(0.1, 0.2)",
    "gamma(2, 0.01) * beta(2, 5) * uniform(0.5, 1)",
    "histogram(0, 0.1, 1, 0.3, 3)",
    "1 - 0.5 + 0.1 - 2 / 4 * 0.1 / 2 + -0.01",
    "if(rate > 1, 0.1, rate <= 1, 0.2, 0.3) * if(and(1, not(0)), 0.5, 1) * or(3)",
    "min(0.5, max(0.1), mean(0.2, 0.4)) ^ 2 * abs(cos(pi)) * ln(exp(1)) * sqrt(0.25)",
    "mod(0.7, 0.4)",
    "'نرخ پایه' * 100",
]
PARAMETERS = [
    {"id": "rate", "formula": "2 * 'نرخ پایه'"},
    {"id": "نرخ پایه", "value": 1e-5, "uncertainty": {"distribution": "normal", "standard_deviation": 1e-5}},
]


def figures_study(hours):
    events = {f"F{number}": formula for number, formula in enumerate(FORMULAS)} | {
        "spread": {"probability": 0.01, "uncertainty": {"distribution": "lognormal", "error_factor": 3}},
        "rate": {"failure_rate_per_hour": 1e-5, "uncertainty": {"distribution": "gamma", "standard_deviation": 1e-5}},
        "mtbf": {"mtbf_hours": 1e5},
    }
    gates = {"TOP": "and " + " ".join(events) + " ALL", "ALL": "2 ANY F0", "ANY": "1 F1 F2"}
    return study(gates, events, parameters=PARAMETERS, mission_time_hours=hours)


def group_study(factors):
    groups = [{"id": "Pumps", "members": list("ABCD"), **factors}]
    return study({"TOP": "3 A B C D"}, {id_: {"failure_rate_per_hour": 1e-5} for id_ in "ABCD"}, common_causes=groups)


WORDS = {"label": "Pump", "description": "Two\nlines  & <more>", "source": "A handbook", "category": "human"}
WORDED = study(
    {"the  top": "or P.1 P.2 H"},
    {"P.1": {"probability": 0.1, **WORDS}, "P.2": 0.1, "H": {"house": False, **WORDS}, "B": 0.3},
    common_causes=[{"id": "the pumps", "description": "One make", "members": ["P.1", "P.2"], "beta": 0.1}],
    outcomes=[{"id": "fire", "description": "Hot"}, {"id": "never"}, {"id": "safe"}],
    event_trees=[
        {
            "id": "the  top",
            "barriers": [{"event": "P.1", "occurs": "Fails", "otherwise": "Runs"}, {"event": "B"}],
            "root": {"event": "P.1", "occurs": {"outcome": "fire"}, "otherwise": {"outcome": "safe"}},
        }
    ],
    source="A paper",
)
STUDIES = {
    **{name: each.model_copy(update={"scenarios": [], "measures": []}) for name, each in examples().items()},
    **{f"random {seed}": random_study(seed) for seed in range(20)},
    "words": WORDED,
    **{f"figures over {hours}": figures_study(hours) for hours in (8760, 720)},
    **{
        f"group {factors}": group_study(factors)
        for factors in (
            {"beta": 0.1},
            {"mgl": [0.2, 0.3]},
            {"mgl": [0.2, 0.3, 0.4]},
            {"alpha": [0.9, 0.06, 0.04]},
            {"phi": [0.7, 0.2, 0.05, 0.05]},
            {"phi": [0.7, 0.2, 0.0995]},
        )
    },
}


def own_id(definition):
    kept = definition.find("attributes/attribute[@name='riskstudy-id']")
    return definition.get("name") if kept is None else kept.get("value")


@pytest.mark.parametrize("name", STUDIES)
def test_other_programs_reach_our_probabilities(name, tmp_path):
    document = STUDIES[name].model_copy(
        update={"simulation": STUDIES[name].simulation.model_copy(update={"trials": 100})}
    )
    content, ours = export(document, "xml").content, riskstudy.analyze(document)
    model = ElementTree.fromstring(content)
    gates = {gate.get("name"): own_id(gate) for gate in model.iter("define-gate")}
    again = riskstudy.analyze(read_files([("model.xml", content)]))
    assert again["top"]["probability"] == pytest.approx(ours["top"]["probability"], rel=1e-12, abs=0)
    assert again["cut_sets"]["by_order"] == ours["cut_sets"]["by_order"]
    for id_, outcome in ours.get("outcomes", {}).items():
        assert again["outcomes"][id_]["probability"] == pytest.approx(outcome["probability"], rel=1e-12, abs=0)

    if not shutil.which("scram"):
        pytest.skip("needs SCRAM")
    (tmp_path / "model.xml").write_bytes(content)
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "model.xml", "-o", "report.xml"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    report = ElementTree.parse(tmp_path / "report.xml")
    theirs = {
        gates[each.get("name")]: float(each.get("probability"))
        for each in report.iter("sum-of-products")
        if each.get("initiating-event") is None
    }
    expected = {id_: ours["gates"][id_]["probability"] for id_ in theirs if id_ in ours["gates"]}
    for tree in model.iter("define-event-tree"):
        outcomes = {each.get("name"): own_id(each) for each in tree.iter("define-sequence")}
        for each in report.findall(f".//initiating-event[@name='{tree.get('name')}']/sequence"):
            key = own_id(tree), outcomes.pop(each.get("name"))
            theirs[key] = float(each.get("value"))
            expected[key] = ours["event_trees"][key[0]]["outcomes"][key[1]]["probability"]
        assert outcomes.keys().isdisjoint(each.get("name") for each in tree.iter("sequence"))
    assert expected
    assert {key: theirs[key] for key in expected} == pytest.approx(expected, rel=1e-5, abs=0)


def test_a_plain_distribution_and_a_group_stay_what_they_are():
    back = read_files([("model.xml", export(figures_study(8760), "xml").content)])
    assert back.events[-3].uncertainty == figures_study(8760).events[-3].uncertainty
    assert read_files([("model.xml", export(group_study({"beta": 0.1}), "xml").content)]).common_causes[0].beta == 0.1


def test_it_says_what_it_cannot_hold():
    assert export(study({"TOP": "or A"}, {"A": 0.1}), "xml").notes == []
    file = export(examples()["lpg-tank"], "xml")
    assert any("Scenarios" in note for note in file.notes)
    assert all(note.encode() in file.content for note in file.notes)


@pytest.mark.parametrize("formula", ["histogram(0, 0.1, 1, 0.3, 3)", "lognormal_log(-5, 0.5)"])
def test_what_programs_read_differently_is_warned_of(formula):
    (note,) = export(study({"TOP": "or A"}, {"A": formula}), "xml").notes
    assert (formula.split("(")[0] in note, "as SCRAM reads it" in note) == (True, True)


def test_an_unfinished_model_is_refused():
    with pytest.raises(InputError, match="needs a strength"):
        export(every_key(), "xml")
