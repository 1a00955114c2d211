"""Gates and events."""

from typing import Annotated, Literal

from riskstudy.document.categories import STANDARD_CATEGORIES
from riskstudy.document.schema.base import (
    ZERO_TO_ONE,
    Count,
    Description,
    Flag,
    Id,
    Key,
    Label,
    Named,
    Number,
    Source,
)
from riskstudy.document.schema.bayesian import Record
from riskstudy.document.schema.uncertainty import Formula, Uncertainty
from riskstudy.translation import gettext_noop

GateType = Literal["and", "or", "atleast", "not", "xor", "noisy_or", "table"]
CHANCE_GATES = ("noisy_or", "table")
GATE_NAMES = {
    "or": gettext_noop("OR gate"),
    "and": gettext_noop("AND gate"),
    "atleast": gettext_noop("k-out-of-n gate"),
    "not": gettext_noop("NOT gate"),
    "xor": gettext_noop("XOR gate"),
    "noisy_or": gettext_noop("Noisy-OR gate"),
    "table": gettext_noop("Probability table"),
}

FIGURE_KEYS = (
    "probability",
    "failure_rate_per_hour",
    "mtbf_hours",
    "formula",
    "fuzzy_probability",
    "possibility",
    "elicited",
    "house",
)


class Node(Named):
    description: Description = ""


class Gate(Node):
    together = (("type", "k"),)

    type: Annotated[GateType, Key("Type", choices=GATE_NAMES)]
    inputs: Annotated[list[Id], Key("Inputs")] = []
    k: Annotated[Count | None, Key("k")] = None
    strengths: Annotated[list[Number | None] | None, Key("Strengths", ZERO_TO_ONE)] = None
    """Of a noisy-OR gate: how probably each input brings it about. Null is not filled in yet."""
    leak: Annotated[Number | None, Key("Leak", ZERO_TO_ONE)] = None
    probabilities: Annotated[list[Number | None] | None, Key("Probabilities of the rows", ZERO_TO_ONE)] = None
    """Of a table: from all inputs false to all true, with the first input as the highest bit."""


class Event(Node):
    together = ((*FIGURE_KEYS, "uncertainty"), ("reference_probability", "reference_source"))

    probability: Annotated[Number | None, Key("Probability", ZERO_TO_ONE)] = None
    failure_rate_per_hour: Annotated[Number | None, Key("Failure rate per hour")] = None
    mtbf_hours: Annotated[Number | None, Key("MTBF in hours")] = None
    formula: Annotated[Formula | None, Key("Formula")] = None
    uncertainty: Annotated[Uncertainty | None, Key("Distribution")] = None
    """Of the probability or the rate."""
    fuzzy_probability: Annotated[list[Number] | None, Key("Fuzzy probability", ZERO_TO_ONE)] = None
    possibility: Annotated[list[Number] | None, Key("Possibility", ZERO_TO_ONE)] = None
    elicited: Annotated[Flag, Key("Left to the experts")] = False
    house: Annotated[Flag | None, Key("House event")] = None
    """A switch: true or false for the whole analysis."""
    records: Annotated[list[Record], Key("Operating records")] = []
    prior_weight: Annotated[Number | None, Key("Weight of the prior")] = None
    """n0: how many demands or hours the figure counts for against the records."""
    reference_probability: Annotated[
        Number | None, Key("Figure to check the panel against", ZERO_TO_ONE, outdates_runs=False)
    ] = None
    """A figure from elsewhere, kept beside the experts' as a check on them. No result rests on it."""
    reference_source: Annotated[Label, Key("Source of that figure", outdates_runs=False)] = ""
    source: Source = ""
    """Where the figure comes from."""
    category: Annotated[Label, Key("Category", choices=STANDARD_CATEGORIES)] = ""
    """“human”, “mechanical”, “process”, or the analyst's own word."""
    origin: Annotated[Label, Key("Origin")] = ""
    """Where the event was identified, such as a line of a HAZOP or FMEA."""
    undeveloped: Annotated[Flag, Key("Undeveloped event")] = False
    """It has causes that the study does not go into. Only its symbol differs."""

    @property
    def figure_keys(self) -> list[str]:
        """The keys that give this event a figure: one in a finished event."""
        values = self.__dict__
        keys = [key for key in FIGURE_KEYS if values[key] is not None]
        if not self.elicited:
            keys.remove("elicited")
        return keys
