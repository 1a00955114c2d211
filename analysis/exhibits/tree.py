"""A fault tree and its results, as tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from analysis.calculation.results import AlphaCut, Chance, CutSetResult, CutSetsResult, GateResult, Results, TopResult
from analysis.exhibits.chances import node_cell
from analysis.exhibits.findings import cause_results, leading_causes, named_categories
from analysis.exhibits.table import Cell, Column, Row, Rows, Table, Tag, exact, numbers, words
from riskstudy.display import UNDEFINED, bounds_text, count_text, figure_text, outwards, percent_text, probability_text
from riskstudy.document.categories import category_name
from riskstudy.document.dependence import separate_causes
from riskstudy.document.schema import Document, Event, Gate, Parameter
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.document.wording import Wording, key_name
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, left_to_right

_CUT_SETS_ON_A_PAGE = 15


def chance_or_bounds(found: TopResult | GateResult | Chance) -> str:
    """The probability, or past the budget its bounds."""
    if found["probability"] is None and "bounds" in found:
        return bounds_text(found["bounds"])
    return probability_text(found["probability"])


def corners_text(corners: Iterable[float]) -> str:
    return "(" + ", ".join(f"{corner:.4g}" for corner in corners) + ")"


def upper_bound_is_rough(top: TopResult) -> bool:
    return (top["upper_bound_error"] or 0) > 1e-9 * (top["upper_bound"] or 0)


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
        detail = within if upper_bound_is_rough(top) else ""
        rows.append([Cell(_("Min-cut upper bound"), detail), Cell(probability_text(top["upper_bound"]))])
        rows.append([Cell(_("Rare-event sum")), Cell(figure_text(top["rare_event"]))])
        remarks.append(_("The last two are the approximations that papers print, for comparison with them."))
    return Table(_("Top event"), [*words(_("Quantity")), *numbers(_("Probability"))], rows, remarks)


def band_table(cuts: Sequence[AlphaCut]) -> Table:
    rows = [
        [
            Cell(
                exact(cut["alpha"]),
                tags=[Tag(_("May be too wide"), is_caution=True)] if cut.get("tight") is False else [],
            ),
            Cell(probability_text(cut["low"])),
            Cell(probability_text(cut["high"])),
        ]
        for cut in cuts
    ]
    return Table(_("The band in figures"), [*words("α"), *numbers(_("Low end"), _("High end"))], rows, name="band")


def percentile_table(results: Results) -> Table:
    entries = results["simulation"]["percentiles"]
    rows = [[Cell(exact(each["percent"])), Cell(probability_text(each["probability"]))] for each in entries]
    return Table(_("Percentiles"), [*words(_("Percentile")), *numbers(_("Probability"))], rows, name="percentiles")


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


def input_table(document: Document, results: Results, gate: Gate) -> Table:
    nodes = {node.id: node for node in document.nodes}

    def chance(id_: str) -> str:
        if id_ in results["gates"]:
            return chance_or_bounds(results["gates"][id_])
        return probability_text(results["events"][id_]["probability"])

    rows = [[node_cell(nodes[id_]), Cell(chance(id_))] for id_ in gate.inputs]
    return Table(_("Inputs"), [*words(_("Input")), *numbers(_("Probability"))], rows, name="inputs")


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
    return Table(_("Causes by category"), [*words(_("Category")), *columns], rows, [remark], name="categories")


def cut_set_table(
    document: Document, fetch: Callable[[int, int], Sequence[CutSetResult]], *, listed: int, count: int
) -> Table:
    """The `listed` most probable of `count`. `fetch` gives those from a start up to a stop."""
    named = {id_: node_cell(event) for id_, event in separate_causes(document).items()}

    def row(rank: int, cut: CutSetResult) -> Row:
        members = [named[id_] for id_ in cut["events"]]
        events = Cell(
            joined(isolated(each.text) for each in members) or _("No event: the top occurs when none does."),
            ", ".join(cut["events"]) if any(each.detail for each in members) else "",
            tags=[Tag(_("Single point of failure"), is_caution=True)] if cut["order"] == 1 else [],
            members=members,
        )
        figures = count_text(cut["order"]), probability_text(cut["probability"]), percent_text(cut["importance"])
        return [Cell(count_text(rank)), events, *map(Cell, figures)]

    rows = Rows(listed, lambda start, stop: [row(*each) for each in enumerate(fetch(start, stop), start + 1)])
    counts = {"shown": count_text(listed), "count": count_text(count)}
    remarks = [_("These are the %(shown)s most probable of %(count)s.") % counts] if listed < count else []
    columns = [*words(_("Rank"), _("Events")), *numbers(_("Order"), _("Probability"), _("Importance"))]
    return Table(_("Minimal cut sets"), columns, rows, remarks, name="cut-sets", page_size=_CUT_SETS_ON_A_PAGE)


def largest_cut_sets(document: Document, found: CutSetsResult, most: int | None = None) -> Table:
    """Of those that the results themselves hold."""
    kept = found["largest"][:most]
    return cut_set_table(document, lambda start, stop: kept[start:stop], listed=len(kept), count=found["count"])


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
