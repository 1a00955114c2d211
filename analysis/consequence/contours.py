"""The closed lines around an area of the ground, whose parts may be of any size and lie far apart."""

from collections.abc import Callable, Iterator

import numpy as np
from contourpy import LineType, contour_generator
from numpy.typing import NDArray
from scipy import ndimage

from analysis.consequence.constants import Array

Mask = NDArray[np.bool_]
Area = Callable[[Array], Mask]
"""Whether each point lies inside. A point is a pair of metres east and north, along the last axis."""

_CELLS = 160
_NODES = np.stack(np.meshgrid(*[np.arange(_CELLS + 1)] * 2), axis=-1)
_NEIGHBOURS = np.ones((3, 3), dtype=bool)
_HALVINGS = 7
_NARROWEST = 0.5


def lines_around(area: Area, seeds: Array) -> Iterator[Array]:
    """`seeds` are points inside, near to the ends of every part, so that none can lie unseen between a grid's nodes."""
    margin = 0.1 * np.ptp(seeds, axis=0).max() + 0.1
    return _lines(area, seeds, seeds.min(axis=0) - margin, seeds.max(axis=0) + margin)


def _lines(area: Area, seeds: Array, low: Array, high: Array) -> Iterator[Array]:
    """A part that takes up less than half of the grid gets a grid of its own."""
    cell = (high - low) / _CELLS

    def nearest_node(points: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        nodes = np.rint((points - low) / cell).astype(int).clip(0, _CELLS)
        return nodes[..., 1], nodes[..., 0]

    inside = area(low + cell * _NODES)
    seeded = np.zeros_like(inside)
    seeded[nearest_node(seeds)] = True
    # Where the area is thinner than a cell, its seeds hold it together.
    inside |= seeded & ~ndimage.binary_dilation(ndimage.binary_erosion(inside), _NEIGHBOURS, iterations=2)
    parts, _count = ndimage.label(ndimage.binary_dilation(inside, _NEIGHBOURS, iterations=2))
    for number, (rows, columns) in enumerate(ndimage.find_objects(parts), 1):
        part = parts == number
        first, last = np.array([columns.start, rows.start]), np.array([columns.stop, rows.stop]) - 1
        if (last - first).max() > _CELLS / 2 or (high - low).max() < _NARROWEST:
            yield from _traced(area, inside & part, low, cell)
            continue

        def within(points: Array, part: Mask = part) -> Mask:
            return area(points) & part[nearest_node(points)]

        yield from _lines(within, seeds[part[nearest_node(seeds)]], low + cell * first, low + cell * last)


def _traced(area: Area, inside: Mask, low: Array, cell: Array) -> Iterator[Array]:
    """Each crossing between two nodes is found by halving, since a risk can fall in one step."""
    inside[[0, -1]] = inside[:, [0, -1]] = False
    # The heights are uneven so that two nodes which touch at a corner are joined.
    found = contour_generator(z=np.where(inside, 2.0, -1.0), line_type=LineType.Separate).lines(0.0)
    if not found:
        return
    crossings = np.vstack([np.asarray(line) for line in found]).round(6)
    before, after = np.floor(crossings), np.ceil(crossings)
    starts_inside = inside[before[:, 1].astype(int), before[:, 0].astype(int)][:, None]
    inner, outer = (low + cell * np.where(starts_inside, *ends) for ends in ((before, after), (after, before)))
    for _ in range(_HALVINGS):
        middle = (inner + outer) / 2
        is_inside = area(middle)[:, None]
        inner, outer = np.where(is_inside, middle, inner), np.where(is_inside, outer, middle)
    for line in np.split(outer, np.cumsum([len(line) for line in found])[:-1]):
        yield _thinned(line, 0.1 * cell.max())


def _thinned(line: Array, tolerance: float) -> Array:
    """By Douglas and Peucker's method, which keeps tips and corners."""
    points = line[:, 0] + 1j * line[:, 1]
    kept = {0, len(line) // 3, 2 * len(line) // 3, len(line) - 1}
    spans = list(zip(sorted(kept), sorted(kept)[1:], strict=False))
    while spans:
        start, end = spans.pop()
        between, chord = points[start:end] - points[start], points[end] - points[start] or 1e-12
        off = np.abs(between - chord * (between / chord).real.clip(0, 1))
        if off.max() > tolerance:
            kept.add(farthest := start + int(off.argmax()))
            spans += [(start, farthest), (farthest, end)]
    return line[sorted(kept)]
