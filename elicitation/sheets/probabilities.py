"""Read events' probabilities from a table, and the rates that stand in for some of them."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import takewhile

from elicitation.sheets import words
from elicitation.sheets.findings import HEADER_DEPTH, Findings, few
from elicitation.sheets.keys import Keys, find_keys
from elicitation.sheets.names import event_names
from elicitation.sheets.rates import Rate, RateColumns
from elicitation.sheets.units import in_percent, mentions_percent, refuse_rates, says_rate, unit_cells
from riskstudy import limits
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.reading.tables import Cell, Row, Table, read_tables
from riskstudy.reading.text_matching import match_key, plain_digits
from riskstudy.translation import gettext as _

_PLAIN_VALUE = words.Phrases("p, pr, pf, q, value, مقدار")


@dataclass(frozen=True)
class Figure:
    probability: float | None
    written: str
    source: str
    failure_rate_per_hour: float | None = None
    """In place of the probability."""


@dataclass(frozen=True)
class ProbabilitySheet:
    figures: dict[str, Figure]
    """By event id."""
    notes: list[str]


def read_probabilities(content: bytes | str, document: Document) -> ProbabilitySheet:
    """The probabilities in a table, or an InputError with all its problems."""
    reader = _Reader(document)
    expected = [*words.PROBABILITY.written, *words.EVENT.written, *reader.events.written]
    if not reader.findings.read_each(read_tables(content, expected=expected), reader.read):
        message = _(
            "No table of probabilities was found. It needs a column with the ids or names of this study's events, "
            "and one headed Probability."
        )
        raise refusal("no_table", message)
    notes = reader.findings.conclude()
    if not reader.figures:
        raise refusal("empty_table", _("The table holds no probabilities."))
    if empty := [event for event in reader.left_empty if event not in reader.figures]:
        notes.append(_("These are listed with no probability, and stay as they are: %(ids)s.") % {"ids": few(empty)})
    notes += [message % {"ids": few(events)} for message, events in reader.remarks.items()]
    return ProbabilitySheet(reader.figures, notes)


@dataclass(frozen=True)
class _Layout:
    titles: list[Row]
    header: Row | None
    body: list[Row]
    keys: Keys
    columns: list[int]
    """Those that could hold the probabilities."""


class _Reader:
    def __init__(self, document: Document) -> None:
        self.findings = Findings()
        self.figures: dict[str, Figure] = {}
        self.left_empty: list[str] = []
        self.remarks: dict[str, list[str]] = {}
        """How rates were dealt with, each with the events that it holds for."""
        self.events = event_names(document.events)
        self._mission_hours = document.mission_time_hours
        self._sources: dict[str, Cell] = {}

    def read(self, table: Table) -> bool:
        layout = self._headed(table) or self._headed(table.turned()) or self._unheaded(table)
        layout = layout or self._unheaded(table.turned())
        if layout:
            with self.findings.collecting():
                self._read_rows(layout, table.decimal_comma)
        return layout is not None

    def _headed(self, table: Table) -> _Layout | None:
        above = list(takewhile(lambda row: not any(cell in self.events for cell in row), table.rows[:HEADER_DEPTH]))
        for index, header in reversed(list(enumerate(above))):
            columns = _value_columns(header)
            if not columns or list(header.cells) == [1]:
                continue
            body = table.rows[index + 1 :]
            named = [c for c, cell in header.cells.items() if words.EVENT.heads(cell.text) or cell.text in words.CODE]
            keys = find_keys(self.events, header, body, columns) or (Keys(self.events, named[:1]) if named else None)
            if keys:
                return _Layout(table.rows[:index], header, body, keys, columns)
        return None

    def _unheaded(self, table: Table) -> _Layout | None:
        """Events with one column of numbers beside them, which no heading calls something else."""
        keys = find_keys(self.events, None, table.rows)
        if keys is None:
            return None
        keys = replace(keys, columns=[column for column in keys.columns if column <= keys.columns[0]])
        listed = [row for row in table.rows if keys.recognise(row)]
        numbers = Counter(
            c for row in listed for c, cell in row.cells.items() if c not in keys.columns and _figure(cell)
        )
        if not numbers:
            return None
        column = max(numbers, key=lambda place: (not _counts_rows(listed, place), numbers[place]))
        start = next(index for index, row in enumerate(table.rows) if keys.recognise(row) or _figure(row[column]))
        if headings := [row[column] for row in table.rows[:start] if row[column] and len(row.cells) > 1]:
            if table.rows[0].first.sheet:
                return None
            message = _("“%(text)s” is not known to mean a probability. If it does, head the column Probability.")
            raise headings[-1].refusal("unknown_heading", message % {"text": headings[-1].quoted})
        return _Layout(table.rows[:start], None, table.rows[start:], keys, [column])

    def _read_rows(self, layout: _Layout, decimal_comma: bool) -> None:
        header, (column, *rivals) = layout.header, layout.columns
        if header and rivals:
            message = _("Both “%(first)s” and “%(second)s” could hold the probabilities. Keep only one of them.")
            both = {"first": header[column].quoted, "second": header[rivals[0]].quoted}
            raise header[rivals[0]].refusal("ambiguous_layout", message % both)
        subheadings = list(takewhile(lambda row: _is_subheading(row, layout), layout.body))
        titles = [cell for row in layout.titles for cell in row]
        over = [row for row in layout.titles[-1:] if len(row.cells) > 1 or column > 1]
        headings = [row[column] for row in (*over, header, *subheadings)] if header else []
        if not any(words.PROBABILITY.occur_in(cell.text) for cell in headings):
            # "Value" does not say of what, so the title does.
            headings += [cell for cell in titles if not mentions_percent(cell)]
        body = layout.body[len(subheadings) :]
        footnotes = [
            cell for row in body if not layout.keys.recognise(row) and not _figure(row[column]) for cell in row
        ]
        percent = in_percent(headings, titles + footnotes, self._mission_hours)
        sources = [place for place, cell in header.cells.items() if words.SOURCE.heads(cell.text)] if header else []
        taken = {column, *layout.keys.columns, *sources}
        rates = RateColumns(header, taken, [*over, *subheadings], titles + footnotes) if header else None
        if header and rates:
            self._note_other_numbers(header, body, taken | rates.columns)
        is_probability = any(words.PROBABILITY.occur_in(cell.text) for cell in headings)
        for row in body:
            if not self._lists_event(row, layout):
                continue
            event = None
            with self.findings.collecting():
                event = layout.keys.identify(row)
            with self.findings.collecting(about=event):
                _refuse_spilt(row, layout, rates.rates if rates else [])
                cell, source = row[column], row[sources[0]] if sources else None
                has_rate = bool(rates and rates.given(row))
                unit = unit_cells(row, header, column, taken) if cell or has_rate else []
                probability = None
                if cell and not (has_rate and cell.text in words.NOTHING):
                    probability = _probability(cell, percent or any(map(mentions_percent, unit)), decimal_comma)
                if rates and (place := rates.deciding(row, probability)) is not None:
                    rate = rates.read(row, place, unit, self._mission_hours, decimal_comma=decimal_comma)
                    if event:
                        self._take_rate(event, rate, source)
                    continue
                if probability is not None:
                    in_percent(unit, [], self._mission_hours)
                    refuse_rates(unit, is_probability=is_probability)
                    if rates:
                        rates.refuse_flagged(row)
                if event and has_rate:
                    self._remark(event, _("These also have a rate in the table, which was not read: %(ids)s."))
                if event and probability is None:
                    self.left_empty.append(event)
                elif event:
                    self._take(event, Figure(probability, cell.quoted, ""), cell, source)

    def _remark(self, event: str, message: str) -> None:
        self.remarks.setdefault(message, []).append(event)

    def _take_rate(self, event: str, rate: Rate, source: Cell | None) -> None:
        if rate.hours is None:
            figure = Figure(None, rate.cell.quoted, "", rate.per_hour)
            self._remark(event, _("For these the rate was read, and not the probability: %(ids)s."))
        else:
            figure = Figure(-math.expm1(-rate.per_hour * rate.hours), rate.cell.quoted, "")
            message = _(
                "These have a rate and a mission time of their own, so each takes its probability of failing in that "
                "time: %(ids)s."
            )
            self._remark(event, message)
        if rate.is_unit_assumed:
            self._remark(event, _("The table names no unit, so these rates were taken as per hour: %(ids)s."))
        self._take(event, figure, rate.cell, source)

    def _note_other_numbers(self, header: Row, body: list[Row], used: set[int]) -> None:
        for column, heading in header.cells.items():
            unread = column not in used and not words.ROW_NUMBER.heads(heading.text)
            if unread and any(_figure(row[column]) and not says_rate(row[column].text) for row in body):
                self.findings.skip_column(heading)

    def _lists_event(self, row: Row, layout: _Layout) -> bool:
        """False for a remark, a total or the header again."""
        key, value = layout.keys.cell(row), row[layout.columns[0]]
        if layout.keys.recognise(row):
            return True
        if layout.header and value.text == layout.header[layout.columns[0]].text:
            return False
        with self.findings.collecting():
            layout.keys.refuse_unsplit(row)
        remark = words.ASIDE.occur_in(key.text) or words.SOURCE.occur_in(key.text) or key.text.startswith("#")
        if value and key.text not in words.SUMMARY and (_figure(value) or not remark):
            return True
        self.findings.skip_row(row.first)
        return False

    def _take(self, event: str, figure: Figure, cell: Cell, source: Cell | None) -> None:
        if source and len(source.text) > limits.TEXT_LENGTH:
            message = _("This can be at most %(limit)s characters long.") % {"limit": limits.TEXT_LENGTH}
            self.findings.add(source.refusal("too_long", message))
        earlier = self._sources.setdefault(event, cell)
        figure = replace(figure, source=" ".join(source.trusted_text().split()) if source else "")
        first = self.figures.setdefault(event, figure)
        if (first.probability, first.failure_rate_per_hour) != (figure.probability, figure.failure_rate_per_hour):
            message = _("%(event)s has two probabilities: “%(text)s” here and “%(other)s” (%(place)s).")
            facts = {"event": event, "text": cell.quoted, "other": earlier.quoted, "place": earlier.place}
            self.findings.add(cell.refusal("two_values", message % facts))


def _value_columns(header: Row) -> list[int]:
    headings = {column: cell.text for column, cell in header.cells.items() if not words.SOURCE.occur_in(cell.text)}
    return [
        column for column, text in headings.items() if words.PROBABILITY.occur_in(text) or text in words.PROBABILITY
    ] or [column for column, text in headings.items() if _PLAIN_VALUE.heads(text)]


def _counts_rows(rows: list[Row], column: int) -> bool:
    return len(rows) > 1 and all(plain_digits(row[column].text) == str(count) for count, row in enumerate(rows, 1))


def _figure(cell: Cell) -> bool:
    """Whether the cell is meant as a number, readable or not."""
    return bool(cell.doubt or re.match(r"[-+<>~≈'%٪.,٫ ]*\d", plain_digits(cell.text)))


def _is_subheading(row: Row, layout: _Layout) -> bool:
    """A second line of the header, such as one of units."""
    key, value = layout.keys.cell(row), row[layout.columns[0]]
    return bool(layout.header) and (not key or words.EVENT.heads(key.text)) and not _figure(value)


def _refuse_spilt(row: Row, layout: _Layout, rates: list[int]) -> None:
    """An unquoted "0,05" in a comma-separated file is two cells, and the first alone would read as 0."""
    column = layout.columns[0]
    value, following = row[column], row[column + 1]
    cut_in_two = (
        not value.numeric
        and re.fullmatch(r"\d+", plain_digits(value.text))
        and re.fullmatch(r"\d+ ?([ex×*].*|%)?", plain_digits(following.text), re.IGNORECASE)
        and not (column + 1 in rates and re.fullmatch(r"0|[1-9] ?[ex×*].*", match_key(following.text)))
    )
    headed = layout.header.cells if layout.header else {}
    beyond = [cell for place, cell in row.cells.items() if place > column and place not in headed]
    strays = [following] if cut_in_two else [c for c in beyond if _figure(c) or re.match(r"[%٪x×*]$|in$", c.text)]
    if strays:
        message = _(
            "“%(text)s” stands beside the probability, and may be a piece of it or a second value. "
            "Write the probability in one cell, with a decimal point."
        )
        raise strays[0].refusal("stray_cell", message % {"text": strays[0].quoted})


def _probability(cell: Cell, percent: bool, decimal_comma: bool) -> float:
    if percent and not mentions_percent(cell):
        cell = replace(cell, text=cell.text + "%")
    return cell.number(minimum=0, maximum=1, decimal_comma=decimal_comma)
