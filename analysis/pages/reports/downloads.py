"""Any chart or table as a file: `?download=` on the address that shows it.

The view runs as ever, so the file holds what that reader may see there, and nothing else.
"""

import hashlib
import re
from collections.abc import Callable
from http import HTTPStatus

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from analysis.exhibits.table import Table
from analysis.reports.making import FORMATS
from riskstudy.diagrams.files import CONTENT_TYPES
from riskstudy.web.downloads import download

TABLE_TYPES = {"xlsx": FORMATS["xlsx"].content_type, "csv": "text/csv; charset=utf-8"}
_DOTS_PER_INCH = 300
_DIGEST_LENGTH = 12


def table_shown(request: HttpRequest, table: Table) -> str:
    """Note that the page shows this table, or a page of it, and give its key."""
    vars(request).setdefault("shown_tables", []).append(table)
    return table.name or _digest(table)


def _digest(table: Table) -> str:
    """A new run or a changed study gives another."""
    cells = [[column.title for column in table.columns], *([cell.text for cell in row] for row in table.rows)]
    return hashlib.sha256(repr([table.title, cells]).encode()).hexdigest()[:_DIGEST_LENGTH]


def _shown_table_download(request: HttpRequest, key: str | None) -> HttpResponse:
    """The whole of a table that the request's page has shown."""
    shown = vars(request).get("shown_tables", [])
    named = (table for table in shown if table.name and table.name == key)
    table = next(named, None) or next((table for table in shown if _digest(table) == key), None)
    if table is None and shown and re.fullmatch(f"[0-9a-f]{{{_DIGEST_LENGTH}}}", key or ""):
        return render(request, "analysis/reports/table_changed.html", status=HTTPStatus.NOT_FOUND)
    return table_download(table, request.GET.get("download"))


def table_download(table: Table | None, ending: str | None) -> HttpResponse:
    # Their libraries are slow to load, and the server should start without them.
    from analysis.reports.writers.excel import table_file
    from analysis.reports.writers.grid import csv_of
    from analysis.reports.writers.text import without_isolates

    if table is None or ending not in TABLE_TYPES:
        raise Http404
    content = csv_of(table) if ending == "csv" else table_file(table)
    return download(content, TABLE_TYPES[ending], title=without_isolates(table.title), ending=f".{ending}")


def _chart_download(request: HttpRequest, svg: bytes, ending: str) -> HttpResponse:
    from analysis.reports.writers.pictures import png_of

    name = request.path.rpartition("/")[2].removesuffix(".svg")
    content = png_of(svg, _DOTS_PER_INCH) if ending == "png" else svg
    return download(content, CONTENT_TYPES[ending], title=name, ending=f".{ending}")


class DownloadMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response, ending = self.get_response(request), request.GET.get("download")
        if ending is None or request.method != "GET" or not isinstance(response, HttpResponse):
            return response
        if response.status_code != 200 or "Content-Disposition" in response:
            return response
        if ending in CONTENT_TYPES and response["Content-Type"] == CONTENT_TYPES["svg"]:
            return _chart_download(request, response.content, ending)
        return _shown_table_download(request, request.GET.get("table"))
