"""Release 0.1 gave some tables' files an address of their own. Each answers with the download of the table's page."""

from collections.abc import Callable
from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from analysis.pages.reports.downloads import table_download
from analysis.pages.results import dashboard, outcomes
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
    page = next((page for key, page in _PAGES_OF_ONE.items() if key in request.GET), _PAGES[name])
    page(request, study_id=study.pk, number=number)
    return table_download(request, name)
