from collections.abc import Collection

from django.db import transaction
from django.utils.translation import gettext as _

from elicitation.access import round_lock_for_editing
from elicitation.delphi.selectors import round_agreement
from elicitation.documents import panel_for_run
from elicitation.models import Round
from elicitation.rounds.selectors import round_asked, round_questions
from elicitation.rounds.services import round_assign, round_close, round_open
from riskstudy.accounts.models import User
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.studies.models import Study
from riskstudy.studies.services import lock_for_editing


@transaction.atomic
def round_follow(*, round_: Round, actor: User, events: Collection[str] | None = None) -> Round:
    """Close the round, and ask its disputed events, or those given, again of the same experts with feedback."""
    round_ = round_lock_for_editing(round_, actor)
    if follower := round_.followers.first():
        raise refusal("followed", _("Round %(number)s already follows this one.") % {"number": follower.number})
    again = {each.asked.event.id for each in round_agreement(round_).disputed} if events is None else set(events)
    if not again:
        raise refusal("agreed", _("No event of this round is disputed."))
    return _follow(round_, actor, again)


@transaction.atomic
def events_ask_again(*, study: Study, actor: User, events: Collection[str]) -> list[Round]:
    """Open a round with feedback on these events: one for each round that their counted answers come from."""
    study = lock_for_editing(study, actor)
    panel = panel_for_run(study)
    deciding, numbered = panel.deciding_rounds(), panel.numbered_rounds()
    open_rounds = study.rounds.filter(is_open=True, feeds_runs=True)
    being_asked = {each.event.id: round_.number for round_ in open_rounds for each in round_questions(round_)}
    problems = [] if events else [Problem("out_of_range", "", _("Choose at least one event."), field="events")]
    by_round: dict[int, set[str]] = {}
    for id_ in events:
        if id_ in being_asked:
            message = _("“%(id)s” is being asked in round %(number)s, which is still open.")
            problems.append(Problem("open", "", message % {"id": id_, "number": being_asked[id_]}, id_, "events"))
        elif id_ not in deciding:
            message = _("“%(id)s” has no answers that count in the study as it is now.")
            problems.append(Problem("unanswered", "", message % {"id": id_}, id_, "events"))
        else:
            by_round.setdefault(numbered[deciding[id_]][0], set()).add(id_)
    refuse_if_any(problems)
    return [_follow(study.rounds.get(number=number), actor, ids) for number, ids in sorted(by_round.items())]


def _follow(round_: Round, actor: User, again: set[str]) -> Round:
    round_close(round_=round_, actor=actor)
    erased = set(round_.study.experts.filter(erased=True).values_list("code", flat=True))
    asked = {code: again.intersection(ids) for code, ids in round_asked(round_).items() if code not in erased}
    asked = {code: ids for code, ids in asked.items() if ids}
    following = round_open(
        study=round_.study,
        actor=actor,
        scale=round_.scale,
        events=again,
        experts=asked,
        purpose=round_.purpose,
        remind_every_days=round_.remind_every_days,
        feeds_runs=round_.feeds_runs,
    )
    following.follows = round_
    following.save()
    round_assign(round_=following, actor=actor, asked=asked)
    return following
