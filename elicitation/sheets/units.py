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
_SCALED_RATE = Phrases("fit, fpmh, million, billion, thousand, demand, demands, cycle, cycles, میلیون, هزار, تقاضا")
_UNIT_COLUMN = Phrases(
    "unit, units, uom, dimension, type, kind, basis, period, measure, quantity, واحد, یکا, نوع, دوره, کمیت"
)
_SHORT_UNIT = Phrases("y, fit, fpmh, hourly")
_FACTOR_COLUMN = Phrases("multiplier, exponent, power, ضریب, توان")
_PERIOD_HOURS = {
    1.0: Phrases("h, hr, hrs, hour, hours, hourly, ساعت"),
    24.0: Phrases("day, days, daily, روز, روزانه"),
    168.0: Phrases("week, weeks, weekly, هفته, هفتگی"),
    730.0: Phrases("month, months, monthly, ماه, ماهانه"),
    HOURS_IN_A_YEAR: Phrases("yr, yrs, year, years, yearly, annual, annum, سال, سالانه, سالیانه"),
}
_SHORT_YEAR = re.compile(r"/ ?(y|a|ry)\b|^y$", re.IGNORECASE)
_COUNTED_WORD = re.compile(r"(?:(\d{1,9}(?:\.\d{1,9})?)[ -]?)?([^\W\d_]+)")
_PER_PERIOD = re.compile(
    r"(\bper |/ ?|\bدر (هر )?)(hour|hr|h|day|week|month|year|yr|ساعت|روز|ماه|سال)\b", re.IGNORECASE
)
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
            found += [cell] if is_unit or says_rate(cell.text) else []
        elif says_rate(cell.text):
            found.append(cell)
    return found


def says_rate(text: str) -> bool:
    """Whether a text is no more than "frequency", "failures per hour" or the like."""
    found = _RATE_WORDS.fullmatch(re.sub(r"[()\[\],.:_]", "", match_key(text)))
    return bool(found and (found["name"] or found["per"]))


def is_about_something_else(heading: str) -> bool:
    return _SOMETHING_ELSE.occur_in(heading)


def refuse_rates(unit: Sequence[Cell], *, is_probability: bool) -> None:
    """A yearly probability has the unit "per year" too. A mere "Value" with that unit is a frequency."""
    for cell in unit:
        is_per_period = names_period(cell.text) and says_rate(cell.text)
        if not (is_probability and is_per_period) and (says_rate(cell.text) or cell.text in _SHORT_UNIT):
            raise _foreign(cell)


def names_period(text: str) -> bool:
    return bool(_periods(text))


def period_in(cells: Sequence[Cell], *, remarks: bool = False) -> float | None:
    """The hours in the unit of time that headings or remarks give a rate, if they give one."""
    hours: set[float] = set()
    for cell in cells:
        text = re.sub(r"\b1 ?/|(?<=[^\W\deE])\^?-1\b|⁻¹", " ", plain_digits(cell.text))
        has_factor = _FACTOR.search(match_key(text)) or mentions_percent(cell) or _SCALED_RATE.occur_in(text)
        if not remarks or _PER_PERIOD.search(cell.text):
            hours.update(_periods(text))
        if has_factor or len(hours) > 1 or (not remarks and re.search(r"\d", text)):
            message = _("The unit in “%(text)s” is not read. Give plain rates, per hour or per year.")
            raise cell.refusal("other_quantity", message % {"text": cell.quoted})
    return min(hours, default=None)


def _periods(heading: str) -> list[float]:
    return [
        float(count or 1) * hours
        for count, word in _COUNTED_WORD.findall(_SHORT_YEAR.sub("/year", plain_digits(heading).replace(",", "")))
        for hours, phrases in _PERIOD_HOURS.items()
        if word in phrases
    ]
