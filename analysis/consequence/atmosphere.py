"""The air: its wind profile, how it spreads a cloud, and how much heat it lets through."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Self

import numpy as np

from analysis.consequence.constants import AIR_MOLAR_MASS, GAS_CONSTANT, Array
from riskstudy.document.schema import Weather
from riskstudy.reading.units import STANDARD_PRESSURE

ROUGHNESS = {"rural": 0.03, "urban": 1.0}
WEAKEST_WIND = 1.0
_URBAN_FROM = 0.2

# ALOHA's tables, by stability class. The Obukhov length is a·z0^b.
_OBUKHOV = {"A": (-11.4, 0.1), "B": (-26, 0.17), "C": (-123, 0.3), "D": (math.inf, 0), "E": (123, 0.3), "F": (26, 0.17)}
_WIND_EXPONENT = {"A": 0.108, "B": 0.112, "C": 0.12, "D": 0.142, "E": 0.203, "F": 0.253}

# Each spread is a·x^p·(1 + b·x)^c, listed as (a, p, b, c) for the classes A to F.
_SPREADS: dict[str, Sequence[tuple[float, float, float, float]]] = {
    "along": [(0.02, 1.22, 0, 0)] * 3 + [(0.04, 1.14, 0, 0)] + [(0.17, 0.97, 0, 0)] * 2,
    "across": [(a, 1, 1e-4, -0.5) for a in (0.22, 0.16, 0.11, 0.08, 0.06, 0.04)],
    "up_rural": [
        (0.2, 1, 0, 0),
        (0.12, 1, 0, 0),
        (0.08, 1, 2e-4, -0.5),
        (0.06, 1, 1.5e-3, -0.5),
        (0.03, 1, 3e-4, -1),
        (0.016, 1, 3e-4, -1),
    ],
    "up_urban": [(0.24, 1, 1e-3, 0.5)] * 2 + [(0.2, 1, 0, 0), (0.14, 1, 3e-4, -0.5)] + [(0.08, 1, 1.5e-3, -0.5)] * 2,
    "puff_across": [(a, 0.92, 0, 0) for a in (0.18, 0.14, 0.1, 0.06, 0.04)] + [(0.02, 0.89, 0, 0)],
    "puff_up": [
        (a, p, 0, 0) for a, p in ((0.6, 0.75), (0.53, 0.73), (0.34, 0.71), (0.15, 0.7), (0.1, 0.65), (0.05, 0.61))
    ],
}


@dataclass(frozen=True)
class Air:
    wind: float
    """At 10 m."""
    stability: str = "D"
    temperature: float = 288.15
    humidity: float = 0.5
    roughness: float = ROUGHNESS["rural"]
    pressure: float = STANDARD_PRESSURE

    @classmethod
    def of(cls, weather: Weather) -> Self:
        wind, roughness = max(weather.wind_m_s, WEAKEST_WIND), ROUGHNESS[weather.terrain]
        return cls(wind, weather.stability, weather.temperature_k, weather.humidity, roughness, weather.pressure_pa)

    @property
    def _classes(self) -> list[str]:
        return self.stability.split("/")

    @property
    def density(self) -> float:
        return self.pressure * AIR_MOLAR_MASS / (GAS_CONSTANT * self.temperature)

    @property
    def wind_exponent(self) -> float:
        return fmean(_WIND_EXPONENT[each] for each in self._classes)

    @property
    def inverse_obukhov_length(self) -> float:
        return fmean(1 / (a * self.roughness**b) for a, b in (_OBUKHOV[each] for each in self._classes))

    def profile(self, height: float) -> float:
        """The wind at a height, in units of the friction velocity over von Kármán's constant (Businger)."""
        stability = height * self.inverse_obukhov_length
        if stability >= 0:
            correction = -4.7 * stability
        else:
            root = (1 - 15 * stability) ** 0.25
            correction = math.log((1 + root) ** 2 * (1 + root**2) / 8) - 2 * math.atan(root) + math.pi / 2
        return math.log(1 + height / self.roughness) - correction

    def wind_at(self, height: float) -> float:
        return self.wind * self.profile(height) / self.profile(10)

    def spread(self, kind: str, distance: Array) -> Array:
        """A standard deviation of a cloud. Between two classes it is the geometric mean of theirs."""
        if kind == "up":
            kind = "up_urban" if self.roughness >= _URBAN_FROM else "up_rural"
        product = np.ones_like(distance)
        for each in self._classes:
            a, p, b, c = _SPREADS[kind]["ABCDEF".index(each)]
            product = product * a * distance**p * (1 + b * distance) ** c
        return product ** (1 / len(self._classes))

    def transmissivity(self, path: Array) -> Array:
        water_pressure = 99.89 * self.humidity * math.exp(21.66 - 5431.3 / self.temperature)
        return np.clip(1.389 - 0.135 * np.log10(np.maximum(water_pressure * path, 1.0)), 0, 1)
