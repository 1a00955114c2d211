"""Checks on how gates and events are joined."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from riskstudy import limits
from riskstudy.document.checks.common import Suggester, doubled, part_problem
from riskstudy.document.schema import Document, Gate
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

FIXED_INPUT_COUNTS = {"not": 1, "xor": 2}
CYCLES_TOLD = 20


def faults(document: Document) -> Iterator[Problem]:
    nodes = [*document.gates, *document.events]
    by_id = {node.id: node for node in nodes}
    if len(by_id) < len(nodes):
        for id_ in doubled(node.id for node in nodes):
            message = _("The id “%(id)s” is used more than once. Each gate and event needs its own.") % {"id": id_}
            yield part_problem(by_id[id_], "doubled_id", message, "id")

    suggest = Suggester()
    inputs_of = {gate.id: gate.inputs for gate in document.gates}
    if document.top is not None and document.top not in inputs_of:
        message = _("The top must be a gate, and no gate has the id “%(id)s”.") % {"id": document.top}
        yield Problem("unknown_id", "top", suggest(message, document.top, inputs_of), field="top")
    for gate in document.gates:
        for id_ in gate.inputs:
            if id_ not in by_id:
                message = _("The input “%(id)s” is not a gate or event of this study.") % {"id": id_}
                yield part_problem(gate, "unknown_id", suggest(message, id_, by_id), "inputs")
        yield from _gate_faults(gate)

    gates = {gate.id: gate for gate in document.gates}
    for cycle in islice(cycles(inputs_of), CYCLES_TOLD):
        message = _("A gate cannot be among its own causes, but there is a cycle: %(cycle)s.")
        yield part_problem(gates[cycle[0]], "cycle", message % {"cycle": " → ".join(cycle)}, "inputs")


def _gate_faults(gate: Gate) -> Iterator[Problem]:
    if len(set(gate.inputs)) < len(gate.inputs):
        for id_ in doubled(gate.inputs):
            message = _("The input “%(id)s” is listed more than once.") % {"id": id_}
            yield part_problem(gate, "doubled_id", message, "inputs")
    if len(gate.inputs) > FIXED_INPUT_COUNTS.get(gate.type, len(gate.inputs)):
        yield _wrong_input_count(gate)
    if gate.k is not None and gate.type != "atleast":
        yield part_problem(gate, "stray_k", _("Only a k-out-of-n gate (type “atleast”) has a k."), "k")
    elif gate.k is not None and not 1 <= gate.k <= limits.GATES + limits.EVENTS:
        message = _("k is %(k)s, but it must be from 1 to the number of inputs.") % {"k": gate.k}
        yield part_problem(gate, "out_of_range", message, "k")


def _wrong_input_count(gate: Gate) -> Problem:
    if gate.type == "not":
        message = _("A NOT gate takes exactly one input, not %(count)s.")
    else:
        message = _("An XOR gate takes exactly two inputs, not %(count)s.")
    return part_problem(gate, "input_count", message % {"count": len(gate.inputs)}, "type")


def cycles(inputs_of: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Each loop that a depth-first walk closes, as the ids from a gate back to itself."""
    finished: set[str] = set()
    for start in inputs_of:
        if start in finished:
            continue
        path = {start: iter(inputs_of[start])}
        while path:
            for child in path[next(reversed(path))]:
                if child in path:
                    ids = list(path)
                    yield [*ids[ids.index(child) :], child]
                elif child in inputs_of and child not in finished:
                    path[child] = iter(inputs_of[child])
                    break
            else:
                finished.add(path.popitem()[0])


def gaps(document: Document) -> Iterator[Problem]:
    if document.top is None:
        yield Problem("no_top", "", _("The study has no top event yet."), field="top")
    for gate in document.gates:
        if not gate.inputs:
            yield part_problem(gate, "empty_gate", _("It has no inputs yet."), "inputs")
        elif len(gate.inputs) < FIXED_INPUT_COUNTS.get(gate.type, 0):
            yield _wrong_input_count(gate)
        if gate.type != "atleast":
            continue
        if gate.k is None:
            yield part_problem(gate, "no_k", _("It needs a k: how many of its inputs must occur."), "k")
        elif gate.k > len(gate.inputs) > 0:
            message = _("k is %(k)s, which is more than its number of inputs, %(count)s.")
            yield part_problem(gate, "k_above_inputs", message % {"k": gate.k, "count": len(gate.inputs)}, "k")
