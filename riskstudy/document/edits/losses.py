"""What an edit of the tree takes from the rest of the study, so that its user can be asked first."""

from collections.abc import Iterator
from typing import Any

from riskstudy.display import abridged, typed_text
from riskstudy.document.edits.entries import others_going
from riskstudy.document.edits.namesakes import namesake_warnings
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
    yield from _lost_factors(before, after)
    yield from _lost_distributions(before, after)
    yield from _cut_off(before, after)


def _lost_factors(before: Document, after: Document) -> Iterator[Problem]:
    message = _(
        "The factors of the common-cause group “%(group)s” (%(factors)s) hold for %(count)s members. They will be "
        "removed, and the group is unfinished until you give new ones."
    )
    emptied = {group.id for group in after.common_causes if not group.factors}
    for group in (group for group in before.common_causes if group.factors and group.id in emptied):
        values = {"group": group.name, "factors": "; ".join(map(typed_text, group.factors))}
        yield Problem("loses_factors", "", message % (values | {"count": len(group.members)}))


def _lost_distributions(before: Document, after: Document) -> Iterator[Problem]:
    """The grid and an event tree's page do not show a distribution, which goes when the kind of figure changes."""
    message = _("“%(name)s” has a distribution (%(distribution)s), which will be deleted with its old figure.")
    certain = {event.id for event in after.events if not event.uncertainty}
    for event in (event for event in before.events if event.uncertainty and event.id in certain):
        told = Wording().value(
            Event, "uncertainty", event.model_dump(mode="json", exclude_defaults=True)["uncertainty"]
        )
        yield Problem("loses_distribution", event.id, message % {"name": event.name, "distribution": told}, event.id)


def typing_warnings(before: Document, after: Document) -> list[Problem]:
    """For a page on which labels and figures are typed."""
    return [*namesake_warnings(before, after), *loss_warnings(before, after)]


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
