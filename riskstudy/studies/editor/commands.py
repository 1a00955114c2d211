"""What the Model page can ask for. Each command reads its request, calls a service, and says what to show next."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from django.http import QueryDict
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.document.change_words import sentences, summary
from riskstudy.document.edits import copies, entries, structure
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.losses import loss_warnings, replacing_warnings
from riskstudy.document.edits.namesakes import namesake_of, namesake_warnings
from riskstudy.document.kinds import EVENTS, GATES, Kind
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem, UnconfirmedError
from riskstudy.studies.editor.fields import ConfirmableForm
from riskstudy.studies.editor.forms import NewNodeForm, TopForm, node_form
from riskstudy.studies.editor.workspace import Workspace
from riskstudy.studies.entries import entries_change
from riskstudy.studies.models import Change, Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change
from riskstudy.studies.undo import change_redo, change_undo

_QUESTION_FIELDS = ("command", "node", "under", "gate", "before", "by")


@dataclass(frozen=True)
class Command:
    at: Workspace
    actor: User
    data: QueryDict
    seen: Seen

    def new_ids(self, document: Document) -> NewIds:
        return self.at.study.new_ids(document)

    def change(self, service: Callable[..., Study], **arguments: object) -> Study:
        change = partial(service, study=self.at.study, actor=self.actor, seen=self.seen, **arguments)
        return ConfirmableForm(self.data).confirming(change)

    def edit(
        self,
        edit: Callable[[Document], Document],
        warnings: Callable[[Document, Document], Iterable[Problem]] = loss_warnings,
        **shown: str,
    ) -> Workspace:
        return self.done(self.change(study_change, edit=edit, warnings=warnings), **shown)

    def done(self, study: Study, **shown: str) -> Workspace:
        was = {"node": self.at.node, "under": self.at.under, "adding_to": self.at.adding_to, "notice": ""} | shown
        return Workspace(study, was["node"], was["under"], adding_to=was["adding_to"], notice=was["notice"])


def carry_out(command: Command) -> Workspace:
    """A command with warnings and no form of its own is shown again as a question."""
    try:
        return COMMANDS[command.data.get("command", "")](command)
    except UnconfirmedError as error:
        form = ConfirmableForm(command.data)
        form.warnings = error.problems
        fields = {key: command.data.get(key, "") for key in _QUESTION_FIELDS if key in command.data}
        return replace(command.at, panel="question", form=form, form_seen=command.seen, question=fields)


def _add(command: Command) -> Workspace:
    """A cause of the selected gate, or the top event of a study that has none."""
    gate = command.at.node
    form = (NewNodeForm if gate else TopForm)(command.data)
    if form.is_valid():
        with form.showing_problems():
            # Two top events cannot be joined, so the second is refused outright.
            return _add_new(command if gate else replace(command, seen=Seen(command.at.study)), form, gate)
    if gate:
        return replace(command.at, adding_to=gate, new_node_form=form)
    return replace(command.at, panel="start", form=form)


def _add_new(command: Command, form: NewNodeForm, gate: str) -> Workspace:
    """A second cause with one label is asked about afterwards, so that the causes typed behind it are not held up."""

    def edit(document: Document) -> Document:
        node = form.node(command.new_ids(document).take(gate=form.is_gate))
        if isinstance(node, Gate) and not gate:
            return structure.start(document, node)
        return structure.add(document, node, gate)

    done = command.edit(edit, lambda before, after: (), under=gate, adding_to="")
    added = (done.study.document.gates if form.is_gate else done.study.document.events)[-1]
    notice = _("“%(name)s” is added.") % {"name": added.name}
    if isinstance(added, Gate) and added.k:
        notice += " " + _("It needs %(k)s of its causes, however many you add.") % {"k": added.k}
    return replace(done, node=added.id, notice=notice, namesake=namesake_of(done.study.document, added))


def _save(command: Command) -> Workspace:
    at, tree = command.at, TreeIndex(command.seen.document)
    node = tree.node(at.node)
    form = node_form(command.data, node, tree)
    if form.is_valid():
        with form.showing_problems():
            changes = {node.id: form.changes()}
            renamed = entries.renamings(changes)
            warnings = partial(namesake_warnings, renamed=renamed)
            return command.done(
                command.change(entries_change, kind=_kind(node), changes=changes, warnings=warnings),
                node=renamed.get(node.id, node.id),
                adding_to=renamed.get(at.adding_to, at.adding_to),
                notice=_("Saved."),
            )
    return replace(at, panel="gate" if isinstance(node, Gate) else "event", form=form, form_seen=command.seen)


def _kind(node: Gate | Event) -> Kind:
    return GATES if isinstance(node, Gate) else EVENTS


def _move(command: Command) -> Workspace:
    """To the `gate`, ahead of its input `before` if one is named. So it is for reusing and copying too."""
    at, gate, before = command.at, command.data.get("gate", ""), command.data.get("before")
    return command.edit(lambda document: structure.move(document, at.node, at.under, gate, before), under=gate)


def _reuse(command: Command) -> Workspace:
    at, gate, before = command.at, command.data.get("gate", ""), command.data.get("before")
    notice = _("It now stands in one more place, and is the same in each.")
    return command.edit(lambda document: structure.reuse(document, at.node, gate, before), under=gate, notice=notice)


def _copy(command: Command) -> Workspace:
    gate, before = command.data.get("gate", ""), command.data.get("before")
    made: list[copies.Copied] = []

    def edit(document: Document) -> Document:
        made.append(copies.copy(document, command.at.node, gate, command.new_ids(document), before))
        return made[-1].document

    done = command.edit(edit, lambda before, after: made[-1].warnings, node=gate, under="")
    if remarks := made[-1].remarks:
        return replace(done, notice=_("The copy's events are new ones."), remarks=remarks)
    return replace(done, notice=_("The copy's events are new ones, which fail independently of the originals."))


def _replace(command: Command) -> Workspace:
    node, by = command.at.node, command.data.get("by", "")
    return command.edit(
        lambda document: structure.replace(document, node, by),
        lambda before, after: replacing_warnings(before, after, node, by),
        node=by,
        notice=_("It now stands in one more place, and is the same in each."),
    )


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
        return command.edit(
            lambda document: entries.delete(document, _kind(node), node.id),
            node=at.under,
            under="",
            notice=_("Deleted. Undo brings it back."),
        )
    return replace(at, panel="delete", form=form)


def _make_gate(command: Command) -> Workspace:
    form = ConfirmableForm(command.data)
    form.full_clean()
    with form.showing_problems():
        return command.edit(lambda document: structure.make_gate(document, command.at.node), adding_to="")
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
    nearest = (*(line.node for line in lines), command.at.node, command.at.under)
    node = next((id_ for id_ in nearest if id_ in present), "")
    told = message % {"change": sentences(change.patch, study.document)}
    return command.done(study, node=node, under="", notice=told)


def _undo(command: Command) -> Workspace:
    study, undone = change_undo(study=command.at.study, actor=command.actor)
    return _taken_back(command, study, undone, _("Undone: %(change)s"))


def _redo(command: Command) -> Workspace:
    study, _undo_step = change_redo(study=command.at.study, actor=command.actor)
    return _taken_back(command, study, study.changes.get(revision=study.revision), _("Redone: %(change)s"))


COMMANDS: dict[str, Callable[[Command], Workspace]] = {
    "add": _add,
    "save": _save,
    "move": _move,
    "reuse": _reuse,
    "copy": _copy,
    "replace": _replace,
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
