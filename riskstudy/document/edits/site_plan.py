"""Lay a picture of the site on the ground, by two points a known distance apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from riskstudy.document.edits.entries import with_values
from riskstudy.document.schema import Document, SitePlan
from riskstudy.document.schema.base import range_of
from riskstudy.problems import Problem, refuse_if_any
from riskstudy.translation import gettext as _

Pixel = tuple[float, float]

# A click is good to a pixel or two, so a shorter line would put a tenth on every distance.
SHORTEST_LINE_PX = 20


@dataclass(frozen=True)
class Survey:
    """Pixels count from the picture's top left corner."""

    first: Pixel
    second: Pixel
    distance_m: float
    origin: Pixel
    north_deg: float = 0.0

    @property
    def line_px(self) -> float:
        return math.dist(self.first, self.second)


def place_picture(document: Document, image: str, size: tuple[int, int], survey: Survey) -> Document:
    refuse_if_any(_problems(size, survey))
    plan = {
        "image": image,
        "metres_per_pixel": float(f"{survey.distance_m / survey.line_px:.9g}"),
        "origin_x_px": survey.origin[0],
        "origin_y_px": survey.origin[1],
        "north_deg": survey.north_deg,
    }
    return with_values(document, site_plan=plan)


def _problems(size: tuple[int, int], survey: Survey) -> Iterator[Problem]:
    for name, point in (("first", survey.first), ("second", survey.second)):
        for axis, value, most in zip("xy", point, size, strict=True):
            if not 0 <= value <= most:
                message = _("The point must lie in the picture: from 0 to %(most)s.") % {"most": most}
                yield Problem("out_of_range", "", message, field=f"{name}_{axis}")
    low, high = range_of(SitePlan, "metres_per_pixel")
    if survey.line_px < SHORTEST_LINE_PX:
        message = _("The two points must be at least %(least)s pixels apart. The farther, the truer the scale.")
        yield Problem("too_short", "", message % {"least": SHORTEST_LINE_PX}, field="second_x")
    elif not low <= survey.distance_m / survey.line_px <= high:
        message = _("This distance makes a pixel %(size)s m wide, and it must be from %(low)s to %(high)s m.")
        message %= {"size": f"{survey.distance_m / survey.line_px:.3g}", "low": f"{low:g}", "high": f"{high:g}"}
        yield Problem("out_of_range", "", message, field="distance_m")
