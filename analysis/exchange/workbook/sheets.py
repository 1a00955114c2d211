"""What a sheet is: its columns, the rows that a study gives it, and how its rows go back into a study."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast, get_origin

from pydantic import BaseModel

from analysis.exchange.workbook.cell_types import ID, CellType, cell_type_of
from elicitation.sheets.words import Phrases
from riskstudy.document.checks.common import Suggester
from riskstudy.document.kinds import Kind, kinds_in
from riskstudy.document.schema import Branch
from riskstudy.document.schema.base import NODES, Part, keys_of, shape_at
from riskstudy.problems import Problem
from riskstudy.reading.tables import Cell
from riskstudy.translation import gettext as _

Data = dict[str, Any]
"""A study file's keys, or those of one of its parts."""

_LONGEST_SHEET_NAME = 31


@dataclass
class Column:
    key: str
    """Its place in a row's data, with full stops between the levels."""
    kind: CellType
    name: str = ""
    """Its heading, for `gettext`."""
    among: str = ""
    """The key of the sheet whose first column fills its drop-down list."""
    required: bool = False
    is_data: bool = True
    """Otherwise it only repeats something for the eye."""

    @cached_property
    def phrases(self) -> Phrases:
        return Phrases(self.key, label=self.name)

    @property
    def heading(self) -> str:
        return self.phrases.label

    def value_in(self, data: Any) -> Any:
        for step in self.key.split("."):
            data = data.get(step) if data else None
        return data

    def put(self, data: Data, value: Any) -> None:
        *outer, last = self.key.split(".")
        for step in outer:
            data = data.setdefault(step, {})
        data[last] = value


def key_column(shape: type[Part], key: str, kind: CellType | None = None, name: str = "") -> Column:
    """As the key is declared, unless a type of cell or a heading is given."""
    *outer, last = key.split(".")
    for step in outer:
        shape = cast(type[Part], shape_at(shape, step))
    declared = keys_of(shape)[last]
    kind = kind or cell_type_of(shape, last)
    among = (
        kinds_in("events" if declared.refers_to == NODES else declared.refers_to)[0].path if declared.refers_to else ""
    )
    return Column(key, kind, name or declared.label, among if kind is ID else "", required=key == "id")


def _keys_with_cells(shape: type[Part], outer: str = "") -> Iterator[str]:
    for key, field_ in shape.model_fields.items():
        inner = shape_at(shape, key)
        if inner is None:
            yield outer + key
        elif get_origin(field_.annotation) is not list and inner is not Branch:
            yield from _keys_with_cells(inner, f"{outer}{key}.")


@dataclass
class Entry:
    """A row that has been read."""

    data: Data
    cells: dict[str, Cell]
    """By column key, filled or not."""
    has_unread_cell: bool = False

    def cell(self, key: str) -> Cell:
        """That of the column with this key, or else of one that it ends or begins, or else the row's first."""
        near = (known for known in self.cells if key in known.split("."))
        return self.cells[key if key in self.cells else next(near, next(iter(self.cells)))]


@dataclass
class Reading:
    """A study as far as it has been read, and what was met on the way."""

    data: Data = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    places: dict[str, Entry] = field(default_factory=dict)
    """The row for each place that the study's checks may name."""
    parts: dict[str, dict[Any, Data]] = field(default_factory=dict)
    """By sheet and id, for the sheets that add to them."""
    is_whole: bool = True
    """No row was left out, so the study's checks would not complain of what is merely missing."""
    suggest: Suggester = field(default_factory=Suggester)

    def refuse(self, cell: Cell, code: str, message: str) -> None:
        self.problems.append(Problem(code, cell.place, message))

    def owner(self, entry: Entry, key: str, sheet: "Sheet") -> Data | None:
        """The part of another sheet that a row names in this column. The name is taken out of the row's data."""
        known, id_ = self.parts.get(sheet.key, {}), entry.data.pop(key)
        if id_ not in known and self.is_whole:
            message = _("“%(id)s” is not on the sheet “%(sheet)s”.") % {"id": id_, "sheet": sheet.title}
            self.refuse(entry.cell(key), "unknown_id", self.suggest(message, str(id_), map(str, known)))
        return known.get(id_)


@dataclass
class Sheet:
    key: str
    name: str
    purpose: str
    """Both for `gettext`."""
    columns: Sequence[Column]
    rows: Callable[[Data], Iterable[Data]]
    store: Callable[[Reading, Sequence[Entry]], None]
    model: type[BaseModel] | None = None
    """What a row must be, apart from the columns that the model does not have."""
    naming: int = 1
    """How many of the first columns tell one row from another."""
    may_repeat: bool = False
    complaint: Callable[[Any], str | None] = lambda part: None
    """What is wrong with a row as a `model`, where the study's checks could not point at the row."""
    more_columns: Callable[[Data], Sequence[Column]] | None = None
    """Those that depend on the study."""
    upright: bool = False
    """It has one row's worth of values, written down the sheet beside their names."""

    @cached_property
    def phrases(self) -> Phrases:
        known = Phrases(self.key, label=self.name)
        return Phrases(*known.written, *map(_as_sheet_name, known.written))

    @property
    def title(self) -> str:
        return _as_sheet_name(_(self.name))

    def columns_for(self, data: Data) -> list[Column]:
        return [*self.columns, *(self.more_columns(data) if self.more_columns else ())]


def _as_sheet_name(name: str) -> str:
    return re.sub(r"[\[\]:*?/\\']", " ", name)[:_LONGEST_SHEET_NAME].strip()


def list_sheet(
    key: str, name: str, purpose: str, model: type[BaseModel], place: str, columns: Sequence[Column]
) -> Sheet:
    """A row for each item of the list at `key`. `place` is how the study's checks name an item."""
    holder = Column(key, ID)

    def store(reading: Reading, entries: Sequence[Entry]) -> None:
        if entries:
            holder.put(reading.data, [entry.data for entry in entries])
        reading.parts[key] = {entry.data["id"]: entry.data for entry in entries}
        reading.places |= {_(place) % {"id": entry.data["id"]}: entry for entry in entries}

    return Sheet(key, name, purpose, columns, lambda data: holder.value_in(data) or [], store, model)


def kind_sheet(
    kind: Kind, purpose: str, order: str = "", *, own: Sequence[Column] = (), apart: Sequence[str] = ()
) -> Sheet:
    """A column for each key of the kind, but for those that stand `apart`, on another sheet.

    The keys named in `order` come first after the id and the label. A column in `own` replaces the key's usual one.
    """
    keys = dict.fromkeys(["id", "label", *order.split(), *_keys_with_cells(kind.shape)])
    given = {column.key: column for column in own}
    columns = [given.get(key) or key_column(kind.shape, key) for key in keys if key not in apart]
    return list_sheet(kind.path, kind.title, purpose, kind.shape, kind.one, columns)


def inner_sheet(
    key: str, name: str, purpose: str, model: type[BaseModel], outer: Sheet, columns: Sequence[Column], **more: Any
) -> Sheet:
    """A row for each item of a list that the items of another sheet hold. The first column names the holder."""
    named_by = columns[0].key

    def rows(data: Data) -> Iterator[Data]:
        for part in outer.rows(data):
            yield from ({named_by: part[outer.columns[0].key], **item} for item in part[key])

    def store(reading: Reading, entries: Sequence[Entry]) -> None:
        for entry in entries:
            if (part := reading.owner(entry, named_by, outer)) is not None:
                part.setdefault(key, []).append(entry.data)

    return Sheet(key, name, purpose, columns, rows, store, model, naming=2, **more)
