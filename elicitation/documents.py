"""A study's panel as part of a study document: frozen for a run, whole for a file, and back again."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from django.db import transaction

from elicitation.experts.selectors import panel_of, score_of
from elicitation.fuzzy import rubrics
from elicitation.invitations.links import links_issue
from elicitation.models import Answer, Expert, Invitation, OwnScale, Panel, Question, Round, Weighting
from elicitation.rounds import selectors
from elicitation.rounds.wording import WORDING_FIELDS, present_wording, put_in_words
from riskstudy.document import schema
from riskstudy.document.checks.panel import faults
from riskstudy.document.schema.panel import Question as Wording
from riskstudy.document.schema.panel import UncountedRound
from riskstudy.problems import refuse_if_any
from riskstudy.studies.models import Study

_PLAIN_ROUND_FIELDS = ("purpose", "deadline", "remind_every_days", "asks_profile")


def panel_for_run(study: Study, *, include_open: bool = False) -> schema.Elicitation:
    """Experts by code and score alone, and the closed rounds that feed runs. `include_open` is for a marked preview."""
    panel = panel_of(study)
    rounds = [round_ for round_ in study.rounds.filter(feeds_runs=True) if include_open or not round_.is_open]
    return schema.Elicitation(
        experts=[schema.Expert(id=expert.code, score=score_of(expert, panel)) for expert in study.experts.all()],
        rounds=[
            schema.Round(
                scale=round_.scale,
                answers={code: row for code, row in selectors.round_answers(round_).items() if row},
                number=None if round_.number == place else round_.number,
            )
            for place, round_ in enumerate(rounds, start=1)
        ],
    )


def panel_for_file(study: Study, *, addresses: bool = True) -> schema.Elicitation:
    """Everything but links and mail. Whoever may not edit the study gets it without `addresses`."""
    panel = panel_of(study)
    experts = [_expert_for_file(expert, panel, addresses) for expert in study.experts.all()]
    wording = present_wording(study)
    counted: list[schema.Round] = []
    uncounted: list[UncountedRound] = []
    for round_ in study.rounds.select_related("follows"):
        keys = _round_for_file(round_, wording)
        if round_.counts:
            counted.append(schema.Round(number=None if round_.number == len(counted) + 1 else round_.number, **keys))
        else:
            state = {"open": round_.is_open, "counts_when_closed": round_.feeds_runs}
            uncounted.append(UncountedRound(number=round_.number, **state, **keys))
    # A file that names no weighting means its experts' scores, or the default where it has no experts.
    implied = panel.weighting == Weighting.SCORES if experts else not panel.pk
    has_rubric = panel.rubric != rubrics.DEFAULT or (panel.weighting == Weighting.RUBRIC and not implied)
    return schema.Elicitation(
        experts=experts,
        rounds=counted,
        uncounted_rounds=uncounted,
        weighting=None if implied else str(panel.weighting),
        rubric=panel.rubric if has_rubric else None,
        scales=[own.scale for own in study.scales.all()],
    )


def _expert_for_file(expert: Expert, panel: Panel, addresses: bool) -> schema.Expert:
    return schema.Expert(
        id=expert.code,
        score=score_of(expert, panel),
        name=expert.name,
        email=expert.email if addresses else "",
        language=expert.language,
        profile=expert.profile,
        own_profile=expert.own_profile,
        typed_score=None if panel.weighting == Weighting.SCORES else expert.typed_score,
        erased=expert.erased,
        rubric_scores=expert.rubric_scores,
    )


def _round_for_file(round_: Round, wording: dict[str, Wording]) -> dict[str, Any]:
    answers = selectors.round_answers(round_)
    answered = set(chain(*answers.values()))
    questions = selectors.round_questions(round_)
    invitations = selectors.round_invitations(round_)
    period = selectors.round_period(round_)
    worded = {
        question.event_key: Wording(event=event.id, **{name: getattr(question, name) for name in WORDING_FIELDS})
        for question, event in ((asked.question, asked.event) for asked in questions)
    }
    return {name: getattr(round_, name) for name in _PLAIN_ROUND_FIELDS} | {
        "scale": round_.scale,
        "answers": answers,
        "follows": round_.follows.number if round_.follows else None,
        "mission_time_hours": None if period == round_.study.document.mission_time_hours else period,
        "questions": [words for key, words in worded.items() if words.event not in answered or words != wording[key]],
        "asked_only": {
            each.expert.code: [asked.event.id for asked in selectors.questions_for(each, questions)]
            for each in invitations
            if each.only_keys is not None
        },
        "reasons": selectors.round_reasons(round_),
        "entered_by_analyst": selectors.round_entered_by_analyst(round_),
        "finished": [each.expert.code for each in invitations if each.finished],
    }


@transaction.atomic
def panel_import(study: Study, elicitation: schema.Elicitation) -> None:
    """Store a document's panel in a study that has none yet. Every link is new, and no mail is sent."""
    refuse_if_any(faults(study.document.model_copy(update={"elicitation": elicitation})))
    experts = _import_experts(study, elicitation)
    OwnScale.objects.bulk_create(OwnScale(study=study, content=scale.model_dump()) for scale in elicitation.scales)
    rounds_import(study, elicitation.numbered_rounds(), experts)


