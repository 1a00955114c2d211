"""Read a panel of experts from a table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from elicitation.fuzzy import rubrics
from elicitation.sheets import expert_words, words
from elicitation.sheets.findings import HEADER_DEPTH, Findings
from riskstudy import limits
from riskstudy.document.checks.panel import expert_faults
from riskstudy.document.schema.panel import Expert, Rubric
from riskstudy.problems import refusal, with_suggestion
from riskstudy.reading.tables import Cell, Row, Table, read_tables
from riskstudy.reading.text_matching import match_key, plain_digits, visible
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

_IDENTITY = ("code", "email", "name")
_YEARS = re.compile(r" ?(years?|yrs?\.?|y|ساله?)( old)?$", re.IGNORECASE)
_ADDRESSED = re.compile(r'"?([^<>"]*)"?\s*<([^<>]+)>;?')
_LIKE_A_CODE = re.compile(r"[^\W\d]{0,3}[-_ ]?\d+")
_NAME = re.compile(r"[^\d@:;,]{2,60}")
_OTHER_TIME = words.Phrases("month, months, weeks, days, hours, ماه, هفته, روز, ساعت")
_UNIT = re.compile(r"[(\[](years?|yrs?|points|-|سال)[)\]]|years?|سال|-", re.IGNORECASE)
_REMARK = re.compile(r"^[#*]|:|.{80}")


@dataclass(frozen=True)
class ExpertSheet:
    experts: list[dict[str, Any]]
    """Each has a code, and those other keys of `expert_words.HEADINGS` whose cell was filled."""
    notes: list[str]


def read_experts(content: bytes | str, *, known: Sequence[Expert], rubric: Rubric) -> ExpertSheet:
    """The experts in a table, or an InputError with all its problems.

    A row is about a known expert if it has their code or, having no code, their address or name.
    """
    reader = _Reader(known, rubric)
    phrases = [*expert_words.HEADINGS.values(), words.EXPERT]
    expected = [*(word for each in phrases for word in each.written), *(expert.name for expert in known)]
    if not reader.findings.read_each(read_tables(content, expected=expected), reader.read):
        headings = joined((phrases.label for phrases in expert_words.HEADINGS.values()), ", ")
        message = _("No table of experts was found. It needs a code or a name, and a row of headings from: %(list)s.")
        raise refusal("no_table", message % {"list": headings})
    notes = reader.findings.conclude()
    if not reader.people:
        raise refusal("empty_table", _("The table holds no experts."))
    taken = {
        match_key(code) for code in (*(each.id for each in known), *(each.get("code", "") for each in reader.people))
    }
    free = (code for number in count(1) if match_key(code := f"E{number}") not in taken)
    return ExpertSheet(
        [person if "code" in person else person | {"code": next(free)} for person in reader.people], notes
    )


class _Reader:
    def __init__(self, known: Sequence[Expert], rubric: Rubric) -> None:
        self.findings = Findings()
        self.people: list[dict[str, Any]] = []
        self._rubric = rubric
        self._listed: dict[tuple[str, str], tuple[dict[str, Any], Cell]] = {}
        self._known: dict[tuple[str, str], list[Expert]] = {}
        for expert in known:
            for key, text in zip(_IDENTITY, (expert.id, expert.email, expert.name), strict=True):
                self._known.setdefault((key, match_key(text)), []).append(expert)

    def read(self, table: Table) -> bool:
        shapes = [
            (shape, index) for shape in (table, table.turned()) for index in range(len(shape.rows))[:HEADER_DEPTH]
        ]
        shape, index = max(shapes, key=lambda at: len({_key(cell.text) for cell in at[0].rows[at[1]]} - {None}))
        header, body = shape.rows[index], shape.rows[index + 1 :]
        if not any(_key(cell.text) in (*_IDENTITY, "expert") for cell in header):
            return self._read_list(table)
        columns = self._columns(header, body)
        for row in body:
            if not self._is_remark(row, header, columns):
                self._read_row({key: row[column] for key, column in columns.items()}, row, table.decimal_comma)
            if beyond := [cell for column, cell in row.cells.items() if column > max(header.cells)]:
                message = _("“%(text)s” has no heading above it.") % {"text": beyond[0].quoted}
                self.findings.add(beyond[0].refusal("stray_cell", message))
        return True

    def _read_list(self, table: Table) -> bool:
        """A list with no headings: addresses as a mail program copies them, names, or a name and an address a line."""
        cells = [cell for row in table.rows for cell in row]
        only_names = len(cells) == len(table.rows) > 1 and all(_NAME.fullmatch(cell.text) for cell in cells)
        if only_names or all(cell.text.count("@") == 1 for cell in cells):
            for cell in cells:
                self._read_row({"name" if only_names else "email": cell}, Row({cell.column: cell}), False)
            return True
        if not all(len(row.cells) <= 2 and sum("@" in cell.text for cell in row) == 1 for row in table.rows):
            return False
        for row in table.rows:
            self._read_row({"email" if "@" in cell.text else "name": cell for cell in row}, row, False)
        return True

    def _columns(self, header: Row, body: list[Row]) -> dict[str, int]:
        columns: dict[str, int] = {}
        for column, cell in header.cells.items():
            key = _key(cell.text)
            if key in ("experience", "age") and _OTHER_TIME.occur_in(cell.text):
                message = _("“%(text)s” speaks of another unit. Give it in years.") % {"text": cell.quoted}
                self.findings.add(cell.refusal("other_quantity", message))
            if key and columns.setdefault(key, column) != column:
                message = _("“%(text)s” and “%(other)s” head the same thing. Keep only one of them.")
                both = {"text": cell.quoted, "other": header[columns[key]].quoted}
                self.findings.add(cell.refusal("ambiguous_layout", message % both))
        if "weight" in columns:
            columns.setdefault("score", columns.pop("weight"))
        if column := columns.pop("expert", 0):
            coded = all(_LIKE_A_CODE.fullmatch(visible(row[column].text)) for row in body if len(row.cells) > 1)
            code = "name" in columns or ("code" not in columns and coded and len(header.cells) > 1)
            columns.setdefault("code" if code else "name", column)
        for column in header.cells.keys() - columns.values():
            self.findings.skip_column(header[column])
        return columns

    def _is_remark(self, row: Row, header: Row, columns: dict[str, int]) -> bool:
        if all(cell.text == header[column].text for column, cell in row.cells.items()):
            return True
        text = row.first.text
        if all(_UNIT.fullmatch(cell.text) for cell in row):
            self.findings.skip_row(row.first)
            return True
        lone = len(row.cells) == 1 and "@" not in text
        named = any(row[columns[key]] for key in ("name", "surname") if key in columns)
        if text in words.SUMMARY or (lone and (_REMARK.search(text) or (" " in text and not named))):
            self.findings.skip_row(row.first)
            return True
        return False

    def _read_row(self, cells: dict[str, Cell], row: Row, decimal_comma: bool) -> None:
        if (address := cells.get("email")) and (both := _ADDRESSED.fullmatch(address.text)):
            cells |= {
                "email": replace(address, text=both[2]),
                "name": cells.get("name") or replace(address, text=both[1]),
            }
        if surname := cells.pop("surname", None):
            cells["name"] = replace(surname, text=f"{cells['name'].text if 'name' in cells else ''} {surname.text}")
        person = {}
        for key, cell in cells.items():
            if cell.text.strip() and cell.text not in words.NOTHING:
                with self.findings.collecting():
                    person[key] = self._value(key, cell, decimal_comma)
        if len(self.people) > limits.EXPERTS:
            raise refusal("too_large", _("A study has at most %(limit)s experts.") % {"limit": limits.EXPERTS})
        with self.findings.collecting():
            if not any(cells.get(key) for key in _IDENTITY):
                raise row.first.refusal("no_name", _("This row has no code, name or email address."))
            if key := next((key for key in _IDENTITY if key in person), ""):
                self._add(person, key, cells[key])

    def _add(self, person: dict[str, Any], key: str, cell: Cell) -> None:
        matches = self._known.get((key, match_key(person[key])), [])
        if not matches and key == "email" and "name" in person:
            matches = [
                expert for expert in self._known.get(("name", match_key(person["name"])), []) if not expert.email
            ]
        if len(matches) > 1:
            message = _("“%(text)s” could mean %(first)s or %(second)s. Write the one that you mean.")
            both = {"text": cell.quoted, "first": matches[0].id, "second": matches[1].id}
            raise cell.refusal("ambiguous_name", message % both)
        if matches:
            key, person["code"] = "code", matches[0].id
        first, place = self._listed.setdefault((key, match_key(person[key])), (person, cell))
        if first is person:
            self.people.append(person)
        elif first != person:
            message = _("“%(text)s” is listed twice, with different details (%(place)s).")
            raise cell.refusal("two_values", message % {"text": cell.quoted, "place": place.place})

    def _value(self, key: str, cell: Cell, decimal_comma: bool) -> str | float:
        if key in ("experience", "age"):
            return self._years(cell, decimal_comma)
        if key == "score":
            score = cell.number(minimum=0, maximum=limits.SCORE, decimal_comma=decimal_comma)
            _check(cell, score=score)
            return score
        # A joiner is part of a Persian name, but only dirt in a code or an address.
        text = " ".join(cell.trusted_text().split())
        if key in ("code", "email"):
            text = visible(text).removeprefix("mailto:")
        if len(text) > (longest := limits.ID_LENGTH if key == "code" else limits.LABEL_LENGTH):
            raise cell.refusal("too_long", _("This can be at most %(limit)s characters long.") % {"limit": longest})
        if key == "email":
            _check(cell, email=text)
        if key == "language":
            return _language(cell)
        return self._level(key, cell, text) if key in rubrics.LEVELS else text

    def _years(self, cell: Cell, decimal_comma: bool) -> int:
        text = _YEARS.sub("", plain_digits(cell.trusted_text()))
        if re.search(r"\d ?-", text):
            raise cell.refusal("not_a_number", _("“%(text)s” is a range. Give one number.") % {"text": cell.quoted})
        bare = replace(cell, text=_YEARS.sub("", visible(cell.text)))
        years = bare.number(minimum=0, maximum=limits.YEARS, decimal_comma=decimal_comma)
        if not years.is_integer():
            message = _("Only full years count, so “%(text)s” is taken as %(years)s.")
            self.findings.note(cell, message % {"text": cell.quoted, "years": math.floor(years)})
        return math.floor(years)

    def _level(self, criterion: str, cell: Cell, text: str) -> str:
        listed = [level.id for level in getattr(self._rubric, criterion)]
        id_ = rubrics.level_id(criterion, text, self._rubric)
        if id_ not in listed:
            for standard, phrases in expert_words.LEVELS[criterion].items():
                english = rubrics.LEVELS[criterion][standard]
                if text in phrases or words.bare(text) in (words.bare(english), words.bare(words.in_persian(english))):
                    id_ = standard
        if listed and id_ not in listed:
            message = _("“%(text)s” is not on the rubric, so it earns no points yet.") % {"text": cell.quoted}
            names = [rubrics.level_name(criterion, level) for level in listed]
            self.findings.note(cell, with_suggestion(message, text, names))
        return id_


def _key(heading: str) -> str | None:
    headings = expert_words.HEADINGS | {
        "surname": expert_words.SURNAME,
        "weight": expert_words.WEIGHT,
        "expert": words.EXPERT,
    }
    return next((key for key, phrases in headings.items() if phrases.heads(heading)), None)


def _check(cell: Cell, **values: Any) -> None:
    for problem in expert_faults(Expert.model_construct(id="", **values)):
        raise cell.refusal(problem.code, problem.message)


def _language(cell: Cell) -> str:
    for code, phrases in expert_words.LANGUAGES.items():
        if cell.text in phrases:
            return code
    message = _("“%(text)s” is not a language of RiskStudy. Write English or Persian.")
    raise cell.refusal("unknown_language", message % {"text": cell.quoted})
