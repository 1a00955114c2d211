"""The working of one event's operating records, wherever a page shows it."""

from typing import Any

from django import template

from analysis.calculation.results import Updating
from analysis.exhibits import records

register = template.Library()

register.filter("working_sentence", records.working_sentence)
register.filter("disagreement", records.disagreement)


@register.inclusion_tag("analysis/model/updating.html")
def updating_working(updating: Updating, chart_url: str, event: str, revision: int = 0) -> dict[str, Any]:
    return {
        "working": records.working_table(updating),
        "periods": records.periods_table(updating),
        "chart_url": chart_url,
        "event": event,
        "revision": revision,
    }
