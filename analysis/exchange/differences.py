"""What differs between two studies, told in the words of the workbook, where every key has a place."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from analysis.exchange.workbook.cell_types import exact_text
from analysis.exchange.workbook.layout import SHEETS
from analysis.exchange.workbook.sheets import Data, Sheet
from analysis.exchange.workbook.writer import contents
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _

_Rows = dict[tuple[tuple[str, ...], int], dict[str, str]]
"""By the cells that name a row and its turn among rows of that name: heading → text."""


@dataclass(frozen=True)
class Difference:
    part: str
    row: str
    column: str
    """Empty where a whole row is new or removed."""
    before: str
    after: str
    state: Literal["new", "changed", "removed", "moved"]


def differences(before: Document, after: Document) -> list[Difference]:
    old, new = before.model_dump(mode="json"), after.model_dump(mode="json")
    return [each for sheet in SHEETS for each in _of_sheet(sheet.title, _rows(sheet, old), _rows(sheet, new))]


def _rows(sheet: Sheet, data: Data) -> _Rows:
    columns = sheet.columns_for(data)
    headings = [column.heading if column.is_data else None for column in columns[sheet.naming :]]
    rows: _Rows = {}
    turns: Counter[tuple[str, ...]] = Counter()
    for row in contents(sheet, columns, data):
        texts = [content if isinstance(content, str) else exact_text(content) for content in row]
        turns[name := tuple(texts[: sheet.naming])] += 1
        cells = zip(headings, texts[sheet.naming :], strict=True)
        rows[name, turns[name]] = {heading: text for heading, text in cells if heading and text}
    return rows


def _of_sheet(part: str, old: _Rows, new: _Rows) -> Iterator[Difference]:
    for key in old | new:
        name = " · ".join(filter(None, key[0]))
        if key not in new:
            yield Difference(part, name, "", _whole(old[key]), "", "removed")
        elif key not in old:
            yield Difference(part, name, "", "", _whole(new[key]), "new")
        elif old[key] != new[key]:
            for heading in old[key] | new[key]:
                if (was := old[key].get(heading, "")) != (now := new[key].get(heading, "")):
                    yield Difference(part, name, heading, was, now, "changed")
    if [key for key in old if key in new] != [key for key in new if key in old]:
        yield Difference(part, "", "", "", _("The rows come in another order."), "moved")


def _whole(row: dict[str, str]) -> str:
    return " · ".join(f"{heading}: {text}" for heading, text in row.items())
