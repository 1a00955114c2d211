"""The pictures are judged by what their SVG holds, and not by the layout's own numbers."""

import re
from itertools import combinations
from xml.etree import ElementTree

from hypothesis import given, settings
from hypothesis import strategies as st

from riskstudy.diagrams.bow_tie import draw_bow_tie, draw_right_side
from riskstudy.diagrams.cards import Figures
from riskstudy.diagrams.text import width_of
from riskstudy.document.schema import Barrier, Branch, Document, Event, EventTree, Gate, Outcome
from riskstudy.document.study_file import document_from_data
from tests.event_trees import BARRIERS, OUTCOMES, RIGHT_SIDE, branches
from tests.fixtures.people import SMALL_STUDY

WORDS = ["valve", "Überdrucksicherung", "آتش‌سوزی", "مخزن", "储罐泄漏", '<b>&"', "W" * 45]
labels = st.lists(st.sampled_from(WORDS), max_size=14).map(" ".join)


@st.composite
def bow_ties(draw):
    events = [Event(id=id_, label=draw(labels)) for id_ in BARRIERS]
    gates = []
    for number in range(draw(st.integers(1, 5))):
        inputs = draw(st.lists(st.sampled_from([node.id for node in events + gates]), unique=True, max_size=4))
        type_ = draw(st.sampled_from(["and", "or", "atleast"]))
        gates.append(Gate(id=f"G{number}", label=draw(labels), type=type_, inputs=inputs))
    barriers = st.builds(Barrier, event=st.sampled_from(BARRIERS), occurs=labels, otherwise=labels)
    trees = [
        EventTree(id=f"T{number}", label=draw(labels), root=draw(branches), barriers=[draw(barriers)])
        for number in range(draw(st.integers(0, 3)))
    ]
    outcomes = [Outcome(id=id_, label=draw(labels)) for id_ in OUTCOMES]
    return Document(top=gates[-1].id, gates=gates, events=events, outcomes=outcomes, event_trees=trees)


def figures_for(document):
    nodes = {node.id: 1.23e-12 for node in (*document.gates, *document.events)}
    return Figures(nodes, {}, {tree.id: [3.3e-11] * len(tree.paths()) for tree in document.event_trees})


def shapes(element, x=0.0, y=0.0, owner=None):
    """(kind, the framed card that it belongs to, left, top, right, bottom) of every frame, text and line."""
    tag, values = element.tag.split("}")[1], element.attrib
    if tag == "g" and (moved := re.fullmatch(r"translate\((\S+) (\S+)\)", values.get("transform", ""))):
        x, y = x + float(moved[1]), y + float(moved[2])
    if tag == "rect":
        left, top = x + float(values["x"]), y + float(values["y"])
        yield "frame", owner, left, top, left + float(values["width"]), top + float(values["height"])
    elif tag == "text":
        size, middle, base = float(values["font-size"]), x + float(values["x"]), y + float(values["y"])
        half = width_of(words_of(element), size) / 2
        yield "text", owner, middle - half, base - 0.75 * size, middle + half, base + 0.2 * size
    elif values.get("class") == "lines":
        for x1, y1, way, end in re.findall(r"M(\S+) ([^HV]+)([HV])([^M]+)", values["d"]):
            x2, y2 = (end, y1) if way == "H" else (x1, end)
            yield "line", None, x + float(x1), y + float(y1), x + float(x2), y + float(y2)
    for child in element:
        yield from shapes(child, x, y, element if element.find("{*}rect") is not None else owner)


def words_of(element):
    return "".join(element.itertext()).replace("\u2067", "").replace("\u2069", "")


def overlap(one, other):
    return all(one[at] + 0.01 < other[at + 2] and other[at] + 0.01 < one[at + 2] for at in (2, 3))


@settings(max_examples=40)
@given(bow_ties())
def test_nothing_overlaps_and_nothing_leaves_its_frame_or_the_picture(document):
    for tree in [None, *(tree.id for tree in document.event_trees[:1])]:
        diagram = draw_right_side(document, tree, figures_for(document))
        found = list(shapes(ElementTree.fromstring(diagram.svg)))
        for _kind, _owner, left, top, right, bottom in found:
            assert 0 <= left <= right <= diagram.width
            assert 0 <= top <= bottom <= diagram.height
        for one, other in combinations(found, 2):
            if one[0] == "frame" and one[1] is other[1]:
                assert one[2] <= other[2] <= other[4] <= one[4]
                assert one[3] <= other[3] <= other[5] <= one[5]
            else:
                assert not overlap(one, other), (one, other)


@settings(max_examples=25)
@given(bow_ties())
def test_every_label_on_the_right_is_there_in_full_as_text(document):
    written = "".join(words_of(ElementTree.fromstring(draw_bow_tie(document).svg)).split())
    names = {part.id: part.name for part in (*document.events, *document.outcomes)}
    for tree in document.event_trees:
        ends = (outcome for _steps, outcome in tree.paths() if outcome)
        for label in (tree.name, *(names[id_] for id_ in (*tree.asked(), *ends))):
            assert "".join(label.split()) in written


def test_causes_stand_left_of_the_top_event_and_outcomes_right_with_their_figures():
    document = document_from_data(SMALL_STUDY | RIGHT_SIDE)
    picture = ElementTree.fromstring(draw_bow_tie(document, Figures(paths={"overflow": [0.02, 0.06, 0.32]})).svg)
    left = {words_of(owner): x for kind, owner, x, *_rest in shapes(picture) if kind == "frame"}
    order = [
        "Gauge is misread",
        "Level is not noticed",
        "Top eventTank overflows",
        "IGNITESIgnition",
        "Pool fire0.0200",
    ]
    assert sorted(order, key=left.__getitem__) == order
    assert "nobody comes0.200" in words_of(picture)


def test_a_tree_of_very_many_paths_is_folded_in_the_bow_tie_and_whole_by_itself():
    root = Branch(outcome="fire")
    for event in BARRIERS * 2:
        root = Branch(event=event, occurs=root, otherwise=root)
    events = [Event(id=id_) for id_ in BARRIERS]
    document = Document(events=events, outcomes=[Outcome(id="fire")], event_trees=[EventTree(id="big", root=root)])
    whole = draw_bow_tie(document)
    assert not whole.complete
    assert "256 paths" in whole.svg
    assert draw_right_side(document, "big").svg.count('class="outcome"') == 256


def test_a_share_of_many_digits_keeps_clear_of_the_first_fork():
    trees = [RIGHT_SIDE["event_trees"][0] | {"share": 1 / 3000}]
    picture = draw_right_side(document_from_data(SMALL_STUDY | RIGHT_SIDE | {"event_trees": trees}), None).svg
    assert "share 0.0333333 %" in picture
    found = [shape for shape in shapes(ElementTree.fromstring(picture)) if shape[0] != "frame"]
    assert not any(overlap(one, other) for one, other in combinations(found, 2))
