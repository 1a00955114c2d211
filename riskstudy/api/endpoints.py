"""Carry out an operation: who may, what was sent, whether it was sent before, and whether it is still in time."""

import hashlib
from collections.abc import Mapping
from contextlib import nullcontext
from http import HTTPStatus
from typing import Any

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils.http import parse_etags
from django.utils.translation import gettext as _
from pydantic_core import to_json
from rest_framework import negotiation, parsers
from rest_framework.request import Request
from rest_framework.views import APIView

from riskstudy.accounts.models import ApiToken
from riskstudy.api import replies
from riskstudy.api.errors import RefusalError
from riskstudy.api.operations import Call, Operation
from riskstudy.api.parsers import BodyAsFileParser, JSONParser
from riskstudy.api.shapes import checked
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.studies.access import require_role, studies_of
from riskstudy.studies.services import study_lock
from riskstudy.web.uploads import named_contents

STUDY = "studies/<int:study_id>/"


class _WhateverIsAccepted(negotiation.DefaultContentNegotiation):
    """Each operation has one kind of answer, so `Accept` has nothing to choose."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class Endpoint(APIView):
    operations: Mapping[str, Operation] = {}
    """By HTTP method."""
    content_negotiation_class = _WhateverIsAccepted

    def initialize_request(self, request: HttpRequest, *arguments: Any, **address: Any) -> Request:
        operation = self.operations.get(request.method or "")
        takes_files = operation is not None and "files" in operation.hints
        self.parser_classes = [parsers.MultiPartParser, BodyAsFileParser] if takes_files else [JSONParser]
        return super().initialize_request(request, *arguments, **address)

    def serve(self, request: Request, **address: Any) -> HttpResponse:
        method = "GET" if request.method == "HEAD" else str(request.method)
        operation, call = self.operations[method], Call(request)
        if any("\0" in str(part) for part in address.values()):
            raise Http404
        if "study_id" in address:
            call.study = get_object_or_404(studies_of(call.actor), pk=address.pop("study_id"))
            call.role = require_role(study=call.study, actor=call.actor, role=operation.least_role(method))
        if not operation.writes(method):
            return _respond(operation, call, address, _inputs(operation, request), tagged=method == "GET")
        if isinstance(request.auth, ApiToken) and request.auth.is_read_only:
            raise RefusalError(HTTPStatus.FORBIDDEN, "read_only", _("This token can only read."))
        inputs = _inputs(operation, request)
        key = request.headers.get("Idempotency-Key")
        if key is None or not isinstance(request.auth, ApiToken):
            return self._write(operation, call, address, inputs)
        sent = [method, request.get_full_path(), inputs.get("body"), *(each for _name, each in inputs.get("files", []))]
        return replies.once(
            user=call.actor,
            study_id=self.kwargs.get("study_id"),
            key=key,
            fingerprint=_digest(*sent),
            write=lambda: self._write(operation, call, address, inputs),
        )

    def _write(self, operation: Operation, call: Call, address: dict[str, Any], inputs: dict[str, Any]) -> HttpResponse:
        expected = call.request.headers.get("If-Match")
        with nullcontext() if expected is None else transaction.atomic():
            if expected is not None:
                self._require_match(expected, call, address)
            reading = self.operations.get("GET")
            gives_the_same = reading is not None and reading.returns is operation.returns
            return _respond(operation, call, address, inputs, tagged=gives_the_same)

    def _require_match(self, expected: str, call: Call, address: dict[str, Any]) -> None:
        reading = self.operations.get("GET")
        if reading is None or not reading.has_etag or not hasattr(call, "study"):
            raise RefusalError(HTTPStatus.PRECONDITION_FAILED, "no_etag", _("This address has no ETag to match."))
        call.study = study_lock(call.study)
        if reading.version:
            present = _etag(reading.version(call, **address))
        else:
            present = _etag(to_json(reading.function(call, **address)))
        # A proxy that compresses marks a tag as weak, though it still stands for the same content.
        if not {"*", present} & {tag.removeprefix("W/") for tag in parse_etags(expected)}:
            message = _("This has changed since you read it, so nothing was saved. Read it again.")
            raise RefusalError(HTTPStatus.PRECONDITION_FAILED, "changed_since", message)

    def finalize_response(self, request: Request, response: Any, *arguments: Any, **address: Any) -> Any:
        response["Cache-Control"] = "no-store"
        return super().finalize_response(request, response, *arguments, **address)


def _inputs(operation: Operation, request: Request) -> dict[str, Any]:
    message = _("The key “%(key)s” is given more than once.")
    refuse_if_any(
        Problem("doubled_key", key, message % {"key": key}, field=key)
        for key, values in request.query_params.lists()
        if len(values) > 1
    )
    inputs: dict[str, Any] = {"query": checked(operation.query, request.query_params.dict(), from_text=True)}
    if "body" in operation.hints:
        inputs["body"] = checked(operation.hints["body"], request.data if request.stream else {})
    if "files" in operation.hints:
        inputs["files"] = named_contents(request.FILES.getlist("file"))
        if not inputs["files"]:
            raise refusal("no_file", _("No file was sent."), field="file")
    return inputs


def _respond(
    operation: Operation, call: Call, address: dict[str, Any], inputs: dict[str, Any], *, tagged: bool
) -> HttpResponse:
    # Taken first, so that the tag is never newer than the list that it comes with.
    version = operation.version(call, **address) if operation.version else None
    result = operation.function(call, **address, **{key: inputs[key] for key in inputs.keys() & operation.hints})
    if isinstance(result, HttpResponse):
        return result
    if result is None:
        response = HttpResponse(status=HTTPStatus.NO_CONTENT)
        del response["Content-Type"]
        return response
    if operation.listing:
        result = operation.listing.page(result, inputs["query"], call.request.build_absolute_uri())
    response = HttpResponse(to_json(result), content_type="application/json", status=operation.status)
    if tagged and operation.has_etag:
        response["ETag"] = _etag(version if operation.version else response.content)
    if operation.status != HTTPStatus.OK and (location := call.location or getattr(result, "url", "")):
        response["Location"] = location
    return response


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        part = part.model_dump(exclude_unset=True) if hasattr(part, "model_dump") else part
        digest.update(hashlib.sha256(part if isinstance(part, bytes) else to_json(part)).digest())
    return digest.hexdigest()


def _etag(content: object) -> str:
    return f'"{_digest(content)[:32]}"'


def route(pattern: str, name: str, base: type[Endpoint] = Endpoint, **operations: Operation) -> URLPattern:
    """An address with an operation for each HTTP method named."""
    attributes = {
        "operations": {method.upper(): each for method, each in operations.items()},
        "http_method_names": [*operations, *(["head"] if "get" in operations else [])],
        **dict.fromkeys(operations, base.serve),
    }
    view: Any = type("Endpoint", (base,), attributes)
    return path(pattern, view.as_view(), name=f"api-{name}")
