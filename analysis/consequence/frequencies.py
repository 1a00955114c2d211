"""How often each scenario happens, in all the variants that a risk is told in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.consequence.constants import Array
from analysis.consequence.notes import rounded
from analysis.consequence.results import RiskAlphaCut, Yearly
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.schema import HOURS_IN_A_YEAR, Document

Tie = tuple[str, str]
"""An event tree and one of its outcomes."""


@dataclass(frozen=True)
class OutcomeChance:
    """Over the mission time, with the event tree's share."""

    probability: float
    before_records: float | None = None
    alpha_cuts: list[RiskAlphaCut] | None = None
    given_evidence: float | None = None


@dataclass(frozen=True)
class Cause:
    id: str
    under_top: bool
    reduction: float


Reductions = Callable[[Mapping[Tie, float]], list[Cause]]
"""From a weight for each outcome: by how much the weighted sum of their probabilities falls without each event."""


class Frequencies:
    """A risk is linear in the frequencies, so each is a vector: value, before records, low end and high end."""

    def __init__(self, document: Document, chances: Mapping[Tie, OutcomeChance]) -> None:
        self.chances = chances
        self.per_year = HOURS_IN_A_YEAR / document.mission_time_hours
        self.has_band = all(chance.alpha_cuts for chance in chances.values())
        self.has_records = all(chance.before_records is not None for chance in chances.values())
        self.of_scenario: dict[str, Array] = {}
        for tie, scenarios in ties(document).items():
            for scenario in scenarios:
                part = scenario.share * self.per_year * _variants(chances[tie])
                self.of_scenario[scenario.id] = self.of_scenario.get(scenario.id, 0) + part

    def yearly(self, variants: Array, digits: int = 6) -> Yearly:
        value, before, low, high = (rounded(each, digits) for each in variants.tolist())
        result: Yearly = {"value": value}
        if self.has_band:
            result["low"], result["high"] = low, high
        if self.has_records:
            result["before_records"] = before
        return result


def _variants(chance: OutcomeChance) -> Array:
    widest = chance.alpha_cuts[0] if chance.alpha_cuts else {"low": 0.0, "high": 0.0}
    return np.array([chance.probability, chance.before_records or 0.0, widest["low"], widest["high"]])


def weather_shares(document: Document) -> dict[str, float]:
    stated = [weather.share for weather in document.weathers if weather.share is not None]
    # Shares such as 0.7, 0.2 and 0.1 leave a rounding error, which is no part of the year.
    rest = max(round(1 - sum(stated), 12), 0) / max(len(document.weathers) - len(stated), 1)
    shares = {weather.id: rest if weather.share is None else weather.share for weather in document.weathers}
    return {id_: share / (sum(shares.values()) or 1) for id_, share in shares.items()}
