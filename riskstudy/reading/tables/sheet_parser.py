"""openpyxl's streaming parser, used directly. Import this only to read a workbook: openpyxl is slow to load.

Its read-only sheets drop merged and hidden cells and trust a size that programs often write wrongly, and its full
sheets make an object for every place in a merged range, which may be a whole column.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser


class SheetParser(WorkSheetParser):
    def __init__(self, sheet: Any, *, calculated: bool) -> None:
        book = sheet.parent
        super().__init__(
            sheet._get_source(),
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        self._sheet = sheet
        self._calculated = calculated

    def parse_cell(self, element: Any) -> dict[str, Any]:
        stored = super().parse_cell(element)
        value = stored["value"]
        # A formula whose result is empty text has no value either, but is marked as text.
        missing = (value is None and element.get("t") != "str") or (value == 0 and not self._calculated)
        stored["uncalculated"] = missing and element.find(FORMULA_TAG) is not None
        if value is not None and stored["data_type"] == "n":
            stored["format"] = ReadOnlyCell(self._sheet, 1, 1, value, "n", stored["style_id"] or 0).number_format
        return stored

    def filled_rows(self) -> Iterator[list[dict[str, Any]]]:
        for _number, cells in self.parse():
            yield [stored for stored in cells if stored["value"] is not None or stored["uncalculated"]]

    def merged_ranges(self) -> list[tuple[int, int, int, int]]:
        """Left, top, right and bottom of each. Known once the rows have been read."""
        merged: Any = self.merged_cells
        return [cells.bounds for cells in merged.mergeCell] if merged else []

    def hides_any(self, filled: Mapping[int, Mapping[int, object]]) -> bool:
        rows: Any = self.row_dimensions
        spans: Any = self.column_dimensions
        columns = {column for cells in filled.values() for column in cells}
        return any(_hidden(row) and int(number) in filled for number, row in rows.items()) or any(
            _hidden(span) and not columns.isdisjoint(range(int(span["min"]), min(int(span["max"]), 16_384) + 1))
            for span in spans.values()
        )


def _hidden(attributes: Mapping[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")
