"""Worked examples of event trees, categories, dependence and evidence, and what happens past the budget."""

import json
import random

import pytest

from analysis.calculation import ImpossibleEvidence, analyze, given_evidence, path_probabilities, prepare_study
from analysis.logic import Budget
from riskstudy.document.dependence import causes, nodes_struck
from riskstudy.document.schema import Gate, Observations
from riskstudy.problems import InputError
from tests.analysis.studies import study, warnings_of

OUTCOMES = [{"id": "fire"}, {"id": "safe"}]


def fork(event, **keys):
    return {"id": "t", "root": {"event": event, "occurs": {"outcome": "fire"}, "otherwise": {"outcome": "safe"}}} | keys


def with_gate(document, **gate):
    gates = [Gate(**gate) if each.id == gate["id"] else each for each in document.gates]
    return document.model_copy(update={"gates": gates})


def test_a_shared_cause_makes_an_outcome_likelier_than_the_plain_product():
    document = study({"T": "or A POWER"}, {"A": 0.1, "POWER": 0.01}, event_trees=[fork("POWER")], outcomes=OUTCOMES)
    results = analyze(document)
    assert results["outcomes"]["fire"]["probability"] == pytest.approx(0.01)
    assert results["outcomes"]["fire"]["plain_product"] == pytest.approx(0.109 * 0.01)
    assert results["barriers"]["POWER"]["given_top"] == pytest.approx(0.01 / 0.109)
    assert not results["warnings"]


@pytest.mark.parametrize(("shares", "warned"), [((0.3, 0.7), False), ((1, 1), True), ((0.3, 0.6), True)])
def test_shares_that_do_not_add_up_to_1_are_told(shares, warned):
    trees = [fork("B", id=f"t{at}", share=share) for at, share in enumerate(shares)]
    results = analyze(study({"T": "or A"}, {"A": 0.1, "B": 0.2}, event_trees=trees, outcomes=OUTCOMES))
    assert [each["code"] for each in results["warnings"]] == ["shares_not_one"] * warned


def test_paths_have_probabilities_before_they_have_outcomes():
    document = study({"T": "or A"}, {"A": 0.1, "B": 0.2}, event_trees=[{"id": "t", "root": {"event": "B"}}])
    assert path_probabilities(document) == {"t": pytest.approx([0.02, 0.08])}


def tangled_bow_tie(barrier, **keys):
    draw = random.Random(1)
    events = {f"e{index}": 0.05 for index in range(30)}
    gates = {f"g{index}": "and " + " ".join(draw.sample(sorted(events), 3)) for index in range(50)}
    trees = {"event_trees": [fork(barrier)], "outcomes": OUTCOMES}
    return study({"T": "or " + " ".join(gates), **gates}, events | {"B": 0.2}, **trees, **keys)


@pytest.mark.parametrize("barrier", ["B", "e1"])
def test_past_the_budget_outcomes_have_true_bounds(barrier):
    exact = analyze(tangled_bow_tie(barrier))
    bounded = analyze(tangled_bow_tie(barrier, evidence={"T": True}), Budget(memory_bytes=300_000))
    json.dumps(bounded, allow_nan=False)
    assert warnings_of(bounded, "outcomes_bounded")
    assert warnings_of(bounded, "evidence_unavailable")
    for outcome, found in bounded["outcomes"].items():
        assert found["probability"] is None
        assert found["bounds"]["low"] <= exact["outcomes"][outcome]["probability"] <= found["bounds"]["high"] < 1
        assert found["given_top"] == (
            pytest.approx(exact["outcomes"][outcome]["given_top"]) if barrier == "B" else None
        )


def test_categories_say_what_would_go_without_each():
    figures = {"A": (0.1, "human"), "B": (0.2, "mechanical"), "C": (0.01, "mechanical"), "D": (1e-30, "")}
    events = {id_: {"probability": p, "category": category} for id_, (p, category) in figures.items()}
    mechanical, human, none = analyze(study({"T": "or G C D", "G": "and A B"}, events))["categories"]
    top = 1 - 0.98 * 0.99
    assert (mechanical["category"], mechanical["events"], mechanical["fussell_vesely"]) == ("mechanical", 2, 1)
    assert mechanical["probability_alone"] == pytest.approx(0.01)
    assert (human["probability_without"], human["fussell_vesely"]) == pytest.approx((0.01, 1 - 0.01 / top))
    assert none["fussell_vesely"] == pytest.approx(1e-30 * (1 - top) / top, rel=1e-9, abs=0)


def test_a_common_cause_is_named_in_cut_sets_and_compared_with_independence():
    groups = [{"id": "A", "label": "Same seal", "members": ["A", "B"], "beta": 0.1}]
    document = study({"T": "and A B"}, {"A": 0.01, "B": 0.02}, common_causes=groups)
    results = analyze(document)
    assert [(each["events"], each["probability"]) for each in results["cut_sets"]["largest"]] == [
        (["A'"], pytest.approx(0.001)),
        (["A", "B"], pytest.approx(0.009 * 0.019)),
    ]
    assert results["implied_events"]["A'"]["single_point"]
    assert "Same seal" in causes(document)["A'"].name
    assert nodes_struck(document, ["A'"]) == ["A", "B"]
    assert results["events"]["A"]["total_probability"] == pytest.approx(0.01 - 0.001 * 0.009)
    assert results["without_dependence"]["top"]["probability"] == pytest.approx(0.0002)


