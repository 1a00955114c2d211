"""What could be done about a risk. A measure never changes the study's own figures."""

from typing import Annotated, Literal

from riskstudy import limits
from riskstudy.document.schema.base import (
    NODES,
    ZERO_TO_ONE,
    Description,
    Flag,
    Id,
    Key,
    Label,
    Named,
    Number,
)
from riskstudy.translation import gettext_noop

MeasureKind = Literal["remove", "scale", "barrier", "standby"]
MeasureStatus = Literal["proposed", "approved", "done", "rejected"]

MEASURE_KEYS: dict[MeasureKind, tuple[str, ...]] = {
    "remove": (),
    "scale": ("factor",),
    "barrier": ("factor", "works_if_occurs"),
    "standby": ("standby_probability", "switch_failure", "beta"),
}
"""The keys that belong to each kind."""
KIND_NAMES = {
    "remove": gettext_noop("Remove a cause"),
    "scale": gettext_noop("Scale a probability"),
    "barrier": gettext_noop("Improve a barrier"),
    "standby": gettext_noop("Add a standby unit"),
}
STATUS_NAMES = {
    "proposed": gettext_noop("Proposed"),
    "approved": gettext_noop("Approved"),
    "done": gettext_noop("Carried out"),
    "rejected": gettext_noop("Rejected"),
}


class Measure(Named):
    together = (("kind", "target", "factor", "works_if_occurs"),)

    description: Description = ""
    kind: Annotated[MeasureKind, Key("Kind", choices=KIND_NAMES)]
    target: Annotated[Id, Key("Acts on", refers_to=NODES)]
    """An event or a gate."""
    factor: Annotated[Number | None, Key("Factor", (0, limits.MEASURE_FACTOR))] = None
    """Multiplies the target's probability, or a barrier's probability of failing."""
    works_if_occurs: Annotated[Flag, Key("The barrier is worded as a success")] = False
    """The barrier is worded as a success, such as “The deluge starts”."""
    standby_probability: Annotated[Number | None, Key("Probability that the standby fails", ZERO_TO_ONE)] = None
    """That the standby unit fails. For an event, the same as the event's own unless set."""
    switch_failure: Annotated[Number | None, Key("Probability that the switch-over fails", ZERO_TO_ONE)] = None
    beta: Annotated[Number | None, Key("Beta factor", ZERO_TO_ONE)] = None
    """The common cause of the unit and its standby."""
    choice: Annotated[Label, Key("Group of alternatives")] = ""
    """Measures with the same word here are alternatives: at most one of them is taken."""
    cost: Annotated[Number | None, Key("Cost", (0, limits.COST))] = None
    owner: Annotated[Label, Key("Person responsible", personal=True)] = ""
    status: Annotated[MeasureStatus, Key("Status", choices=STATUS_NAMES)] = "proposed"

    @property
    def is_open(self) -> bool:
        """Still to be paid for."""
        return self.status in ("proposed", "approved")

    def excludes(self, other: "Measure") -> bool:
        """Two standby units for one target are alternatives too, as the second would not back a single unit."""
        both_standby = self.kind == other.kind == "standby" and self.target == other.target
        return self.id != other.id and (both_standby or (bool(self.choice) and self.choice == other.choice))
