"""Checks on noisy-OR gates, probability tables and common-cause groups."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from riskstudy import limits
from riskstudy.document.checks.common import doubled, part_problem
from riskstudy.document.schema import CHANCE_GATES, CommonCause, Document, Event, Gate
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

# Published factors are rounded, so they seldom add up exactly.
SUM_TOLERANCE = 1e-3
_KEY_OWNERS = {"strengths": "noisy_or", "leak": "noisy_or", "probabilities": "table"}


def faults(document: Document) -> Iterator[Problem]:
    implied = 0
    for gate in document.gates:
        if gate.type in CHANCE_GATES or (gate.strengths, gate.leak, gate.probabilities) != (None, None, None):
            implied += len(gate.strengths or gate.probabilities or ())
            yield from _gate_faults(gate)
    if document.common_causes:
        yield from _groups_faults(document)
        sizes = (len(group.members) for group in document.common_causes if group.beta is None)
        implied += sum(2 ** min(size, limits.SUBGROUP_MEMBERS) for size in sizes)
    if implied > limits.IMPLIED_EVENTS:
        message = _("The strengths, table rows and subgroups come to %(count)s, and the limit is %(limit)s.")
        yield Problem("too_large", "", message % {"count": implied, "limit": limits.IMPLIED_EVENTS})


def _gate_faults(gate: Gate) -> Iterator[Problem]:
    for key, owner in _KEY_OWNERS.items():
        if (given := getattr(gate, key)) is None:
            continue
        if gate.type != owner:
            message = _("Only a gate of type “%(type)s” has “%(key)s”.") % {"type": owner, "key": key}
            yield part_problem(gate, "stray_key", message, key)
        elif complaint := _outside_range(given if isinstance(given, list) else [given]):
            yield part_problem(gate, "out_of_range", complaint, key)
    count = len(gate.inputs)
    if gate.type == "noisy_or" and gate.strengths is not None and len(gate.strengths) != count:
        message = _("It needs one strength for each of its %(inputs)s inputs, and has %(count)s.")
        yield part_problem(gate, "wrong_length", message % {"inputs": count, "count": len(gate.strengths)}, "strengths")
    if gate.type == "table" and count > limits.TABLE_INPUTS:
        message = _("A probability table takes at most %(limit)s inputs, and this has %(count)s.")
        yield part_problem(gate, "too_large", message % {"limit": limits.TABLE_INPUTS, "count": count}, "inputs")
    elif gate.type == "table" and gate.probabilities is not None and len(gate.probabilities) != 2**count:
        message = _("It needs %(rows)s probabilities, one for each combination of its inputs, and has %(count)s.")
        message %= {"rows": 2**count, "count": len(gate.probabilities)}
        yield part_problem(gate, "wrong_length", message, "probabilities")


def _outside_range(values: Sequence[float | None]) -> str | None:
    outside = [f"{value:.15g}" for value in values if value is not None and not 0 <= value <= 1]
    return _("This is outside 0 to 1: %(values)s.") % {"values": ", ".join(outside[:10])} if outside else None


def _problem(group: CommonCause, code: str, message: str, field: str = "") -> Problem:
    """With no subject, which a page would take for a gate or an event."""
    return replace(part_problem(group, code, message, field), subject="")


def _groups_faults(document: Document) -> Iterator[Problem]:
    events = {event.id: event for event in document.events}
    group_of: dict[str, CommonCause] = {}
    for group in document.common_causes:
        yield from _member_faults(group, events)
        yield from _factor_faults(group)
        for id_ in dict.fromkeys(group.members):
            if (first := group_of.setdefault(id_, group)) is not group:
                message = _("The event “%(id)s” is already in the group “%(group)s”, and can be in one only.")
                yield _problem(
                    group,
                    "two_groups",
                    message % {"id": events[id_].name if id_ in events else id_, "group": first.name},
                    "members",
                )


def _member_faults(group: CommonCause, events: Mapping[str, Event]) -> Iterator[Problem]:
    for id_ in doubled(group.members):
        message = _("The member “%(id)s” is listed more than once.") % {"id": id_}
        yield _problem(group, "doubled_id", message, "members")
    for id_ in group.members:
        if id_ in events and events[id_].house is not None:
            message = _("“%(id)s” is a house event, which is a switch and cannot fail with others.") % {"id": id_}
            yield _problem(group, "wrong_type", message, "members")
    limit = limits.GROUP_MEMBERS if group.models in ([], ["beta"]) else limits.SUBGROUP_MEMBERS
    if len(group.members) > limit:
        message = _("It has %(count)s members, and the limit for its model is %(limit)s.")
        yield _problem(group, "too_large", message % {"count": len(group.members), "limit": limit}, "members")


def _factor_faults(group: CommonCause) -> Iterator[Problem]:
    if len(group.models) > 1:
        message = _("A group takes the factors of one model, but this has several: %(keys)s.")
        yield _problem(group, "several_figures", message % {"keys": ", ".join(group.models)})
    if len(group.models) != 1 or not group.factors:
        return
    model, factors = group.models[0], group.factors
    most = len(group.members) - (model == "mgl")
    if model != "beta" and len(group.members) > 1 and len(factors) > most:
        message = _("With %(members)s members it takes at most %(most)s factors, and has %(count)s.")
        message %= {"members": len(group.members), "most": most, "count": len(factors)}
        yield _problem(group, "wrong_length", message, model)
    elif model == "alpha" and not any(factors):
        yield _problem(group, "out_of_range", _("At least one alpha factor must be above 0."), model)
    elif model == "phi" and abs(math.fsum(factors) - 1) > SUM_TOLERANCE:
        message = _("The phi factors must add up to 1, and they come to %(sum)s.")
        yield _problem(group, "out_of_range", message % {"sum": f"{math.fsum(factors):.6g}"}, model)


def gaps(document: Document) -> Iterator[Problem]:
    for gate in document.gates:
        if gate.type == "noisy_or" and gate.inputs and (gate.strengths is None or None in gate.strengths):
            yield part_problem(gate, "no_figure", _("Each of its inputs needs a strength."), "strengths")
        elif gate.type == "table" and gate.inputs and (gate.probabilities is None or None in gate.probabilities):
            yield part_problem(gate, "no_figure", _("Each row of its table needs a probability."), "probabilities")
    for group in document.common_causes:
        if len(group.members) < 2:
            yield _problem(group, "few_members", _("It needs at least two members."), "members")
        if not group.factors:
            yield _problem(group, "no_figure", _("It needs a beta factor, or the factors of another model."), "beta")
