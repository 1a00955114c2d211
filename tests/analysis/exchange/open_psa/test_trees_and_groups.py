import json
import re
import shutil
import subprocess

import pytest

from analysis.calculation import analyze
from analysis.exchange.files import read_files
from riskstudy.problems import InputError
from tests.analysis.studies import event, gate, model, parameter, use, xml

PUMPS = ("P1", "P2", "P3", "P4")
DATA = xml(
    "define-fault-tree",
    gate("Valve", xml("or", use("A", "B"))),
    gate("Pump", xml("or", use("A", "C"))),
    *(event(name, probability) for name, probability in (("A", 0.1), ("B", 0.2), ("C", 0.3))),
    parameter("p", 0.25),
    name="Plant",
)
X, Y, Z = (xml("sequence", name=name) for name in "XYZ")


def read(content, top=None):
    return read_files([("model.xml", content)], top, finished=True)


def path(collected, *rest, state="yes"):
    is_formula = isinstance(collected, str) and re.match("<(event|not|and)", collected)
    return xml("path", xml("collect-formula" if is_formula else "collect-expression", collected), *rest, state=state)


def fork(*paths, name="F"):
    return xml("fork", *paths, **{"functional-event": name})


def asking(formula, occurs, otherwise, name="F"):
    return fork(path(xml("not", formula), otherwise, state="works"), path(formula, occurs, state="fails"), name=name)


def tree_file(*initial, definitions=(), others=()):
    named = [xml("define-functional-event", name=name) for name in "FG"]
    named += [xml("define-sequence", name=name) for name in "XYZ"]
    tree = xml("define-event-tree", *named, *definitions, xml("initial-state", *initial), name="T")
    start = xml("define-initiating-event", name="Leak", **{"event-tree": "T"})
    return "\n".join(["<opsa-mef>", start, tree, *others, DATA, "</opsa-mef>"]).encode()


def outcomes(content, top=None):
    return {id_: each["probability"] for id_, each in analyze(read(content, top))["outcomes"].items()}


P = use("p", tag="parameter")
BOTH = xml("and", use("A", "B"))


@pytest.mark.parametrize(
    ("initial", "expected"),
    [
        (asking(use("Valve"), asking(use("Pump"), X, Y, "G"), Z), {"X": 0.154, "Y": 0.126, "Z": 0.72}),
        (asking(BOTH, X, Y), {"X": 0.02, "Y": 0.98}),
        (fork(path(1 - 1e-17, X), path(1e-17, Y)), {"X": 1, "Y": 1e-17}),
        (fork(path(0.5, X), path(0.2, Y), path(0.3, Z)), {"X": 0.5, "Y": 0.2, "Z": 0.3}),
        (fork(path(P, X), path(0.5, Y), path(P, Z)), {"X": 0.25, "Y": 0.5, "Z": 0.25}),
        (fork(path(0.5, X), path(0.2, Y)), {"X": 0.5, "Y": 0.2, "no_sequence": 0.3}),
        (fork(path(0.5, fork(path(0.5, X)))), {"X": 0.25, "no_sequence": 0.75}),
        (xml("collect-expression", 0.1) + asking(BOTH, X, Y), {"X": 0.002, "Y": 0.098, "no_sequence": 0.9}),
    ],
)
def test_sequences_have_the_probability_of_what_their_paths_collect(initial, expected):
    assert outcomes(tree_file(initial)) == pytest.approx(expected, rel=1e-12, abs=0)


def test_the_initiating_event_is_a_certain_top_unless_a_gate_is_chosen():
    content = tree_file(asking(use("Pump"), X, Y))
    document = read(content)
    assert (document.top, analyze(document)["top"]["probability"]) == ("Leak", 1)
    assert document.event_trees[0].barriers[0].model_dump() == {
        "event": "Pump",
        "occurs": "fails",
        "otherwise": "works",
    }
    assert outcomes(content, "Valve") == pytest.approx({"X": 0.154, "Y": 0.126})


def test_branches_rules_and_links_are_written_out():
    definitions = [
        xml("define-branch", xml("block", xml("rule", name="Half")), xml("sequence", name="On"), name="Later"),
        xml("define-sequence", xml("event-tree", name="Next"), name="On"),
    ]
    linked = xml("define-functional-event", name="F") + xml("initial-state", asking(use("Pump"), X, Y))
    others = [
        xml("define-rule", xml("collect-expression", 0.5), name="Half"),
        xml("define-event-tree", linked, name="Next"),
    ]
    content = tree_file(asking(use("Valve"), xml("branch", name="Later"), Z), definitions=definitions, others=others)
    assert outcomes(content) == pytest.approx({"X": 0.077, "Y": 0.063, "Z": 0.72, "no_sequence": 0.14})


