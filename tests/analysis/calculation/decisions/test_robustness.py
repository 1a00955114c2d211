"""Every variation against an analysis of the study changed by hand."""

import json
import random

import pytest

from analysis.calculation import analyze
from analysis.examples import examples
from analysis.logic import Budget
from elicitation.fuzzy.scales import BUILT_IN
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from tests.analysis.calculation.worlds import random_bow_tie
from tests.analysis.studies import FIVE_TRIANGLES, study, warnings_of


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-300)


def random_panel_study(seed):
    draw, data = random.Random(seed), random_bow_tie(seed).to_data()
    asked = ["e0", "e1", "e2"]
    for place, id_ in enumerate(asked):
        records = [{"failures": 1, "demands": 40}] if draw.random() < 0.3 else []
        data["events"][place] = {"id": id_, "elicited": True, "records": records}
    if seed % 3 == 0:
        data["events"][3] = {"id": "e3", "possibility": [0.2, 0.4, 0.7]}
    experts = [{"id": f"x{at}", "score": draw.choice([1, 7, 13, 1e9 if seed % 4 == 0 else 5])} for at in range(3)]
    rounds = []
    for number in range(2):
        scale = draw.choice(list(BUILT_IN.values()))
        terms = [term.id for term in scale.terms]
        answers = {each["id"]: {id_: draw.choice([*terms, None, None]) for id_ in asked} for each in experts}
        if number == 0:
            answers["x0"] = {id_: draw.choice(terms) for id_ in asked}
        rounds.append(
            {"scale": scale.model_dump(), "answers": answers if number or seed % 2 else {"x0": answers["x0"]}}
        )
    method = {"aggregation": draw.choice(["weighted_mean", "similarity", "weighted_similarity"]), "beta": 0.3}
    return data | {"elicitation": {"experts": experts, "rounds": rounds}, "method": method}


def without(data, expert):
    data = json.loads(json.dumps(data))
    panel = data["elicitation"]
    panel["experts"] = [each for each in panel["experts"] if each["id"] != expert]
    for round_ in panel["rounds"]:
        round_["answers"].pop(expert, None)
    return data


@pytest.fixture
def by_hand(monkeypatch):
    def by_hand(data):
        """None for a study that is refused."""
        with monkeypatch.context() as patch:
            for step in ("add_robustness", "add_fuzzy"):
                patch.setattr(f"analysis.calculation.analysis.{step}", lambda *arguments: None)
            try:
                return analyze(document_from_data(data))
            except InputError:
                return None

    return by_hand


@pytest.mark.parametrize("seed", range(12))
def test_each_variation_is_the_study_changed_by_hand(seed, by_hand):
    data = random_panel_study(seed)
    results = analyze(document_from_data(data))
    json.dumps(results, allow_nan=False)
    found, method, panel = results["robustness"], data["method"], data["elicitation"]
    equal = panel | {"experts": [each | {"score": 1} for each in panel["experts"]]}
    cases = [(found["equal_weights"], data | {"elicitation": equal})]
    cases += [(each, without(data, id_)) for id_, each in found["without_expert"].items()]
    for each in (*found["methods"], *found["betas"]):
        changed = {key: each[key] for key in ("aggregation", "defuzzification", "beta") if key in each}
        cases.append((each, data | {"method": method | changed}))
    has_area = by_hand(data | {"method": {"defuzzification": "area"}}) is not None
    assert len(found["methods"]) == (9 if has_area else 6)
    seen = [results]
    for varied, changed in cases:
        expected = by_hand(changed)
        assert (expected is None) == bool(varied.get("unanswered"))
        if expected:
            seen.append(expected)
            assert varied["probability"] == close(expected["top"]["probability"])
            assert varied["outcomes"] == close({id_: each["probability"] for id_, each in expected["outcomes"].items()})
    for entry in found["ranks"] or []:
        shares = [each["events"][entry["id"]]["fussell_vesely"] for each in seen]
        assert [entry["lowest"], entry["highest"]] == pytest.approx([min(shares), max(shares)], rel=1e-7, abs=1e-12)


