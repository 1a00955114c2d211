"""What a table's headings say about its probabilities. A unit that is overlooked makes every one of them wrong."""

import math
import re
from collections.abc import Collection, Sequence

from elicitation.sheets.words import PROBABILITY, Phrases
from riskstudy.document.schema import HOURS_IN_A_YEAR
from riskstudy.problems import InputError
from riskstudy.reading.tables import Cell, Row
from riskstudy.reading.text_matching import match_key, plain_digits
from riskstudy.translation import gettext as _

_OTHER_QUANTITY = Phrases(
    "rate, rates, frequency, frequencies, freq, lambda, λ, mtbf, mttf",
    "possibility, success, reliability, log, log10, ln",
    "ppm, ‰, mille, permille, million, thousand, نرخ, فرکانس, تواتر, امکان, موفقیت, لگاریتم, میلیون, هزار",
)
_OPPOSITE = re.compile("(no|not|non-?)(fail|occur|happen)|surviv|عدم(وقوع|رخداد|خرابی|شکست)")
# A plant also has units and types, such as "Flow rate meter", so the whole cell must be one of measure.
_UNIT = re.compile(
    r"[(\[]?(%|٪|‰|percent(age)?|pct|درصد|ppm|(failure)?rate|frequency|mtbf|نرخ(خرابی|شکست)?|فرکانس"
    r"|[x×*]?(10\^?|1?e)-\d+|(\w*/|\w*per|در|بر)?[\d.e^]*(h|hrs?|hours?|days?|weeks?|months?|yrs?|years?|ساعت|روز|ماه|سال)"
    r"(\^?-1)?)[)\]]?"
)
_TIME = r"(h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|a|annum|ساعت|روز|ماه|سال)"
# Wherever it stands, a cell that is wholly of this kind says that the figure is a rate.
_RATE_WORDS = re.compile(
    r"(initiat(ing|or)(event)?|ie|failures?|events?|occurrences?|annual|hourly|f|1|خرابی|بار)?"
    r"(?P<name>freq(uency)?|rate|lambda|λ|فرکانس|فراوانی|تواتر|بسامد|نرخ(خرابی|شکست|وقوع)?)?"
    rf"(?P<per>(/|per|در(هر)?|بر)([\d^e]*|million)(reactor|plant|operating|calendar)?-?{_TIME}|{_TIME}\^?-1)?"
)
_SOMETHING_ELSE = Phrases(
    "test, tests, testing, proof, inspection, maintenance, repair, calibration, flow, leak, release, production",
    "interval, source, description, آزمون, بازرسی, تعمیر, تعمیرات, جریان, منبع, شرح",
)
# A "leak rate" is a flow, but a "leak frequency" is how often it leaks.
_LOSS_FREQUENCY = re.compile(r"(leak|release)s?freq|freq\w*of(leak|release)")
_SCALED_RATE = Phrases("fit, fpmh, million, billion, thousand, demand, demands, cycle, cycles, میلیون, هزار, تقاضا")
_UNIT_COLUMN = Phrases(
    "unit, units, uom, per, dimension, type, kind, basis, period, measure, quantity, واحد, یکا, نوع, دوره, کمیت"
)
_SHORT_UNIT = Phrases("y, pa, fit, fpmh, hourly, daily, weekly, monthly")
_YEARLY = Phrases("annual, annually, yearly, سالانه, سالیانه")
# Times that are not converted, and so must not pass for hours.
_OTHER_TIME = Phrases("s, sec, second, seconds, min, mins, minute, minutes, kh, mh, ثانیه, دقیقه")
_QUALIFIER = Phrases(
    "each, operating, running, calendar, reactor, plant, unit, item, component, rate, frequency, freq, lambda, mean"
)
_FACTOR_COLUMN = Phrases("multiplier, exponent, power, ضریب, توان")
_PERIOD_HOURS = {
    1.0: Phrases("h, hr, hrs, hour, hours, hourly, ساعت"),
    24.0: Phrases("day, days, daily, روز, روزانه"),
    168.0: Phrases("week, weeks, weekly, هفته, هفتگی"),
    730.0: Phrases("month, months, monthly, ماه, ماهانه"),
    HOURS_IN_A_YEAR: Phrases("yr, yrs, year, years, yearly, annual, annually, annum, jahr, سال, سالانه, سالیانه"),
}
_SPELLINGS = [
    (re.compile(pattern), spelt)
    for pattern, spelt in (
        (r"(?<=[a-z])(?=Per[A-Z])|(?<=Per)(?=[A-Z])|_", " "),
        (r"\b([^\W\dA-GI-XZe]|[^\W\d]{2,}) ?(\^?-1\b|⁻¹)", r" per \1"),
        (r"(\b1 ?)?/", " per "),
        (r"(?i)\bper +(y|a|ry)\b(?! [a-z])|^y$|\bp\.a\b|(?-i:\bpa\b)", "per year"),
        (r"(?i)\bper +d\b", "per day"),
    )
]
_DIVISOR = re.compile(r"(?<!\bas )\bper +((?:(?!per\b)[^\W\d_]+[ -]*)+)", re.IGNORECASE)
_COUNTED_WORD = re.compile(r"(?:(\d{1,9}(?:\.\d{1,9})?)[ -]?)?([^\W\d_]+)")
_PER_PERIOD = re.compile(
    r"(\bper |/ ?|\bدر (هر )?)(hour|hr|h|day|week|month|year|yr|ساعت|روز|ماه|سال)\b", re.IGNORECASE
)
_PER_DEMAND = re.compile(r"demand|\bcent\b|\b(use|test|task|operation|opportunity|occasion|d)\b|تقاضا", re.IGNORECASE)
_PERCENT = re.compile("%|٪|percent|pct|درصد")
_PERCENT_IN_TITLE = re.compile(r"(\(|in|as|are|:|به|حسب)(%|٪|percent|درصد)")
_FACTOR_IN_TITLE = re.compile(r"(?<!\d)[x×*]10\^?-\d")
_FACTOR = re.compile(r"[x×*]10|10\^|10-\d|\de[-+]?\d|[(\[x×*]e-\d|(per|/|in|در)100|1in[nx]?\b")


