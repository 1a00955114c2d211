"""An outline as PDF. It reaches the template as JSON, so no text of it is ever read as typst."""

import json
from importlib.resources import files
from itertools import groupby
from typing import Any

import typst

from analysis.exhibits.table import Cell, Table
from analysis.reports.making import Progress
from analysis.reports.outline import Facts, Figure, Formula, Heading, Numbered, Outline, Paragraph, Points
from analysis.reports.writers import paper, text
from analysis.reports.writers.paper import Placed
from analysis.reports.writers.pictures import fonts_for
from riskstudy.translation import current_language
from riskstudy.translation import gettext as _

_DRAWING = 0.8
"""The part of the time that goes into the charts."""


def write(outline: Outline, progress: Progress) -> bytes:
    placed = paper.placed(outline, lambda done: progress(_DRAWING * done))
    progress(_DRAWING)
    report = {
        "language": current_language(),
        "rtl": text.page_is_right_to_left(),
        "name": text.without_isolates(outline.title),
        "title": _line(outline.title),
        "subtitle": _line(outline.subtitle),
        "footer": _line(outline.footer),
        "contents": _("Table of contents"),
        "continued": _("continued"),
        "padding": paper.CELL_PADDING,
        "upright": paper.UPRIGHT._asdict(),
        "cover": [_block(Placed(Numbered(block))) for block in outline.cover],
        "stretches": [
            {"sheet": sheet._asdict(), "blocks": [_block(each) for each in group]}
            for sheet, group in groupby(placed, lambda each: each.sheet)
        ],
    }
    data = json.dumps(report, ensure_ascii=False)
    template = (files(__package__) / "report.typ").read_bytes()
    pdf = typst.compile(template, sys_inputs={"report": data}, font_paths=fonts_for(data))
    assert isinstance(pdf, bytes)
    return pdf


def _line(words: str) -> list[text.Span]:
    """It keeps its own direction, whichever way the page reads."""
    opening = text.RIGHT_ISOLATE if text.is_right_to_left(words) else text.LEFT_ISOLATE
    is_plain = words.isascii() and not text.page_is_right_to_left()
    return text.spans(words if is_plain or not words else opening + words + text.END_ISOLATE)


def _prose(words: str) -> dict[str, Any]:
    return {"spans": text.spans(words), "rtl": text.is_right_to_left(words)}


def _block(placed: Placed) -> dict[str, Any]:
    number = placed.item.number
    match block := placed.item.block:
        case Heading():
            keys = {"title": _line(block.title), "level": block.level, "on_new_page": block.on_new_page}
            return {"kind": "heading", **keys}
        case Paragraph():
            return {"kind": block.style, "leads_on": placed.leads_on, **_prose(block.text)}
        case Points():
            return {"kind": "points", "items": [_prose(item) for item in block.items]}
        case Facts():
            return {"kind": "facts", "rows": [[_line(name), _line(value)] for name, value in block.rows]}
        case Formula():
            return {"kind": "formula", "spans": text.formula_spans(block.notation), "number": number}
    caption = {"label": placed.item.label, "title": _line(block.title), "widths": placed.widths}
    if isinstance(block, Figure):
        keys = {"svg": placed.svg.decode(), "alt": text.without_isolates(block.title), "remark": _line(block.remark)}
        return {"kind": "figure", **caption, **keys}
    return {"kind": "table", "number": number, "size": placed.letter_size, **caption, **_table(block)}


def _table(table: Table) -> dict[str, Any]:
    marks = table.marks

    def cell(each: Cell) -> dict[str, Any]:
        return {
            "text": _line(text.breakable(each.text)),
            "detail": _line(text.breakable(each.detail)),
            "marks": ",".join(marks[note] for note in each.notes),
            "tone": paper.TONES.get(each.verdict),
            "bar": each.bar,
        }

    return {
        "is_short": paper.is_short(table),
        "has_long_text": paper.has_long_text(table),
        "indents": paper.indents(table),
        "numeric": [column.is_number for column in table.columns],
        "heads": [cell(Cell(column.title, column.detail)) for column in table.columns],
        "cells": [cell(each) for row in table.rows for each in row],
        "notes": [_prose(note.text) for note in paper.notes_under(table)],
    }
