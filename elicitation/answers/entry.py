"""Answers that the analyst enters for the experts: from interviews, paper or a spreadsheet."""

from collections.abc import Collection, Iterator, Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from elicitation.access import round_lock_for_editing
from elicitation.answers.choices import choice_of, choices
from elicitation.models import Answer, Round
from elicitation.rounds.selectors import round_invitations
from elicitation.rounds.services import round_freeze, round_include, unknown_ids
from riskstudy.accounts.models import User
from riskstudy.display import UNDEFINED
from riskstudy.problems import Problem, StaleEditError, both_changed, refuse_if_any

Cell = tuple[str, str]
"""An expert's code and an event's id."""
_WRITTEN_FIELDS = ["term", "cannot_judge", "reason", "entered_by_analyst", "version", "device", "sequence"]


def cell_place(code: str, event: str) -> str:
    return _("Expert %(expert)s, event %(event)s") % {"expert": code, "event": event}


@transaction.atomic
def answers_enter(
    *,
    round_: Round,
    actor: User,
    answers: Mapping[str, Mapping[str, str | None]],
    withdrawn: Collection[Cell] = (),
    versions: Mapping[Cell, int] | None = None,
) -> int:
    """Save expert code → event id → term id, or None for “I can't judge this”. All or nothing.

    Experts and events of the study that the round lacks are added to it. A cell that already holds the same answer is
    left as it is. One listed in `versions` is refused if it has moved on from there. Returns how many cells changed.
    """
    round_ = round_lock_for_editing(round_, actor)
    keys = round_.study.event_keys
    given = {(code, event): (term or "", term is None) for code, row in answers.items() for event, term in row.items()}
    cells = dict.fromkeys(withdrawn, ("", False)) | given
    refuse_if_any([*unknown_ids(round_.study, *_ids(cells)), *_unknown_terms(round_, answers)])
    round_include(round_, *_ids(given))
    invitations = {invitation.expert.code: invitation for invitation in round_invitations(round_)}
    questions = dict(round_.questions.values_list("event_key", "pk"))
    rows = Answer.objects.filter(invitation__round=round_, invitation__expert__code__in=_ids(cells)[1])
    stored = {(answer.invitation_id, answer.question_id): answer for answer in rows}
    words = choices(round_.scale)
    changed, problems = [], []
    for (code, event), (term, cannot_judge) in cells.items():
        if code not in invitations or keys[event] not in questions:
            continue
        invitation, question = invitations[code], questions[keys[event]]
        old = stored.get((invitation.pk, question))
        if (term, cannot_judge) == ((old.term, old.cannot_judge) if old else ("", False)):
            continue
        version = old.version if old else 0
        if (versions or {}).get((code, event), version) != version:
            theirs, mine = choice_of(old), choice_of(Answer(term=term, cannot_judge=cannot_judge))
            message = both_changed(words.get(theirs, UNDEFINED), words.get(mine, UNDEFINED))
            problems.append(Problem("conflict", cell_place(code, event), message, code, event))
        # A reason argued for the answer that is being replaced.
        reason = old.reason if old and not old.is_given else ""
        changed.append(
            Answer(
                invitation_id=invitation.pk,
                question_id=question,
                term=term,
                cannot_judge=cannot_judge,
                reason=reason,
                entered_by_analyst=True,
                version=version + 1,
            )
        )
        if invitation.only_keys is not None and keys[event] not in invitation.only_keys:
            invitation.only_keys.append(keys[event])
            invitation.save(update_fields=["only_keys"])
    if problems:
        raise StaleEditError(problems)
    if changed:
        round_freeze(round_)
        Answer.objects.bulk_create(
            changed,
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["invitation", "question"],
            update_fields=_WRITTEN_FIELDS,
        )
    return len(changed)


def _ids(cells: Collection[Cell]) -> tuple[set[str], set[str]]:
    """The events, and the experts."""
    return {event for _code, event in cells}, {code for code, _event in cells}


def _unknown_terms(round_: Round, answers: Mapping[str, Mapping[str, str | None]]) -> Iterator[Problem]:
    known = {None, *(term.id for term in round_.scale.terms)}
    for code, row in answers.items():
        for event, term in row.items():
            if term not in known:
                message = _("“%(id)s” is not a term of this round's scale.") % {"id": term}
                yield Problem("unknown_term", cell_place(code, event), message, code, event)
