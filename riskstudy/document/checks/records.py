"""Checks on operating records."""

from collections.abc import Iterator

from riskstudy import limits
from riskstudy.document.checks.common import part_problem
from riskstudy.document.figures import rate_of
from riskstudy.document.schema import Document, Event, Record
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _


def faults(document: Document) -> Iterator[Problem]:
    periods: set[str] = set()
    for event in document.events:
        if event.prior_weight is not None and not 0 < event.prior_weight <= limits.EXPOSURE:
            message = _("The prior's weight must be above 0 and at most %(limit)s.")
            yield part_problem(event, "out_of_range", message % {"limit": f"{limits.EXPOSURE:,}"}, "prior_weight")
        if event.records:
            periods.update(record.period for record in event.records)
            yield from (part_problem(event, "bad_record", message, "records") for message in _complaints(event))
    if len(periods) > limits.PERIODS:
        message = _("The records name %(count)s periods, and the limit is %(limit)s.")
        yield Problem("too_large", "records", message % {"count": len(periods), "limit": limits.PERIODS})


def zero_prior_problem(event: Event) -> Problem:
    return part_problem(event, "bad_record", _zero_prior(), "records")


def _zero_prior() -> str:
    return _("Its records hold failures, but its figure is 0, which no record can move. Give it a figure above 0.")


def _complaints(event: Event) -> Iterator[str]:
    if len(event.records) > limits.PERIODS:
        message = _("It has %(count)s records, and the limit is %(limit)s.")
        yield message % {"count": len(event.records), "limit": limits.PERIODS}
        return
    for number, record in enumerate(event.records, 1):
        if complaint := record_complaint(record):
            yield _("Record %(period)s: %(complaint)s") % {"period": record.period or number, "complaint": complaint}
    kinds = {(record.demands is not None, record.hours is not None) for record in event.records}
    failures = sum(record.failures for record in event.records)
    if event.house is not None:
        yield _("A house event is a switch, and takes no records.")
    elif {(True, False), (False, True)} <= kinds:
        yield _("Its records must be all over demands or all over hours.")
    elif (True, False) in kinds and rate_of(event) is not None:
        yield _("It has a failure rate, so its records must be over hours, not demands.")
    if failures > 0 and 0 in (event.probability, event.failure_rate_per_hour):
        yield _zero_prior()
    if failures > limits.FAILURES:
        yield _("Its records may hold at most %(limit)s failures.") % {"limit": f"{limits.FAILURES:,}"}


def record_complaint(record: Record) -> str | None:
    if (record.demands is None) == (record.hours is None):
        return _("A record needs either demands or hours.")
    if record.failures < 0:
        return _("The number of failures cannot be negative.")
    if not 0 <= record.exposure <= limits.EXPOSURE:
        return _("Demands and hours must be from 0 to %(limit)s.") % {"limit": f"{limits.EXPOSURE:,}"}
    if record.demands is not None and record.failures > record.demands:
        message = _("There are more failures (%(failures)s) than demands (%(demands)s).")
        return message % {"failures": record.failures, "demands": record.demands}
    if record.failures and not record.exposure:
        return _("There cannot be failures in 0 hours.")
    return None
