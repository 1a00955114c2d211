"""What an expert is to suppose for a barrier, whose figure is a chance on each demand and not one in a period."""

from collections import defaultdict

from riskstudy import limits
from riskstudy.document.event_tree_columns import Steps, columns_of
from riskstudy.document.schema import Document, EventTree
from riskstudy.document.tree_index import TreeIndex


def suppositions(document: Document) -> dict[str, list[str]]:
    """Event → the top event, and whatever else holds wherever an event tree asks it or a gate above it.

    A cause of the top event has none, even where a barrier shares it: it has one probability, which is for the period.
    """
    if not document.event_trees:
        return {}
    index = TreeIndex(document)
    causes = set(index.branch(document.top)) if document.top else set()
    top = index.nodes[document.top].name if document.top else document.title
    situations = defaultdict(list)
    for tree in document.event_trees:
        opening = [top, tree.label] if len(document.event_trees) > 1 else [top]
        for barrier, before in _always_before(index, tree).items():
            for id_ in (index.events.keys() & index.branch(barrier)) - causes:
                situations[id_].append(opening + before)
    return {
        id_: list(dict.fromkeys(line for line in first if line and all(line in other for other in others)))
        for id_, (first, *others) in situations.items()
    }


def _always_before(index: TreeIndex, tree: EventTree) -> dict[str, list[str]]:
    """Barrier → in words, the steps that every path takes before it."""
    columns = columns_of(tree)
    ways: dict[str, list[Steps]] = {id_: [] for id_ in tree.asked()}
    for steps, column in columns.of_fork.items():
        ways[columns.barriers[column].event].append(steps)

    def shared(first: Steps = (), *others: Steps) -> list[str]:
        return [
            f"{index.nodes[step.event].name}: {columns.wording(first[:length])}"[: limits.LABEL_LENGTH]
            for length, step in enumerate(first, start=1)
            if all(step in other for other in others)
        ]

    return {id_: shared(*found) for id_, found in ways.items()}
