"""A small study with an event tree and consequences, and a way to send its forms as a browser would."""

import io

from django.urls import reverse
from PIL import Image

from analysis.pages.entries.fields import Typed
from tests.page_forms import seen_on

BOW_TIE = {
    "events": [
        {"id": "VALVE", "label": "Inlet valve sticks", "probability": 0.01},
        {"id": "GAUGE", "label": "Gauge is misread", "probability": 0.2},
        {"id": "ALARM", "label": "Alarm fails", "probability": 0.3},
        {"id": "SPARK", "label": "The spill ignites", "probability": 0.1},
    ],
    "outcomes": [{"id": "fire", "label": "Fire"}, {"id": "safe", "label": "No harm"}],
    "event_trees": [
        {"id": "spill", "root": {"event": "SPARK", "occurs": {"outcome": "fire"}, "otherwise": {"outcome": "safe"}}}
    ],
}
# The top event, 1 − 0.99 × 0.94, and then the spark.
FIRE_FREQUENCY = 0.0694 * 0.1
SUMMER = {"id": "W1", "label": "Summer", "wind_m_s": 3, "stability": "D", "temperature_k": 298.15, "wind_from_deg": 270}
TANK = {"id": "T1", "label": "Day tank", "shape": "upright", "diameter_m": 2, "length_m": 3, "fill": 0.8}
POOL_FIRE = {"id": "S1", "substance": "hexane", "effect": "pool_fire", "release": {"kind": "pool", "area_m2": 300}}


def as_sent(form):
    """What a browser sends for the form as it is shown."""
    data = {}
    for field in form:
        value = field.value()
        if isinstance(value, Typed):
            data |= {field.name: value.text, f"{field.name}_unit": value.unit}
        elif field.widget_type == "select":
            offered = [key for key, _label in field.field.choices]
            data[field.name] = value if value in offered else offered[0]
        elif field.widget_type != "checkbox" or value:
            data[field.name] = "" if value is None else value
    return data


def edit_address(study, kind):
    return reverse("part-edit", args=[study.pk, kind])


def send(client, study, kind, query=None, /, **typed):
    page = client.get(edit_address(study, kind), query)
    return client.post(page.context["action"], as_sent(page.context["form"]) | seen_on(page) | typed)


def picture_bytes(size=(800, 600), colour="white", format="PNG", mode="RGB", **options):
    Image.new(mode, size, colour).save(buffer := io.BytesIO(), format, **options)
    return buffer.getvalue()
