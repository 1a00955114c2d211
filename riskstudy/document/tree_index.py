"""A study's gates and events, indexed for walking up and down. Nothing here recurses, as trees can be deep."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from riskstudy.document.dependence import group_marks
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _


class TreeIndex:
    def __init__(self, document: Document) -> None:
        self.top = document.top
        self.gates = {gate.id: gate for gate in document.gates}
        self.events = {event.id: event for event in document.events}
        self.nodes: dict[str, Gate | Event] = {**self.gates, **self.events}
        self.group_marks = group_marks(document)
        self._parents = defaultdict(list)
        for gate in document.gates:
            for id_ in gate.inputs:
                self._parents[id_].append(gate.id)

    def node(self, id_: str) -> Gate | Event:
        if id_ not in self.nodes:
            message = _("The model has no gate or event “%(id)s”. Someone may have just deleted or renamed it.")
            raise refusal("unknown_id", message % {"id": id_})
        return self.nodes[id_]

    def gate(self, id_: str) -> Gate:
        node = self.node(id_)
        if not isinstance(node, Gate):
            message = _("“%(name)s” is an event, and only a gate has causes. Make it a gate first.")
            raise refusal("not_a_gate", message % {"name": node.name})
        return node

    def inputs(self, id_: str) -> Sequence[str]:
        return self.gates[id_].inputs if id_ in self.gates else ()

    def parents(self, id_: str) -> Sequence[str]:
        return self._parents.get(id_, ())

    def branch(self, id_: str) -> list[str]:
        """The node and all below it, level by level, each once."""
        return list(_reached([id_], self.inputs))

    def with_ancestors(self, ids: Iterable[str]) -> set[str]:
        return set(_reached(ids, self.parents))

    def loose(self) -> list[str]:
        """The gates and events that stand under no gate, but for the top."""
        return [id_ for id_ in self.nodes if id_ not in self._parents and id_ != self.top]

    def path_to(self, id_: str, root: str | None) -> list[str]:
        """The shortest way down to a node: from the root, or else from the top, or else from the head of its branch."""
        next_down = _reached([id_], self.parents)
        starts = (root, self.top, *(above for above in next_down if not self.parents(above)))
        step: str | None = next(start for start in starts if start in next_down)
        path = []
        while step is not None:
            path.append(step)
            step = next_down[step]
        return path

    def bottom_up(self, root: str) -> list[str]:
        """The branch, with each gate after all of its inputs."""
        done: dict[str, None] = {}
        stack = [(root, iter(self.inputs(root)))]
        while stack:
            below = next((id_ for id_ in stack[-1][1] if id_ not in done), None)
            if below is None:
                done[stack.pop()[0]] = None
            else:
                stack.append((below, iter(self.inputs(below))))
        return list(done)


def _reached(starts: Iterable[str], neighbours: Callable[[str], Sequence[str]]) -> dict[str, str | None]:
    """Each node that a breadth-first walk reaches, with the node that it came from."""
    came_from: dict[str, str | None] = dict.fromkeys(starts)
    queue = list(came_from)
    for id_ in queue:
        for neighbour in neighbours(id_):
            if neighbour not in came_from:
                came_from[neighbour] = id_
                queue.append(neighbour)
    return came_from
