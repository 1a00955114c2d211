"""Whether the conclusion holds, and what to do, in sentences."""

from collections.abc import Iterator, Mapping, Sequence

from analysis.calculation import Results
from analysis.calculation.decisions.objectives import figure_of, usual_objective
from analysis.calculation.decisions.results import BestSet, MeasureResults, PanelCheck, RankRange
from analysis.calculation.rates import Rates, rate_cautions
from analysis.exhibits.chances import chance_text, part_text
from analysis.exhibits.decisions.measure_tables import Gain, gains
from analysis.exhibits.decisions.variations import Variation, all_variations, swings
from analysis.exhibits.decisions.wording import listed, money_text, objective_names, quoted_names
from analysis.exhibits.table import rough
from riskstudy.document.schema import Document, Measure
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, ngettext

_FIRST_PLACES = 5
_NOTABLE = 0.01


def robustness_findings(document: Document, results: Results) -> list[str]:
    """The first is the headline."""
    if "robustness" not in results:
        return []
    found, names = results["robustness"], quoted_names(document)
    variations = all_variations(document, results)
    ranks = [each for each in found["ranks"] or [] if each["highest"] > 0]
    return [
        *_leaders(ranks, variations, names),
        *_order(ranks, names),
        *_movement(document, results, variations),
        *_experts(document, results, names),
        *check_findings(found["checks"]),
    ]


def _leaders(ranks: Sequence[RankRange], variations: Sequence[Variation], names: Mapping[str, str]) -> Iterator[str]:
    own = [each["id"] for each in ranks if each["rank"] == 1]
    if not own:
        return
    upsets = [each for each in variations if each.found["leaders"] and not set(own) <= set(each.found["leaders"])]
    values = {"causes": listed(names[id_] for id_ in own), "total": len(variations), "count": len(upsets)}
    if not upsets and len(own) == 1:
        yield _("%(causes)s stays the leading cause under all %(total)s variations.") % values
    elif not upsets:
        yield _("These causes share the lead under all %(total)s variations: %(causes)s.") % values
    else:
        yield _("The lead of %(causes)s does not hold under %(count)s of the %(total)s variations.") % values
        rivals: dict[str, list[str]] = {}
        for each in upsets:
            rivals.setdefault(listed(names[id_] for id_ in each.found["leaders"]), []).append(each.name)
        for causes, where in sorted(rivals.items(), key=lambda pair: -len(pair[1]))[:3]:
            values = {"causes": causes, "variations": listed(where, 3)}
            yield _("The lead goes to %(causes)s in these cases: %(variations)s.") % values


def _order(ranks: Sequence[RankRange], names: Mapping[str, str]) -> Iterator[str]:
    for count in range(min(_FIRST_PLACES, len(ranks) - 1), 1, -1):
        if min(each["best"] for each in ranks[count:]) > max(each["worst"] for each in ranks[:count]):
            values = {"count": count, "causes": listed(names[each["id"]] for each in ranks[:count])}
            yield _("The same %(count)s causes stay ahead of all others: %(causes)s.") % values
            break
    moving = [
        _("%(cause)s, between ranks %(best)s and %(worst)s") % {**each, "cause": names[each["id"]]}
        for each in ranks
        if each["highest"] >= _NOTABLE and each["best"] != each["worst"]
    ]
    if moving:
        yield _("Of the causes that can reach an importance of one percent, these change places: %(causes)s.") % {
            "causes": listed(moving, 4)
        }
    elif len(ranks) > 1:
        yield _("No cause that can reach an importance of one percent changes its rank.")


def _movement(document: Document, results: Results, variations: Sequence[Variation]) -> Iterator[str]:
    own = results["top"]["probability"] or 0.0
    tops = [own, *(each.found["probability"] or 0.0 for each in variations)]
    if chance_text(min(tops)) == chance_text(max(tops)):
        yield _("To the digits shown, no variation moves the top event from %(own)s.") % {"own": chance_text(own)}
    else:
        values = {"low": chance_text(min(tops)), "high": chance_text(max(tops)), "own": chance_text(own)}
        yield _("The top event moves between %(low)s and %(high)s, where this run gives %(own)s.") % values
        widest = swings(document, results)[0]
        values = {"choice": widest.choice, "low": chance_text(widest.low), "high": chance_text(widest.high)}
        yield _("The single choice that moves it most is “%(choice)s”: from %(low)s to %(high)s.") % values
    if "risk" in results and (expected := results["risk"]["expected_deaths"]):
        deaths = [
            expected["value"],
            *(value for each in variations if (value := each.found["expected_deaths"]) is not None),
        ]
        values = {"low": rough(min(deaths)), "high": rough(max(deaths))}
        yield _("The expected deaths move between %(low)s and %(high)s a year.") % values


