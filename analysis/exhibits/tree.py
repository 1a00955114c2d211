"""A fault tree and its results, as tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from analysis.calculation.results import AlphaCut, CutSetResult, Results
from analysis.exhibits.chances import node_cell
from analysis.exhibits.findings import cause_results, leading_causes, named_categories, ranked
from analysis.exhibits.table import Cell, Column, Table, exact, numbers, words
from riskstudy.display import UNDEFINED, bounds_text, count_text, figure_text, outwards, percent_text, probability_text
from riskstudy.document.categories import category_name
from riskstudy.document.dependence import causes, separate_causes
from riskstudy.document.schema import Document, Event, Gate, Node, Parameter
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.document.wording import Wording, key_name
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, left_to_right

Found = Mapping[str, Any]


def chance_or_bounds(found: Found) -> str:
    """The probability, or past the budget its bounds."""
    if found["probability"] is None and "bounds" in found:
        return bounds_text(found["bounds"])
    return probability_text(found["probability"])


def corners_text(corners: Iterable[float]) -> str:
    return "(" + ", ".join(f"{corner:.4g}" for corner in corners) + ")"


def top_table(results: Results) -> Table:
    top = results["top"]
    if top["exact"]:
        figures = [(_("Exact probability, P"), top["probability"]), (_("Reliability, 1 − P"), top["reliability"])]
    else:
        figures = list(zip((_("Lower bound"), _("Upper bound")), outwards(top["bounds"]), strict=True))
    if cuts := top.get("alpha_cuts"):
        figures += [
            (_("Low end of the fuzzy band"), cuts[0]["low"]),
            (_("High end of the fuzzy band"), cuts[0]["high"]),
        ]
    rows = [[Cell(name), Cell(probability_text(value))] for name, value in figures]
    remarks = []
    if results["cut_sets"]:
        error = top["upper_bound_error"] or 0
        within = _("to within %(error)s") % {"error": left_to_right(figure_text(error))}
        is_rough = error > 1e-9 * (top["upper_bound"] or 0)
        rows.append([Cell(_("Min-cut upper bound"), within * is_rough), Cell(probability_text(top["upper_bound"]))])
        rows.append([Cell(_("Rare-event sum")), Cell(figure_text(top["rare_event"]))])
        remarks.append(_("The last two are the approximations that papers print, for comparison with them."))
    return Table(_("Top event"), [*words(_("Quantity")), *numbers(_("Probability"))], rows, remarks)


def band_table(cuts: Sequence[AlphaCut]) -> Table:
    rows = [
        [
            Cell(exact(cut["alpha"]), warnings=[_("May be too wide")] if cut.get("tight") is False else []),
            Cell(probability_text(cut["low"])),
            Cell(probability_text(cut["high"])),
        ]
        for cut in cuts
    ]
    return Table(_("The band in figures"), [*words("α"), *numbers(_("Low end"), _("High end"))], rows)


def percentile_table(results: Results) -> Table:
    entries = results["simulation"]["percentiles"]
    rows = [[Cell(exact(each["percent"])), Cell(probability_text(each["probability"]))] for each in entries]
    return Table(_("Percentiles"), [*words(_("Percentile")), *numbers(_("Probability"))], rows)


def _causes_ranked(document: Document, results: Results) -> list[tuple[Event, Found]]:
    found = cause_results(results)
    events = (event for id_, event in causes(document).items() if id_ in found)
    return ranked(events, found, "fussell_vesely" if results["top"]["exact"] else "probability")


def leader_table(document: Document, results: Results, most: int) -> Table:
    found = cause_results(results)
    rows = [
        [node_cell(event), Cell(probability_text(found[event.id]["probability"])), Cell(percent_text(share), bar=share)]
        for event, share in leading_causes(document, results)[:most]
    ]
    remark = _(
        "How much lower the top event would be without each (Fussell-Vesely). "
        "The shares need not add up to 100 percent."
    )
    return Table(_("Leading causes"), [*words(_("Event")), *numbers(_("Probability"), _("Share"))], rows, [remark])


def event_ranking(document: Document, results: Results, *, only_under_top: bool = False) -> Table:
    rows = [row for row in _causes_ranked(document, results) if row[1]["under_top"] or not only_under_top]
    return _ranking(_("Events by importance"), _("Event"), rows, has_band="alpha_cuts" in results["top"])


def gate_ranking(document: Document, results: Results) -> Table:
    gates = (gate for gate in document.gates if gate.id != document.top)
    rows = ranked(gates, results["gates"], "fussell_vesely" if results["top"]["exact"] else "probability")
    return _ranking(_("Gates by importance"), _("Gate"), rows, has_band=False)


def node_importance(document: Document, results: Results, id_: str | None) -> Table | None:
    """One event's or gate's row of the rankings."""
    rows = [*_causes_ranked(document, results), *((gate, results["gates"][gate.id]) for gate in document.gates)]
    if not (own := [row for row in rows if row[0].id == id_]):
        return None
    return _ranking(_("Its part in the top event"), _("Event"), own, has_band="alpha_cuts" in own[0][1])


def _ranking(title: str, heading: str, ranking: Sequence[tuple[Node, Found]], *, has_band: bool) -> Table:
    names = [_("Probability"), _("Fussell-Vesely"), _("Birnbaum"), _("Achievement worth"), _("Reduction worth")]
    names += [_("Given the top"), *([_("Uncertainty importance")] if has_band else [])]
    rows = []
    for node, found in ranking:
        notes = [_("Single point of failure")] if found.get("single_point") else []
        notes += [_("Includes its common cause")] if found.get("common_cause") else []
        notes += [] if found["under_top"] else [_("Not under the top")]
        notes += [_("Worked out when asked for")] if found.get("importance_deferred", False) else []
        figures = [chance_or_bounds(found), percent_text(found["fussell_vesely"])]
        figures += [figure_text(found[key]) for key in ("birnbaum", "risk_achievement", "risk_reduction")]
        figures += [
            probability_text(found["posterior"]),
            *([figure_text(found.get("uncertainty_importance"))] if has_band else []),
        ]
        rows.append([replace(node_cell(node), warnings=notes), *map(Cell, figures)])
    return Table(title, [*words(heading), *numbers(*names)], rows)


def category_table(results: Results) -> Table:
    columns = numbers(_("Events"), _("Share of the top event"), _("Top event without them"), _("From them alone"))
    rows = [
        [
            Cell(name),
            Cell(count_text(found["events"])),
            Cell(percent_text(found["fussell_vesely"])),
            Cell(probability_text(found["probability_without"])),
            Cell(probability_text(found["probability_alone"])),
        ]
        for name, found in named_categories(results)
    ]
    remark = _(
        "A share is how much lower the top event would be if no event of that category could occur. "
        "Shares overlap where causes of two categories must come together."
    )
    return Table(_("Causes by category"), [*words(_("Category")), *columns], rows, [remark])


def cut_set_table(document: Document, cut_sets: Sequence[CutSetResult], count: int) -> Table:
    """`count` is how many there are, of which these are the most probable."""
    events, rows = separate_causes(document), []
    for rank, cut in enumerate(cut_sets, start=1):
        names = joined(isolated(events[id_].name) for id_ in cut["events"])
        has_labels = any(events[id_].label for id_ in cut["events"])
        members = Cell(names or _("No event: the top occurs when none does."), ", ".join(cut["events"]) * has_labels)
        figures = count_text(cut["order"]), probability_text(cut["probability"]), percent_text(cut["importance"])
        rows.append([Cell(count_text(rank)), members, *map(Cell, figures)])
    counts = {"shown": count_text(len(rows)), "count": count_text(count)}
    remarks = [_("These are the %(shown)s most probable of %(count)s.") % counts] if len(rows) < count else []
    columns = [*words(_("Rank"), _("Events")), *numbers(_("Order"), _("Probability"), _("Importance"))]
    return Table(_("Minimal cut sets"), columns, rows, remarks)


def order_table(by_order: Mapping[str, int]) -> Table:
    rows = [[Cell(count_text(order)), Cell(count_text(by_order[str(order)]))] for order in sorted(map(int, by_order))]
    return Table(_("Cut sets by order"), [*words(_("Order")), *numbers(_("Minimal cut sets"))], rows)


def _without_empty_columns(title: str, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Table:
    kept = [at for at in range(len(columns)) if any(row[at].text for row in rows)]
    return Table(title, [columns[at] for at in kept], [[row[at] for at in kept] for row in rows])


def event_table(document: Document, results: Results) -> Table:
    rows = [
        [
            Cell(event.id),
            Cell(event.label, event.description),
            Cell(category_name(event.category)),
            _basis(event, results["events"][event.id]["figure"]),
            Cell(event.source or event.origin, event.origin if event.source else ""),
            Cell(probability_text(results["events"][event.id]["probability"])),
        ]
        for event in document.events
    ]
    columns = [*words(_("Id"), _("Event"), _("Category"), _("Basis"), _("Source")), *numbers(_("Probability"))]
    return _without_empty_columns(_("Events and their probabilities"), columns, rows)


def _basis(event: Event, figure: str) -> Cell:
    notes = [_("Updated by operating records.")] if event.records else []
    value = getattr(event, figure)
    if figure in ("elicited", "probability"):
        return Cell(_("Experts") if event.elicited else _("Given"), _spread(event), notes)
    if isinstance(value, list):
        given = corners_text(value)
    elif isinstance(value, float):
        given = exact(value)
    else:
        given = value if figure == "formula" else Wording().value(Event, figure, value)
    detail = joined(map(isolated, [given, _spread(event)])) if event.uncertainty else given
    return Cell(key_name(Event, figure), detail, notes)


def _spread(part: Event | Parameter) -> str:
    return Wording().value(type(part), "uncertainty", part.uncertainty.model_dump()) if part.uncertainty else ""


def parameter_table(document: Document, results: Results) -> Table:
    rows = [
        [
            Cell(each.id, each.label),
            Cell(each.formula or ""),
            Cell(exact(results["parameters"][each.id]["value"])),
            Cell(each.unit),
            Cell(_spread(each)),
            Cell(each.source),
        ]
        for each in document.parameters
        if each.id in results["parameters"]
    ]
    columns = [*words(_("Parameter"), _("Formula")), *numbers(_("Value"))]
    return _without_empty_columns(_("Parameters"), columns + words(_("Unit"), _("Distribution"), _("Source")), rows)


def gate_table(document: Document, results: Results) -> Table:
    rows = [
        [
            Cell(gate.id),
            Cell(gate.label, gate.description),
            Cell(_(GATE_NAMES[gate.type]), _threshold(gate)),
            Cell(", ".join(gate.inputs) or UNDEFINED),
            Cell(chance_or_bounds(results["gates"][gate.id])),
        ]
        for gate in document.gates
    ]
    columns = [*words(_("Id"), _("Label"), _("Gate"), _("Inputs")), *numbers(_("Probability"))]
    return _without_empty_columns(_("Gates and their inputs"), columns, rows)


def _threshold(gate: Gate) -> str:
    return f"{gate.k}/{len(gate.inputs)}" if gate.type == "atleast" else ""
