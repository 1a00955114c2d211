"""The size of a table. docs/limits.md states each of these."""

from riskstudy.problems import refusal
from riskstudy.translation import gettext as _

FILE_BYTES = 10 * 2**20
UNPACKED_BYTES = 50 * 2**20
SHEETS = 250
ROWS = 100_000
CELLS = 500_000
ELEMENTS = 2_500_000


class Allowance:
    """Counts filled rows and cells over all the sheets of a file, and stops the reading at a limit."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def spend(self, *, rows: int = 0, cells: int = 0) -> None:
        self._rows += rows
        self._cells += cells
        if self._rows > ROWS or self._cells > CELLS:
            message = _("A table can have at most %(rows)s filled rows and %(cells)s filled cells.")
            raise refusal("too_large", message % {"rows": f"{ROWS:,}", "cells": f"{CELLS:,}"})
