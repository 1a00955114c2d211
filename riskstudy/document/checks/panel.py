"""Checks on experts, scales, answers and the method."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from riskstudy import limits
from riskstudy.document.checks.common import Suggester, doubled, fuzzy_number_fault, part_problem, too_many
from riskstudy.document.schema import Document, Elicitation, Expert, Round, Scale
from riskstudy.document.schema.panel import Band, Level, Profile, Rubric
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

_ADDRESS = re.compile(r"[^\s@<>,;:\"()\[\]\\]+@[^\s@<>,;:\"()\[\]\\]+")


def faults(document: Document) -> Iterator[Problem]:
    panel = document.elicitation
    yield from too_many(panel.experts, limits.EXPERTS, "elicitation.experts")
    yield from too_many(panel.numbered_rounds(), limits.ROUNDS, "elicitation.rounds")
    yield from too_many(panel.scales, limits.SCALES, "elicitation.scales")
    for id_ in doubled(expert.id for expert in panel.experts):
        yield _expert_problem(id_, "doubled_id", _("Two experts have the id “%(id)s”.") % {"id": id_}, "id")
    for expert in panel.experts:
        yield from expert_faults(expert)
    if panel.rubric is not None:
        yield from rubric_faults(panel.rubric)
    for index, scale in enumerate(panel.scales):
        yield from scale_faults(scale, f"elicitation.scales[{index}]")
    yield from _numbering_faults(panel)
    suggest = Suggester()
    for number, round_ in panel.numbered_rounds():
        place = _round_place(number)
        yield from scale_faults(round_.scale, place)
        yield from _answer_faults(document, round_, place, suggest)
        yield from _record_faults(document, round_, place, suggest)
    if not 0 <= document.method.beta <= 1:
        yield Problem("out_of_range", "method.beta", _("β must be from 0 to 1."), field="beta")


def expert_faults(expert: Expert) -> Iterator[Problem]:
    scores = (expert.score, expert.typed_score, *expert.rubric_scores.values())
    if any(score is not None and not 0 < score <= limits.SCORE for score in scores):
        message = _("A score must be above 0 and at most %(limit)s.") % {"limit": f"{limits.SCORE:,.0f}"}
        yield _expert_problem(expert.id, "out_of_range", message, "score")
    if expert.email and not _ADDRESS.fullmatch(expert.email):
        message = _("“%(address)s” is not an email address.") % {"address": expert.email}
        yield _expert_problem(expert.id, "bad_address", message, "email")
    for profile in (expert.profile, expert.own_profile):
        yield from _profile_faults(expert.id, profile)


def _profile_faults(id_: str, profile: Profile) -> Iterator[Problem]:
    for field, years in (("experience", profile.experience), ("age", profile.age)):
        if years is not None and not 0 <= years <= limits.YEARS:
            message = _("Years must be from 0 to %(limit)s.") % {"limit": limits.YEARS}
            yield _expert_problem(id_, "out_of_range", message, field)


def rubric_faults(rubric: Rubric) -> Iterator[Problem]:
    criteria: dict[str, Sequence[Level | Band]] = dict(rubric)
    if not any(criteria.values()):
        yield Problem("out_of_range", "elicitation.rubric", _("A rubric needs at least one criterion."))
    for criterion, rows in criteria.items():
        for message in _criterion_faults(rows):
            yield Problem("bad_rubric", f"elicitation.rubric.{criterion}", message, field=criterion)


def _criterion_faults(rows: Sequence[Level | Band]) -> Iterator[str]:
    if len(rows) > limits.RUBRIC_ROWS:
        yield _("A criterion has at most %(limit)s rows.") % {"limit": limits.RUBRIC_ROWS}
    if not all(0 < row.points <= limits.RUBRIC_POINTS for row in rows):
        yield _("Points must be above 0 and at most %(limit)s.") % {"limit": limits.RUBRIC_POINTS}
    for name in doubled(row.id if isinstance(row, Level) else str(row.from_years) for row in rows):
        yield _("“%(name)s” has two rows.") % {"name": name}
    starts = [row.from_years for row in rows if isinstance(row, Band)]
    if starts and (min(starts) != 0 or max(starts) > limits.YEARS):
        yield _("The lowest band must start at 0 years, and none above %(limit)s.") % {"limit": limits.YEARS}


def _round_place(number: int) -> str:
    return _("Round %(number)s") % {"number": number}


def _numbering_faults(panel: Elicitation) -> Iterator[Problem]:
    numbered = panel.numbered_rounds()
    numbers = [number for number, _round in numbered]
    for twice in doubled(map(str, numbers)):
        yield Problem("doubled_id", _round_place(int(twice)), _("Two rounds have this number."))
    if any(earlier > later for earlier, later in pairwise(numbers[: len(panel.rounds)])):
        yield Problem(
            "out_of_range", "elicitation.rounds", _("The rounds must be listed in the order of their numbers.")
        )
    scales = {number: round_.scale for number, round_ in numbered}
    for number, round_ in numbered:
        if not 1 <= number <= limits.ROUND_NUMBER:
            message = _("A round's number must be from 1 to %(limit)s.") % {"limit": f"{limits.ROUND_NUMBER:,}"}
            yield Problem("out_of_range", _round_place(number), message)
        if round_.follows is not None and (round_.follows >= number or scales.get(round_.follows) != round_.scale):
            message = _("It follows round %(number)s, which is not an earlier round on the same scale.")
            yield Problem("unknown_id", _round_place(number), message % {"number": round_.follows})


def _record_faults(document: Document, round_: Round, place: str, suggest: Suggester) -> Iterator[Problem]:
    """Faults in what a round keeps beside its answers."""
    experts = {expert.id for expert in document.elicitation.experts}
    events = {event.id for event in document.events}
    by_expert = (round_.asked_only, round_.reasons, round_.entered_by_analyst)
    for expert in sorted(set(chain(round_.finished, *by_expert)) - experts - set(round_.answers)):
        message = _("“%(id)s” is not among the experts.") % {"id": expert}
        yield Problem("unknown_id", place, suggest(message, expert, experts))
    asked = [question.event for question in round_.questions]
    for event in sorted(set(chain(asked, *(ids for record in by_expert for ids in record.values()))) - events):
        message = _("“%(id)s” is not an event of this study.") % {"id": event}
        yield Problem("unknown_id", place, suggest(message, event, events))
    for event in doubled(asked):
        yield Problem("doubled_id", place, _("The event “%(id)s” is asked twice.") % {"id": event})
    yield from reminder_faults(round_.remind_every_days, place)
    if round_.mission_time_hours is not None and not 0 < round_.mission_time_hours <= limits.MISSION_TIME_HOURS:
        message = _("The mission time must be above 0 and at most %(limit)s hours.")
        yield Problem("out_of_range", place, message % {"limit": f"{limits.MISSION_TIME_HOURS:,.0f}"})


def reminder_faults(days: int | None, place: str) -> Iterator[Problem]:
    if days is not None and not 1 <= days <= limits.REMINDER_DAYS:
        message = _("Reminders can be from 1 to %(limit)s days apart.") % {"limit": limits.REMINDER_DAYS}
        yield Problem("out_of_range", place, message, field="remind_every_days")


def _expert_problem(id_: str, code: str, message: str, field: str) -> Problem:
    return Problem(code, _("Expert %(id)s") % {"id": id_}, message, id_, field)


def scale_faults(scale: Scale, place: str) -> Iterator[Problem]:
    if not 1 <= len(scale.terms) <= limits.SCALE_TERMS:
        message = _("A scale has from 1 to %(limit)s terms.") % {"limit": limits.SCALE_TERMS}
        yield Problem("out_of_range", place, message)
    for id_ in doubled(term.id for term in scale.terms):
        yield Problem("doubled_id", place, _("Two terms of the scale have the id “%(id)s”.") % {"id": id_})
    for term in scale.terms:
        if fault := fuzzy_number_fault(term.number):
            yield Problem("bad_fuzzy_number", _("%(place)s, term %(id)s") % {"place": place, "id": term.id}, fault)


def _answer_faults(document: Document, round_: Round, place: str, suggest: Suggester) -> Iterator[Problem]:
    experts = {expert.id for expert in document.elicitation.experts}
    events = {event.id for event in document.events}
    terms = {term.id for term in round_.scale.terms}
    for expert, answers in round_.answers.items():
        if expert not in experts:
            message = _("There are answers from “%(id)s”, who is not among the experts.") % {"id": expert}
            yield Problem("unknown_id", place, suggest(message, expert, experts))
        for event, term in answers.items():
            if event in events and (term is None or term in terms):
                continue
            cell = _("%(place)s, expert %(expert)s, event %(event)s") % {
                "place": place,
                "expert": expert,
                "event": event,
            }
            if event not in events:
                message = _("“%(id)s” is not an event of this study.") % {"id": event}
                yield Problem("unknown_id", cell, suggest(message, event, events))
            if term is not None and term not in terms:
                message = _("“%(id)s” is not a term of this round's scale.") % {"id": term}
                yield Problem("unknown_term", cell, suggest(message, term, terms), event)


def gaps(document: Document) -> Iterator[Problem]:
    rounds = document.elicitation.rounds
    deciding = document.elicitation.deciding_rounds()
    counted_experts: set[str] = set()
    for event in document.events:
        shapes = [] if event.possibility is None else [event.possibility]
        if event.elicited and event.id not in deciding:
            yield part_problem(event, "unanswered", _("It is left to the experts, but nobody has answered it."))
        elif event.elicited:
            round_ = rounds[deciding[event.id]]
            said = round_.terms_given(event.id)
            counted_experts.update(said)
            shapes = [term.number for term in round_.scale.terms if term.id in said.values()]
        if document.method.defuzzification == "area" and any(map(_is_true_trapezoid, shapes)):
            message = _("Its fuzzy number is a trapezoid, and the area method is defined for triangles only.")
            yield part_problem(event, "area_of_trapezoid", message, "defuzzification")
    for expert in document.elicitation.experts:
        if expert.score is None and expert.id in counted_experts:
            yield _expert_problem(expert.id, "no_score", _("This expert has answered, but has no score yet."), "score")


def _is_true_trapezoid(corners: Sequence[float]) -> bool:
    return len(corners) == 4 and corners[1] != corners[2]
