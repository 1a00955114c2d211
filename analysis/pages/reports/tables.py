"""The tables that a run's pages show a page at a time, whole and as files."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict

from analysis.calculation import cut_set_page
from analysis.exhibits import outcomes, panel, tree
from analysis.exhibits.outcome_rankings import PathRow, Rankings
from analysis.exhibits.table import Table
from analysis.models import Run
from analysis.pages.reports.downloads import table_download
from analysis.pages.results.context import finished_run
from analysis.pages.results.forms import CutSetFilter
from analysis.services.run_selectors import gate_results
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study

MOST_CUT_SETS = 10_000
Builder = Callable[[Run, QueryDict], Table | None]


def _cut_sets(run: Run, query: QueryDict) -> Table | None:
    if not run.results["cut_sets"] or not (form := CutSetFilter(run, query)).is_valid():
        return None
    stored = bytes(run.cut_sets or b"")
    count, found = cut_set_page(stored, run.results["top"]["probability"], limit=MOST_CUT_SETS, **form.cleaned_data)
    return tree.cut_set_table(run.document, found, count)


def _path(run: Run, query: QueryDict) -> PathRow | None:
    rankings = Rankings(run.document, run.results)
    trees = (tree for tree in run.document.event_trees if tree.id == query.get("tree"))
    return next(
        (row for tree in trees for row in rankings.paths_of(tree) if str(row.number) == query.get("path")), None
    )


def _steps(run: Run, query: QueryDict) -> Table | None:
    path = _path(run, query)
    return outcomes.step_table(Rankings(run.document, run.results), path) if path else None


def _band(run: Run, query: QueryDict) -> Table | None:
    found: Any
    if "path" in query:
        found = path.found if (path := _path(run, query)) else {}
    elif "outcome" in query:
        found = run.results.get("outcomes", {}).get(query["outcome"], {})
    else:
        found = run.results["events"].get(query["node"], {}) if "node" in query else run.results["top"]
    return tree.band_table(found["alpha_cuts"]) if "alpha_cuts" in found else None


def _of_outcomes(build: Callable[[Rankings, str | None], Table | None]) -> Builder:
    def builder(run: Run, query: QueryDict) -> Table | None:
        outcome = query.get("outcome")
        if not run.results.get("event_trees") or outcome not in (None, *run.results["outcomes"]):
            return None
        return build(Rankings(run.document, run.results), outcome)

    return builder


BUILDERS: dict[str, Builder] = {
    "events": lambda run, query: tree.event_ranking(run.document, run.results),
    "gates": lambda run, query: tree.gate_ranking(run.document, run.results | {"gates": gate_results(run)}),
    "importance": lambda run, query: tree.node_importance(
        run.document, run.results | {"gates": gate_results(run)}, query.get("node")
    ),
    "categories": lambda run, query: tree.category_table(run.results),
    "cut-sets": _cut_sets,
    "band": _band,
    "percentiles": lambda run, query: tree.percentile_table(run.results) if "simulation" in run.results else None,
    "answers": lambda run, query: panel.working_table(run.document, run.results, query.get("node")),
    "outcomes": _of_outcomes(lambda rankings, outcome: outcomes.outcome_table(rankings)),
    "trees": _of_outcomes(lambda rankings, outcome: outcomes.tree_share_table(rankings, outcome) if outcome else None),
    "paths": _of_outcomes(outcomes.path_table),
    "steps": _steps,
    "barriers": _of_outcomes(outcomes.worth_table),
    "drivers": _of_outcomes(outcomes.driver_table),
}


@study_view()
def table_file(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    run = finished_run(study, number)
    return table_download(BUILDERS[name](run, request.GET) if name in BUILDERS else None, request.GET.get("download"))
