"""All posteriors of a 200-event bow-tie after a change of evidence, beside pyAgrum. python benchmarks/evidence.py"""

import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pyagrum

from analysis.calculation import given_evidence, prepare_study
from analysis.calculation.evidence.live import posteriors_now
from analysis.exchange.genie import write_xdsl
from analysis.exhibits.evidence import cause_tables, evidence_diagram, nodes_table
from riskstudy.document.schema import Document, Observations, ObservedOutcome
from riskstudy.document.study_file import document_from_data

TARGET_MS, CHANGES, TOLERANCE = 200, 40, 1e-9


def bow_tie(draw: random.Random) -> Document:
    """Ten systems of three trains on shared supports, with common causes, and six barriers that use the supports."""
    ids = [f"X{number}" for number in range(200)]
    supports, parts, barrier_parts = ids[:6], ids[6:186], ids[186:]
    gates = [{"id": f"T{n}", "type": "or", "inputs": [*parts[6 * n : 6 * n + 6], supports[n % 6]]} for n in range(30)]
    gates += [
        {"id": f"S{n}", "type": "atleast", "k": 2, "inputs": [f"T{3 * n + i}" for i in range(3)]} for n in range(10)
    ]
    systems = [f"S{n}" for n in range(10)]
    gates.append({"id": "TOP", "type": "noisy_or", "inputs": systems, "strengths": [0.8] * 10, "leak": 1e-5})
    gates += [{"id": f"B{n}", "type": "or", "inputs": [*barrier_parts[n::5], supports[n]]} for n in range(5)]
    gates.append({"id": "B5", "type": "table", "inputs": ["B4", supports[5]], "probabilities": [0.01, 0.3, 0.6, 0.9]})

    def branch(barrier: int, failed: int) -> dict:
        if barrier == 6:
            return {"outcome": f"O{failed}"}
        return {
            "event": f"B{barrier}",
            "occurs": branch(barrier + 1, failed + 1),
            "otherwise": {"outcome": f"O{failed}"},
        }

    groups = [{"id": f"CC{n}", "members": parts[18 * n : 18 * n + 18 : 6], "beta": 0.1} for n in range(10)]
    return document_from_data(
        {
            "format": "riskstudy/1",
            "top": "TOP",
            "gates": gates,
            "events": [{"id": id_, "probability": 10 ** draw.uniform(-4, -1.5)} for id_ in ids],
            "common_causes": groups,
            "outcomes": [{"id": f"O{n}"} for n in range(7)],
            "event_trees": [{"id": "tree", "root": branch(0, 0)}],
        }
    )


def situation(document: Document, draw: random.Random) -> Observations:
    """The top event or an outcome, with two events and a train."""
    nodes = [*draw.sample(document.events[6:186], 2), draw.choice(document.gates[:30])]
    evidence = {node.id: draw.random() < 0.5 for node in nodes[:2]} | {nodes[2].id: True}
    if draw.random() < 0.5:
        return Observations(evidence=evidence | {"TOP": True})
    outcome = ObservedOutcome(event_tree="tree", outcome=draw.choice(document.outcomes).id)
    return Observations(evidence=evidence, observed_outcome=outcome)


def timed(what: str, work: Callable[[Observations], object], situations: list[Observations]) -> tuple[list, float]:
    work(situations[0])
    found, times = [], []
    for observations in situations:
        start = time.perf_counter()
        found.append(work(observations))
        times.append(1000 * (time.perf_counter() - start))
    print(f"{what}: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")
    return found, max(times)


def main() -> int:
    draw = random.Random(1)
    document = bow_tie(draw)
    situations, study = [situation(document, draw) for _ in range(CHANGES)], prepare_study(document)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "study.xdsl").write_bytes(write_xdsl(document))
        network = pyagrum.loadBN(str(path))
    nodes = {network.variable(node).description(): node for node in network.nodes()}
    wanted = [*(node.id for node in (*document.events, *document.gates)), *(f"tree_{o.id}" for o in document.outcomes)]
    engine = pyagrum.LazyPropagation(network)
    engine.setNumberOfThreads(1)

    def by_pyagrum(observations: Observations) -> dict[str, float]:
        outcome = observations.observed_outcome
        seen = observations.evidence | ({f"tree_{outcome.outcome}": True} if outcome else {})
        engine.setEvidence({nodes[id_]: str(occurred) for id_, occurred in seen.items()})
        engine.makeInference()
        return {id_: engine.posterior(nodes[id_])[1] for id_ in wanted}

    def for_the_page(observations: Observations) -> object:
        given = posteriors_now(document, observations)
        return (
            evidence_diagram(document, observations, given),
            cause_tables(document, given),
            list(nodes_table(document, given).rows),
        )

    ours, slowest = timed("All posteriors and explanations", lambda seen: given_evidence(study, seen), situations)
    timed("With the checks, the drawn network and the tables", for_the_page, situations)
    theirs, _slowest = timed(f"pyAgrum {pyagrum.__version__}, all posteriors", by_pyagrum, situations)
    difference = 0.0
    for given, other in zip(ours, theirs, strict=True):
        found = given["events"] | given["gates"] | {f"tree_{id_}": each for id_, each in given["outcomes"].items()}
        difference = max(difference, *(abs(found[id_]["probability"] - other[id_]) for id_ in wanted))
    print(f"Largest difference in {CHANGES} × {len(wanted)} posteriors: {difference:.1e}. Target: {TARGET_MS} ms")
    return int(slowest > TARGET_MS or difference > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
