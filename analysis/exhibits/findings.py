"""What a run's results say, in words and in order. Imports no Django."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from analysis.calculation import Results
from analysis.calculation.rates import Rates, rate_cautions
from analysis.calculation.results import CategoryResult, EventResult, ImpliedEventResult
from riskstudy.display import outwards, percent_text, probability_text
from riskstudy.document.categories import category_name
from riskstudy.document.dependence import causes
from riskstudy.document.initiator import assumed_initiator
from riskstudy.document.schema import HOURS_IN_A_YEAR, Document, Event, Node
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, left_to_right, ngettext

NodeT = TypeVar("NodeT", bound=Node)
FoundT = TypeVar("FoundT", bound=Mapping[str, Any])


def ranked(
    nodes: Iterable[NodeT], found: Mapping[str, FoundT], by: str = "fussell_vesely"
) -> list[tuple[NodeT, FoundT]]:
    """Each node with its results, highest first. Ties keep the study's order, and undefined values come last."""

    def height(node: NodeT) -> float:
        value = found[node.id].get(by)
        # Rounded, so that events of equal importance are not ordered by their last bit.
        return -math.inf if value is None else float(f"{float(value):.11e}")

    return [(node, found[node.id]) for node in sorted(nodes, key=height, reverse=True)]


def cause_results(results: Results) -> dict[str, EventResult | ImpliedEventResult]:
    """Of the events, and of those that dependence implies."""
    return {**results["events"], **results.get("implied_events", {})}


def leading_causes(document: Document, results: Results) -> list[tuple[Event, float]]:
    """With their Fussell-Vesely, if above 0. A strength or row that only passes its inputs on is left out."""
    found = cause_results(results)
    own = (
        event
        for id_, event in causes(document).items()
        if found[id_].get("kind") == "common_cause" or not found[id_].get("among")
    )
    return [(event, share) for event, each in ranked(own, found) if (share := each["fussell_vesely"] or 0) > 0]


def named_categories(results: Results) -> list[tuple[str, CategoryResult]]:
    return [(category_name(found["category"]) or _("No category"), found) for found in results.get("categories", [])]


def answer_sentences(document: Document, results: Results) -> list[str]:
    if document.zones_only:
        return [_("The study has no fault tree, so it has hazard zones and no probability.")]
    top = results["top"]
    name = next(gate.name for gate in document.gates if gate.id == top["id"])
    if assumed_initiator(document):
        return [
            _("“%(name)s” is assumed to occur.") % {"name": isolated(name)},
            _("The outcomes are probabilities given this initiating event, and do not say how often they happen."),
        ]
    values = {"name": isolated(name), "period": period_text(document.mission_time_hours)}
    probability = top["probability"]
    if probability is None:
        low, high = (left_to_right(probability_text(end)) for end in outwards(top["bounds"]))
        sentence = _("“%(name)s” has a probability between %(low)s and %(high)s in %(period)s.")
        return [sentence % (values | {"low": low, "high": high}), _("These are bounds, not an exact figure.")]
    values["probability"] = left_to_right(probability_text(probability))
    rates, years = Rates(document), _return_period(probability, document.mission_time_hours)
    if rates.tell_how_often() and 1.5 <= years < 1e9:
        sentence = _("“%(name)s” has a probability of %(probability)s in %(period)s: about once in %(years)s years.")
        values["years"] = left_to_right(f"{float(f'{years:.2g}'):,.0f}")
    else:
        sentence = _("“%(name)s” has a probability of %(probability)s in %(period)s.")
    return [sentence % values, *rate_cautions(rates), *_leading_cause(document, results)]


def _return_period(probability: float, hours: float) -> float:
    """In years: one over the probability in a year. Infinite where there is none to tell."""
    # Above a half, repeats within the period would make “once in” misleading.
    if not 1e-300 < probability <= 0.5:
        return math.inf
    years = hours / HOURS_IN_A_YEAR
    yearly = -math.expm1(math.log1p(-probability) / years) if years > 1 else probability / years
    return 1 / yearly if yearly else math.inf


def _leading_cause(document: Document, results: Results) -> list[str]:
    if not (shares := leading_causes(document, results)):
        return []
    event, share = shares[0]
    others = sum(math.isclose(other, share, rel_tol=1e-9) for _event, other in shares) - 1
    values = {"name": isolated(event.name), "share": left_to_right(percent_text(share)), "count": others}
    if others:
        sentence = ngettext(
            "“%(name)s” and %(count)s other cause lead equally: without either, it would be %(share)s lower.",
            "“%(name)s” and %(count)s other causes lead equally: without any one, it would be %(share)s lower.",
            others,
        )
    else:
        sentence = _("The leading cause is “%(name)s”: without it, the probability would be %(share)s lower.")
    return [sentence % values, *_leading_common_cause(shares, results)]


def _leading_common_cause(shares: list[tuple[Event, float]], results: Results) -> list[str]:
    """A member's share includes its common causes, so the members always rank above what really drives them."""
    implied = results.get("implied_events", {})
    for cause, share in shares[1:]:
        if cause.id in implied and shares[0][0].id in implied[cause.id]["among"]:
            sentence = _("Part of that is shared: %(name)s. Without this alone, it would be %(share)s lower.")
            return [sentence % {"name": isolated(cause.name), "share": left_to_right(percent_text(share))}]
    return []


def period_text(hours: float) -> str:
    years = hours / HOURS_IN_A_YEAR
    if years == 1:
        return _("one year")
    if years.is_integer():
        return _("%(count)s years") % {"count": f"{years:,.0f}"}
    return _("one hour") if hours == 1 else _("%(count)s hours") % {"count": f"{hours:,.10g}"}
