"""The key to a fault tree's picture, for paper."""

from collections.abc import Iterator

from riskstudy.diagrams import Diagram, svg
from riskstudy.diagrams.boxes import LABEL_SIZE
from riskstudy.diagrams.symbols import SYMBOLS
from riskstudy.diagrams.text import reads_right_to_left, wrap
from riskstudy.document.dependence import marks_of_groups
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

_ACROSS, _WIDTH, _HEIGHT, _LINE = 5, 146, 92, 16


def symbol_key(document: Document, *, has_transfers: bool, has_hatching: bool = False) -> Diagram:
    """Of the symbols that this tree has."""
    entries, content = list(_entries(document, has_transfers)), []
    if has_hatching:
        mark = svg.element("rect", x=-24, y=2, width=48, height=26, fill=svg.HATCHED, stroke=svg.MUTED)
        entries.append((mark, _("Not worked out")))
    for at, (mark, name) in enumerate(entries):
        lines = [
            svg.text(line, 0, 50 + _LINE * number, right_to_left=reads_right_to_left(name), font_size=LABEL_SIZE)
            for number, line in enumerate(wrap(name, LABEL_SIZE, _WIDTH - 10))
        ]
        place = f"translate({(at % _ACROSS + 0.5) * _WIDTH} {at // _ACROSS * _HEIGHT + 4})"
        content.append(svg.element("g", mark + "".join(lines), transform=place))
    width, height = _WIDTH * min(len(entries), _ACROSS), _HEIGHT * -(-len(entries) // _ACROSS)
    return Diagram(svg.picture("".join(content), width, height, _("Key to the symbols")), width, height)


def _entries(document: Document, has_transfers: bool) -> Iterator[tuple[str, str]]:
    used = {"basic", *(gate.type for gate in document.gates), *(["transfer"] if has_transfers else [])}
    used |= {
        "undeveloped" if each.undeveloped else "house" if each.house is not None else "" for each in document.events
    }
    for key, symbol in SYMBOLS.items():
        if key in used:
            yield svg.element("path", d=symbol.outline, fill="none", stroke=svg.INK, stroke_width=1.4), _(symbol.name)
    inputs = [id_ for gate in document.gates for id_ in gate.inputs]
    if len(inputs) > len(set(inputs)):
        yield svg.text("×2", 0, 22, font_size=LABEL_SIZE), _("Repeated: it stands under that many gates")
    if marks := marks_of_groups(document):
        yield (
            svg.text(next(iter(marks.values())), 0, 22, font_size=11, fill=svg.CAUTION),
            _("Member of a common-cause group"),
        )
    shades = [
        svg.element("rect", x=33 * at - 66, y=2, width=33, height=26, fill=colour, stroke=svg.MUTED, stroke_width=0.5)
        + svg.text(left_to_right(f"{100 * least:g} %"), 33 * at - 49.5, 19, font_size=11)
        for at, (least, colour) in enumerate(reversed(svg.SHADES))
    ]
    yield "".join(shades), _("Importance (Fussell-Vesely), at least")
