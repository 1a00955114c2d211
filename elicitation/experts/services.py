from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from elicitation.answers.at_stake import answers_of
from elicitation.experts import traces
from elicitation.experts.selectors import panel_of, profiles_stamp
from elicitation.fuzzy import rubrics
from elicitation.models import Answer, Expert, Link, Mail, Panel, Weighting
from riskstudy import limits
from riskstudy.accounts.models import User
from riskstudy.document import schema, shape_problems
from riskstudy.document.checks.panel import expert_faults, rubric_faults
from riskstudy.document.schema.panel import Rubric
from riskstudy.problems import InputError, Problem, refusal, refuse_if_any, stale_edit
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import lock_for_editing

PERSONAL_KEYS = ("name", "email", "language")


def expert_create(*, study: Study, actor: User, **values: Any) -> Expert:
    """Takes code, name, email, language, position, experience, education, age and score, all optional."""
    return _save_all(study, actor, [(Expert(study=study), values)])[0]


@transaction.atomic
def expert_update(*, expert: Expert, actor: User, **values: Any) -> Expert:
    """Change the values given, and no others. None or an empty text clears one.

    An erased expert also takes `rubric_score`, which counts under the study's present rubric."""
    return _save_all(expert.study, actor, [(_current(expert, actor), values)])[0]


@transaction.atomic
def experts_save(*, study: Study, actor: User, rows: Sequence[Mapping[str, Any]]) -> list[Expert]:
    """Update each row's expert, found by code, or add one. All or nothing."""
    lock_for_editing(study, actor)
    known = {expert.code: expert for expert in study.experts.all()}
    if not known and not panel_of(study).pk and rows and all(row.get("score") is not None for row in rows):
        # A first panel that comes with its scores is meant to be weighed by them.
        weighting_set(study=study, actor=actor, weighting=Weighting.SCORES)
    return _save_all(study, actor, [(known.get(row.get("code", "")) or Expert(study=study), row) for row in rows])


@transaction.atomic
def experts_take(*, study: Study, actor: User, source: Study, expert_ids: Sequence[int]) -> list[Expert]:
    """Add people from another study, without their answers. A code that is taken here gives way to a new one."""
    require_role(study=source, actor=actor, role=Role.EDITOR)
    lock_for_editing(study, actor)
    taken = {match_key(code) for code in study.experts.values_list("code", flat=True)}
    if not taken and not panel_of(study).pk:
        theirs = panel_of(source)
        weighting_set(study=study, actor=actor, weighting=theirs.weighting, rubric=theirs.rubric)
    rows = [
        {key: getattr(expert, key) for key in PERSONAL_KEYS}
        | expert.counted_profile.model_dump()
        | {"code": "" if match_key(expert.code) in taken else expert.code, "score": expert.typed_score}
        for expert in source.experts.filter(pk__in=expert_ids, erased=False)
    ]
    return _save_all(study, actor, [(Expert(study=study), row) for row in rows])


@transaction.atomic
def _save_all(study: Study, actor: User, changes: Sequence[tuple[Expert, Mapping[str, Any]]]) -> list[Expert]:
    lock_for_editing(study, actor)
    experts = [expert for expert, _values in changes]
    others = list(study.experts.exclude(pk__in=[expert.pk for expert in experts if expert.pk]))
    if len(others) + len(experts) > limits.EXPERTS:
        raise refusal("too_large", _("A study has at most %(limit)s experts.") % {"limit": limits.EXPERTS})
    taken = {match_key(expert.code) for expert in others}
    wanted = taken | {match_key(values.get("code") or expert.code) for expert, values in changes}
    free_codes = (code for number in count(1) if match_key(code := f"E{number}") not in wanted)
    panel = panel_of(study)
    problems: list[Problem] = []
    for expert, values in changes:
        old_code = expert.code
        expert.code = values.get("code") or expert.code or next(free_codes)
        problems += _apply(expert, values, panel)
        if expert.code != old_code and match_key(expert.code) in taken:
            message = _("Another expert has the code “%(code)s”.") % {"code": expert.code}
            problems.append(Problem("doubled_id", _place(expert), message, expert.code, "code"))
        taken.add(match_key(expert.code))
    refuse_if_any(problems)
    for expert in experts:
        expert.save()
    return experts


def _place(expert: Expert) -> str:
    return _("Expert %(id)s") % {"id": expert.code}


