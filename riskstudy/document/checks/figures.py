"""Checks on the figures of events."""

from collections.abc import Iterator

from riskstudy import limits
from riskstudy.document.checks.common import fuzzy_number_fault, part_problem
from riskstudy.document.schema import Document, Event
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _


def faults(document: Document) -> Iterator[Problem]:
    if not 0 < document.mission_time_hours <= limits.MISSION_TIME_HOURS:
        message = _("The mission time must be above 0 and at most %(limit)s hours.")
        message %= {"limit": f"{limits.MISSION_TIME_HOURS:,.0f}"}
        yield Problem("out_of_range", "mission_time_hours", message, field="mission_time_hours")
    for event in document.events:
        yield from _event_faults(event)


def _event_faults(event: Event) -> Iterator[Problem]:
    if len(keys := event.figure_keys) > 1:
        message = _("An event takes one figure, but this has several: %(keys)s.") % {"keys": ", ".join(keys)}
        yield part_problem(event, "several_figures", message)
    if event.probability is not None and not 0 <= event.probability <= 1:
        message = _("The probability %(value)s is outside 0 to 1.") % {"value": f"{event.probability:.15g}"}
        yield part_problem(event, "out_of_range", message, "probability")
    if event.failure_rate_per_hour is not None and event.failure_rate_per_hour < 0:
        yield part_problem(event, "out_of_range", _("A failure rate cannot be negative."), "failure_rate_per_hour")
    if event.mtbf_hours is not None and event.mtbf_hours <= 0:
        yield part_problem(event, "out_of_range", _("The mean time between failures must be above 0."), "mtbf_hours")
    for key, corners in (("fuzzy_probability", event.fuzzy_probability), ("possibility", event.possibility)):
        if corners is not None and (fault := fuzzy_number_fault(corners)):
            yield part_problem(event, "bad_fuzzy_number", fault, key)


def gaps(document: Document) -> Iterator[Problem]:
    for event in document.events:
        if not event.figure_keys:
            yield part_problem(event, "no_figure", _("It has no figure yet. Give it one, or leave it to the experts."))
