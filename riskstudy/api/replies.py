"""Idempotency keys. A key and the write that it stands for are committed together, or neither is."""

import re
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.api.errors import RefusalError
from riskstudy.api.models import Reply
from riskstudy.problems import refusal
from riskstudy.studies.models import Study
from riskstudy.web.once.sendings import sendings_forget, sendings_sweep

LIFE = timedelta(hours=24)
KEY = "^[!-~]{1,255}$"


@transaction.atomic
def once(
    *, user: User, study_id: int | None, key: str, fingerprint: str, write: Callable[[], HttpResponse]
) -> HttpResponse:
    """Write, or repeat the answer that this key got before. A refused write leaves its key free."""
    if not re.fullmatch(KEY, key):
        message = _("An idempotency key is 1 to 255 ASCII letters, digits or signs, with no space.")
        raise refusal("bad_key", message, place="Idempotency-Key", field="Idempotency-Key")
    expired_replies().filter(user=user, key=key).delete()
    # A second request with the key waits here, on the unique index, until the first has ended.
    reply, is_new = Reply.objects.get_or_create(user=user, key=key, defaults={"fingerprint": fingerprint})
    if is_new:
        response = write()
        Reply.objects.filter(pk=reply.pk).update(
            study=Study.objects.filter(pk=study_id or 0).only("pk").first(),  # the write may have deleted it
            status=response.status_code,
            headers=dict(response.headers),
            content=response.content,
        )
        return response
    if reply.fingerprint != fingerprint:
        message = _("This idempotency key was used for another request. Take a new key for each.")
        raise RefusalError(HTTPStatus.UNPROCESSABLE_ENTITY, "key_reused", message)
    if reply.content is None:
        message = _("This request has been carried out. Its answer is no longer kept, as an expert was erased since.")
        raise RefusalError(HTTPStatus.CONFLICT, "already_done", message)
    response = HttpResponse(bytes(reply.content), status=reply.status, headers=reply.headers)
    response["Idempotent-Replayed"] = "true"
    return response


def expired_replies() -> QuerySet[Reply]:
    return Reply.objects.filter(created_at__lt=timezone.now() - LIFE)


def replies_sweep() -> None:
    """Those to the pages' forms too."""
    expired_replies().delete()
    sendings_sweep(before=timezone.now() - LIFE)


def replies_forget(study: Study) -> None:
    """They may name a person, as may those to the pages' forms. The API's keys stay spent."""
    Reply.objects.filter(study=study).update(content=None)
    sendings_forget(study_id=study.pk)
