"""How tables and pictures fit on paper, the same in PDF and Word. Lengths are in points."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from analysis.exhibits.table import Table
from analysis.reports.outline import Figure, Formula, Heading, LongTable, Numbered, Outline, Paragraph
from analysis.reports.writers.pictures import size_of
from analysis.reports.writers.text import breakable, spans, without_isolates
from riskstudy.diagrams import Diagram
from riskstudy.diagrams.boxes import LABEL_SIZE
from riskstudy.diagrams.text import width_of
from riskstudy.translation import gettext as _

MOST_ROWS = 400
TABLE_SIZE = 8.5
CELL_PADDING = 4
TONES = {"acceptable": "1d6b42", "tolerable": "8a4b00", "high": "a32020", "unacceptable": "a32020"}

_CAPTION_ROOM = 44
_CHART_SCALE, _CHART_WIDTH = 0.86, 440
_SHORT_PARAGRAPH = 500
_NARROW_TABLE, _CROWDED = 0.66, 0.9
_DIAGRAM_LABEL, _LEAST_LABEL = 8.5, 6.3
_LEAST_TABLE_SIZE = 7.2
_WORD = re.compile("[^ \n\u200b]+")


class Sheet(NamedTuple):
    width: float
    height: float
    side_margin: float
    end_margin: float

    @property
    def room(self) -> tuple[float, float]:
        return self.width - 2 * self.side_margin, self.height - 2 * self.end_margin


UPRIGHT = Sheet(595.3, 841.9, 56, 60)
SIDEWAYS = Sheet(841.9, 595.3, 36, 42)
_SHEETS = (UPRIGHT, SIDEWAYS, Sheet(1190.6, 841.9, 36, 42), Sheet(841.9, 1190.6, 36, 42))


@dataclass(frozen=True)
class Placed:
    item: Numbered
    sheet: Sheet = UPRIGHT
    widths: Sequence[float] = ()
    """Of a table's columns, or of a picture alone."""
    letter_size: float = TABLE_SIZE
    svg: bytes = b""
    leads_on: bool = False
    """A paragraph that stays on the page of what it introduces."""


def placed(outline: Outline, progress: Callable[[float], None]) -> list[Placed]:
    """Draws the charts, which is most of a report's work."""
    items, found = outline.numbered(), []
    figures, drawn = sum(isinstance(item.block, Figure) for item in items), 0
    for item in items:
        if isinstance(item.block, Table):
            found.append(_placed_table(item, item.block.on_paper if isinstance(item.block, LongTable) else item.block))
        elif isinstance(item.block, Figure):
            progress(drawn / figures)
            found.append(_placed_figure(item, item.block))
            drawn += 1
        else:
            found.append(Placed(item))
    for at in reversed(range(len(found) - 1)):
        block, following = found[at].item.block, found[at + 1]
        if isinstance(block, Heading):
            found[at] = replace(found[at], sheet=following.sheet)
        elif isinstance(block, Paragraph) and block.style == "body" and len(block.text) < _SHORT_PARAGRAPH:
            found[at] = replace(found[at], leads_on=isinstance(following.item.block, Formula | Table | Figure))
    return found


def is_legible(diagram: Diagram) -> bool:
    return _sheet_for(diagram) is not None


def _scale_on(sheet: Sheet, width: float, height: float) -> float:
    return min(sheet.room[0] / width, (sheet.room[1] - _CAPTION_ROOM) / height)


def _sheet_for(diagram: Diagram) -> Sheet | None:
    sheets = (each for each in _SHEETS if _scale_on(each, diagram.width, diagram.height) * LABEL_SIZE >= _LEAST_LABEL)
    return next(sheets, None)


def _placed_figure(item: Numbered, figure: Figure) -> Placed:
    if isinstance(figure.picture, Diagram):
        sheet = _sheet_for(figure.picture) or _SHEETS[-1]
        svg, scale = figure.picture.svg.encode(), _DIAGRAM_LABEL / LABEL_SIZE
    else:
        sheet, svg = UPRIGHT, figure.picture()
        scale = min(_CHART_SCALE, _CHART_WIDTH / size_of(svg)[0])
    width, height = size_of(svg)
    return Placed(item, sheet, [width * min(scale, _scale_on(sheet, width, height))], svg=svg)


