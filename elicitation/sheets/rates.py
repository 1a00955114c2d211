"""Failure rates beside probabilities. A program that exports both leaves a 1 or a 0 in the unused column."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from elicitation.sheets import units
from elicitation.sheets.words import Phrases
from riskstudy.problems import InputError
from riskstudy.reading.tables import Cell, Row
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

_LAMBDA = Phrases("lambda, lamda, λ, لاندا, لامبدا")
_RATE = Phrases(*_LAMBDA.written, "rate, rates, failurerate, fr, fit, fpmh, نرخ")
_FREQUENCY = Phrases("frequency, frequencies, freq, فرکانس, تواتر, فراوانی, بسامد")
_MEAN_TIME = Phrases("mtbf, mttf")
_MISSION = Phrases("mission, missiontime, tm, ماموریت")
_TEST_OR_REPAIR = Phrases(
    "tau, τ, ti, t1, pti, test interval, test period, proof test, proof test interval, inspection interval",
    "mttr, mrt, mdt, repair time, repair rate, mu, فاصله آزمون, زمان تعمیر",
)
_CALCULATION = Phrases("fdt, calc type, calculation type, نوع محاسبه")
_INITIATOR = Phrases("init")
_YES = Phrases("y, yes, true, x, i, ✓, ✔, بله, بلی")
# SAPHIRE's calculation types: 1 is a probability, 3 a rate without repair, and T and F are house events.
_GIVEN_PROBABILITY = {"1": None, "t": 1.0, "f": 0.0}
_GIVEN_RATE = "3"


@dataclass(frozen=True)
class Rate:
    per_hour: float
    cell: Cell
    hours: float | None
    """The row's own mission time, where that is not the study's."""
    is_unit_assumed: bool


class RateColumns:
    """The columns of a header that bear on whether a row's figure is its probability."""

    def __init__(self, header: Row, taken: set[int], around: Sequence[Row], remarks: Sequence[Cell]) -> None:
        """`around` are further lines of the header, and `remarks` the titles and footnotes."""
        self._header, self._around = header, around
        self._remarks = [cell for cell in remarks if _RATE.occur_in(cell.text) or _FREQUENCY.occur_in(cell.text)]
        self._unit_is_in_doubt = any(map(units.hints_at_other_than_hours, remarks))
        free = {column: cell.text for column, cell in header.cells.items() if column not in taken}
        self.rates = [column for column, text in free.items() if _heads_rate(text)]
        self._missions = [column for column, text in free.items() if _MISSION.occur_in(text)]
        self._upkeep = [column for column, text in free.items() if _TEST_OR_REPAIR.heads(text)]
        self._types = [column for column, text in free.items() if _CALCULATION.heads(text)]
        self._flags = [*self.rates, *(column for column, text in free.items() if text in _INITIATOR)]

    @property
    def columns(self) -> set[int]:
        return {*self.rates, *self._missions, *self._types} if self.rates else set()

    def given(self, row: Row) -> list[int]:
        """The columns in which the row has a rate other than 0. It need not be readable."""
        return [column for column in self.rates if _holds_number(row[column])]

    def _has_unit(self, column: int) -> bool:
        """Whether a column's unit is known or, as for Lambda, customary."""
        headings = self._headings(column)
        return any(_LAMBDA.occur_in(cell.text) or units.names_period(cell.text) for cell in headings)

    def refuse_flagged(self, row: Row) -> None:
        for column in self._flags:
            cell, heading = row[column], self._header[column]
            is_ticked = cell.text == "1" and re.match(r"is\b|.*[?؟]$", heading.text, re.IGNORECASE)
            if cell and (cell.text in _YES or is_ticked):
                message = _(
                    "“%(text)s” under “%(heading)s” says that the figure is a frequency or a rate. Move the figure "
                    "to a column that is headed with its unit, such as Frequency per year."
                )
                raise cell.refusal("other_quantity", message % {"text": cell.quoted, "heading": heading.quoted})

    def deciding(self, row: Row, probability: float | None) -> int | None:
        """The column of the rate that is the row's figure, or None if the probability is."""
        given = self.given(row)
        kind = next((row[column] for column in self._types if 0 < len(row[column].text) <= 3), None)
        code = match_key(kind.text).removesuffix(".0") if kind else ""
        if code in _GIVEN_PROBABILITY and _GIVEN_PROBABILITY[code] in (None, probability):
            return None
        if kind and (code != _GIVEN_RATE or not self.rates):
            if not self.rates and probability not in (0, 1):
                return None
            message = _(
                "Calculation type “%(text)s” is not read here: only 1, a probability, and 3, a rate in a column "
                "Lambda. Take this row out, and enter the event in the model."
            )
            raise kind.refusal("other_quantity", message % {"text": kind.quoted})
        if not kind and (not given or probability not in (None, 0, 1)):
            return None
        if not kind and probability is None and not any(map(self._has_unit, given)):
            return None
        if len(given) > 1:
            message = _("Both “%(first)s” and “%(second)s” give this event a rate. Keep only one of them.")
            both = {"first": self._header[given[0]].quoted, "second": self._header[given[1]].quoted}
            raise row[given[1]].refusal("two_values", message % both)
        return (given or self.rates)[0]

    def read(self, row: Row, column: int, unit: Sequence[Cell], mission_hours: float, *, decimal_comma: bool) -> Rate:
        """`unit` is what the row itself says of its unit."""
        cell, heading = row[column], self._header[column]
        period = units.period_in([*self._headings(column), *unit]) or units.period_in(self._remarks, remarks=True)
        if period is None and (self._unit_is_in_doubt or not _RATE.occur_in(_spaced(heading.text))):
            raise _no_unit(heading)
        value = cell.number(minimum=0, maximum=None, decimal_comma=decimal_comma)
        per_hour = 1 / value / (period or 1) if value and _MEAN_TIME.occur_in(heading.text) else value / (period or 1)
        if not any(row[column] for column in self._types):
            for upkeep in (row[column] for column in self._upkeep):
                if _holds_number(upkeep):
                    message = _(
                        "This event is tested or repaired, so its rate alone is not its figure. Take this row out, "
                        "and enter the event in the model."
                    )
                    raise upkeep.refusal("other_quantity", message)
        hours = self._own_mission(row, period, decimal_comma)
        return Rate(per_hour, cell, None if not hours or math.isclose(hours, mission_hours) else hours, period is None)

    def _headings(self, column: int) -> list[Cell]:
        return [row[column] for row in (self._header, *self._around) if row[column]]

    def _own_mission(self, row: Row, rate_period: float | None, decimal_comma: bool) -> float | None:
        for column in self._missions:
            if _holds_number(row[column]):
                period = units.period_in(self._headings(column))
                if period is None and rate_period not in (None, 1):
                    raise _no_unit(self._header[column])
                return row[column].number(minimum=0, maximum=None, decimal_comma=decimal_comma) * (period or 1)
        return None


def _no_unit(heading: Cell) -> InputError:
    message = _("“%(text)s” names no unit of time. Add one to the heading, such as (hours) or (per year).")
    return heading.refusal("ambiguous_unit", message % {"text": heading.quoted})


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=λ)", " ", heading)


def _heads_rate(heading: str) -> bool:
    spaced = _spaced(heading)
    named = any(phrases.occur_in(spaced) for phrases in (_RATE, _FREQUENCY, _MEAN_TIME))
    return (named or units.says_rate(heading)) and not units.is_about_something_else(spaced)


def _holds_number(cell: Cell) -> bool:
    """Other than 0, which stands for none."""
    is_zero = re.fullmatch(r"0*[.,٫/]?0+(e[-+]?\d+)?", match_key(cell.text))
    return bool(cell.doubt) or (any(map(str.isdigit, cell.text)) and not is_zero)
