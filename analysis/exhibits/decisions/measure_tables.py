"""Measures and their effects as tables."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from analysis.calculation.decisions.objectives import TOP, figure_of, usual_objective
from analysis.calculation.decisions.results import Figures, MeasureResults
from analysis.exhibits.decisions.wording import (
    measure_text,
    money_text,
    objective_names,
    quoted_names,
    ratio_text,
    reduction,
)
from analysis.exhibits.table import Cell, Subject, Table, numbers, words
from riskstudy.display import UNDEFINED, count_text, figure_text, percent_text, probability_text
from riskstudy.document.schema import Document, Measure
from riskstudy.document.schema.measures import STATUS_NAMES
from riskstudy.translation import gettext as _


class Gain(NamedTuple):
    measure: Measure
    after: float
    reduction: float
    share: float | None
    per_cost: float | None
    """Infinite for a reduction that costs nothing."""
    rank_per_cost: int | None


def gains(document: Document, found: MeasureResults, objective: str) -> list[Gain]:
    """The largest reduction first."""
    before, measures = figure_of(found["base"], objective), {each.id: each for each in document.measures}
    rows = []
    for effect in found["each"]:
        measure, after = measures[effect["measures"][0]], figure_of(effect, objective)
        less, per_cost = reduction(before, after), None
        if measure.cost is not None and less > 0:
            per_cost = less / measure.cost if measure.cost else math.inf
        rows.append(Gain(measure, after, less, less / before if before else None, per_cost, None))
    rows.sort(key=lambda gain: -gain.reduction)
    by_cost = sorted((each for each in rows if each.per_cost), key=lambda gain: -(gain.per_cost or 0))
    ranks = {each.measure.id: rank for rank, each in enumerate(by_cost, 1)}
    return [each._replace(rank_per_cost=ranks.get(each.measure.id)) for each in rows]


def list_table(document: Document) -> Table:
    quoted = quoted_names(document)
    rows = [
        [
            Cell(each.name, measure_text(each, quoted), subject=Subject(each.id)),
            Cell(money_text(document, each.cost)),
            Cell(each.owner or UNDEFINED),
            Cell(_(STATUS_NAMES[each.status]), each.choice and _("One of: %(group)s") % {"group": each.choice}),
        ]
        for each in document.measures
    ]
    columns = [*words(_("Measure")), *numbers(_("Cost")), *words(_("Person responsible"), _("Status"))]
    return Table(_("Measures"), columns, rows)


def ranking_table(
    document: Document, found: MeasureResults, objective: str | None = None, *, per_cost: bool = False
) -> Table:
    """By the expected deaths if the study has them, and else by the top event, unless an objective is given."""
    objective = objective or usual_objective(found["base"])
    ranked, quoted = gains(document, found, objective), quoted_names(document)
    has_costs = any(each.measure.cost is not None for each in ranked)
    if per_cost:
        ranked.sort(key=lambda gain: gain.rank_per_cost or math.inf)
    rows = [
        [
            Cell(each.measure.name, measure_text(each.measure, quoted), subject=Subject(each.measure.id)),
            Cell(_(STATUS_NAMES[each.measure.status])),
            Cell(probability_text(each.after)),
            Cell(
                percent_text(each.share),
                warnings=list(_cautions(document, each)),
                bar=max(each.share or 0.0, 0.0),
            ),
            *(
                [
                    Cell(money_text(document, each.measure.cost)),
                    Cell(figure_text(each.per_cost)),
                    Cell(count_text(each.rank_per_cost) if each.rank_per_cost else UNDEFINED),
                ]
                if has_costs
                else []
            ),
        ]
        for each in ranked
    ]
    name = objective_names(document, found["base"])[objective]
    columns = [*words(_("Measure"), _("Status")), *numbers(name, _("Reduction"))]
    if has_costs:
        columns += numbers(_("Cost"), _("Reduction per unit of cost"), _("Rank per cost"))
    remark = _("Each measure is taken alone. Reductions do not add up, as measures can overlap.")
    return Table(_("Measures by their effect"), columns, rows, [remark])


def _cautions(document: Document, gain: Gain) -> Iterator[str]:
    if gain.reduction < 0:
        yield _("This measure raises the figure.")
    if gain.measure.factor is not None and any(gain.measure.target in each.members for each in document.common_causes):
        yield _(
            "It acts on a member of a common-cause group, whose common cause follows the lowest member's probability. "
            "If the measure does nothing against that cause, its effect may be overstated."
        )


def effect_table(document: Document, base: Figures, effect: Figures) -> Table:
    """Every figure without and with one set of measures."""
    rows = [
        [Cell(name), Cell(probability_text(before)), Cell(probability_text(after)), Cell(ratio_text(before, after))]
        for name, before, after in _figures(document, base, effect)
    ]
    columns = [*words(_("Quantity")), *numbers(_("Without measures"), _("With these measures"), _("Change"))]
    return Table(_("Effect of the chosen measures"), columns, rows)


def detail_table(document: Document, found: MeasureResults) -> Table:
    """Every figure that each measure changes by itself."""
    names = {each.id: each.name for each in document.measures}
    rows = [
        [Cell(names[effect["measures"][0]]), Cell(name), *(Cell(probability_text(each)) for each in (before, after))]
        for effect in found["each"]
        for name, before, after in _figures(document, found["base"], effect)
        if reduction(before, after)
    ]
    columns = [*words(_("Measure"), _("Quantity")), *numbers(_("Without it"), _("With it"))]
    return Table(_("What each measure changes"), columns, rows)


def _figures(document: Document, base: Figures, effect: Figures) -> Iterator[tuple[str, float, float]]:
    for objective, name in objective_names(document, base).items():
        yield name, figure_of(base, objective), figure_of(effect, objective)
        if objective == TOP:
            yield _("Reliability"), base["reliability"], effect["reliability"]
