"""The whole study document."""

import hashlib
import json
import math
from typing import Annotated, Any, Final, Literal

from riskstudy import limits
from riskstudy.document.schema.base import (
    NODES,
    Flag,
    Id,
    Key,
    Label,
    Number,
    Part,
    Text,
)
from riskstudy.document.schema.bayesian import OBSERVATION_KEYS, CommonCause, EvidenceSet, Observations, ObservedOutcome
from riskstudy.document.schema.consequences import Criterion, People, Scenario, SitePlan, Substance, Tank, Weather
from riskstudy.document.schema.event_trees import EventTree, Outcome
from riskstudy.document.schema.measures import Measure
from riskstudy.document.schema.panel import Elicitation, Method
from riskstudy.document.schema.tree import Event, Gate
from riskstudy.document.schema.uncertainty import Parameter, Simulation

FORMAT: Final = "riskstudy/1"
HOURS_IN_A_YEAR = 8760.0


class Document(Part):
    together = (OBSERVATION_KEYS,)

    format: Annotated[Literal["riskstudy/1"], Key("Format")] = FORMAT
    title: Annotated[Label, Key("Title", outdates_runs=False)] = ""
    description: Annotated[Text, Key("Description", outdates_runs=False)] = ""
    source: Annotated[Text, Key("Source", outdates_runs=False)] = ""
    mission_time_hours: Annotated[Number, Key("Mission time, in hours")] = HOURS_IN_A_YEAR
    top: Annotated[Id | None, Key("Top event")] = None
    gates: list[Gate] = []
    events: list[Event] = []
    parameters: list[Parameter] = []
    outcomes: list[Outcome] = []
    event_trees: list[EventTree] = []
    common_causes: list[CommonCause] = []
    evidence: Annotated[dict[Id, Flag], Key("Evidence", refers_to=NODES)] = {}
    observed_outcome: Annotated[ObservedOutcome | None, Key("Observed outcome")] = None
    evidence_sets: list[EvidenceSet] = []
    elicitation: Elicitation = Elicitation()
    method: Annotated[Method, Key("Method", outdates_runs=False)] = Method()
    simulation: Annotated[Simulation, Key("Simulation")] = Simulation()
    substances: list[Substance] = []
    weathers: list[Weather] = []
    tanks: list[Tank] = []
    scenarios: list[Scenario] = []
    people: Annotated[People, Key("People")] = People()
    criteria: list[Criterion] | None = None
    """The built-in ones unless set."""
    site_plan: Annotated[SitePlan | None, Key("Site plan")] = None
    measures: list[Measure] = []
    measure_budget: Annotated[Number | None, Key("Budget for measures", (0, limits.COST), outdates_runs=False)] = None
    currency: Annotated[Label, Key("Currency", outdates_runs=False)] = ""
    """Of the costs and the budget."""
    conclusions: Annotated[Text, Key("Conclusions", outdates_runs=False)] = ""
    """The analyst's own."""

    @property
    def nodes(self) -> tuple[Gate | Event, ...]:
        return (*self.gates, *self.events)

    @property
    def total_share(self) -> float:
        """Of the top event, that the event trees take between them."""
        return math.fsum(tree.share for tree in self.event_trees)

    @property
    def shares_add_up(self) -> bool:
        return not self.event_trees or abs(self.total_share - 1) <= 1e-6

    @property
    def observations(self) -> Observations:
        return Observations(evidence=self.evidence, observed_outcome=self.observed_outcome)

    @property
    def zones_only(self) -> bool:
        """It has scenarios and no tree at all, so its analysis gives zones and no probability."""
        return bool(self.scenarios) and self.top is None and not (self.gates or self.events or self.event_trees)

    def to_data(self) -> dict[str, Any]:
        """The document as a study file holds it: plain JSON values, defaults left out."""
        return {"format": self.format} | self.model_dump(mode="json", exclude_defaults=True)

    def checksum(self) -> str:
        canonical = json.dumps(self.to_data(), sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        return hashlib.sha256(canonical.encode()).hexdigest()
