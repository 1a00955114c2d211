"""Read a number as people write it. docs/spreadsheets.md lists the spellings.

A text is first given every reading that someone could have meant. The allowed range may then rule some out, and the
text is accepted only if exactly one is left.
"""

import re
import sys
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from riskstudy.problems import InputError, refusal
from riskstudy.reading.text_matching import plain_digits
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

MAX_LENGTH = 100

_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans("٫،٪؉’يك", ".,%‰'یک")
_EASTERN_DIGIT = re.compile("[٠-٩۰-۹]")
_PARTS = re.compile(r"(?P<before>%)? ?(?P<sign>[-+])? ?(?P<body>.+?) ?(?P<after>%|‰|per ?cent|در ?صد)?")
_EXPONENT = r"[({]? ?(?P<exponent>[-+]? ?\d{1,3}) ?[)}]?"
_TIMES = " ?[x×*·⋅∙✕⨯] ?"
_MANTISSA = r"(?P<mantissa>\d+(?:[.,/]\d*)?|[.,]\d+)"
_POWER = rf"10 ?(?:(?:\^|\*\*) ?|(?=-)){_EXPONENT}"
_SCIENTIFIC = [
    re.compile(pattern)
    for pattern in (f"{_MANTISSA} ?e ?{_EXPONENT}", f"{_MANTISSA}{_TIMES}{_POWER}", f"{_POWER}{_TIMES}{_MANTISSA}")
]
_RATIO = re.compile(r"(.+?) ?(?:in|out of|per|در|از|⁄|÷) ?(?:every |هر )?(.+)")
_SCALE_WORDS = {"hundred": 2, "thousand": 3, "million": 6, "billion": 9, "صد": 2, "هزار": 3, "میلیون": 6, "میلیارد": 9}
_SCALED = re.compile(rf"(?:(.+?) ?)??({'|'.join(_SCALE_WORDS)})")
_SMALL_WORDS = {"a": 1, "one": 1, "یک": 1, "ten": 10, "ده": 10}
_GROUPED = re.compile(r"([1-9]\d{0,2}(?P<mark>[.,' ])\d{3}(?:(?P=mark)\d{3})*)(?:(?!(?P=mark))[.,](\d+))?")


@dataclass(frozen=True)
class _Habits:
    """What is known about the writer."""

    decimal_comma: bool
    eastern_digits: bool
    at_most_one: bool


def parse_number(
    text: str, *, minimum: float | None = None, maximum: float | None = None, decimal_comma: bool = False
) -> float:
    """The finite number that a text means, or an InputError that says why it has none.

    The range is inclusive. It is enforced, and settles a text such as "1/8" that has one reading inside it.
    `decimal_comma` says that the numbers around this one are written so.
    """
    shown = plain_digits(text)
    if not shown:
        raise refusal("not_a_number", _("Enter a number."))
    habits = _Habits(decimal_comma, bool(_EASTERN_DIGIT.search(text)), maximum is not None and maximum <= 1)
    exact = _readings(_normalised(shown), habits) if len(shown) <= MAX_LENGTH else set()
    quoted = {"text": " ".join(text.split())[:MAX_LENGTH]}
    if not exact:
        message = _("“%(text)s” cannot be read as a number. Write it like 12, 0.025 or 2.5e-4.")
        raise refusal("not_a_number", message % quoted)
    if any(value and not sys.float_info.min <= abs(value) <= sys.float_info.max for value in exact):
        raise refusal("out_of_range", _("“%(text)s” is too large or too small to calculate with.") % quoted)
    readings = sorted(map(float, exact))
    allowed = [v for v in readings if (minimum is None or v >= minimum) and (maximum is None or v <= maximum)]
    if not allowed:
        raise _outside(quoted["text"], readings[0], minimum, maximum)
    if len(allowed) > 1:
        message = _("“%(text)s” could mean %(first)s or %(second)s. Write the one that you mean.")
        raise refusal(
            "ambiguous_number", message % (quoted | {"first": _show(allowed[0]), "second": _show(allowed[-1])})
        )
    return allowed[0]


def parse_whole_number(text: str, *, minimum: int | None = None, maximum: int | None = None) -> int:
    """A count. "1,000" is a thousand here, since a count has no decimals."""
    digits = _normalised(plain_digits(text))
    if len(digits) <= MAX_LENGTH and (grouped := _GROUPED.fullmatch(digits)) and not grouped[3]:
        text = re.sub(r"\D", "", digits)
    value = parse_number(text, minimum=minimum, maximum=maximum)
    if not value.is_integer():
        raise refusal("not_a_number", _("“%(text)s” is not a whole number.") % {"text": text.strip()})
    return int(value)


def _show(value: float) -> str:
    return f"{value:.12g}"


def _outside(text: str, value: float, minimum: float | None, maximum: float | None) -> InputError:
    if minimum is not None and maximum is not None:
        message = _("%(value)s is outside %(minimum)s to %(maximum)s.")
    elif minimum is not None:
        message = _("%(value)s is below %(minimum)s, the least allowed.")
    else:
        message = _("%(value)s is above %(maximum)s, the most allowed.")
    is_percentage = bool(re.search("%|per ?cent|در ?صد", _normalised(text)))
    shown = {
        key: left_to_right(f"{_show(100 * number)}\u00a0%") if is_percentage else _show(number)
        for key, number in (("value", value), ("minimum", minimum or 0), ("maximum", maximum or 0))
    }
    message %= shown
    if text != _show(value) and not is_percentage:
        message = _("“%(text)s” reads as %(value)s.") % {"text": text, "value": _show(value)} + " " + message
    return refusal("out_of_range", message)


