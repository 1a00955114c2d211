"""The heat map's cells. They are joined here, as a template's loop is too slow for thousands of them."""

from base64 import b64encode
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from io import BytesIO

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from PIL import Image

from elicitation.delphi.selectors import EventAgreement
from elicitation.fuzzy.delphi import ordered_terms
from elicitation.fuzzy.scales import term_name
from elicitation.rounds.selectors import Answers
from riskstudy.document.schema import Scale

SHADES = ("eef5fa", "d2e5f2", "aecfe6", "7fb2d6", "2f74a6", "185685", "0a3557")
"""The classes heat-0 and up in static/css/panel.css."""
_UNANSWERED, _NOT_JUDGED = "ffffff", "eeeeee"


def _shades(scale: Scale) -> dict[str, int]:
    terms = ordered_terms(scale)
    step = (len(SHADES) - 1) / max(len(terms) - 1, 1)
    return {term.id: round(rank * step) for rank, term in enumerate(terms)}


def legend(scale: Scale) -> dict[str, tuple[str, str]]:
    """Term id → its shade's class and its words."""
    shades = _shades(scale)
    return {term.id: (f"heat-{shades[term.id]}", term_name(term)) for term in ordered_terms(scale)}


def whole_map(scale: Scale, events: Sequence[EventAgreement], answers: Answers) -> str:
    """The address of a picture with one pixel for each cell, for a map that is too large to take in as a table."""
    colours: dict[str | None, bytes] = {"": bytes.fromhex(_UNANSWERED), None: bytes.fromhex(_NOT_JUDGED)}
    colours |= {term: bytes.fromhex(SHADES[shade]) for term, shade in _shades(scale).items()}
    ids = [event.asked.event.id for event in events]
    pixels = b"".join(colours[row.get(id_, "")] for id_ in ids for row in answers.values())
    picture = BytesIO()
    Image.frombytes("RGB", (len(answers), len(ids)), pixels).save(picture, "PNG")
    return "data:image/png;base64," + b64encode(picture.getvalue()).decode()


def heat_rows(
    scale: Scale, events: Iterable[EventAgreement], answers: Answers, entered: Mapping[str, Collection[str]]
) -> list[tuple[EventAgreement, SafeString]]:
    """Each event with a cell for each expert in `answers`. `entered` holds the events that the analyst entered."""
    shades = legend(scale)

    @cache
    def cell(term: str | None, is_apart: bool, is_entered: bool) -> str:
        if term == "":
            return "<td></td>"
        shade, words = ("heat-none", _("I can't judge this")) if term is None else shades[term]
        if is_apart:
            words = _("%(answer)s, far from the others") % {"answer": words}
        if is_entered:
            words = _("%(answer)s, entered by the analyst") % {"answer": words}
        classes = shade + (" apart" if is_apart else "") + (" entered" if is_entered else "")
        return format_html('<td class="{}" title="{}">{}</td>', classes, words, term or "?")

    rows = []
    for event in events:
        id_, apart = event.asked.event.id, set(event.spread.apart)
        cells = (cell(row.get(id_, ""), code in apart, id_ in entered.get(code, ())) for code, row in answers.items())
        rows.append((event, mark_safe("".join(cells))))
    return rows
