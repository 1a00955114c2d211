"""How each kind of value stands in a cell, and how it is read back."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from elicitation.sheets.words import NOTHING, Phrases
from riskstudy import limits
from riskstudy.dates import parse_date, typed_date_text
from riskstudy.document.schema.base import Part, keys_of, longest_text, types_at
from riskstudy.problems import InputError, with_suggestion
from riskstudy.reading.numbers import parse_whole_number
from riskstudy.reading.tables import Cell
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

Content = str | float
"""What a cell holds."""

_SEPARATORS = ";؛,،\n"
_ITEM = re.compile(rf'[ \t]*(?:"((?:[^"]|"")*)"[ \t]*|([^{_SEPARATORS}]*))(?:[{_SEPARATORS}]|\Z)')
_NEEDS_QUOTES = re.compile(f'[{_SEPARATORS}"]')
_STEP = re.compile(r"(.+)[:=]([^:=]+)", re.DOTALL)
_EMPTY_LIST = "( )"
_EXCEL_DIGITS = 15


@contextmanager
def _placed(cell: Cell) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(replace(problem, place=cell.place) for problem in error.problems) from None


class CellType:
    """Text, as it stands."""

    width = 16
    holds_numbers = False

    def write(self, value: Any) -> Content:
        return "\n".join(str(value).splitlines()).strip()

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        """None where the cell says that there is no value."""
        return cell.trusted_text()

    def choices(self) -> Sequence[str]:
        return ()


@dataclass
class Words(CellType):
    width: int = 16
    suggested: Sequence[str] = ()

    def choices(self) -> Sequence[str]:
        return self.suggested


@dataclass
class Number(CellType):
    minimum: float | None = None
    maximum: float | None = None
    width = 14
    holds_numbers = True

    def write(self, value: Any) -> Content:
        # A spreadsheet rounds a longer number when it saves, and leaves text alone.
        fits = float(f"{value:.{_EXCEL_DIGITS}g}") == value and (not value or 1e-300 < abs(value) < 1e300)
        return float(value) if fits else exact_text(value)

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        text = cell.trusted_text()
        with suppress(ValueError):
            is_as_written = math.isfinite(value := float(text)) and exact_text(value) == text
            if is_as_written and (cell.numeric or not decimal_comma) and self._allows(value):
                return value
        if text in NOTHING:
            return None
        return cell.number(minimum=self.minimum, maximum=self.maximum, decimal_comma=decimal_comma)

    def _allows(self, value: float) -> bool:
        return (self.minimum is None or value >= self.minimum) and (self.maximum is None or value <= self.maximum)


def exact_text(value: float) -> str:
    return repr(value).removesuffix(".0")


class Whole(Number):
    width = 11

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        if (text := cell.trusted_text()) in NOTHING:
            return None
        if cell.numeric and "." in text and "e" not in text:
            raise cell.refusal("not_a_number", _("“%(text)s” is not a whole number.") % {"text": text})
        with _placed(cell):
            return parse_whole_number(text)


class Day(CellType):
    def write(self, value: Any) -> Content:
        return typed_date_text(date.fromisoformat(value))

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        with _placed(cell):
            return parse_date(cell.text).isoformat()


@dataclass
class Choice(CellType):
    names: Mapping[Any, str]
    """By stored value, for `gettext`. Either language is read, and so is the stored value."""
    also: Mapping[Any, str] | None = None
    """Further spellings, parted by commas."""
    width: int = 18

    @cached_property
    def _phrases(self) -> dict[Any, Phrases]:
        also = self.also or {}
        return {key: Phrases(also.get(key, str(key)), label=name) for key, name in self.names.items()}

    def write(self, value: Any) -> Content:
        return _(self.names[value]) if value in self.names else ""

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        text = cell.trusted_text()
        for key, phrases in self._phrases.items():
            if text in phrases:
                return key
        if text in NOTHING:
            return None
        message = _("“%(value)s” is not one of: %(choices)s.")
        message %= {"value": cell.quoted, "choices": ", ".join(self.choices())}
        raise cell.refusal("wrong_type", with_suggestion(message, text, self.choices()))

    def choices(self) -> Sequence[str]:
        return [_(name) for name in self.names.values()]


class OpenChoice(Choice):
    """One of the usual words, or one of the analyst's own."""

    def write(self, value: Any) -> Content:
        return super().write(value) or CellType.write(self, value)

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        text = cell.trusted_text()
        return next((key for key, phrases in self._phrases.items() if text in phrases), text)


class Tick(Choice):
    """A flag that is seldom set, so that its column reads better empty than full of “No”."""

    def write(self, value: Any) -> Content:
        return super().write(value) if value else ""


