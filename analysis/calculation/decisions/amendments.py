"""What a study may change without putting its runs out of date, and how that reaches a run."""

from typing import Any

from analysis.calculation.decisions.panel_checks import panel_checks
from analysis.calculation.results import Results
from riskstudy.document.checks.measures import measure_faults
from riskstudy.document.schema import Document, Event, Measure

_REFERENCE = {"reference_probability", "reference_source"}


def amendable_parts(document: Document) -> dict[str, Any]:
    """As plain data, so that two states of a study can be told apart."""
    return {
        "texts": [document.title, document.description, document.source],
        "measures": [each.model_dump(exclude_defaults=True) for each in document.measures],
        "budget": [document.measure_budget, document.currency] if document.measures else None,
        "references": _references(document),
        "conclusions": document.conclusions,
    }


def _references(document: Document) -> dict[str, Any]:
    return {
        event.id: [event.reference_probability, event.reference_source]
        for event in document.events
        if event.reference_probability is not None
    }


def amended(analysed: Document, present: Document) -> Document:
    """A run's document with those of the study's present measures and reference figures that fit it, and its budget."""
    nodes, same = {node.id: node for node in analysed.nodes}, same_nodes(analysed, present)
    aims = {(each.id, each.target) for each in analysed.measures}
    standbys = {(each.id, each.standby_probability) for each in analysed.measures}

    def fits(measure: Measure) -> bool:
        own = measure.standby_probability
        return (
            (measure.target in same or (measure.id, measure.target) in aims)
            and (own is None or same_mission(analysed, present) or (measure.id, own) in standbys)
            and not any(measure_faults(measure, nodes[measure.target]))
        )

    measures = list(filter(fits, present.measures))
    money = {"measure_budget": present.measure_budget, "currency": present.currency}
    return analysed.model_copy(update={"measures": measures, "events": _events(analysed, present), **money})


def same_nodes(analysed: Document, present: Document) -> set[str]:
    """An id alone will not do: it may have passed to another event since the run."""
    labels = {node.id: node.label for node in analysed.nodes}
    return {node.id for node in present.nodes if labels.get(node.id) == node.label}


def same_mission(analysed: Document, present: Document) -> bool:
    """A reference figure, like a standby's, is a probability for the mission time, and says nothing of another."""
    return analysed.mission_time_hours == present.mission_time_hours


def _events(analysed: Document, present: Document) -> list[Event]:
    if not same_mission(analysed, present) or _references(analysed) == _references(present):
        return analysed.events
    same = same_nodes(analysed, present)
    now = {event.id: event for event in present.events if event.id in same}
    return [
        event.model_copy(update=now[event.id].model_dump(include=_REFERENCE)) if event.id in now else event
        for event in analysed.events
    ]


def measures_left_out(document: Document, present: Document) -> list[Measure]:
    """Those that act on something that the amended document does not have."""
    taken = {each.id for each in document.measures}
    return [each for each in present.measures if each.id not in taken]


def with_checks(results: Results, analysed: Document, document: Document) -> Results:
    """The results, with the panel checked against the amended document's reference figures."""
    if "robustness" not in results or _references(analysed) == _references(document):
        return results
    return {**results, "robustness": {**results["robustness"], "checks": panel_checks(document, results)}}


def what_is_weighed(document: Document) -> list[Any]:
    """All that the effects of measures rest on, beside the model. A measure's words do not count."""
    words = {"label", "description", "owner"}
    measures = [each.model_dump(exclude=words, exclude_defaults=True) for each in document.measures]
    return [measures, document.measure_budget]
