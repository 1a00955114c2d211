import pytest
from hypothesis import given
from hypothesis import strategies as st

from riskstudy.display import bounds_text, figure_text, percent_text, probability_text, typed_text
from riskstudy.reading.numbers import parse_number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.000364, "3.64 × 10⁻⁴"),
        (0.252383, "0.252"),
        (0.16, "0.160"),
        (0.009996, "0.0100"),
        (243.4, "243"),
        (12345, "12,300"),
        (99_960, "1.00 × 10⁵"),
        (-0.05, "−0.0500"),
        (0, "0"),
        (1, "1"),
        ("inf", "∞"),
        (None, "—"),
    ],
)
def test_three_significant_digits(value, text):
    assert figure_text(value) == text


@pytest.mark.parametrize(("value", "text"), [(1 - 3.64e-4, "0.999636"), (1 - 1e-9, "0.999999999"), (1.0, "1")])
def test_a_probability_short_of_one_does_not_read_as_certain(value, text):
    assert probability_text(value) == text


@pytest.mark.parametrize(
    ("share", "text"), [(0.5637, "56.4 %"), (1e-9, "< 0.01 %"), (0.99996, "> 99.9 %"), (1, "100 %")]
)
def test_a_share_does_not_round_to_all_or_nothing(share, text):
    assert percent_text(share) == text


@given(st.floats(1e-300, 1))
def test_what_is_shown_reads_back(value):
    assert parse_number(typed_text(value)) == value
    assert parse_number(figure_text(value)) == pytest.approx(value, rel=0.0051, abs=0)


@given(st.lists(st.floats(1e-300, 1), min_size=2, max_size=2).map(sorted))
def test_bounds_as_written_still_enclose_the_bounds(ends):
    low, high = map(parse_number, bounds_text({"low": ends[0], "high": ends[1]}).split(" … "))
    assert low <= ends[0] <= ends[1] <= high


def test_close_bounds_do_not_read_as_one_figure():
    assert bounds_text({"low": 3.9799e-6, "high": 3.9801e-6}) == "3.97 × 10⁻⁶ … 3.99 × 10⁻⁶"
