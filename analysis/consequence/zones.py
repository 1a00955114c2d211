"""Where on the ground a field reaches a level."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.consequence.constants import FARTHEST, Array, Field
from analysis.consequence.notes import rounded
from analysis.consequence.results import Zone

_OUTWARDS = np.geomspace(0.01, FARTHEST, 280)
_AXIS = np.concatenate([-_OUTWARDS[::-3], [0.0], _OUTWARDS])
# Stations crowd at the two ends, where a zone's width changes fastest.
_ANGLES = np.linspace(0, math.pi, 49)
_STORED_EVERY = 2


@dataclass(frozen=True)
class Outline:
    x: Array
    half_width: Array

    @property
    def area(self) -> float:
        return float(np.trapezoid(self.half_width * np.sin(_ANGLES), _ANGLES) * (self.x[-1] - self.x[0]))

    @property
    def farthest(self) -> float:
        """From the release. A dense cloud's corners lie farther off than its end on the wind's axis."""
        return float(np.hypot(self.x, self.half_width).max())


def ends(field: Field, level: float) -> tuple[float, float] | None:
    """The first and the last point of the wind's axis at which the level is reached."""
    inside = np.flatnonzero(field(_AXIS, np.zeros_like(_AXIS)) >= level)
    if not inside.size:
        return None
    inner, outer = _AXIS[inside[[0, -1]]], _AXIS[[max(inside[0] - 1, 0), min(inside[-1] + 1, len(_AXIS) - 1)]]
    for _ in range(2):
        steps = np.linspace(inner, outer, 65)
        last = np.maximum((field(steps, np.zeros_like(steps)) >= level).cumprod(axis=0).sum(axis=0) - 1, 0)
        inner, outer = steps[last, [0, 1]], steps[np.minimum(last + 1, 64), [0, 1]]
    return float(inner[0]), float(inner[1])


def outline(field: Field, level: float) -> Outline | None:
    if (found := ends(field, level)) is None or found[1] <= found[0]:
        return None
    x = found[0] + (found[1] - found[0]) * (1 - np.cos(_ANGLES)) / 2
    inner, outer = np.full_like(x, 1e-3), np.full_like(x, FARTHEST)
    for _ in range(17):
        middle = np.sqrt(inner * outer)
        inside = field(x, middle) >= level
        inner, outer = np.where(inside, middle, inner), np.where(inside, outer, middle)
    return Outline(x, np.where(inner > 1e-3, inner, 0.0))


def zone(found: Outline | None, level: float, unit: str, name: str = "") -> Zone:
    result: Zone = {
        "level": level,
        "unit": unit,
        "name": name,
        "distance_m": 0.0,
        "downwind_m": 0.0,
        "beyond_range": False,
        "length_m": 0.0,
        "width_m": 0.0,
        "area_m2": 0.0,
        "outline": [],
        "warnings": [],
    }
    if found is None:
        return result
    result["distance_m"] = rounded(min(found.farthest, FARTHEST))
    result["downwind_m"], result["length_m"] = rounded(max(found.x[-1], 0)), rounded(found.x[-1] - found.x[0])
    result["width_m"], result["area_m2"] = rounded(2 * found.half_width.max()), rounded(found.area)
    points = zip(found.x[::_STORED_EVERY].tolist(), found.half_width[::_STORED_EVERY].tolist(), strict=True)
    result["outline"] = [[rounded(x), rounded(half_width)] for x, half_width in points]
    if found.farthest >= FARTHEST * (1 - 1e-9):
        result["beyond_range"], result["warnings"] = True, ["beyond_range"]
    return result
