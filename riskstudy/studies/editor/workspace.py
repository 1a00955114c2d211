"""What the Model page shows: the diagram, the selected node's panel, and what the model lacks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from django.http import QueryDict
from django.urls import reverse

from riskstudy.diagrams import Diagram, draw_tree
from riskstudy.diagrams.tree import root_of
from riskstudy.document import checks
from riskstudy.document.edits import structure
from riskstudy.document.edits.losses import loss_warnings
from riskstudy.document.references import uses_outside_the_tree
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.document.wording import Wording, key_name
from riskstudy.problems import Problem
from riskstudy.studies.answered import answer_warnings
from riskstudy.studies.editor import selectors
from riskstudy.studies.editor.fields import stamp_of, values_of
from riskstudy.studies.editor.forms import NewNodeForm, TopForm, node_form
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen
from riskstudy.web.forms import Form

_PANELS_OF_A_GATE = ("existing", "place", "replace", "delete")
_PANELS_OF_AN_EVENT = ("develop", "place", "replace", "delete")


@dataclass(frozen=True)
class Workspace:
    study: Study
    node: str = ""
    under: str = ""
    """The gate above the selected appearance of a repeated node."""
    panel: str = ""
    adding_to: str = ""
    """The gate that the add bar stays with, where the selection may move without its user's choosing."""
    form: Form | None = None
    """One that was refused, to show again."""
    form_seen: Seen | None = None
    """The state that its values were shown in."""
    new_node_form: Form | None = None
    """One that was refused in the bar that adds a cause."""
    question: Mapping[str, str] | None = None
    """The fields of a command that waits to be confirmed."""
    notice: str = ""
    remarks: Sequence[str] = ()
    """Unlike the notice, these stay in sight."""
    namesake: Problem | None = None
    """Of the cause that was just added."""
    problems: Sequence[Problem] = ()

    @property
    def refused(self) -> bool:
        return self.form is not None or self.new_node_form is not None or bool(self.problems)

    @property
    def address(self) -> str:
        query = {key: value for key in ("node", "under", "panel") if (value := getattr(self, key))}
        return reverse("model", args=[self.study.pk]) + (f"?{urlencode(query)}" if query else "")


def context_of(at: Workspace, view: QueryDict, *, can_edit: bool) -> dict[str, Any]:
    """`view` holds the reader's own `root`, `closed` and `open` gates, and the events of a chosen `cut` set."""
    document = at.study.document
    tree, gaps = TreeIndex(document), checks.model_gaps(document)
    node = tree.nodes.get(at.node) or (None if at.node else tree.nodes.get(root_of(tree, view.get("root")) or ""))
    parents = tree.parents(node.id) if node else ()
    under = at.under if at.under in parents else next(iter(parents), "")
    selected_gate = node if isinstance(node, Gate) else tree.gates.get(under)
    node_gaps = [gap for gap in gaps if gap.subject in tree.nodes and gap.field != "value"]
    diagram = _diagram(at.study, node, view, {gap.subject for gap in node_gaps})
    panel = at.panel if at.form else _panel(tree, node, at.panel, can_edit=can_edit)
    return {
        "study": at.study,
        "at": at,
        "node": node,
        "node_id": node.id if node else at.node,
        "node_query": "?" + urlencode({"node": node.id if node else "", "under": under}),
        "branch_query": "" if diagram.root in (None, tree.top) else "?" + urlencode({"root": diagram.root}),
        "is_gate": isinstance(node, Gate),
        "under": tree.gates.get(under),
        "parents": [tree.gates[id_] for id_ in parents],
        "uses": uses_outside_the_tree(document).get(node.id, []) if node else [],
        "selected_gate": selected_gate,
        "add_to": tree.gates.get(at.adding_to) if at.adding_to else selected_gate,
        "new_node_form": at.new_node_form or NewNodeForm(),
        "next_ids": {
            "gate": at.study.new_ids(document).take(gate=True),
            "event": at.study.new_ids(document).take(gate=False),
        },
        "seen": Seen(at.study),
        "panel_seen": at.form_seen or Seen(at.study),
        "top": tree.top,
        "diagram": diagram,
        "gaps": [(gap, tree.nodes[gap.subject] if gap in node_gaps else None) for gap in gaps[:20]],
        "gap_count": len(gaps),
        "own_gaps": [gap for gap in node_gaps if node and gap.subject == node.id],
        "loose": [tree.nodes[id_] for id_ in tree.loose()],
        "barriers": {id_ for event_tree in document.event_trees for id_ in event_tree.asked()},
        "panel": panel,
        "replacement": view.get("by"),
        "panel_template": f"studies/editor/panels/{panel}.html",
        "categories": selectors.category_names(document) if panel == "event" else (),
        **(_panel_context(at.study, tree, node, panel) if node else {"form": TopForm()}),
        **({"form": at.form} if at.form else {}),
    }


def _diagram(study: Study, node: Gate | Event | None, view: QueryDict, unfinished: set[str]) -> Diagram:
    document = study.document
    return draw_tree(
        document,
        root=view.get("root"),
        # An empty line in each box, for the preview to fill.
        probabilities={part.id: "" for part in document.nodes},
        cut_set=set(view.getlist("cut")),
        link=lambda id_: f"?node={quote(id_, safe='')}",
        selected=node.id if node else None,
        collapsed=set(view.getlist("closed")),
        opened=set(view.getlist("open")),
        unfinished=unfinished,
    )


def _panel(tree: TreeIndex, node: Gate | Event | None, asked: str, *, can_edit: bool) -> str:
    if node is None and tree.top:
        return "gone"
    if not can_edit:
        return "read"
    if node is None:
        return "start"
    if isinstance(node, Gate):
        return asked if asked in _PANELS_OF_A_GATE else "gate"
    return asked if asked in _PANELS_OF_AN_EVENT else "event"


def _panel_context(study: Study, tree: TreeIndex, node: Gate | Event, panel: str) -> dict[str, Any]:
    match panel:
        case "start" | "question":
            return {}
        case "gate" | "event":
            return {"form": node_form(None, node, tree)}
        case "place":
            below = set(tree.branch(node.id))
            return {"choices": [gate for gate in tree.gates.values() if gate.id not in below]}
        case "existing":
            excluded = tree.with_ancestors([node.id]).union(tree.inputs(node.id))
            return {"choices": [other for other in tree.nodes.values() if other.id not in excluded]}
        case "replace":
            above = tree.with_ancestors([node.id])
            return {"choices": [other for other in tree.nodes.values() if other.id not in above]}
        case "delete":
            if node.id in uses_outside_the_tree(study.document):
                return {}
            going = structure.going_with(study.document, node.id)
            after = structure.with_nodes(study.document, [], without={each.id for each in going})
            staying = len(tree.branch(node.id)) - len(going)
            return {"going": going, "staying": staying, **_warnings(study, after)}
        case "develop":
            return _warnings(study, structure.make_gate(study.document, node.id))
    words = Wording(study.document)
    texts = ("label", "description", "source")
    shown = (
        (key, value if key in texts else words.value(type(node), key, value)) for key, value in values_of(node).items()
    )
    return {"facts": [(key_name(type(node), key), value) for key, value in shown]}


def _warnings(study: Study, after: Document) -> dict[str, Any]:
    """The very ones that the command will ask about, so that it need not ask again."""
    warnings = [*answer_warnings(study, study.document, after), *loss_warnings(study.document, after)]
    return {"warnings": warnings, "warned": stamp_of(warnings)}
