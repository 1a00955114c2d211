from datetime import date, datetime
from http import HTTPStatus
from typing import Annotated, Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from pydantic import Field

from elicitation.delphi import services as delphi
from elicitation.delphi.selectors import round_agreement
from elicitation.fuzzy.delphi import Outlook
from elicitation.fuzzy.numeric_words import scale_warnings
from elicitation.models import Invitation, Question, Round
from elicitation.rounds import services
from elicitation.rounds.selectors import round_period, round_questions
from elicitation.scales.selectors import scales_of
from riskstudy import limits
from riskstudy.api.listing import Listing, Rows
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Day, Input, Output, partial
from riskstudy.document import schema
from riskstudy.document.schema.base import Count, Flag, Id, Text
from riskstudy.problems import refusal, with_suggestion

EventIds = Annotated[list[Id], Field(max_length=limits.QUESTIONS)]


class PanelRound(Output):
    number: int
    url: str
    is_open: bool
    feeds_runs: bool
    """Its answers count in a run once it is closed."""
    is_frozen: bool
    """From the first answer on, the scale, the period and the wording stay as they are."""
    follows: int | None
    """The round whose answers the experts are shown."""
    scale: schema.Scale
    warnings: list[str]
    """About its scale."""
    events: list[str]
    experts: list[str]
    """Their codes."""
    mission_time_hours: float
    purpose: str
    asks_profile: bool
    deadline: date | None
    remind_every_days: int | None
    created_at: datetime


class RoundInput(Input):
    scale_id: Id
    events: EventIds | None = None
    """Unless set, all that are left to the experts."""
    experts: Annotated[list[Id], Field(max_length=limits.EXPERTS)] | None = None
    """Their codes. Unless set, everyone."""
    purpose: Text = ""
    asks_profile: Flag = False
    deadline: Day | None = None
    remind_every_days: Count | None = None
    feeds_runs: Flag = True


class FollowUp(Input):
    events: EventIds | None = None
    """Unless set, the disputed ones."""


class EventChoice(Input):
    events: EventIds


class OpenedRounds(Output):
    rounds: list[PanelRound]


def round_of(call: Call, number: int) -> Round:
    return get_object_or_404(call.study.rounds, number=number)


def _rounds(call: Call) -> QuerySet[Round]:
    return call.study.rounds.select_related("follows").prefetch_related(
        Prefetch("questions", Question.objects.only("round", "event_key")),
        Prefetch("invitations", Invitation.objects.select_related("expert").only("round", "expert__code")),
    )


def _shown(call: Call, round_: Round) -> PanelRound:
    study, keys = call.study, {question.event_key for question in round_.questions.all()}
    worked_out = {
        "url": call.url("api-round", study.pk, round_.number),
        "follows": round_.follows.number if round_.follows else None,
        "events": [event.id for event in study.document.events if study.event_keys[event.id] in keys],
        "experts": [invitation.expert.code for invitation in round_.invitations.all()],
        "mission_time_hours": round_period(round_),
        "warnings": scale_warnings(round_.scale),
    }
    return PanelRound(
        **worked_out, **{key: getattr(round_, key) for key in PanelRound.model_fields.keys() - worked_out}
    )


def _values(call: Call, body: Input) -> dict[str, Any]:
    values = body.given()
    if (id_ := values.pop("scale_id", None)) is not None:
        scales = scales_of(call.study)
        if id_ not in scales:
            message = with_suggestion(_("The study has no scale “%(id)s”.") % {"id": id_}, id_, scales)
            raise refusal("unknown_id", message, place="scale_id", field="scale_id")
        values["scale"] = scales[id_]
    return values


@operation(listing=Listing(filters=["is_open", "feeds_runs"], orders=["number"]))
def rounds_list(call: Call) -> Rows[PanelRound]:
    """List the rounds."""
    return Rows(_rounds(call), lambda round_: _shown(call, round_))


@operation()
def rounds_retrieve(call: Call, number: int) -> PanelRound:
    """Read one round."""
    return _shown(call, get_object_or_404(_rounds(call), number=number))