def rounds_import(study: Study, rounds: Sequence[tuple[int, schema.Round]], experts: dict[str, Expert]) -> None:
    """Add rounds under numbers that the study does not have yet."""
    if not rounds:
        return
    wording = {words.event: words for words in present_wording(study).values()}
    stored: dict[int | None, Round] = {round_.number: round_ for round_ in study.rounds.all()}
    for number, given in sorted(rounds, key=lambda pair: pair[0]):
        is_open = isinstance(given, UncountedRound) and given.open
        stored[number] = Round.objects.create(
            study=study,
            number=number,
            scale_content=given.scale.model_dump(),
            follows=stored.get(given.follows),
            is_open=is_open,
            feeds_runs=is_open and given.counts_when_closed if isinstance(given, UncountedRound) else True,
            is_frozen=any(given.answers.values()) or any(given.reasons.values()),
            mission_time_hours=given.mission_time_hours or study.document.mission_time_hours,
            **{name: getattr(given, name) for name in _PLAIN_ROUND_FIELDS},
        )
        _import_round(stored[number], given, experts, wording)


def _import_experts(study: Study, elicitation: schema.Elicitation) -> dict[str, Expert]:
    rubric = elicitation.rubric
    panel = Panel(study=study, weighting=elicitation.weighting or Weighting.SCORES)
    panel.rubric_content = None if rubric is None else rubric.model_dump()
    experts = {
        given.id: Expert(
            study=study,
            code=given.id,
            name=given.name,
            email=given.email,
            language=given.language,
            profile=given.profile.model_dump(exclude_defaults=True),
            own_profile=given.own_profile.model_dump(exclude_defaults=True),
            typed_score=given.typed_score,
            erased=given.erased,
            rubric_scores=given.rubric_scores if given.erased else {},
        )
        for given in elicitation.experts
    }
    # The file's scores are what an analysis of the file uses. Where its weighting gives others, the scores win.
    if any(score_of(experts[given.id], panel) != given.score for given in elicitation.experts):
        panel.weighting = Weighting.SCORES
    if panel.weighting == Weighting.SCORES:
        for given in elicitation.experts:
            experts[given.id].typed_score = given.score
    if experts or elicitation.weighting or rubric:
        panel.save()
    Expert.objects.bulk_create(experts.values())
    return experts


def _import_round(round_: Round, given: schema.Round, experts: dict[str, Expert], wording: dict[str, Wording]) -> None:
    keys = round_.study.event_keys
    listed = {words.event: words for words in given.questions if words.label}
    asked = {words.event for words in given.questions}
    asked.update(*given.answers.values(), *given.reasons.values(), *given.asked_only.values())
    questions = {
        id_: put_in_words(Question(round=round_, event_key=keys[id_]), listed.get(id_, words))
        for id_, words in wording.items()
        if id_ in asked
    }
    Question.objects.bulk_create(questions.values())
    invitations = {
        code: Invitation(round=round_, expert=experts[code], finished=code in given.finished)
        for code in dict.fromkeys(chain(given.answers, given.reasons, given.asked_only, given.finished))
    }
    for code, events in given.asked_only.items():
        invitations[code].only_keys = sorted({keys[id_] for id_ in chain(events, given.answers.get(code, {}))})
    links_issue(Invitation.objects.bulk_create(invitations.values()))
    answers: list[Answer] = []
    for code, invitation in invitations.items():
        terms, reasons = given.answers.get(code, {}), given.reasons.get(code, {})
        entered = set(given.entered_by_analyst.get(code, []))
        answers += (
            Answer(
                invitation_id=invitation.pk,
                question_id=questions[id_].pk,
                term=terms.get(id_) or "",
                cannot_judge=terms.get(id_, "") is None,
                reason=reasons.get(id_, ""),
                entered_by_analyst=id_ in entered,
                version=1,
            )
            for id_ in dict.fromkeys(chain(terms, reasons))
        )
    Answer.objects.bulk_create(answers, batch_size=2000)


def panel_copy(source: Study, target: Study, *, addresses: bool = True) -> None:
    """Give a new study with the same event ids the other's panel."""
    panel_import(target, panel_for_file(source, addresses=addresses))
