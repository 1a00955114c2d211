from collections.abc import Collection, Iterator, Mapping
from datetime import date
from operator import attrgetter
from typing import TypedDict, Unpack

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from elicitation.access import round_lock_for_editing
from elicitation.answers.at_stake import answers_of
from elicitation.invitations.links import links_issue
from elicitation.models import Answer, Expert, Invitation, Question, Round
from elicitation.rounds.selectors import round_questions
from elicitation.rounds.wording import WORDING_FIELDS, present_wording, put_in_words
from riskstudy import limits
from riskstudy.accounts.models import User
from riskstudy.document.checks.panel import reminder_faults, scale_faults
from riskstudy.document.schema import Scale
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.studies.models import Study
from riskstudy.studies.services import lock_for_editing


class RoundOptions(TypedDict, total=False):
    purpose: str
    asks_profile: bool
    deadline: date | None
    remind_every_days: int | None
    feeds_runs: bool


@transaction.atomic
def round_open(
    *,
    study: Study,
    actor: User,
    scale: Scale,
    events: Collection[str] | None = None,
    experts: Collection[str] | None = None,
    **options: Unpack[RoundOptions],
) -> Round:
    """Ask these event ids of these expert codes: by default, all that is left to the experts, of everyone."""
    study = lock_for_editing(study, actor)
    if study.rounds.count() >= limits.ROUNDS:
        raise refusal("too_large", _("A study has at most %(limit)s rounds.") % {"limit": limits.ROUNDS})
    if events is None:
        events = [event.id for event in study.document.events if event.elicited]
    if experts is None:
        experts = list(study.experts.filter(erased=False).values_list("code", flat=True))
    round_ = Round(
        study=study,
        number=(study.rounds.aggregate(last=Max("number"))["last"] or 0) + 1,
        scale_content=scale.model_dump(),
        mission_time_hours=study.document.mission_time_hours,
        **options,
    )
    refuse_if_any([*_round_faults(round_), *_choice_faults(study, events, experts)])
    round_.save()
    round_include(round_, events, experts)
    return round_


@transaction.atomic
def round_update(
    *,
    round_: Round,
    actor: User,
    scale: Scale | None = None,
    events: Collection[str] | None = None,
    experts: Collection[str] | None = None,
    **options: Unpack[RoundOptions],
) -> Round:
    """Change what is given. An event or an expert with answers in the round cannot be taken out of it."""
    round_ = round_lock_for_editing(round_, actor)
    problems = list(_choice_faults(round_.study, events, experts))
    if scale is not None and scale != round_.scale:
        if round_.is_frozen or round_.follows_id or round_.followers.exists():
            message = _("The scale cannot change once answers rest on it. Open another round on the new scale.")
            problems.append(Problem("frozen", "", message, field="scale"))
        round_.scale_content = scale.model_dump()
    for name, value in options.items():
        setattr(round_, name, value)
    dropped = [asked for asked in round_questions(round_) if events is not None and asked.event.id not in events]
    questions = round_.questions.filter(pk__in=[asked.question.pk for asked in dropped])
    invitations = round_.invitations.none() if experts is None else round_.invitations.exclude(expert__code__in=experts)
    given = Answer.objects.filter(Answer.GIVEN)
    for label in given.filter(question__in=questions).values_list("question__label", flat=True).distinct():
        message = _("“%(event)s” has answers in this round, so it stays.") % {"event": label}
        problems.append(Problem("answered", "", message, field="events"))
    for code in given.filter(invitation__in=invitations).values_list("invitation__expert__code", flat=True).distinct():
        message = _("%(expert)s has answered in this round, and so stays.") % {"expert": code}
        problems.append(Problem("answered", "", message, code, "experts"))
    refuse_if_any([*problems, *_round_faults(round_)])
    round_.save()
    questions.delete()
    invitations.delete()
    round_include(round_, events or [], experts or [])
    return round_


def _round_faults(round_: Round) -> Iterator[Problem]:
    yield from scale_faults(round_.scale, _("Scale"))
    yield from reminder_faults(round_.remind_every_days, "")


def _choice_faults(study: Study, events: Collection[str] | None, experts: Collection[str] | None) -> Iterator[Problem]:
    if events is not None and not 1 <= len(events) <= limits.QUESTIONS:
        message = _("A round asks from 1 to %(limit)s events.") % {"limit": f"{limits.QUESTIONS:,}"}
        yield Problem("out_of_range", "", message, field="events")
    if experts is not None and not experts:
        yield Problem("out_of_range", "", _("A round needs at least one expert."), field="experts")
    yield from unknown_ids(study, events or [], experts or [])


