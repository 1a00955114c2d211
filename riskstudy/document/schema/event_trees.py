"""The right side of the bow-tie: event trees and the outcomes that they end in."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from riskstudy.document.schema.base import (
    NODES,
    ZERO_TO_ONE,
    Description,
    Id,
    Key,
    Label,
    Named,
    Number,
    Part,
)


class Outcome(Named):
    description: Description = ""


class Branch(Part):
    """A fork on an event or gate, or the end of a path. An end without an outcome is unfinished."""

    is_one_value = True

    event: Annotated[Id | None, Key("Event or gate", refers_to=NODES)] = None
    occurs: "Branch | None" = None
    otherwise: "Branch | None" = None
    outcome: Annotated[Id | None, Key("Outcome", refers_to="outcomes")] = None

    def side(self, occurs: bool) -> "Branch":
        return (self.occurs if occurs else self.otherwise) or Branch()


class Barrier(Part):
    """A column of an event tree, with the words on its two branches. It changes no number."""

    event: Annotated[Id, Key("Event or gate", refers_to=NODES)]
    occurs: Annotated[Label, Key("Words if it occurs")] = ""
    otherwise: Annotated[Label, Key("Words if it does not")] = ""


class Step(NamedTuple):
    event: str
    occurs: bool


class EventTree(Named):
    together = (("root", "barriers"),)

    share: Annotated[Number, Key("Share", ZERO_TO_ONE, "share")] = 1.0
    barriers: Annotated[list[Barrier], Key("Barriers and conditions")] = []
    root: Annotated[Branch, Key("Paths and outcomes")] = Branch()

    def walk(self) -> Iterator[tuple[tuple[Step, ...], Branch]]:
        """Every fork and end with the steps that lead to it, depth first and “occurs” before “otherwise”."""
        pending: list[tuple[tuple[Step, ...], Branch]] = [((), self.root)]
        while pending:
            steps, branch = pending.pop()
            yield steps, branch
            if branch.event is not None:
                pending += [((*steps, Step(branch.event, occurs)), branch.side(occurs)) for occurs in (False, True)]

    def paths(self) -> list[tuple[tuple[Step, ...], str | None]]:
        """The steps and the outcome of each path, in the order of `walk`."""
        return [(steps, branch.outcome) for steps, branch in self.walk() if branch.event is None]

    def asked(self) -> list[str]:
        """The events and gates that it forks on or has a column for, each once."""
        forks = (branch.event for _steps, branch in self.walk() if branch.event is not None)
        return list(dict.fromkeys([*(barrier.event for barrier in self.barriers), *forks]))
