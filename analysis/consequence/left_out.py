"""What a study describes but its risk does not count."""

from collections.abc import Mapping

from analysis.consequence.results import LeftOut
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.schema import Document


def left_out(document: Document, weather_shares: Mapping[str, float]) -> LeftOut:
    counted = {scenario.id for scenarios in ties(document).values() for scenario in scenarios if scenario.share}
    return {
        "scenarios": [scenario.id for scenario in document.scenarios if scenario.id not in counted],
        "weathers": [id_ for id_, share in weather_shares.items() if not share],
    }
