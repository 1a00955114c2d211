"""Measures against a study changed by hand, and the search against trying every set."""

import json
import random
from itertools import combinations

import pytest

from analysis.calculation import analyze, prepare_study
from analysis.calculation.decisions.search import best_set
from analysis.calculation.decisions.what_if import WhatIf
from analysis.examples import examples
from analysis.exhibits.decisions.measure_tables import ranking_table
from analysis.logic import Budget
from riskstudy.document.edits.structure import rename
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from tests.analysis.calculation.worlds import point_figures, random_bow_tie
from tests.analysis.studies import study


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-300)


def what_if(document):
    return WhatIf(prepare_study(document), document.measures, None, Budget())


def random_measure(draw, target, is_gate, is_member):
    kind = draw.choice(["remove", "scale", "barrier", *["standby"] * (not is_member)])
    keys = {
        "remove": {},
        "scale": {"factor": draw.choice([0.1, 0.5 if is_gate else 30])},
        "barrier": {"factor": draw.random(), "works_if_occurs": draw.random() < 0.7},
        "standby": {
            "switch_failure": 0.05,
            "beta": 0.1,
            "standby_probability": 0.3 if is_gate or target < "e2" else None,
        },
    }
    return {"id": f"m {target}", "kind": kind, "target": target, **keys[kind]}


def put_behind(data, target, type_, *others):
    """Everything that used the target now uses a new gate over it and these others."""
    new = f"new {target}"

    def rewire(branch):
        if "event" in branch:
            branch["event"] = new if branch["event"] == target else branch["event"]
            rewire(branch["occurs"])
            rewire(branch["otherwise"])

    for gate in data["gates"]:
        gate["inputs"] = [new if id_ == target else id_ for id_ in gate["inputs"]]
    for tree in data.get("event_trees", []):
        rewire(tree["root"])
    data["top"] = new if data["top"] == target else data["top"]
    data["gates"].append({"id": new, "type": type_, "inputs": [target, *others]})


def change_by_hand(data, measure, figures):
    target, factor = measure["target"], measure.get("factor")

    def event(name, probability):
        data["events"].append({"id": f"{name} {target}", "probability": probability})
        return f"{name} {target}"

    if measure["kind"] == "remove":
        put_behind(data, target, "and", event("never", 0))
    elif measure["kind"] == "standby":
        standby = event("standby", measure["standby_probability"] or figures[target])
        causes = [standby, event("switch", measure["switch_failure"])]
        if target in figures:
            group = {"id": f"pair {target}", "members": [target, standby], "beta": measure["beta"]}
            data.setdefault("common_causes", []).append(group)
        else:
            causes.append(event("common", measure["beta"]))
        put_behind(data, target, "and", f"no backup {target}")
        data["gates"].append({"id": f"no backup {target}", "type": "or", "inputs": causes})
    elif target in figures:
        old = figures[target]
        new = 1 - (1 - old) * factor if measure.get("works_if_occurs") else min(old * factor, 1)
        data["events"] = [{"id": target, "probability": new} if e["id"] == target else e for e in data["events"]]
    elif measure.get("works_if_occurs"):
        put_behind(data, target, "or", event("rescue", 1 - factor))
    else:
        put_behind(data, target, "and", event("layer", factor))


@pytest.mark.parametrize("seed", range(20))
def test_each_measure_and_all_together_are_the_study_changed_by_hand(seed):
    draw, base = random.Random(seed), random_bow_tie(seed)
    figures, members = point_figures(base), [id_ for group in base.common_causes for id_ in group.members]
    targets = draw.sample([*figures, *(gate.id for gate in base.gates)], 3)
    measures = [random_measure(draw, id_, id_ not in figures, id_ in members) for id_ in targets]
    results = analyze(document_from_data(base.to_data() | {"measures": measures}))
    json.dumps(results, allow_nan=False)
    found = results.pop("measures")
    assert results == analyze(base)
    for effect in (found["base"], *found["each"], found["together"]):
        data = base.to_data()
        for measure in measures:
            if measure["id"] in effect.get("measures", ()):
                change_by_hand(data, measure, figures)
        expected = analyze(document_from_data(data))
        assert effect["probability"] == close(expected["top"]["probability"])
        assert effect["reliability"] == close(expected["top"]["reliability"])
        assert effect["outcomes"] == close({id_: each["probability"] for id_, each in expected["outcomes"].items()})