def mentions_percent(cell: Cell) -> bool:
    return bool(_PERCENT.search(match_key(cell.text)))


def in_percent(headings: Sequence[Cell], titles: Sequence[Cell], mission_hours: float) -> bool:
    """Whether the numbers under these headings are percentages. Any other unit is refused.

    `titles` are the remarks around the table, above it or below.
    """
    foreign = [cell for cell in titles if _FACTOR_IN_TITLE.search(match_key(cell.text))]
    foreign += [cell for cell in headings if _is_foreign(cell.text)]
    for cell in foreign:
        raise _foreign(cell)
    per_period = [cell for cell in titles if PROBABILITY.occur_in(cell.text) and _PER_PERIOD.search(cell.text)]
    for cell in (*headings, *per_period):
        if not all(math.isclose(hours, mission_hours, rel_tol=0.02) for hours in _periods(cell.text)):
            message = _("“%(text)s” is for another period than this study's mission time of %(hours)s hours.")
            raise cell.refusal("other_period", message % {"text": cell.quoted, "hours": f"{mission_hours:g}"})
    if any(map(mentions_percent, headings)):
        return True
    for cell in titles:
        if _PERCENT_IN_TITLE.search(match_key(cell.text)):
            message = _(
                "This speaks of percentages. If the probabilities are such, add a percent sign to their heading."
            )
            raise cell.refusal("ambiguous_unit", message)
    return False


def _foreign(cell: Cell) -> InputError:
    message = _("“%(text)s” speaks of another quantity or unit. Give plain probabilities, headed Probability.")
    return cell.refusal("other_quantity", message % {"text": cell.quoted})


def _is_foreign(heading: str) -> bool:
    key = match_key(heading)
    return _OTHER_QUANTITY.occur_in(heading) or any(each.search(key) for each in (_FACTOR, _OPPOSITE))


