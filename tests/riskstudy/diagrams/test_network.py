import io
import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from PIL import Image

from riskstudy.diagrams import draw_tree
from riskstudy.diagrams.bow_tie import draw_bow_tie
from riskstudy.diagrams.cards import figure_at
from riskstudy.diagrams.files import png_file
from riskstudy.diagrams.layers import lay_out_layers
from riskstudy.diagrams.network import MOST_NODES, draw_network
from riskstudy.diagrams.svg import Diagram, picture
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY

GROUP = {"id": "same_supply", "label": "<Same> supply", "members": ["GAUGE", "ALARM"], "beta": 0.1}


@pytest.mark.parametrize("seed", range(25))
def test_no_box_meets_another_or_an_arrow(seed):
    draw, parents = random.Random(seed), {}
    for index in range(30):
        parents[str(index)] = draw.sample(list(parents), min(len(parents), draw.choice([0, 0, 1, 2, 4])))
    layers = lay_out_layers(parents, {key: (draw.randint(50, 200), draw.randint(20, 90)) for key in parents})
    assert len(layers.routes) == sum(map(len, parents.values()))
    slots = {*layers.boxes.values(), *(slot for route in layers.routes for slot in route)}
    for a, b in combinations(slots, 2):
        apart = a.left + a.width < b.left or b.left + b.width < a.left
        assert apart or abs(a.middle - b.middle) > (a.height + b.height) / 2
    assert all(b.column == a.column + 1 for route in layers.routes for a, b in pairwise(route))
    assert all(-1e-6 < slot.middle - slot.height / 2 <= layers.height - slot.height + 1e-6 for slot in slots)


def test_each_node_is_drawn_once_and_a_group_is_marked_on_every_diagram():
    document = document_from_data(SMALL_STUDY | RIGHT_SIDE | {"common_causes": [GROUP]})
    picture = ElementTree.fromstring(draw_network(document, figures={"TOP": 0.25}).svg)
    nodes = [(node.get("data-node"), "".join(node.itertext())) for node in picture.iter() if node.get("data-node")]
    assert len(nodes) == len(dict(nodes)) == 2 + 4 + 1 + 1 + 3
    assert "0.250" in dict(nodes)["TOP"]
    assert "<Same>" in dict(nodes)["same_supply"]
    assert {key for key, words in nodes if "CC1" in words} == {"same_supply", "GAUGE", "ALARM"}
    assert draw_tree(document).svg.count("CC1") == 2
    assert draw_bow_tie(document).svg.count("CC1") == 3


def test_a_network_too_large_to_read_is_refused():
    events = [*SMALL_STUDY["events"], *({"id": f"e{index}"} for index in range(MOST_NODES))]
    with pytest.raises(InputError, match=str(MOST_NODES)):
        draw_network(document_from_data(SMALL_STUDY | {"events": events}))


def test_an_arrow_does_not_change_the_font_of_a_png():
    def left_of_the_arrow(markup):
        image = Image.open(io.BytesIO(png_file(Diagram(picture(markup, 200, 20, ""), 200, 20))))
        return image.crop((0, 0, image.width * 0.45, image.height))

    markup = figure_at("0.200 → 0.885", 100, 15)
    drawn = left_of_the_arrow(markup)
    assert len(drawn.getcolors()) > 1
    assert drawn.tobytes() == left_of_the_arrow(markup.replace("→", "−")).tobytes()
