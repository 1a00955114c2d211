"""What an edit of the tree takes from the rest of the study, so that its user can be asked first."""

from collections.abc import Iterator
from typing import Any

from riskstudy.display import abridged
from riskstudy.document.edits.entries import others_going
from riskstudy.document.references import uses_outside_the_tree
from riskstudy.document.schema import Document, Event
from riskstudy.document.tree_index import TreeIndex
from riskstudy.document.wording import Wording
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _
from riskstudy.translation import ngettext

_USERS_NAMED = 10


def loss_warnings(before: Document, after: Document) -> Iterator[Problem]:
    """For an edit that changes no id."""
    staying = {event.id for event in after.events}
    group_of = {id_: group for group in before.common_causes for id_ in group.members}
    for event in (event for event in before.events if event.id not in staying):
        values = {"name": event.name, "count": len(event.records)}
        if event.records:
            message = ngettext(
                "“%(name)s” has %(count)s operating record, which will be deleted.",
                "“%(name)s” has %(count)s operating records, which will be deleted.",
                len(event.records),
            )
            yield Problem("loses_records", event.id, message % values, event.id)
        if group := group_of.get(event.id):
            message = _(
                "“%(name)s” will leave the common-cause group “%(group)s”, which takes events only. "
                "Add its causes to a group, or they fail independently."
            )
            yield Problem("leaves_group", event.id, message % (values | {"group": group.name}), event.id)
    yield from _cut_off(before, after)


def replacing_warnings(before: Document, after: Document, id_: str, by: str) -> Iterator[Problem]:
    events = TreeIndex(before).events
    if (figure := _figure(events.get(id_))) and figure != _figure(events.get(by)):
        message = _("“%(name)s” has a figure of its own (%(figure)s), which will be deleted.")
        values = {"name": events[id_].name, "figure": Wording(before).values(Event, figure)}
        yield Problem("loses_figure", id_, message % values, id_)
    yield from others_going(before, after, id_)
    yield from loss_warnings(before, after)


def _figure(event: Event | None) -> dict[str, Any]:
    return event.model_dump(mode="json", include=set(event.figure_keys)) if event else {}


def _cut_off(before: Document, after: Document) -> Iterator[Problem]:
    """What stays in the study for a group, evidence or a measure, but no longer bears on a result."""
    if not (uses := uses_outside_the_tree(after)):
        return
    tree = TreeIndex(after)
    message = _("“%(name)s” will no longer stand under the top event, so these lose their effect through it: %(uses)s.")
    for id_ in sorted(
        (_analysed(before, TreeIndex(before)) - _analysed(after, tree)) & uses.keys() & tree.nodes.keys()
    ):
        values = {"name": tree.nodes[id_].name, "uses": abridged(uses[id_], _USERS_NAMED)}
        yield Problem("loses_effect", id_, message % values, id_)


def _analysed(document: Document, tree: TreeIndex) -> set[str]:
    roots = {document.top, *(id_ for event_tree in document.event_trees for id_ in event_tree.asked())}
    return {id_ for root in roots if root for id_ in tree.branch(root)}
