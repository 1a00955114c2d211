"""Change the barriers, forks and ends of one event tree."""

from collections.abc import Callable, Mapping, Sequence

from riskstudy.document.event_tree_columns import Steps, barriers_of
from riskstudy.document.schema import Barrier, Branch, EventTree, Step
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _


def fork(event: str, occurs: Branch, otherwise: Branch) -> Branch:
    return Branch(event=event, occurs=occurs, otherwise=otherwise)


def _rewritten(tree: EventTree, rewrite: Callable[[Steps, Branch], Branch]) -> EventTree:
    """Every fork and end passes through `rewrite`, the deepest first."""

    def visit(steps: Steps, branch: Branch) -> Branch:
        if (event := branch.event) is not None:
            branch = fork(event, *(visit((*steps, Step(event, side)), branch.side(side)) for side in (True, False)))
        return rewrite(steps, branch)

    return _with_barriers(tree, barriers_of(tree)).model_copy(update={"root": visit((), tree.root)})


def _with_barriers(tree: EventTree, barriers: Sequence[Barrier]) -> EventTree:
    return tree.model_copy(update={"barriers": list(barriers)})


def add_barrier(tree: EventTree, barrier: Barrier, *, on_every_path: bool) -> EventTree:
    """A last column, asked where a path has no outcome yet, or everywhere. Both sides keep the path's outcome."""
    if barrier.event in tree.asked():
        raise refusal("doubled_id", _("This event tree has that barrier already."), field="existing")

    def rewrite(_steps: Steps, branch: Branch) -> Branch:
        asked = branch.event is None and (on_every_path or branch.outcome is None)
        return fork(barrier.event, branch, branch) if asked else branch

    return _with_barriers(_rewritten(tree, rewrite), [*barriers_of(tree), barrier])


def remove_barrier(tree: EventTree, event: str, *, keep_occurs: bool) -> EventTree:
    """Each of its forks gives way to one of its sides."""
    tree = _rewritten(tree, lambda _steps, branch: branch.side(keep_occurs) if branch.event == event else branch)
    return _with_barriers(tree, [barrier for barrier in tree.barriers if barrier.event != event])


def reword(tree: EventTree, reworded: Barrier) -> EventTree:
    return _with_barriers(tree, [reworded if old.event == reworded.event else old for old in barriers_of(tree)])


def shift_barrier(tree: EventTree, event: str, *, earlier: bool) -> EventTree:
    """It changes places with its neighbour. The same events still end in the same outcome."""
    barriers = barriers_of(tree)
    first = [barrier.event for barrier in barriers].index(event) - earlier
    if not 0 <= first < len(barriers) - 1:
        return tree
    upper, lower = barriers[first].event, barriers[first + 1].event
    barriers[first : first + 2] = barriers[first + 1], barriers[first]

    def rewrite(_steps: Steps, branch: Branch) -> Branch:
        sides = branch.side(True), branch.side(False)
        if branch.event != upper or all(side.event != lower for side in sides):
            return branch
        given = ([side.side(state) if side.event == lower else side for side in sides] for state in (True, False))
        return fork(lower, *(_fork_if_it_matters(upper, *pair) for pair in given))

    return _with_barriers(_rewritten(tree, rewrite), barriers)


def _fork_if_it_matters(event: str, occurs: Branch, otherwise: Branch) -> Branch:
    return occurs if occurs == otherwise and _is_finished(occurs) else fork(event, occurs, otherwise)


def _is_finished(branch: Branch) -> bool:
    if branch.event is None:
        return branch.outcome is not None
    return _is_finished(branch.side(True)) and _is_finished(branch.side(False))


def ask(tree: EventTree, after: Steps, event: str) -> EventTree:
    """A new fork on one branch. Both sides go on as the branch did."""
    return _rewritten(tree, lambda steps, branch: fork(event, branch, branch) if steps == after else branch)


def keep_only(tree: EventTree, kept: Steps) -> EventTree:
    """Skip a barrier on one branch: the last of these steps takes the place of its fork."""
    return _rewritten(tree, lambda steps, branch: branch.side(kept[-1].occurs) if steps == kept[:-1] else branch)


def set_outcomes(tree: EventTree, outcomes: Mapping[Steps, str | None]) -> EventTree:
    ended = _rewritten(tree, lambda steps, branch: Branch(outcome=outcomes[steps]) if steps in outcomes else branch)
    return _with_barriers(ended, tree.barriers)
