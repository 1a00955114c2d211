"""Event trees, and the outcomes that they end in."""

import re
from collections.abc import Collection, Mapping
from itertools import chain, count

from riskstudy.document.checks.scenarios import ties
from riskstudy.document.references import uses_outside_the_tree
from riskstudy.document.schema import Document, EventTree, Outcome
from riskstudy.problems import refusal, with_suggestion
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

_ID_LENGTH = 40


def _id_from(label: str, taken: Collection[str], fallback: str) -> str:
    stem = "_".join(re.findall(r"\w+", label.lower()))[:_ID_LENGTH] or fallback
    return next(id_ for id_ in chain([stem], (f"{stem}_{number}" for number in count(2))) if id_ not in taken)


def tree_in(document: Document, id_: str) -> EventTree:
    found = next((tree for tree in document.event_trees if tree.id == id_), None)
    if found is None:
        message = _("The study has no event tree “%(id)s”.") % {"id": id_}
        raise refusal("unknown_id", with_suggestion(message, id_, (tree.id for tree in document.event_trees)))
    return found


def with_tree(document: Document, tree: EventTree) -> Document:
    """The tree takes the place of the one with its id, or comes last."""
    trees = {each.id: each for each in (*document.event_trees, tree)}
    return document.model_copy(update={"event_trees": list(trees.values())})


def empty_tree(document: Document, label: str, share: float) -> EventTree:
    return EventTree(id=_id_from(label, {tree.id for tree in document.event_trees}, "tree"), label=label, share=share)


def without_idle_blanks(document: Document, ids: Collection[str]) -> Document:
    """Of these former barriers, those go that stand nowhere and hold no figure of their own: they would block a run."""
    inputs = chain.from_iterable(gate.inputs for gate in document.gates)
    idle = set(ids) - {document.top, *inputs, *uses_outside_the_tree(document)}
    events = [event for event in document.events if event.id not in idle or (event.figure_keys and not event.elicited)]
    gates = [gate for gate in document.gates if gate.id not in idle or gate.inputs]
    return document.model_copy(update={"events": events, "gates": gates})


def with_outcome(document: Document, name: str) -> tuple[Document, str]:
    """The study with an outcome of this name, which is new unless it has one, and that outcome's id."""
    exact = (outcome for outcome in document.outcomes if outcome.name == name)
    if found := next(
        chain(exact, (each for each in document.outcomes if match_key(each.name) == match_key(name))), None
    ):
        return document, found.id
    outcome = Outcome(id=_id_from(name, {each.id for each in document.outcomes}, "outcome"), label=name)
    return document.model_copy(update={"outcomes": [*document.outcomes, outcome]}), outcome.id


def trees_by_outcome(document: Document) -> dict[str, list[EventTree]]:
    users: dict[str, list[EventTree]] = {outcome.id: [] for outcome in document.outcomes}
    for tree in document.event_trees:
        for id_ in {outcome for _steps, outcome in tree.paths() if outcome is not None}:
            users[id_].append(tree)
    return users


def free_share(document: Document, outcome: str, event_tree: str | None, *, apart_from: str | None = None) -> float:
    """The share of an outcome's frequency that no scenario has taken, in the event tree where least is left."""
    tied = ties(document)
    trees = [tree.id for tree in trees_by_outcome(document).get(outcome, []) if event_tree in (None, tree.id)]
    taken = (sum(each.share for each in tied.get((tree, outcome), []) if each.id != apart_from) for tree in trees)
    return max(0, round(1 - max(taken, default=0), 12))


def rename_outcomes(document: Document, labels: Mapping[str, str]) -> Document:
    outcomes = [each.model_copy(update={"label": labels.get(each.id, each.label)}) for each in document.outcomes]
    for renamed in (outcome for outcome in outcomes if outcome.id in labels):
        if any(other is not renamed and match_key(other.name) == match_key(renamed.name) for other in outcomes):
            raise refusal("doubled_id", _("Two outcomes would have the name “%(name)s”.") % {"name": renamed.name})
    return document.model_copy(update={"outcomes": outcomes})
