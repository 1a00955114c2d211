"""Split text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from riskstudy.problems import refusal
from riskstudy.reading.tables.cells import Cell, Row
from riskstudy.reading.tables.kinds import CONTROL
from riskstudy.reading.tables.limits import Allowance
from riskstudy.reading.text_matching import match_key, visible
from riskstudy.translation import gettext as _

# In order of preference: a comma is the likeliest to be part of a number or a sentence.
_DELIMITERS = ("\t", ";", "|", "؛", ",", "،")
_GAPS = (r"\s{2,}", r"\s+")
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t]*\r?\n', re.IGNORECASE)
_RULED_LINE = re.compile(r"[-:=+]{3,}|```\w*")
# Excel's way to keep a CSV cell as text.
_AS_TEXT = re.compile(r'="([^"]*)"')
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 200


def read(text: str, expected: Sequence[str]) -> list[Row]:
    text = text.lstrip("\ufeff")
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text[:_SAMPLE_CHARACTERS], {match_key(word) for word in expected})
    if separator in _GAPS:
        full_width = _usual_width(text, separator)
    else:
        full_width = 0
        _refuse_open_quote(text, separator)
    # Spaces leave no trace of an empty cell, so the cells of a short line may belong in any column.
    unclear = _("Only spaces part the cells of this row, so their columns are unclear. Use commas or tabs.")
    allowance, rows = Allowance(), []
    for number, record in enumerate(_records(text, separator), start=1):
        doubt = unclear if len(record) < full_width else ""
        cells = {
            column: _cell(number, column, cleaned, doubt)
            for column, raw in enumerate(record, start=1)
            if raw and (cleaned := _cleaned(raw))
        }
        if not all(_RULED_LINE.fullmatch(cell.text) for cell in cells.values()):
            allowance.spend(rows=1, cells=len(cells))
            rows.append(Row(cells))
    return rows


def _cell(row: int, column: int, text: str, doubt: str) -> Cell:
    if found := CONTROL.search(text):
        doubt = _("The text holds the unprintable character U+%(code)s.") % {"code": f"{ord(found[0]):04X}"}
    return Cell(row, column, CONTROL.sub("\ufffd", text), doubt=doubt)


def _cleaned(raw: str) -> str:
    text = raw.strip()
    if kept := _AS_TEXT.fullmatch(text):
        text = kept[1].strip()
    return text if visible(text) else ""


def _records(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    if separator in _GAPS:
        return (re.split(separator, line.strip()) for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(sample: str, expected: set[str]) -> str:
    """The one that sets most expected words free, and then the one that splits most lines."""

    def merit(separator: str) -> tuple[int, int]:
        split = [record for record in islice(_records(sample, separator), _SAMPLE_ROWS) if len(record) > 1]
        return sum(match_key(cell) in expected for record in split for cell in record), len(split)

    merits = {separator: merit(separator) for separator in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    if merits[best][0]:
        return best
    return next((gap for gap in _GAPS if merit(gap)[0] > 1), best)


def _usual_width(text: str, gap: str) -> int:
    widths = Counter(len(record) for record in _records(text, gap) if len(record) > 1)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _refuse_open_quote(text: str, delimiter: str) -> None:
    """A quotation mark that is never closed would swallow the rows after it without a sign."""
    sound_rows = 0
    try:
        for _record in _records(text, delimiter, strict=True):
            sound_rows += 1
        return
    except csv.Error:
        pass
    try:
        rest = islice(_records(text, delimiter), sound_rows, None)
        if not any("\n" in cell for record in rest for cell in record):
            return
    except csv.Error:
        pass
    message = _("A quotation mark here is never closed, or a cell is far too long.")
    raise refusal("bad_quoting", message, place=_("Row %(row)s") % {"row": sound_rows + 1})
