"""Read a study's workbook, and tell each problem by its sheet, row and column."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from pydantic import ValidationError

from analysis.exchange.workbook.headings import places_of, split, tables_by_sheet
from analysis.exchange.workbook.layout import PICTURE_SHEET, SHEETS
from analysis.exchange.workbook.sheets import Column, Entry, Reading, Sheet
from riskstudy.document import shape_problems
from riskstudy.document.schema import FORMAT, Document
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError, Problem, refusal
from riskstudy.reading.tables import Row, Table, read_tables
from riskstudy.translation import gettext as _

PROBLEMS_TOLD = 200


def read_workbook(
    content: bytes, top: str | None = None, *, finished: bool = False, note: Callable[[str], None] = lambda text: None
) -> Document:
    """`note` hears of each sheet and column that was not read."""
    tables, reading = read_tables(content, with_hidden=True), Reading({"format": FORMAT})
    by_sheet = tables_by_sheet(tables, reading)
    if not by_sheet:
        message = _(
            "This workbook is no study: it has no sheet named “Study”, “Gates” or “Events”. "
            "Start from the blank workbook, or from a study's own."
        )
        raise refusal("not_a_study", message)
    for sheet in SHEETS:
        table = by_sheet.get(sheet.key)
        sheet.store(reading, _entries(sheet, table, reading) if table else [])
    if "site_plan" in reading.data:
        pieces = (row.first.text for table in tables if table.name == PICTURE_SHEET for row in table.rows)
        reading.data["site_plan"]["picture"] = "".join(pieces)
    document = _checked(reading, top, finished)
    for text in reading.notes:
        note(text)
    return document


def _checked(reading: Reading, top: str | None, finished: bool) -> Document:
    problems = reading.problems
    if reading.is_whole:
        try:
            # A cell that could not be read would be told again as a gap.
            data = reading.data | ({} if top is None else {"top": top})
            document = document_from_data(data, finished=finished and not problems)
            if not problems:
                return document
        except InputError as error:
            problems = [*problems, *filter(None, (_placed(problem, reading) for problem in error.problems))]
    if (untold := len(problems) - PROBLEMS_TOLD) > 0:
        problems[PROBLEMS_TOLD:] = [Problem("too_many", "", _("And %(count)s more.") % {"count": untold})]
    raise InputError(problems)


def _placed(problem: Problem, reading: Reading) -> Problem | None:
    """With the cell before the place that the study's checks gave. None if it may only follow from an unread cell."""
    heads = (problem.place[:end] for end in range(len(problem.place), 0, -1) if problem.place[end:][:1] in ("", *",،"))
    if entry := next((reading.places[head] for head in heads if head in reading.places), None):
        place = f"{entry.cell(problem.field).place} ({problem.place})"
        return None if entry.has_unread_cell else replace(problem, place=place)
    settings = reading.places.get("")
    for key in (problem.place, problem.field):
        if settings and any(key in (known, *known.split(".")) for known in settings.cells):
            return replace(problem, place=settings.cell(key).place)
    return problem


def _entries(sheet: Sheet, table: Table, reading: Reading) -> list[Entry]:
    reading.notes += table.notes
    columns = sheet.columns_for(reading.data)
    header, body = split(table.turned() if sheet.upright else table, columns)
    if sheet.upright:
        body = _values_beside(header, body, reading)
    if not body:
        return []
    places = places_of(columns, header, body, reading, all_must_be_known=sheet.more_columns is not None)
    if lacking := [column.heading for column in columns if column.required and column.key not in places]:
        message = _("This sheet needs a column headed “%(heading)s”.") % {"heading": lacking[0]}
        reading.refuse(header.first, "missing_key", message)
        reading.is_whole = False
        return []
    columns = [column for column in columns if column.key in places and column.is_data]
    numbers = {places[column.key] for column in columns if column.kind.holds_numbers}
    cells = ({place: row.cells[place] for place in numbers & row.cells.keys()} for row in body)
    decimal_comma = Table([Row(each) for each in cells if each]).decimal_comma
    filled = (row for row in body if not row.cells.keys().isdisjoint(places.values()))
    entries = (_entry(sheet, columns, places, row, decimal_comma, reading) for row in filled)
    return list(_each_once(sheet, [entry for entry in entries if entry], reading))


def _values_beside(names: Row, others: Sequence[Row], reading: Reading) -> list[Row]:
    """Of an upright sheet, the column next to the names."""
    values = [column for column in others if column.first.column == names.first.column + 1]
    for column in others:
        if column not in values:
            message = _("%(place)s: this has no heading, so it and its like were not read.")
            reading.notes.append(message % {"place": column.first.place})
    return values


def _entry(
    sheet: Sheet, columns: Sequence[Column], places: Mapping[str, int], row: Row, decimal_comma: bool, reading: Reading
) -> Entry | None:
    entry = Entry({}, {column.key: row[places[column.key]] for column in columns})
    unread = set()
    for column in columns:
        try:
            if (cell := entry.cells[column.key]) and (value := column.kind.read(cell, decimal_comma)) is not None:
                column.put(entry.data, value)
        except InputError as error:
            reading.problems += error.problems
            unread.add(column.key)
    lacking = [column for column in columns if column.required and column.value_in(entry.data) is None]
    objections = {column.key: _lacks(column) for column in lacking} | dict(_objections(sheet, entry, not unread))
    for key, message in objections.items():
        if key not in unread:
            reading.refuse(entry.cell(key), "wrong_type" if entry.cell(key) else "missing_key", message)
    if objections or (unread and (sheet.model is None or sheet.naming > 1)):
        reading.is_whole = False
        return None
    entry.has_unread_cell = bool(unread)
    return entry


def _lacks(column: Column) -> str:
    return _("“%(heading)s” must be filled in.") % {"heading": column.heading}


def _objections(sheet: Sheet, entry: Entry, is_all_read: bool) -> Iterator[tuple[str, str]]:
    """The schema's, each with the key of its column."""
    if sheet.model is None:
        return
    data = {key: value for key, value in entry.data.items() if key in sheet.model.model_fields}
    try:
        part = sheet.model.model_validate(data)
        if is_all_read and (complaint := sheet.complaint(part)):
            yield sheet.columns[sheet.naming].key, complaint
    except ValidationError as error:
        for detail, problem in zip(error.errors(), shape_problems.describe(error, data), strict=True):
            key = ".".join(step for step in detail["loc"] if isinstance(step, str))
            column = next(each for each in sheet.columns if f"{each.key}.".startswith(f"{key}."))
            if detail["type"] == "missing":
                yield column.key, _lacks(column)
            else:
                yield column.key, _("A number is missing here.") if detail["input"] is None else problem.message


def _each_once(sheet: Sheet, entries: Sequence[Entry], reading: Reading) -> Iterator[Entry]:
    naming = sheet.columns[: sheet.naming]
    first: dict[str, Entry] = {}
    for entry in entries:
        earlier = first.setdefault(repr([column.value_in(entry.data) for column in naming]), entry)
        if earlier is entry or sheet.may_repeat:
            yield entry
        else:
            message = _("Row %(row)s already has this.") % {"row": earlier.cell(naming[0].key).row}
            reading.refuse(entry.cell(naming[0].key), "doubled_id", message)
