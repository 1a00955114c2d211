from collections import Counter
from typing import Annotated, Any

from django.db import connection
from django.db.models import Count as CountOf
from django.db.models import Sum
from django.utils.translation import gettext as _
from pydantic import Field

from elicitation import models
from elicitation.access import round_lock
from elicitation.answers.entry import answers_enter, cell_place
from elicitation.api.rounds import round_of
from elicitation.rounds.selectors import event_ids
from riskstudy.api.listing import Listing, Paging, Rows
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.document.schema.base import Count, Id
from riskstudy.problems import Problem, refuse_if_any

ANSWERS_AT_ONCE = 100_000


class Answer(Output):
    expert: str
    """Their code."""
    event: str
    term: str | None
    """Null for “I can't judge this”."""
    reason: str
    entered_by_analyst: bool
    version: int


class AnswerQuery(Paging):
    event: Id | None = None


class AnswerCell(Input):
    expert: Id
    """Their code."""
    event: Id
    version: Count | None = None
    """As you read it. If the answer has moved on from there, the request gets 409."""


class AnswerEntry(AnswerCell):
    term: Id | None
    """Null for “I can't judge this”."""


class AnswerBatch(Input):
    answers: Annotated[list[AnswerEntry], Field(max_length=ANSWERS_AT_ONCE)] = []
    withdrawn: Annotated[list[AnswerCell], Field(max_length=ANSWERS_AT_ONCE)] = []


class Changed(Output):
    changed: int


def _version(call: Call, number: int) -> object:
    round_ = round_of(call, number)
    if call.request.method == "PATCH" and connection.in_atomic_block:
        # An expert who answers locks the round, and not the study.
        round_lock(round_.pk)
    totals = models.Answer.objects.filter(invitation__round=round_).aggregate(CountOf("pk"), Sum("version"))
    return round_.pk, totals, event_ids(round_), list(round_.invitations.values_list("pk", "expert__code"))


@operation(listing=Listing(filters=["expert", "entered_by_analyst"], orders=["expert", "term"]), version=_version)
def answers_list(call: Call, number: int, query: AnswerQuery) -> Rows[Answer]:
    """List a round's answers."""
    events, code = event_ids(round_of(call, number)), "invitation__expert__code"
    questions = [pk for pk, id_ in events.items() if query.event in (None, id_)]
    given = models.Answer.objects.filter(models.Answer.GIVEN, question__in=questions)
    rows = given.order_by("invitation", "question").values(
        code, "question", "term", "reason", "entered_by_analyst", "version"
    )

    def answer(row: dict[str, Any]) -> Answer:
        return Answer(expert=row.pop(code), event=events[row.pop("question")], term=row.pop("term") or None, **row)

    return Rows(rows, answer, {"expert": code})


@operation()
def answers_save(call: Call, number: int, body: AnswerBatch) -> Changed:
    """Enter or withdraw answers for the experts: all or none.

    Experts and events of the study that the round lacks are added to it. Other answers stay as they are."""
    cells = [*body.answers, *body.withdrawn]
    refuse_if_any(
        Problem("doubled_id", cell_place(code, event), _("This answer is given more than once."), code, event)
        for (code, event), count in Counter((cell.expert, cell.event) for cell in cells).items()
        if count > 1
    )
    answers: dict[str, dict[str, str | None]] = {}
    for entry in body.answers:
        answers.setdefault(entry.expert, {})[entry.event] = entry.term
    changed = answers_enter(
        round_=round_of(call, number),
        actor=call.actor,
        answers=answers,
        withdrawn=[(cell.expert, cell.event) for cell in body.withdrawn],
        versions={(cell.expert, cell.event): cell.version for cell in cells if cell.version is not None},
    )
    return Changed(changed=changed)
