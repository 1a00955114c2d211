"""Release 0.1 gave some tables' files an address of their own. They answer even where a page hides the table."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe

from analysis.exhibits import outcomes, tree
from analysis.exhibits.outcome_rankings import Rankings
from analysis.exhibits.panel import working_table
from analysis.exhibits.table import Table
from analysis.models import Run
from analysis.pages.reports.downloads import table_download
from analysis.pages.results import working
from analysis.pages.results.context import finished_run
from analysis.pages.results.outcomes import band_of, path_asked
from analysis.pages.results.sections import section_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study


@study_view()
@require_safe
def table_file(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    run = finished_run(study, number)
    is_of_outcomes = name in ("outcomes", "trees", "paths", "steps", "barriers", "drivers") or (
        name == "band" and request.GET.keys() & {"outcome", "path"}
    )
    table = (_of_outcomes if is_of_outcomes else _of_the_tree)(run, name, request.GET)
    return table_download(table, request.GET.get("download"))


def _of_the_tree(run: Run, name: str, query: QueryDict) -> Table | None:
    match name:
        case "events" | "gates" | "cut-sets":
            return section_of(run, name, query).table
        case "categories":
            return tree.category_table(run.results)
        case "percentiles" if "simulation" in run.results:
            return tree.percentile_table(run.results)
        case "band" if "node" not in query:
            return band_of(run.results["top"])
        case "answers" if "node" not in query:
            return working_table(run.document, run.results)
        case "importance" | "band" | "answers" if node := working.node_in(run, query.get("node")):
            shown: Table | None = working.working_of(run, node).get("measures" if name == "importance" else name)
            if shown is None and name == "answers":
                return replace(working_table(run.document, run.results), rows=[])
            return shown
    return None


def _of_outcomes(run: Run, name: str, query: QueryDict) -> Table | None:
    if not run.results.get("event_trees"):
        return None
    rankings = Rankings(run.document, run.results)
    outcome = rankings.outcome_by_id.get(query.get("outcome", ""))
    if "outcome" in query and outcome is None:
        return None
    match name:
        case "outcomes":
            return outcomes.outcome_table(rankings)
        case "paths":
            return outcomes.path_table(rankings, outcome)
        case "barriers":
            return outcomes.worths_for_outcome(rankings, outcome) if outcome else outcomes.worth_table(rankings)
        case "drivers":
            return outcomes.driver_table(rankings, outcome) if outcome else outcomes.all_drivers_table(rankings)
        case "trees" if outcome:
            return outcomes.tree_share_table(rankings, outcome)
        case "steps":
            return outcomes.step_table(rankings, path_asked(run, rankings, query))
        case "band" if outcome and "path" not in query:
            return band_of(run.results["outcomes"][outcome.id])
        case "band":
            return band_of(path_asked(run, rankings, query).found)
    return None