def _apply(expert: Expert, values: Mapping[str, Any], panel: Panel) -> Iterator[Problem]:
    if unknown := values.keys() - {"code", "score", "rubric_score", *PERSONAL_KEYS, *rubrics.CRITERIA}:
        raise TypeError(f"An expert has no {', '.join(sorted(unknown))}.")
    profile = expert.profile | {key: values[key] for key in rubrics.CRITERIA if key in values}
    profile = {key: value for key, value in profile.items() if value not in (None, "")}
    for criterion in rubrics.LEVELS.keys() & profile.keys():
        profile[criterion] = rubrics.level_id(criterion, profile[criterion], panel.rubric)
    data = {key: values.get(key, getattr(expert, key)) or "" for key in PERSONAL_KEYS}
    if expert.erased and (profile or any(data.values())):
        message = _("This expert has been erased, so only the code and the score can change.")
        yield Problem("erased", _place(expert), message, expert.code)
    if "rubric_score" in values and not expert.erased:
        message = _("The rubric works this expert's score out from their profile, so change the profile.")
        yield Problem("not_erased", _place(expert), message, expert.code, "rubric_score")
    data |= {"id": expert.code, "profile": profile, **_scores(expert, values, panel)}
    try:
        checked = schema.Expert.model_validate(data)
    except ValidationError as error:
        for problem in shape_problems.describe(error, data):
            yield Problem(problem.code, _place(expert), problem.message, expert.code, problem.field)
        return
    yield from expert_faults(checked)
    expert.code, expert.typed_score, expert.rubric_scores = checked.id, checked.score, checked.rubric_scores
    expert.name, expert.email, expert.language = checked.name, checked.email, checked.language
    expert.profile = checked.profile.model_dump(exclude_defaults=True)


def _scores(expert: Expert, values: Mapping[str, Any], panel: Panel) -> dict[str, Any]:
    """Giving a score to an expert who has one for all weightings settles which weighting that one belongs to."""
    typed, kept = expert.typed_score, expert.rubric_scores
    if expert.erased and "rubric_score" in values:
        kept = kept | {rubrics.identity(panel.rubric): values["rubric_score"]}
        if expert.has_one_score and values["rubric_score"] == typed:
            typed = None
    elif expert.has_one_score and "score" in values and panel.weighting == Weighting.SCORES:
        kept = dict.fromkeys(rubrics.BUILT_IN)
    return {"score": values.get("score", typed), "rubric_scores": kept}


def _current(expert: Expert, actor: User) -> Expert:
    lock_for_editing(expert.study, actor)
    return Expert.objects.select_for_update(no_key=True).get(pk=expert.pk)


@transaction.atomic
def own_profile_set(*, expert: Expert, values: Mapping[str, Any]) -> None:
    """Keep what an expert says of themselves, apart from what the analyst said."""
    given = {key: value for key, value in values.items() if value not in (None, "")}
    checked = schema.Expert.model_validate({"id": expert.code, "own_profile": given})
    refuse_if_any(expert_faults(checked))
    Expert.objects.filter(pk=expert.pk, erased=False).update(own_profile=given)


def own_language_set(*, expert: Expert, language: str) -> None:
    Expert.objects.filter(pk=expert.pk, erased=False).update(language=language)


@transaction.atomic
def own_profile_accept(*, expert: Expert, actor: User, seen: str | None = None) -> Expert:
    """`seen` is the stamp of the two profiles that the actor has compared."""
    expert = _current(expert, actor)
    if seen not in (None, profiles_stamp(expert)):
        raise stale_edit(
            _("A profile has changed since you opened the page, so nothing was saved. Compare them again.")
        )
    return expert_update(expert=expert, actor=actor, **expert.own_profile)


@transaction.atomic
def expert_erase(*, expert: Expert, actor: User) -> None:
    """Forget the person. The code, the answers and the score under each weighting stay, so no result changes."""
    expert = _current(expert, actor)
    # Waits for a tap in progress, which could otherwise bring a reason back.
    list(expert.study.rounds.select_for_update(no_key=True))
    if not expert.erased:
        known = [*rubrics.BUILT_IN.values(), panel_of(expert.study).rubric]
        expert.rubric_scores = {rubrics.identity(each): rubrics.score(each, expert.counted_profile) for each in known}
    expert.name = expert.email = expert.language = ""
    expert.profile, expert.own_profile, expert.erased = {}, {}, True
    expert.save()
    Answer.objects.filter(invitation__expert=expert).update(reason="", device="")
    Link.objects.filter(invitation__expert=expert).update(revoked=True)
    Mail.objects.filter(link__invitation__expert=expert).delete()
    traces.erase(expert.study)


@transaction.atomic
def expert_delete(*, expert: Expert, actor: User, seen: str | None = None) -> None:
    """Remove the expert with all their answers. `seen` is the stamp of those that the actor knows of."""
    expert = _current(expert, actor)
    # Waits for a tap in progress, whose answer would otherwise go unseen.
    list(expert.study.rounds.select_for_update(no_key=True))
    answers_of(expert).require_seen(seen)
    expert.delete()
    traces.erase(expert.study)


@transaction.atomic
def weighting_set(*, study: Study, actor: User, weighting: str, rubric: Rubric | None = None) -> Panel:
    """Typed scores and profiles are both kept, so a change of weighting can be taken back."""
    lock_for_editing(study, actor)
    values: dict[str, Any] = {"weighting": Weighting(weighting)}
    if rubric is not None:
        if problems := list(rubric_faults(rubric)):
            raise InputError(problems)
        values["rubric_content"] = rubric.model_dump()
    return Panel.objects.update_or_create(study=study, defaults=values)[0]
