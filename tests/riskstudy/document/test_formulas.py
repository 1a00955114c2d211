import math
from contextlib import suppress
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from riskstudy import limits
from riskstudy.document.formulas import FormulaError, names_in, parse, quoted, renamed
from riskstudy.document.formulas.evaluation import Draws, Worked, many_values, point_value
from riskstudy.document.formulas.functions import FUNCTIONS, SIGNS
from riskstudy.document.formulas.syntax import Call, Chain, Name
from riskstudy.document.formulas.writer import written

PARAMETERS = {"rate": Worked(2.0), "نرخ\u200cخرابی": Worked(3.0), "pump's A-1": Worked(5.0)}


def value(text, hours=100.0):
    return point_value(parse(text), PARAMETERS, hours)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3 - 8 / 4 / 2", 6),
        ("10 - 3 - 2", 5),
        ("-2^2 + 2^-1", -3.5),
        ("2 * -(1 + --2)", -6),
        ("= rate * mission_time", 200),
        ("نرخ\u200cخرابی × ۱٫۵e−۱ ÷ 3", 0.15),
        ("\u200f'pump''s A-1'\n+ .5", 5.5),
        ("IF(rate > 1 + 2, 1, rate <> 2, 2, 3)", 3),
        ("if(rate < 0, ln(-1), 4)", 4),
        ("and(1, rate ≥ 2) + or(0, 0) + not(0) + (1 == 1)", 3),
        ("max(1، 7, 3) + min(4) + mean(1, 2)", 12.5),
        ("cos(pi)", -1),
        ("+".join(["1"] * 4000), 4000),
        ("1 < 2 + 1 * -abs(" * limits.FORMULA_DEPTH + "0" + ")^1" * limits.FORMULA_DEPTH, limits.FORMULA_DEPTH % 2),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "ends too early"),
        ("(1 + 2", "ends too early"),
        ("2 rate", "“rate” is not expected at character 3"),
        ("5%", "“%” is not expected"),
        ("'open", "“'” is not expected"),
        ("periodic_test(0,001, 720, 0, 100)", "“0,001” could be one number or two"),
        ("2^3^2", "Use brackets"),
        ("1 < 2 < 3", "Use brackets"),
        ("log(10)", "Write ln or log10"),
        ("exponental(1, 2)", "Did you mean “exponential”"),
        ("weibull(1, 2)", "weibull(scale, shape, shift, time)"),
        ("1e999", "too large"),
        ("(" * 5000, "nested more than"),
        ("1 / (rate - 2)", "1 / 0, which has no finite value"),
        ("9^(9^9)", "no finite value"),
        ("exponential(-1, 5)", "rate is -1, but it cannot be negative"),
        ("lognormal(1, 0.5)", "error_factor is 0.5"),
        ("uniform(2, 1)", "low end is above"),
        ("histogram(0, 2, 1, 1, 1)", "edges must rise"),
        ("periodic_test(1, 1, 1, 10, 0, 0, 11, 1, 1, 0, 50)", "lasts longer"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, said):
    with pytest.raises(FormulaError) as error:
        value(text)
    assert said in str(error.value)


def test_renaming_touches_only_the_parameter():
    text = "exp(exp) +  'exp' * exp2"
    assert names_in(text) == ["exp", "exp2"]
    assert renamed(text, "exp", "new one") == "exp('new one') +  'new one' * exp2"


@given(st.text(min_size=1))
def test_any_id_can_be_written(id_):
    assert parse(quoted(id_)) == Name(id_)


def _calls(inner):
    def of(function, form):
        arguments = st.lists(inner, min_size=len(form.names), max_size=len(form.names))
        return arguments.map(lambda values: Call(function, tuple(values)))

    chains = st.builds(lambda sign, *pair: Chain((sign,), pair), st.sampled_from(list(SIGNS)), inner, inner)
    calls = st.one_of(of(function, form) for function, forms in FUNCTIONS.items() for form in forms)
    return st.booleans().flatmap(lambda chain: chains if chain else calls)


NUMBERS = st.sampled_from([0.0, 1.0, -1.0, 0.5, 0.9, 3.0, -2.5, 1e-7, 1e300, 5e-324, Name("rate")])


@given(st.recursive(NUMBERS, _calls, max_leaves=14))
def test_a_written_expression_reads_back_and_arrays_agree_with_single_values(expression):
    rates = {"rate": Worked(np.array([2.0, 2.0]))}
    many = many_values(expression, rates, 100.0, None, None)
    drawn = many_values(expression, rates, 100.0, Draws(np.random.default_rng(1), 2), None)
    assert np.isfinite(drawn.value).all()
    single = None
    with suppress(FormulaError):
        single = point_value(expression, PARAMETERS, 100.0)
    assert np.all(many.limited | many.undefined) == (single is None)
    if single is not None:
        assert value(written(expression)) == single
        assert np.allclose(many.value, single, rtol=1e-12, atol=0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exponential(1e-20, 100)", 1e-18),
        ("weibull(1e12, 2, 0, 100)", 1e-20),
        ("glm(0, 1e-20, 1e-20, 100)", 1e-18),
        ("glm(0.25, 0, 0, 100)", 0.25),
        ("periodic_test(1e-20, 30, 0, 100)", 1e-19),
        ("periodic_test(1e-20, 1e3, 30, 0, 100)", 1e-19),
        ("periodic_test(1e-20, 0, 30, 0, 100)", 1e-18),
        ("periodic_test(1e-20, 1e3, 1, 0, 1e9 + 0.5)", 0.5e-20),
    ],
)
def test_laws_keep_relative_precision(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("tests_a_year", range(1, 60))
def test_a_mission_that_ends_on_a_test_gives_the_value_just_before_it(tests_a_year):
    interval = f"8760 / {tests_a_year}"
    expected = 1 - math.exp(-1e-4 * 8760 / tests_a_year)
    assert value(f"periodic_test(1e-4, {interval}, 0, 8760)") == pytest.approx(expected)


@pytest.mark.parametrize("repair_rate", ["0.002", "0.00100000000001", "0.5"])
def test_a_repair_after_one_test_follows_the_textbook_formula(repair_rate):
    with localcontext(prec=60):
        rate, repair = Decimal("0.001"), Decimal(repair_rate)
        survives = (-rate * 40).exp()
        repaired_and_survives = repair / (repair - rate) * (survives - (-repair * 40).exp())
        working_at_test = (-rate * 200).exp()
        expected = 1 - working_at_test * survives - (1 - working_at_test) * repaired_and_survives
    assert value(f"periodic_test(0.001, {repair_rate}, 500, 200, 240)") == pytest.approx(float(expected), rel=1e-12)
