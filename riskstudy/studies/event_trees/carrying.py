"""Carry what was typed on an event tree's page over to the tree as it is now.

A colleague's change can reorder, divide or join the paths, and then no merge of stored values says where an outcome
belongs. So the typing itself is moved, to the fields that mean the same, and the page goes on from the latest tree.
"""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.display import UNDEFINED
from riskstudy.document.event_tree_paths import parts_of
from riskstudy.document.kinds import EVENT_TREES, OUTCOMES
from riskstudy.document.schema.base import NODES
from riskstudy.problems import Problem, StaleEditError, both_changed
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.event_trees.forms import BarrierForm, SheetForm
from riskstudy.studies.event_trees.grid import end_name
from riskstudy.studies.event_trees.selectors import others_changed
from riskstudy.studies.event_trees.sheet import LeftOver, Sheet
from riskstudy.studies.history import ids_taken_over
from riskstudy.studies.models import Study

_FIGURE = ("figure", "value")


class TreeGoneError(StaleEditError):
    """There is nothing to carry the typing to."""


class _Typed(NamedTuple):
    """One value, which is a field or the two fields of a figure."""

    form: SheetForm
    names: tuple[str, ...]

    @property
    def texts(self) -> list[str]:
        return [self.form.data[self.form.add_prefix(name)] for name in self.names]

    @property
    def stored(self) -> list[str]:
        return [self.form.stored_text(name) for name in self.names]

    def words(self, texts: list[str]) -> str:
        return ": ".join(filter(None, map(self.form.words, self.names, texts))) or UNDEFINED


def carried_over(typed: Sheet, study: Study, actor: User, revision: int) -> Sheet:
    """The study's sheet, with what was `typed` at this revision. A value that both have changed has an error."""
    if study.revision == revision:
        return typed
    taken_over = ids_taken_over(study, revision)
    if not EVENT_TREES.find(study.document, typed.tree.id) or (EVENT_TREES.id_space, typed.tree.id) in taken_over:
        message = (
            _("Someone else has meanwhile deleted this event tree.")
            if others_changed(study, typed.tree, actor, revision)
            else _("This event tree is no longer in the study.")
        )
        raise TreeGoneError([Problem("conflict", "", message)])
    by_others = study.changes.filter(revision__gt=revision, revision__lte=study.revision).exclude(actor=actor).exists()
    other_nodes = {id_ for space, id_ in taken_over if space == NODES}
    return _Carrier(typed, Sheet(study.document, typed.tree.id, None), other_nodes, by_others=by_others).sheet()


def changed_words() -> str:
    """For a value that its user's own undo, or their other page, has changed."""
    return _("This has meanwhile become “%(theirs)s”. Save again to replace that with “%(mine)s”.")


def _values_typed(form: SheetForm) -> Iterator[_Typed]:
    for names in dict.fromkeys(_FIGURE if name in _FIGURE else (name,) for name in form.changed_data):
        yield _Typed(form, names)


class _Carrier:
    def __init__(self, seen: Sheet, now: Sheet, other_nodes: set[str], *, by_others: bool) -> None:
        """`other_nodes` are the ids that now mean another gate or event."""
        self.seen, self.now, self.other_nodes, self.by_others = seen, now, other_nodes, by_others
        self.sent: dict[str, str] = {key: text for key, text in seen.form.data.items() if key == "warned"}
        self.moves: list[tuple[_Typed, tuple[str, ...]]] = []
        self.divided: set[str] = set()
        self.left_over: list[LeftOver] = []
        # Someone may have renamed an outcome, and its old name must not make a second one.
        self.outcome_names = {
            match_key(outcome.name): present.name
            for outcome in seen.document.outcomes
            if (present := OUTCOMES.find(now.document, outcome.id)) and present.name != outcome.name
        }

    def sheet(self) -> Sheet:
        for value in _values_typed(self.seen.form):
            if value.names[0] in self.seen.ends:
                self._carry_outcome(value)
            else:
                self._carry(value, value.names, value.texts)
        for form in self.seen.barriers:
            self._carry_barrier(form)
        self._carry_new_barrier()
        sheet = Sheet(self.now.document, self.now.tree.id, str(self.seen.page.number), self.sent)
        sheet.left_over = self.left_over
        forms = {form.prefix: form for form in sheet.forms}
        for value, names in self.moves:
            self._tell_of_change(value, _Typed(forms[value.form.prefix], names))
        return sheet

    def _carry(self, value: _Typed, names: tuple[str, ...], texts: list[str]) -> None:
        self.sent.update(zip(map(value.form.add_prefix, names), texts, strict=True))
        self.moves.append((value, names))

    def _leave(self, value: _Typed) -> None:
        self.left_over.append(LeftOver(value.form.place(value.names[-1]), value.words(value.texts)))

    def _outcome_now(self, name: str) -> str:
        return self.outcome_names.get(match_key(name), name)

    def _carry_outcome(self, value: _Typed) -> None:
        steps = self.seen.ends[value.names[0]]
        parts = [] if self.other_nodes & {step.event for step in steps} else parts_of(self.now.tree, steps)
        known = set(self.seen.tree.asked()) - self.other_nodes
        for part in parts:
            self._carry(value, (end_name(part),), [self._outcome_now(value.texts[0])])
            if any(step.event not in known for step in part):
                self.divided.add(end_name(part))
        if not parts:
            self._leave(value)

    def _carry_barrier(self, form: BarrierForm) -> None:
        present = next((each for each in self.now.barriers if each.prefix == form.prefix), None)
        for value in _values_typed(form):
            if present and form.node.id not in self.other_nodes and value.names[0] in present.fields:
                self._carry(value, value.names, value.texts)
            else:
                self._leave(value)

    def _carry_new_barrier(self) -> None:
        form = self.seen.new
        if not form.changed_data:
            return
        self.sent.update(form.data)
        existing = form["existing"].data
        if existing and (existing in self.other_nodes or existing not in self.now.nodes):
            self.sent[form.add_prefix("existing")] = ""
            self._leave(_Typed(form, ("existing",)))

    def _tell_of_change(self, was: _Typed, now: _Typed) -> None:
        form, name = now.form, now.names[-1]
        if name in form.errors or not self._differs_from_stored(now):
            return
        seen = [self._outcome_now(text) for text in was.stored] if was.names[0] in self.seen.ends else was.stored
        if now.stored != seen:
            theirs, mine = now.words(now.stored), now.words(now.texts)
            own = changed_words() % {"theirs": theirs, "mine": mine}
            form.add_error(name, both_changed(theirs, mine) if self.by_others else own)
        elif name in self.divided:
            form.add_error(
                name, _("A new barrier has divided the path that you typed this for. Check it, and save again.")
            )

    @staticmethod
    def _differs_from_stored(value: _Typed) -> bool:
        """It does not where two people typed the same, or where one save came twice."""
        form, name = value.form, value.names[-1]
        if isinstance(form, BarrierForm) and value.names == _FIGURE:
            return not form.is_valid() or form.revised_node().model_copy(update={"label": form.node.label}) != form.node
        if name == "share":
            return bool(form.cleaned_data[name] != form.initial[name])
        if name.startswith("end-"):
            return match_key(value.texts[0]) != match_key(value.stored[0])
        return name in form.changed_data