def test_a_standby_for_a_member_is_struck_by_the_groups_common_cause():
    group, pumps = {"id": "pumps", "members": ["A", "B"], "beta": 0.1}, {"A": 0.02, "B": 0.03}
    standby = {"id": "m", "kind": "standby", "target": "A", "switch_failure": 0.01}
    found = what_if(study({"TOP": "and A B"}, pumps, common_causes=[group], measures=[standby])).effect(["m"])
    third = [group | {"members": ["A", "B", "S"]}]
    by_hand = study({"TOP": "and A B G", "G": "or S W"}, pumps | {"S": 0.02, "W": 0.01}, common_causes=third)
    assert found["probability"] == close(analyze(by_hand)["top"]["probability"])


def test_a_factor_on_a_member_carries_a_caution():
    measures = [{"id": id_, "kind": "scale", "target": id_, "factor": 0.1} for id_ in "AC"]
    group = {"id": "pumps", "members": ["A", "B"], "beta": 0.1}
    document = study({"TOP": "and A B C"}, dict.fromkeys("ABC", 0.1), common_causes=[group], measures=measures)
    rows = ranking_table(document, analyze(document)["measures"]).rows
    assert {row[0].subject.id: len(row[3].warnings) for row in rows} == {"A": 1, "C": 0}


def test_a_factor_acts_on_the_figure_after_its_records():
    event = {"probability": 0.01, "prior_weight": 50, "records": [{"failures": 2, "demands": 50}]}
    halved = {"id": "m", "kind": "scale", "target": "A", "factor": 0.5}
    found = what_if(study({"TOP": "or A"}, {"A": event}, measures=[halved])).effect(["m"])
    assert found["probability"] == close((0.5 + 2) / 100 / 2)


def test_the_claus_furnace_without_its_blower_failure():
    data = examples()["claus-furnace"].to_data() | {"measures": [{"id": "m", "kind": "remove", "target": "BE27"}]}
    found = analyze(document_from_data(data))["measures"]
    assert f"{found['base']['probability']:.2e} {found['each'][0]['probability']:.1e}" == "3.64e-04 4.0e-05"


def test_the_risk_is_that_of_the_study_changed_by_hand():
    data = examples()["acetone-tank"].to_data()
    data["weathers"] = [data["weathers"][0] | {"share": None}]
    target = data["event_trees"][0]["root"]["event"]
    measure = {"id": "m", "kind": "remove", "target": target, "cost": 1}
    found = analyze(document_from_data(data | {"measures": [measure], "measure_budget": 1}))["measures"]
    change_by_hand(data, measure, {})
    expected, effect = analyze(document_from_data(data))["risk"], found["each"][0]
    # A run keeps six digits of its deaths, and three of a place's risk.
    assert effect["expected_deaths"] == pytest.approx(expected["expected_deaths"]["value"], rel=2e-5)
    assert effect["expected_deaths"] != pytest.approx(found["base"]["expected_deaths"], rel=0.01)
    places = {each["id"]: each["individual_risk"]["value"] for each in expected["places"]}
    assert effect["individual_risk"] == pytest.approx(places, rel=5e-3, abs=0)
    assert [each["objective"] for each in found["best"]] == ["top", "risk"]


