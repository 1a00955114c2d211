"""Event trees, whose paths collect the formulas of the fault tree."""

from collections.abc import Callable
from xml.etree.ElementTree import Element, SubElement

from analysis.exchange.open_psa_out.expressions import node
from analysis.exchange.open_psa_out.names import Names, define
from riskstudy.document.schema import Branch, Document, EventTree


class EventTrees:
    def __init__(self, document: Document, refer: Callable[[str], Element]) -> None:
        """`refer` gives the reference to a gate or event of the study."""
        self._document, self._refer = document, refer
        self._labels = {each.id: each.label for each in (*document.gates, *document.events)}
        self._trees = Names((tree.id for tree in document.event_trees), "T")
        self._outcomes = Names((outcome.id for outcome in document.outcomes), "O")
        self._sequences = Names()
        reached = {outcome for tree in document.event_trees for _steps, outcome in tree.paths()}
        self._unreached = {outcome.id for outcome in document.outcomes} - reached

    def write(self, root: Element, tree: EventTree, start: Element) -> None:
        """`start` is the formula of the top event with the tree's share."""
        name = self._trees[tree.id]
        define(root, "initiating-event", name, tree.id, tree.label).set("event-tree", name)
        element = define(root, "event-tree", name, tree.id, tree.label)
        reached = {outcome for _steps, outcome in tree.paths()}
        if tree is self._document.event_trees[0]:
            reached |= self._unreached
        outcomes = [outcome for outcome in self._document.outcomes if outcome.id in reached]
        # A sequence belongs to one tree, and its name to the whole model.
        prefix = f"{name}-" if len(self._document.event_trees) > 1 else ""
        sequences = {outcome.id: self._sequences.new(prefix + self._outcomes[outcome.id]) for outcome in outcomes}
        names = Names(prefix="F")
        columns = [(id_, names.new(id_)) for id_ in tree.asked()]

        def follow(branch: Branch, after: int) -> Element:
            if branch.event is None:
                return node("sequence", name=sequences[branch.outcome or ""])
            # Every path must pass its functional events in one order, so an event asked out of turn gets another.
            at = next((at for at in range(after + 1, len(columns)) if columns[at][0] == branch.event), len(columns))
            if at == len(columns):
                columns.append((branch.event, names.new(branch.event)))
            fork = Element("fork", {"functional-event": columns[at][1]})
            for occurs in (True, False):
                formula = self._refer(branch.event) if occurs else node("not", self._refer(branch.event))
                path = SubElement(fork, "path", state="occurs" if occurs else "otherwise")
                path.extend([node("collect-formula", formula), follow(branch.side(occurs), at)])
            return fork

        initial_state = node("initial-state", node("collect-formula", start), follow(tree.root, -1))
        words = {each.event: {"occurs": each.occurs, "otherwise": each.otherwise} for each in tree.barriers}
        for id_, functional_event in columns:
            define(element, "functional-event", functional_event, id_, self._labels[id_], **words.get(id_, {}))
        for outcome in outcomes:
            define(
                element, "sequence", sequences[outcome.id], outcome.id, outcome.label, description=outcome.description
            )
        element.append(initial_state)
