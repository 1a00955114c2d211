"""What one expert reads and answers. Nothing holds a number of the scale or another expert's code."""

from datetime import date
from typing import Annotated, cast

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import Field

from elicitation.answers.choices import CANNOT_JUDGE, term_choice
from elicitation.answers.taps import Tap, answers_confirm, taps_record
from elicitation.api.links import ended
from elicitation.experts.selectors import panel_of
from elicitation.experts.services import own_profile_set
from elicitation.fuzzy import rubrics
from elicitation.fuzzy.delphi import ordered_terms
from elicitation.fuzzy.scales import term_name
from elicitation.models import Answer, Invitation, Link
from elicitation.questionnaire import introduction
from elicitation.questionnaire.selectors import Card, cards_for
from elicitation.rounds.selectors import round_period
from riskstudy import limits
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.document.checks.common import doubled
from riskstudy.document.schema.base import Count, Flag, Id, Text
from riskstudy.document.schema.panel import Profile
from riskstudy.problems import InputError, Problem, StaleEditError, refusal, refuse_if_any


class Choice(Output):
    id: str
    label: str


class OwnAnswer(Output):
    term: str | None
    cannot_judge: bool
    reason: str
    version: int


class Tally(Output):
    words: str
    count: int
    is_own: bool


class GivenReason(Output):
    words: str
    reason: str


class Feedback(Output):
    """What the panel said in the round before."""

    own: str
    tallies: list[Tally]
    reasons: list[GivenReason]


class OwnQuestion(Output):
    id: int
    edition: str
    """Changes whenever an answer would come to mean something else."""
    label: str
    description: str
    leads_to: list[str]
    supposing: list[str]
    """For a barrier: what has happened when it is called on. It is then asked about one occasion, not a period."""
    answer: OwnAnswer
    feedback: Feedback | None


class ProfileQuestion(Output):
    key: str
    label: str
    choices: list[Choice] | None
    """Null where it asks for years."""


class Questionnaire(Output):
    title: str
    round: int
    purpose: str
    asking: str
    """The sentence to put above the questions."""
    mission_time_hours: float
    deadline: date | None
    language: str
    """The expert's, or empty. Send it as `Accept-Language`."""
    terms: list[Choice]
    """From the lowest to the highest."""
    questions: list[OwnQuestion]
    profile_questions: list[ProfileQuestion]
    profile: Profile
    """What the expert has said of themselves."""
    finished: bool


class OwnAnswerInput(Input):
    """With neither a term nor `cannot_judge`, the answer is withdrawn."""

    question: Annotated[Count, Field(ge=0, le=2**53)]
    edition: Id
    """Of the question, as it was read."""
    version: Count
    """Of the answer, as it was read."""
    term: Id | None
    cannot_judge: Flag = False
    reason: Text = ""


class OwnAnswerBatch(Input):
    answers: Annotated[list[OwnAnswerInput], Field(max_length=limits.QUESTIONS)]


class SavedAnswer(OwnAnswer):
    question: int


class SavedAnswers(Output):
    answers: list[SavedAnswer]


def _link(call: Call) -> Link:
    return cast(Link, call.request.auth)


def _answer(answer: Answer | None) -> OwnAnswer:
    answer = answer or Answer()
    return OwnAnswer(
        term=answer.term or None, cannot_judge=answer.cannot_judge, reason=answer.reason, version=answer.version
    )


def _question(card: Card) -> OwnQuestion:
    feedback = None
    if earlier := card.feedback:
        reasons = [GivenReason(words=words, reason=reason) for words, reason in earlier.reasons]
        feedback = Feedback(own=earlier.own, tallies=list(map(Tally.model_validate, earlier.tallies)), reasons=reasons)
    words = {key: getattr(card.question, key) for key in ("id", "label", "description", "leads_to", "supposing")}
    return OwnQuestion(edition=card.edition, answer=_answer(card.answer), feedback=feedback, **words)


