"""Release 0.1 gave some tables' files an address of their own. Each answers with the download of the table's page."""

from collections.abc import Callable
from functools import partial

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe

from analysis.exhibits.outcome_rankings import Rankings
from analysis.exhibits.outcomes import all_drivers_table, tree_share_table
from analysis.exhibits.panel import working_table
from analysis.exhibits.table import Table
from analysis.models import Run
from analysis.pages.reports.downloads import table_download, table_shown
from analysis.pages.results import dashboard, outcomes
from analysis.pages.results.context import finished_run
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study

_PAGES: dict[str, Callable[..., object]] = {
    **{name: partial(dashboard.section, name=name) for name in ("events", "gates", "cut-sets")},
    **dict.fromkeys(("categories", "band", "percentiles"), dashboard.dashboard),
    **dict.fromkeys(("importance", "answers"), dashboard.node_working),
    **dict.fromkeys(("outcomes", "paths", "barriers"), outcomes.outcomes),
    **dict.fromkeys(("trees", "drivers"), outcomes.outcome),
    "steps": outcomes.path_working,
}
_PAGES_OF_ONE = {"path": outcomes.path_working, "outcome": outcomes.outcome, "node": dashboard.node_working}


@study_view()
@require_safe
def table_file(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    if name not in _PAGES:
        raise Http404
    if table := _on_no_page(finished_run(study, number), name, request.GET):
        table_shown(request, table)
    else:
        page = next((page for key, page in _PAGES_OF_ONE.items() if key in request.GET), _PAGES[name])
        page(request, study_id=study.pk, number=number)
    return table_download(request, name)


def _on_no_page(run: Run, name: str, query: QueryDict) -> Table | None:
    """Pages give answers for one event, drivers for one outcome, and shares only of several trees."""
    if name == "answers" and "node" not in query:
        return working_table(run.document, run.results)
    if not run.results.get("event_trees"):
        return None
    rankings = Rankings(run.document, run.results)
    if name == "drivers" and "outcome" not in query:
        return all_drivers_table(rankings)
    outcome = rankings.outcome_by_id.get(query.get("outcome", ""))
    return tree_share_table(rankings, outcome) if name == "trees" and outcome else None
