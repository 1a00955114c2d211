"""Draw the items of a fault tree."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from riskstudy.diagrams import boxes, svg
from riskstudy.diagrams.boxes import Box
from riskstudy.diagrams.layout import DROP, lay_out
from riskstudy.diagrams.svg import Diagram, element
from riskstudy.diagrams.symbols import SYMBOLS
from riskstudy.diagrams.text import reads_right_to_left, width_of
from riskstudy.diagrams.unfolding import Item
from riskstudy.document.schema import Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.translation import RIGHT_TO_LEFT, current_language
from riskstudy.translation import gettext as _

_BESIDE = 20
"""From a symbol's axis to a note beside it."""


@dataclass(frozen=True)
class Painter:
    tree: TreeIndex
    probabilities: Mapping[str, float | str] = field(default_factory=dict)
    importance: Mapping[str, float | None] = field(default_factory=dict)
    lit: Collection[str] = ()
    unfinished: Collection[str] = ()
    selected: str | None = None
    link: Callable[[Item], str | None] = lambda item: None
    reference: Callable[[Item], str] = lambda item: ""
    """What is written beside a transfer symbol, such as the page where it goes on."""
    observed: Mapping[str, bool] = field(default_factory=dict)

    def placed(self, items: Sequence[Item]) -> tuple[dict[Item, Box], int, int]:
        placed = {item: boxes.box_for(item, self.probabilities.get(item.node.id)) for item in items}
        return placed, *lay_out(placed, mirrored=current_language() in RIGHT_TO_LEFT)

    def paint(self, items: Sequence[Item]) -> Diagram:
        placed, width, height = self.placed(items)
        inputs = {box: [placed[child] for child in item.children] for item, box in placed.items()}
        lines = "".join(_connectors(gate, below) for gate, below in inputs.items())
        lit_lines = "".join(
            _connectors(gate, [box for box in below if self._lit(box.item)])
            for gate, below in inputs.items()
            if self._lit(gate.item)
        )
        transferred = {item.node.id for item in items if item.form == "transfer"}
        content = [
            element("path", d=lines, fill="none", stroke=svg.INK, stroke_linecap="square", class_="lines"),
            element("path", d=lit_lines, fill="none", stroke=svg.LIT, stroke_width=3, stroke_linecap="square"),
            *(self._node(box, box.item.node.id in transferred) for box in placed.values()),
        ]
        root = items[0].node
        title = _("Fault tree of “%(name)s”") % {"name": root.name}
        complete = not any(item.form in ("collapsed", "more") for item in items)
        return Diagram(svg.picture("".join(content), width, height, title), width, height, root.id, complete)

    def _lit(self, item: Item) -> bool:
        return item.form != "more" and item.node.id in self.lit

    def _node(self, box: Box, transferred: bool) -> str:
        item, id_ = box.item, box.item.node.id
        is_node = item.form != "more"
        selected = is_node and id_ == self.selected
        unfinished = is_node and id_ in self.unfinished
        stroke = svg.LIT if self._lit(item) else svg.ACCENT if selected else svg.CAUTION if unfinished else svg.INK
        seen = self.observed.get(id_) if is_node else None
        shade = svg.shade(self.importance, id_) if is_node else svg.WHITE
        outline = element(
            "rect",
            x=-box.width / 2,
            width=box.width,
            height=box.height,
            rx=2 if is_node else 12,
            fill=shade if seen is None else svg.OBSERVED[seen],
            stroke=stroke,
            stroke_width=2.5 if selected or self._lit(item) else None,
            stroke_dasharray="5 3" if unfinished else None,
        )
        href = self.link(item)
        return element(
            "g" if href is None else "a",
            outline + self._words(box) + self._symbol(box, unfinished, transferred),
            href=href,
            transform=f"translate({box.x:.7g} {box.y:.7g})",
            class_=f"node {'gate' if isinstance(item.node, Gate) else 'event'} {item.form}"
            + (" lit" if self._lit(item) else ""),
            data_node=id_,
            data_parent=item.parent.node.id if item.parent else None,
            aria_label=None if href is None else box.label,
            aria_current="true" if selected else None,
        )

    def _words(self, box: Box) -> str:
        parts, y = [], (box.height - box.text_height) / 2
        id_ = box.item.node.id
        for line in box.id_lines:
            y += boxes.ID_LINE
            backwards = reads_right_to_left(id_)
            parts.append(svg.text(line, 0, y - 3, right_to_left=backwards, font_size=boxes.ID_SIZE, fill=svg.MUTED))
        backwards = reads_right_to_left(box.label)
        for line in box.label_lines:
            y += boxes.LABEL_LINE
            parts.append(svg.text(line, 0, y - 4, right_to_left=backwards, font_size=boxes.LABEL_SIZE))
        if box.symbol and (figure := self.probabilities.get(id_)) is not None:
            y += boxes.FIGURE_LINE
            markup = svg.figure_markup(figure)
            parts.append(
                element("text", markup, y=y - 2, font_size=boxes.FIGURE_SIZE, fill=svg.FIGURE, class_="node-figure")
            )
        return "".join(parts)

    def _symbol(self, box: Box, unfinished: bool, transferred: bool) -> str:
        item, node = box.item, box.item.node
        if box.symbol is None:
            return _note(self.reference(item), 0, box.height + 11)
        symbol = SYMBOLS[box.symbol]
        outline = f"M0 {-boxes.NECK}V0{symbol.outline}"
        if transferred and item.form == "whole":
            outline += "M-15 20H-26M-30 13L-23 26H-37Z"
        parts = [element("path", d=outline, fill=svg.WHITE, stroke=svg.INK, stroke_width=1.2, class_="symbol")]
        if box.id_in_symbol:
            size = (
                boxes.ID_SIZE * boxes.ROOM_IN_A_SYMBOL / max(width_of(node.id, boxes.ID_SIZE), boxes.ROOM_IN_A_SYMBOL)
            )
            parts.append(_note(node.id, 0, 21 if box.symbol == "house" else 17.5, fill=svg.INK, size=round(size, 1)))
        if item.form == "collapsed" and not self.reference(item):
            parts.append(element("path", d="M-4 17H4M0 13V21", stroke=svg.INK, stroke_width=1.5))
        caption = self.reference(item) or _caption(box)
        parts.append(_note(caption, _BESIDE + width_of(caption, boxes.ID_SIZE) / 2, 22))
        if mark := self.tree.group_marks.get(node.id):
            parts.append(_group_mark(mark))
        if (places := len(self.tree.parents(node.id))) > 1:
            parts.append(_note(f"×{places}", -_BESIDE - 12, 9, class_="repeated"))
        if unfinished:
            parts.append(element("circle", cx=-box.width / 2 + 9, cy=8, r=7, fill=svg.CAUTION, class_="unfinished"))
            parts.append(_note("!", -box.width / 2 + 9, 11.5, fill=svg.WHITE))
        return element("g", "".join(parts), transform=f"translate(0 {box.height + boxes.NECK:.7g})")


