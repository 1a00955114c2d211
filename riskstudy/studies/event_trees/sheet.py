"""All the fields of one event tree's page. They are sent together, so that no button loses what was typed."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from django.core.paginator import Paginator

from riskstudy.document.edits import branches, entries, event_trees, structure
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.event_tree_columns import Steps, barriers_of, branch_wording, columns_of
from riskstudy.document.kinds import EVENT_TREES
from riskstudy.document.schema import Document, EventTree
from riskstudy.document.tree_index import TreeIndex
from riskstudy.document.wording import Wording
from riskstudy.studies.event_trees.forms import BarrierForm, NewBarrierForm, SheetForm, TreeForm
from riskstudy.studies.event_trees.grid import end_name, grid_rows

PATHS_ON_A_PAGE = 64


class LeftOver(NamedTuple):
    """What was typed for a path or a barrier that the tree no longer has."""

    place: str
    text: str


class Sheet:
    """The page for the tree as it is in `document`, with the fields that were `sent`."""

    def __init__(self, document: Document, tree: str, page: str | None, sent: Mapping[str, Any] | None = None):
        self.document, self.tree = document, event_trees.tree_in(document, tree)
        self.columns, self.nodes = columns_of(self.tree), TreeIndex(document).nodes
        paths, asked = self.tree.paths(), self.tree.asked()
        self.page = Paginator(paths, PATHS_ON_A_PAGE).get_page(page)
        self.open_paths = sum(outcome is None for _steps, outcome in paths)

        self.form = TreeForm(initial={"label": self.tree.label, "share": self.tree.share})
        words = Wording(document)
        self.ends: dict[str, Steps] = {}
        self.numbers: list[int] = []
        for number, (steps, outcome) in enumerate(paths, 1):
            name = end_name(steps)
            # A path that was typed on stays on the page, wherever a change of the tree has put it.
            if self.page.start_index() <= number <= self.page.end_index() or name in (sent or ()):
                self.ends[name] = steps
                self.numbers.append(number)
                self.form.add_end(name, number, words.path(steps), words.name("outcomes", outcome) if outcome else "")
        self.cells = grid_rows(self.columns, list(self.ends.values()))
        self.barriers = [BarrierForm(self.nodes[barrier.event], barrier) for barrier in barriers_of(self.tree)]
        others = (node for id_, node in self.nodes.items() if id_ not in asked and id_ != document.top)
        self.new = NewBarrierForm(others, [self.nodes[id_] for id_ in asked], has_open_paths=self.open_paths > 0)
        for form in self.forms:
            form.fill(sent)
        self.left_over: list[LeftOver] = []

    @property
    def forms(self) -> list[SheetForm]:
        return [self.form, *self.barriers, self.new]

    @property
    def has_typing(self) -> bool:
        return bool(self.left_over) or any(form.changed_data for form in self.forms)

    def heads(self) -> list[str]:
        return [self.nodes[barrier.event].name for barrier in self.columns.barriers]

    def rows(self) -> Iterator[dict[str, object]]:
        for number, cells, name in zip(self.numbers, self.cells, self.ends, strict=True):
            yield {"number": number, "cells": cells, "end": self.form[name]}

    def barrier_rows(self) -> Iterator[dict[str, object]]:
        forked = {self.columns.barriers[column].event for column in self.columns.of_fork.values()}
        for form, barrier in zip(self.barriers, barriers_of(self.tree), strict=True):
            sides = {"occurs": branch_wording(barrier, True), "otherwise": branch_wording(barrier, False)}
            yield {"form": form, "node": form.node, "sides": sides, "is_asked": barrier.event in forked}

    @property
    def asks_experts(self) -> bool:
        return any(getattr(form.node, "elicited", False) for form in self.barriers)

    @property
    def has_errors(self) -> bool:
        return any(form.errors for form in self.forms)

    @property
    def marked(self) -> list[tuple[str, str, str]]:
        """The id, the place and the message of each field's error."""
        return [
            (form[name].auto_id, form.place(name), " ".join(map(str, form.errors[name])))
            for form in self.forms
            for name in form.fields
            if name in form.errors
        ]

    def commands(self) -> dict[str, Callable[[EventTree], EventTree]]:
        """What each button does to the tree, once the typed values are in."""
        found: dict[str, Callable[[EventTree], EventTree]] = {"save": lambda tree: tree}
        for form in self.barriers:
            for side, first in (("earlier", True), ("later", False)):
                found[f"{side}-{form.prefix}"] = partial(branches.shift_barrier, event=form.node.id, earlier=first)
            for side, first in (("occurs", True), ("otherwise", False)):
                remove = partial(branches.remove_barrier, event=form.node.id, keep_occurs=first)
                found[f"remove-{side}-{form.prefix}"] = remove
        for cell in (cell for row in self.cells for cell in row):
            ask, keep = (
                partial(branches.ask, after=cell.steps, event=cell.event),
                partial(branches.keep_only, kept=cell.steps),
            )
            found[cell.command] = ask if cell.wording is None else keep
        return found

    def apply(self, document: Document, ids: NewIds, command: Callable[[EventTree], EventTree]) -> Document:
        typed = {name: self.form.cleaned_data[name] for name in self.form.changed_data}
        tree = self.tree.model_copy(update={key: typed[key] for key in ("label", "share") if key in typed})
        for form in self.barriers:
            if {"occurs", "otherwise"} & set(form.changed_data):
                tree = branches.reword(tree, form.barrier(form.node.id))
        document = structure.with_nodes(document, [form.revised_node() for form in self.barriers])
        outcomes: dict[Steps, str | None] = {}
        for name in (name for name in self.ends if name in typed):
            outcomes[self.ends[name]] = None
            if typed[name]:
                document, outcomes[self.ends[name]] = event_trees.with_outcome(document, typed[name])
        tree = command(branches.set_outcomes(tree, outcomes) if outcomes else tree)
        if self.new.is_wanted:
            document, tree = self._with_new_barrier(document, tree, ids)
        return event_trees.with_tree(document, tree)

    def drop(self, document: Document, command: str) -> Document:
        """Carry out a button that takes paths away, or the whole tree."""
        if command == "delete":
            return entries.delete(document, EVENT_TREES, self.tree.id)
        tree = event_trees.tree_in(document, self.tree.id)
        return event_trees.without_idle_blanks(
            event_trees.with_tree(document, self.commands()[command](tree)), tree.asked()
        )

    def _with_new_barrier(self, document: Document, tree: EventTree, ids: NewIds) -> tuple[Document, EventTree]:
        new, id_ = self.new, self.new.cleaned_data["existing"]
        if not id_:
            id_ = ids.take(gate=new.is_gate)
            document = structure.with_nodes(document, [new.new_node(id_)])
        barrier = new.barrier(id_)
        if not (barrier.occurs or barrier.otherwise):
            elsewhere = (each for other in document.event_trees for each in other.barriers if each.event == id_)
            barrier = next(elsewhere, barrier)
        return document, branches.add_barrier(tree, barrier, on_every_path=new.cleaned_data["where"] == "every")
