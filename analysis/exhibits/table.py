"""A table as plain text, which pages, reports, files and the command all lay out, and the figures that go into one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_lowercase
from typing import Literal, NamedTuple, TypeVar, overload

from riskstudy.display import UNDEFINED, Shown, power_text
from riskstudy.document.scenario_names import release_text
from riskstudy.document.schema import Scenario, choices
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

ItemT = TypeVar("ItemT")


class Subject(NamedTuple):
    """What a cell names, so that a page can link to it."""

    id: str
    kind: Literal["entry", "node", "importance", "outcome", "barriers", "path"] = "entry"
    """“importance” is that of a node, and “barriers” are those of an outcome."""
    number: int | None = None
    """Of a path, whose id is its event tree's."""


class Tag(NamedTuple):
    """A few words that a page sets beside a name, and that paper and files give as a note."""

    text: str
    is_caution: bool = False
    subject: Subject | None = None


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str = ""
    """A smaller second line."""
    warnings: Sequence[str] = ()
    subject: Subject | None = None
    verdict: str = ""
    bar: float | None = None
    """A share to draw beside the text."""
    tags: Sequence[Tag] = ()
    members: Sequence["Cell"] = ()
    """The events that the text and the detail list. A page gives each a line and a link."""
    steps: Sequence[tuple[str, str]] = ()
    """The barriers that the detail lists, with the way that each went. A page gives each a line."""

    @property
    def notes(self) -> list[str]:
        return [*(tag.text for tag in self.tags), *self.warnings]


Row = Sequence[Cell]


class Rows(Sequence[Row]):
    """Rows that are made when they are read, so that one page of a long table costs no more than its own."""

    def __init__(self, count: int, make: Callable[[int, int], Sequence[Row]]) -> None:
        """`make` gives those from a start up to a stop."""
        self._count, self._make = count, make

    @classmethod
    def of(cls, items: Sequence[ItemT], row: Callable[[ItemT], Row]) -> "Rows":
        return cls(len(items), lambda start, stop: [row(item) for item in items[start:stop]])

    @cached_property
    def _all(self) -> Sequence[Row]:
        return self._make(0, self._count) if self._count else []

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        return iter(self._all)

    @overload
    def __getitem__(self, at: int) -> Row: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Row]: ...
    def __getitem__(self, at: int | slice) -> Row | Sequence[Row]:
        if isinstance(at, slice) and at.step is None:
            start, stop, _step = at.indices(self._count)
            return self._make(start, stop) if start < stop else []
        return self._all[at]


@dataclass(frozen=True)
class Column:
    title: str
    detail: str = ""
    is_number: bool = False
    sort_key: str = ""
    """By which the table can be asked for with this column's highest first."""


@dataclass(frozen=True)
class Table:
    """A row's first cell is its heading."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    remarks: Sequence[str] = ()
    name: str = ""
    """Tells it from the other tables of its page, in addresses. One with pages or sorting needs it."""
    page_size: int | None = None
    """How many rows a screen shows at once."""
    sorted_by: str = ""
    ends_in_total: bool = False

    @property
    def marks(self) -> dict[str, str]:
        return marks_of(note for row in self.rows for cell in row for note in cell.notes)


def marks_of(notes: Iterable[str]) -> dict[str, str]:
    """Each note with the letter that stands for it beside a number."""
    letters = len(ascii_lowercase)
    return {text: ascii_lowercase[at % letters] * (at // letters + 1) for at, text in enumerate(dict.fromkeys(notes))}


def words(*titles: str) -> list[Column]:
    return [Column(title) for title in titles]


def numbers(*titles: str) -> list[Column]:
    return [Column(title, is_number=True) for title in titles]


def rough(value: float | None, unit: str = "") -> str:
    """Two significant digits, which is all that a screening model can stand behind."""
    if value is None:
        return UNDEFINED
    digits, exponent = f"{value:.1e}".split("e")
    power = int(exponent)
    if not value:
        text = "0"
    elif -2 <= power <= 5:
        text = f"{float(f'{digits}e{power}'):,.{max(0, 1 - power)}f}"
    else:
        text = f"{digits} × {power_text(power)}"
    text = left_to_right(f"{text} {unit}".strip().replace(" °", "°").replace(" ", "\u00a0"))
    return Shown(text, value / 100 if unit == "%" else value, unit)


def exact(value: float | None) -> str:
    """A limit or level that someone chose."""
    if value is None:
        return UNDEFINED
    if not 0 < value < 1e-2:
        return Shown(left_to_right(f"{value:,.10g}"), value)
    return yearly_limit(value)


def yearly_limit(value: float | None) -> str:
    """With a power of ten, so that 10⁻² stands in line with 10⁻³."""
    if value is None or not 0 < value < 0.1:
        return exact(value)
    digits, power = f"{value:.5e}".split("e")
    text = f"{float(digits):g} × {power_text(int(power))}".removeprefix("1 × ").replace(" ", "\u00a0")
    return Shown(left_to_right(text), value)


def area_text(square_metres: float) -> str:
    text = rough(square_metres / 1e6, "km²") if square_metres >= 99_500 else rough(square_metres, "m²")
    return Shown(text, square_metres, "m²")


def mass_text(kilograms: float | None) -> str:
    text = rough(kilograms / 1e3, "t") if kilograms and kilograms >= 995 else rough(kilograms, "kg")
    return Shown(text, kilograms, "kg")


def time_text(seconds: float) -> str:
    if seconds < 120:
        return rough(seconds, "s")
    return Shown(rough(seconds / 60, "min") if seconds < 7200 else rough(seconds / 3600, "h"), seconds, "s")


def share_text(share: float | None) -> str:
    if share is None:
        return UNDEFINED
    if 0 < share < 1e-3 or 0.995 <= share < 1 - 1e-9:
        return Shown(left_to_right("<\u00a00.1\u00a0%" if share < 0.5 else ">\u00a099\u00a0%"), share, "%")
    return rough(100 * share, "%")


def deaths_text(deaths: float | None) -> str:
    return Shown(left_to_right("<\u00a00.01"), deaths) if deaths and deaths < 0.01 else rough(deaths)


def scenario_name(scenario: Scenario) -> str:
    values = {"effect": _(choices.EFFECTS[scenario.effect]), "release": release_text(scenario.release)}
    return scenario.label or _("%(effect)s, %(release)s") % values
