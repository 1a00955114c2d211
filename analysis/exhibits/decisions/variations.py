"""A run's variations, named and grouped by the choice that each one changes."""

import math
from typing import NamedTuple

from analysis.calculation import Results
from analysis.calculation.decisions.results import Varied
from analysis.exhibits.methods import method_names
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated


class Variation(NamedTuple):
    name: str
    found: Varied
    choice: str
    """The one thing that differs from the run. Empty where two do."""


class Swing(NamedTuple):
    choice: str
    low: float
    high: float

    @property
    def spread(self) -> float:
        return self.high / self.low if self.low else math.inf if self.high else 1.0


def method_variations(results: Results) -> list[Variation]:
    """Without the run's own method."""
    own, found, variations = results["method"], results["robustness"], []
    for each in found["methods"]:
        same = each["aggregation"] == own["aggregation"], each["defuzzification"] == own["defuzzification"]
        if not all(same):
            choice = _("Defuzzification") if same[0] else _("Aggregation") if same[1] else ""
            variations.append(Variation(" · ".join(method_names({**own, **each}).values()), each, choice))
    # The first is listed above, and at β = 1 the similarity method is the weighted mean.
    known = (own["beta"], 1) if own["aggregation"] == "weighted_mean" else (own["beta"],)
    for beta in found["betas"]:
        if beta["beta"] not in known:
            variations.append(Variation(" · ".join(method_names({**own, **beta}).values()), beta, _("β, from 0 to 1")))
    return [*variations, Variation(_("Equal weights"), found["equal_weights"], _("Equal weights"))]


def panel_variations(document: Document, results: Results) -> dict[str, Variation]:
    """By expert, who is named by code alone."""
    variations = {}
    for expert in document.elicitation.experts:
        name = _("Without expert %(id)s") % {"id": isolated(expert.id)}
        variations[expert.id] = Variation(name, results["robustness"]["without_expert"][expert.id], name)
    return variations


def all_variations(document: Document, results: Results) -> list[Variation]:
    """Those that give the top event a probability."""
    variations = [*method_variations(results), *panel_variations(document, results).values()]
    return [each for each in variations if each.found["probability"] is not None]


def swings(document: Document, results: Results) -> list[Swing]:
    """How far each choice alone takes the top event from the run's figure, the widest first."""
    values: dict[str, list[float]] = {}
    for _name, found, choice in all_variations(document, results):
        if choice:
            values.setdefault(choice, [results["top"]["probability"] or 0.0]).append(found["probability"] or 0.0)
    found_swings = (Swing(choice, min(each), max(each)) for choice, each in values.items())
    return sorted(found_swings, key=lambda swing: -swing.spread)