def _as_it_is_now(call: Call, round_: Round) -> PanelRound:
    return rounds_retrieve.function(call, round_.number)


@operation(status=HTTPStatus.CREATED)
def rounds_create(call: Call, body: RoundInput) -> PanelRound:
    """Open a round. Each of its experts gets a link, and no mail goes out yet."""
    return _as_it_is_now(call, services.round_open(study=call.study, actor=call.actor, **_values(call, body)))


@operation(types={"body": partial(RoundInput, "RoundPatch")})
def rounds_update(call: Call, number: int, body: Input) -> PanelRound:
    """Change some of a round's values.

    An event or an expert with answers in the round cannot be taken out of it."""
    round_ = round_of(call, number)
    return _as_it_is_now(call, services.round_update(round_=round_, actor=call.actor, **_values(call, body)))


@operation()
def rounds_delete(call: Call, number: int) -> None:
    """Delete a round with its answers."""
    services.round_delete(round_=round_of(call, number), actor=call.actor)


@operation()
def rounds_close(call: Call, number: int) -> PanelRound:
    """Close a round, so that its answers count."""
    return _as_it_is_now(call, services.round_close(round_=round_of(call, number), actor=call.actor))


@operation()
def rounds_reopen(call: Call, number: int) -> PanelRound:
    """Open a closed round again."""
    return _as_it_is_now(call, services.round_reopen(round_=round_of(call, number), actor=call.actor))


@operation(status=HTTPStatus.CREATED)
def rounds_follow(call: Call, number: int, body: FollowUp) -> PanelRound:
    """Close a round, and open one that asks again and shows the panel its answers."""
    following = delphi.round_follow(round_=round_of(call, number), actor=call.actor, events=body.events)
    return _as_it_is_now(call, following)


@operation()
def rounds_ask_again(call: Call, body: EventChoice) -> OpenedRounds:
    """Ask some events again with feedback, in one new round for each round that their answers come from."""
    opened = delphi.events_ask_again(study=call.study, actor=call.actor, events=body.events)
    return OpenedRounds(rounds=[_as_it_is_now(call, round_) for round_ in opened])


class RoundQuestion(Output):
    event: str
    label: str
    description: str
    leads_to: list[str]
    supposing: list[str]
    is_reworded: bool
    """The model now words the event otherwise than the experts read it."""


@operation(listing=Listing(filters=["event", "is_reworded"], orders=["event"], searched=["label", "description"]))
def rounds_questions(call: Call, number: int) -> list[RoundQuestion]:
    """List a round's questions, in the words that the experts read."""
    return [
        RoundQuestion(
            event=asked.event.id,
            is_reworded=asked.is_reworded,
            **{key: getattr(asked.question, key) for key in ("label", "description", "leads_to", "supposing")},
        )
        for asked in round_questions(round_of(call, number))
    ]


class EventAgreement(Output):
    event: str
    answers: int
    agreement: float | None
    is_disputed: bool
    apart: list[str]
    """The codes of those who are two words or more from the panel's median."""


class ExpertStance(Output):
    expert: str
    likeness: float
    lean: float
    """Words above the median, on average."""
    stands_apart: bool


class Agreement(Output):
    outlook: Outlook
    """Whether a further round is likely to help."""
    events: list[EventAgreement]
    """The least agreed first."""
    experts: list[ExpertStance]


@operation()
def rounds_agreement(call: Call, number: int) -> Agreement:
    """Read how far the panel agrees."""
    found = round_agreement(round_of(call, number))
    events = [
        EventAgreement(
            event=id_,
            answers=len(spread.terms),
            agreement=spread.agreement,
            is_disputed=spread.is_disputed,
            apart=spread.apart,
        )
        for id_, spread in ((each.asked.event.id, each.spread) for each in found.events)
    ]
    experts = [
        ExpertStance(expert=code, likeness=stance.likeness, lean=stance.lean, stands_apart=stance.stands_apart)
        for code, stance in found.stances.items()
    ]
    return Agreement(outlook=found.outlook, events=events, experts=experts)
