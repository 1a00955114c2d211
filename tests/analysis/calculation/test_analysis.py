import json
import random
import re
import subprocess
import sys

import pytest

from analysis.calculation import analyze, analyze_with_cut_sets, gate_importance, warning_text, warnings
from analysis.logic import Budget, Cancelled, CompiledModel, OverBudget
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from tests.analysis.studies import FIVE_TRIANGLES, study, warnings_of

EXPERTS = [{"id": f"E{number}", "score": score} for number, score in enumerate([13, 8, 8, 5], start=1)]


def panel_study(*rounds, **method):
    elicitation = {"experts": EXPERTS, "rounds": [{"scale": FIVE_TRIANGLES, "answers": each} for each in rounds]}
    events = {"A": {"elicited": True}, "B": {"elicited": True}}
    return study({"T": "or A B"}, events, elicitation=elicitation, method=method)


FIRST_ROUND = {
    "E3": {"B": "L", "A": "M"},
    "E1": {"A": "H", "B": "L"},
    "E2": {"A": "M", "B": "VL"},
    "E4": {"A": None},
}


def tangled_study():
    """No order of its events keeps the decision diagram small."""
    draw = random.Random(1)
    events = {f"e{index}": 0.01 for index in range(300)}
    gates = {f"g{index}": "and " + " ".join(draw.sample(list(events), 3)) for index in range(600)}
    return study({"T": "or " + " ".join(gates), **gates}, events)


def test_an_elicited_event_shows_its_working():
    event = analyze(panel_study(FIRST_ROUND, aggregation="similarity"))["events"]["A"]
    working = event["elicitation"]
    assert (working["round"], working["cannot_judge"]) == (1, ["E4"])
    assert [(each["expert"], each["term"]) for each in working["answers"]] == [("E1", "H"), ("E2", "M"), ("E3", "M")]
    # S(H, M) is 0.75, so the average agreements are 0.75, 0.875 and 0.875.
    assert [each["weight"] for each in working["answers"]] == pytest.approx([13 / 29, 8 / 29, 8 / 29])
    assert [each["relative_agreement"] for each in working["answers"]] == pytest.approx([0.3, 0.35, 0.35])
    assert working["agreement"] == pytest.approx(2.5 / 3)
    first = (13 / 29 + 0.3) / 2
    assert working["answers"][0]["consensus_coefficient"] == pytest.approx(first)
    assert event["aggregate"] == pytest.approx([corner + first / 4 for corner in (0.25, 0.5, 0.75)])
    assert event["possibility"] == pytest.approx(0.5 + first / 4)
    assert event["probability"] == pytest.approx(10 ** -event["onisawa_k"])


def test_a_possibility_of_zero_stays_strict_json():
    results = analyze(study({"T": "or A"}, {"A": {"possibility": [0, 0, 0]}}))
    assert json.loads(json.dumps(results, allow_nan=False))["events"]["A"]["onisawa_k"] is None
    assert warnings_of(results, "top_impossible")


def test_a_small_or_shrinking_panel_is_told():
    assert analyze(panel_study(FIRST_ROUND))["warnings"] == []
    results = analyze(panel_study(FIRST_ROUND, {"E1": {"A": None}}, {"E1": {"A": "L"}, "E2": {"A": "L", "B": None}}))
    assert [(each["code"], each["subject"], each["values"]) for each in results["warnings"]] == [
        ("few_experts", "A", {"count": 2}),
        ("fewer_experts", "A", {"count": 2, "round": 3, "earlier_count": 3, "earlier_round": 1}),
    ]


def test_the_order_of_keys_changes_nothing():
    def reversed_keys(value):
        if isinstance(value, dict):
            return {key: reversed_keys(value[key]) for key in reversed(value)}
        return list(map(reversed_keys, value)) if isinstance(value, list) else value

    document = panel_study(FIRST_ROUND, aggregation="weighted_similarity")
    assert json.dumps(analyze(document_from_data(reversed_keys(document.to_data())))) == json.dumps(analyze(document))


