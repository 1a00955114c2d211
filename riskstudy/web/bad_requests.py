"""The answer to a request that cannot be read, in words that say why."""

from collections.abc import Callable
from http import HTTPStatus

from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from riskstudy import limits
from riskstudy.api.errors import problem_details
from riskstudy.web.oversize import TOO_MUCH, too_large_text

Respond = Callable[[HttpRequest], HttpResponse]


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, TOO_MUCH):
        return _too_large(request)
    if isinstance(exception, DisallowedHost):
        text = _(
            "RiskStudy does not answer to this host name. Its administrator can add it to RISKSTUDY_ALLOWED_HOSTS."
        )
        return HttpResponse(text, "text/plain; charset=utf-8", status=HTTPStatus.BAD_REQUEST)
    return _refused(request, HTTPStatus.BAD_REQUEST, "bad_request", _("What was sent is damaged or cut short."))


def refuse_large_requests(respond: Respond) -> Respond:
    """By their length alone, before any is read: `serve` does not keep such a body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        is_too_large = length.isdecimal() and int(length) > limits.REQUEST_BYTES
        return _too_large(request) if is_too_large else respond(request)

    return middleware


def _too_large(request: HttpRequest) -> HttpResponse:
    return _refused(request, HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "too_large", too_large_text())


def _refused(request: HttpRequest, status: HTTPStatus, code: str, reason: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return problem_details(status, code, reason)
    return render(request, "web/bad_request.html", {"reason": reason}, status=status)
