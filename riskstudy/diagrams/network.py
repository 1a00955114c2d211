"""A study as a Bayesian network: each cause, gate and outcome once, with arrows for what bears on what."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from riskstudy.diagrams import svg
from riskstudy.diagrams.cards import Card, Part, width_for
from riskstudy.diagrams.layers import GUTTER, Slot, columns_of, lay_out_layers
from riskstudy.diagrams.layout import MARGIN
from riskstudy.diagrams.svg import Diagram, element
from riskstudy.document.checks.common import share_text
from riskstudy.document.dependence import causes, group_marks, implied_events
from riskstudy.document.edits.evidence import outcome_key
from riskstudy.document.schema import Document
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _

MOST_NODES, MOST_STRETCHES = 600, 10_000
_WIDTH = 140
_HEAD = 7
_CAPTION_WIDTH = 900


@dataclass(frozen=True)
class NetworkNode:
    kind: Literal["event", "gate", "common-cause", "event-tree", "outcome"]
    label: str
    note: str
    parents: list[str]


def network_nodes(document: Document) -> dict[str, NetworkNode]:
    """By id, or by `outcome_key`."""
    marks, named = group_marks(document), causes(document)
    nodes: dict[str, NetworkNode] = {}
    struck_by: dict[str, list[str]] = {}
    for cause in implied_events(document):
        if cause.kind == "common_cause":
            nodes[cause.id] = NetworkNode("common-cause", named[cause.id].name, marks[cause.among[0]], [])
            for member in cause.among:
                struck_by.setdefault(member, []).append(cause.id)
    for gate in document.gates:
        logic = f"{gate.k or '?'}/{len(gate.inputs)}" if gate.type == "atleast" else _(GATE_NAMES[gate.type])
        note = _joined(_("Top event") if gate.id == document.top else gate.label and gate.id, logic)
        nodes[gate.id] = NetworkNode("gate", gate.name, note, gate.inputs)
    for event in document.events:
        note = _joined(event.label and event.id, marks.get(event.id, ""))
        nodes[event.id] = NetworkNode("event", event.name, note, struck_by.get(event.id, []))
    outcomes = {outcome.id: outcome.name for outcome in document.outcomes}
    for tree in document.event_trees:
        forks = [branch.event for _steps, branch in tree.walk()]
        parents = [id_ for id_ in dict.fromkeys([document.top, *forks]) if id_ is not None]
        note = _joined(_("Event tree"), _("share %(share)s") % {"share": share_text(tree.share)})
        nodes[trunk := outcome_key(tree.id, "")] = NetworkNode("event-tree", tree.name, note, parents)
        for _steps, outcome in tree.paths():
            if outcome is not None:
                nodes[outcome_key(tree.id, outcome)] = NetworkNode("outcome", outcomes[outcome], "", [trunk])
    return nodes


def _joined(*notes: str) -> str:
    return " · ".join(filter(None, notes))


def is_drawable(nodes: Mapping[str, NetworkNode]) -> bool:
    if not 0 < len(nodes) <= MOST_NODES:
        return False
    column = columns_of({key: node.parents for key, node in nodes.items()})
    return sum(column[key] - column[parent] for key, node in nodes.items() for parent in node.parents) <= MOST_STRETCHES


def draw_network(
    document: Document,
    *,
    figures: Mapping[str, float | str] | None = None,
    shades: Mapping[str, float | None] | None = None,
    observed: Mapping[str, bool] | None = None,
    link: Callable[[str], str] | None = None,
    selected: str | None = None,
    caption: str = "",
) -> Diagram:
    """Only what can be observed gets a link: events, gates and outcomes."""
    nodes, figures, shades, observed = network_nodes(document), figures or {}, shades or {}, observed or {}
    if not is_drawable(nodes):
        message = _("A network is drawn for a study of 1 to %(limit)s nodes, unless its arrows are too many to follow.")
        raise refusal("too_large", message % {"limit": MOST_NODES})
    parents = {key: node.parents for key, node in nodes.items()}
    cards = _cards(nodes, columns_of(parents), figures)
    layers = lay_out_layers(parents, {key: (card.width, card.height) for key, card in cards.items()})
    heads = "".join(_head(box) for box in layers.boxes.values() if box.before)
    parts = [
        element("path", d="".join(map(_arrow, layers.routes)), fill="none", stroke=svg.MUTED, class_="lines"),
        element("path", d=heads, fill=svg.MUTED),
    ]
    boxes = layers.boxes
    # The top comes first: a viewer opens on the first node.
    for key in sorted(boxes, key=lambda key: (key != document.top, -boxes[key].column, boxes[key].middle)):
        node, card, box, seen = nodes[key], cards[key], boxes[key], observed.get(key)
        href = link(key) if link and node.kind in ("event", "gate", "outcome") else None
        frame = element(
            "rect",
            x=box.left,
            y=box.middle - box.height / 2,
            width=box.width,
            height=box.height,
            rx=3 if node.kind in ("gate", "event-tree") else 14,
            fill=svg.shade(shades, key) if seen is None else svg.OBSERVED[seen],
            stroke=svg.ACCENT if key == document.top else svg.INK,
            stroke_width=2.5 if seen is not None or key == document.top else None,
            stroke_dasharray="5 3" if node.kind == "common-cause" else None,
        )
        parts.append(
            element(
                "g" if href is None else "a",
                frame + card.words(box.left, box.middle - box.height / 2),
                href=href,
                class_=f"node {node.kind}",
                data_node=key,
                aria_current="true" if key == selected else None,
            )
        )
    above = Card(caption, min(max(layers.width, 2 * _WIDTH), _CAPTION_WIDTH))
    top = MARGIN + (above.height if caption else 0)
    content = above.words(MARGIN, MARGIN / 2) + Part("".join(parts), 0, 0, 0).at(MARGIN, top)
    width, height = math.ceil(max(layers.width, above.width) + 2 * MARGIN), math.ceil(top + layers.height + MARGIN)
    return Diagram(svg.picture(content, width, height, _("Bayesian network")), width, height, document.top)


def _cards(
    nodes: Mapping[str, NetworkNode], column: Mapping[str, int], figures: Mapping[str, float | str]
) -> dict[str, Card]:
    columns: dict[int, list[str]] = {}
    for key in nodes:
        columns.setdefault(column[key], []).append(key)
    cards: dict[str, Card] = {}
    for keys in columns.values():
        width = width_for([nodes[key].label for key in keys], _WIDTH, [figures.get(key) for key in keys])
        cards |= {key: Card(nodes[key].label, width, nodes[key].note, figures.get(key)) for key in keys}
    return cards


def _arrow(route: list[Slot]) -> str:
    """It bends in the gutters alone."""
    start, *rest = route
    outline, y = [f"M{start.left + start.width:.7g} {start.middle:.1f}"], start.middle
    for slot in rest:
        bend, end = slot.left - GUTTER / 2 - _HEAD / 2, slot.left - _HEAD
        outline.append(f"C{bend:.7g} {y:.1f} {bend:.7g} {slot.middle:.1f} {end:.7g} {slot.middle:.1f}")
        if slot is not route[-1]:
            outline.append(f"H{slot.left + slot.width:.7g}")
        y = slot.middle
    return "".join(outline)


def _head(box: Slot) -> str:
    return f"M{box.left:.7g} {box.middle:.1f}l{-_HEAD - 1} -4v8Z"
