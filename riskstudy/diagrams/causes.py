"""The left side of a bow-tie: a fault tree that lies on its side and flows to the top event."""

from collections import defaultdict
from collections.abc import Sequence

from riskstudy.diagrams import svg
from riskstudy.diagrams.boxes import ID_SIZE
from riskstudy.diagrams.cards import Card, Figures, Links, Part, across, down, lines, width_for
from riskstudy.diagrams.svg import element
from riskstudy.diagrams.symbols import SYMBOLS
from riskstudy.diagrams.text import width_of
from riskstudy.diagrams.unfolding import Item
from riskstudy.document.schema import Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.translation import ngettext

_WIDTH = 190
_GAP = 5
_NECK = 5
_JOINT = 54
"""Between two columns: a symbol, and the line that gathers its inputs."""
_BUS = 8
_SYMBOL_ABOVE, _SYMBOL_BELOW = 17, 30


def causes_part(tree: TreeIndex, items: Sequence[Item], figures: Figures, links: Links) -> Part:
    """All of the items but the box of the first, which is to stand against the right edge."""
    cards = _cards(tree, items[1:], figures)
    widths = {item.depth: card.width for item, card in cards.items()}
    width = sum(widths.values()) + _JOINT * (len(widths) + 1)
    lefts = {0: width}
    for depth in sorted(widths):
        lefts[depth] = lefts[depth - 1] - _JOINT - widths[depth]
    levels, height = _levels(items, cards)

    outline, parts = [], []
    for item in items:
        left, y = lefts[item.depth], levels[item]
        if isinstance(item.node, Gate) and item.form != "more":
            parts.append(_symbol(item.node, item.form, left, y))
        if item.children:
            bus = left - _JOINT + _BUS
            outline.append(across(bus, left - _NECK, y))
            outline.append(down(bus, levels[item.children[0]], levels[item.children[-1]]))
            outline += [across(bus - _BUS, bus, levels[child]) for child in item.children]
        if item in cards:
            fill = svg.WHITE if item.form == "more" else svg.shade(figures.importance, item.node.id)
            parts.append(cards[item].framed(left, y, kind="cause", href=links.node(item.node.id), fill=fill))
    # The last column needs room beside it only where it ends in a gate.
    spare = 0 if any(isinstance(item.node, Gate) for item in items if item.depth == items[-1].depth) else _JOINT
    whole = Part(lines("".join(outline)) + "".join(parts), width, height, levels[items[0]])
    return Part(whole.at(-spare, 0), width - spare, height, whole.joint)


def _cards(tree: TreeIndex, items: Sequence[Item], figures: Figures) -> dict[Item, Card]:
    columns = defaultdict(list)
    for item in items:
        columns[item.depth].append(item)
    cards = {}
    for column in columns.values():
        found = [figures.nodes.get(item.node.id) for item in column]
        width = width_for([item.node.name for item in column], _WIDTH, found)
        for item, figure in zip(column, found, strict=True):
            if item.form == "more":
                words = ngettext("%(count)s more input", "%(count)s more inputs", item.count)
                cards[item] = Card(words % {"count": f"{item.count:,}"}, width)
            else:
                places = len(tree.parents(item.node.id))
                notes = (f"×{places}" if places > 1 else "", tree.group_marks.get(item.node.id, ""))
                note = " · ".join(filter(None, notes))
                cards[item] = Card(item.node.name, width, note, figure)
    return cards


def _levels(items: Sequence[Item], cards: dict[Item, Card]) -> tuple[dict[Item, float], float]:
    """How far down each item's middle is, and the whole height. Each branch has a band to itself."""
    above: dict[Item, float] = {}
    below: dict[Item, float] = {}
    offsets: dict[Item, float] = {}
    for item in reversed(items):
        up = under = cards[item].height / 2 if item in cards else 0
        if isinstance(item.node, Gate):
            up, under = max(up, _SYMBOL_ABOVE), max(under, _SYMBOL_BELOW)
        if item.children:
            y = 0.0
            for child in item.children:
                offsets[child] = y + above[child]
                y = offsets[child] + below[child] + _GAP
            middle = (offsets[item.children[0]] + offsets[item.children[-1]]) / 2
            # In line with an input that is nearly in the middle, which saves the line a small jog.
            middle = next((offsets[each] for each in item.children if abs(offsets[each] - middle) <= 12), middle)
            offsets |= {child: offsets[child] - middle for child in item.children}
            up, under = max(up, middle), max(under, y - _GAP - middle)
        above[item], below[item] = up, under
    levels = {items[0]: above[items[0]]}
    for item in items:
        levels |= {child: levels[item] + offsets[child] for child in item.children}
    return levels, above[items[0]] + below[items[0]]


def _symbol(gate: Gate, form: str, right: float, y: float) -> str:
    symbol = SYMBOLS[gate.type if form == "whole" else "transfer"]
    turned = f"translate({right - _NECK:.7g} {y:.7g}) rotate(90)"
    shape = element(
        "path", d=f"M0 {-_NECK}V0{symbol.outline}", transform=turned, fill=svg.WHITE, stroke=svg.INK, stroke_width=1.2
    )
    caption = f"{gate.k or '?'}/{len(gate.inputs)}" if gate.type == "atleast" and form == "whole" else symbol.caption
    if not caption:
        return shape
    size = round(ID_SIZE * 36 / max(width_of(caption, ID_SIZE), 36), 1)
    return shape + svg.text(caption, right - _NECK - 16, y + _SYMBOL_BELOW - 3, font_size=size, fill=svg.MUTED)
