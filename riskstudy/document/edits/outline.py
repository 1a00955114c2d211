"""Make a branch what its outline says."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from riskstudy import limits
from riskstudy.document.edits.gates import keys_cleared_by, with_inputs
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.losses import loss_warnings
from riskstudy.document.edits.namesakes import namesake_warnings
from riskstudy.document.edits.outline_lines import Line, read_outline
from riskstudy.document.edits.structure import kept_anyway, with_nodes, without_gates_in_groups
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem, refuse_if_any
from riskstudy.translation import gettext as _


@dataclass(frozen=True)
class OutlineEdit:
    root: str | None
    """None in a study with no top event."""
    text: str

    def apply(self, document: Document, ids: NewIds) -> Document:
        tree = TreeIndex(document)
        root = tree.gate(self.root).id if self.root else tree.top
        lines = read_outline(self.text, tree, self.root)
        ids.reserve(line.id for line in lines)
        for line in lines:
            line.id = line.id or ids.take(gate=_is_gate([line]) or line is lines[0])
        by_id: dict[str, list[Line]] = {}
        for line in lines:
            by_id.setdefault(line.id, []).append(line)
        branch = tree.bottom_up(root) if root else []
        shown = set(branch)
        nodes = [_node(tree, same, was_shown=id_ in shown, heads=id_ == lines[0].id) for id_, same in by_id.items()]
        refuse_if_any(each for node in nodes for each in _problems(by_id[node.id], node))
        edited = with_nodes(document, nodes).model_copy(update={"top": tree.top or lines[0].id})
        now, kept = TreeIndex(edited), kept_anyway(document)
        going: set[str] = set()
        for id_ in reversed(branch):
            if id_ not in by_id and id_ not in kept and going.issuperset(now.parents(id_)):
                going.add(id_)
        return without_gates_in_groups(with_nodes(edited, [], without=going))


def outline_warnings(before: Document, after: Document) -> Iterator[Problem]:
    """What the writer may not have meant."""
    was, now = TreeIndex(before), TreeIndex(after)
    for id_, node in was.nodes.items():
        gate = now.gates.get(id_)
        if id_ not in now.nodes:
            message = _("“%(name)s” will be deleted.")
        elif isinstance(node, Event) and node.figure_keys and gate:
            message = _("“%(name)s” becomes a gate and loses its figure.")
        elif isinstance(node, Gate) and (node.strengths or node.probabilities) and gate and gate.type != node.type:
            message = _("“%(name)s” becomes another kind of gate and loses its figures.")
        else:
            continue
        yield Problem("deleted", id_, message % {"name": node.name})
    yield from loss_warnings(before, after)
    for problem in namesake_warnings(before, after):
        if problem.place in was.nodes:
            advice = _("If they are one and the same, end its line with {%(id)s}.") % {"id": problem.place}
            yield replace(problem, message=f"{problem.message} {advice}", subject="")
        else:
            message = _(
                "Several events are called “%(name)s”, and each will fail independently. "
                "If they are one and the same, give their lines the same id."
            )
            yield Problem(problem.code, "", message % {"name": now.nodes[problem.place].name})


def _is_gate(same: list[Line]) -> bool:
    return any(line.below or "type" in line.changes for line in same)


def _problems(same: list[Line], node: Gate | Event) -> Iterator[Problem]:
    """Of the lines that share this node's id."""
    changes: dict[str, Any] = {}
    inputs: list[str] = []
    for line in same:
        below = [cause.id for cause in line.below]
        if len(line.changes.get("label", "")) > limits.LABEL_LENGTH:
            message = _("The text is longer than the limit of %(limit)s characters.")
            yield line.problem(message % {"limit": limits.LABEL_LENGTH})
        if "\t" in line.id:
            yield line.problem(_("An id cannot hold a tab or a line break."))
        if isinstance(node, Gate) and line.mark and line.mark.total not in (None, len(node.inputs)):
            message = _("The gate speaks of %(stated)s inputs, but the number below it is %(count)s.")
            yield line.problem(message % {"stated": line.mark.total, "count": len(node.inputs)})
        disagrees = any(changes.get(key, value) != value for key, value in line.changes.items())
        if disagrees or (below and inputs and below != inputs):
            message = _("An earlier line gives {%(id)s} another label, gate or causes. One id is one gate or event.")
            yield line.problem(message % {"id": line.id})
        changes, inputs = changes | line.changes, inputs or below


def _node(tree: TreeIndex, same: list[Line], *, was_shown: bool, heads: bool) -> Gate | Event:
    id_, known = same[0].id, tree.nodes.get(same[0].id)
    changes = {key: value for line in same for key, value in line.changes.items()}
    if not (heads or isinstance(known, Gate) or _is_gate(same)):
        return (known or Event(id=id_)).model_copy(update=changes)
    inputs = next(([cause.id for cause in line.below] for line in same if line.below), [])
    if not isinstance(known, Gate):
        known = Gate(
            id=id_, type="or", label=known.label if known else "", description=known.description if known else ""
        )
    gate = known.model_copy(update=changes | keys_cleared_by(changes.get("type", known.type)))
    # A gate from elsewhere in the model is brought in by its id alone, and keeps its causes.
    return with_inputs(gate, inputs) if inputs or was_shown else gate