_FLAG_NAMES = {True: gettext_noop("Yes"), False: gettext_noop("No")}
_FLAG_SPELLINGS = {True: "true, y, 1, x, ✓, ✔, بله, بلی, آری, درست", False: "false, n, 0, خیر, نه, نادرست"}
FLAG = Choice(_FLAG_NAMES, _FLAG_SPELLINGS, 12)
TICK = Tick(_FLAG_NAMES, _FLAG_SPELLINGS, 12)


@dataclass
class Names(CellType):
    """Ids or labels, parted by semicolons. One that holds a separator stands in quotation marks."""

    width: int = 30
    tells_empty: bool = False
    """An empty list means something else than none."""

    def write(self, value: Any) -> Content:
        if not value:
            return _EMPTY_LIST if self.tells_empty else ""
        return "; ".join(map(_quoted, value))

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        if _is_empty_list(text := cell.trusted_text()):
            return []
        items = _ITEM.finditer(text)
        found = [item[2].strip() or None if item[1] is None else item[1].replace('""', '"') for item in items]
        return [name for name in found if name is not None]


def _quoted(name: str) -> str:
    is_plain = name == name.strip() and name and not _NEEDS_QUOTES.search(name) and not _is_empty_list(name)
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def _is_empty_list(text: str) -> bool:
    return text.replace(" ", "") == "()"


class Steps(Names):
    """A path through an event tree: “IGNITES: Yes; DELUGE: No”."""

    def write(self, value: Any) -> Content:
        return super().write([f"{event}: {FLAG.write(occurs)}" for event, occurs in value])

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        steps = []
        for item in super().read(cell, decimal_comma):
            step = _STEP.fullmatch(item)
            if not step or (occurs := FLAG.read(replace(cell, text=step[2].strip()), decimal_comma)) is None:
                message = _("“%(text)s” is no step of a path. Write an id, a colon, and Yes or No.")
                raise cell.refusal("bad_branch", message % {"text": item[:80]})
            steps.append((step[1].strip(), occurs))
        return steps


class NamedNumbers(Names):
    """Such as “four_point: 13; five_point: -”, with a dash for a number that is not given."""

    def write(self, value: Any) -> Content:
        return super().write([f"{name}: {'-' if each is None else exact_text(each)}" for name, each in value.items()])

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        numbers = {}
        for item in super().read(cell, decimal_comma):
            if not (pair := _STEP.fullmatch(item)):
                message = _("“%(text)s” cannot be read. Write a name, a colon, and a number with a decimal point.")
                raise cell.refusal("wrong_type", message % {"text": item[:80]})
            numbers[pair[1].strip()] = Number().read(replace(cell, text=pair[2].strip()), decimal_comma=False)
        return numbers


@dataclass
class Numbers(CellType):
    """Numbers parted by semicolons, with a dash for one that is not given."""

    each: Number
    width = 24

    def write(self, value: Any) -> Content:
        return "; ".join("-" if number is None else exact_text(number) for number in value) or _EMPTY_LIST

    def read(self, cell: Cell, decimal_comma: bool) -> Any:
        if _is_empty_list(text := cell.trusted_text()):
            return []
        if text in NOTHING and text != "-":
            return None
        text = text.strip("()[] ").rstrip(";؛ ")
        # A comma parts numbers only before a space, since it may be a decimal comma.
        parts = re.split("[;؛\n]" if re.search("[;؛\n]", text) else "[,،] ", text)
        return [self.each.read(replace(cell, text=part.strip()), decimal_comma) for part in parts]


ID, LABEL, TEXT = Words(14), Words(40), Words(50)
NUMBER, PROBABILITY, WHOLE = Number(), Number(0, 1), Whole()
NUMBERS, PROBABILITIES = Numbers(NUMBER), Numbers(PROBABILITY)
IDS = Names()


def cell_type_of(shape: type[Part], key: str) -> CellType:
    """The one that follows from how the key is declared."""
    declared, types = keys_of(shape)[key], types_at(shape, key)
    is_share = declared.range is not None and declared.range[1] == 1
    if declared.choices:
        return Choice(declared.choices)
    if bool in types:
        return TICK if shape.model_fields[key].default is False else FLAG
    if float in types:
        return (PROBABILITIES if is_share else NUMBERS) if list in types else PROBABILITY if is_share else NUMBER
    if int in types:
        return WHOLE
    if list in types:
        return IDS
    return {limits.LABEL_LENGTH: LABEL, limits.TEXT_LENGTH: TEXT}.get(longest_text(shape, key), ID)
