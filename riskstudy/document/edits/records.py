"""An event's operating records."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from riskstudy.document.checks.records import record_complaint
from riskstudy.document.edits.structure import with_nodes
from riskstudy.document.schema import Document, Event, Record
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import refusal, stale_edit
from riskstudy.reading.text_matching import match_key, plain_digits
from riskstudy.translation import gettext as _

_DATED = re.compile(r"(\d{4})(?:[-/ ]?[QH]?(\d{1,2}))?(?:[-/](\d{1,2}))?", re.IGNORECASE)
_PART_OF_A_YEAR = re.compile(r"(\d{4})(?:[-/]|[-/]?([qh]))(\d{1,2})(?:[-/](\d{1,2}))?")
_YEAR_LAST = re.compile(r"^([qh]\d|\d{1,2}(?=[-/]))[-/]?(\d{4})$")


def period_key(period: str) -> str:
    """The same for 2025-3 and 2025/03, and for 2025 Q1, 2025-Q1 and Q1 2025."""
    key = _YEAR_LAST.sub(r"\2-\1", match_key(period))
    if not (found := _PART_OF_A_YEAR.fullmatch(key)):
        return key
    year, letter, *numbers = found.groups("")
    return f"{year}-{letter}" + "-".join(str(int(number)) for number in numbers if number)


def _event(tree: TreeIndex, id_: str) -> Event:
    node = tree.node(id_)
    if not isinstance(node, Event):
        message = _("“%(name)s” is a gate. Records belong to the events below it.") % {"name": node.name}
        raise refusal("wrong_type", message, field="event")
    return node


def _spellings(document: Document) -> dict[str, str]:
    """So that ۱۴۰۲ and 1402 are one period of a plot."""
    return {period_key(record.period): record.period for event in document.events for record in event.records}


def _respelt(record: Record, spellings: dict[str, str]) -> Record:
    return record.model_copy(update={"period": spellings.setdefault(period_key(record.period), record.period)})


def in_order(records: list[Record]) -> list[Record]:
    """By date, where every period begins with a year."""
    dates = {record.period: found for record in records if (found := _DATED.fullmatch(plain_digits(record.period)))}
    if any(record.period not in dates for record in records):
        return records
    return sorted(records, key=lambda record: [int(part) for part in dates[record.period].groups("0")])


def by_address(records: Sequence[Record]) -> dict[str, Record]:
    """A record is found by its period, and by its turn where a file gave several for one period."""
    turns: Counter[str] = Counter()
    found = {}
    for record in records:
        turns[record.period] += 1
        found[f"{record.period}#{turns[record.period]}"] = record
    return found


def _with_records(event: Event, records: list[Record]) -> Event:
    """A weight in demands says nothing about hours."""
    kinds = {record.hours is None for record in (*event.records[:1], *records[:1])}
    weight = event.prior_weight if records and len(kinds) == 1 else None
    return event.model_copy(update={"records": in_order(records), "prior_weight": weight})


def _require_record(records: Mapping[str, Record], address: str) -> None:
    if address not in records:
        raise stale_edit(_("This record is no longer there."))


def save_record(document: Document, id_: str, record: Record, address: str | None = None) -> Document:
    """Add a record, or put it in the place of the one at this address."""
    event = _event(TreeIndex(document), id_)
    if complaint := record_complaint(record):
        raise refusal("bad_record", complaint, field="failures")
    records, record = by_address(event.records), _respelt(record, _spellings(document))
    if address is not None:
        _require_record(records, address)
    is_new_period = address is None or records[address].period != record.period
    if is_new_period and any(each.period == record.period for each in event.records):
        message = _("It already has a record for “%(period)s”. Change that one, so that nothing is counted twice.")
        raise refusal("doubled_id", message % {"period": record.period}, field="period")
    return with_nodes(document, [_with_records(event, [*(records | {address or "": record}).values()])])


def delete_record(document: Document, id_: str, address: str) -> Document:
    event = _event(TreeIndex(document), id_)
    _require_record(records := by_address(event.records), address)
    del records[address]
    return with_nodes(document, [_with_records(event, list(records.values()))])


def merge_records(document: Document, records: Mapping[str, Sequence[Record]]) -> Document:
    """Each replaces what its event has for that period. Other periods stay."""
    tree, spellings, changed = TreeIndex(document), _spellings(document), []
    for id_, given in records.items():
        event = _event(tree, id_)
        periods: dict[str, list[Record]] = {}
        for record in event.records:
            periods.setdefault(period_key(record.period), []).append(record)
        periods |= {period_key(record.period): [_respelt(record, spellings)] for record in given}
        changed.append(_with_records(event, [record for each in periods.values() for record in each]))
    return with_nodes(document, changed)
