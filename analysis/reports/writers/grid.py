"""A table as a spreadsheet wants it: one value in each cell, and numbers with all their digits."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.exhibits.table import Row, Table
from analysis.reports.writers.text import without_isolates
from riskstudy.display import UNDEFINED, Shown
from riskstudy.reading.text_matching import visible
from riskstudy.translation import gettext as _

_FORMULA_STARTS = tuple("=+-@\t\r\n＝＋－＠")


class Number(NamedTuple):
    value: float
    is_share: bool


Value = Number | str


class GridColumn(NamedTuple):
    title: str
    values: Sequence[Value]


def grid_of(table: Table) -> list[GridColumn]:
    columns = [each for at in range(len(table.columns)) for each in _columns(table, at)]
    notes = [_notes(row) for row in table.rows]
    return columns + ([GridColumn(_("Notes"), notes)] if any(notes) else [])


def _notes(row: Row) -> str:
    tags = dict.fromkeys(tag.text for cell in row for tag in cell.tags)
    sentences = " ".join(dict.fromkeys(text for cell in row for text in cell.warnings))
    return without_isolates("; ".join(filter(None, [*tags, sentences])))


def _columns(table: Table, at: int) -> Iterator[GridColumn]:
    column, cells = table.columns[at], [row[at] for row in table.rows]
    title = without_isolates(f"{column.title} ({column.detail})" if column.detail else column.title)
    yield from _with_units(title, [cell.text for cell in cells])
    if any(cell.detail for cell in cells):
        yield from _with_units(_("%(column)s: detail") % {"column": title}, [cell.detail for cell in cells])


def _with_units(title: str, texts: Sequence[str]) -> Iterator[GridColumn]:
    """The unit goes into the heading, or into a column of its own where the rows differ."""
    values = [_value(text) for text in texts]
    units = [text.unit if isinstance(text, Shown) and text.unit != "%" else "" for text in texts]
    used = {unit for unit, value in zip(units, values, strict=True) if isinstance(value, Number)}
    yield GridColumn(f"{title}, {next(iter(used))}" if len(used) == 1 and any(used) else title, values)
    if len(used) > 1:
        yield GridColumn(_("Unit"), units)


def _value(text: str) -> Value:
    if isinstance(text, Shown) and text.value is not None:
        return Number(text.value, text.unit == "%")
    return "" if text == UNDEFINED else without_isolates(text).replace("\u00a0", " ")


def csv_of(table: Table) -> bytes:
    """With the mark by which Excel knows UTF-8. A share is a part of 1."""
    file, columns = io.StringIO(), grid_of(table)
    rows = zip(*([column.title, *column.values] for column in columns), strict=True)
    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_csv_value, row) for row in rows)
    return file.getvalue().encode("utf-8-sig")


def _csv_value(value: Value) -> float | str:
    if isinstance(value, Number):
        return value.value
    # CSV cannot say that a cell is text, and a spreadsheet would run it.
    is_risky = value.startswith(_FORMULA_STARTS) or visible(value).lstrip().startswith(_FORMULA_STARTS)
    return "'" + value if is_risky else value
