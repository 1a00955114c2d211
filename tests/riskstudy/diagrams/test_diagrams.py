import io
import re
from functools import partial
from itertools import combinations

import pytest
from defusedxml import ElementTree
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from riskstudy.command import main
from riskstudy.diagrams import draw_tree
from riskstudy.diagrams.files import tree_file
from riskstudy.diagrams.pages import PAGE_HEIGHT, PAGE_WIDTH, tree_pages
from riskstudy.diagrams.text import reads_right_to_left, width_of
from riskstudy.document.study_file import document_from_data, write_study
from riskstudy.problems import InputError
from riskstudy.translation import using
from tests.fixtures.people import SMALL_STUDY

LABELS = [
    "",
    "Valve sticks",
    '<b>&"',
    "W" * 90,
    "The operator overlooks the high-level alarm during a long night shift " * 4,
    "بهره‌بردار اتاق کنترل به‌دلیل خستگی، هشدار سطح بالای مخزن TK-101 را نادیده می‌گیرد",
    "阀门卡住无法关闭导致溢出",
]
SYMBOL_WIDTH, SYMBOL_HEIGHT = 44, 30


def study_of(inputs_of, labels=None):
    ids = dict.fromkeys([*inputs_of, *(id_ for inputs in inputs_of.values() for id_ in inputs)])
    nodes = [{"id": id_, "label": (labels or {}).get(id_, "")} for id_ in ids]
    gates = [node | {"type": "or", "inputs": inputs_of[node["id"]]} for node in nodes if node["id"] in inputs_of]
    events = [node for node in nodes if node["id"] not in inputs_of]
    return document_from_data({"format": "riskstudy/1", "top": gates[0]["id"], "gates": gates, "events": events})


@st.composite
def trees(draw):
    """With repeated gates and events, empty gates and boxes of every size."""
    random = draw(st.randoms(use_true_random=True))
    gates = [f"G{number}" for number in range(random.randint(1, 16))]
    events = [f"X{number}" for number in range(40)]
    inputs_of = {gate: random.sample(events, random.choice([0, 1, 2, 2, 3, 5, 12])) for gate in gates}
    for place, gate in enumerate(gates[1:], 1):
        for parent in random.sample(gates[:place], min(place, random.choice([1, 1, 1, 2]))):
            inputs_of[parent].insert(random.randint(0, len(inputs_of[parent])), gate)
    return study_of(inputs_of, {id_: random.choice(LABELS) for id_ in gates + events})


def nodes_in(svg):
    return [element for element in ElementTree.fromstring(svg) if element.get("data-node")]


def ids_in(svg):
    return [node.get("data-node") for node in nodes_in(svg)]


def areas_of(node):
    """The box, and the symbol below it, as (left, top, right, bottom)."""
    x, y = map(float, re.findall(r"-?[\d.]+", node.get("transform")))
    width, height = (float(node.find("{*}rect").get(key)) for key in ("width", "height"))
    symbol = (x - SYMBOL_WIDTH / 2, y + height, x + SYMBOL_WIDTH / 2, y + height + SYMBOL_HEIGHT)
    return [(x - width / 2, y, x + width / 2, y + height), symbol]


def lines_in(svg):
    path = next(part for part in ElementTree.fromstring(svg) if part.get("class") == "lines").get("d")
    for x, y, way, end in re.findall(r"M([\d.]+) ([\d.]+)([HV])([\d.]+)", path):
        xs, ys = (sorted([float(start), float(end if way == own else start)]) for start, own in ((x, "H"), (y, "V")))
        yield xs[0], ys[0], xs[1], ys[1]


def overlap(one, other):
    return all(one[axis] < other[axis + 2] - 0.01 and other[axis] < one[axis + 2] - 0.01 for axis in (0, 1))


@settings(max_examples=60)
@given(trees(), st.sampled_from(["en", "fa"]))
def test_nothing_overlaps_and_labels_are_whole(document, language):
    with using(language):
        diagram = draw_tree(document, limit=None)
    nodes = nodes_in(diagram.svg)
    areas = [area for node in nodes for area in areas_of(node)]
    assert not any(overlap(one, other) for one, other in combinations(areas, 2))
    assert all(
        0 <= left < right <= diagram.width and 0 <= top < end <= diagram.height for left, top, right, end in areas
    )
    boxes = areas[::2]
    assert not any(overlap(line, box) for line in lines_in(diagram.svg) for box in boxes)

    names = {part.id: part.name for part in (*document.gates, *document.events)}
    assert set(ids_in(diagram.svg)) == set(names)
    for node, (left, _top, right, _bottom) in zip(nodes, boxes, strict=True):
        lines = [text.text.strip("\u2067\u2069") for text in node.findall("{*}text[@font-size='13']")]
        assert "".join(lines).replace(" ", "") == names[node.get("data-node")].replace(" ", "")
        assert all(width_of(line, 13) < right - left for line in lines)


