"""The paths of an event tree as the rows of a table, with a branch that several share as one tall cell."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from riskstudy.document.event_tree_columns import Columns, Steps


def key_of(*parts: object) -> str:
    """A name for a barrier or a branch in a form, which stays the same while others come and go."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def end_name(steps: Steps) -> str:
    """That of a path's field, which it keeps when its barriers change places."""
    asks_one_twice = len({step.event for step in steps}) < len(steps)
    return f"end-{key_of(steps if asks_one_twice else tuple(sorted(steps)))}"


@dataclass
class Cell:
    event: str
    steps: Steps
    """Up to and with this cell's branch, or up to the cell where the barrier is skipped."""
    wording: str | None
    """None where the barrier is skipped."""
    rows: int = 1

    @property
    def command(self) -> str:
        return f"ask-{key_of(self.steps, self.event)}" if self.wording is None else f"keep-{key_of(self.steps)}"


def grid_rows(columns: Columns, paths: Sequence[Steps]) -> list[list[Cell]]:
    """For each path, the cells that begin in its row."""
    rows: list[list[Cell]] = []
    above: dict[int, Cell] = {}
    for path in paths:
        rows.append([])
        taken = 0
        for column, barrier in enumerate(columns.barriers):
            forks = columns.of_fork.get(path[:taken]) == column
            taken += forks
            steps = path[:taken]
            if column in above and above[column].steps == steps:
                above[column].rows += 1
            else:
                above[column] = Cell(barrier.event, steps, columns.wording(steps) if forks else None)
                rows[-1].append(above[column])
    return rows
