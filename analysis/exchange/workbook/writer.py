"""Write a study's workbook, in the present language."""

import io
import math
from collections.abc import Callable, Sequence
from typing import Any

from analysis.exchange.workbook.cell_types import Content
from analysis.exchange.workbook.layout import LISTS_SHEET, PICTURE_SHEET, READ_ME, SHEETS
from analysis.exchange.workbook.sheets import Column, Data, Sheet
from riskstudy.document.schema import Document
from riskstudy.problems import InputError, refusal
from riskstudy.reading.tables import Cell, limits
from riskstudy.translation import RIGHT_TO_LEFT, current_language
from riskstudy.translation import gettext as _

LONGEST_CELL = 32_000
_SPARE_ROWS = 500
_LINE_HEIGHT, _MOST_LINES = 15, 12


def contents(sheet: Sheet, columns: Sequence[Column], data: Data) -> list[list[Content]]:
    """What the cells of each row hold. `data` has every key of the study, defaults included."""
    values = ([column.value_in(row) for column in columns] for row in sheet.rows(data))
    return [
        ["" if value is None else column.kind.write(value) for column, value in zip(columns, row, strict=True)]
        for row in values
    ]


def write_workbook(document: Document, progress: Callable[[float], None] = lambda done: None) -> bytes:
    """Raises InputError for a study so large that its workbook could not be read back."""
    import xlsxwriter

    output, data = io.BytesIO(), document.model_dump(mode="json")
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": document.title[:255]})
        writer = _Writer(book, data)
        writer.read_me()
        for done, sheet in enumerate(SHEETS):
            progress(done / len(SHEETS))
            writer.sheet(sheet)
        writer.hidden_sheets(document.site_plan.picture if document.site_plan else "")
    if output.tell() > limits.FILE_BYTES:
        raise _too_large()
    return output.getvalue()


def _too_large() -> InputError:
    return refusal("too_large", _("This study is too large for a workbook. Use the study file."))