def _experts(document: Document, results: Results, names: Mapping[str, str]) -> Iterator[str]:
    without = [(each.id, results["robustness"]["without_expert"][each.id]) for each in document.elicitation.experts]
    tops = [top for _id, found in without if (top := found["probability"]) is not None]
    if tops and chance_text(min(tops)) != chance_text(max(tops)):
        values = {"low": chance_text(min(tops)), "high": chance_text(max(tops))}
        yield _("With one expert left out, the top event lies between %(low)s and %(high)s.") % values
    for id_, found in [pair for pair in without if pair[1]["unanswered"]][:_FIRST_PLACES]:
        values = {"id": isolated(id_), "events": listed((names[each] for each in found["unanswered"]), 3)}
        yield _("Without expert %(id)s, no usable answer is left for: %(events)s.") % values


def check_findings(checks: Sequence[PanelCheck]) -> list[str]:
    if not checks:
        return []
    sentence = _("Figures from elsewhere that lie within the panel's fuzzy band: %(count)s of %(total)s.")
    return [sentence % {"count": sum(each["within_band"] for each in checks), "total": len(checks)}]


def measure_findings(document: Document, found: MeasureResults, objective: str | None = None) -> list[str]:
    """By the expected deaths if the study has them, and else by the top event, unless an objective is given."""
    objective = objective or usual_objective(found["base"])
    name = objective_names(document, found["base"])[objective]
    helpful = [each for each in gains(document, found, objective) if each.reduction > 0 and each.measure.is_open]
    sentences = list(_best_measures(document, helpful, name))
    if (together := found["together"]) and len(helpful) > 1:
        after = chance_text(figure_of(together, objective))
        sentences.append(_("All open measures together bring it to %(after)s.") % {"after": after})
    return sentences + [text for best in found["best"] for text in best_set_findings(document, found, best)]


def measure_cautions(document: Document, results: Results, left_out: Sequence[Measure]) -> list[str]:
    """Which of the study's measures these results do not weigh, and why their effects may mislead."""
    found = rate_cautions(Rates(document)) if "measures" in results else []
    if left_out:
        sentence = _("These measures act on something that this run's model does not have, and need a new run:")
        found.append(f"{sentence} {' · '.join(isolated(each.name) for each in left_out)}")
    if document.measures and results["top"]["probability"] is None:
        found.append(_("This run has no probability to lower."))
    elif document.measures and "measures" not in results:
        found.append(_("The measures could not be weighed in the time and memory allowed."))
    return found


def _best_measures(document: Document, helpful: Sequence[Gain], figure: str) -> Iterator[str]:
    if not helpful:
        yield _("%(figure)s: no open measure lowers it.") % {"figure": figure}
        return
    first = helpful[0]
    yield _("%(figure)s: “%(measure)s” lowers it most, by %(share)s, from %(before)s to %(after)s.") % {
        "figure": figure,
        "measure": isolated(first.measure.name),
        "share": part_text(first.share or 0.0),
        "before": chance_text(first.after + first.reduction),
        "after": chance_text(first.after),
    }
    if len(costed := [each for each in helpful if each.rank_per_cost]) > 1:
        best = min(costed, key=lambda each: each.rank_per_cost or 0)
        yield _("“%(measure)s” brings most for its cost: %(share)s, at a cost of %(cost)s.") % {
            "measure": isolated(best.measure.name),
            "share": part_text(best.share or 0.0),
            "cost": isolated(money_text(document, best.measure.cost)),
        }


def best_set_findings(document: Document, found: MeasureResults, best: BestSet) -> Iterator[str]:
    names = {each.id: _("“%(name)s”") % {"name": isolated(each.name)} for each in document.measures}
    before, after = (figure_of(each, best["objective"]) for each in (found["base"], best))
    values = {
        "figure": objective_names(document, found["base"])[best["objective"]],
        "budget": isolated(money_text(document, best["budget"])),
        "cost": isolated(money_text(document, best["cost"])),
        "measures": listed((names[id_] for id_ in best["measures"]), len(names)),
        "share": part_text((before - after) / (before or 1.0)),
        "after": chance_text(after),
        "count": f"{best['tried']:,}",
        "uncosted": listed(names[id_] for id_ in best["uncosted"]),
    }
    if best["measures"]:
        sentence = _(
            "%(figure)s: the best set found within %(budget)s costs %(cost)s and lowers it by %(share)s, to "
            "%(after)s. It is: %(measures)s."
        )
    else:
        sentence = _("%(figure)s: no set within %(budget)s was found that lowers it.")
    if best["exhaustive"]:
        search = ngettext(
            "The search was exhaustive: %(count)s set fits the budget.",
            "The search was exhaustive: all %(count)s sets that fit the budget were tried.",
            best["tried"],
        )
    else:
        search = _("The search was not exhaustive, so a better set may exist. Sets tried: %(count)s.")
    uncosted = [_("Left out for want of a cost: %(uncosted)s.")] if best["uncosted"] else []
    yield " ".join(each % values for each in (sentence, search, *uncosted))
