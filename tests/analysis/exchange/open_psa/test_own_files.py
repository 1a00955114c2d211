import random
from pathlib import Path
from xml.etree.ElementTree import tostring

import pytest
from defusedxml import ElementTree

from analysis.calculation import analyze
from analysis.examples import examples
from analysis.exchange.files import read_files
from analysis.exchange.formats import export
from riskstudy.problems import InputError
from tests.analysis.exchange.test_open_psa_out import WORDED
from tests.analysis.studies import study

RELEASED = Path(__file__).parents[3] / "data/releases/0.1"
FORK = {"event": "B", "occurs": {"outcome": "fire"}, "otherwise": {"outcome": "safe"}}
BOW_TIE = study(
    {"TOP": "and A G.1", "G.1": "or C"},
    {"A": 0.1, "B": 0.2, "C": 0.5},
    outcomes=[{"id": "fire"}, {"id": "safe"}],
    event_trees=[{"id": "day", "share": 0.25, "root": FORK}, {"id": "at night", "share": 0.75, "root": FORK}],
    mission_time_hours=720,
)


def written(document):
    return export(document, "xml").content.decode()


def read(text, top=None):
    notes = []
    return read_files([("model.xml", text.encode())], top, finished=True, note=notes.append), notes


def outcomes(document):
    return {id_: each["probability"] for id_, each in analyze(document)["outcomes"].items()}


def test_ids_and_words_come_back():
    back, notes = read(written(WORDED))
    assert sorted(back.events, key=repr) == sorted(WORDED.events, key=repr)
    assert (back.model_copy(update={"events": WORDED.events}), notes) == (WORDED, [])


def test_a_bow_tie_of_the_first_release():
    back, notes = read((RELEASED / "lpg-tank.xml").read_text("utf-8"))
    example = examples()["lpg-tank"].model_copy(update={"scenarios": [], "measures": []})
    assert (back.top, back.source, notes) == (example.top, example.source, [])
    assert outcomes(back) == pytest.approx(outcomes(example), rel=1e-12, abs=0)


def test_the_mission_time_of_the_first_release_in_persian():
    back, notes = read((RELEASED / "month.fa.xml").read_text("utf-8"))
    assert (back.top, back.mission_time_hours, back.parameters, notes) == ("Loss.1", 720, [], [])
    assert (back.events[0].failure_rate_per_hour, back.events[0].source) == (1e-4, "A handbook")
    assert outcomes(back) == pytest.approx({"big fire": 0.25 * 0.5 * 0.0694691042, "safe": 0})


def test_a_top_that_is_known_only_by_coming_first_is_told():
    text = written(study({"TOP": "or A", "ABOVE": "and TOP B"}, {"A": 0.1, "B": 0.2}))
    assert (read(text)[0].top, read(text)[1]) == ("TOP", [])
    back, (note,) = read(text.replace("riskstudy-top", "other"))
    assert (back.top, "“TOP” is taken as the top" in note) == ("TOP", True)


@pytest.mark.parametrize(
    ("top", "fire"), [(None, 0.01), ("G.1", 0.1), ("G_1", 0.1), ("day", 0.0025), ("at night", 0.0075)]
)
def test_another_gate_or_one_tree_can_be_chosen(top, fire):
    assert outcomes(read(written(BOW_TIE), top)[0]) == pytest.approx({"fire": fire, "safe": 4 * fire})


def test_a_top_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="no gate has the id “nothing”"):
        read(written(BOW_TIE), "nothing")


def test_figures_changed_in_another_program_count():
    text = written(BOW_TIE).replace('"0.1"', '"0.3"').replace('"0.75"', '"0.5"').replace('"720.0"', '"24"')
    back, _notes = read(text)
    assert (outcomes(back)["fire"], back.mission_time_hours) == (pytest.approx(0.3 * 0.5 * 0.75 * 0.2), 24)


def test_a_copied_event_stays_another_event():
    root = ElementTree.fromstring(written(study({"TOP": "and A.1 B"}, {"A.1": 0.1, "B": 0.2})))
    first, second = root.iter("define-basic-event")
    second.insert(0, first.find("attributes"))
    assert analyze(read(tostring(root, "unicode"))[0])["top"]["probability"] == pytest.approx(0.02)


def test_a_changed_form_is_told_and_read_as_it_stands():
    back, (note,) = read(written(BOW_TIE).replace('<gate name="TOP" />', '<gate name="G_1" />', 1))
    assert "its form was changed" in note
    found = outcomes(back)
    assert (found["day-fire"], found["at_night-fire"]) == pytest.approx((0.025, 0.0075))


def test_a_fault_is_told_at_its_line():
    text = written(BOW_TIE).replace('"0.2"', '"much"')
    line = text[: text.index('"much"')].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: “much”"):
        read(text)


def test_a_damaged_file_is_read_or_refused():
    draw, refused = random.Random(1), 0
    texts = [written(BOW_TIE), written(WORDED)]
    for _ in range(400):
        root = ElementTree.fromstring(draw.choice(texts))
        parent, child = draw.choice([(each, child) for each in root.iter() for child in each])
        match draw.randrange(4):
            case 0:
                parent.remove(child)
            case 1:
                parent.append(child)
            case 2:
                child.attrib.clear()
            case 3:
                child.set(draw.choice(["name", "value"]), draw.choice(["", " ", "TOP", "fire", "x" * 999]))
        try:
            read(tostring(root, "unicode"))
        except InputError:
            refused += 1
    assert 0 < refused < 400
