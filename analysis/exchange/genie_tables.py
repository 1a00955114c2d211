"""A study as the conditional probability tables of a Bayesian network, each of them small.

GeNIe takes a table's last parent to change fastest, and pyAgrum its first. So that both get the same network, every
table here is the same whichever way its parents are read, and what is not so is built from parts that are.

The keys made up here hold a line break, which no id can.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from analysis.calculation import PreparedStudy
from riskstudy.diagrams.network import network_nodes
from riskstudy.document.dependence import occurring_in_row
from riskstudy.document.dependence_words import row_words, strength_words
from riskstudy.document.edits.evidence import outcome_key
from riskstudy.document.schema import EventTree, Gate, Step
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _

BINARY = ("False", "True")
WIDEST_GATE = 4
MOST_ENTRIES = 5_000_000

Given = tuple[int, ...]


@dataclass(frozen=True)
class Variable:
    id: str
    """What its id in a file is made from."""
    label: str
    kind: str
    """That of a NetworkNode, or "part" for a step on the way to one."""
    states: Sequence[str]
    parents: Sequence[str]
    entries: list[float]
    """The states' probabilities for each combination of the parents' states."""


def variables_of(study: PreparedStudy) -> dict[str, Variable]:
    """By id, or by `outcome_key`. The figures are those after operating records."""
    return _Builder(study).variables


class _Builder:
    def __init__(self, study: PreparedStudy) -> None:
        document = study.document
        self.variables: dict[str, Variable] = {}
        self._nodes, self._named, self._top = network_nodes(document), TreeIndex(document).nodes, study.top
        self._labels = {key: node.label for key, node in self._nodes.items()}
        self._parts, self._entries = Counter[str](), 0
        own = {**study.priors, **dict(zip(study.network.variables, study.point.tolist(), strict=True))}
        for key, node in self._nodes.items():
            if node.kind in ("event", "common-cause"):
                self._any(key, node.parents, otherwise=own[key])
        for gate in document.gates:
            self._gate(gate)
        for tree, start in zip(document.event_trees, self._starts(document.event_trees), strict=True):
            self._event_tree(tree, start)

    def _add(
        self, key: str, states: Sequence[str], parents: Sequence[str], row: Callable[[Given], Sequence[float]]
    ) -> str:
        sizes = [len(self.variables[parent].states) if parent in self.variables else 2 for parent in parents]
        self._entries += len(states) * math.prod(sizes)
        if self._entries > MOST_ENTRIES:
            message = _("The network's tables would hold more than %(limit)s probabilities.")
            raise refusal("too_large", message % {"limit": f"{MOST_ENTRIES:,}"})
        kind = self._nodes[key].kind if key in self._nodes else "part"
        entries = [entry for given in product(*map(range, sizes)) for entry in row(given)]
        self.variables[key] = Variable("_".join(key.split()), self._labels[key], kind, states, parents, entries)
        return key

    def _binary(self, key: str, parents: Sequence[str], chance: Callable[[Given], float]) -> str:
        return self._add(key, BINARY, parents, lambda given: (1 - (true := float(chance(given))), true))

    def _part_of(self, key: str, words: str = "") -> str:
        owner = key.partition("\n")[0]
        self._parts[owner] += 1
        part, words = (
            f"{owner}\npart{self._parts[owner]}",
            words or _("part %(number)s") % {"number": self._parts[owner]},
        )
        self._labels[part] = f"{self._labels[owner]}: {words}"
        return part

    def _literal(self, id_: str, occurs: bool) -> str:
        key = id_ if occurs else f"{id_}\nnot"
        if not occurs and key not in self.variables:
            self._labels[key] = _("“%(name)s” does not occur") % {"name": self._labels[id_]}
            self._binary(key, [id_], lambda given: not given[0])
        return key

    def _narrowed(self, key: str, inputs: Sequence[str], join: Callable[[Given], bool]) -> Sequence[str]:
        inputs = list(dict.fromkeys(inputs))
        while len(inputs) > WIDEST_GATE:
            chunks = _chunks(inputs, WIDEST_GATE)
            inputs = [some[0] if len(some) == 1 else self._binary(self._part_of(key), some, join) for some in chunks]
        return inputs

    def _any(self, key: str, inputs: Sequence[str], otherwise: float = 0) -> str:
        return self._binary(key, self._narrowed(key, inputs, any), lambda given: any(given) or otherwise)

    def _all(self, key: str, inputs: Sequence[str], chance: float = 1) -> str:
        return self._binary(key, self._narrowed(key, inputs, all), lambda given: chance if all(given) else 0.0)

    def _gate(self, gate: Gate) -> None:
        if gate.type == "or":
            self._any(gate.id, gate.inputs)
        elif gate.type == "and":
            self._all(gate.id, gate.inputs)
        elif gate.type == "atleast":
            self._at_least(gate.id, gate.inputs, gate.k or 1)
        elif gate.type == "noisy_or":
            self._noisy_or(gate)
        elif gate.type == "table":
            self._table(gate)
        else:
            self._binary(gate.id, gate.inputs, lambda given: sum(given) == (gate.type == "xor"))

    def _at_least(self, key: str, inputs: Sequence[str], k: int) -> None:
        """A wide one adds up counts in pairs. No count goes past k."""
        most = width = WIDEST_GATE
        while len(inputs) > width:
            inputs = [self._count(self._part_of(key), some, min(most, k)) for some in _chunks(inputs, width)]
            most, width = 2 * most, 2
        self._binary(key, inputs, lambda given: sum(given) >= k)

    def _count(self, key: str, inputs: Sequence[str], most: int) -> str:
        counts = range(most + 1)
        states = [f"Count{count}" for count in counts]
        return self._add(key, states, inputs, lambda given: [float(n == min(sum(given), most)) for n in counts])

    def _noisy_or(self, gate: Gate) -> None:
        ways = [
            self._all(self._part_of(gate.id, strength_words(self._named[id_])), [id_], strength or 0)
            for id_, strength in zip(gate.inputs, gate.strengths or (), strict=True)
        ]
        self._any(gate.id, ways, otherwise=gate.leak or 0)

    def _table(self, gate: Gate) -> None:
        combinations = product((0, 1), repeat=len(gate.inputs))
        rows = dict(zip(combinations, gate.probabilities or (), strict=True))
        if all(chance == rows[given[::-1]] for given, chance in rows.items()):
            self._binary(gate.id, gate.inputs, lambda given: rows[given] or 0)
            return
        ways = []
        for row, chance in enumerate(rows.values()):
            if chance:
                literals = [self._literal(id_, id_ in occurring_in_row(gate, row)) for id_ in gate.inputs]
                ways.append(self._all(self._part_of(gate.id, row_words(gate, row, self._named)), literals, chance))
        self._any(gate.id, ways)

    def _starts(self, trees: Sequence[EventTree]) -> list[str]:
        """For each tree, the node that is true when the top event has occurred and this tree follows.

        The trees exclude each other, unless their shares add up to more than 1.
        """
        shares, choice = [tree.share for tree in trees], "\nshares"
        exclusive = len(trees) > 1 and math.fsum(shares) <= 1 + 1e-12
        if exclusive:
            self._labels[choice] = _("Which event tree follows")
            rest = max(1 - math.fsum(shares), 0.0)
            self._add(choice, [*(tree.id for tree in trees), "Other"], [], lambda _given: [*shares, rest])

        def start(place: int, tree: EventTree) -> str:
            key = outcome_key(tree.id, "")
            if not exclusive:
                return self._all(key, [self._top], tree.share)
            return self._all(
                key, [self._top, self._binary(self._part_of(key), [choice], lambda given: given[0] == place)]
            )

        return [start(place, tree) for place, tree in enumerate(trees)]

    def _event_tree(self, tree: EventTree, start: str) -> None:
        """A node for each branch, which is true when the path to it is taken."""
        reached: dict[tuple[Step, ...], str] = {(): start}
        ends: dict[str, list[str]] = {}
        for steps, branch in tree.walk():
            if steps:
                last = self._literal(*steps[-1])
                reached[steps] = self._all(self._part_of(start, self._labels[last]), [reached[steps[:-1]], last])
            if branch.outcome is not None:
                ends.setdefault(branch.outcome, []).append(reached[steps])
        for outcome, paths in ends.items():
            self._any(outcome_key(tree.id, outcome), paths)


def _chunks(inputs: Sequence[str], size: int) -> list[Sequence[str]]:
    return [inputs[start : start + size] for start in range(0, len(inputs), size)]