def test_without_dependence_a_noisy_or_is_an_or_and_a_table_stands_alone():
    document = study({"T": "or A", "N": "or A"}, {"A": 0.1}, event_trees=[fork("N")], outcomes=OUTCOMES)
    document = with_gate(document, id="T", type="noisy_or", inputs=["A"], strengths=[0.5])
    results = analyze(with_gate(document, id="N", type="table", inputs=["A"], probabilities=[0.1, 0.6]))
    assert results["outcomes"]["fire"]["probability"] == pytest.approx(0.05 * 0.6)
    assert results["without_dependence"]["outcomes"]["fire"]["probability"] == pytest.approx(0.1 * 0.15)


def test_a_member_outside_the_top_still_moves_it():
    events = {"A": 0.5, "B": 0.5, "C": "uniform(0, 0.2)"}
    groups = [{"id": "G", "members": ["A", "B", "C"], "beta": 1}]
    results = analyze(study({"T": "and A B"}, events, common_causes=groups))
    assert results["simulation"]["standard_deviation"] > 0.005
    assert not warnings_of(results, "outside_top")


def test_a_table_that_only_rises_has_a_tight_band_however_many_events_are_fuzzy():
    events = {f"e{index}": {"fuzzy_probability": [0.01, 0.02, 0.03]} for index in range(40)}
    document = study({"T": "or G", "G": "or " + " ".join(events)}, events)
    results = analyze(with_gate(document, id="T", type="table", inputs=["G"], probabilities=[0.1, 0.6]))
    low, high = (0.6 - 0.5 * (1 - p) ** 40 for p in (0.01, 0.03))
    assert results["top"]["alpha_cuts"][0] == pytest.approx({"alpha": 0, "low": low, "high": high, "tight": True})
    narrowed = 0.5 * 0.98 * (0.99**39 - 0.97**39)
    assert results["events"]["e0"]["uncertainty_importance"] == pytest.approx(high - low - narrowed)


def test_given_the_top_an_independent_barrier_keeps_its_own_band():
    events = {f"e{index}": {"fuzzy_probability": [0, 0.02, 0.3]} for index in range(40)}
    keys = {"event_trees": [fork("B")], "outcomes": OUTCOMES, "evidence": {"T": True}}
    results = analyze(
        study({"T": "or " + " ".join(events)}, events | {"B": {"fuzzy_probability": [0.1, 0.2, 0.4]}}, **keys)
    )
    cut = results["given_evidence"]["outcomes"]["fire"]["alpha_cuts"][0]
    assert cut == pytest.approx({"alpha": 0, "low": 0.1, "high": 0.4, "tight": True})


def test_why_ranks_the_causes_and_explains():
    prepared = prepare_study(study({"T": "or G C", "G": "and A B"}, {"A": 0.6, "B": 0.1, "C": 0.01, "D": 0.9}))
    found = given_evidence(prepared, Observations(evidence={"T": True}))
    top = 1 - 0.94 * 0.99
    assert [each["id"] for each in found["causes"]] == ["A", "B", "C"]
    assert found["causes"][2]["ratio"] == pytest.approx(1 / top)
    assert found["explanations"][0] == {"occurred": ["A", "B"], "probability": pytest.approx(0.06 * 0.99 / top)}


def test_many_rare_observations_are_not_taken_for_impossible():
    events = {f"e{index}": 1e-9 for index in range(50)}
    document = study({"T": "and X " + " ".join(events)}, events | {"X": 0.3}, evidence=dict.fromkeys(events, True))
    assert analyze(document)["given_evidence"]["gates"]["T"]["probability"] == pytest.approx(0.3)


CLASH = {"C": True, "T": False, "B": False, "A": True}


def test_impossible_evidence_is_refused_with_only_the_observations_that_clash():
    with pytest.raises(ImpossibleEvidence, match=r"model: T did not occur; A occurred\.$"):
        analyze(study({"T": "or A B"}, dict.fromkeys("ABC", 0.1), evidence=CLASH))


def test_a_kept_set_that_is_impossible_leaves_the_other_results():
    sets = [{"id": "old", "evidence": CLASH}, {"id": "new", "evidence": {"T": True, "A": False}}]
    results = analyze(study({"T": "or A B"}, dict.fromkeys("ABC", 0.1), evidence_sets=sets))
    assert results["top"]["probability"] == pytest.approx(0.19)
    assert {id_: each["events"]["B"]["probability"] for id_, each in results["evidence_sets"].items()} == {"new": 1}
    assert warnings_of(results, "evidence_set_impossible")[0]["values"] == {"ids": "T, A"}


def test_fresh_evidence_is_checked():
    with pytest.raises(InputError, match="“Z” is not a gate or event"):
        given_evidence(prepare_study(study({"T": "or A"}, {"A": 0.1})), Observations(evidence={"Z": True}))
