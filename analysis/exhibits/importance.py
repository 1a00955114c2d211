"""Events and gates by their importance to the top event, as tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from analysis.calculation.results import Results
from analysis.exhibits.chances import conditional_text, node_cell
from analysis.exhibits.findings import cause_results, ranked
from analysis.exhibits.table import Cell, Column, Row, Rows, Subject, Table, Tag, numbers, words
from riskstudy.display import bounds_text, figure_text, percent_text, probability_text
from riskstudy.document.dependence import causes
from riskstudy.document.schema import Document, Node
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop, left_to_right

_ON_A_PAGE = 15

Found = Mapping[str, Any]
"""The results of an event, an implied event or a gate, which are read by the key of a measure."""


class _Measure(NamedTuple):
    name: str
    written: Callable[[float | None], str]
    formula: str
    meaning: str


_MEASURES = {
    "fussell_vesely": _Measure(
        gettext_noop("Fussell-Vesely"),
        percent_text,
        "(P − P₀) / P",
        gettext_noop("How much lower the top event would be without it."),
    ),
    "birnbaum": _Measure(
        gettext_noop("Birnbaum"),
        figure_text,
        "P₁ − P₀",
        gettext_noop("How fast the top event follows a change in its probability."),
    ),
    "risk_achievement": _Measure(
        gettext_noop("Achievement worth"),
        figure_text,
        "P₁ / P",
        gettext_noop("How many times as likely the top event is once it has occurred."),
    ),
    "risk_reduction": _Measure(
        gettext_noop("Reduction worth"),
        figure_text,
        "P / P₀",
        gettext_noop(
            "By what factor the top event would fall without it. Infinite where the top cannot occur without it."
        ),
    ),
    "posterior": _Measure(
        gettext_noop("Given the top"),
        conditional_text,
        "",
        gettext_noop("The probability that it has occurred, if the top event has."),
    ),
    "uncertainty_importance": _Measure(
        gettext_noop("Uncertainty importance"),
        figure_text,
        "",
        gettext_noop("How much the top event's widest band would narrow if this were known exactly."),
    ),
}


def _measures(results: Results, *, has_band: bool) -> dict[str, _Measure]:
    """Past the budget there are none."""
    if not results["top"]["exact"]:
        return {}
    return {key: each for key, each in _MEASURES.items() if has_band or key != "uncertainty_importance"}


def event_ranking(
    document: Document, results: Results, by: str | None = None, *, only_under_top: bool = False
) -> Table:
    """With the implied events. `by` is a column's key; any other gives the usual order."""
    found = cause_results(results)
    events = [each for id_, each in causes(document).items() if found[id_]["under_top"] or not only_under_top]
    measures = _measures(results, has_band="alpha_cuts" in results["top"])
    title = _("Events by importance") if measures else _("Events")
    return replace(_ranking(title, _("Event"), events, found, measures, by), name="events")


def gate_ranking(document: Document, results: Results, by: str | None = None) -> Table:
    """Of those below the top."""
    gates = [gate for gate in document.gates if gate.id != document.top]
    measures = _measures(results, has_band=False)
    title = _("Gates by importance") if measures else _("Gates")
    return replace(_ranking(title, _("Gate"), gates, results["gates"], measures, by), name="gates")


def _ranking(
    title: str,
    heading: str,
    nodes: Sequence[Node],
    results: Mapping[str, Found],
    measures: Mapping[str, _Measure],
    by: str | None,
) -> Table:
    names = {"probability": _("Probability")} | {key: _(each.name) for key, each in measures.items()}
    if by is None or by not in names:
        by = "fussell_vesely" if measures else "probability"

    def row(entry: tuple[Node, Found]) -> Row:
        node, found = entry
        chance = bounds_text(found["bounds"]) if "bounds" in found else probability_text(found["probability"])
        figures = (Cell(each.written(found[key]) if key in found else "") for key, each in measures.items())
        return [replace(node_cell(node), tags=list(_tags(node, found))), Cell(chance), *figures]

    columns = [*words(heading), *(Column(name, is_number=True, sort_key=key) for key, name in names.items())]
    return Table(title, columns, Rows.of(ranked(nodes, results, by), row), page_size=_ON_A_PAGE, sorted_by=by)


def _tags(node: Node, found: Found) -> Iterator[Tag]:
    if found.get("single_point"):
        yield Tag(_("Single point of failure"), is_caution=True)
    if "elicitation" in found:
        yield Tag(_("Experts"))
    if found.get("common_cause"):
        yield Tag(_("Includes its common cause"))
    if found.get("kind") in ("strength", "leak", "row"):
        yield Tag(_("A gate's chance"))
    if "updating" in found:
        yield Tag(_("Records"), is_caution=found["updating"]["disagrees"])
    if not found["under_top"]:
        yield Tag(_("Not under the top"))
    if found.get("importance_deferred"):
        yield Tag(_("Worked out when asked for"), subject=Subject(node.id, "importance"))


def _explained(measure: _Measure) -> str:
    formula = left_to_right(measure.formula.replace(" ", "\u00a0"))
    return f"{_(measure.meaning)} {formula}" if measure.formula else _(measure.meaning)


def measure_table(results: Results, found: Found) -> Table:
    """One event's or gate's measures, each with what it means."""
    rows = [
        [Cell(_(each.name), _explained(each)), Cell(each.written(found.get(key)))]
        for key, each in _measures(results, has_band="alpha_cuts" in found).items()
    ]
    remark = _(
        "P is the top event's probability, %(top)s. P₁ and P₀ are the same with this made certain and impossible."
    )
    remark %= {"top": left_to_right(probability_text(results["top"]["probability"]))}
    columns = [*words(_("Importance")), *numbers(_("Value"))]
    return Table(_("Its part in the top event"), columns, rows, [remark], name="importance")
