"""Common causes, evidence and operating records."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from riskstudy.document.schema.base import (
    NODES,
    ZERO_TO_ONE,
    Count,
    Description,
    Flag,
    Id,
    Key,
    Label,
    Named,
    Number,
    Part,
)

FactorModel = Literal["beta", "mgl", "alpha", "phi"]
FACTOR_MODELS: tuple[FactorModel, ...] = ("beta", "mgl", "alpha", "phi")
OBSERVATION_KEYS = ("evidence", "observed_outcome")


def _year_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


class Record(Part):
    """The failures of one period, over either demands or hours."""

    together = (("failures", "demands", "hours"),)

    period: Annotated[Label, BeforeValidator(_year_as_text), Key("Period")] = ""
    failures: Annotated[Count, Key("Failures")]
    demands: Annotated[Count | None, Key("Demands")] = None
    hours: Annotated[Number | None, Key("Hours")] = None

    @property
    def exposure(self) -> float:
        return self.demands or self.hours or 0


class CommonCause(Named):
    """Events that can fail together. It has the factors of exactly one model."""

    description: Description = ""
    members: Annotated[list[Id], Key("Members", refers_to="events")] = []
    beta: Annotated[Number | None, Key("Beta factor", ZERO_TO_ONE)] = None
    mgl: Annotated[list[Number] | None, Key("Multiple Greek letters", ZERO_TO_ONE)] = None
    """Multiple Greek letters: β, γ, δ and so on."""
    alpha: Annotated[list[Number] | None, Key("Alpha factors", ZERO_TO_ONE)] = None
    """For one member failing, for two, and so on."""
    phi: Annotated[list[Number] | None, Key("Phi factors", ZERO_TO_ONE)] = None

    def changed_together(self, key: str) -> tuple[str, ...]:
        keys = (*FACTOR_MODELS, "members") if self.has_factors_for_one_size else FACTOR_MODELS
        return keys if key in keys else (key,)

    def resized(self, members: list[str]) -> "CommonCause":
        """With these members, and without the factors that do not hold for so many."""
        cleared = {} if len(members) == len(self.members) else {"mgl": None, "alpha": None, "phi": None}
        return self.model_copy(update={"members": members, **cleared})

    @property
    def has_factors_for_one_size(self) -> bool:
        """Only a beta factor holds for any. The others, spread over more members, would make each pair safer."""
        return bool(self.mgl or self.alpha or self.phi)

    @property
    def models(self) -> list[FactorModel]:
        """Those that it has factors for: one in a finished group."""
        return [model for model in FACTOR_MODELS if getattr(self, model) is not None]

    @property
    def factors(self) -> list[float]:
        return [self.beta] if self.beta is not None else self.mgl or self.alpha or self.phi or []


class ObservedOutcome(Part):
    is_one_value = True

    event_tree: Annotated[Id, Key("Event tree of that outcome", refers_to="event_trees")]
    outcome: Annotated[Id, Key("Observed outcome", refers_to="outcomes")]


class Observations(Part):
    """What is known of one situation."""

    together = (OBSERVATION_KEYS,)

    evidence: Annotated[dict[Id, Flag], Key("Evidence", refers_to=NODES)] = {}
    observed_outcome: Annotated[ObservedOutcome | None, Key("Observed outcome")] = None

    @property
    def is_empty(self) -> bool:
        return not self.evidence and self.observed_outcome is None


class EvidenceSet(Named, Observations):
    description: Description = ""
