"""The record of sendings. Each step is a short transaction of its own, so no lock is held while a view works."""

import time
from datetime import datetime, timedelta

from django.db import Error, IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from riskstudy.web.models import Sending
from riskstudy.web.once.identity import Identity

LONGEST_REQUEST = timedelta(minutes=3)
"""A sending that has not ended by then is taken to have died with its server."""
_SECONDS_BETWEEN_LOOKS = 0.05

_unreleased: set[str] = set()
"""Keys that this process could not release, as the database was away. Their forms need not wait when it is back."""


def sending_begin(identity: Identity, user_id: int | None) -> Sending:
    """A new sending, which has no outcome, or else the same one from before, once that has ended."""
    while True:
        earlier = Sending.objects.filter(key=identity.key).first()
        if earlier is None:
            try:
                with transaction.atomic():
                    return Sending.objects.create(
                        key=identity.key, page=identity.page, user_id=user_id, at=timezone.now()
                    )
            except IntegrityError:
                continue
        if earlier.outcome is not None:
            return earlier
        if timezone.now() - earlier.at > LONGEST_REQUEST or earlier.key in _unreleased:
            sending_release(earlier)
        else:
            time.sleep(_SECONDS_BETWEEN_LOOKS)


@transaction.atomic
def sending_end(sending: Sending, *, outcome: bytes, study_id: int | None) -> None:
    # Only a page's latest sending can be repeated: whoever sends A, then B, then A, means it.
    _ended().filter(page=sending.page, at__lte=sending.at).delete()
    Sending.objects.filter(pk=sending.pk).update(outcome=outcome, study_id=study_id, at=timezone.now())


def sending_release(sending: Sending) -> None:
    """The form can then be sent again."""
    try:
        Sending.objects.filter(pk=sending.pk).delete()
    except Error:
        _unreleased.add(sending.key)
        raise
    _unreleased.discard(sending.key)


def has_later_sendings(sending: Sending) -> bool:
    return sending.user_id is not None and _ended().filter(user=sending.user_id, at__gt=sending.at).exists()


def sendings_forget(*, study_id: int) -> None:
    _ended().filter(study_id=study_id).delete()


def sendings_sweep(*, before: datetime) -> None:
    Sending.objects.filter(at__lt=before).delete()


def _ended() -> QuerySet[Sending]:
    return Sending.objects.filter(outcome__isnull=False)
