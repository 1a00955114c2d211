"""The same path in two states of an event tree. A path is the occurrences that it stands for, in whatever order."""

from collections.abc import Iterator

from riskstudy.document.event_tree_columns import Steps
from riskstudy.document.schema import EventTree, Step


def overlapping(tree: EventTree, steps: Steps) -> list[tuple[Steps, str | None]]:
    """The paths that can be taken where all these steps hold, each with its outcome."""
    found = []
    pending = [(Steps(), tree.root)]
    while pending:
        taken, branch = pending.pop()
        if (event := branch.event) is None:
            found.append((taken, branch.outcome))
            continue
        sides = (side for side in (False, True) if Step(event, not side) not in (*steps, *taken))
        pending += [((*taken, Step(event, side)), branch.side(side)) for side in sides]
    return found


def parts_of(tree: EventTree, steps: Steps) -> list[Steps]:
    """The paths that together make up just this one. There are none if it has become part of a wider path."""
    found = [path for path, _outcome in overlapping(tree, steps)]
    return found if all(set(steps) <= set(path) for path in found) else []


def changed_outcomes(before: EventTree, after: EventTree) -> Iterator[tuple[Steps, str | None, str | None]]:
    """The occurrences that now end otherwise, with both outcomes. Reordering or dividing paths changes none."""
    for steps, old in before.paths():
        if len(set(steps)) > len({step.event for step in steps}):
            continue  # it asks a barrier twice and takes both sides, which cannot happen
        for path, new in overlapping(after, steps):
            if new != old:
                yield tuple(dict.fromkeys((*steps, *path))), old, new
