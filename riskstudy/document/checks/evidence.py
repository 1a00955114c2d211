"""Checks on what evidence refers to. Whether it is possible, only an analysis can tell."""

from collections.abc import Iterator

from riskstudy import limits
from riskstudy.document.checks.common import Suggester, too_many
from riskstudy.document.kinds import EVIDENCE_SETS
from riskstudy.document.schema import Document, Observations
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _


def faults(document: Document) -> Iterator[Problem]:
    yield from observation_faults(document, document.observations)
    for each in document.evidence_sets:
        yield from observation_faults(document, each, EVIDENCE_SETS.place(each.id))


def observation_faults(document: Document, observations: Observations, place: str = "") -> Iterator[Problem]:
    if observations.is_empty:
        return
    yield from too_many(observations.evidence, limits.OBSERVATIONS, place or "evidence")
    nodes, suggest = {node.id for node in document.nodes}, Suggester()
    for id_ in observations.evidence:
        if id_ not in nodes:
            message = _("“%(id)s” is not a gate or event of this study.") % {"id": id_}
            yield Problem("unknown_id", place or "evidence", suggest(message, id_, nodes), field="evidence")
    if (observed := observations.observed_outcome) is None:
        return
    for id_, parts, message in (
        (observed.event_tree, document.event_trees, _("“%(id)s” is not an event tree of this study.")),
        (observed.outcome, document.outcomes, _("The outcome “%(id)s” is not among the study's outcomes.")),
    ):
        if id_ not in (known := {part.id for part in parts}):
            told = suggest(message % {"id": id_}, id_, known)
            yield Problem("unknown_id", place or "observed_outcome", told, field="observed_outcome")