def small_study(answers, **events):
    panel = {"experts": [{"id": id_, "score": 1} for id_ in answers]}
    panel["rounds"] = [{"scale": FIVE_TRIANGLES, "answers": answers}]
    return study({"TOP": "or A B"}, {"A": {"elicited": True}, "B": {"elicited": True}} | events, elicitation=panel)


def test_an_event_left_unanswered_is_named_and_gives_no_figure():
    results = analyze(small_study({"x": {"A": "L", "B": "M"}, "y": {"A": "L"}}))
    found = results["robustness"]["without_expert"]
    assert (found["x"]["probability"], found["x"]["unanswered"]) == (None, ["B"])
    assert found["x"]["probability_if_kept"] == found["y"]["probability"] == close(results["top"]["probability"])


def test_one_expert_can_decide_which_cause_leads():
    found = analyze(small_study({"x": {"A": "VH", "B": "L"}, "y": {"A": "L", "B": "M"}}))["robustness"]
    assert [found["without_expert"][id_]["leaders"] for id_ in "xy"] == [["B"], ["A"]]
    assert [(each["id"], each["rank"], each["best"], each["worst"]) for each in found["ranks"]] == [
        ("A", 1, 1, 2),
        ("B", 2, 1, 2),
    ]


def test_a_disputed_event_is_asked_before_a_weightier_one_that_is_agreed():
    results = analyze(small_study({"x": {"A": "H", "B": "L"}, "y": {"A": "H", "B": "H"}}))
    first, second = results["robustness"]["to_ask"]
    widest = results["top"]["alpha_cuts"][0]
    assert (first["id"], second["priority"]) == ("B", 0)
    share = results["events"]["B"]["uncertainty_importance"] / (widest["high"] - widest["low"])
    assert first["priority"] == close(share * 0.5)


def test_the_panel_is_set_beside_a_given_figure_and_beside_records():
    answers = {"x": {"A": "M", "B": "M"}}
    given = {"elicited": True, "reference_probability": 1e-3}
    results = analyze(small_study(answers, A=given, B={"elicited": True, "records": [{"failures": 5, "demands": 10}]}))
    a, b = results["robustness"]["checks"]
    assert (a["ratio"], a["within_band"]) == (close(10**-2.301 / 1e-3), True)
    assert (b["basis"], b["reference"], b["panel"], b["within_band"]) == ("records", 0.5, close(10**-2.301), False)
    assert results["events"]["A"]["probability"] == close(10**-2.301)


def test_an_event_with_a_figure_that_was_asked_too_is_a_check():
    (check,) = analyze(small_study({"x": {"A": "M", "B": "M"}}, B=0.5))["robustness"]["checks"]
    assert (check["id"], check["basis"], check["reference"], check["panel"]) == ("B", "figure", 0.5, close(10**-2.301))


def test_the_claus_furnace_by_both_methods():
    found = analyze(examples()["claus-furnace"])["robustness"]["methods"]
    by = {each["defuzzification"]: each["probability"] for each in found if each["aggregation"] == "weighted_mean"}
    assert (f"{by['centroid']:.1e}", f"{by['area']:.1e}") == ("3.8e-02", "3.6e-04")


def test_past_the_budget_a_warning_stands_in_its_place(monkeypatch):
    from analysis.calculation.decisions.robustness import add_robustness

    def late(results, compiled, bow_tie, _budget):
        add_robustness(results, compiled, bow_tie, Budget(seconds=0))

    monkeypatch.setattr("analysis.calculation.analysis.add_robustness", late)
    results = analyze(small_study({"x": {"A": "L", "B": "M"}}))
    assert "robustness" not in results
    assert warnings_of(results, "robustness_unavailable")
