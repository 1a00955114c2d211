"""Keeps what htmx is sent apart from the page that has the same address."""

from collections.abc import Callable

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.cache import patch_vary_headers
from django_htmx.middleware import HtmxDetails

GetResponse = Callable[[HttpRequest], HttpResponseBase]


def wants_fragment(request: HttpRequest) -> bool:
    """After Back, htmx asks for a whole page."""
    htmx = HtmxDetails(request)
    return bool(htmx) and not htmx.history_restore_request


def vary_by_htmx(get_response: GetResponse) -> GetResponse:
    """Or Back would show a cached fragment as the page. Any address may answer htmx otherwise, if only to sign in."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        patch_vary_headers(response, ["HX-Request", "HX-History-Restore-Request"])
        return response

    return middleware
