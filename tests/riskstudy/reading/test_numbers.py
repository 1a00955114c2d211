import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskstudy.problems import InputError
from riskstudy.reading.numbers import parse_number, parse_whole_number
from riskstudy.reading.text_matching import match_key

SPELLINGS = {
    0.00025: [
        *("0.00025", "0,00025", ".00025", "0.000 25", "2.5e-4", "2,50E-04", "2.5 E \u22124", "2.5 x 10-4"),
        *("2.5×10⁻⁴", "2.5*10^-4", "2,5·10^(-4)", "2.5 X 10**-4", "۲/۵×۱۰⁻⁴", "۲/۵ × ۱۰^-۴", "10^-4 × 2.5", "2/5e-4"),
        *("1 in 4000", "1 in 4,000", "1 in 4.000", "1/4 000", "1/4,000", "۱ در ۴۰۰۰", "0.025 %", "0.25‰", "1 in 4e3"),
    ],
    0.02: [
        *("۰/۰۲", "0/02", "۰٫۰۲", "٠٫٠٢", "۰،۰۲", "\u200f۰/۰۲\u200e", " 0.02\xa0", "2%", "٪۲", "۲ درصد", "2 per cent"),
        *("2/100", "۲/۱۰۰", "2 out of 100", "０.０２", "'0.02", "+0.02", "\u202a0.02\u202c", "۲ در صد"),
    ],
    0.01: ["1/100", "۱/۱۰۰", "1 in 100", "one in a hundred", "10-2", "10⁻²"],
    1e-6: ["1 in a million", "1 in 1,000,000", "1 in 10^6", "1 in 10⁶", "یک در میلیون", "1 per million", "1/10^6"],
    0.125: ["۰/۱۲۵", "0/125", "0,125", "12,5 %", "۱۲/۵٪", "12/5%", "⅛"],
    5.47: ["۵/۴۷"],
    1.234: ["1.234"],
    1234567.5: ["1,234,567.5", "1.234.567,5", "1 234 567,5", "1'234'567.5", "۱٬۲۳۴٬۵۶۷٫۵"],
    8760: ["8760", "8 760", "۸٬۷۶۰", "8760."],
    -3: ["-3", "\u22123", "\u20133"],
}


@pytest.mark.parametrize(("text", "value"), [(text, value) for value, texts in SPELLINGS.items() for text in texts])
def test_spellings(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("1,234", "1.234", "1234"),
        ("2/5", "0.4", "2.5"),
        ("۱/۵", "0.2", "1.5"),
        ("0/100", "0", "0.1"),
        ("1/2 %", "0.005", "0.012"),
        ("1:4", "0.2", "0.25"),
        ("1 in 2.500", "0.0004", "0.4"),
    ],
)
def test_two_readings_are_refused_with_both(text, first, second):
    with pytest.raises(InputError, match=f"could mean {first} or {second}\\."):
        parse_number(text)


def test_what_the_caller_knows_settles_a_reading():
    assert parse_number("2/5", minimum=0, maximum=1) == 0.4
    assert parse_number("۱/۵", minimum=1) == 1.5
    assert parse_number("1,234", decimal_comma=True) == 1.234
    assert parse_number("10-12", maximum=1) == 1e-12
    assert parse_whole_number("1,234") == 1234
    with pytest.raises(InputError, match="could mean"):
        parse_number("1.234", decimal_comma=True)


def test_a_persian_decimal_out_of_range_does_not_become_a_fraction():
    with pytest.raises(InputError, match=r"reads as 5\.47"):
        parse_number("۵/۴۷", minimum=0, maximum=1)


@pytest.mark.parametrize(
    "text",
    [
        *("", " ", "abc", "nan", "inf", "1e999", "1e-999", "1/0", "02/0", "1 in 0", "1.2.3", "1,23,4", "1 2", "<0.01"),
        *("10-15", "0.1-0.2", "2.5 x 104", "1½", "2²", "1_000", "5%%", "%5%", "1/2/2026", "0x10", "9" * 200, "--1"),
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_count_has_no_decimals():
    with pytest.raises(InputError, match="not a whole number"):
        parse_whole_number("2.5")


@settings(derandomize=True, max_examples=300)
@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_what_python_writes_reads_back(value):
    assert parse_number(repr(value)) == value


@settings(derandomize=True, max_examples=500)
@given(st.lists(st.sampled_from([*"0015.,/-e%x^ ۰۲٫⁻⁴½:(", "10", " in ", "000", "million"]), max_size=8).map("".join))
def test_any_text_is_a_finite_number_or_refused(text):
    try:
        outcome = math.isfinite(parse_number(text))
    except InputError as error:
        outcome = bool(error.problems[0].message)
    assert outcome


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("خیلی کم", "خيلي\u200cكم"),
        ("نسبتاً زیاد", "نسبتا زياد"),
        ("Very low", " VERY\xa0 LOW\u200f"),
        ("x12", "X۱٢"),
        ("can't", "Can’t"),
        ("کم", "ﻛﻢ"),
        ("Élevé", "e\u0301leve"),
    ],
)
def test_folding_makes_spellings_equal(one, other):
    assert match_key(one) == match_key(other)


def test_folding_keeps_different_ids_apart():
    assert len({match_key(text) for text in ("X1.1", "X11", "X1-1", "X1_1")}) == 4
