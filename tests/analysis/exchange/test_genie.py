"""pyAgrum reads the export and must reach our posteriors."""

import random
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from analysis.calculation import ImpossibleEvidence, given_evidence, prepare_study
from analysis.exchange.genie import write_xdsl
from riskstudy.command import main
from riskstudy.document.schema import Observations, ObservedOutcome
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from tests.analysis.calculation.worlds import random_bow_tie
from tests.fixtures.people import SMALL_STUDY
from tests.fixtures.runs import CASES

pyagrum = pytest.importorskip("pyagrum")


def theirs(document, observations, folder):
    """Each two-state node's probability by its id in the file, or None for impossible evidence."""
    (path := folder / "study.xdsl").write_bytes(write_xdsl(document))
    network = pyagrum.loadBN(str(path))
    nodes = {network.variable(node).description(): node for node in network.nodes()}
    seen = dict(observations.evidence)
    if observed := observations.observed_outcome:
        seen[f"{observed.event_tree}_{observed.outcome}"] = True
    engine = pyagrum.ShaferShenoyInference(network)
    engine.setEvidence({nodes[id_]: str(occurred) for id_, occurred in seen.items()})
    try:
        if not engine.evidenceProbability():
            return None
        return {id_: engine.posterior(node).tolist()[-1] for id_, node in nodes.items()}
    except Exception as error:  # pyAgrum has no class for it
        if "incompatible" in str(error):
            return None
        raise


def assert_same_for_genie(content):
    """GeNIe takes a table's last parent to change fastest, and pyAgrum its first."""
    sizes = {}
    for table in ElementTree.fromstring(content).iter("cpt"):
        sizes[table.get("id")] = len(table.findall("state"))
        shape = [sizes[parent] for parent in table.findtext("parents", "").split()]
        entries = np.array(table.findtext("probabilities").split(), dtype=float)
        by_pyagrum = entries.reshape(*shape[::-1], -1).transpose(*reversed(range(len(shape))), len(shape))
        assert (entries.reshape(*shape, -1) == by_pyagrum).all()
        assert by_pyagrum.sum(axis=-1) == pytest.approx(1)


def compare(document, observations, folder):
    found = theirs(document, observations, folder)
    assert_same_for_genie(write_xdsl(document))
    try:
        given = given_evidence(prepare_study(document), observations)
    except ImpossibleEvidence:
        assert found is None
        return False
    ours = given["events"] | given["gates"]
    for tree, each in given["event_trees"].items():
        ours |= {f"{tree}_{outcome}": posterior for outcome, posterior in each["outcomes"].items()}
    expected = {id_: each["probability"] for id_, each in ours.items()}
    assert {id_: found[id_] for id_ in ours} == pytest.approx(expected, rel=1e-9, abs=1e-15)
    return True


def test_random_bow_ties(tmp_path):
    possible = 0
    for seed in range(80):
        draw, document = random.Random(seed), random_bow_tie(seed)
        nodes = draw.sample([*document.gates, *document.events], draw.randint(0, 2))
        observed, tree = None, draw.choice(document.event_trees)
        if seed % 3 == 0 and sum(each.share for each in document.event_trees) <= 1:
            observed = ObservedOutcome(event_tree=tree.id, outcome=draw.choice(tree.paths())[1])
        evidence = {node.id: draw.random() < 0.7 for node in nodes}
        possible += compare(document, Observations(evidence=evidence, observed_outcome=observed), tmp_path)
    assert possible > 50


def wide_study(seed):
    draw = random.Random(seed)
    events = [{"id": f"e{index}", "probability": draw.uniform(0.05, 0.6)} for index in range(60)]
    ids = [event["id"] for event in events]
    events[0]["records"] = [{"period": "2024", "failures": 3, "demands": 9}]
    root = {"outcome": "safe"}
    for id_ in [*ids[50:58], "vote", ids[50]]:
        root = {"event": id_, "occurs": root, "otherwise": {"outcome": draw.choice(["fire", "safe"])}}
    gates = [
        {"id": "any", "type": "or", "inputs": ids[:21]},
        {"id": "every", "type": "and", "inputs": ids[21:27]},
        {"id": "vote", "type": "atleast", "k": draw.randint(1, 13), "inputs": ids[27:40]},
        {"id": "noisy", "type": "noisy_or", "inputs": ids[40:49], "strengths": [draw.random() for _ in range(9)]},
        {"id": "top", "type": "noisy_or", "inputs": ["any", "every", "vote", "noisy", "e49"], "leak": 0.01},
    ]
    gates[-1]["strengths"] = [0.1, 1, 0.8, 0.5, 0]
    rows = [draw.random() for _ in range(32)]
    gates.append({"id": "rows", "type": "table", "inputs": ["noisy", *ids[56:]], "probabilities": rows})
    return document_from_data(
        {
            "format": "riskstudy/1",
            "top": "top",
            "gates": gates,
            "events": events,
            "common_causes": [{"id": "four", "members": ids[:4], "alpha": [0.8, 0.1, 0.06, 0.04]}],
            "outcomes": [{"id": "fire"}, {"id": "safe"}],
            "event_trees": [{"id": "long", "share": 0.4, "root": root}],
        }
    )


@pytest.mark.parametrize("seed", range(4))
def test_wide_gates_and_trees_are_split(seed, tmp_path):
    document = wide_study(seed)
    observed = ObservedOutcome(event_tree="long", outcome="safe") if seed % 2 else None
    assert compare(document, Observations(evidence={"top": True, "e1": False}, observed_outcome=observed), tmp_path)
    tables = ElementTree.fromstring(write_xdsl(document)).findall("nodes/cpt")
    assert max(len(table.findtext("parents", "").split()) for table in tables) <= 4


def test_any_ids_and_labels_give_a_file_that_opens(tmp_path):
    names = {"شیر": "Valve <&> sticks", "1-a": "Valve <&>  sticks", "N1_a": "نشت", "n1_A": ""}
    events = [{"id": id_, "label": label, "probability": 0.1} for id_, label in names.items()]
    gates = [{"id": "TOP", "type": "or", "inputs": list(names)}]
    document = document_from_data(SMALL_STUDY | {"gates": gates, "events": events})
    found = theirs(document, Observations(), tmp_path)
    assert found["TOP"] == pytest.approx(1 - 0.9**4)
    assert "N1_a" in found
    assert len({id_.lower() for id_ in found}) == 5
    looks = ElementTree.fromstring(write_xdsl(document)).findall("extensions/genie/node")
    assert {"Valve <&> sticks", "نشت"} < {look.findtext("name") for look in looks}


def test_no_two_nodes_overlap():
    positions = ElementTree.fromstring(write_xdsl(wide_study(0))).iter("position")
    boxes = [[int(corner) for corner in position.text.split()] for position in positions]
    assert min(map(min, boxes)) > 0
    assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(boxes, 2))


def test_an_unfinished_study_is_refused():
    with pytest.raises(InputError, match="VALVE"):
        write_xdsl(document_from_data(SMALL_STUDY | {"events": [{"id": "VALVE"}, *SMALL_STUDY["events"][1:]]}))


def test_the_command(tmp_path):
    main(["convert", str(CASES / "network-cooling-pumps.study.json"), "-o", str(tmp_path / "pumps.xdsl")])
    assert {"HOT", "P1", "runaway"} < pyagrum.loadBN(str(tmp_path / "pumps.xdsl")).names()
