from itertools import product

import pytest

from analysis.calculation import analyze
from analysis.exchange.files import SeveralTops, read_files
from riskstudy.document.study_file import parse_study, write_study
from riskstudy.problems import InputError
from tests.analysis.studies import MISSION_TIME, event, gate, model, parameter, use, xml


def read(*definitions, **options):
    return read_files([("plant.xml", model(*definitions))], **options)


def inputs(document):
    return {each.id: each.inputs for each in document.gates}


ABC = use("A", "B", "C")
TRUE, FALSE = xml("constant", value="true"), xml("constant", value="false")


@pytest.mark.parametrize(
    ("formula", "holds"),
    [
        (use("A"), lambda a, b, c: a),
        (TRUE, lambda a, b, c: True),
        (xml("and", ABC, use("A"), TRUE), lambda a, b, c: a and b and c),
        (xml("or", ABC, FALSE), lambda a, b, c: a or b or c),
        (xml("nand", ABC), lambda a, b, c: not (a and b and c)),
        (xml("nor", ABC), lambda a, b, c: not (a or b or c)),
        (xml("not", xml("not", use("A"))), lambda a, b, c: a),
        (xml("imply", use("A", "B")), lambda a, b, c: b or not a),
        (xml("xor", use("A")), lambda a, b, c: a),
        (xml("xor", ABC), lambda a, b, c: a ^ b ^ c),
        (xml("xor", ABC, use("A")), lambda a, b, c: b ^ c),
        (xml("iff", use("A", "B")), lambda a, b, c: a == b),
        (xml("iff", ABC), lambda a, b, c: (a == b) == c),
        (xml("atleast", ABC, min=0), lambda a, b, c: True),
        (xml("atleast", ABC, use("A"), min=3), lambda a, b, c: 2 * a + b + c >= 3),
        *(
            (
                xml("cardinality", ABC, min=low, max=high),
                lambda *values, ends=(low, high): ends[0] <= sum(values) <= ends[1],
            )
            for low, high in [(0, 0), (0, 1), (1, 2), (2, 2), (2, 3), (0, 9)]
        ),
        (
            xml("xor", xml("not", use("A")), xml("or", xml("not", use("A")), xml("nor", use("B", "C")))),
            lambda a, b, c: (not a) ^ (not a or not (b or c)),
        ),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_connectives_follow_their_truth_tables(formula, holds):
    chances = {"A": 0.11, "B": 0.23, "C": 0.37}
    expected = 0
    for a, b, c in product([False, True], repeat=3):
        expected += holds(a, b, c) * (0.11 if a else 0.89) * (0.23 if b else 0.77) * (0.37 if c else 0.63)
    document = read(gate("Top", formula), *(event(name, p) for name, p in chances.items()))
    assert analyze(document)["top"]["probability"] == pytest.approx(expected, rel=1e-12)
    assert parse_study(write_study(document)) == document


@pytest.mark.parametrize(
    ("expression", "figure"),
    [
        (0.25, {"probability": 0.25}),
        (xml("exponential", 1e-5, MISSION_TIME), {"failure_rate_per_hour": 1e-5}),
        (xml("exponential", 1e-5, 8760), {"formula": "exponential(1e-5, 8760)"}),
        (
            xml("exponential", xml("lognormal-deviate", 1e-5, 3, 0.95), MISSION_TIME),
            {"failure_rate_per_hour": 1e-5, "uncertainty": {"distribution": "lognormal", "error_factor": 3}},
        ),
        (xml("lognormal-deviate", 0.01, 3, 0.9), {"formula": "lognormal(0.01, 3, 0.9)"}),
        (
            xml("exponential", use("pump-rate", tag="parameter"), xml("mul", xml("add", 1, 2), MISSION_TIME)),
            {"formula": "exponential('pump-rate', (1 + 2) * mission_time)"},
        ),
        (xml("div", use("pi", tag="parameter"), xml("pi")), {"formula": "pi_ / pi"}),
    ],
)
def test_a_figure_is_plain_where_that_loses_nothing(expression, figure):
    document = read(gate("Top", use("A")), event("A", expression), parameter("pump-rate", 1e-6), parameter("pi", 2))
    assert document.to_data()["events"] == [{"id": "A", **figure}]


def test_house_events_are_false_unless_set():
    houses = xml("define-house-event", TRUE, name="On"), xml("define-house-event", name="Off")
    assert [each.house for each in read(gate("Top", xml("or", use("On", "Off"))), *houses).events] == [True, False]


def test_private_names_stay_apart():
    def train(name, chance):
        fails = gate("Fails", xml("or", use("Pump", "Power")))
        pump = event("Pump", use("p", tag="parameter"))
        shared = event(f"{name}Valve", 0.5, role="public")
        return xml("define-component", fails, pump, shared, parameter("p", chance), name=name, role="private")

    top = gate("Top", xml("and", use("A.Fails", "Plant.B.Fails", "AValve")))
    document = read(top, train("A", 0.1), train("B", 0.2), event("Power", 0.01), event("Pump", 0.9))
    assert inputs(document) == {
        "Top": ["Plant.A.Fails", "Plant.B.Fails", "AValve"],
        "Plant.A.Fails": ["Plant.A.Pump", "Power"],
        "Plant.B.Fails": ["Plant.B.Pump", "Power"],
    }
    assert analyze(document)["top"]["probability"] == pytest.approx((0.01 + 0.99 * 0.1 * 0.2) * 0.5)


def test_labels_and_attributes_are_kept():
    attributes = xml("attributes", xml("attribute", name="room", value="12"))
    document = read(
        xml("label", "Cooling"),
        gate("Top", xml("label", " No\n  flow &lt;b&gt; "), attributes, use("A")),
        event("A", xml("label", "x" * 600), 0.1),
    )
    assert (document.title, document.gates[0].label) == ("Cooling", "No flow <b>")
    assert document.gates[0].description == "room: 12"
    assert (len(document.events[0].label), document.events[0].description) == (500, "x" * 600)


def test_a_tree_without_its_data_is_an_unfinished_study():
    tree = ("tree.xml", model(gate("Top", use("A", tag="basic-event"))))
    data = ("data.xml", xml("opsa-mef", xml("model-data", event("A", 0.3))).encode())
    assert read_files([data, tree], finished=True).events[0].probability == 0.3
    assert read_files([tree]).events[0].figure_keys == []
    with pytest.raises(InputError, match=r"tree.xml, line 3 \(Event A\): It has no figure"):
        read_files([tree], finished=True)


def test_several_unused_gates_need_a_choice():
    definitions = gate("Fire", xml("label", "Tank fire"), use("A")), gate("Leak", use("A")), event("A", 0.1)
    with pytest.raises(SeveralTops, match="Fire, Leak") as error:
        read(*definitions)
    assert error.value.candidates == [("Fire", "Tank fire"), ("Leak", "")]
    assert read(*definitions, top="Leak").top == read(*definitions, top="Plant.Leak").top == "Leak"
    with pytest.raises(InputError, match="Did you mean “Leak”"):
        read(*definitions, top="Leek")


def test_a_made_id_never_takes_a_defined_one():
    document = read(gate("Top", xml("or", use("Top.1"), xml("and", use("Top.1")))), event("Top.1", 0.1))
    assert inputs(document) == {"Top": ["Top.1", "Top.2"], "Top.2": ["Top.1"]}


def test_a_deep_chain_and_a_wide_gate():
    chain = [gate(f"G{index}", use(f"G{index + 1}")) for index in range(1500)]
    names = [f"E{index}" for index in range(5000)]
    document = read(*chain, gate("G1500", xml("or", use(*names))), *(event(name, 1e-4) for name in names))
    assert analyze(document)["top"]["probability"] == pytest.approx(1 - (1 - 1e-4) ** 5000)


TEXT = model(gate("Top", xml("label", "Débit nul"), use("A")), event("A", 0.1)).decode()


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{TEXT}'


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode(),
        declared("UTF-8").encode("utf-16"),
        declared("UTF-16").encode("utf-16-be"),
        declared("UTF-16").encode(),
        declared("windows-1252").encode("cp1252"),
        ("\n  " + declared("UTF-8")).encode(),
        ("<!DOCTYPE opsa-mef><!-- <a> -->" + TEXT).encode(),
        TEXT.replace("<opsa-mef>", '<opsa-mef xmlns="urn:example:mef">').encode(),
        TEXT.replace('"0.1"', '" +1E-001 "').replace('"A"', '" A"', 1).encode(),
    ],
    ids=range(10),
)
def test_a_file_reads_the_same_however_it_was_saved(content):
    assert read_files([("a", content)]) == read_files([("a", TEXT.encode())])
