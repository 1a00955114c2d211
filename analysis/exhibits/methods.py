"""The methods, as the analyst is told of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from riskstudy.document.schema import Aggregation, Defuzzification
from riskstudy.document.schema.panel import AGGREGATION_NAMES, DEFUZZIFICATION_NAMES
from riskstudy.translation import gettext, gettext_noop, joined


class Explained(NamedTuple):
    """Pass each to `gettext` where it is shown."""

    name: str
    explanation: str


AGGREGATIONS: dict[Aggregation, Explained] = {
    "weighted_mean": Explained(
        AGGREGATION_NAMES["weighted_mean"], gettext_noop("Each answer counts by its expert's weight alone.")
    ),
    "similarity": Explained(
        AGGREGATION_NAMES["similarity"],
        gettext_noop("An answer also counts for more the closer it lies to the others."),
    ),
    "weighted_similarity": Explained(
        AGGREGATION_NAMES["weighted_similarity"],
        gettext_noop("As similarity, but being close to a weightier expert counts for more."),
    ),
}

DEFUZZIFICATIONS: dict[Defuzzification, Explained] = {
    "centroid": Explained(
        DEFUZZIFICATION_NAMES["centroid"],
        gettext_noop("The centre of the area under the fuzzy number, and the usual choice."),
    ),
    "left_right": Explained(
        DEFUZZIFICATION_NAMES["left_right"],
        gettext_noop("The mean of a score from each flank, which draws the value a little towards the middle."),
    ),
    "area": Explained(
        DEFUZZIFICATION_NAMES["area"],
        gettext_noop(
            "About a third of a triangle's centre, so far lower probabilities: use it to repeat a study that did."
        ),
    ),
}


def method_names(method: Mapping[str, Any]) -> dict[str, str]:
    """A run's aggregation and defuzzification, in words."""
    aggregation = gettext(AGGREGATIONS[method["aggregation"]].name)
    if method["aggregation"] != "weighted_mean":
        aggregation = joined([aggregation, f"\u2066β = {method['beta']:g}\u2069"], ", ")
    return {"aggregation": aggregation, "defuzzification": gettext(DEFUZZIFICATIONS[method["defuzzification"]].name)}