def costed_study(seed, count):
    draw = random.Random(seed)
    gates = {"TOP": "or G H e0", "G": "and e1 e2", "H": "2 e2 e3 e4"}
    measures = [
        {
            "id": f"m{at}",
            "kind": "scale",
            "target": draw.choice(["G", "e0", "e1", "e2", "e3", "e4"]),
            "factor": draw.random(),
            "cost": draw.choice([None, 0, *range(1, 9)]),
            "choice": draw.choice(["", "", "", "pump"]),
            "status": draw.choice(["proposed"] * 5 + ["approved", "done", "rejected"]),
        }
        for at in range(count)
    ]
    return study(gates, {f"e{at}": draw.random() / 3 for at in range(5)}, measures=measures)


@pytest.mark.parametrize("seed", range(6))
def test_the_best_set_is_the_best_of_all_sets(seed, monkeypatch):
    document = costed_study(seed, 9)
    solved = what_if(document)
    open_ = [each for each in document.measures if each.status in ("proposed", "approved") and each.cost is not None]
    allowed = {
        tuple(each.id for each in taken): solved.effect([each.id for each in taken])["probability"]
        for size in range(len(open_) + 1)
        for taken in combinations(open_, size)
        if sum(each.cost for each in taken) <= 12 and sum(bool(each.choice) for each in taken) <= 1
    }
    found = best_set(solved, "top", 12, Budget())
    assert (found["exhaustive"], found["tried"]) == (True, len(allowed))
    assert found["probability"] == close(min(allowed.values()))
    monkeypatch.setattr("riskstudy.limits.MEASURE_SETS", 1)
    rough = best_set(solved, "top", 12, Budget())
    assert not rough["exhaustive"]
    assert allowed[tuple(rough["measures"])] <= min(value for ids, value in allowed.items() if len(ids) <= 1)


def test_money_is_not_spent_on_what_another_measure_makes_useless():
    measures = [
        {"id": "halve", "kind": "scale", "target": "A", "factor": 0.5, "cost": 0.1},
        {"id": "remove", "kind": "remove", "target": "A", "cost": 0.2},
        {"id": "other", "kind": "remove", "target": "B", "cost": 0.1},
    ]
    solved = what_if(study({"TOP": "or A B C"}, {"A": 0.1, "B": 0.1, "C": 0.1}, measures=measures))
    for money in (0.3, 5):
        assert best_set(solved, "top", money, Budget())["measures"] == ["remove", "other"]
    assert not best_set(solved, "top", 5, Budget(seconds=0))["exhaustive"]


def test_alternatives_cannot_be_combined():
    measures = [{"id": id_, "kind": "standby", "target": "A"} for id_ in "mn"]
    document = study({"TOP": "or A"}, {"A": 0.1}, measures=measures)
    assert analyze(document)["measures"]["together"] is None
    with pytest.raises(InputError) as refused:
        what_if(document).effect(["m", "n", "o"])
    assert [each.code for each in refused.value.problems] == ["unknown_id", "alternatives"]


def test_every_fault_of_the_measures_is_told_at_once():
    measures = [
        {"id": "a", "kind": "remove", "target": "nothing", "factor": 0.5},
        {"id": "b", "kind": "scale", "target": "TOP", "factor": 2, "cost": -1},
        {"id": "c", "kind": "standby", "target": "TOP", "beta": 2},
        {"id": "c", "kind": "barrier", "target": "H"},
    ]
    with pytest.raises(InputError) as refused:
        study({"TOP": "or A H"}, {"A": 0.1, "H": {"house": False}}, measures=measures, measure_budget=-1)
    assert sorted(f"{each.subject} {each.field}" for each in refused.value.problems) == [
        " measure_budget",
        *("a factor", "a target", "b cost", "b factor"),
        *("c beta", "c factor", "c id", "c standby_probability", "c target"),
    ]


def test_a_measure_follows_its_renamed_target():
    document = study({"TOP": "or A"}, {"A": 0.1}, measures=[{"id": "m", "kind": "remove", "target": "A"}])
    assert rename(document, "A", "B").measures[0].target == "B"
