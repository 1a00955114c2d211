"""What the Model page can ask for. Each command reads its request, calls a service, and says what to show next."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.document.change_words import summary
from riskstudy.document.edits import structure
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.kinds import EVENTS, GATES, Kind
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.studies.editor.fields import ConfirmableForm
from riskstudy.studies.editor.forms import NewNodeForm, TopForm, node_form
from riskstudy.studies.editor.workspace import Workspace
from riskstudy.studies.entries import entries_change, entry_delete
from riskstudy.studies.models import Change, Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change
from riskstudy.studies.undo import change_redo, change_undo


@dataclass(frozen=True)
class Command:
    at: Workspace
    actor: User
    data: QueryDict
    seen: Seen

    @property
    def target(self) -> dict[str, Any]:
        """What every service asks for."""
        return {"study": self.at.study, "actor": self.actor, "seen": self.seen, "confirmed": "confirmed" in self.data}

    def new_ids(self, document: Document) -> NewIds:
        return self.at.study.new_ids(document)

    def edit(self, edit: Callable[[Document], Document], **shown: str) -> Workspace:
        return self.done(study_change(**self.target, edit=edit), **shown)

    def done(self, study: Study, **shown: str) -> Workspace:
        was = {"node": self.at.node, "under": self.at.under} | shown
        return Workspace(study, was["node"], was["under"], notice=shown.get("notice", ""))


def _add(command: Command) -> Workspace:
    """A cause of the selected gate, or the top event of a study that has none."""
    gate = command.at.node
    form = (NewNodeForm if gate else TopForm)(command.data)

    def edit(document: Document) -> Document:
        node = form.node(command.new_ids(document).take(gate=form.is_gate))
        return (
            structure.start(document, node)
            if isinstance(node, Gate) and not gate
            else structure.add(document, node, gate)
        )

    if form.is_valid():
        with form.showing_problems():
            done = command.edit(edit, notice=_("“%(name)s” is added.") % {"name": form.cleaned_data["label"]})
            added = (done.study.document.gates if form.is_gate else done.study.document.events)[-1]
            return replace(done, node=added.id, under=gate)
    return replace(command.at, new_node_form=form) if gate else replace(command.at, panel="start", form=form)


def _save(command: Command) -> Workspace:
    tree = TreeIndex(command.seen.document)
    node = tree.node(command.at.node)
    form = node_form(command.data, node, tree)
    if form.is_valid():
        with form.showing_problems():
            changes = form.changes()
            study = entries_change(**command.target, kind=_kind(node), changes={node.id: changes})
            return command.done(study, node=changes.get("id", node.id), notice=_("Saved."))
    return replace(command.at, panel="gate" if isinstance(node, Gate) else "event", form=form, form_seen=command.seen)


def _kind(node: Gate | Event) -> Kind:
    return GATES if isinstance(node, Gate) else EVENTS


def _place(how: str) -> Callable[[Command], Workspace]:
    """Move, reuse or copy the selected node to the `gate`, ahead of its input `before` if one is named."""

    def place(command: Command) -> Workspace:
        at, gate, before = command.at, command.data.get("gate", ""), command.data.get("before")
        if how == "move":
            return command.edit(lambda tree: structure.move(tree, at.node, at.under, gate, before), under=gate)
        if how == "reuse":
            notice = _("It now stands in one more place, and is the same in each.")
            return command.edit(lambda tree: structure.reuse(tree, at.node, gate, before), under=gate, notice=notice)
        notice = _("The copy's events are new ones, which fail independently of the originals.")
        return command.edit(
            lambda tree: structure.copy(tree, at.node, gate, command.new_ids(tree), before),
            node=gate,
            under="",
            notice=notice,
        )

    return place


def _shift(command: Command) -> Workspace:
    at, earlier = command.at, command.data["command"] == "earlier"
    return command.edit(lambda document: structure.shift(document, at.node, at.under, earlier=earlier))


def _detach(command: Command) -> Workspace:
    at = command.at
    return command.edit(lambda document: structure.detach(document, at.node, at.under), node=at.under, under="")


def _delete(command: Command) -> Workspace:
    at, node = command.at, TreeIndex(command.seen.document).node(command.at.node)
    form = ConfirmableForm(command.data)
    form.full_clean()
    with form.showing_problems():
        study = entry_delete(**command.target, kind=_kind(node), id_=node.id, previewed=True)
        return command.done(study, node=at.under, under="", notice=_("Deleted. Undo brings it back."))
    return replace(at, panel="delete", form=form)


def _make_gate(command: Command) -> Workspace:
    form = ConfirmableForm(command.data)
    form.full_clean()
    with form.showing_problems():
        return command.edit(lambda document: structure.make_gate(document, command.at.node))
    return replace(command.at, panel="develop", form=form)


def _insert_gate(command: Command) -> Workspace:
    at = command.at
    done = command.edit(
        lambda document: structure.insert_gate(document, at.node, at.under or None, command.new_ids(document))
    )
    return replace(done, node=done.study.document.gates[-1].id)


def _taken_back(command: Command, study: Study, change: Change, message: str) -> Workspace:
    """`change` is the one whose sentence the reader knows."""
    lines = summary(change.patch, study.document)
    present = {node.id for node in study.document.nodes}
    node = next((line.node for line in lines if line.node in present), command.at.node)
    return command.done(study, node=node, under="", notice=message % {"change": lines[0].text if lines else ""})


def _undo(command: Command) -> Workspace:
    study, undone = change_undo(study=command.at.study, actor=command.actor)
    return _taken_back(command, study, undone, _("Undone: %(change)s"))


def _redo(command: Command) -> Workspace:
    study, _undo_step = change_redo(study=command.at.study, actor=command.actor)
    return _taken_back(command, study, study.changes.get(revision=study.revision), _("Redone: %(change)s"))


COMMANDS: dict[str, Callable[[Command], Workspace]] = {
    "add": _add,
    "save": _save,
    **{how: _place(how) for how in ("move", "reuse", "copy")},
    "earlier": _shift,
    "later": _shift,
    "detach": _detach,
    "delete": _delete,
    "make_gate": _make_gate,
    "make_event": lambda command: command.edit(lambda document: structure.make_event(document, command.at.node)),
    "make_top": lambda command: command.edit(lambda document: structure.make_top(document, command.at.node)),
    "insert_gate": _insert_gate,
    "undo": _undo,
    "redo": _redo,
}
