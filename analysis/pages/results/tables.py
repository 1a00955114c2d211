"""The rows of the dashboard's tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.utils.translation import gettext_lazy as _

from analysis.calculation import cut_set_page, warning_text
from analysis.exhibits.findings import cause_results, ranked
from analysis.logic import MAX_CUT_SET_DEPTH
from analysis.models import Run
from analysis.services.run_selectors import gate_results
from riskstudy.document.dependence import causes, group_marks

ROWS = 15
MEASURES = {
    "probability": _("Probability"),
    "fussell_vesely": _("Fussell-Vesely"),
    "birnbaum": _("Birnbaum"),
    "risk_achievement": _("Achievement worth"),
    "risk_reduction": _("Reduction worth"),
    "posterior": _("Given the top"),
    "uncertainty_importance": _("Uncertainty importance"),
}


@dataclass(frozen=True)
class Ranking:
    kind: str
    page: Page
    by: str
    measures: Mapping[str, Any]


def ranking(run: Run, kind: str, by: str | None = None, page: str | None = None) -> Ranking:
    """A page of the events, implied ones among them, or of the gates below the top, by one of MEASURES."""
    measures = dict(MEASURES)
    if kind == "gates" or "alpha_cuts" not in run.results["top"]:
        del measures["uncertainty_importance"]
    if not run.results["top"]["exact"]:
        measures = {"probability": MEASURES["probability"]}
    if by not in measures:
        by = "fussell_vesely" if run.results["top"]["exact"] else "probability"
    rows: list[Any]
    if kind == "events":
        rows = ranked(causes(run.document).values(), cause_results(run.results), by)
    else:
        rows = ranked((gate for gate in run.document.gates if gate.id != run.document.top), gate_results(run), by)
    return Ranking(kind, Paginator(rows, ROWS).get_page(page), by, measures)


@dataclass(frozen=True)
class CutSetListing:
    page: Page
    rows: list[dict[str, Any]]
    matching: int

    @property
    def is_cut_short(self) -> bool:
        return self.matching > MAX_CUT_SET_DEPTH


def cut_set_listing(
    run: Run, *, order: int | None = None, containing: str | None = None, page: str | None = None
) -> CutSetListing:
    summary = run.results["cut_sets"]

    def fetch(offset: int, limit: int) -> tuple[int, list[Any]]:
        if order is None and containing is None and offset + limit <= len(summary["largest"]):
            return summary["count"], summary["largest"][offset : offset + limit]
        return cut_set_page(
            bytes(run.cut_sets or b""),
            run.results["top"]["probability"],
            offset=offset,
            limit=limit,
            order=order,
            containing=containing,
        )

    matching = fetch(0, 0)[0]
    positions = Paginator(range(min(matching, MAX_CUT_SET_DEPTH)), ROWS).get_page(page)
    found = fetch(positions[0], len(positions))[1] if matching else []
    events, grouped = causes(run.document), group_marks(run.document)
    rows = [cut | {"members": [(events[id_], id_ in grouped) for id_ in cut["events"]]} for cut in found]
    return CutSetListing(positions, rows, matching)


def grouped_warnings(run: Run) -> list[list[str]]:
    """The warnings in the reader's language, those of one kind together."""
    groups = defaultdict(list)
    for warning in run.results["warnings"]:
        groups[warning["code"]].append(warning_text(warning, run.document))
    return list(groups.values())