def _normalised(text: str) -> str:
    # Compatibility forms would glue "10⁴" into 104 and "1½" into 11⁄2, so those are set apart first.
    text = _SUPERSCRIPT.sub(lambda power: "^" + power[0], text).replace("^^", "^")
    if any(unicodedata.category(sign) == "No" and not _SUPERSCRIPT.match(sign) for sign in text) and len(text) > 1:
        return ""
    text = plain_digits(unicodedata.normalize("NFKC", text)).casefold().translate(_SIGNS).removeprefix("'")
    # The Arabic thousands mark looks so like the decimal mark that it is typed for it too.
    return text.replace("٬", "'" if _GROUPED.fullmatch(text.replace("٬", "'")) else ",")


def _readings(text: str, habits: _Habits) -> set[Fraction]:
    parts = _PARTS.fullmatch(text)
    if not parts or (parts["before"] and parts["after"]):
        return set()
    body, share = parts["body"], parts["before"] or parts["after"]
    factor = Fraction(-1 if parts["sign"] == "-" else 1, {None: 1, "‰": 1000}.get(share, 100))
    found = _scientific(body, habits) or _decimal(body, habits) or _slashed(body, habits, share=bool(share))
    if not found and not share:
        found = _ratio(body, habits)
    return {factor * value for value in found}


def _scientific(text: str, habits: _Habits) -> set[Fraction]:
    for pattern in _SCIENTIFIC:
        if found := pattern.fullmatch(text):
            value = Fraction(re.sub("[,/]", ".", found["mantissa"])) * _power(found)
            # Many who write "10E-4" mean ten to the power of -4, which is a tenth of what it says.
            return {value, _power(found)} if re.match("10 ?e", text) else {value}
    found = re.fullmatch(_POWER, text)
    # "10-4" has lost its superscript, but "10-15" may be a range of years.
    if found and (habits.at_most_one or not re.fullmatch(r"10 ?- ?\d{2,}", text)):
        return {_power(found)}
    return set()


def _power(found: re.Match[str]) -> Fraction:
    return Fraction(10) ** int(found["exponent"].replace(" ", ""))


def _decimal(text: str, habits: _Habits) -> set[Fraction]:
    found = set()
    if re.fullmatch(r"\d+[.,]?|\d*[.,](?:\d{3} )*\d+", text):
        found.add(Fraction(text.replace(",", ".").replace(" ", "")))
    if grouped := _GROUPED.fullmatch(text):
        # A lone point is a decimal point unless the writer uses commas; a lone comma may always be either.
        settled = found and (grouped["mark"] == ",") == habits.decimal_comma
        if not settled:
            found.add(Fraction(grouped[1].replace(grouped["mark"], "") + "." + (grouped[3] or "0")))
    return found


def _slashed(text: str, habits: _Habits, *, share: bool) -> set[Fraction]:
    """Persian writes a slash for the decimal point, so "a/b" is a decimal, a fraction, or either."""
    found = re.fullmatch(r"(\d+) ?/ ?(\d+)", text)
    if not found:
        return set()
    left, right = found.groups()
    above, below = int(left), int(right)
    decimal = Fraction(f"{left}.{right}")
    if below == 0:
        # "02/0" is 0.02 typed backwards into a right-to-left page, and "1/0" may be a division by zero.
        return {decimal} if above == 0 or (habits.eastern_digits and len(left) == 1) else set()
    fraction = Fraction(above, below)
    if right.startswith("0"):
        return {decimal}
    if above == 0:
        return {decimal, fraction} if not habits.eastern_digits and re.fullmatch("10+", right) else {decimal}
    if share:
        return {decimal} if habits.eastern_digits or above > below else {decimal, fraction}
    if (
        right.endswith("00")
        or (right == "10" and habits.at_most_one)
        or (not habits.eastern_digits and above == 1 and (below >= 100 or below == 10))
    ):
        return {fraction}
    return {decimal} if habits.eastern_digits and above != 1 else {decimal, fraction}


def _ratio(text: str, habits: _Habits) -> set[Fraction]:
    found = _RATIO.fullmatch(text) or re.fullmatch(r"(.+?) ?/ ?(.+)", text)
    if found:
        return {above / below for above in _count(found[1], habits) for below in _count(found[2], habits) if below}
    if odds := re.fullmatch(r"([1-9]\d*) ?: ?([1-9]\d*)", text):
        above, below = int(odds[1]), int(odds[2])
        return {Fraction(above, below), Fraction(above, above + below)}
    return set()


def _count(text: str, habits: _Habits) -> set[Fraction]:
    """One side of "1 in 10,000", where a mark before three digits most likely groups thousands."""
    if text in _SMALL_WORDS:
        return {Fraction(_SMALL_WORDS[text])}
    if scaled := _SCALED.fullmatch(text):
        return {count * 10 ** _SCALE_WORDS[scaled[2]] for count in _count(scaled[1] or "1", habits)}
    if (grouped := _GROUPED.fullmatch(text)) and not grouped[3]:
        whole = Fraction(text.replace(grouped["mark"], ""))
        if text.endswith("000") or (grouped["mark"] == ",") != habits.decimal_comma:
            return {whole}
        return {whole} | _decimal(text, habits)
    return set() if "/" in text else _scientific(text, habits) or _decimal(text, habits)