def unknown_ids(study: Study, events: Collection[str], experts: Collection[str]) -> Iterator[Problem]:
    for id_ in sorted(set(events) - study.event_keys.keys()):
        yield Problem("unknown_id", "", _("“%(id)s” is not an event of this study.") % {"id": id_}, id_, "events")
    for code in sorted(set(experts) - set(study.experts.values_list("code", flat=True))):
        yield Problem("unknown_id", "", _("“%(id)s” is not among the experts.") % {"id": code}, code, "experts")


def round_include(round_: Round, events: Collection[str], experts: Collection[str]) -> None:
    """Add to a locked round those of the event ids and expert codes that it lacks."""
    study = round_.study
    new_keys = {study.event_keys[id_] for id_ in events} - set(round_.questions.values_list("event_key", flat=True))
    if new_keys:
        Question.objects.bulk_create(
            put_in_words(Question(round=round_, event_key=key), wording)
            for key, wording in present_wording(study).items()
            if key in new_keys
        )
        if round_.is_open:
            round_.invitations.filter(only_keys__isnull=True).update(finished=False)
    codes = set(experts)
    outside = Expert.objects.filter(study=study).exclude(invitations__round=round_)
    links_issue(
        Invitation.objects.bulk_create(Invitation(round=round_, expert=each) for each in outside if each.code in codes)
    )


def round_freeze(round_: Round) -> None:
    """Fix a locked round's period and wording as they are now, unless that has been done."""
    if not round_.is_frozen:
        stored = {pk: tuple(words) for pk, *words in round_.questions.values_list("pk", *WORDING_FIELDS)}
        questions = (asked.question for asked in round_questions(round_))
        reworded = [each for each in questions if attrgetter(*WORDING_FIELDS)(each) != stored[each.pk]]
        Question.objects.bulk_update(reworded, WORDING_FIELDS)
        round_.mission_time_hours = round_.study.document.mission_time_hours
        round_.is_frozen = True
        round_.save()


@transaction.atomic
def round_assign(*, round_: Round, actor: User, asked: Mapping[str, Collection[str]]) -> None:
    """Ask each of these expert codes only the event ids given, which must include those that they have answered."""
    round_ = round_lock_for_editing(round_, actor)
    keys = {each.event.id: each.question.event_key for each in round_questions(round_)}
    invitations = {each.expert.code: each for each in round_.invitations.select_related("expert")}
    rows = Answer.objects.filter(Answer.GIVEN, invitation__round=round_, invitation__expert__code__in=asked)
    answered = set(rows.values_list("invitation__expert__code", "question__event_key"))
    problems = []
    for code, events in asked.items():
        place = _("Expert %(id)s") % {"id": code}
        if code not in invitations or not events or not keys.keys() >= set(events):
            message = _("Choose an expert of this round, and at least one of its events.")
            problems.append(Problem("out_of_range", place, message, code, "events"))
            continue
        chosen = {keys[id_] for id_ in events}
        for id_, key in keys.items():
            if key not in chosen and (code, key) in answered:
                message = _("“%(event)s” has answers in this round, so it stays.") % {"event": id_}
                problems.append(Problem("answered", place, message, code, "events"))
        invitation = invitations[code]
        if round_.is_open and chosen - invitation.asked_among(set(keys.values())):
            invitation.finished = False
        invitation.only_keys = None if len(chosen) == len(keys) else sorted(chosen)
    refuse_if_any(problems)
    Invitation.objects.bulk_update([invitations[code] for code in asked], ["only_keys", "finished"])


@transaction.atomic
def round_close(*, round_: Round, actor: User) -> Round:
    round_ = round_lock_for_editing(round_, actor)
    round_.is_open = False
    round_.save()
    return round_


@transaction.atomic
def round_reopen(*, round_: Round, actor: User) -> Round:
    round_ = round_lock_for_editing(round_, actor)
    if follower := round_.followers.first():
        message = _("Round %(number)s shows this round's answers to the experts, so this one stays closed.")
        raise refusal("followed", message % {"number": follower.number})
    refuse_if_any(_choice_faults(round_.study, [asked.event.id for asked in round_questions(round_)], None))
    round_.is_open = True
    round_.save()
    return round_


@transaction.atomic
def round_delete(*, round_: Round, actor: User, seen: str | None = None) -> None:
    """`seen` is the stamp of the answers that the actor knows of."""
    round_ = round_lock_for_editing(round_, actor)
    if follower := round_.followers.first():
        raise refusal(
            "followed", _("Round %(number)s follows this one. Delete it first.") % {"number": follower.number}
        )
    answers_of(round_).require_seen(seen)
    round_.delete()
