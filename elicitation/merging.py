"""Bring a file's panel into a study that has one. It adds and updates, and never removes a person, answer or link."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from elicitation.answers.entry import answers_enter
from elicitation.documents import rounds_import
from elicitation.experts.selectors import panel_of, score_of
from elicitation.fuzzy import rubrics
from elicitation.models import Answer, Expert, OwnScale, Panel, Round, Weighting
from elicitation.rounds import selectors
from elicitation.rounds.services import round_include, round_update
from riskstudy.accounts.models import User
from riskstudy.display import abridged
from riskstudy.document import schema
from riskstudy.document.schema.panel import UncountedRound
from riskstudy.problems import InputError, refusal
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.models import Study

_NAMES_SHOWN = 12


@dataclass
class Merged:
    cautions: list[str] = field(default_factory=list)
    """What is done, and deserves a second look."""
    kept: list[str] = field(default_factory=list)
    """What stays although the file says otherwise."""


def panel_merge(*, study: Study, actor: User, given: schema.Elicitation, replace_answers: bool) -> Merged:
    """Within a transaction, for a locked study that already has the file's events."""
    merged = Merged()
    experts = _merge_experts(study, given, merged)
    if given.scales and given.scales != [own.scale for own in study.scales.all()]:
        study.scales.all().delete()
        OwnScale.objects.bulk_create(OwnScale(study=study, content=scale.model_dump()) for scale in given.scales)
    stored = {round_.number: round_ for round_ in study.rounds.all()}
    erased = {code for code, expert in experts.items() if expert.erased}
    rounds = {number: _without_reasons_of(erased, round_) for number, round_ in given.numbered_rounds()}
    for number in sorted(stored.keys() & rounds.keys()):
        try:
            _merge_settings(stored[number], actor, rounds[number], merged)
            _merge_answers(stored[number], actor, rounds[number], replace_answers, merged)
        except InputError as error:
            place = str(stored[number])
            raise InputError(replace(problem, place=problem.place or place) for problem in error.problems) from None
    rounds_import(study, [(number, round_) for number, round_ in rounds.items() if number not in stored], experts)
    if others := [str(number) for number in stored if number not in rounds]:
        merged.kept.append(
            _("These rounds are not in the file, and stay: %(names)s.") % {"names": abridged(others, _NAMES_SHOWN)}
        )
    return merged


def _without_reasons_of(codes: set[str], round_: schema.Round) -> schema.Round:
    return round_.model_copy(
        update={"reasons": {code: row for code, row in round_.reasons.items() if code not in codes}}
    )


def _merge_experts(study: Study, given: schema.Elicitation, merged: Merged) -> dict[str, Expert]:
    panel, experts = panel_of(study), {expert.code: expert for expert in study.experts.all()}
    codes = {each.id for each in given.experts}
    absent = [code for code in experts if code not in codes]
    if absent:
        message = _("These experts are not in the file, and stay with their answers: %(names)s.")
        merged.kept.append(message % {"names": abridged(absent, _NAMES_SHOWN)})
    if not given.experts:
        return experts
    by_spelling = {match_key(code): code for code in absent}
    scores = {code: score_of(experts[code], panel) for code in absent}
    had_rubric = bool(experts) and panel.weighting == Weighting.RUBRIC
    for each in given.experts:
        if each.id not in experts and (twin := by_spelling.get(match_key(each.id))):
            message = _("The study has an expert with the code “%(code)s”. Spell it so, or that person counts twice.")
            raise refusal("doubled_id", message % {"code": twin}, place=_("Expert %(id)s") % {"id": each.id})
        _update(experts.setdefault(each.id, Expert(study=study, code=each.id, erased=each.erased)), each)
        scores[each.id] = each.score
    if absent and (new := [each.id for each in given.experts if not experts[each.id].pk]):
        message = _("These experts are new: %(names)s. If one is an old expert under a new code, both will count.")
        merged.cautions.append(message % {"names": abridged(new, _NAMES_SHOWN)})
    panel = _with_weighting(panel, given)
    if given.weighting == "rubric":
        for each in given.experts:
            _take_rubric_score(experts[each.id], each, panel)
    # The file's scores are what an analysis of the file uses. Where its weighting gives others, the scores win.
    scores = {code: score for code, score in scores.items() if score is not None}
    if any(score_of(experts[code], panel) != score for code, score in scores.items()):
        if had_rubric and panel.weighting == Weighting.RUBRIC:
            message = _(
                "The file's scores are not those that the rubric gives, so they become scores typed by hand. "
                "To let the rubric work a score out, empty its cell."
            )
            merged.cautions.append(message)
        panel.weighting = Weighting.SCORES
        for code, score in scores.items():
            experts[code].typed_score = score
    panel.save()
    for expert in experts.values():
        expert.save()
    return experts


