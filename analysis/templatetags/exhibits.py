"""The tables and sentences of `analysis.exhibits` in a page."""

import re
from typing import Any

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from analysis.exhibits.table import Cell, Table, marks_of, rough
from riskstudy.display import FROM_SUPERSCRIPTS

register = template.Library()

_POWER = re.compile("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TONES = {"acceptable": "good", "tolerable": "caution", "high": "bad", "unacceptable": "bad"}
_WIDE_TEXT = 22


@register.filter
def raised(text: str) -> SafeString:
    """Text with its powers of ten in the page's own font, which lacks most superscripts."""
    return mark_safe(_POWER.sub(lambda power: f"<sup>{power[0].translate(FROM_SUPERSCRIPTS)}</sup>", escape(text)))


@register.filter
def two_digits(value: float | None) -> SafeString:
    return raised(rough(value))


@register.inclusion_tag("analysis/results/consequences/table.html")
def exhibit(table: Table, link: str = "") -> dict[str, Any]:
    """A cell that names something links to `link` followed by its id."""
    marks = table.marks
    rows = [
        [
            {
                "cell": cell,
                "column": column,
                "marks": [(marks[text], text) for text in cell.warnings],
                "tone": _TONES.get(cell.verdict),
                "is_wide": not column.is_number and max(len(cell.text), len(cell.detail)) > _WIDE_TEXT,
            }
            for column, cell in zip(table.columns, row, strict=True)
        ]
        for row in table.rows
    ]
    return {"table": table, "rows": rows, "marks": list(marks.items()), "link": link}


@register.inclusion_tag("analysis/results/consequences/findings.html")
def findings(cells: list[Cell], css_class: str) -> dict[str, Any]:
    marks = marks_of(cells)
    sentences = [(cell.text, [(marks[text], text) for text in cell.warnings]) for cell in cells]
    return {"sentences": sentences, "notes": list(marks.items()), "class": css_class}
