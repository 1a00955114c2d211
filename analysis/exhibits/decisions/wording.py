"""Measures, objectives and changes in words."""

from collections.abc import Iterable, Mapping

from analysis.calculation.decisions.objectives import OUTCOME, PLACE, RISK, TOP
from analysis.calculation.decisions.results import Figures
from analysis.exhibits.table import exact
from riskstudy.display import UNDEFINED, Shown, figure_text
from riskstudy.document.schema import Document, Measure
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, left_to_right

_NAMES_TOLD = 6
_SMALL_RATIO = 0.01
_ROUNDING = 1e-11


def node_names(document: Document) -> dict[str, str]:
    return {node.id: node.name for node in document.nodes}


def quoted_names(document: Document) -> dict[str, str]:
    """For sentences. The id goes with the label, as two events often have the same one."""
    return {
        node.id: _("“%(name)s” (%(id)s)") % {"name": isolated(node.label), "id": isolated(node.id)}
        if node.label
        else isolated(node.id)
        for node in document.nodes
    }


def listed(names: Iterable[str], most: int = _NAMES_TOLD) -> str:
    names = list(names)
    text = joined(names[:most])
    return (
        text if len(names) <= most else _("%(names)s; and %(count)s more") % {"names": text, "count": len(names) - most}
    )


def reduction(before: float, after: float) -> float:
    return 0.0 if abs(before - after) <= _ROUNDING * before else before - after


def ratio_text(before: float | None, after: float | None) -> str:
    if before is None or after is None or not before:
        return UNDEFINED
    ratio = after / before if reduction(before, after) else 1.0
    text = f"÷\u00a0{figure_text(1 / ratio)}" if 0 < ratio < _SMALL_RATIO else f"×\u00a0{figure_text(ratio)}"
    return Shown(left_to_right(text), ratio)


def money_text(document: Document, amount: float | None) -> str:
    if amount is None:
        return UNDEFINED
    digits = f"{amount:,.2f}".removesuffix(".00") if amount >= 1 else f"{amount:.3g}"
    return Shown(f"{digits}\u00a0{document.currency}".strip(), amount, document.currency)


def objective_names(document: Document, figures: Figures) -> dict[str, str]:
    """Each figure that a measure can be judged by."""
    names = {TOP: _("Probability of the top event")}
    if figures["expected_deaths"] is not None:
        names[RISK] = _("Expected deaths a year")
    for outcome in document.outcomes:
        if outcome.id in figures["outcomes"]:
            names[OUTCOME + outcome.id] = _("Probability of “%(name)s”") % {"name": isolated(outcome.name)}
    for place in document.people.places:
        if place.id in figures["individual_risk"]:
            names[PLACE + place.id] = _("Individual risk a year at “%(name)s”") % {"name": isolated(place.name)}
    return names


def measure_text(measure: Measure, quoted: Mapping[str, str]) -> str:
    """What it does to the model. `quoted` is from `quoted_names`."""
    values = {"target": quoted[measure.target], "factor": exact(measure.factor)}
    if measure.kind == "remove":
        return _("%(target)s can no longer occur.") % values
    if measure.kind == "scale":
        return _("The probability of %(target)s is multiplied by %(factor)s.") % values
    if measure.works_if_occurs:
        return _("The probability that %(target)s does not occur is multiplied by %(factor)s.") % values
    if measure.kind == "barrier":
        return _("The probability of the failure %(target)s is multiplied by %(factor)s.") % values
    values |= {"switch": exact(measure.switch_failure or 0), "beta": exact(measure.beta or 0)}
    if measure.standby_probability is None:
        return _("An equal standby unit for %(target)s. Switch-over failure: %(switch)s; β: %(beta)s.") % values
    sentence = _("A standby unit for %(target)s that fails with %(own)s. Switch-over failure: %(switch)s; β: %(beta)s.")
    return sentence % (values | {"own": exact(measure.standby_probability)})