class _Writer:
    def __init__(self, book: Any, data: Data) -> None:
        self._book, self._data = book, data
        self._lists: dict[tuple[str, ...], int] = {}
        self._rows = self._cells = 0
        self._lengths = {sheet.key: sum(1 for _row in sheet.rows(data)) for sheet in SHEETS}
        # In a text cell Excel leaves 1-2 and =A alone.
        self._text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        self._number = book.add_format({"valign": "top", "align": "right"})
        self._setting = book.add_format({"valign": "top", "align": "left"})
        self._heading = book.add_format(
            {"num_format": "@", "bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E7F0F6", "bottom": 1}
        )

    def _add(self, title: str) -> Any:
        page = self._book.add_worksheet(title)
        if current_language() in RIGHT_TO_LEFT:
            page.right_to_left()
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        page.set_landscape()
        return page

    def read_me(self) -> None:
        page = self._add(_(READ_ME))
        page.hide_gridlines(2)
        page.set_column(0, 0, 24)
        page.set_column(1, 1, 105)
        page.write_string(0, 0, _("A RiskStudy workbook"), self._book.add_format({"bold": True, "font_size": 16}))
        advice = (
            _("Fill in or edit the sheets, then upload this file as a new study, or bring it back into its study."),
            _("Leave empty the sheets and columns that you do not need. An empty cell takes the usual value."),
            _("Keep the names of the sheets and the headings. You may sort rows, move columns and add your own."),
            _("Part the items of a list with semicolons. An id with a semicolon or comma goes in quotation marks."),
            _("Numbers may be written as 0.025, 2.5 %, 2.5E-2 or 1 in 40. Each heading gives its unit."),
            _("A number of more than 15 digits is kept as text, so that Excel does not round it."),
        )
        for row, sentence in enumerate(advice, start=2):
            page.write_string(row, 0, sentence)
        top = len(advice) + 3
        page.write_row(top, 0, (_("Sheet"), _("What it holds")), self._heading)
        for row, sheet in enumerate(SHEETS, start=top + 1):
            page.write_url(row, 0, f"internal:'{sheet.title}'!A1", string=sheet.title)
            page.write_string(row, 1, _(sheet.purpose))
        self._rows += top + len(SHEETS)
        self._cells += 2 * self._rows

    def sheet(self, sheet: Sheet) -> None:
        page, columns = self._add(sheet.title), sheet.columns_for(self._data)
        rows = contents(sheet, columns, self._data)
        if rows:
            page.set_tab_color("#14587F")
        self._rows += len(columns) if sheet.upright else len(rows) + 1
        self._cells += len(columns) + sum(content != "" for row in rows for content in row)
        if self._rows > limits.ROWS or self._cells > limits.CELLS:
            raise _too_large()
        if sheet.upright:
            self._down(page, columns, rows[0])
        else:
            self._across(page, columns, rows, sheet.naming)

    def _down(self, page: Any, columns: Sequence[Column], values: Sequence[Content]) -> None:
        width = 90
        page.set_column(0, 0, 42)
        page.set_column(1, 1, width, self._text)
        for row, (column, content) in enumerate(zip(columns, values, strict=True)):
            self._put(page, row, 0, column.heading, self._heading)
            self._put(page, row, 1, content, self._setting if column.kind.holds_numbers else self._text)
            self._offer(page, column, (row, 1, row, 1))
            page.set_row(row, _height([(content, width)]))

    def _across(self, page: Any, columns: Sequence[Column], rows: Sequence[Sequence[Content]], naming: int) -> None:
        widths = [column.kind.width for column in columns]
        page.freeze_panes(1, naming if sum(widths[:naming]) < 50 else 1)
        page.repeat_rows(0)
        page.set_row(0, _height([(column.heading, column.kind.width - 3) for column in columns]))
        for place, column in enumerate(columns):
            style = self._number if column.kind.holds_numbers else self._text
            page.set_column(place, place, column.kind.width, style)
            self._put(page, 0, place, column.heading, self._heading)
            self._offer(page, column, (1, place, len(rows) + _SPARE_ROWS, place))
            for row, values in enumerate(rows, start=1):
                if values[place] != "":
                    self._put(page, row, place, values[place], style)

    def _put(self, page: Any, row: int, place: int, content: Content, style: Any) -> None:
        if not isinstance(content, str):
            page.write_number(row, place, content, style)
        elif len(content) > LONGEST_CELL:
            message = _("This list is longer than a cell of Excel can hold. Use the study file.")
            raise Cell(row + 1, place + 1, sheet=page.name).refusal("too_large", message)
        elif content:
            # XlsxWriter takes a text between <r> and </r> for its own markup. The space is dropped on reading.
            page.write_string(row, place, content + (" " if content.endswith("</r>") else ""), style)
        else:
            page.write_blank(row, place, None, style)

    def _offer(self, page: Any, column: Column, cells: tuple[int, int, int, int]) -> None:
        """A drop-down list. It refuses nothing, since the reader knows more spellings than it offers."""
        from xlsxwriter.utility import xl_range_abs

        if choices := tuple(column.kind.choices()):
            place = self._lists.setdefault(choices, len(self._lists))
            source = f"='{LISTS_SHEET}'!{xl_range_abs(0, place, len(choices) - 1, place)}"
        elif column.among:
            title = next(sheet.title for sheet in SHEETS if sheet.key == column.among)
            source = f"='{title}'!{xl_range_abs(1, 0, self._lengths[column.among] + _SPARE_ROWS, 0)}"
        else:
            return
        page.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})

    def hidden_sheets(self, picture: str) -> None:
        page = self._add(LISTS_SHEET)
        page.hide()
        for choices, place in self._lists.items():
            for row, choice in enumerate(choices):
                self._put(page, row, place, choice, self._text)
        if picture:
            page = self._add(PICTURE_SHEET)
            page.hide()
            for row, start in enumerate(range(0, len(picture), LONGEST_CELL)):
                page.write_string(row, 0, picture[start : start + LONGEST_CELL])


def _height(cells: Sequence[tuple[Content, int]]) -> int:
    lines = (sum(math.ceil(len(line) / width) for line in str(content).split("\n")) for content, width in cells)
    return _LINE_HEIGHT * min(max(1, *lines), _MOST_LINES) + 2
