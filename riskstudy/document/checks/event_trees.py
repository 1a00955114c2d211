"""Checks on event trees and their outcomes."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from riskstudy import limits
from riskstudy.document.checks.common import Suggester, doubled
from riskstudy.document.kinds import EVENT_TREES
from riskstudy.document.schema import Branch, Document, EventTree, Step
from riskstudy.document.wording import Wording
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

UNFINISHED_PATHS_TOLD = 10


def _problem(tree: EventTree, code: str, message: str, field: str = "", steps: Sequence[Step] = ()) -> Problem:
    place = EVENT_TREES.place(tree.id)
    if steps:
        words = (step.event if step.occurs else _("not %(id)s") % {"id": step.event} for step in steps)
        place = _("Event tree %(id)s, after %(steps)s") % {"id": tree.id, "steps": " → ".join(words)}
    return Problem(code, place, message, field=field)


def _named_problem(document: Document, tree: EventTree, code: str, message: str, steps: Sequence[Step] = ()) -> Problem:
    """For what is met on a page, which shows no ids. The other faults are those of a file."""
    place = _("Event tree %(id)s, after %(steps)s") if steps else _("Event tree %(id)s")
    name = _("“%(label)s”") % {"label": tree.label} if tree.label else tree.id
    return Problem(code, place % {"id": name, "steps": Wording(document).path(steps)}, message)


def faults(document: Document) -> Iterator[Problem]:
    if not document.event_trees:
        return
    nodes = {node.id for node in document.nodes}
    outcomes, suggest = {outcome.id for outcome in document.outcomes}, Suggester()
    for tree in document.event_trees:
        if not 0 <= tree.share <= 1:
            message = _("The share %(value)s is outside 0 to 1.") % {"value": f"{tree.share:.15g}"}
            yield _problem(tree, "out_of_range", message, "share")
        if oversize := _oversize(tree):
            yield _named_problem(document, tree, "too_large", oversize)
            continue
        for id_ in doubled(barrier.event for barrier in tree.barriers):
            yield _problem(tree, "doubled_id", _("The barrier “%(id)s” is listed more than once.") % {"id": id_})
        for id_ in tree.asked():
            if id_ not in nodes:
                message = _("The barrier “%(id)s” is not a gate or event of this study.") % {"id": id_}
                yield _problem(tree, "unknown_id", suggest(message, id_, nodes))
        for steps, branch in tree.walk():
            yield from _branch_faults(tree, steps, branch, outcomes, suggest)


def _oversize(tree: EventTree) -> str | None:
    paths = tree.paths()
    if len(paths) > limits.EVENT_TREE_PATHS:
        message = _("It has %(count)s paths, and the limit is %(limit)s.")
        return message % {"count": len(paths), "limit": limits.EVENT_TREE_PATHS}
    if max(len(steps) for steps, _outcome in paths) > limits.EVENT_TREE_DEPTH:
        return _("A path may pass at most %(limit)s forks.") % {"limit": limits.EVENT_TREE_DEPTH}
    if len(tree.asked()) > limits.BARRIERS:
        return _("An event tree may have at most %(limit)s barriers and conditions.") % {"limit": limits.BARRIERS}
    return None


def _branch_faults(
    tree: EventTree, steps: Sequence[Step], branch: Branch, outcomes: Collection[str], suggest: Suggester
) -> Iterator[Problem]:
    if branch.event is not None and branch.outcome is not None:
        message = _("A node has either an “event” to fork on or an “outcome”, and this has both.")
        yield _problem(tree, "bad_branch", message, steps=steps)
    elif branch.event is None and (branch.occurs or branch.otherwise):
        message = _("A node with “occurs” or “otherwise” needs the “event” that it forks on.")
        yield _problem(tree, "bad_branch", message, steps=steps)
    if branch.outcome is not None and branch.outcome not in outcomes:
        message = _("The outcome “%(id)s” is not among the study's outcomes.") % {"id": branch.outcome}
        yield _problem(tree, "unknown_id", suggest(message, branch.outcome, outcomes), steps=steps)


def gaps(document: Document) -> Iterator[Problem]:
    for tree in document.event_trees:
        unfinished = [steps for steps, end in tree.walk() if end.event is None and end.outcome is None]
        for steps in islice(unfinished, UNFINISHED_PATHS_TOLD):
            yield _named_problem(document, tree, "no_outcome", _("This path has no outcome yet."), steps=steps)
        if len(unfinished) > UNFINISHED_PATHS_TOLD:
            message = _("Further paths without an outcome: %(count)s.")
            yield _named_problem(
                document, tree, "no_outcome", message % {"count": len(unfinished) - UNFINISHED_PATHS_TOLD}
            )
