"""Dates as a reader writes them: Solar Hijri in Persian, Gregorian otherwise."""

import re
from datetime import date, datetime

import jdatetime

from riskstudy.problems import refusal
from riskstudy.reading.text_matching import plain_digits, visible
from riskstudy.translation import current_language
from riskstudy.translation import gettext as _

_YEAR_MONTH_DAY = re.compile(r"(\d{4}) ?[-/.] ?(\d{1,2}) ?[-/.] ?(\d{1,2})")
# The calendars are 621 years apart, so the year tells which one is meant.
_SOLAR_HIJRI_YEARS = range(1300, 1600)
_GREGORIAN_YEARS = range(1922, 2221)


def uses_solar_hijri() -> bool:
    return current_language() == "fa"


def _solar_hijri(day: date) -> jdatetime.date | None:
    """None where the reader does not use it, or for a year that nobody means."""
    if uses_solar_hijri() and abs(day.year - 2000) < 1000:
        return jdatetime.date.fromgregorian(year=day.year, month=day.month, day=day.day)
    return None


def date_text(day: date) -> str:
    if solar := _solar_hijri(day):
        return f"{solar.day} {jdatetime.date.j_months_fa[solar.month - 1]} {solar.year}"
    return f"{day.day} {day:%B} {day.year}"


def moment_text(when: datetime) -> str:
    """In the zone that `when` has."""
    time = f"{when:%H:%M %Z}".strip()
    return f"{date_text(when)}، \u2066{time}\u2069" if uses_solar_hijri() else f"{date_text(when)}, {time}"


def typed_date_text(day: date) -> str:
    """As a form field shows it."""
    solar = _solar_hijri(day)
    return f"{solar.year}/{solar.month:02}/{solar.day:02}" if solar else day.isoformat()


def parse_date(text: str) -> date:
    """Year, month and day, in either calendar and any digits."""
    if found := _YEAR_MONTH_DAY.fullmatch(plain_digits(visible(text)).strip()):
        year, month, day = map(int, found.groups())
        try:
            if year in _SOLAR_HIJRI_YEARS:
                gregorian: date = jdatetime.date(year, month, day).togregorian()
                return gregorian
            if year in _GREGORIAN_YEARS:
                return date(year, month, day)
        except ValueError:
            raise refusal("no_such_day", _("The calendar has no such day.")) from None
    message = _("Write the date as year, month and day, such as %(example)s.")
    raise refusal("not_a_date", message % {"example": typed_date_text(date.today())})
