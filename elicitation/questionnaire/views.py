import json
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from elicitation.answers.choices import choice_of, choices
from elicitation.answers.taps import Receipt, answers_confirm, taps_record
from elicitation.experts.forms import ProfileForm
from elicitation.experts.selectors import panel_of
from elicitation.experts.services import own_language_set, own_profile_set
from elicitation.models import Link
from elicitation.questionnaire import introduction
from elicitation.questionnaire.access import ended, link_view
from elicitation.questionnaire.forms import tap_from, taps_in_form
from elicitation.questionnaire.selectors import cards_for
from riskstudy import limits
from riskstudy.web.forms import posted


def _context(link: Link, token: str) -> dict[str, Any]:
    round_ = link.invitation.round
    cards = cards_for(round_, link.invitation)
    unanswered = [card for card in cards if not card.choice]
    return {
        "link": link,
        "token": token,
        "round": round_,
        "title": round_.study.title,
        "cards": cards,
        "unanswered": unanswered,
        "answered": len(cards) - len(unanswered),
        "period": introduction.period_sentence(round_),
        "asking": introduction.asking_sentences(round_, [card.question for card in cards]),
    }


@link_view()
def welcome(request: HttpRequest, link: Link, token: str) -> HttpResponse:
    round_, expert = link.invitation.round, link.invitation.expert
    context = _context(link, token)
    start = reverse("answer-questions", args=[token])
    if context["answered"] and context["unanswered"]:
        start += f"#q{context['unanswered'][0].question.pk}"
    if round_.asks_profile:
        form = ProfileForm(posted(request), rubric=panel_of(round_.study).rubric, initial=expert.own_profile)
        if form.is_valid():
            with form.showing_problems():
                own_profile_set(expert=expert, values=expert.own_profile | form.cleaned_data)
                return redirect(start)
        context["form"] = form
    context |= {
        "start": start,
        "purpose": introduction.purpose_of(round_),
        "effort": introduction.effort_sentence(len(context["cards"])),
    }
    page = "thanks" if link.invitation.finished and request.method != "POST" else "welcome"
    return render(request, f"elicitation/questionnaire/{page}.html", context)


@link_view()
def questions(request: HttpRequest, link: Link, token: str) -> HttpResponse:
    refused: dict[int, Receipt] = {}
    if request.method == "POST":
        try:
            sent = taps_in_form(request.POST)
        except ValueError:
            return HttpResponseBadRequest()
        refused = {each.tap.question: each for each in taps_record(link=link, taps=sent) if each.outcome != "saved"}
        if any(receipt.outcome == "closed" for receipt in refused.values()):
            return ended(request, link, token)
        if not refused:
            stay_at = request.POST.get("stay", "")
            return redirect(f"{request.path}#q{stay_at}") if stay_at.isdecimal() else redirect("answer-review", token)
        link.invitation.round.refresh_from_db()
    context = _context(link, token)
    for card in context["cards"]:
        card.refused = refused.get(card.question.pk)
    context |= {"choices": choices(context["round"].scale), "refused": refused, "reason_length": limits.TEXT_LENGTH}
    return render(request, "elicitation/questionnaire/questions.html", context)


@link_view(open_only=False, has_words=False)
@require_POST
def taps(request: HttpRequest, link: Link, token: str) -> HttpResponse:
    try:
        sent = [tap_from(data) for data in json.loads(request.body)["taps"][: limits.QUESTIONS]]
    except (ValueError, KeyError, TypeError, RecursionError):
        return HttpResponseBadRequest()
    return JsonResponse({"receipts": [_receipt_data(receipt) for receipt in taps_record(link=link, taps=sent)]})


def _receipt_data(receipt: Receipt) -> dict[str, Any]:
    data: dict[str, Any] = {"outcome": receipt.outcome}
    if receipt.answer and receipt.outcome in ("saved", "overtaken"):
        data |= {"version": receipt.answer.version, "choice": choice_of(receipt.answer)}
    if receipt.answer and receipt.outcome == "overtaken":
        data["reason"] = receipt.answer.reason
    return data


@link_view()
def review(request: HttpRequest, link: Link, token: str) -> HttpResponse:
    if request.method == "POST":
        answers_confirm(link=link)
        return redirect("answer", token)
    return render(request, "elicitation/questionnaire/review.html", _context(link, token))


@link_view(open_only=False)
@require_POST
def language(request: HttpRequest, link: Link, token: str) -> HttpResponse:
    chosen = request.POST.get("language", "")
    if chosen in dict(settings.LANGUAGES) and not link.revoked:
        own_language_set(expert=link.invitation.expert, language=chosen)
    page = request.POST.get("page")
    return redirect(page if page in ("answer-questions", "answer-review") else "answer", token)
