"""Every error of the API as problem details (RFC 9457)."""

import json
import logging
from collections.abc import Sequence
from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions

from riskstudy.api.shapes import PROBLEMS_LISTED
from riskstudy.problems import InputError, Problem, StaleEditError, UnconfirmedError
from riskstudy.web.oversize import TOO_MUCH, too_large_text

MEDIA_TYPE = "application/problem+json"
PROBLEMS_IN_DETAIL = 10
CONFLICTS = ("in_use", "followed")
"""Problems that lie in the study's state, and not in what was sent."""

logger = logging.getLogger(__name__)


class RefusalError(exceptions.APIException):
    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(message, code)
        self.status_code = status


def problem_details(status: int, code: str, detail: str, problems: Sequence[Problem] = ()) -> HttpResponse:
    body = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": int(status),
        "detail": detail,
        "code": code,
        "errors": [asdict(problem) for problem in problems],
    }
    return HttpResponse(json.dumps(body), status=status, content_type=MEDIA_TYPE)


def handle(error: Exception, context: dict[str, Any]) -> HttpResponse:
    if isinstance(error, InputError):
        problems = error.problems[:PROBLEMS_LISTED]
        return problem_details(*_kind_of(error), "\n".join(map(str, problems[:PROBLEMS_IN_DETAIL])), problems)
    if isinstance(error, Http404):
        return not_found(context["request"])
    if isinstance(error, PermissionDenied):
        return problem_details(HTTPStatus.FORBIDDEN, "permission_denied", _("Your role does not allow this"))
    if isinstance(error, TOO_MUCH):
        return problem_details(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "too_large", too_large_text())
    if isinstance(error, SuspiciousOperation):
        return problem_details(HTTPStatus.BAD_REQUEST, "bad_request", str(error))
    if isinstance(error, exceptions.APIException):
        response = problem_details(error.status_code, str(error.get_codes()), str(error.detail))
        if challenge := getattr(error, "auth_header", None):
            response["WWW-Authenticate"] = challenge
        if isinstance(error, exceptions.Throttled):
            response["Retry-After"] = getattr(error, "wait", None) or 1
        return response
    logger.error("The API failed on %s", context["request"].path, exc_info=error)
    return problem_details(HTTPStatus.INTERNAL_SERVER_ERROR, "server_error", _("Something went wrong"))


def _kind_of(error: InputError) -> tuple[HTTPStatus, str]:
    if isinstance(error, UnconfirmedError):
        return HTTPStatus.CONFLICT, "unconfirmed"
    if isinstance(error, StaleEditError):
        return HTTPStatus.CONFLICT, "conflict"
    if all(problem.code in CONFLICTS for problem in error.problems):
        return HTTPStatus.CONFLICT, error.problems[0].code
    return HTTPStatus.BAD_REQUEST, "refused"


@csrf_exempt
@login_not_required
def not_found(request: HttpRequest) -> HttpResponse:
    message = _("There is nothing at this address, or it belongs to a study that has not been shared with you.")
    return problem_details(HTTPStatus.NOT_FOUND, "not_found", message)
