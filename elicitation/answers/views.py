"""The analyst's grid, and the paper form that is typed into it."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elicitation.access import round_view
from elicitation.answers.choices import choice_of, choices, term_of
from elicitation.answers.entry import answers_enter
from elicitation.answers.taps import edition
from elicitation.experts.forms import ProfileForm
from elicitation.experts.selectors import panel_of
from elicitation.models import Answer, Invitation, Round
from elicitation.questionnaire.introduction import asking_sentences, purpose_of
from elicitation.questionnaire.selectors import Card, cards_for
from elicitation.rounds.selectors import Asked, round_invitations, round_questions
from riskstudy.accounts.selectors import user_of
from riskstudy.problems import InputError, Problem, stale_edit
from riskstudy.studies.models import Role

EXPERTS_ON_A_PAGE = 8
EVENTS_ON_A_PAGE = 100


@dataclass
class GridCell:
    invitation: Invitation
    asked: Asked
    answer: Answer | None
    shown: str
    """The stored choice, or what was typed over it."""
    stamp: str
    """What its user has seen of it. It travels with the form, so that only the cells that they changed are written."""
    has_clashed: bool = False

    @property
    def name(self) -> str:
        return f"{self.invitation.pk}-{self.asked.question.pk}"


@round_view(read=Role.EDITOR)
def grid(request: HttpRequest, round_: Round) -> HttpResponse:
    invitations, questions = round_invitations(round_), round_questions(round_)
    problems: list[Problem] = []
    typed: dict[str, str] = {}
    if request.method == "POST":
        typed = _changes(request.POST)
        try:
            count = _save(request, round_, typed, invitations, questions)
        except InputError as error:
            problems = error.problems
        else:
            message = ngettext("%(count)s answer is saved.", "%(count)s answers are saved.", count)
            messages.success(request, message % {"count": count})
            pages = QueryDict(request.POST.get("go", "")) or request.GET
            return redirect(f"{request.path}?{urlencode({key: pages.get(key, 1) for key in ('experts', 'events')})}")
    experts = Paginator(invitations, EXPERTS_ON_A_PAGE).get_page(request.GET.get("experts"))
    events = Paginator(questions, EVENTS_ON_A_PAGE).get_page(request.GET.get("events"))
    stored = {(each.invitation_id, each.question_id): each for each in Answer.objects.filter(invitation__in=experts)}
    clashed = {(problem.subject, problem.field) for problem in problems if problem.code == "conflict"}

    def cell(invitation: Invitation, asked: Asked) -> GridCell | None:
        if not invitation.asked_among({asked.question.event_key}):
            return None
        answer = stored.get((invitation.pk, asked.question.pk))
        name, has_clashed = f"{invitation.pk}-{asked.question.pk}", (invitation.expert.code, asked.event.id) in clashed
        stamp = f"{answer.version if answer else 0}:{choice_of(answer)}"
        if name in typed and not has_clashed:
            # What was typed hides the stored answer, so a refusal for another reason has not shown it.
            stamp = request.POST.get(f"was-{name}", stamp)
        return GridCell(invitation, asked, answer, typed.get(name, choice_of(answer)), stamp, has_clashed)

    context = {
        "study": round_.study,
        "round": round_,
        "experts": experts,
        "events": events,
        "rows": [(asked, [cell(invitation, asked) for invitation in experts]) for asked in events],
        "choices": _keyed_choices(round_),
        "edition": edition(round_),
        "problems": problems,
    }
    return render(request, "elicitation/answers/grid.html", context)


def _changes(data: QueryDict) -> dict[str, str]:
    """Cell's name → its new choice."""
    cells = ((key.removeprefix("cell-"), str(value)) for key, value in data.items() if key.startswith("cell-"))
    return {name: choice for name, choice in cells if choice != data.get(f"was-{name}", "").partition(":")[2]}


def _save(
    request: HttpRequest, round_: Round, typed: dict[str, str], invitations: list[Invitation], questions: list[Asked]
) -> int:
    codes = {str(invitation.pk): invitation.expert.code for invitation in invitations}
    events = {str(asked.question.pk): asked.event.id for asked in questions}
    known = {"", *choices(round_.scale)}
    changed = stale_edit(_("The round changed after you opened the page. Check your entries and save again."))
    if request.POST.get("edition") != edition(round_):
        raise changed
    answers: dict[str, dict[str, str | None]] = {}
    withdrawn, versions = [], {}
    for name, choice in typed.items():
        invitation, _dash, question = name.partition("-")
        version = request.POST.get(f"was-{name}", "").partition(":")[0][:18]
        if invitation not in codes or question not in events or choice not in known or not version.isdecimal():
            raise changed
        code, event = codes[invitation], events[question]
        versions[code, event] = int(version)
        if choice:
            answers.setdefault(code, {})[event] = term_of(choice)
        else:
            withdrawn.append((code, event))
    return answers_enter(round_=round_, actor=user_of(request), answers=answers, withdrawn=withdrawn, versions=versions)


def _keyed_choices(round_: Round) -> list[tuple[int, str, str]]:
    """Each choice with the number that stands for it on paper and at the keyboard: 0 for “I can't judge this”."""
    options = choices(round_.scale)
    return [(place % len(options), value, words) for place, (value, words) in enumerate(options.items(), start=1)]


@round_view()
def paper_form(request: HttpRequest, round_: Round) -> HttpResponse:
    invitations = round_invitations(round_)
    invitation = next((each for each in invitations if str(each.pk) == request.GET.get("for")), None)
    context = {"study": round_.study, "round": round_, "invitations": invitations, "invitation": invitation}
    with translation.override((invitation and invitation.expert.language) or translation.get_language()):
        sheet = _paper_sheet(round_, invitation)
    return render(request, "elicitation/answers/paper_form.html", context | {"sheet": sheet})


def _paper_sheet(round_: Round, invitation: Invitation | None) -> str:
    cards = cards_for(round_, invitation) if invitation else [Card(asked.question) for asked in round_questions(round_)]
    context = {
        "round": round_,
        "invitation": invitation,
        "cards": cards,
        "choices": _keyed_choices(round_),
        "purpose": purpose_of(round_),
        "period": asking_sentences(round_, [card.question for card in cards]),
        "profile": ProfileForm(None, rubric=panel_of(round_.study).rubric if round_.asks_profile else None),
    }
    return render_to_string("elicitation/answers/paper_sheet.html", context)
