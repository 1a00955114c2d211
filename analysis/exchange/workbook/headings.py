"""Which sheet of a study each sheet of a file is, and which column each heading."""

from collections.abc import Sequence
from difflib import get_close_matches

from analysis.exchange.workbook.layout import LISTS_SHEET, PICTURE_SHEET, READ_ME, SHEETS
from analysis.exchange.workbook.sheets import Column, Reading, Sheet
from elicitation.sheets.words import ASIDE, ROW_NUMBER, Phrases, bare
from riskstudy.problems import Problem
from riskstudy.reading.tables import Cell, Row, Table
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

_ROWS_ABOVE_THE_HEADER = 50
_NEARLY = 0.8
_SHARE_SIGNS = frozenset("%٪‰")
_NO_DATA = Phrases(LISTS_SHEET, PICTURE_SHEET, label=READ_ME)


def tables_by_sheet(tables: Sequence[Table], reading: Reading) -> dict[str, Table]:
    """By name, or else, for a sheet that was renamed, by its headings."""
    found: dict[str, Table] = {}
    others = []
    for table in tables:
        sheet = next((sheet for sheet in SHEETS if table.name in sheet.phrases), None)
        if sheet is not None and sheet.key in found:
            message = _("This sheet and “%(other)s” are for the same part of a study. Keep one of them.")
            place = _("Sheet “%(sheet)s”") % {"sheet": table.name}
            reading.problems.append(Problem("doubled_id", place, message % {"other": found[sheet.key].name}))
        elif sheet is not None:
            found[sheet.key] = table
        elif table.name not in _NO_DATA:
            others.append(table)
    is_study = bool(found)
    for table in others:
        fitting = [sheet for sheet in SHEETS if is_study and sheet.key not in found and _has_headings_of(table, sheet)]
        if len(fitting) == 1:
            found[fitting[0].key] = table
            note = _("Sheet “%(sheet)s” was read as “%(known)s”.") % {"sheet": table.name, "known": fitting[0].title}
        else:
            note = _("Sheet “%(sheet)s” is no part of a study, and was not read.") % {"sheet": table.name}
        reading.notes.append(note)
    return found


def _has_headings_of(table: Table, sheet: Sheet) -> bool:
    header = split(table.turned() if sheet.upright else table, sheet.columns)[0]
    return all(any(cell.text in column.phrases for cell in header) for column in sheet.columns)


def split(table: Table, columns: Sequence[Column]) -> tuple[Row, list[Row]]:
    """The header, which may stand below a title, and the rows below it without its repetitions."""

    def known(row: Row) -> int:
        return sum(any(cell.text in column.phrases for column in columns) for cell in row)

    at = 0
    if 2 * known(table.rows[0]) <= len(columns):
        at = max(range(min(len(table.rows), _ROWS_ABOVE_THE_HEADER)), key=lambda at: known(table.rows[at]))
    header = table.rows[at]
    texts = [cell.text for cell in header]
    return header, [row for row in table.rows[at + 1 :] if [cell.text for cell in row] != texts]


def places_of(
    columns: Sequence[Column], header: Row, body: Sequence[Row], reading: Reading, *, all_must_be_known: bool
) -> dict[str, int]:
    """Column key → its place in a row. What stands under no known heading is told of, and never dropped in silence."""
    places: dict[str, int] = {}
    used = {place for row in body for place in row.cells}
    unknown = []
    for place in sorted(used | header.cells.keys()):
        cell = header[place if place in header.cells else 0]
        meant = _columns_meant(cell.text, columns) if cell else []
        if free := [column for column in meant if column.key not in places]:
            places[free[0].key] = place
        elif meant and place in used:
            reading.refuse(cell, "doubled_id", _("The heading “%(text)s” stands twice.") % {"text": cell.quoted})
        elif place in used:
            unknown.append(cell or next(row[place] for row in body if place in row.cells))
    missing = [column for column in columns if column.key not in places]
    for cell in unknown:
        _tell_of(cell, cell in header, missing, reading, all_must_be_known)
    return places


def _columns_meant(text: str, columns: Sequence[Column]) -> list[Column]:
    # Neither a percent sign nor a remark in brackets is passed over: it may give another unit.
    if not _SHARE_SIGNS.isdisjoint(text):
        return [column for column in columns if column.heading == text]
    return (
        [column for column in columns if column.heading == text]
        or [column for column in columns if match_key(column.heading) == match_key(text)]
        or [column for column in columns if text in column.phrases]
    )


def _tell_of(cell: Cell, is_heading: bool, missing: Sequence[Column], reading: Reading, must_be_known: bool) -> None:
    values = {"place": cell.place, "text": cell.quoted}
    if not is_heading and must_be_known:
        reading.refuse(cell, "no_name", _("This column has no heading, so it is not known whose answers it holds."))
        return
    if not is_heading:
        reading.notes.append(_("%(place)s: this has no heading, so it and its like were not read.") % values)
        return
    by_spelling = {bare(spelling): column.heading for column in missing for spelling in column.phrases.written}
    near = get_close_matches(bare(cell.quoted), by_spelling, n=1, cutoff=_NEARLY)
    near = near or [spelling for spelling in by_spelling if len(spelling) > 3 and bare(cell.text).startswith(spelling)]
    if near:
        message = _("The heading “%(text)s” is not known.") % values
        hint = _("Did you mean “%(word)s”?") % {"word": by_spelling[near[0]]}
        reading.refuse(cell, "unknown_key", f"{message} {hint}")
    elif must_be_known and not (ASIDE.heads(cell.text) or ROW_NUMBER.heads(cell.text)):
        reading.refuse(cell, "unknown_id", _("“%(id)s” is not among the experts.") % {"id": cell.quoted})
    else:
        reading.notes.append(_("%(place)s: “%(text)s” is no part of a study, so its cells were not read.") % values)
