import json
import math

import pytest
from scipy import stats

from analysis.calculation import analyze
from analysis.calculation.bayesian_update import BayesianUpdate
from analysis.calculation.updating import periods_in_order
from riskstudy.problems import InputError
from tests.analysis.studies import study, warnings_of

YEAR = 8760


def demands(failures, count, period="2025"):
    return {"period": period, "failures": failures, "demands": count}


def hours(failures, count, period="2025"):
    return {"period": period, "failures": failures, "hours": count}


def analysed(figure, *records, **keys):
    results = analyze(study({"T": "or A"}, {"A": figure | {"records": list(records), **keys}}))
    return json.loads(json.dumps(results, allow_nan=False))


@pytest.mark.parametrize(
    ("figure", "record", "expected"),
    [
        ({"probability": 0.02}, demands(2, 24), 2.5 / 49),
        ({"probability": 0.02, "prior_weight": 100}, demands(2, 24), 4 / 124),
        ({"failure_rate_per_hour": 1e-5}, hours(3, 50_000), -math.expm1(-3.5e-5 * YEAR)),
        ({"mtbf_hours": 1e5}, hours(3, 50_000), -math.expm1(-3.5e-5 * YEAR)),
        ({"probability": -math.expm1(-1e-5 * YEAR)}, hours(3, 50_000), -math.expm1(-3.5e-5 * YEAR)),
        ({"failure_rate_per_hour": 1, "prior_weight": 1}, hours(0, 1e6), -math.expm1(-YEAR / (1e6 + 1))),
        ({"probability": 1}, hours(1, YEAR), -math.expm1(-1.5)),
        ({"probability": 1}, demands(0, 4), 1 / 9),
        ({"probability": 0}, demands(0, 4), 0),
        ({"probability": 0.3}, demands(0, 0), 0.3),
    ],
)
def test_the_prior_and_the_records_are_weighed(figure, record, expected):
    results = analysed(figure, record)
    assert results["top"]["probability"] == results["events"]["A"]["probability"] == pytest.approx(expected, rel=1e-12)


def test_the_working_and_the_study_go_period_by_period():
    events = {
        "A": {"probability": 0.1, "records": [demands(1, 5, "2025")]},
        "B": {"probability": 0.02, "records": [demands(0, 12, 2024), demands(2, 12, "2025")]},
    }
    tree = {"id": "t", "root": {"event": "B", "occurs": {"outcome": "bad"}, "otherwise": {"outcome": "good"}}}
    results = analyze(study({"T": "or A"}, events, event_trees=[tree], outcomes=[{"id": "bad"}, {"id": "good"}]))
    assert [(each["period"], each["top"], each["outcomes"]["bad"]) for each in results["by_period"]] == [
        (None, 0.1, pytest.approx(0.1 * 0.02)),
        ("2024", 0.1, pytest.approx(0.1 * 0.5 / 37)),
        ("2025", pytest.approx(0.15), pytest.approx(0.15 * 2.5 / 49)),
    ]
    working = results["events"]["B"]["updating"]
    assert [each["probability"] for each in working["periods"]] == pytest.approx([0.5 / 37, 2.5 / 49])
    assert working["prior_share"] == pytest.approx(25 / 49)
    assert working["updated"] == pytest.approx(25 / 49 * working["prior"] + 24 / 49 * working["records_estimate"])
    assert not working["disagrees"]


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ([["Feb"], ["Jan", "Feb", "Mar"]], ["Jan", "Feb", "Mar"]),
        ([["week 10"], ["week 9"]], ["week 9", "week 10"]),
        ([["b", "a"], ["a", "b"]], ["a", "b"]),
    ],
)
def test_periods_keep_the_order_in_which_events_list_them(listed, expected):
    records = [[demands(0, 1, period) for period in periods] for periods in listed]
    events = {id_: {"probability": 0.1, "records": each} for id_, each in zip("AB", records, strict=True)}
    assert periods_in_order(study({"T": "or A B"}, events)) == expected


def test_a_tiny_prior_does_not_outvote_failures_in_silence():
    results = analysed({"probability": 3e-10}, demands(5, 10))
    (warning,) = warnings_of(results, "records_disagree_demands")
    expected = {"updated": 3.3e-9, "own": 0.5, "weight": 10, "weaker": 0.25}
    assert {key: warning["values"][key] for key in expected} == pytest.approx(expected, rel=1e-6)
    assert "1 % chance" in warning["message"]
    # With so small a prior the beta-binomial is C(10, 5) · (1/2)(3/2)…(9/2) / n0^5.
    assert results["events"]["A"]["updating"]["chance"] == pytest.approx(252 * 945 / 32 * 6e-10**5, rel=1e-6, abs=0)


def test_too_few_failures_disagree_too():
    assert warnings_of(analysed({"mtbf_hours": 100, "prior_weight": 1e4}, hours(0, 2000)), "records_disagree_hours")


@pytest.mark.parametrize("weight", [0.7, 40, 5e6])
@pytest.mark.parametrize(("failures", "exposure"), [(0, 500), (3, 10), (10, 10), (2, 100), (700, 30_000)])
def test_the_chance_of_a_record_matches_scipy(weight, failures, exposure):
    predicted = {
        False: stats.betabinom(exposure, weight * 0.02, weight * 0.98),
        True: stats.nbinom(weight * 0.02, weight / (weight + exposure)),
    }
    for over_hours, law in predicted.items():
        chance = BayesianUpdate(over_hours, failures, exposure, weight, None).chance(0.02)
        assert chance == pytest.approx(min(law.cdf(failures), law.sf(failures - 1)), rel=1e-5, abs=1e-7)


@pytest.mark.parametrize(("keys", "high"), [({}, 1.5 / (0.5 / 0.2 + 10)), ({"prior_weight": 10}, 3 / 20)])
def test_the_ends_of_a_band_are_updated_and_0_stays(keys, high):
    results = analysed({"fuzzy_probability": [0, 0.1, 0.2]}, demands(1, 10), **keys)
    for cuts in (results["top"]["alpha_cuts"], results["events"]["A"]["alpha_cuts"]):
        assert (cuts[0]["low"], cuts[0]["high"]) == (0, pytest.approx(high))
        assert cuts[-1]["low"] == pytest.approx(results["top"]["probability"])


def test_the_curve_and_the_simulation_follow_the_records():
    figure = {"failure_rate_per_hour": 1e-7, "uncertainty": {"distribution": "uniform", "half_width": 1e-10}}
    results = analysed(figure, hours(4, 1e5))
    assert results["top"]["over_time"][0]["probability"] == 0
    assert results["top"]["over_time"][-1]["probability"] == pytest.approx(results["top"]["probability"])
    assert results["simulation"]["mean"] == pytest.approx(results["top"]["probability"], rel=1e-4)


@pytest.mark.parametrize("figure", [{"fuzzy_probability": [0, 0, 0]}, {"formula": "1 - 1"}])
def test_failures_of_an_event_that_comes_to_0_are_refused(figure):
    with pytest.raises(InputError, match="Event A: Its records hold failures"):
        analysed(figure, demands(1, 10))
