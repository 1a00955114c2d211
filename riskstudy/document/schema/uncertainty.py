"""Parameters, the spread of a figure, and the simulation that carries it to the top event."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from riskstudy import limits
from riskstudy.document.schema.base import Count, Description, Key, Label, Named, Number, Part, Source, printable
from riskstudy.translation import gettext_noop

Formula = Annotated[str, Field(strict=True, max_length=limits.FORMULA_LENGTH), AfterValidator(printable)]
Distribution = Literal["lognormal", "normal", "gamma", "beta", "uniform"]

SPREAD_KEYS: dict[Distribution, str] = {
    "lognormal": "error_factor",
    "normal": "standard_deviation",
    "gamma": "standard_deviation",
    "beta": "standard_deviation",
    "uniform": "half_width",
}
DISTRIBUTION_NAMES = {
    "lognormal": gettext_noop("Lognormal"),
    "normal": gettext_noop("Normal"),
    "gamma": gettext_noop("Gamma"),
    "beta": gettext_noop("Beta"),
    "uniform": gettext_noop("Uniform"),
}


class Uncertainty(Part):
    """A distribution whose mean is the figure beside it, so one number for its spread completes it."""

    is_one_value = True

    distribution: Annotated[Distribution, Key("Distribution", choices=DISTRIBUTION_NAMES)]
    error_factor: Annotated[Number | None, Key("Error factor")] = None
    """The 95th percentile over the median."""
    standard_deviation: Annotated[Number | None, Key("Standard deviation")] = None
    half_width: Annotated[Number | None, Key("Half-width")] = None

    @property
    def spread(self) -> float | None:
        spread: float | None = getattr(self, SPREAD_KEYS[self.distribution])
        return spread


class Parameter(Named):
    """A named number for formulas. Parameters have their own space of ids."""

    together = (("value", "formula", "uncertainty"),)

    description: Description = ""
    value: Annotated[Number | None, Key("Value")] = None
    formula: Annotated[Formula | None, Key("Formula")] = None
    uncertainty: Annotated[Uncertainty | None, Key("Distribution")] = None
    unit: Annotated[Label, Key("Unit")] = ""
    """For the reader: nothing is converted."""
    source: Source = ""


class Simulation(Part):
    trials: Annotated[Count, Key("Trials")] = 10_000
    seed: Annotated[Count, Key("Seed")] = 1