LOOP = xml("branch", name="Loop")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (tree_file(fork(path(1, X), path(0.1, Y))), "add up to 1.1"),
        (tree_file(fork(path(-0.1, X))), "outside 0 to 1"),
        (tree_file(fork(path(use("A"), X), path(use("B"), Y))), "must exclude each other"),
        (tree_file(fork(path(use("A"), X), xml("path", Y, state="no"))), "collects no number or formula"),
        (tree_file(fork(path(0.1, X), name="H")), "“H” is not defined"),
        (tree_file(xml("sequence", name="W")), "“W” is not defined"),
        (tree_file(fork(path(0.1))), "<path> must end in"),
        (tree_file(xml("set-house-event", name="H"), X), "does not support <set-house-event>"),
        (tree_file(LOOP, definitions=[xml("define-branch", LOOP, name="Loop")]), "nested more than"),
        (
            tree_file(LOOP, definitions=[xml("define-branch", asking(BOTH, LOOP, LOOP), name="Loop")]),
            "nested more than",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_tree_that_cannot_be_read_is_refused_by_line(content, said):
    with pytest.raises(InputError) as refusal:
        read(content)
    assert re.search(f"line 3: .*{said}", str(refusal.value))


def test_branches_that_double_each_other_are_stopped(monkeypatch):
    monkeypatch.setattr("analysis.exchange.open_psa.limits.EVENT_TREE_STEPS", 500)
    ends = [*(xml("branch", name=f"b{level}") for level in range(30)), X]
    branches = [xml("define-branch", asking(BOTH, end, end), name=f"b{at}") for at, end in enumerate(ends[1:])]
    with pytest.raises(InputError, match="Written out"):
        read(tree_file(ends[0], definitions=branches))


def group_file(kind, *factors, distribution=0.1):
    members = xml("members", use(*PUMPS, tag="basic-event"))
    listed = xml("factors", *(each if isinstance(each, str) else xml("factor", each) for each in factors))
    group = xml("define-CCF-group", members, xml("distribution", distribution), listed, name="Pumps", model=kind)
    return model(gate("Top", xml("atleast", use(*PUMPS), min=3)), group, parameter("p", 0.25))


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
@pytest.mark.parametrize(
    "content",
    [
        group_file("beta-factor", xml("factor", P)),
        group_file("MGL", xml("factor", 0.4, level=4), xml("factor", 0.2, level=2), 0.3),
        group_file("MGL", 0.2, 0.3),
        group_file("alpha-factor", 0.7, 0.15, 0.1, 0.05),
        group_file("phi-factor", 0.7, 0.15, 0.1, 0.05),
    ],
    ids=["beta", "mgl", "short mgl", "alpha", "phi"],
)
def test_groups_match_scram(content, tmp_path):
    (file := tmp_path / "model.xml").write_bytes(content)
    command = ["scram", "--bdd", "--ccf", "1", "--probability", "1", str(file)]
    report = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    count, probability = re.search(r'<sum-of-products .*?products="(\d+)".*?probability="(.*?)"', report).groups()
    results = json.loads(json.dumps(analyze(read(content)), allow_nan=False))
    assert results["top"]["probability"] == pytest.approx(float(probability), rel=1e-5)
    assert results["cut_sets"]["count"] == int(count)


def test_members_share_each_draw_of_their_probability():
    results = analyze(read(group_file("beta-factor", 1, distribution=xml("uniform-deviate", 0, 0.2))))
    assert results["simulation"]["mean"] == pytest.approx(0.1, rel=0.02)
    assert results["simulation"]["standard_deviation"] == pytest.approx(0.2 / 12**0.5, rel=0.02)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (group_file("gamma-factor", 0.1), "is not one of"),
        (group_file("beta-factor"), "at least one <factor>"),
        (group_file("beta-factor", 1.5), "must be from 0 to 1"),
        (group_file("MGL", xml("factor", 0.1, level=3)), "without a gap"),
        (group_file("beta-factor", xml("factor", xml("uniform-deviate", 0, 0.2))), "drawn at random"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_group_that_cannot_be_read_is_refused_by_line(content, said):
    with pytest.raises(InputError, match=f"line 4.*{said}"):
        read(content)
