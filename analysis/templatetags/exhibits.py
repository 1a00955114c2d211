"""The tables and sentences of `analysis.exhibits` in a page."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from django import template
from django.core.paginator import Paginator
from django.http import QueryDict
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from analysis.exhibits.table import Cell, Column, Row, Subject, Table, marks_of, rough
from analysis.models import Run
from analysis.pages.results.addresses import cut_set_address, subject_address
from riskstudy.display import FROM_SUPERSCRIPTS

register = template.Library()

_POWER = re.compile("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_WITHIN_A_NUMBER = re.compile(r" (?=× 10|%)|(?<=[×<>]) (?=\d)")
_TONES = {"acceptable": "good", "tolerable": "caution", "high": "bad", "unacceptable": "bad"}
_WIDE_TEXT, _SHORT_TEXT = 22, 14
_COLUMNS_THAT_FIT = 5


@register.filter
def raised(text: str) -> SafeString:
    """Text with its powers of ten in the page's own font, which lacks most superscripts."""
    return mark_safe(_POWER.sub(lambda power: f"<sup>{power[0].translate(FROM_SUPERSCRIPTS)}</sup>", escape(text)))


@register.filter
def two_digits(value: float | None) -> SafeString:
    return raised(rough(value))


@dataclass(frozen=True)
class _Links:
    run: Run | None
    prefix: str

    def to(self, subject: Subject | None) -> str | None:
        if subject and self.prefix:
            return self.prefix + quote(subject.id, safe="")
        return subject_address(self.run, subject) if subject and self.run else None

    def on_tree(self, row: Row) -> str | None:
        events = [member.subject.id for cell in row for member in cell.members if member.subject]
        return cut_set_address(self.run, events) if events and self.run else None


def _has_its_id(cell: Cell) -> bool:
    return cell.subject is not None and cell.detail == cell.subject.id


def _text(cell: Cell, column: Column, links: _Links) -> SafeString:
    """An id stands beside its name, and the two are one link."""
    words = _WITHIN_A_NUMBER.sub("\u00a0", cell.text) if column.is_number else cell.text
    text = format_html("<bdi>{}</bdi>", raised(words))
    if _has_its_id(cell):
        text = format_html('{} <bdi class="node-id">{}</bdi>', text, cell.detail)
    address = links.to(cell.subject)
    return format_html('<a class="node-link" href="{}">{}</a>', address, text) if address else text


def _css_class(column: Column, cells: Sequence[Cell]) -> str:
    if column.is_number:
        return "number"
    if any(cell.members for cell in cells):
        return "wide members"
    return "wide" if any(max(len(cell.text), len(cell.detail)) > _WIDE_TEXT for cell in cells) else ""


def _entry(cell: Cell, column: Column, css_class: str, links: _Links, marks: Mapping[str, str]) -> dict[str, Any]:
    return {
        "cell": cell,
        "column": column,
        "class": css_class,
        "text": _text(cell, column, links),
        "detail": "" if _has_its_id(cell) else cell.detail,
        "members": [_text(member, column, links) for member in cell.members],
        "tags": [(tag, links.to(tag.subject)) for tag in cell.tags],
        "marks": [(marks[text], text) for text in cell.warnings],
        "tone": _TONES.get(cell.verdict),
    }


def _stacks(table: Table, rows: Sequence[Row]) -> bool:
    """Whether a phone shows each row as a card."""
    if len(table.columns) == 3:
        return any(len(cell.text + cell.detail) > _SHORT_TEXT for row in rows for cell in row)
    return len(table.columns) > 3


@register.inclusion_tag("analysis/results/table.html", takes_context=True)
def exhibit(
    context: template.RequestContext,
    table: Table,
    link: str = "",
    *,
    address: str = "",
    asked: QueryDict | None = None,
    downloads: bool = True,
) -> dict[str, Any]:
    """A cell that names something links to `link` followed by its id, or else to its page in the run.

    A table that has an `address` of its own is sorted and paged in place, starting from what was `asked` of that.
    """
    asked = (context.request.GET if asked is None else asked).copy()
    page = Paginator(table.rows, table.page_size).get_page(asked.get("page")) if table.page_size else None
    rows = list(table.rows if page is None else page)
    asked["page"] = str(page.number if page else 1)
    links = _Links(context.get("run"), link)
    marks = marks_of(warning for row in rows for cell in row for warning in cell.warnings)
    classes = [_css_class(column, [row[at] for row in rows]) for at, column in enumerate(table.columns)]
    shown = [
        ([_entry(*each, links, marks) for each in zip(row, table.columns, classes, strict=True)], links.on_tree(row))
        for row in rows
    ]
    has_links = any(links.to(cell.subject) for row in rows[:1] for cell in row)
    return {
        "request": context.request,
        "table": table,
        "rows": shown,
        "marks": list(marks.items()),
        "page": page,
        "address": address,
        "asked": asked,
        "downloads": downloads,
        "stacks": _stacks(table, rows),
        "has_tree_links": any(on_tree for _entries, on_tree in shown),
        # So that the keyboard can scroll it sideways.
        "needs_tab_stop": len(table.columns) > _COLUMNS_THAT_FIT and not has_links,
    }


@register.inclusion_tag("analysis/results/consequences/findings.html")
def findings(cells: list[Cell], css_class: str) -> dict[str, Any]:
    marks = marks_of(warning for cell in cells for warning in cell.warnings)
    sentences = [(cell.text, [(marks[text], text) for text in cell.warnings]) for cell in cells]
    return {"sentences": sentences, "notes": list(marks.items()), "class": css_class}
