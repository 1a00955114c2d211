"""All the fields of one event tree's page. They are sent together, so that no button loses what was typed."""

from collections.abc import Callable, Iterator
from functools import partial

from django.core.paginator import Paginator
from django.http import QueryDict

from riskstudy.document.edits import branches, entries, event_trees, structure
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.event_tree_columns import Steps, barriers_of, branch_wording, columns_of
from riskstudy.document.kinds import EVENT_TREES
from riskstudy.document.schema import Document, EventTree
from riskstudy.document.tree_index import TreeIndex
from riskstudy.studies.event_trees.forms import BarrierForm, NewBarrierForm, TreeForm
from riskstudy.studies.event_trees.grid import grid_rows, key_of
from riskstudy.web.forms import Form

PATHS_ON_A_PAGE = 64


class Sheet:
    """The page for the tree as it is in `document`."""

    def __init__(self, document: Document, tree: str, page: str | None, data: QueryDict | None = None):
        self.document, self.tree = document, event_trees.tree_in(document, tree)
        self.columns, self.nodes = columns_of(self.tree), TreeIndex(document).nodes
        paths, asked = self.tree.paths(), self.tree.asked()
        self.page = Paginator(paths, PATHS_ON_A_PAGE).get_page(page)
        self.cells = grid_rows(self.columns, [steps for steps, _outcome in self.page])
        self.open_paths = sum(outcome is None for _steps, outcome in paths)

        self.form = TreeForm(data, initial={"label": self.tree.label, "share": self.tree.share})
        names = {outcome.id: outcome.name for outcome in document.outcomes}
        self.ends = {f"end-{key_of(steps)}": steps for steps, _outcome in self.page}
        for number, (name, (_steps, outcome)) in enumerate(
            zip(self.ends, self.page, strict=True), self.page.start_index()
        ):
            self.form.add_end(name, number, names[outcome] if outcome else "")
        self.barriers = [
            BarrierForm(self.nodes[barrier.event], barrier, data, prefix=key_of(barrier.event))
            for barrier in barriers_of(self.tree)
        ]
        others = (node for id_, node in self.nodes.items() if id_ not in asked and id_ != document.top)
        self.new = NewBarrierForm(others, data, has_open_paths=self.open_paths > 0)

    @property
    def forms(self) -> list[Form]:
        return [self.form, *self.barriers, self.new]

    def heads(self) -> list[str]:
        return [self.nodes[barrier.event].name for barrier in self.columns.barriers]

    def rows(self) -> Iterator[dict[str, object]]:
        for number, (cells, name) in enumerate(zip(self.cells, self.ends, strict=True), self.page.start_index()):
            yield {"number": number, "cells": cells, "end": self.form[name]}

    def barrier_rows(self) -> Iterator[dict[str, object]]:
        forked = {self.columns.barriers[column].event for column in self.columns.of_fork.values()}
        for form, barrier in zip(self.barriers, barriers_of(self.tree), strict=True):
            sides = {"occurs": branch_wording(barrier, True), "otherwise": branch_wording(barrier, False)}
            yield {"form": form, "node": form.node, "sides": sides, "is_asked": barrier.event in forked}

    @property
    def asks_experts(self) -> bool:
        return any(getattr(form.node, "elicited", False) for form in self.barriers)

    def is_valid(self) -> bool:
        return not [form for form in self.forms if not form.is_valid()]

    @property
    def has_errors(self) -> bool:
        return any(form.errors for form in self.forms)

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

    def delete(self, document: Document) -> Document:
        return entries.delete(document, EVENT_TREES, self.tree.id)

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
        return event_trees.without_idle_blanks(event_trees.with_tree(document, tree), self.tree.asked())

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
