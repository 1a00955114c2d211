"""Add, move, reuse and replace gates and events."""

from collections.abc import Collection, Iterable, Mapping

from riskstudy.document.edits.gates import with_inputs, with_inputs_replaced
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.references import uses_outside_the_tree, with_node_renamed
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import refusal, stale_edit
from riskstudy.translation import gettext as _


def with_nodes(document: Document, nodes: Iterable[Gate | Event], without: Collection[str] = ()) -> Document:
    """Each node takes the place of the one with its id, or comes last. Those in `without` go, from every gate too."""
    by_id = {node.id: node for node in (*document.gates, *document.events, *nodes) if node.id not in without}
    gates = [node for node in by_id.values() if isinstance(node, Gate)]
    if without:
        gates = [with_inputs(gate, [id_ for id_ in gate.inputs if id_ not in without]) for gate in gates]
    events = [node for node in by_id.values() if isinstance(node, Event)]
    top = None if document.top in without else document.top
    return document.model_copy(update={"gates": gates, "events": events, "top": top})


def without_gates_in_groups(document: Document) -> Document:
    """An event that has become a gate leaves its common-cause group."""
    gates = {gate.id for gate in document.gates}
    groups = [group.resized([id_ for id_ in group.members if id_ not in gates]) for group in document.common_causes]
    return document.model_copy(update={"common_causes": groups})


def _inputs_around(tree: TreeIndex, gate: str, id_: str) -> tuple[list[str], list[str]]:
    inputs = tree.gate(gate).inputs
    if id_ not in inputs:
        message = _("“%(name)s” no longer stands under “%(gate)s”. Someone may have just moved it.")
        raise refusal("not_an_input", message % {"name": tree.node(id_).name, "gate": tree.gate(gate).name})
    position = inputs.index(id_)
    return inputs[:position], inputs[position + 1 :]


def require_free(tree: TreeIndex, id_: str) -> None:
    if id_ in tree.nodes:
        message = _("The id “%(id)s” is taken by “%(name)s”. Each gate and event needs its own.")
        raise refusal("doubled_id", message % {"id": id_, "name": tree.nodes[id_].name}, field="id")


def start(document: Document, top: Gate) -> Document:
    if document.top is not None:
        raise stale_edit(_("Someone else has just given the study a top event."))
    require_free(TreeIndex(document), top.id)
    return with_nodes(document, [top]).model_copy(update={"top": top.id})


def make_top(document: Document, id_: str) -> Document:
    return document.model_copy(update={"top": TreeIndex(document).gate(id_).id})


def add(document: Document, node: Gate | Event, gate: str) -> Document:
    tree = TreeIndex(document)
    require_free(tree, node.id)
    return with_nodes(document, [node, with_inputs(tree.gate(gate), [*tree.inputs(gate), node.id])])


def reuse(document: Document, id_: str, gate: str, before: str | None = None) -> Document:
    """The same node, under one gate more."""
    tree = TreeIndex(document)
    node, inputs = tree.node(id_), list(tree.gate(gate).inputs)
    if id_ in inputs:
        message = _("“%(name)s” already stands under “%(gate)s”.")
        raise refusal("doubled_id", message % {"name": node.name, "gate": tree.gate(gate).name})
    inputs.insert(inputs.index(before) if before in inputs else len(inputs), id_)
    return with_nodes(document, [with_inputs(tree.gate(gate), inputs)])


def detach(document: Document, id_: str, gate: str) -> Document:
    """The node leaves one gate, and stays in the study."""
    tree = TreeIndex(document)
    earlier, later = _inputs_around(tree, gate, id_)
    return with_nodes(document, [with_inputs(tree.gate(gate), earlier + later)])


def move(document: Document, id_: str, source: str | None, gate: str, before: str | None = None) -> Document:
    if before == id_:
        return document
    moved = reuse(detach(document, id_, source) if source else document, id_, gate, before)
    if source != gate:
        return moved
    return with_nodes(document, [with_inputs(TreeIndex(document).gate(gate), TreeIndex(moved).inputs(gate))])