def unit_cells(row: Row, header: Row | None, column: int, taken: Collection[int]) -> list[Cell]:
    """The cells of a row that may give the unit of its probability, which stands in `column`."""
    found = []
    for place, cell in row.cells.items():
        heading = header[place].text if header else ""
        if _FACTOR_COLUMN.heads(heading):
            message = _("“%(text)s” may scale the probability beside it. Write the whole probability in one cell.")
            raise cell.refusal("other_quantity", message % {"text": cell.quoted})
        if place in taken or place == column or is_about_something_else(heading):
            continue
        if _UNIT_COLUMN.occur_in(heading) or (place == column + 1 and not heading):
            is_unit = _UNIT.fullmatch(match_key(cell.text)) or cell.text in _SHORT_UNIT
            is_unit = is_unit or cell.text in _YEARLY or _is_per_something(cell.text)
            found += [cell] if is_unit or says_rate(cell.text) else []
        elif says_rate(cell.text):
            found.append(cell)
    return found


def says_rate(text: str) -> bool:
    """Whether a text is no more than "frequency", "failures per hour" or the like."""
    found = _RATE_WORDS.fullmatch(re.sub(r"[()\[\],.:_]", "", match_key(text)))
    return bool(found and (found["name"] or found["per"]))


def _is_per_something(text: str) -> bool:
    """As "per km-year" and "1/min" are. A plant's unit, such as "U-1" or "Tanks/pumps", is not."""
    return bool(re.match(r"(?i)[(\[]?((1|f|failures?|events?) ?)?(/|per\b)|[(\[]?[a-z]+(\^-1|⁻¹)", plain_digits(text)))


def is_about_something_else(heading: str) -> bool:
    return _SOMETHING_ELSE.occur_in(heading) and not _LOSS_FREQUENCY.search(match_key(heading))


def refuse_rates(unit: Sequence[Cell], *, is_probability: bool) -> None:
    """A yearly probability has the unit "per year" too. A mere "Value" with that unit is a frequency."""
    for cell in unit:
        is_rate = says_rate(cell.text) or (_is_per_something(cell.text) and not _PER_DEMAND.search(cell.text))
        is_per_period = is_rate and names_period(cell.text) and not _has_other_divisor(_spelt_out(cell.text))
        if not (is_probability and is_per_period) and (is_rate or cell.text in _SHORT_UNIT):
            raise _foreign(cell)


def names_period(text: str) -> bool:
    return bool(_periods(text))


def period_in(cells: Sequence[Cell], *, remarks: bool = False) -> float | None:
    """The hours in the unit of time that headings or remarks give a rate, if they give one."""
    hours: set[float] = set()
    for cell in cells:
        text = _spelt_out(cell.text)
        has_factor = _FACTOR.search(match_key(text)) or mentions_percent(cell) or _SCALED_RATE.occur_in(text)
        if not remarks or _states_unit(text):
            hours.update(_periods(text))
        is_unknown = re.search(r"\d", text) or _OTHER_TIME.occur_in(text) or _has_other_divisor(text)
        if has_factor or len(hours) > 1 or (not remarks and is_unknown):
            message = _("The unit in “%(text)s” is not read. Give plain rates, per hour or per year.")
            raise cell.refusal("other_quantity", message % {"text": cell.quoted})
    return min(hours, default=None)


def hints_at_other_than_hours(remark: Cell) -> bool:
    """As "All figures per year" does, which may or may not be about the rates."""
    text = _spelt_out(remark.text)
    is_per_other_time = any(_OTHER_TIME.occur_in(divisor) for divisor in _DIVISOR.findall(text))
    return is_per_other_time or (_states_unit(text) and any(hours != 1 for hours in _periods(text)))


def _states_unit(text: str) -> bool:
    return bool(_PER_PERIOD.search(text)) or _YEARLY.occur_in(text)


def _spelt_out(text: str) -> str:
    """With "per year" for 1/a, y⁻¹, p.a. and the like."""
    text = plain_digits(text)
    for pattern, spelt in _SPELLINGS:
        text = pattern.sub(spelt, text)
    return " ".join(text.split())


def _has_other_divisor(text: str) -> bool:
    """Whether it is per anything but a known time, as "per km-year" is."""
    for divisor in _DIVISOR.findall(text):
        telling = [word for word in re.findall(r"[^ -]+", divisor) if word not in _QUALIFIER]
        if telling and not _periods(telling[0]):
            return True
    return False


def _periods(heading: str) -> list[float]:
    return [
        float(count or 1) * hours
        for count, word in _COUNTED_WORD.findall(_spelt_out(heading).replace(",", ""))
        for hours, phrases in _PERIOD_HOURS.items()
        if word in phrases
    ]
