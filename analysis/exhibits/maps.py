"""Zones and risk contours, drawn to scale as SVG. `picture` is the site plan's PNG or JPEG, if there is one."""

import io
import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from analysis.consequence.drawing import zone_polygon
from analysis.consequence.results import Contour, Zone
from analysis.consequence.wording import distance_text
from analysis.exhibits.names import Framing
from analysis.exhibits.table import yearly_limit
from analysis.exhibits.zones import level_text
from riskstudy import charts
from riskstudy.diagrams.text import width_of
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _

Points = NDArray[np.float64]
Colour = tuple[float, float, float, float]

INK = "#1c252c"
# From the worst to the mildest. Each is lighter than the last, which survives colour blindness and a grey print.
_SEVERITY = LinearSegmentedColormap.from_list("severity", ["#8f1d2c", "#e2691f", "#f2c230"])
_RISK = LinearSegmentedColormap.from_list("risk", ["#4a1259", "#b5367a", "#ee8a3c", "#e9c83a"])
_HALO = [patheffects.withStroke(linewidth=2.6, foreground="white")]
_NARROW, _WIDE = 5.6, 8.4
_SHAPE = 0.62
"""A map's height over its width."""
_PLAN_DPI = 170
_NAMED_PLACES = 30
_NAME_LENGTH = 28
_TEXT_POINTS = 9


def _colours(scale: LinearSegmentedColormap, count: int) -> list[Colour]:
    return [scale(rank / max(count - 1, 1)) for rank in range(count)]


