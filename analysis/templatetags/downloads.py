"""The links under a chart or a table that save it as a file."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, urlencode

from django import template
from django.http import QueryDict

from analysis.exhibits.table import Table
from analysis.pages.reports.downloads import table_shown

register = template.Library()

_CHART_FILES = {"svg": "SVG", "png": "PNG"}
_TABLE_FILES = {"xlsx": "Excel", "csv": "CSV"}


def _links(address: str, files: Mapping[str, str], query: Mapping[str, object]) -> dict[str, Any]:
    given = {key: value for key, value in query.items() if value not in (None, "")}
    joint = "&" if "?" in address else "?"
    return {"links": [(name, address + joint + urlencode(given | {"download": key})) for key, name in files.items()]}


@register.inclusion_tag("analysis/reports/downloads.html")
def chart_downloads(address: str, **query: object) -> dict[str, Any]:
    return _links(address, _CHART_FILES, query)


@register.inclusion_tag("analysis/reports/downloads.html", takes_context=True)
def table_downloads(
    context: template.RequestContext, table: Table, address: str = "", asked: QueryDict | None = None
) -> dict[str, Any]:
    """Only on a run's pages, and only where asking for the same address again gives the same table."""
    request = context.request
    if not (request.method == "GET" and request.resolver_match and "number" in request.resolver_match.kwargs):
        return {}
    query = (request.GET if asked is None else asked).copy()
    query.pop("page", None)
    query["table"] = table_shown(request, table)
    return _links(f"{address or quote(request.path)}?{query.urlencode()}", _TABLE_FILES, {}) if table.rows else {}
