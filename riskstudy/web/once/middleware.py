import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.middleware.csrf import get_token
from django.utils import timezone
from django.utils.translation import gettext as _

from riskstudy.web.models import Sending
from riskstudy.web.once import sendings
from riskstudy.web.once.identity import Identity, identity_of
from riskstudy.web.once.outcomes import Outcome
from riskstudy.web.once.writes import WriteWatch

logger = logging.getLogger(__name__)

A_MOMENT = timedelta(seconds=10)
"""A form that comes again later than this was not double-clicked."""


@dataclass
class _Attempt:
    identity: Identity
    sending: Sending
    study_id: int | None
    session_key: str | None
    messages_before: int
    writes: WriteWatch = field(default_factory=WriteWatch)


class OnceMiddleware:
    """It comes after the checks of the CSRF token and the sign-in.

    Views that take no CSRF token are left alone: the API has idempotency keys, and the experts' taps have receipts.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)  # a view's exception arrives here as a response
        if attempt := vars(request).pop("attempt", None):
            connection.execute_wrappers.remove(attempt.writes)
            try:
                _finish(attempt, _outcome_of(request, response, attempt))
            except Error:
                # The view's answer is still the true one.
                logger.exception("The end of a form could not be recorded.")
        return response

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], arguments: Any, named: dict[str, Any]
    ) -> HttpResponse | None:
        if request.method != "POST" or getattr(view, "csrf_exempt", False) or not (identity := identity_of(request)):
            return None
        while (sending := sendings.sending_begin(identity, request.user.pk)).outcome is not None:
            outcome = Outcome.unsealed(bytes(sending.outcome), identity.secret)
            is_late = outcome.is_redirect and timezone.now() - sending.at > A_MOMENT
            if not (is_late and sendings.has_later_sendings(sending)):
                return _repeated(request, outcome, is_late=is_late)
            # Its user has done other things since, and has come back to the page to do this again.
            sendings.sending_release(sending)
        attempt = _Attempt(
            identity, sending, named.get("study_id"), request.session.session_key, len(_waiting_messages(request))
        )
        vars(request)["attempt"] = attempt
        connection.execute_wrappers.append(attempt.writes)
        return None


def _finish(attempt: _Attempt, outcome: Outcome | None) -> None:
    if outcome:
        sealed = outcome.sealed(attempt.identity.secret)
        sendings.sending_end(attempt.sending, outcome=sealed, study_id=attempt.study_id)
    else:
        sendings.sending_release(attempt.sending)


def _outcome_of(request: HttpRequest, response: HttpResponseBase, attempt: _Attempt) -> Outcome | None:
    """None if the form was refused, or failed, or changed nothing."""
    if not isinstance(response, HttpResponse) or response.status_code >= HTTPStatus.BAD_REQUEST:
        return None
    said = _waiting_messages(request)[attempt.messages_before :]
    if not attempt.writes.has_written or any(level == messages.ERROR for level, _text in said):
        return None
    sign_in = None
    if (session_key := request.session.session_key) and session_key != attempt.session_key:
        request.session.save()  # before a waiting request takes it up
        sign_in = session_key, request.META["CSRF_COOKIE"]
    return Outcome(response.status_code, dict(response.headers), said, sign_in, response.content)


def _repeated(request: HttpRequest, outcome: Outcome, *, is_late: bool) -> HttpResponse:
    """A browser drops the first answer to a double click, so the second must bring all that the first did."""
    if outcome.sign_in:
        session_key, request.META["CSRF_COOKIE"] = outcome.sign_in
        request.session = type(request.session)(session_key)
        request.session.modified = True
        get_token(request)  # has the cookie sent
    said = list(outcome.messages)
    if is_late:
        said.append((messages.INFO, _("You had sent this already, so it was not done a second time.")))
    waiting = _waiting_messages(request)
    for level, text in said:
        if (level, text) not in waiting:
            messages.add_message(request, level, text)
    return outcome.response()


def _waiting_messages(request: HttpRequest) -> list[tuple[int, str]]:
    """Those that no page has shown yet. They go on waiting."""
    storage: Any = messages.get_messages(request)
    if storage.used:
        return []
    waiting = [(message.level, str(message)) for message in storage]
    storage.used = False
    return waiting