class _Map:
    """Axes in metres. They are turned so that a site plan stands upright, wherever its north is."""

    def __init__(self, width: float, north_deg: float = 0) -> None:
        self.figure, self.axes = charts.chart(width, width * _SHAPE + 0.75)
        self.axes.set_aspect("equal")
        sine, cosine = math.sin(math.radians(north_deg)), math.cos(math.radians(north_deg))
        self._turn = np.array([[cosine, -sine], [sine, cosine]])
        self.legend: list[Artist] = []
        self.plan_corners: Points | None = None
        self._taken: list[tuple[float, float, float]] = []

    def at(self, east_north: ArrayLike) -> Points:
        return np.asarray(east_north, dtype=float).reshape(-1, 2) @ self._turn

    def draw_plan(self, document: Document, picture: bytes) -> None:
        plan = document.site_plan
        assert plan
        image = Image.open(io.BytesIO(picture))
        left, top = -plan.origin_x_px * plan.metres_per_pixel, plan.origin_y_px * plan.metres_per_pixel
        right, bottom = left + image.width * plan.metres_per_pixel, top - image.height * plan.metres_per_pixel
        self.figure.set_dpi(_PLAN_DPI)
        image.thumbnail((2000, 2000))
        self.axes.imshow(np.asarray(image), extent=(left, right, bottom, top), zorder=0)
        self.plan_corners = np.array([[left, bottom], [right, top]])

    def draw_bands(self, areas: Sequence[Sequence[Points]], colours: Sequence[Colour], labels: Sequence[str]) -> None:
        """Nested areas, the innermost first. Each is filled only outside the one before, so that no colours mix."""
        opacity = 0.5 if self.plan_corners is None else 0.33
        hole: list[Points] = []
        for rank, (area, colour, label) in enumerate(zip(areas, colours, labels, strict=True)):
            fill, rings = to_rgba(colour, opacity), _wound(area)
            outline = PathPatch(_path(rings), fill=False, edgecolor=colour, linewidth=1.3, zorder=2 - rank / 100)
            if rings:
                self.axes.add_artist(PathPatch(_path([*rings, *hole]), facecolor=fill, linewidth=0, zorder=1))
                self.axes.add_artist(outline)
                hole = [ring[::-1] for ring in rings]
            self.legend.append(PathPatch(outline.get_path(), facecolor=fill, edgecolor=colour, label=label))

    def draw_circle(self, centre: Points, radius: float, style: Literal["--", ":"], label: str) -> None:
        self.axes.add_artist(Circle(tuple(centre), radius, fill=False, edgecolor=INK, linestyle=style, linewidth=0.9))
        self.legend.append(Line2D([], [], color=INK, linestyle=style, linewidth=0.9, label=label))

    def draw_marks(self, points: Points, marker: str, label: str, colour: str = INK) -> None:
        style: dict[str, Any] = {
            "markersize": 14 if marker == "P" else 7,
            "markeredgecolor": "white",
            "markeredgewidth": 0.8,
            "linestyle": "",
        }
        if len(points):
            self.legend += self.axes.plot(*points.T, marker=marker, color=colour, label=label, zorder=4, **style)

    def draw_names(self, points: Points, names: Sequence[str]) -> None:
        """Once the view is set. A name that would run into other text is left out."""
        (left, right), (bottom, top) = self.axes.get_xlim(), self.axes.get_ylim()
        shares = (points - [left, bottom]) / [right - left, top - bottom]
        self._taken += [(across, up, 0.008) for across, up in shares]
        for (across, up), name in list(zip(shares, names, strict=True))[:_NAMED_PLACES]:
            if not (0 <= across <= 1 and 0 <= up <= 1):
                continue
            name = name if len(name) <= _NAME_LENGTH else name[: _NAME_LENGTH - 1] + "…"
            half = self._half_width(name)
            beside = half + 0.014
            for x, y in ((across + beside, up), (across - beside, up), (across, up + 0.04), (across, up - 0.04)):
                is_free = all(abs(x - u) > half + other or abs(y - v) > 0.033 for u, v, other in self._taken)
                if is_free and half < x < 1 - half and 0.02 < y < 0.98:
                    self._write(x, y, name)
                    break

    def draw_tag(self, rings: Sequence[Points], text: str) -> None:
        """On the lowest point of an area that is large enough to carry it."""
        (left, right), (bottom, top) = self.axes.get_xlim(), self.axes.get_ylim()
        shares = (np.vstack(rings) - [left, bottom]) / [right - left, top - bottom]
        across, up = shares[shares[:, 1].argmin()]
        is_free = all(abs(across - u) > 0.03 + half or abs(up - v) > 0.033 for u, v, half in self._taken)
        if is_free and 0.03 < across < 0.97 and 0.02 < up < 0.98 and np.ptp(shares[:, 1]) > 0.1:
            self._write(across, up, text).set_fontfamily("DejaVu Sans")

    def _half_width(self, text: str) -> float:
        return width_of(text, _TEXT_POINTS) / 72 / (0.88 * self.figure.get_figwidth()) / 2

    def _write(self, across: float, up: float, text: str) -> Text:
        self._taken.append((across, up, self._half_width(text)))
        written = self.axes.text(across, up, text, transform=self.axes.transAxes, ha="center", va="center", zorder=5)
        written.set(size=_TEXT_POINTS, color=INK, path_effects=_HALO, in_layout=False)
        return written

    def draw_arrow(self, across: float, bearing_deg: float, label: str, colour: str = INK) -> None:
        """At the top of the map, pointing to a compass bearing."""
        bearing = math.radians(bearing_deg)
        half = self.at([math.sin(bearing), math.cos(bearing)])[0] * [0.03, 0.03 / _SHAPE]
        middle = np.array([across, 0.935])
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.5, "path_effects": _HALO}
        ends: dict[str, Any] = {"xy": tuple(middle + half), "xytext": tuple(middle - half)}
        self.axes.annotate("", **ends, xycoords="axes fraction", arrowprops=arrow, zorder=5)
        self._write(across, 0.905 - abs(half[1]), label)

    def show(self, points: Points, margin: float = 0.08) -> None:
        low, high = points.min(axis=0), points.max(axis=0)
        half = max((high - low)[0], (high - low)[1] / _SHAPE, 2) * (0.5 + margin)
        x, y = (low + high) / 2
        self.axes.set(xlim=(x - half, x + half), ylim=(y - half * _SHAPE, y + half * _SHAPE))

    def label_axes(self, across: str, up: str) -> None:
        in_km = np.ptp(self.axes.get_xlim()) > 4000
        for axis, label in ((self.axes.xaxis, across), (self.axes.yaxis, up)):
            axis.set_label_text(label % {"unit": "km" if in_km else "m"})
            axis.set_major_locator(MaxNLocator(10 if axis is self.axes.xaxis else 7, steps=(1, 2, 5, 10)))
            axis.set_major_formatter(
                FuncFormatter(lambda value, _at: f"{value / (1000 if in_km else 1):,.6g}".replace("-", "−"))
            )
        self.axes.grid()

    def draw_scale_bar(self) -> None:
        width = float(np.ptp(self.axes.get_xlim()))
        decade = 10 ** math.floor(math.log10(width / 4))
        length = max(step * decade for step in (1, 2, 5) if step * decade <= width / 4)
        bar: dict[str, Any] = {
            "color": INK,
            "linewidth": 3,
            "solid_capstyle": "butt",
            "transform": self.axes.transAxes,
            "zorder": 5,
        }
        (line,) = self.axes.plot([0.03, 0.03 + length / width], [0.04, 0.04], **bar)
        line.set_path_effects([patheffects.withStroke(linewidth=5.5, foreground="white")])
        text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
        self._write(0.03 + length / width / 2, 0.07, text)
        self.axes.set(xticks=[], yticks=[])
        self.axes.spines[:].set(visible=True, color=charts.LINE)

    def to_svg(self) -> bytes:
        columns = (2 if self.figure.get_figwidth() < _WIDE else 3) + (len(self.legend) > 8)
        legend = self.figure.legend(handles=self.legend, loc="outside lower center", ncols=columns, fontsize=9.5)
        # The usual font lacks most superscripts, and a mix of fonts looks broken.
        if any("⁻" in text.get_text() for text in legend.get_texts()):
            for text in legend.get_texts():
                text.set(fontfamily=["DejaVu Sans", "Vazirmatn"], fontsize=8.5)
        return charts.to_svg(self.figure)