def _update(expert: Expert, given: schema.Expert) -> None:
    """What the file leaves out stays, as it may be one without personal data. Nobody comes back from erasure."""
    # What release 0.1 wrote as an erased expert's typed score may be a rubric's.
    if expert.has_one_score or given.rubric_scores or not given.erased:
        expert.typed_score = given.typed_score or expert.typed_score
    if expert.erased:
        known = {rubric: score for rubric, score in given.rubric_scores.items() if score is not None}
        expert.rubric_scores = given.rubric_scores | expert.rubric_scores | known
    else:
        for key in ("name", "email", "language"):
            setattr(expert, key, getattr(given, key) or getattr(expert, key))
        expert.profile = expert.profile | given.profile.model_dump(exclude_defaults=True)
        expert.own_profile = given.own_profile.model_dump(exclude_defaults=True) | expert.own_profile


def _take_rubric_score(expert: Expert, given: schema.Expert, panel: Panel) -> None:
    """An erased expert's score cannot be worked out, and must not turn the whole panel's into typed ones."""
    if expert.rubric_scores and given.score is not None:
        expert.rubric_scores = expert.rubric_scores | {rubrics.identity(panel.rubric): given.score}


def _with_weighting(panel: Panel, given: schema.Elicitation) -> Panel:
    has_new_rubric = given.rubric is not None and given.rubric != panel.rubric
    return Panel(
        pk=panel.pk,
        study=panel.study,
        weighting=given.weighting or panel.weighting,
        rubric_content=given.rubric.model_dump() if given.rubric and has_new_rubric else panel.rubric_content,
    )


def _merge_settings(round_: Round, actor: User, given: schema.Round, merged: Merged) -> None:
    is_open = isinstance(given, UncountedRound) and given.open
    if is_open != round_.is_open:
        if round_.is_open:
            message = _("Round %(number)s stays open. Close it on its own page.")
        else:
            message = _("Round %(number)s stays closed, although the file has it open.")
        merged.kept.append(message % {"number": round_.number})
    round_update(
        round_=round_,
        actor=actor,
        scale=given.scale,
        purpose=round_.purpose if given.purpose.split() == round_.purpose.split() else given.purpose,
        asks_profile=given.asks_profile,
        deadline=given.deadline,
        remind_every_days=given.remind_every_days,
        feeds_runs=is_open and given.counts_when_closed if isinstance(given, UncountedRound) else True,
    )
    round_include(round_, [question.event for question in given.questions], given.answers)


def _merge_answers(round_: Round, actor: User, given: schema.Round, replace_answers: bool, merged: Merged) -> None:
    stored, entered = selectors.round_answers(round_), selectors.round_entered_by_analyst(round_)
    wanted: selectors.Answers = {}
    own = []
    for code, event, term in _cells(given.answers):
        if event in stored[code] and stored[code][event] != term and event not in entered.get(code, ()):
            own.append(f"{code} · {event}")
            if not replace_answers:
                continue
        wanted.setdefault(code, {})[event] = term
    values = {"number": round_.number, "count": len(own), "names": abridged(own, _NAMES_SHOWN)}
    if own and replace_answers:
        message = _(
            "Round %(number)s: answers that the experts gave themselves are replaced, and their reasons are lost "
            "(%(count)s: %(names)s)."
        )
        merged.cautions.append(message % values)
    elif own:
        message = _(
            "Round %(number)s: answers that the experts gave themselves differ in the file, and stay as they are "
            "(%(count)s: %(names)s). You can choose to replace them."
        )
        merged.kept.append(message % values)
    if count := sum(event not in given.answers.get(code, ()) for code, event, _term in _cells(stored)):
        message = _("Round %(number)s: answers that are not in the file stay (%(count)s).")
        merged.kept.append(message % {"number": round_.number, "count": count})
    answers_enter(round_=round_, actor=actor, answers=wanted)
    _add_reasons(round_, given, stored)


def _cells(answers: selectors.Answers) -> Iterator[tuple[str, str, str | None]]:
    return ((code, event, term) for code, row in answers.items() for event, term in row.items())


def _add_reasons(round_: Round, given: schema.Round, before: selectors.Answers) -> None:
    """Only where there is none, and never the reason for an answer that was replaced."""
    events = selectors.event_ids(round_)
    rows = Answer.objects.filter(Answer.GIVEN, invitation__round=round_, reason="")
    rows = rows.filter(invitation__expert__code__in=given.reasons).select_related("invitation__expert")
    explained = []
    for answer in rows:
        code, event, term = answer.invitation.expert.code, events.get(answer.question_id, ""), answer.term or None
        is_the_same = before[code].get(event, term) == term == given.answers.get(code, {}).get(event)
        if is_the_same and (reason := given.reasons[code].get(event)):
            answer.reason, answer.version = reason, answer.version + 1
            explained.append(answer)
    Answer.objects.bulk_update(explained, ["reason", "version"], batch_size=500)