def _note(words: str, x: float, y: float, fill: str = svg.MUTED, size: float = boxes.ID_SIZE, **attributes: str) -> str:
    if not words:
        return ""
    backwards = reads_right_to_left(words)
    return svg.text(words, x, y, right_to_left=backwards, font_size=size, fill=fill, **attributes)


def _group_mark(mark: str) -> str:
    width = width_of(mark, boxes.ID_SIZE) + 8
    frame = element("rect", x=_BESIDE, width=width, height=14, rx=7, fill=svg.WHITE, stroke=svg.CAUTION)
    return element("g", frame + _note(mark, _BESIDE + width / 2, 10.5, fill=svg.CAUTION), class_="group-mark")


def _caption(box: Box) -> str:
    node = box.item.node
    if isinstance(node, Event):
        return "" if node.house is None else _("true") if node.house else _("false")
    if box.symbol == "atleast":
        return f"{node.k or '?'}/{len(node.inputs)}"
    return SYMBOLS[node.type].caption if box.symbol == node.type else ""


def _connectors(gate: Box, inputs: Sequence[Box]) -> str:
    """The path from a gate's symbol to these inputs. No stretch is drawn twice, as it would print darker."""
    if not inputs:
        return ""
    foot, bus = gate.y + gate.height + boxes.NECK + SYMBOLS[str(gate.symbol)].foot, gate.bottom + DROP
    ends, stubs = {}, []
    for box in inputs:
        if box.spine is None:
            ends[box.x] = box.y
        else:
            ends[box.x + box.spine] = middle = box.y + box.height / 2
            side = box.x + math.copysign(box.width / 2, box.spine)
            stubs.append(f"M{box.x + box.spine:.7g} {middle:.7g}H{side:.7g}")
    across = f"M{gate.x:.7g} {foot:.7g}V{bus:.7g}M{min(gate.x, *ends):.7g} {bus:.7g}H{max(gate.x, *ends):.7g}"
    return across + "".join(f"M{x:.7g} {bus:.7g}V{end:.7g}" for x, end in ends.items()) + "".join(stubs)
