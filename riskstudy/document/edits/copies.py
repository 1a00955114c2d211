"""Copy a branch as a twin, such as a second pump, and say where the twin is not as the original."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from riskstudy.display import abridged, typed_text
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.structure import reuse, rewired, with_nodes
from riskstudy.document.kinds import COMMON_CAUSES
from riskstudy.document.schema import CommonCause, Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

_NAMED = 5


class Copied(NamedTuple):
    document: Document
    remarks: list[str]
    warnings: list[Problem]
    """To be confirmed first."""


def copy(document: Document, id_: str, gate: str, ids: NewIds, before: str | None = None) -> Copied:
    """A group wholly inside the branch is copied. One that is partly inside takes in the copies of its members."""
    tree = TreeIndex(document)
    new_id = {old: ids.take(gate=old in tree.gates) for old in tree.branch(tree.node(id_).id)}
    groups, remarks, warnings = [], [], []
    for group in document.common_causes:
        twins = [new_id[member] for member in group.members if member in new_id]
        if not twins:
            groups.append(group)
        elif len(twins) == len(group.members):
            groups += [group, twin := group.model_copy(update={"id": ids.of(COMMON_CAUSES), "members": twins})]
            message = _(
                "The common-cause group “%(group)s” is copied as %(id)s. No common cause links the copy with the "
                "original. If both can fail together, make them one group."
            )
            remarks.append(message % {"group": group.name, "id": twin.id})
        else:
            groups.append(group.resized([*group.members, *twins]))
            message = _("The common-cause group “%(group)s” takes in the copies of its members: %(ids)s.")
            remarks.append(message % {"group": group.name, "ids": abridged(twins, _NAMED)})
            if group.factors != groups[-1].factors:
                warnings.append(_needs_new_factors(group, groups[-1]))
    copied = with_nodes(document, [_twin(tree.nodes[old], new_id) for old in new_id])
    copied = reuse(copied.model_copy(update={"common_causes": groups}), new_id[id_], gate, before)
    return Copied(copied, [*remarks, *_differences(document, tree, list(new_id))], warnings)


def _twin(node: Gate | Event, new_id: Mapping[str, str]) -> Gate | Event:
    twin = rewired(node, new_id)
    return twin.model_copy(update={"records": [], "prior_weight": None}) if isinstance(twin, Event) else twin


def _needs_new_factors(group: CommonCause, grown: CommonCause) -> Problem:
    message = _(
        "The copy joins the common-cause group “%(group)s”, whose factors (%(factors)s) hold for %(count)s members. "
        "They will be removed, and the group is unfinished until you give those for %(grown)s."
    )
    values = {"group": group.name, "count": len(group.members), "grown": len(grown.members)}
    return Problem("loses_factors", "", message % (values | {"factors": "; ".join(map(typed_text, group.factors))}))


def _differences(document: Document, tree: TreeIndex, branch: Sequence[str]) -> Iterator[str]:
    inside, events = set(branch), [tree.events[id_] for id_ in branch if id_ in tree.events]
    observed = set(document.evidence).union(*(each.evidence for each in document.evidence_sets))
    targets = {measure.target for measure in document.measures}
    for ids, message in (
        (
            [event.id for event in events if event.records],
            _(
                "Operating records stay with the original, so that none counts twice. The copy has the figure from "
                "before the records, which may be lower: %(names)s."
            ),
        ),
        (
            [id_ for id_ in branch[1:] if not inside.issuperset(tree.parents(id_))],
            _("These also stand outside the branch. If the copy shares one, replace its twin by it: %(names)s."),
        ),
        (
            [event.id for event in events if event.uncertainty],
            _(
                "The copy's uncertainty is drawn apart from the original's, which narrows the result's. If both "
                "figures have one source, give them one parameter: %(names)s."
            ),
        ),
        (
            [event.id for event in events if event.elicited],
            _("The experts' answers stay with the original, so they must be asked about the copy: %(names)s."),
        ),
        (
            [id_ for id_ in branch if id_ in observed or id_ in targets],
            _("Evidence and measures stay with the original: %(names)s."),
        ),
    ):
        if ids:
            yield message % {"names": abridged([tree.nodes[id_].name for id_ in ids], _NAMED)}
