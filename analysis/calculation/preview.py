"""Exact figures for as much of a model as is finished, within a few seconds."""

from dataclasses import dataclass, field
from typing import Literal

from analysis.calculation import importance
from analysis.calculation.budgets import start_budget
from analysis.calculation.rates import Rates, rate_cautions
from analysis.calculation.study import CompiledStudy, compile_study
from analysis.logic import Budget, CutSet, OverBudget
from riskstudy.document import checks
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.figures import PointValues, point_values
from riskstudy.document.schema import Document, Elicitation, Gate, Round
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError

SECONDS, MEGABYTES = 3, 256
CUT_SETS_SHOWN = 6
# All that the probabilities in the fault tree depend on.
_KEPT = ("mission_time_hours", "top", "gates", "events", "parameters", "common_causes", "elicitation", "method")


@dataclass
class Preview:
    top: Literal["found", "unfinished", "too_large"] = "unfinished"
    probabilities: dict[str, float] = field(default_factory=dict)
    importance: dict[str, float | None] = field(default_factory=dict)
    """Fussell-Vesely. None where it was not worked out, and empty while the top is unfinished."""
    cut_sets: list[CutSet] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def preview_of(document: Document) -> Preview:
    """An unfinished node gets no figure, and neither does any gate above it: a partial one would mislead."""
    part = finished_part(document)
    preview = Preview("too_large" if part.top == document.top else "unfinished")
    if not part.events:
        return preview
    try:
        budget = start_budget(SECONDS, MEGABYTES)
        study = compile_study(part, budget)
        preview.probabilities = _probabilities(study, document)
        if document.top in preview.probabilities:
            preview.top = "found"
            preview.cautions = rate_cautions(Rates(part))
            _add_importance(preview, study, budget)
    except InputError:  # Such as records of failures for an event that the experts have put at 0.
        preview.top = "unfinished"
    except OverBudget:
        pass
    if preview.top != "unfinished":
        preview.importance = dict.fromkeys(preview.probabilities) | preview.importance
    return preview


def finished_part(document: Document) -> Document:
    """The fault tree without what is unfinished or rests on it. Where that takes the top, another stands in."""
    document = Document.model_construct(**{key: getattr(document, key) for key in _KEPT})
    values = point_values(document)
    unfinished = TreeIndex(document).with_ancestors(_lacking(document, values))
    gates = [gate for gate in document.gates if gate.id not in unfinished]
    events = [event for event in document.events if event.id not in unfinished]
    top = document.top
    if top is None or top in unfinished:
        top = NewIds(document).take(gate=True)
        gates.append(Gate(id=top, type="or", inputs=[event.id for event in events[:1]]))
    groups = [group for group in document.common_causes if group.members and unfinished.isdisjoint(group.members)]
    return document.model_copy(
        update={
            "top": top,
            "gates": gates,
            "events": events,
            "parameters": [parameter for parameter in document.parameters if parameter.id in values.parameters],
            "common_causes": groups,
            "elicitation": _answers_to({event.id for event in events}, document.elicitation),
        }
    )


def _lacking(document: Document, values: PointValues) -> set[str]:
    gaps = checks.gaps(document)
    # The gaps of experts and parameters have subjects from other spaces of ids.
    lacking = {gap.subject for gap in gaps if gap.code != "no_score" and gap.field != "value"}
    lacking |= {event.id for event in document.events if event.formula is not None and event.id not in values.events}
    if any(gap.code == "no_score" for gap in gaps):
        lacking |= {event.id for event in document.events if event.elicited}
    for group in document.common_causes:
        if len(group.members) < 2 or not group.factors or not lacking.isdisjoint(group.members):
            lacking.update(group.members)
    return lacking


def _answers_to(events: set[str], panel: Elicitation) -> Elicitation:
    rounds = []
    for round_ in panel.rounds:
        answers = {expert: {id_: row[id_] for id_ in row.keys() & events} for expert, row in round_.answers.items()}
        rounds.append(Round(scale=round_.scale, answers=answers))
    return Elicitation(experts=panel.experts, rounds=rounds)


def _probabilities(study: CompiledStudy, document: Document) -> dict[str, float]:
    compiled = {gate.id for gate in study.document.gates} - study.logic.unfinished
    gates = [gate.id for gate in document.gates if gate.id in compiled]
    found = dict(zip(gates, study.logic.probabilities(study.point, gates).true.tolist(), strict=True))
    return study.given.events | dict(zip(study.columns, study.figures.tolist(), strict=True)) | found


def _add_importance(preview: Preview, study: CompiledStudy, budget: Budget) -> None:
    top = preview.probabilities[study.top]
    measures = importance.of_events(study, top, budget)
    preview.importance = {id_: found["fussell_vesely"] for id_, found in measures.items()}
    for id_, forced in study.logic.gate_importance(study.point, budget=budget).items():
        preview.importance[id_] = importance.of_gate(top, forced)["fussell_vesely"]
    preview.cut_sets = list(study.logic.cut_sets(study.point, budget).largest(CUT_SETS_SHOWN))
