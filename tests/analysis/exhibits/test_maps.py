"""Maps are checked on their pixels, as another program draws them."""

import io

import numpy as np
import pytest
import typst
from PIL import Image, ImageDraw

from analysis.exhibits import maps
from analysis.exhibits.table import rough, share_text, yearly_limit
from riskstudy.document.schema import Document, SitePlan

GREEN = (0, 255, 0)


def pixels(svg):
    page = b'#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg")'
    png = typst.compile(page, format="png", ppi=100, sys_inputs={"svg": svg.decode()}, ignore_system_fonts=True)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


def plan_with_patch(box):
    image = Image.new("RGB", (400, 300), "white")
    ImageDraw.Draw(image).rectangle(box, fill=GREEN)
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def green_pixels(svg):
    """How many are untouched, and how many lie under a zone's red."""
    red, green, blue = np.moveaxis(pixels(svg), -1, 0)
    return ((red < 9) & (green > 246) & (blue < 9)).sum(), ((red > 35) & (red < 60) & (green > 170) & (blue < 30)).sum()


@pytest.mark.parametrize(
    ("north_deg", "wind_from_deg", "covered"), [(0, 270, 0.5), (0, 90, 0), (90, 180, 0.5), (90, 270, 0)]
)
def test_a_zone_lies_where_the_scale_and_the_wind_put_it(north_deg, wind_from_deg, covered):
    # From 60 to 140 pixels right of the origin, at 2 m each: a zone of 200 m covers half of it.
    picture = plan_with_patch((260, 130, 339, 169))
    plan = SitePlan(metres_per_pixel=2, origin_x_px=200, origin_y_px=150, north_deg=north_deg)
    zone = {"level": 5, "unit": "ppm", "name": "", "distance_m": 200, "width_m": 400, "beyond_range": False}
    zone |= {"length_m": 400, "outline": [[0, 0], [1, 60], [200, 60]]}
    # A milder zone with the same outline must not tint the worse one.
    zones = [zone | {"level": 1}, zone]
    bare, under = green_pixels(
        maps.zones_on_site(Document(site_plan=plan), picture, zones, (0, 0), wind_from_deg, "site")
    )
    assert bare > 1000
    assert under / (bare + under) == pytest.approx(covered, abs=0.02)


@pytest.mark.parametrize("turn", [1, -1])
def test_a_hole_in_a_contour_stays_open(turn):
    def square(half):
        return [[-half, -half], [half, -half], [half, half], [-half, half]]

    document = Document(site_plan=SitePlan(metres_per_pixel=1, origin_x_px=200, origin_y_px=150))
    contour = {"level": 1e-6, "distance_m": 141, "lines": [square(100), square(50)[::turn]]}
    picture = plan_with_patch((170, 120, 229, 179))
    bare, _under = green_pixels(maps.risk_contours(document, picture, [contour], "site"))
    assert bare == pytest.approx(green_pixels(maps.risk_contours(document, picture, [], "site"))[0], rel=0.05)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (rough(1234.5), "1,200"),
        (rough(9.96), "10"),
        (rough(0.0456), "0.046"),
        (rough(0.00996), "0.010"),
        (rough(3.64e-4), "3.6 × 10⁻⁴"),
        (share_text(0.9991), "> 99 %"),
        (yearly_limit(0.01), "10⁻²"),
        (yearly_limit(2.5e-4), "2.5 × 10⁻⁴"),
    ],
)
def test_figures_claim_no_more_than_is_known(text, written):
    assert text.replace("\xa0", " ") == written
