"""What of a study the format can hold as it is, and what it cannot."""

import math
from collections.abc import Iterator, Mapping

from analysis.exchange.open_psa_out.names import is_legal
from riskstudy.document.formulas import parse
from riskstudy.document.formulas.syntax import Call, parts
from riskstudy.document.schema import (
    CHANCE_GATES,
    FIGURE_KEYS,
    HOURS_IN_A_YEAR,
    CommonCause,
    Document,
    Event,
    EventTree,
    Node,
    Outcome,
    Parameter,
)
from riskstudy.translation import gettext as _

_MOST_COMBINATIONS = 500


def uses_mod(formula: str | None) -> bool:
    """The format's `mod` is of whole numbers, and ours is not."""
    return _calls(formula, "mod")


def _calls(formula: str | None, function: str) -> bool:
    return formula is not None and any(isinstance(p, Call) and p.function == function for p in parts(parse(formula)))


def is_point_value(event: Event) -> bool:
    return _is_fuzzy(event) or bool(event.records) or uses_mod(event.formula)


def _is_fuzzy(event: Event) -> bool:
    return event.elicited or event.fuzzy_probability is not None or event.possibility is not None


def native_groups(document: Document) -> list[CommonCause]:
    """A group of the format has one figure for all its members."""
    events = {event.id: event for event in document.events}
    return [group for group in document.common_causes if _is_native(group, events)]


def _is_native(group: CommonCause, events: Mapping[str, Event]) -> bool:
    members = [events[id_] for id_ in group.members]
    figures = {repr([getattr(event, key) for key in (*FIGURE_KEYS, "uncertainty")]) for event in members}
    adds_up = group.phi is None or math.isclose(math.fsum(group.phi), 1, abs_tol=1e-12)
    return len(figures) == 1 and adds_up and not any(event.elicited or event.records for event in members)


def tangled_votes(document: Document) -> set[str]:
    """The k-out-of-n gates with an input that also lies beneath another of their inputs.

    SCRAM 0.16 can simplify such a gate wrongly, and gets the same logic right as an OR of ANDs.
    """
    inputs_of = {gate.id: gate.inputs for gate in document.gates}

    def is_tangled(inputs: list[str]) -> bool:
        beneath, pending = set[str](), list(inputs)
        while pending:
            fresh = set(inputs_of.get(pending.pop(), ())) - beneath
            beneath |= fresh
            pending += fresh
        return not beneath.isdisjoint(inputs)

    votes = ((gate, gate.k, len(gate.inputs)) for gate in document.gates if gate.k)
    small = (gate for gate, k, count in votes if 1 < k < count and math.comb(count, k) <= _MOST_COMBINATIONS)
    return {gate.id for gate in small if is_tangled(gate.inputs)}


def remarks(document: Document) -> list[str]:
    """For whoever takes this study's file to another program. They name nothing that a user wrote."""
    return [remark for applies, remark in _remarks(document) if applies]


def _remarks(document: Document) -> Iterator[tuple[object, str]]:
    events, native = document.events, native_groups(document)
    named: list[Node | Parameter | Outcome | EventTree] = [*document.gates, *events, *document.parameters]
    named += [*document.outcomes, *document.event_trees]
    formulas = [*(event.formula for event in events), *(parameter.formula for parameter in document.parameters)]
    yield (
        any(map(_is_fuzzy, events)),
        _("Elicited and fuzzy events are at their point values. Experts, answers and fuzzy bands are left out."),
    )
    yield (
        any(event.records for event in events),
        _("An event with operating records is at its updated probability. The records are left out."),
    )
    yield (
        any(map(uses_mod, formulas)),
        _("A formula with mod() is at its point value."),
    )
    yield (
        any(_calls(formula, "histogram") for formula in formulas),
        _(
            "A histogram is written as SCRAM reads it: each bin has an upper bound and a weight. A program that "
            "follows the Open-PSA standard takes the weight for the value itself, and gets another figure."
        ),
    )
    yield (
        any(_calls(formula, "lognormal_log") for formula in formulas),
        _("lognormal_log() is written with two arguments, as SCRAM reads it. Another program may read it otherwise."),
    )
    yield (
        any(gate.type in CHANCE_GATES for gate in document.gates),
        _("Noisy-OR gates and probability tables become AND, OR and NOT gates, with an event for each chance."),
    )
    yield (
        tangled_votes(document),
        _("A k-out-of-n gate with an input that also lies beneath another is written as an OR of ANDs."),
    )
    yield (
        native,
        _(
            "Common-cause groups count only if the other program is asked to apply them (in SCRAM: --ccf true). "
            "Their members lose their labels, and share one draw of any distribution."
        ),
    )
    yield (
        len(native) < len(document.common_causes),
        _(
            "A common-cause group whose members differ in their figures is written out: each member becomes an OR gate "
            "over failing alone and each common cause, at point values."
        ),
    )
    yield (
        document.mission_time_hours != HOURS_IN_A_YEAR,
        _("The format has no place for the mission time, so it is a parameter of the model."),
    )
    yield (
        document.event_trees,
        _("Each event tree starts with the top event and its share. Each has its own sequence for an outcome."),
    )
    yield (
        not all(is_legal(part.id) for part in named),
        _("Ids that the format does not allow are changed. The attribute riskstudy-id holds each as it was."),
    )
    yield not document.observations.is_empty or document.evidence_sets, _("Evidence is left out.")
    yield (
        document.scenarios or document.weathers or document.tanks,
        _("Scenarios, weathers, tanks, people, criteria and the site plan are left out."),
    )
    yield document.measures or document.conclusions, _("Measures and conclusions are left out.")
