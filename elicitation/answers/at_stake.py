"""The answers that would go with an expert or a round. No undo brings them back, so none may go unseen."""

from typing import NamedTuple

from django.db.models import Count, Sum
from django.utils.translation import gettext as _

from elicitation.models import Answer, Expert, Round
from riskstudy.problems import stale_edit


class AtStake(NamedTuple):
    given: int
    stamp: str
    """Changes with every answer that is given, changed or withdrawn."""

    def require_seen(self, seen: str | None) -> None:
        if self.given and seen not in (None, self.stamp):
            message = _(
                "Answers have come in or changed since you opened the page, so nothing was deleted. "
                "Do it again to delete them too."
            )
            raise stale_edit(message)


def answers_of(owner: Expert | Round) -> AtStake:
    rows = Answer.objects.filter(**{"invitation__expert" if isinstance(owner, Expert) else "invitation__round": owner})
    found = rows.aggregate(given=Count("pk", filter=Answer.GIVEN), versions=Sum("version", default=0))
    return AtStake(found["given"], f"{found['given']}:{found['versions']}")