@settings(max_examples=20)
@given(trees())
def test_printed_pages_hold_every_input_and_their_links_lead_to_the_gate(document):
    pages = tree_pages(document)
    assert all(page.diagram.width <= PAGE_WIDTH and page.diagram.height <= PAGE_HEIGHT for page in pages)
    drawn = [(page, node) for page in pages for node in nodes_in(page.diagram.svg)]
    joints = {(node.get("data-parent"), node.get("data-node")) for _, node in drawn if "more" not in node.get("class")}
    assert joints >= {(gate.id, id_) for gate in document.gates for id_ in gate.inputs}
    for page, node in drawn:
        if "collapsed" in node.get("class"):
            target = pages[int(node.get("href").removeprefix("#page-")) - 1]
            assert node.get("data-node") in {other.get("data-parent") for other in nodes_in(target.diagram.svg)}
            assert page.number in target.comes_from


def test_a_branch_that_fits_a_page_is_kept_together():
    inputs_of = {"T": ["A", "B", "C"]} | {system: [f"{system}{n}" for n in range(3)] for system in "ABC"}
    inputs_of |= {train: [f"{train}-{n}" for n in range(11)] for system in "ABC" for train in inputs_of[system]}
    assert [page.name for page in tree_pages(study_of(inputs_of))] == ["T", "B", "C"]


def test_a_repeated_branch_is_drawn_once():
    svg = draw_tree(study_of({"T": ["A", "B"], "A": ["B", "X"], "B": ["Y", "Z"]})).svg
    assert sorted(ids_in(svg)) == ["A", "B", "B", "T", "X", "Y", "Z"]
    assert [node.get("data-parent") for node in nodes_in(svg) if "transfer" in node.get("class")] == ["A"]


@pytest.mark.parametrize(
    "inputs_of",
    [
        {f"G{depth}": [f"G{depth + 1}" if depth < 1500 else "X4321"] for depth in range(1501)},
        {"T": [f"X{n}" for n in range(5000)]},
    ],
    ids=["deep", "wide"],
)
def test_a_huge_tree_is_drawn_around_the_selection(inputs_of):
    ids = ids_in(draw_tree(study_of(inputs_of), selected="X4321").svg)
    assert "X4321" in ids
    assert len(ids) < 300


def test_a_cut_set_lights_only_the_gates_that_it_sets_off():
    data = SMALL_STUDY | {"gates": [SMALL_STUDY["gates"][0] | {"inputs": ["BOTH", "GAUGE"]}, SMALL_STUDY["gates"][1]]}
    svg = draw_tree(document_from_data(data), cut_set={"GAUGE"}).svg
    assert {node.get("data-node") for node in nodes_in(svg) if "lit" in node.get("class")} == {"TOP", "GAUGE"}


@pytest.mark.parametrize(
    ("label", "backwards"), [("LT-204 از کار می‌افتد", True), ("Leak at پارس site", False), ("۱۲", False), ("é", False)]
)
def test_a_label_reads_the_way_of_most_of_its_words(label, backwards):
    assert reads_right_to_left(label) is backwards


def test_the_command_writes_svg_and_png(tmp_path):
    source = tmp_path / "study.json"
    source.write_bytes(write_study(study_of({"T": ["A", "B"]}, {"A": LABELS[5], "B": LABELS[2]})))
    for name in ("tree.svg", "tree.PNG"):
        assert not main(["convert", str(source), "-o", str(tmp_path / name)])
    svg = ElementTree.parse(tmp_path / "tree.svg").getroot()
    assert LABELS[2] in "".join(svg.itertext())
    picture = Image.open(io.BytesIO((tmp_path / "tree.PNG").read_bytes())).convert("L")
    scale = picture.width / int(svg.get("width"))
    assert scale == pytest.approx(300 / 96, rel=0.01)
    left, top, right, bottom = areas_of(svg.find("*[@data-node='A']"))[0]
    inside = picture.crop([round(edge * scale) for edge in (left + 3, top + 3, right - 3, bottom - 3)])
    assert inside.getextrema()[0] < 80, "the Persian label leaves ink in its box"


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (document_from_data({"format": "riskstudy/1"}), "no gate or event"),
        (study_of({f"G{depth}": [f"G{depth + 1}"] for depth in range(600)}), "too large"),
    ],
)
def test_a_picture_that_could_not_be_read_is_refused(document, message):
    with pytest.raises(InputError, match=message):
        tree_file(document, "png")


def test_a_png_is_refused_rather_than_drawn_without_a_label(monkeypatch):
    import typst

    monkeypatch.setattr(typst, "Fonts", partial(typst.Fonts, include_system_fonts=False))
    with pytest.raises(InputError, match="no font for letters"):
        tree_file(study_of({"T": ["A"]}, {"A": LABELS[6]}), "png")
    assert tree_file(study_of({"T": ["A"]}, {"A": "Отказ клапана"}), "png")