def _path(rings: Sequence[Points]) -> Path:
    return Path.make_compound_path(*(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in rings))


def _wound(rings: Sequence[Points]) -> list[Points]:
    """Anticlockwise, but clockwise for a hole, as SVG fills by the direction of a line."""
    wound = []
    for ring in rings:
        depth = sum(_path([other]).contains_point(ring[0]) for other in rings if other is not ring)
        (x, y), (next_x, next_y) = ring.T, np.roll(ring, -1, axis=0).T
        is_anticlockwise = x @ next_y > y @ next_x
        wound.append(ring if is_anticlockwise == (depth % 2 == 0) else ring[::-1])
    return wound


def _draw_zones(view: _Map, zones: Sequence[Zone], x_m: float, y_m: float, wind_from_deg: float) -> Points:
    """Returns the points that must be in view."""
    zones = sorted(zones, key=lambda zone: -zone["level"])
    outlines = [view.at(zone_polygon(zone, x_m, y_m, wind_from_deg)) for zone in zones]
    labels = [f"{level_text(zone)}: {distance_text(zone)}" for zone in zones]
    view.draw_bands([[each] if len(each) > 2 else [] for each in outlines], _colours(_SEVERITY, len(zones)), labels)
    view.draw_marks(view.at([x_m, y_m]), "X", _("Release"))
    return np.vstack([view.at([x_m, y_m]), *outlines])


def footprint(zones: Sequence[Zone], *, same_scale_as: Sequence[Zone] = ()) -> bytes:
    """With the wind from the left. The view also holds `same_scale_as`, so that two weathers compare by eye."""
    view = _Map(_NARROW)
    others = [view.at(zone_polygon(zone, 0, 0, 270)) for zone in same_scale_as]
    view.show(np.vstack([_draw_zones(view, zones, 0, 0, 270), *others]), margin=0.05)
    view.label_axes(_("Downwind (%(unit)s)"), _("Across the wind (%(unit)s)"))
    return view.to_svg()


def _site(document: Document, picture: bytes | None, narrow: bool = False) -> _Map:
    """A narrow map has larger lettering for its size, which suits a phone or half a page."""
    width = _NARROW if narrow else _WIDE
    if not (picture and document.site_plan):
        return _Map(width)
    view = _Map(width, document.site_plan.north_deg)
    view.draw_plan(document, picture)
    return view