def _profile_questions(invitation: Invitation) -> list[ProfileQuestion]:
    if not invitation.round.asks_profile:
        return []
    return [
        ProfileQuestion(
            key=key,
            label=_(rubrics.CRITERIA[key]),
            choices=[Choice(id=row.id, label=rubrics.level_name(key, row.id)) for row in rows]
            if key in rubrics.LEVELS
            else None,
        )
        for key, rows in panel_of(invitation.round.study).rubric
        if rows
    ]


@operation()
def questionnaire_retrieve(call: Call) -> Questionnaire:
    """Read the expert's questions, with their answers so far."""
    invitation = _link(call).invitation
    round_, cards = invitation.round, cards_for(invitation.round, invitation)
    return Questionnaire(
        title=round_.study.title,
        round=round_.number,
        purpose=introduction.purpose_of(round_),
        asking=introduction.asking_sentences(round_, [card.question for card in cards]),
        mission_time_hours=round_period(round_),
        deadline=round_.deadline,
        language=invitation.expert.language,
        terms=[Choice(id=term.id, label=term_name(term)) for term in ordered_terms(round_.scale)],
        questions=list(map(_question, cards)),
        profile_questions=_profile_questions(invitation),
        profile=Profile(**invitation.expert.own_profile),
        finished=invitation.finished,
    )


def _tap(given: OwnAnswerInput) -> Tap:
    choice = term_choice(given.term) if given.term else CANNOT_JUDGE if given.cannot_judge else ""
    return Tap(given.question, given.edition, given.version, choice, given.reason)


def _problem(code: str, question: int | str, message: str, field: str) -> Problem:
    return Problem(code, _("Question %(id)s") % {"id": question}, message, str(question), field)


@operation()
def questionnaire_answer(call: Call, body: OwnAnswerBatch) -> SavedAnswers:
    """Save some of the expert's answers: all or none.

    Sending the same again is safe. Where the question or the answer has changed since it was read, the request
    gets 409."""
    twice = doubled(str(each.question) for each in body.answers)
    both = (each.question for each in body.answers if each.term and each.cannot_judge)
    refuse_if_any(
        [
            *(_problem("doubled_id", id_, _("This answer is given more than once."), "question") for id_ in twice),
            *(_problem("two_answers", id_, _("Give a term or `cannot_judge`, not both."), "term") for id_ in both),
        ]
    )
    refusals = {
        "overtaken": ("conflict", _("A newer answer stands. Read the questionnaire again."), "version"),
        "changed": ("conflict", _("This is no longer the question that was read. Read it again."), "edition"),
        "invalid": ("unknown_term", _("This is not a term of the round's scale."), "term"),
    }
    with transaction.atomic():
        receipts = taps_record(link=_link(call), taps=list(map(_tap, body.answers)))
        if any(receipt.outcome == "closed" for receipt in receipts):
            raise ended()
        refused = ((each.tap.question, *refusals[each.outcome]) for each in receipts if each.outcome != "saved")
        if problems := [_problem(code, question, message, field) for question, code, message, field in refused]:
            raise (StaleEditError if all(each.code == "conflict" for each in problems) else InputError)(problems)
    return SavedAnswers(
        answers=[SavedAnswer(question=each.tap.question, **dict(_answer(each.answer))) for each in receipts]
    )


@operation()
def questionnaire_set_profile(call: Call, body: Profile) -> None:
    """Save what the expert says of themselves, where the round asks for it."""
    invitation = _link(call).invitation
    asked = {question.key: question for question in _profile_questions(invitation)}
    values = body.model_dump(exclude_defaults=True)
    for key, value in values.items():
        if key not in asked:
            raise refusal("not_asked", _("This round does not ask for this."), place=key, field=key)
        if (choices := asked[key].choices) and value not in (ids := [choice.id for choice in choices]):
            message = _("Choose one of: %(choices)s.") % {"choices": ", ".join(ids)}
            raise refusal("unknown_choice", message, place=key, field=key)
    cleared = dict.fromkeys(asked)
    own_profile_set(expert=invitation.expert, values=invitation.expert.own_profile | cleared | values)


@operation()
def questionnaire_finish(call: Call) -> None:
    """Say that the expert has finished. They can still change an answer while the round is open."""
    answers_confirm(link=_link(call))
