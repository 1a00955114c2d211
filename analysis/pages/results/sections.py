"""The dashboard's tables that are sorted, filtered and paged in place. Each also has an address of its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from django.http import Http404, QueryDict
from django.urls import reverse

from analysis.calculation import cut_set_page
from analysis.calculation.results import CutSetResult
from analysis.exhibits import importance, tree
from analysis.exhibits.table import Table
from analysis.logic import MAX_CUT_SET_DEPTH
from analysis.models import Run
from analysis.pages.results.forms import CutSetFilter
from analysis.services.run_selectors import results_of

_KEYS = ("by", "order", "containing", "page")


@dataclass(frozen=True)
class Section:
    template: str
    address: str
    asked: QueryDict
    table: Table | None
    """None where the filter is refused."""
    filter: CutSetFilter | None = None


def section_of(run: Run, name: str, query: QueryDict, prefix: str = "") -> Section:
    """`name` is "events", "gates" or "cut-sets"."""
    address, asked = reverse(f"run-{name}", args=[run.study_id, run.number]), QueryDict(mutable=True)
    asked.update({key: value for key in _KEYS if (value := query.get(prefix + key))})
    if name != "cut-sets":
        ranking = importance.event_ranking if name == "events" else importance.gate_ranking
        table = ranking(run.document, results_of(run), asked.get("by"))
        return Section("analysis/results/ranking.html", address, asked, table)
    if (found := run.results["cut_sets"]) is None:
        raise Http404
    form = CutSetFilter(run.document, found, asked)
    matching = _cut_sets(run, **form.cleaned_data) if form.is_valid() else None
    return Section("analysis/results/cut_sets.html", address, asked, matching, form)


def dashboard_sections(run: Run, query: QueryDict) -> dict[str, Section]:
    names = ["events"]
    if len(run.document.gates) > 1:
        names.append("gates")
    if run.results["cut_sets"]:
        names.append("cut-sets")
    return {name.replace("-", "_"): section_of(run, name, query, f"{name}-") for name in names}


def address_showing(shown_at: str, name: str, section: Section) -> str:
    """The address of the page that the section is swapped into, such that a reload or Back finds it as it now is."""
    page = urlsplit(shown_at)
    query, prefix = QueryDict(page.query, mutable=True), "" if page.path == section.address else f"{name}-"
    for key in _KEYS:
        query.setlist(prefix + key, section.asked.getlist(key))
    return f"{page.path}?{query.urlencode()}".removesuffix("?")


def _cut_sets(run: Run, *, order: int | None, containing: str | None) -> Table:
    found, top = run.results["cut_sets"], run.results["top"]["probability"]
    assert found is not None
    assert top is not None

    def fetch(start: int, stop: int) -> tuple[int, Sequence[CutSetResult]]:
        if order is None and containing is None and stop <= len(found["largest"]):
            return found["count"], found["largest"][start:stop]
        stored = bytes(run.cut_sets or b"")
        return cut_set_page(stored, top, offset=start, limit=stop - start, order=order, containing=containing)

    count = fetch(0, 0)[0]
    listed = min(count, MAX_CUT_SET_DEPTH)
    return tree.cut_set_table(run.document, lambda start, stop: fetch(start, stop)[1], listed=listed, count=count)