def _finish_site(view: _Map, document: Document, drawn: Points, framing: Framing, *, with_tanks: bool = True) -> None:
    places, tanks = document.people.places, document.tanks if with_tanks else []
    at_places, at_tanks = (view.at([(each.x_m, each.y_m) for each in parts]) for parts in (places, tanks))
    view.draw_marks(at_tanks, "o", _("Tank"))
    view.draw_marks(at_places, "s", _("Occupied place"), charts.ACCENT)
    if boundary := document.people.boundary_m:
        view.draw_circle(np.zeros(2), boundary, ":", _("Nearest public"))
    _frame(view, drawn, np.vstack([at_places, at_tanks]), framing)
    if view.plan_corners is None:
        view.label_axes(_("East (%(unit)s)"), _("North (%(unit)s)"))
    else:
        view.draw_scale_bar()
        view.draw_arrow(0.955, 0, _("North"))
    view.draw_names(np.vstack([at_places, at_tanks]), [each.name for each in (*places, *tanks)])


def _frame(view: _Map, drawn: Points, marks: Points, framing: Framing) -> None:
    plan = view.plan_corners
    site = np.vstack([view.at([0, 0]), marks]) if plan is None else plan
    size = float(np.ptp(site, axis=0).max())
    if framing == "site":
        view.show(site, margin=0.1 if plan is None else 0)
    elif framing == "whole":
        view.show(np.vstack([drawn, site, marks]), margin=0.06)
    elif plan is None:
        view.show(drawn)
    else:
        # Near enough to make out the site, and far enough to tell where on it this is.
        middle, around = drawn[0], np.array([[-1.0, -_SHAPE], [1.0, _SHAPE]]) * size
        view.show(np.vstack([np.clip(drawn, *(middle + 2.5 * around)), middle + around / 8]))


def site_layout(document: Document, picture: bytes | None) -> bytes:
    """The origin, the tanks and the occupied places."""
    view = _site(document, picture)
    view.draw_marks(view.at([0, 0]), "P", _("Origin"), charts.CONTRAST)
    _finish_site(view, document, view.at([0, 0]), "whole")
    return view.to_svg()


def zones_on_site(
    document: Document,
    picture: bytes | None,
    zones: Sequence[Zone],
    release_at: tuple[float, float],
    wind_from_deg: float,
    framing: Framing = "fitted",
    *,
    narrow: bool = False,
) -> bytes:
    view = _site(document, picture, narrow)
    drawn = _draw_zones(view, zones, *release_at, wind_from_deg)
    widest = max(zones, key=lambda zone: zone["distance_m"], default=None)
    # Unless the zone is a circle about its source, another wind takes it elsewhere.
    if widest and min(widest["width_m"], widest["length_m"]) < 1.9 * widest["distance_m"]:
        view.draw_arrow(0.045, wind_from_deg + 180, _("Wind"), charts.ACCENT)
        if not widest["beyond_range"]:
            view.draw_circle(view.at(release_at)[0], widest["distance_m"], "--", _("Reach in another wind"))
    _finish_site(view, document, drawn, framing, with_tanks=False)
    return view.to_svg()


def risk_contours(
    document: Document,
    picture: bytes | None,
    contours: Sequence[Contour],
    framing: Framing = "fitted",
    *,
    narrow: bool = False,
) -> bytes:
    view = _site(document, picture, narrow)
    contours = sorted(contours, key=lambda contour: -contour["level"])
    areas = [[view.at(line) for line in contour["lines"] if len(line) > 2] for contour in contours]
    labels = [_("%(risk)s a year") % {"risk": yearly_limit(contour["level"])} for contour in contours]
    view.draw_bands(areas, _colours(_RISK, len(contours)), labels)
    drawn = np.vstack([ring for rings in areas for ring in rings] or [view.at([0, 0])])
    # The view is set about its first point. With a far origin in it, a small contour would be a speck.
    middle = np.clip(view.at([0, 0]), drawn.min(axis=0), drawn.max(axis=0))
    _finish_site(view, document, np.vstack([middle, drawn]), framing)
    for contour, rings in zip(contours, areas, strict=True):
        if rings:
            view.draw_tag(rings, yearly_limit(contour["level"]))
    return view.to_svg()
