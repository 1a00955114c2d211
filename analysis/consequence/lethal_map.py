"""A scenario's deaths around its release, on rings and in bins of one degree, for any direction of the wind."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.consequence.constants import FARTHEST, Array
from analysis.consequence.harm import Deaths, Lethality
from riskstudy.document.schema import People, Weather

LEAST_COUNTED = 0.01
"""The Purple Book's cut: a probit's tail below this is not counted."""
DEGREES = 360
# A narrow cloud may be no more than a degree wide where it meets a place.
_WIND_STEP = 0.25
_EDGES = np.append(0.0, np.geomspace(0.05, FARTHEST, 640))
RINGS = np.append(_EDGES[1] / 2, np.sqrt(_EDGES[1:-1] * _EDGES[2:]))
_RING_AREAS = math.pi * np.diff(_EDGES**2)
# From downwind to upwind, finest where a narrow plume lies.
_ANGLE_EDGES = 180 * np.linspace(0, 1, 81) ** 2
_ANGLES = np.radians(_ANGLE_EDGES[1:] + _ANGLE_EDGES[:-1]) / 2
_PLACE_EDGES = 180 * np.linspace(0, 1, 602) ** 2
_PLACE_ANGLES = np.radians(_PLACE_EDGES[1:] + _PLACE_EDGES[:-1]) / 2


def _bins(edges: Array) -> Array:
    """For each span between edges, in degrees, the part of each one-degree bin around the circle that it covers."""
    centres = np.arange(-DEGREES, 2 * DEGREES)
    covered = np.minimum(edges[1:, None], centres + 0.5) - np.maximum(edges[:-1, None], centres - 0.5)
    return covered.clip(0).reshape(len(edges) - 1, 3, DEGREES).sum(axis=1)


_TO_DEGREES = _bins(_ANGLE_EDGES) + _bins(-_ANGLE_EDGES[::-1])[::-1]
# For each angle off the wind and each bearing, the wind's direction.
_TURNS = (np.arange(DEGREES) - np.arange(DEGREES)[:, None]) % DEGREES


def _off_the_wind(degrees: Array) -> Array:
    return np.abs((degrees + 180) % 360 - 180)


_WHOLE_DEGREES = _off_the_wind(np.arange(DEGREES, dtype=np.float64))
# From the angles to whole degrees, for a wind that blows towards the first of them.
_AT_DEGREES = np.array([np.interp(_WHOLE_DEGREES, np.degrees(_ANGLES), row) for row in np.eye(len(_ANGLES))])


def _downwind_shares(weather: Weather, edges: Array) -> Array:
    """How often a wind of no fixed direction blows towards each span between these bearings."""
    rose = np.array(weather.wind_rose or [1.0])
    summed = np.append(0.0, np.cumsum(rose / rose.max()))
    turns, within = np.divmod((edges - 180) / 360 + 0.5 / len(rose), 1)
    return np.abs(np.diff(turns + np.interp(within, np.linspace(0, 1, len(summed)), summed / summed[-1])))


@dataclass(frozen=True)
class LethalMap:
    individual: Array
    """The probability of death by ring and bearing, over the wind's directions. Far rings are left out.

    In each accident it is that outdoors or indoors, whichever is higher.
    """
    first_bearing: float
    """Under one degree. A steady wind's axis then lies on a bearing, and is not spread over two."""
    spread_deaths: float
    """Among those whom the density counts."""
    place_deaths: Array
    place_individual: Array
    deaths_by_direction: Array
    downwind: Array
    """How often the wind has each of those directions."""

    @property
    def deaths(self) -> float:
        return self.spread_deaths + float(self.place_deaths.sum())


def _counted(deaths: Deaths) -> Deaths:
    outdoors, anywhere = deaths.unprotected >= LEAST_COUNTED, deaths.highest >= LEAST_COUNTED
    return Deaths(deaths.unprotected * outdoors, deaths.clothed * outdoors, deaths.indoors * anywhere)


def lethal_map(
    lethality: Lethality, reach: float, position: tuple[float, float], weather: Weather, people: People
) -> LethalMap:
    """`reach` is the farthest that the least counted probability is met."""
    rings = RINGS[: np.searchsorted(RINGS, 1.1 * reach) + 1, None]
    deaths = _counted(lethality(rings * np.cos(_ANGLES), rings * np.sin(_ANGLES)))
    mixed = (1 - people.indoor_share) * deaths.clothed + people.indoor_share * deaths.indoors
    lethal_area = _RING_AREAS[: len(rings)] @ mixed @ np.diff(_ANGLE_EDGES) / 180
    spread_deaths = people.density_per_m2 * float(lethal_area)
    if weather.wind_from_deg is None:
        shares = _downwind_shares(weather, np.arange(DEGREES + 1) - 0.5)
        individual, first_bearing = deaths.highest @ (_TO_DEGREES @ shares[_TURNS]), 0.0
    else:
        whole, first_bearing = divmod(weather.wind_from_deg + 180, 1)
        individual = np.roll(deaths.highest @ _AT_DEGREES, int(whole), axis=1)

    ways = {
        index: (distance, math.degrees(math.atan2(place.x_m - position[0], place.y_m - position[1])))
        for index, place in enumerate(people.places)
        if (distance := math.dist((place.x_m, place.y_m), position)) <= _EDGES[len(rings)]
    }
    # The directions count from the farthest place, so that they turn with the site.
    winds, downwind = _winds(weather, max(ways.values(), default=(0, 0))[1])
    place_deaths, place_individual = np.zeros((2, len(people.places)))
    by_direction = np.full(len(winds), spread_deaths)
    for index, (distance, bearing) in ways.items():
        place, (angles, shares, of_wind) = people.places[index], _angles_at_place(weather, bearing, winds)
        there = _counted(lethality(distance * np.cos(angles), distance * np.sin(angles)))
        killed = place.people * (there.indoors if place.indoors else there.clothed)
        place_deaths[index] = killed @ shares
        place_individual[index] = (there.highest if place.indoors else there.unprotected) @ shares
        by_direction += killed[of_wind]
    return LethalMap(individual, first_bearing, spread_deaths, place_deaths, place_individual, by_direction, downwind)


def _winds(weather: Weather, first: float) -> tuple[Array, Array]:
    """The bearings that the wind blows towards, in degrees, and how often."""
    if weather.wind_from_deg is not None:
        return np.array([weather.wind_from_deg + 180]), np.ones(1)
    bearings = first + np.arange(0, 360 + _WIND_STEP, _WIND_STEP)
    return bearings[:-1], _downwind_shares(weather, bearings - _WIND_STEP / 2)


def _angles_at_place(weather: Weather, bearing: float, winds: Array) -> tuple[Array, Array, NDArray[np.intp]]:
    """How far off the wind a place may lie, in radians; how often it does; and which of those each wind gives."""
    off = _off_the_wind(winds - bearing)
    if weather.wind_from_deg is not None:
        return np.radians(off), np.ones(1), np.zeros(1, dtype=int)
    shares = _downwind_shares(weather, bearing + _PLACE_EDGES) + _downwind_shares(weather, bearing - _PLACE_EDGES)
    return _PLACE_ANGLES, shares, np.searchsorted(_PLACE_EDGES[1:-1], off)
