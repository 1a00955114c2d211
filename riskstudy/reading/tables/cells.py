"""Cells, rows and tables. Rows and columns count from 1, as in a spreadsheet, and only filled ones are kept."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from riskstudy.problems import InputError, Problem
from riskstudy.reading.numbers import parse_number
from riskstudy.reading.text_matching import plain_digits
from riskstudy.translation import gettext as _

_QUOTED_LENGTH = 80
_SURELY_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,}))(e[-+]?\d+| ?%)?", re.IGNORECASE)


def column_letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


@dataclass(frozen=True, slots=True)
class Cell:
    row: int
    column: int
    text: str = ""
    sheet: str = ""
    """Named only where the file has several."""
    numeric: bool = False
    """A workbook stored a number here, so the text has a decimal point whatever the writer's habits."""
    doubt: str = ""
    """Why the text cannot be relied on. That is a problem only if the cell is used."""

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def quoted(self) -> str:
        """The text, on one line and short enough for a message."""
        line = " ".join(self.text.split())
        return line if len(line) <= _QUOTED_LENGTH else line[:_QUOTED_LENGTH] + "…"

    @property
    def place(self) -> str:
        where = {"sheet": self.sheet, "row": self.row, "column": column_letters(self.column)}
        if self.sheet:
            return _("Sheet “%(sheet)s”, row %(row)s, column %(column)s") % where
        return _("Row %(row)s, column %(column)s") % where

    def refusal(self, code: str, message: str) -> InputError:
        return InputError([Problem(code, self.place, message)])

    def trusted_text(self) -> str:
        if self.doubt:
            raise self.refusal("doubtful_cell", self.doubt)
        return self.text

    def number(self, *, minimum: float | None, maximum: float | None, decimal_comma: bool) -> float:
        text = self.trusted_text()
        try:
            return parse_number(
                text, minimum=minimum, maximum=maximum, decimal_comma=decimal_comma and not self.numeric
            )
        except InputError as error:
            raise InputError(replace(problem, place=self.place) for problem in error.problems) from None


@dataclass(frozen=True, slots=True)
class Row:
    cells: dict[int, Cell]
    """By column, in order. Never empty."""
    turned: bool = False
    """This is a column of the file, seen as a row."""

    def __getitem__(self, column: int) -> Cell:
        if cell := self.cells.get(column):
            return cell
        row, column = (column, self.first.column) if self.turned else (self.first.row, column)
        return Cell(row, column, sheet=self.first.sheet)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.cells.values())

    @property
    def first(self) -> Cell:
        return next(iter(self))


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    name: str = ""
    """The sheet's name."""
    notes: list[str] = field(default_factory=list)
    """What the reader should be told about how the file was read."""

    @cached_property
    def decimal_comma(self) -> bool:
        """Whether some cell shows beyond doubt that the writer uses decimal commas."""
        texts = (cell.text for row in self.rows for cell in row if "," in cell.text)
        return any(_SURELY_DECIMAL_COMMA.fullmatch(plain_digits(text)) for text in texts)

    def turned(self) -> "Table":
        """Columns as rows. Each cell still knows its true place."""
        columns: dict[int, dict[int, Cell]] = {}
        for row in self.rows:
            for cell in row:
                columns.setdefault(cell.column, {})[cell.row] = cell
        return replace(self, rows=[Row(columns[column], turned=True) for column in sorted(columns)])
