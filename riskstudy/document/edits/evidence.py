"""Mark what was observed, and keep sets of observations."""

from collections.abc import Mapping

from riskstudy.document.checks.evidence import observation_faults
from riskstudy.document.edits import entries
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.kinds import EVIDENCE_SETS
from riskstudy.document.schema import Document, Observations, ObservedOutcome
from riskstudy.problems import refusal, refuse_if_any
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _


def outcome_key(tree: str, outcome: str) -> str:
    """Stands for one tree's outcome among the ids of gates and events, none of which holds a tab."""
    return f"{tree}\t{outcome}"


def marks_of(observations: Observations) -> dict[str, bool]:
    seen = observations.observed_outcome
    return observations.evidence | ({outcome_key(seen.event_tree, seen.outcome): True} if seen else {})


def observations_from(marks: Mapping[str, bool]) -> Observations:
    """Only one outcome can have happened, so the last counts. The ids are still to be checked against a study."""
    evidence, observed = {}, None
    for key, occurred in marks.items():
        id_, is_outcome, outcome = key.partition("\t")
        if not is_outcome:
            evidence[id_] = occurred
        elif occurred:
            observed = ObservedOutcome.model_construct(event_tree=id_, outcome=outcome)
    return Observations.model_construct(evidence=evidence, observed_outcome=observed)


def with_mark(observations: Observations, key: str, occurred: bool | None) -> Observations:
    """None takes the mark away."""
    marks = marks_of(observations)
    if occurred is None:
        marks.pop(key, None)
    else:
        marks[key] = occurred
    return observations_from(marks)


def with_next_mark(observations: Observations, key: str) -> Observations:
    """From unknown to occurred, to not occurred, and back."""
    following = {None: True, True: False, False: None}
    return with_mark(observations, key, following[marks_of(observations).get(key)])


def set_own_evidence(document: Document, observations: Observations) -> Document:
    refuse_if_any(observation_faults(document, observations))
    update = {"evidence": observations.evidence, "observed_outcome": observations.observed_outcome}
    return document.model_copy(update=update)


def keep_set(
    document: Document, label: str, observations: Observations, ids: NewIds, *, replace: bool = False
) -> Document:
    if observations.is_empty:
        raise refusal("no_evidence", _("Mark at least one observation first."))
    refuse_if_any(observation_faults(document, observations))
    same = next((each for each in document.evidence_sets if match_key(each.name) == match_key(label)), None)
    if same and not replace and marks_of(same) != marks_of(observations):
        message = _("Other evidence is already kept as “%(name)s”. Choose another name, or replace it.")
        raise refusal("doubled_id", message % {"name": same.name}, field="label")
    values = {"id": same.id if same else ids.of(EVIDENCE_SETS), "label": label, **observations.model_dump()}
    return entries.save(document, EVIDENCE_SETS, [values])
