"""Read the cells of an xlsx file."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from dataclasses import replace
from decimal import Decimal
from typing import Any

from riskstudy.problems import InputError, refusal
from riskstudy.reading.tables import limits
from riskstudy.reading.tables.cells import Cell, Row, Table
from riskstudy.reading.tables.kinds import not_a_table
from riskstudy.reading.text_matching import visible
from riskstudy.translation import gettext as _

_WORKBOOK_PART = "xl/workbook.xml"
# Programs that cannot calculate store 0 for every formula and set this flag.
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_ESCAPED_CONTROL = re.compile("_x00[01][0-9A-F]_")

_Grid = dict[int, dict[int, Cell]]


def read(content: bytes, with_hidden: bool = False) -> list[Table]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _WORKBOOK_PART not in archive.namelist():
                raise not_a_table()
            # zipfile never unpacks more than the size that a part declares.
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
                message = _("A workbook can be at most %(limit)s MB when unpacked. Save the table in one of its own.")
                raise refusal("too_large", message % {"limit": limits.UNPACKED_BYTES // 2**20})
            _require_few_elements(archive)
            calculated = not _NEVER_CALCULATED.search(archive.read(_WORKBOOK_PART))
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return _tables(content, calculated, with_hidden)
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl between them raise almost every kind on a damaged file
        message = _("The workbook is damaged and cannot be read. Open it in Excel and save it again.")
        raise refusal("damaged_workbook", message) from error


def _require_few_elements(archive: zipfile.ZipFile) -> None:
    """Empty rows, cells and styles are not counted as filled, but take as long to read."""
    parts = (archive.read(name) for name in set(archive.namelist()))
    if sum(part.count(b"<") - part.count(b"</") for part in parts) > limits.ELEMENTS:
        message = _("The workbook has too many cells, empty ones with a format included. Copy the table to a new one.")
        raise refusal("too_large", message)


def _tables(content: bytes, calculated: bool, with_hidden: bool) -> list[Table]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    if len(book.worksheets) > limits.SHEETS:
        raise refusal("too_large", _("A workbook can have at most %(limit)s sheets.") % {"limit": limits.SHEETS})
    shown = [sheet for sheet in book.worksheets if with_hidden or sheet.sheet_state == "visible"]
    allowance = limits.Allowance()
    return [_table(sheet, sheet.title if len(shown) > 1 else "", calculated, allowance) for sheet in shown]


def _table(sheet: Any, name: str, calculated: bool, allowance: limits.Allowance) -> Table:
    from riskstudy.reading.tables.sheet_parser import SheetParser

    parser = SheetParser(sheet, calculated=calculated)
    grid: _Grid = {}
    for stored_row in parser.filled_rows():
        cells = [cell for stored in stored_row if (cell := _cell(stored, name))]
        allowance.spend(rows=bool(cells), cells=len(cells))
        for cell in cells:
            grid.setdefault(cell.row, {})[cell.column] = cell
    _fill_merged(grid, parser.merged_ranges(), allowance)
    notes = []
    if parser.hides_any(grid):
        notes.append(_("Sheet “%(sheet)s” has hidden rows or columns. They were read too.") % {"sheet": sheet.title})
    return Table([Row(dict(sorted(grid[row].items()))) for row in sorted(grid)], sheet.title, notes)


def _cell(stored: dict[str, Any], sheet: str) -> Cell:
    value, doubt, numeric = stored["value"], "", False
    text = _ESCAPED_CONTROL.sub(" ", str(value)).strip()
    if stored["uncalculated"]:
        text, doubt = "=", _("This formula has no saved result. Open the file in Excel, let it calculate, and save it.")
    elif stored["data_type"] == "e":
        doubt = _("The cell holds the error %(error)s.") % {"error": text[:20]}
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        text = text.removesuffix(" 00:00:00")
        doubt = _(
            "The cell holds the date or time %(date)s. Excel makes one of an entry such as 1/100: "
            "format the cell as text and type it again."
        ) % {"date": text}
    elif stored["data_type"] == "n":
        text, numeric = _number_text(value, stored["format"]), True
    return Cell(stored["row"], stored["column"], text if visible(text) else "", sheet, numeric, doubt)


def _number_text(value: float, number_format: str) -> str:
    """What the cell shows, with all of its digits."""
    text = repr(value).removesuffix(".0")
    if "%" in _LITERAL_IN_FORMAT.sub("", number_format):
        return f"{Decimal(text).scaleb(2):f}%"
    # A quoted percent sign is shown after the number as it is, with no scaling.
    return text + "%" if "%" in number_format or "٪" in number_format else text


def _fill_merged(grid: _Grid, ranges: list[tuple[int, int, int, int]], allowance: limits.Allowance) -> None:
    """A merged cell speaks for every place that it covers, unless it is a title with a row to itself."""
    numbers = sorted(grid)
    for left, top, right, bottom in sorted(ranges, key=lambda bounds: bounds[1]):
        origin = grid.get(top, {}).get(left)
        if not origin:
            continue
        columns = range(left, (right if len(grid[top]) > 1 else left) + 1)
        for row in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            allowance.spend(cells=len(columns))
            grid[row] |= {column: replace(origin, row=row, column=column) for column in columns}
