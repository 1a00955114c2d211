from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.access import round_view
from elicitation.answers.at_stake import answers_of
from elicitation.experts.selectors import panel_of
from elicitation.fuzzy.scales import BUILT_IN, scale_name
from elicitation.invitations.selectors import Contact, round_contacts
from elicitation.models import Round, Weighting
from elicitation.rounds import selectors, services
from elicitation.rounds.forms import RoundForm
from elicitation.scales.selectors import scale_view
from elicitation.status import PanelStatus, panel_status
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted
from riskstudy.web.links import is_local_only, site_address


def _opening_form(data: Any, study: Study, status: PanelStatus) -> RoundForm:
    last = study.rounds.last()
    events = status.unasked or [event for event in study.document.events if event.elicited]
    initial = {
        "events": [event.id for event in events],
        "experts": list(study.experts.filter(erased=False).values_list("code", flat=True)),
        "purpose": last.purpose if last else "",
        "asks_profile": bool(status.unscored) and panel_of(study).weighting == Weighting.RUBRIC,
        "feeds_runs": True,
    }
    return RoundForm(data, study=study, scale=last.scale if last else BUILT_IN["five_triangles"], initial=initial)


@study_view()
def rounds(request: HttpRequest, study: Study) -> HttpResponse:
    status = panel_status(study)
    decided = Counter(basis.round.pk for basis in status.bases)
    rows = [(each, scale_name(each.scale), decided[each.pk]) for each in study.rounds.all()]
    context = {"study": study, "status": status, "rows": rows}
    if not rows:
        context["form"] = _opening_form(None, study, status)
    return render(request, "elicitation/rounds/list.html", context)


@study_view(read=Role.EDITOR)
def create(request: HttpRequest, study: Study) -> HttpResponse:
    status = panel_status(study)
    form = _opening_form(posted(request), study, status)
    if form.is_valid():
        with form.showing_problems():
            return redirect(services.round_open(study=study, actor=user_of(request), **form.cleaned_data))
    return render(request, "elicitation/rounds/create.html", {"study": study, "status": status, "form": form})


@round_view()
@never_cache
def detail(request: HttpRequest, round_: Round) -> HttpResponse:
    study, site = round_.study, site_address(request)
    if vars(request)["can_edit"]:
        contacts = round_contacts(round_, site)
    else:
        contacts = [Contact(progress, None, None, []) for progress in selectors.round_progress(round_)]
    questions = selectors.round_questions(round_)
    context = {
        "study": study,
        "round": round_,
        "contacts": contacts,
        "finished": sum(contact.progress.is_done for contact in contacts),
        "questions": questions,
        "reworded": [asked for asked in questions if asked.is_reworded],
        "other_period": selectors.round_period(round_) != study.document.mission_time_hours,
        "outside": study.experts.filter(erased=False).exclude(invitations__round=round_).count(),
        "scale": scale_view(round_.scale, study.document.method.defuzzification),
        "overdue": round_.deadline is not None and round_.deadline < timezone.localdate(),
        "local_only": is_local_only(site),
    }
    return render(request, "elicitation/rounds/detail.html", context)


@round_view(read=Role.EDITOR)
def edit(request: HttpRequest, round_: Round) -> HttpResponse:
    initial = {name: getattr(round_, name) for name in RoundForm.base_fields} | {
        "events": [asked.event.id for asked in selectors.round_questions(round_)],
        "experts": [invitation.expert.code for invitation in selectors.round_invitations(round_)],
    }
    form = RoundForm(posted(request), study=round_.study, scale=round_.scale, round_=round_, initial=initial)
    if form.is_valid():
        with form.showing_problems():
            services.round_update(round_=round_, actor=user_of(request), **form.cleaned_data)
            messages.success(request, _("The round's settings are saved."))
            return redirect(round_)
    context = {"study": round_.study, "round": round_, "form": form, "answers": answers_of(round_)}
    return render(request, "elicitation/rounds/edit.html", context)


@round_view()
@require_POST
def close(request: HttpRequest, round_: Round) -> HttpResponse:
    return redirect(services.round_close(round_=round_, actor=user_of(request)))


@round_view()
@require_POST
def reopen(request: HttpRequest, round_: Round) -> HttpResponse:
    with errors_as_messages(request):
        services.round_reopen(round_=round_, actor=user_of(request))
    return redirect(round_)


@round_view()
@require_POST
def use(request: HttpRequest, round_: Round) -> HttpResponse:
    with errors_as_messages(request):
        services.round_update(round_=round_, actor=user_of(request), feeds_runs=request.POST.get("feeds_runs") == "yes")
    return redirect("rounds", round_.study_id)


@round_view()
@require_POST
def delete(request: HttpRequest, round_: Round) -> HttpResponse:
    with errors_as_messages(request):
        services.round_delete(round_=round_, actor=user_of(request), seen=request.POST.get("answers"))
        return redirect("rounds", round_.study_id)
    return redirect("round-settings", round_.study_id, round_.pk)
