"""The yearly risk of death for someone who stays at one spot, outdoors or indoors, whichever is worse.

Every search starts from the releases, so that what it finds does not depend on where the origin lies.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.consequence.constants import Array
from analysis.consequence.contours import Mask, lines_around
from analysis.consequence.lethal_map import DEGREES, RINGS, LethalMap
from analysis.consequence.notes import rounded
from analysis.consequence.results import Contour

Position = tuple[float, float]

_VARIANTS = 4
_DISTANCES = 40
_ACROSS_A_RELEASE = np.array([-1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1])
_NEIGHBOURS = 3
_CLIMBS = 4
_STEPS = np.stack(np.meshgrid(*[np.linspace(-1, 1, 9)] * 2), axis=-1).reshape(-1, 2)
# Where death is certain the risk is the frequency, give or take rounding. That must not split it at a level that
# it equals. The margin is no round number, which a frequency could equal in its turn.
_REACHED = 1 - 2**-20


class Spot(NamedTuple):
    distance: float
    """From the origin."""
    risk: Array


def _towards(bearings: Array) -> Array:
    return np.stack([np.sin(bearings), np.cos(bearings)], axis=-1)


def _lengths(points: Array) -> Array:
    return np.hypot(points[..., 0], points[..., 1])


class _Around:
    """The risk from one position, by ring and bearing. A last ring of no risk is kept for all that lies beyond."""

    def __init__(self, position: Position, first_bearing: float) -> None:
        self.centre, self.offset, self._first_bearing = np.array(position), math.hypot(*position), first_bearing
        self.risks = np.zeros((1, DEGREES, _VARIANTS))
        self._rays = _towards(np.radians(first_bearing + np.arange(DEGREES)))

    def add(self, deaths: Array, frequency: Array) -> None:
        self.risks = np.pad(self.risks, ((0, max(len(deaths) + 1 - len(self.risks), 0)), (0, 0), (0, 0)))
        self.risks[: len(deaths)] += deaths[..., None] * frequency

    @property
    def rings(self) -> Array:
        return RINGS[: len(self.risks) - 1]

    @property
    def reach(self) -> float:
        return 1.02 * float(self.rings[-1])

    def at(self, points: Array) -> Array:
        relative = points - self.centre
        ring = np.interp(_lengths(relative), np.append(self.rings, self.reach), np.arange(len(self.risks)))
        inner = np.minimum(ring.astype(int), len(self.risks) - 2)
        bearing = np.rint(np.degrees(np.arctan2(*relative.T)) - self._first_bearing).astype(int) % DEGREES
        outward = (ring - inner)[:, None]
        return np.asarray((1 - outward) * self.risks[inner, bearing] + outward * self.risks[inner + 1, bearing])

    def probes(self, every: int, others: Array) -> Array:
        """A net, the ridge that a narrow cloud makes, and the ways to the nearest releases, where two risks meet."""
        ways = others - self.centre
        ways = ways[np.argsort(_lengths(ways))[1 : _NEIGHBOURS + 1]]
        net = self.rings[::-4, None, None] * self._rays[::every]
        ridge = self.rings[:, None, None] * self._rays[self.risks[:-1].argmax(axis=1)]
        between = self.rings[:, None, None] * ways / _lengths(ways)[:, None]
        return self.centre + np.vstack([each.reshape(-1, 2) for each in (net, ridge, between)])

    def rim(self, level: float) -> Array:
        """On each bearing, the farthest point where this risk alone has the level."""
        farthest = (self.rings[:, None] * (self.risks[:-1, :, 0] >= level)).max(axis=0)
        return np.asarray(self.centre + (farthest[:, None] * self._rays)[farthest > 0])

    def on_circle(self, radius: float) -> Array:
        """Where the rays and the rings cross a circle about the origin, and its nearest point."""
        if abs(radius - self.offset) > self.reach:
            return np.zeros((0, 2))
        middle = -self._rays @ self.centre
        squares = middle**2 + radius**2 - self.offset**2
        along = middle + np.array([[-1], [1]]) * np.sqrt(np.maximum(squares, 0))
        crosses = (squares >= 0) & (along >= 0) & (along <= self.reach)
        cosines = (radius**2 + self.offset**2 - self.rings[::-2] ** 2) / (2 * radius * self.offset or math.inf)
        turns = np.arccos(cosines[np.abs(cosines) < 1])
        of_rings = radius * _towards(math.atan2(*self.centre) + np.concatenate([-turns, [0.0], turns]))
        return np.vstack([(self.centre + along[..., None] * self._rays)[crosses], of_rings])


class IndividualRisk:
    """Every figure has the variants of `Frequencies` along its last axis."""

    def __init__(self) -> None:
        self._around: dict[tuple[Position, float], _Around] = {}

    def add(self, position: Position, found: LethalMap, frequency: Array) -> None:
        key = position, found.first_bearing
        self._around.setdefault(key, _Around(*key)).add(found.individual, frequency)

    @property
    def size_bytes(self) -> int:
        return sum(each.risks.nbytes for each in self._around.values())

    def at(self, points: Array) -> Array:
        flat = points.reshape(-1, 2)
        total, (east, north) = np.zeros((len(flat), _VARIANTS)), flat.T.copy()
        for each in self._around.values():
            near = np.flatnonzero(np.abs(east - each.centre[0]) < each.reach)
            if (near := near[np.abs(north[near] - each.centre[1]) < each.reach]).size:
                total[near] += each.at(flat[near])
        return total.reshape(*points.shape[:-1], _VARIANTS)

    @cached_property
    def _probes(self) -> list[tuple[Array, Array]]:
        """For each release, points around it and the risk at each."""
        every = math.ceil(len(self._around) / 4)
        centres = np.unique([each.centre for each in self._around.values()], axis=0)
        return [(points := each.probes(every, centres), self.at(points)) for each in self._around.values()]

    def _summits(self, beyond: float) -> Array:
        """From each release's worst probe in each variant, uphill in ever shorter steps."""
        starts, steps = [], []
        for each, (points, risks) in zip(self._around.values(), self._probes, strict=True):
            starts.append(points[np.where(_lengths(points)[:, None] >= beyond, risks, -1).argmax(axis=0)])
            steps.append(0.1 * _lengths(starts[-1] - each.centre))
        best, step = np.vstack(starts), np.concatenate(steps)[:, None, None]
        rows = np.arange(len(best))
        for climb in range(_CLIMBS):
            tried = best[:, None] + step / 3**climb * _STEPS
            heights = np.where(_lengths(tried) >= beyond, self.at(tried)[rows, :, rows % _VARIANTS], -1)
            best = tried[rows, heights.argmax(axis=1)]
        return np.asarray(best[_lengths(best) >= beyond])

    def _on_circle(self, radius: float) -> Array:
        points = np.vstack([each.on_circle(radius) for each in self._around.values()])
        return np.asarray(self.at(points).max(axis=0, initial=0))

    def highest(self, beyond: float = 0.0) -> Spot:
        """Anywhere at least that far from the origin."""
        summits = self._summits(beyond)
        risks = np.vstack([self._on_circle(beyond), self.at(summits)])
        return Spot(float(np.append(beyond, _lengths(summits))[risks[:, 0].argmax()]), risks.max(axis=0))

    def by_distance(self, known: Iterable[Spot]) -> Iterator[Spot]:
        """In the worst direction from the origin. The curve passes through each release, and over each known spot."""
        reach = max(2.0, *(each.offset + each.reach for each in self._around.values()))
        even = [*np.geomspace(1, reach, _DISTANCES).tolist(), *np.linspace(0, reach, _DISTANCES // 2).tolist()]
        steps = [rounded(each) for each in even]
        for each in self._around.values():
            steps.append(each.offset)
            if each.reach < reach / 4:
                steps += (each.offset + each.reach * _ACROSS_A_RELEASE).tolist()
        curve: dict[float, Array] = {}
        for distance, risk in [*(Spot(step, np.zeros(_VARIANTS)) for step in set(steps) if step >= 1), *known]:
            stated = max(round(distance, 2), 0.01)
            curve[stated] = np.maximum(curve.get(stated, 0), np.maximum(risk, self._on_circle(distance)))
        return (Spot(distance, curve[distance]) for distance in sorted(curve))

    def contours(self, levels: Iterable[float]) -> Iterator[Contour]:
        summits = self._summits(0.0)
        points, risks = (np.vstack(each) for each in zip(*self._probes, (summits, self.at(summits)), strict=True))
        for level in levels:
            least = level * _REACHED

            def area(points: Array, least: float = least) -> Mask:
                return self.at(points)[..., 0] >= least

            seeds = np.vstack([points[risks[:, 0] >= least], *(each.rim(least) for each in self._around.values())])
            if len(seeds) and (lines := sorted(lines_around(area, seeds), key=len, reverse=True)):
                farthest = rounded(_lengths(np.vstack([seeds, *lines])).max())
                yield {"level": level, "distance_m": farthest, "lines": [_stored(line) for line in lines]}


def _stored(line: Array) -> list[list[float]]:
    """To a hundredth of its narrower side or better."""
    decimals = max(2 - math.floor(math.log10(max(np.ptp(line, axis=0).min(), 0.1))), 0)
    points: list[list[float]] = (line.round(decimals) + 0.0).tolist()
    return points
