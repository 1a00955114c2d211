import json
import math

import pytest

from analysis.calculation import analyze
from analysis.exhibits.findings import answer_sentences
from analysis.exhibits.risk import risk_sentences
from riskstudy.document.study_file import document_from_data
from tests.analysis.consequence import scenarios
from tests.analysis.studies import study, warnings_of

MONTHLY = 12 / 8760


def overfill(demand, trip=0.001, **keys):
    return study({"T": "and DEMAND TRIP"}, {"DEMAND": demand, "TRIP": trip}, **keys)


def answer(document, results=None):
    return " ".join(answer_sentences(document, results or analyze(document)))


@pytest.mark.parametrize(
    "demand",
    [
        {"failure_rate_per_hour": MONTHLY},
        {"mtbf_hours": 730},
        "exponential(monthly, mission_time)",
        "exponential(monthly, 8760)",
        "0.5 * exponential(lognormal(monthly, 3), mission_time)",
        "1 - exp(-monthly * mission_time)",
        "glm(0, monthly, 0, mission_time)",
        "weibull(730, 1, 0, mission_time)",
        "if(monthly > 1, 0.1, law)",
        # The prior weighs as half a failure in 5,000 hours.
        {"failure_rate_per_hour": 1e-4, "records": [{"period": "2020", "failures": 12, "hours": 4125}]},
    ],
)
def test_an_event_expected_twelve_times_is_named_and_takes_the_return_period_away(demand):
    parameters = [{"id": "monthly", "value": MONTHLY}, {"id": "law", "formula": "exponential(monthly, mission_time)"}]
    document = overfill(demand, parameters=parameters)
    results = analyze(document)
    (found,) = warnings_of(results, "rate_saturates")
    assert (found["subject"], found["values"]["occurrences"]) == ("DEMAND", pytest.approx(12))
    assert "once in" not in answer(document, results)
    assert "can occur repeatedly" in answer(document, results)


@pytest.mark.parametrize(
    "demand",
    [
        0.1,
        {"mtbf_hours": 87600},
        "exp(-2)",
        "if(1, 0.1, exponential(1, mission_time))",
        "if(0, periodic_test(1e-6, -1, 0, mission_time), 0.1)",
        {"failure_rate_per_hour": MONTHLY, "records": [{"period": "2020", "failures": 0, "hours": 1e5}]},
    ],
)
def test_a_rare_event_or_a_plain_probability_keeps_the_return_period(demand):
    document = overfill(demand)
    assert not warnings_of(analyze(document), "rate_saturates")
    assert "about once in" in answer(document)


def test_the_warning_s_advice_gives_the_true_return_period():
    assert "about once in 84 years" in answer(overfill({"mtbf_hours": 730}, mission_time_hours=8))  # 83.3 in truth


def test_events_outside_the_top_have_no_say():
    events = {"A": 0.01, "B": {"mtbf_hours": 1}, "C": "periodic_test(1e-6, 1e5, 0, mission_time)"}
    document = study({"T": "or A"}, events)
    assert [each["code"] for each in analyze(document)["warnings"]] == ["outside_top"]
    assert "about once in 100 years" in answer(document)


@pytest.mark.parametrize("demand", [{"failure_rate_per_hour": 1e306}, "weibull(1e-3, 200, 0, mission_time)"])
def test_an_absurd_rate_still_gives_strict_json(demand):
    assert "rate_saturates" in json.dumps(analyze(overfill(demand)), allow_nan=False)


@pytest.mark.parametrize(
    "trip",
    [
        "periodic_test(1e-6, 720, 0, mission_time)",
        "periodic_test(1e-3, 0.1, 8760, 8760, mission_time)",
        "glm(0, 1e-3, 0.1, mission_time)",
    ],
)
def test_a_tested_or_repaired_event_gives_no_return_period(trip):
    document = overfill(0.1, trip)
    results = analyze(document)
    assert "once in" not in answer(document, results)
    assert "is tested or repaired" in answer(document, results)
    assert not warnings_of(results, "rate_saturates") + warnings_of(results, "test_beyond_mission")


@pytest.mark.parametrize("schedule", ["17520, 0", "720, 17520"])
def test_a_test_that_comes_after_the_mission_is_warned_of(schedule):
    results = analyze(overfill(0.1, f"periodic_test(1e-6, {schedule}, mission_time)"))
    (found,) = warnings_of(results, "test_beyond_mission")
    assert (found["subject"], found["values"]) == ("TRIP", {"interval": 17520, "hours": 8760})


def test_a_stored_run_without_the_warning_loses_its_return_period_too():
    document = overfill({"mtbf_hours": 730})
    assert "once in" not in answer(document, analyze(document) | {"warnings": []})


@pytest.mark.parametrize("years", [1, 10, 60])
def test_a_long_mission_does_not_lengthen_the_return_period(years):
    document = study({"T": "or A"}, {"A": -math.expm1(years * math.log(0.99))}, mission_time_hours=8760 * years)
    assert "about once in 100 years" in answer(document)


@pytest.mark.parametrize(
    ("event", "has_period", "codes"),
    [
        ({"probability": 1e-4}, True, set()),
        ({"probability": 1}, False, set()),
        ({"mtbf_hours": 8760}, False, {"rate_saturates"}),
        ({"formula": "glm(0, 1e-5, 0.1, mission_time)"}, False, {"risk_from_unavailability"}),
    ],
)
def test_the_risk_gives_a_return_period_only_where_the_top_event_does(event, has_period, codes):
    tree = {"top": "T", "gates": [{"id": "T", "type": "or", "inputs": ["A"]}], "events": [{"id": "A", **event}]}
    tree |= {"outcomes": [{"id": "bad"}], "event_trees": [{"id": "tree", "root": {"outcome": "bad"}}]}
    fireball = scenarios.scenario("propane", "fireball", scenarios.MASS, outcome="bad")
    document = document_from_data(scenarios.study(fireball, **tree))
    results = analyze(document)
    risk = results["risk"] | {"expected_deaths": {"value": 0.01}}
    assert ("one in 100 years" in risk_sentences(document, risk)[0]) == has_period
    assert {each["code"] for each in results["warnings"]} & {"rate_saturates", "risk_from_unavailability"} == codes