def _placed_table(item: Numbered, table: Table) -> Placed:
    if len(table.rows) > MOST_ROWS:
        counts = {"shown": MOST_ROWS, "count": f"{len(table.rows):,}"}
        remark = _("These are the first %(shown)s of %(count)s rows. The Excel report has them all.") % counts
        table = replace(table, rows=table.rows[:MOST_ROWS], remarks=[*table.remarks, remark])
    least, most = zip(*(_extent(table, column) for column in range(len(table.columns))), strict=True)
    sheet = UPRIGHT if sum(least) * _LEAST_TABLE_SIZE / TABLE_SIZE <= UPRIGHT.room[0] else SIDEWAYS
    room = sheet.room[0] * (_NARROW_TABLE if len(most) <= 3 and sum(most) < _NARROW_TABLE * sheet.room[0] else 1)
    # Smaller letters leave a crowded table's names some room.
    scale = min(_CROWDED, room / sum(least)) if sum(least) > _CROWDED * room and sum(most) > room else 1
    least, most = tuple(scale * width for width in least), tuple(scale * width for width in most)
    if sum(most) <= room or most == least:
        widths = [width * room / sum(most) for width in most]
    else:
        spare = (room - sum(least)) / (sum(most) - sum(least))
        widths = [low + (high - low) * spare for low, high in zip(least, most, strict=True)]
    return Placed(Numbered(table, item.number), sheet, widths, TABLE_SIZE * scale)


def indents(table: Table) -> list[int]:
    """For each column. Words would otherwise run on from the numbers before them."""
    after_numbers = [False, *(column.is_number for column in table.columns)]
    return [
        (8 if after and not column.is_number else 0)
        for column, after in zip(table.columns, after_numbers, strict=False)
    ]


def _extent(table: Table, at: int) -> tuple[float, float]:
    """The width in which no word or number of a column breaks, and that in which no line does."""
    column, cells = table.columns[at], [row[at] for row in table.rows]
    texts = [cell.text + "xx" * (len(cell.notes) + bool(cell.notes)) for cell in cells] + [
        cell.detail for cell in cells
    ]
    lines = [_width(line) for text in {*texts} for line in text.splitlines()]
    headings = [1.06 * width for width in _word_widths([column.title.replace("-", "- "), column.detail])]
    longest = max(lines, default=0)
    # Words in a narrow column would stand one to a line.
    least = max([*_word_widths(texts), *headings, min(longest, 62 if column.is_number else 80)])
    most = max(least, min(longest, 300), min(1.06 * _width(column.title), 84))
    padding = 2 * CELL_PADDING + 2 + indents(table)[at]
    return least + padding, most + padding


def _word_widths(texts: Iterable[str]) -> Iterator[float]:
    for text in {*texts}:
        whole = "".join(span.text for span in spans(breakable(text)))
        yield from (min(_width(word[0]), 130) for word in islice(_WORD.finditer(whole), 200))


def _width(text: str) -> float:
    return width_of("".join(span.text for span in spans(without_isolates(text[:200]))), TABLE_SIZE)


def is_short(table: Table) -> bool:
    """Short enough to be kept on one page."""
    lines = sum(1 + any(cell.detail for cell in row) for row in table.rows)
    return lines <= 14 and sum(len(cell.text + cell.detail) for row in table.rows for cell in row) < 1200


def has_long_text(table: Table) -> bool:
    """So long that a row must be free to run over a page's end."""
    return any(len(cell.text + cell.detail) > 400 for row in table.rows for cell in row)


def notes_under(table: Table) -> list[Paragraph]:
    notes = [f"({mark}) {text}" for text, mark in table.marks.items()]
    return [Paragraph(text, "note") for text in (*notes, *table.remarks)]
