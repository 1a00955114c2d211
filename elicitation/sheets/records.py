"""Read operating records from a table: one row for each event and period."""

import re
from dataclasses import dataclass, replace

from elicitation.sheets import words
from elicitation.sheets.findings import HEADER_DEPTH, Findings
from elicitation.sheets.keys import Keys, find_keys
from elicitation.sheets.names import event_names
from riskstudy import limits
from riskstudy.document.checks.records import record_complaint
from riskstudy.document.edits.records import period_key
from riskstudy.document.schema import Document, Record
from riskstudy.document.schema.base import printable
from riskstudy.problems import InputError, refusal
from riskstudy.reading.numbers import parse_whole_number
from riskstudy.reading.tables import Cell, Row, Table, read_tables
from riskstudy.reading.text_matching import plain_digits
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

PERIOD = words.Phrases(
    "year, month, quarter, week, date, interval", "دوره, سال, ماه, فصل", label=gettext_noop("Period")
)
FAILURES = words.Phrases(
    "failure, failed, faults, occurrences, number of failures, no. of failures, failure count, k",
    "خرابی, خرابی‌ها, تعداد خرابی, شکست, تعداد شکست",
    label=gettext_noop("Failures"),
)
DEMANDS = words.Phrases(
    "demand, tests, trials, starts, number of demands, no. of demands, number of tests, n",
    "تقاضا, تعداد تقاضا, آزمون, تعداد آزمون",
    label=gettext_noop("Demands"),
)
HOURS = words.Phrases(
    "hour, hrs, operating hours, running hours, service hours, hours in service, hours run, time (h), time (hours)",
    "ساعت, ساعات, ساعت کارکرد, ساعات کارکرد",
    label=gettext_noop("Hours"),
)
_HEADINGS = {"period": PERIOD, "failures": FAILURES, "demands": DEMANDS, "hours": HOURS}
_PLAIN_UNIT = words.Phrases("h, hr, hrs, hours, count, number, no, k, n, t, ساعت, تعداد")
_YEAR_AS_A_NUMBER = re.compile(r"([12])[ ,.'٬]?(\d{3})(?:[.,]0+)?")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class RecordSheet:
    records: dict[str, list[Record]]
    """By event id."""
    notes: list[str]


def read_records(content: bytes | str, document: Document) -> RecordSheet:
    """The records in a table, or an InputError with all its problems."""
    reader = _Reader(document)
    headings = [word for phrases in (*_HEADINGS.values(), words.EVENT) for word in phrases.written]
    expected = [*headings, *reader.events.written]
    if not reader.findings.read_each(read_tables(content, expected=expected), reader.read):
        message = _(
            "No table of records was found. It needs a column with the ids or names of this study's events, "
            "one headed Failures, and one headed Demands or Hours."
        )
        raise refusal("no_table", message)
    notes = reader.findings.conclude()
    if not reader.records:
        raise refusal("empty_table", _("The table holds no records."))
    return RecordSheet(reader.records, notes)


class _Reader:
    def __init__(self, document: Document) -> None:
        self.findings = Findings()
        self.events = event_names(document.events)
        self.records: dict[str, list[Record]] = {}
        self._first: dict[tuple[str, str], Cell] = {}

    def read(self, table: Table) -> bool:
        return self._read(table) or self._read(table.turned())

    def _read(self, table: Table) -> bool:
        for index, header in enumerate(table.rows[:HEADER_DEPTH]):
            found = {
                key: [column for column, cell in header.cells.items() if phrases.heads(cell.text)]
                for key, phrases in _HEADINGS.items()
            }
            columns, body = {key: places[0] for key, places in found.items() if places}, table.rows[index + 1 :]
            if "failures" not in columns or columns.keys().isdisjoint({"demands", "hours"}):
                continue
            named = [column for column, cell in header.cells.items() if words.EVENT.heads(cell.text)]
            keys = find_keys(self.events, header, body, columns.values()) or (named and Keys(self.events, named[:1]))
            if keys:
                self._check_header(header, found, keys)
                self._read_rows(header, body, keys, columns, table.decimal_comma)
                return True
        return False

    def _check_header(self, header: Row, found: dict[str, list[int]], keys: Keys) -> None:
        for key, (first, *rivals) in ((key, places) for key, places in found.items() if places):
            both = {"first": header[first].quoted, "second": header[rivals[0]].quoted if rivals else ""}
            remarks = re.findall(r"[(\[](.*?)[)\]]", header[first].text) if key != "period" else []
            if rivals:
                message = _("“%(first)s” and “%(second)s” head the same thing. Keep only one of them.")
                self.findings.add(header[rivals[0]].refusal("ambiguous_layout", message % both))
            elif any(remark not in _PLAIN_UNIT for remark in remarks):
                message = _("“%(first)s” may name a unit. Give plain counts or hours, and leave out the brackets.")
                self.findings.add(header[first].refusal("unknown_heading", message % both))
        used = {*keys.columns, *(column for places in found.values() for column in places)}
        for column, heading in header.cells.items():
            if column not in used and not words.DESCRIPTION.heads(heading.text):
                self.findings.skip_column(heading)

    def _read_rows(self, header: Row, body: list[Row], keys: Keys, columns: dict[str, int], comma: bool) -> None:
        for row in body:
            figures = [row[column] for key, column in columns.items() if key != "period" and _filled(row[column])]
            if [cell.text for cell in row] == [cell.text for cell in header]:
                continue
            if not keys.recognise(row) and (not figures or keys.cell(row).text in words.SUMMARY):
                with self.findings.collecting():
                    keys.refuse_unsplit(row)
                self.findings.skip_row(row.first)
            elif figures:
                event = None
                with self.findings.collecting():
                    event = keys.identify(row)
                with self.findings.collecting(about=event):
                    _refuse_spilt(row, header, figures, {*columns.values(), *keys.columns})
                    record = _record({key: row[column] for key, column in columns.items()}, comma)
                    if event:
                        self._take(event, record, row[columns.get("period", columns["failures"])])

    def _take(self, event: str, record: Record, cell: Cell) -> None:
        earlier = self._first.setdefault((event, period_key(record.period)), cell)
        if earlier is not cell:
            message = _("This event has another row for the same period (%(place)s). Add the two up, or remove one.")
            raise cell.refusal("two_values", message % {"place": earlier.place})
        self.records.setdefault(event, []).append(record)


