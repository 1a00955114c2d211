"""What turns up while a table is read: problems, which refuse it, and notes, which do not."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from riskstudy.problems import InputError, Problem, refuse_if_any
from riskstudy.reading.tables import Cell, Table
from riskstudy.translation import gettext as _

MOST_PROBLEMS = 200
MOST_NOTES = 30
HEADER_DEPTH = 50
"""How many filled rows may stand above a header."""


def few(ids: Collection[str], most: int = 10) -> str:
    return ", ".join([*islice(ids, most), *(["…"] if len(ids) > most else [])])


class Findings:
    def __init__(self) -> None:
        self._problems: dict[Problem, None] = {}
        self._notes: dict[str, None] = {}

    def add(self, error: InputError) -> None:
        self._problems |= dict.fromkeys(error.problems)
        if len(self._problems) > MOST_PROBLEMS:
            message = _("Reading stopped after %(limit)s problems.") % {"limit": MOST_PROBLEMS}
            raise _TooManyError([*list(self._problems)[:MOST_PROBLEMS], Problem("too_many_problems", "", message)])

    @contextmanager
    def collecting(self, about: str | None = None) -> Iterator[None]:
        """Keep the problems of one cell or row, and go on to the next. `about` is the id that the row belongs to."""
        try:
            yield
        except _TooManyError:
            raise
        except InputError as error:
            named = (
                replace(problem, place=f"{problem.place} ({about})", subject=about or "") for problem in error.problems
            )
            self.add(InputError(named) if about else error)

    def note(self, cell: Cell, message: str) -> None:
        self._notes[f"{cell.place}: {message}"] = None

    def skip_row(self, first: Cell) -> None:
        self.note(first, _("“%(text)s” and what stands beside it were not read.") % {"text": first.quoted})

    def skip_column(self, heading: Cell) -> None:
        self.note(heading, _("“%(text)s” and what stands under it were not read.") % {"text": heading.quoted})

    def read_each(self, tables: list[Table], read: Callable[[Table], bool]) -> bool:
        """Read every sheet that `read` recognises, and say whether there was any."""
        recognised = False
        for table in tables:
            if read(table):
                recognised = True
                self._notes |= dict.fromkeys(table.notes)
            else:
                self._notes[_("Sheet “%(sheet)s” was not read.") % {"sheet": table.name}] = None
        return recognised

    def conclude(self) -> list[str]:
        """The notes, if there was no problem."""
        refuse_if_any(self._problems)
        notes = list(self._notes)
        if len(notes) > MOST_NOTES:
            notes[MOST_NOTES:] = [_("Further notes like these: %(count)s.") % {"count": len(notes) - MOST_NOTES}]
        return notes


class _TooManyError(InputError):
    pass
