"""Two runs side by side. Their events and outcomes are matched by id."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from analysis.calculation import Results
from analysis.exhibits.chances import chance_text
from analysis.exhibits.decisions.differences import EventInputs, study_differences
from analysis.exhibits.decisions.tables import event_cell
from analysis.exhibits.decisions.wording import listed, node_names, quoted_names, ratio_text, reduction
from analysis.exhibits.findings import ranked
from analysis.exhibits.table import Cell, Table, numbers, words
from riskstudy.display import UNDEFINED, count_text, probability_text
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _

_MOST_INPUTS = 200

_EVENTS_ON_A_PAGE = 200


class Side(NamedTuple):
    name: str
    document: Document
    results: Results


class Comparison(NamedTuple):
    findings: list[str]
    figures: Table
    inputs: Table
    events: Table
    """Those that changed most come first."""


def compare(one: Side, other: Side) -> Comparison:
    heads = one.name, other.name
    differences = list(study_differences(one.document, other.document))
    rows, untold = [list(map(Cell, each)) for each in differences[:_MOST_INPUTS]], len(differences) - _MOST_INPUTS
    remarks = [_("Further differences that are not listed: %(count)s.") % {"count": untold}] if untold > 0 else []
    figure_columns = [*words(_("Quantity")), *numbers(*heads, _("Change"))]
    return Comparison(
        list(_findings(one, other)),
        Table(_("Results side by side"), figure_columns, list(_figure_rows(one, other))),
        Table(_("What changed in the inputs"), words(_("Input"), *heads), rows, remarks),
        _event_table(one, other),
    )


def _findings(one: Side, other: Side) -> Iterator[str]:
    before, after = (side.results["top"]["probability"] for side in (one, other))
    values = {"one": one.name, "other": other.name, "before": chance_text(before), "after": chance_text(after)}
    if before is not None and after is not None:
        if reduction(before, after):
            yield _("The top event is %(before)s in “%(one)s” and %(after)s in “%(other)s”.") % values
        else:
            yield _("The top event is %(before)s in both runs.") % values
    leaders = [[id_ for id_, rank in _ranks(side).items() if rank == 1] for side in (one, other)]
    if all(leaders):
        first, second = (
            listed(map(quoted_names(side.document).__getitem__, ids))
            for side, ids in zip((one, other), leaders, strict=True)
        )
        if first == second:
            yield _("Both runs give the lead to %(causes)s.") % {"causes": first}
        else:
            yield _("The lead passes from %(before)s to %(after)s.") % {"before": first, "after": second}
    old, new = _probabilities(one), _probabilities(other)
    shared = old.keys() & new.keys()
    counts = {"total": len(shared), "count": sum(bool(reduction(old[id_], new[id_])) for id_ in shared)}
    yield _("Events in both runs: %(total)s. With another probability: %(count)s.") % counts
    if one.document.mission_time_hours != other.document.mission_time_hours:
        yield _("The two runs have different mission times, so their probabilities are not for the same period.")


def _probabilities(side: Side) -> dict[str, float]:
    return {event.id: side.results["events"][event.id]["probability"] for event in side.document.events}


def _ranks(side: Side) -> dict[str, int]:
    ranks: dict[str, int] = {}
    rank, last = 0, math.inf
    under_top = [event for event in side.document.events if side.results["events"][event.id]["under_top"]]
    for place, (event, found) in enumerate(ranked(under_top, side.results["events"]), 1):
        if (share := found["fussell_vesely"]) is not None:
            rank, last = rank if math.isclose(share, last, rel_tol=1e-9) else place, share
            ranks[event.id] = rank
    return ranks


def _figures(side: Side) -> dict[str, tuple[str, float | None]]:
    results = side.results
    figures = {
        "top": (_("Probability of the top event"), results["top"]["probability"]),
        "reliability": (_("Reliability"), results["top"]["reliability"]),
    }
    if cuts := results["top"].get("alpha_cuts"):
        figures["low"] = _("Low end of the fuzzy band"), cuts[0]["low"]
        figures["high"] = _("High end of the fuzzy band"), cuts[0]["high"]
    for outcome in side.document.outcomes if "outcomes" in results else ():
        figures[f"outcome {outcome.id}"] = outcome.name, results["outcomes"][outcome.id]["probability"]
    if "risk" in results and (expected := results["risk"]["expected_deaths"]):
        figures["risk"] = _("Expected deaths a year"), expected["value"]
    return figures


def _figure_rows(one: Side, other: Side) -> Iterator[list[Cell]]:
    old, new = _figures(one), _figures(other)
    for key, (name, _value) in {**old, **new}.items():
        yield [Cell(name), *_pair(*(side[key][1] if key in side else None for side in (old, new)))]


def _pair(before: float | None, after: float | None) -> list[Cell]:
    return [Cell(probability_text(before)), Cell(probability_text(after)), Cell(ratio_text(before, after))]


def _event_table(one: Side, other: Side) -> Table:
    old, new, ranks = _probabilities(one), _probabilities(other), (_ranks(one), _ranks(other))
    names = node_names(one.document) | node_names(other.document)
    earlier, later = EventInputs(one.document), EventInputs(other.document)

    def size_of_change(id_: str) -> float:
        low, high = sorted((old.get(id_, -1.0), new.get(id_, -1.0)))
        return (high / low if low > 0 else math.inf) if reduction(high, low) else 1.0

    rows = [
        [
            event_cell(names, id_),
            *_pair(old.get(id_), new.get(id_)),
            *(Cell(count_text(side[id_]) if id_ in side else UNDEFINED) for side in ranks),
            Cell(listed(earlier.changes(id_, later)) or UNDEFINED),
        ]
        for id_ in sorted({**old, **new}, key=size_of_change, reverse=True)
    ]
    columns = [*words(_("Event")), *numbers(one.name, other.name, _("Change"), _("Rank before"), _("Rank after"))]
    remark = _("Events are matched by their ids. Ranks are by Fussell-Vesely importance.")
    return Table(
        _("Event by event"),
        [*columns, *words(_("What changed"))],
        rows,
        [remark],
        name="changes",
        page_size=_EVENTS_ON_A_PAGE,
    )