def shift(document: Document, id_: str, gate: str, *, earlier: bool) -> Document:
    """The node changes places with its neighbour."""
    tree = TreeIndex(document)
    head, tail = _inputs_around(tree, gate, id_)
    inputs = [*head[:-1], id_, *head[-1:], *tail] if earlier else [*head, *tail[:1], id_, *tail[1:]]
    return with_nodes(document, [with_inputs(tree.gate(gate), inputs)])


def replace(document: Document, id_: str, by: str) -> Document:
    """The two are one and the same: `by` takes every place of the node, which goes with all that only it had."""
    tree = TreeIndex(document)
    node, other = tree.node(id_), tree.node(by)
    if places := uses_outside_the_tree(document).get(id_):
        message = _("“%(name)s” cannot be deleted while it is used here: %(places)s.")
        raise refusal("in_use", message % {"name": node.name, "places": ", ".join(places)})
    if by in tree.with_ancestors([id_]) or id_ == document.top:
        message = _("“%(other)s” cannot take the place of “%(name)s”: that would make it a cause of itself.")
        raise refusal("cycle", message % {"name": node.name, "other": other.name})
    above = [tree.gates[gate] for gate in tree.parents(id_)]
    moved = with_nodes(document, [with_inputs_replaced(gate, {id_: by}) for gate in above if by not in gate.inputs])
    return with_nodes(moved, [], without={each.id for each in going_with(moved, id_)} - {by})


def rewired(node: Gate | Event, new_id: Mapping[str, str]) -> Gate | Event:
    if isinstance(node, Gate):
        node = with_inputs_replaced(node, new_id)
    return node.model_copy(update={"id": new_id[node.id]}) if node.id in new_id else node


def rename(document: Document, old: str, new: str) -> Document:
    require_free(TreeIndex(document), new)
    return with_node_renamed(document, old, new).model_copy(
        update={
            "gates": [rewired(gate, {old: new}) for gate in document.gates],
            "events": [rewired(event, {old: new}) for event in document.events],
            "top": new if document.top == old else document.top,
        }
    )


def insert_gate(document: Document, id_: str, under: str | None, ids: NewIds) -> Document:
    """A new OR gate between a node and the gate above it. Above the top, it becomes the top."""
    tree = TreeIndex(document)
    gate = Gate(id=ids.take(gate=True), type="or", inputs=[tree.node(id_).id])
    if under is None:
        return with_nodes(document, [gate]).model_copy(update={"top": gate.id} if id_ == document.top else {})
    _inputs_around(tree, under, id_)
    return with_nodes(document, [gate, with_inputs_replaced(tree.gate(under), {id_: gate.id})])


def make_gate(document: Document, id_: str) -> Document:
    """An event becomes a gate, so that it can be given causes. Its figure and records go."""
    node = TreeIndex(document).node(id_)
    if isinstance(node, Gate):
        return document
    gate = Gate(id=id_, label=node.label, description=node.description, type="or")
    return without_gates_in_groups(with_nodes(document, [gate]))


def make_event(document: Document, id_: str) -> Document:
    gate = TreeIndex(document).gate(id_)
    if gate.inputs or id_ == document.top:
        raise refusal("has_inputs", _("Only a gate that has no inputs and is not the top can become an event."))
    return with_nodes(document, [Event(id=id_, label=gate.label, description=gate.description)])


def kept_anyway(document: Document) -> set[str | None]:
    """What stays in the study even if no gate has it."""
    return {document.top, *uses_outside_the_tree(document)}


def going_with(document: Document, id_: str) -> list[Gate | Event]:
    """The node, and all below it that is used nowhere else."""
    tree, kept = TreeIndex(document), kept_anyway(document)
    going = {tree.node(id_).id}
    for below in reversed(tree.bottom_up(id_)):
        if below not in kept and going.issuperset(tree.parents(below)):
            going.add(below)
    return [tree.nodes[below] for below in tree.branch(id_) if below in going]
