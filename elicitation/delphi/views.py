from statistics import fmean
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from elicitation.access import round_view
from elicitation.answers.choices import choice_of, choices
from elicitation.delphi.heat_map import heat_rows, legend, whole_map
from elicitation.delphi.selectors import RoundAgreement, round_agreement, term_counts
from elicitation.delphi.services import round_follow
from elicitation.fuzzy import delphi
from elicitation.models import Answer, Round
from elicitation.rounds.selectors import round_entered_by_analyst, round_invitations, round_questions
from riskstudy.accounts.selectors import user_of
from riskstudy.web.error_messages import errors_as_messages

CELLS_ON_A_PAGE = 2000
"""A browser takes seconds to lay out a table of tens of thousands."""
EVENTS_ON_A_PAGE = 200
EXPERTS_IN_VIEW = 20


@round_view()
def agreement(request: HttpRequest, round_: Round) -> HttpResponse:
    found = round_agreement(round_)
    experts = {invitation.expert.code: invitation.expert for invitation in round_invitations(round_)}
    answers = {code: row for code, row in found.answers.items() if row and code in experts}
    size = min(CELLS_ON_A_PAGE // max(len(answers), 1), EVENTS_ON_A_PAGE)
    page = Paginator(found.events, size).get_page(request.GET.get("page"))
    is_large = len(answers) > EXPERTS_IN_VIEW or (answers and page.has_other_pages())
    entered = round_entered_by_analyst(round_, [event.asked.question for event in page])
    stances = sorted(found.stances.items(), key=lambda item: item[1].likeness)
    context = {
        "study": round_.study,
        "round": round_,
        "found": found,
        "page": page,
        "experts": [experts[code] for code in answers],
        "rows": heat_rows(round_.scale, page, answers, entered),
        "whole_map": whole_map(round_.scale, found.events, answers) if is_large else "",
        "legend": legend(round_.scale),
        "compared": sum(event.spread.agreement is not None for event in found.events),
        "thin": sum(event.is_thin for event in found.events),
        "thinner": sum(event.is_thinner for event in found.events),
        "stances": [(experts[code], stance) for code, stance in stances if code in experts],
        "apart": [experts[code] for code, stance in stances if code in experts and stance.stands_apart],
        "follower": round_.followers.first(),
        "threshold": delphi.DISPUTED_BELOW,
        "movement": _movement_summary(found),
        "moves": [
            (event, _bars(round_, event.movement.before), _bars(round_, event.spread))
            for event in page
            if event.movement
        ],
    }
    return render(request, "elicitation/delphi/agreement.html", context)


def _movement_summary(found: RoundAgreement) -> dict[str, Any] | None:
    pairs = [(each.before.agreement, each.after.agreement) for each in found.movements if each.gain is not None]
    if not pairs:
        return None
    before, after = zip(*pairs, strict=True)
    return {
        "before": fmean(before),
        "after": fmean(after),
        "changed": sum(each.changed for each in found.movements),
        "repeated": sum(each.repeated for each in found.movements),
    }


def _bars(round_: Round, spread: delphi.Spread) -> dict[str, Any]:
    """A small histogram, for templates/elicitation/delphi/bars.html."""
    counts = term_counts(round_, spread)
    heights = [1 + round(23 * count / max(len(spread.terms), 1)) for count in counts]
    bars = [(12 * place, 24 - height, height) for place, height in enumerate(heights)]
    return {"width": 12 * len(counts), "bars": bars, "counts": counts}


@round_view()
def question(request: HttpRequest, round_: Round, question_id: int) -> HttpResponse:
    asked = next((each for each in round_questions(round_) if each.question.pk == question_id), None)
    if asked is None:
        raise Http404
    words = choices(round_.scale)
    order = ["", *words]
    same_event = Answer.objects.filter(question__event_key=asked.question.event_key).select_related(
        "invitation__expert"
    )
    earlier = same_event.filter(question__round=round_.follows) if round_.follows else []
    before = {answer.invitation.expert_id: words.get(choice_of(answer), "") for answer in earlier}
    answers = [answer for answer in same_event.filter(question=asked.question) if answer.is_given or answer.reason]
    answers.sort(key=lambda answer: (order.index(choice_of(answer)), answer.invitation.expert_id))
    rows = [(answer, words.get(choice_of(answer), ""), before.get(answer.invitation.expert_id)) for answer in answers]
    context = {"study": round_.study, "round": round_, "asked": asked, "rows": rows}
    return render(request, "elicitation/delphi/question.html", context)


@round_view()
@require_POST
def follow(request: HttpRequest, round_: Round) -> HttpResponse:
    with errors_as_messages(request):
        following = round_follow(round_=round_, actor=user_of(request))
        messages.success(request, _("The next round is open. It has new links, so hand them out again."))
        return redirect(following)
    return redirect("round-agreement", round_.study_id, round_.pk)