@pytest.mark.parametrize(("switch", "probability", "count"), [(True, 0.28, 2), (False, 0.1, 1)])
def test_a_house_event_switches_a_branch(switch, probability, count):
    results = analyze(study({"T": "or A G", "G": "and B H"}, {"A": 0.1, "B": 0.2, "H": {"house": switch}}))
    assert results["top"]["probability"] == pytest.approx(probability)
    assert results["cut_sets"]["count"] == count
    assert (results["events"]["H"]["probability"], results["events"]["H"]["birnbaum"]) == (switch, None)


@pytest.mark.parametrize(
    ("gates", "keys", "codes"),
    [
        ({"T": "or A B"}, {}, []),
        ({"T": "or A", "G": "or B"}, {}, ["outside_top"]),
        ({"T": "xor A B"}, {}, ["negations_dropped"]),
        ({"T": "or A N", "N": "not B"}, {}, ["top_needs_no_event", "negations_dropped"]),
        ({"T": "or A B"}, {"method": {"defuzzification": "area"}}, []),
        ({"T": "or A B"}, {"parameters": [{"id": "p", "value": 2, "unit": "years-1"}]}, ["unit_not_converted"]),
    ],
)
def test_warnings_about_the_model(gates, keys, codes):
    assert [each["code"] for each in analyze(study(gates, {"A": 0.1, "B": 0.2}, **keys))["warnings"]] == codes


def test_a_stored_warning_is_told_again_in_the_readers_language(monkeypatch):
    monkeypatch.setattr(warnings, "_", lambda _message: "%(ids)s (%(count)s)")
    (warning,) = json.loads(json.dumps(analyze(study({"T": "or A"}, {"A": 0.1, "B%s": 0.2}))["warnings"]))
    assert warning["message"].startswith("Some gates or events (1)")
    assert warning_text(warning) == "B%s (1)"


def test_past_the_budget_there_are_bounds_and_no_figure_called_exact():
    results, stored = analyze_with_cut_sets(tangled_study(), Budget(seconds=2, memory_bytes=8 * 2**20))
    top = json.loads(json.dumps(results, allow_nan=False))["top"]
    assert (top["exact"], top["probability"], top["reliability"]) == (False, None, None)
    assert (results["cut_sets"], stored, results["events"]["e0"]["birnbaum"]) == (None, None, None)
    # Bonferroni: each of the 600 cut sets has 1e-6, and all their overlaps come to less than 1e-6.
    assert 0 < top["bounds"]["low"] <= 6e-4
    assert 5.99e-4 <= top["bounds"]["high"] < 1
    (warning,) = warnings_of(results, "out_of_memory") + warnings_of(results, "out_of_time")
    told_low, told_high = map(float, re.search(r"between (\S+) and (\S+)\. ", warning["message"]).groups())
    assert told_low <= top["bounds"]["low"] <= top["bounds"]["high"] <= told_high


def test_probability_and_importance_do_not_need_the_cut_sets(monkeypatch):
    def too_large(*_arguments):
        raise OverBudget("memory")

    monkeypatch.setattr(CompiledModel, "cut_sets", too_large)
    results, stored = analyze_with_cut_sets(study({"T": "and A B"}, {"A": 0.1, "B": 0.2}))
    assert (results["cut_sets"], stored, results["top"]["rare_event"]) == (None, None, None)
    assert results["events"]["A"]["birnbaum"] == pytest.approx(0.2)
    assert warnings_of(results, "cut_sets_unavailable")


def test_cancelling_passes_through():
    with pytest.raises(Cancelled):
        analyze(tangled_study(), Budget(seconds=20, cancelled=lambda: True))


def test_an_unfinished_study_and_an_unknown_gate_are_refused():
    with pytest.raises(InputError, match="no figure"):
        analyze(study({"T": "or A"}, {"A": {}}))
    with pytest.raises(InputError, match="not a gate"):
        gate_importance(study({"T": "or A"}, {"A": 0.1}), "A")


def test_no_heavy_package_is_imported():
    code = "import sys, analysis.calculation, analysis.exchange.files; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"django", "scipy", "matplotlib", "numba"}.isdisjoint(loaded)
