"""An event tree in its classic form: barriers along the top, a line for each path, and its outcome at the end."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from riskstudy.diagrams import svg
from riskstudy.diagrams.boxes import FIGURE_LINE, FIGURE_SIZE
from riskstudy.diagrams.cards import (
    NO_FIGURES,
    NO_LINKS,
    Card,
    Figures,
    Links,
    Part,
    across,
    down,
    figure_at,
    lines,
    width_for,
)
from riskstudy.diagrams.layout import MARGIN
from riskstudy.diagrams.svg import Diagram, element
from riskstudy.diagrams.text import reads_right_to_left
from riskstudy.document.checks.common import share_text
from riskstudy.document.dependence import group_marks
from riskstudy.document.event_tree_columns import Steps, branch_chances, branch_wording, columns_of
from riskstudy.document.schema import Document, EventTree, Node, Step
from riskstudy.translation import gettext as _

COLUMN_WIDTH = 112
TRUNK_WIDTH = 96
OUTCOME_WIDTH = 132
_GAP = 7
_HEAD_FILL = "#eef2f5"
_RULE = "#c3ccd3"


def draw_event_tree(
    document: Document, tree: EventTree, figures: Figures = NO_FIGURES, links: Links = NO_LINKS
) -> Diagram:
    nodes: dict[str, Node] = {node.id: node for node in document.nodes}
    part = event_tree_part(document, nodes, tree, figures, links)
    return headed_by(top_card(document, figures), part, tree, document.top and links.node(document.top))


def headed_by(top: Card, part: Part, tree: EventTree, href: str | None = None) -> Diagram:
    joint = MARGIN + max(part.joint, top.height / 2)
    content = part.at(MARGIN + top.width, joint - part.joint) + top_markup(top, MARGIN, joint, href)
    width = math.ceil(top.width + part.width + 2 * MARGIN)
    height = math.ceil(joint + max(part.height - part.joint, top.height / 2) + MARGIN)
    title = _("Event tree “%(name)s”") % {"name": tree.name}
    return Diagram(svg.picture(content, width, height, title), width, height)


def top_card(document: Document, figures: Figures) -> Card:
    name = next((gate.name for gate in document.gates if gate.id == document.top), _("No top event yet"))
    figure = figures.nodes.get(document.top or "")
    return Card(name, width_for([name], 124, [figure]), _("Top event"), figure)


def top_markup(card: Card, left: float, middle: float, href: str | None) -> str:
    return card.framed(left, middle, kind="node top", href=href, rx=8, stroke=svg.ACCENT, stroke_width=2.5)


def _share_words(tree: EventTree) -> str:
    return _("share %(share)s") % {"share": share_text(tree.share)}


def trunk_card(tree: EventTree) -> Card:
    return Card(tree.name, width_for([tree.name], TRUNK_WIDTH, [_share_words(tree)]))


def trunk_markup(tree: EventTree, card: Card, y: float) -> str:
    share = _share_words(tree)
    below = svg.text(
        share,
        card.width / 2,
        y + FIGURE_LINE - 2,
        right_to_left=reads_right_to_left(share),
        font_size=FIGURE_SIZE,
        fill=svg.FIGURE,
    )
    return card.words(0, y - card.height + 2) + below


def event_tree_part(
    document: Document,
    nodes: Mapping[str, Node],
    tree: EventTree,
    figures: Figures,
    links: Links,
    *,
    continued: bool = False,
) -> Part:
    """Each branch has a band of the height to itself, so nothing can overlap. A `continued` tree has a bare trunk."""
    columns, trunk = columns_of(tree), Card("", 4 * _GAP) if continued else trunk_card(tree)
    heads, marks = [], group_marks(document)
    for barrier in columns.barriers:
        node = nodes[barrier.event]
        words = [node.name, branch_wording(barrier, True), branch_wording(barrier, False)]
        note = " · ".join(filter(None, (node.label and node.id, marks.get(node.id))))
        heads.append(Card(node.name, width_for(words, COLUMN_WIDTH), note))
    edges = list(accumulate((head.width + 4 for head in heads), initial=trunk.width))
    head_height = max((head.height for head in heads), default=0)

    ends = _end_cards(document, tree, figures)
    captions: dict[Steps, Card] = {(): trunk}
    for steps, _branch in tree.walk():
        if steps:
            captions[steps] = Card(columns.wording(steps), heads[columns.of_fork[steps[:-1]]].width, size=FIGURE_SIZE)
    levels, height = _levels(tree, captions, ends, top=head_height + _GAP)
    chances = branch_chances(tree, figures.paths[tree.id]) if tree.id in figures.paths else {}

    outline, parts = [], [] if continued else [trunk_markup(tree, trunk, levels[()])]
    for steps, branch in tree.walk():
        y, left = levels[steps], edges[columns.of_fork[steps[:-1]]] if steps else 0
        right = edges[columns.of_fork[steps]] if branch.event else edges[-1] + _GAP
        outline.append(across(left, right, y))
        if branch.event:
            outline.append(down(right, *(levels[(*steps, Step(branch.event, side))] for side in (True, False))))
        if steps:
            parts.append(captions[steps].words(left + 2, y - captions[steps].height + 3))
        if steps in chances:
            parts.append(figure_at(chances[steps], left + 2 + captions[steps].width / 2, y + FIGURE_LINE - 2))
    for barrier, head, left in zip(columns.barriers, heads, edges, strict=False):
        href = links.node(barrier.event)
        parts.append(
            head.framed(left + 2, head_height / 2, kind="barrier", href=href, height=head_height, fill=_HEAD_FILL)
        )
    for position, (steps, outcome) in enumerate(tree.paths()):
        look: dict[str, Any] = {} if outcome else {"stroke": svg.CAUTION, "stroke_dasharray": "5 3"}
        href = links.path(tree.id, position)
        parts.append(ends[steps].framed(edges[-1] + _GAP, levels[steps], kind="outcome", href=href, rx=8, **look))
    rules = "".join(down(x, head_height + 2, height) for x in edges) if heads else ""
    behind = element("path", d=rules, stroke=_RULE, stroke_dasharray="2 4") + lines("".join(outline))
    width = edges[-1] + _GAP + max(card.width for card in ends.values())
    return Part(behind + "".join(parts), width, height, levels[()])


def _end_cards(document: Document, tree: EventTree, figures: Figures) -> dict[Steps, Card]:
    names = {outcome.id: outcome.name for outcome in document.outcomes}
    labels = {steps: names[outcome] if outcome else _("No outcome yet") for steps, outcome in tree.paths()}
    width, found = width_for(list(labels.values()), OUTCOME_WIDTH), figures.paths.get(tree.id)
    return {
        steps: Card(label, width, figure=found[position] if found else None)
        for position, (steps, label) in enumerate(labels.items())
    }


def _levels(
    tree: EventTree, captions: Mapping[Steps, Card], ends: Mapping[Steps, Card], top: float
) -> tuple[dict[Steps, float], float]:
    """How far down each branch's line runs, and the whole height."""
    above: dict[Steps, float] = {}
    below: dict[Steps, float] = {}
    offsets: dict[Steps, float] = {}
    for steps, branch in reversed(list(tree.walk())):
        if branch.event is None:
            up = under = ends[steps].height / 2
        else:
            upper, lower = ((*steps, Step(branch.event, side)) for side in (True, False))
            half = (below[upper] + _GAP + above[lower]) / 2
            offsets[upper], offsets[lower] = -half, half
            up, under = half + above[upper], half + below[lower]
        above[steps], below[steps] = max(up, captions[steps].height - 3), max(under, FIGURE_LINE + 2)
    levels: dict[Steps, float] = {(): top + above[()]}
    for steps, _branch in tree.walk():
        if steps:
            levels[steps] = levels[steps[:-1]] + offsets[steps]
    return levels, levels[()] + below[()]