def _filled(cell: Cell) -> bool:
    return bool(cell) and cell.text not in words.NOTHING


def _refuse_spilt(row: Row, header: Row, figures: list[Cell], used: set[int]) -> None:
    """An unquoted "1,200" in a comma-separated file is two cells, and the first alone would read as 1."""
    for column, cell in row.cells.items():
        pattern = r"\d{3}(\.\d+)?" if column in header.cells else r"\d+(\.\d+)?"
        follows = column not in used and row[column - 1] in figures
        if follows and not cell.numeric and re.fullmatch(pattern, plain_digits(cell.text)):
            message = _("“%(text)s” may be a piece of the number before it. Write that in one cell, with no comma.")
            raise cell.refusal("stray_cell", message % {"text": cell.quoted})


def _record(cells: dict[str, Cell], decimal_comma: bool) -> Record:
    if not _filled(cells["failures"]):
        raise cells["failures"].refusal("no_figure", _("Give the number of failures, or 0 if there was none."))
    demands, hours = cells.get("demands"), cells.get("hours")
    record = Record(
        period=_period(cells["period"]) if "period" in cells else "",
        failures=int(_amount(cells["failures"], decimal_comma, whole=True)),
        demands=int(_amount(demands, decimal_comma, whole=True)) if demands and _filled(demands) else None,
        hours=_amount(hours, decimal_comma, whole=False) if hours and _filled(hours) else None,
    )
    if complaint := record_complaint(record):
        raise cells["failures"].refusal("bad_record", complaint)
    return record


def _period(cell: Cell) -> str:
    # A spreadsheet makes a date of “2024-03”, which is doubtful as a number but fine as a period.
    day = re.fullmatch(r"(\d{4}-\d\d-\d\d)([ T]00:00:00)?", cell.text)
    text = day[1] if day else " ".join(cell.trusted_text().split())
    if year := _YEAR_AS_A_NUMBER.fullmatch(plain_digits(text)):
        return year[1] + year[2]
    if not 0 < len(text) <= limits.LABEL_LENGTH:
        message = _("Name the period, in at most %(limit)s characters.") % {"limit": limits.LABEL_LENGTH}
        raise cell.refusal("no_name", message)
    try:
        return printable(text)
    except ValueError as error:
        raise cell.refusal("unprintable", str(error)) from None


def _amount(cell: Cell, decimal_comma: bool, *, whole: bool) -> float:
    text = plain_digits(cell.trusted_text())
    if "%" in text or "٪" in text:
        raise cell.refusal("not_a_number", _("“%(text)s” is a share. Give the number itself.") % {"text": cell.quoted})
    if not cell.numeric and _POINT_OR_THOUSANDS.fullmatch(text.replace(",", ".") if decimal_comma else text):
        message = _("“%(text)s” could mean %(first)s or %(second)s. Write the one that you mean.")
        readings = {"first": f"{float(text.replace(',', '.')):g}", "second": re.sub(r"\D", "", text)}
        raise cell.refusal("ambiguous_number", message % (readings | {"text": cell.quoted}))
    if not whole:
        return cell.number(minimum=0, maximum=limits.EXPOSURE, decimal_comma=decimal_comma)
    try:
        return parse_whole_number(cell.text, minimum=0, maximum=limits.EXPOSURE)
    except InputError as error:
        raise InputError(replace(problem, place=cell.place) for problem in error.problems) from None
