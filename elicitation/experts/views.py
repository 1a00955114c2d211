import math

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from elicitation.answers.at_stake import answers_of
from elicitation.experts import services, working
from elicitation.experts.forms import RUBRIC_NAMES, ExpertForm, RubricForm, TakeForm, WeightingForm, rubric_key
from elicitation.experts.selectors import differing_claims, doubtful_scores, panel_of, profiles_stamp, standings
from elicitation.fuzzy import rubrics
from elicitation.models import Weighting
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import studies_of, study_view
from riskstudy.studies.models import Role, Study
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted


@study_view()
def experts(request: HttpRequest, study: Study) -> HttpResponse:
    panel = panel_of(study)
    form = ExpertForm(posted(request), panel=panel)
    if form.is_valid():
        with form.showing_problems():
            services.expert_create(study=study, actor=user_of(request), **form.cleaned_data)
            return redirect("experts", study.pk)
    people = standings(study)
    by_rubric = panel.weighting == Weighting.RUBRIC
    context = {
        "study": study,
        "form": form,
        "weighting": RUBRIC_NAMES[rubric_key(panel.rubric)] if by_rubric else panel.get_weighting_display(),
        "by_rubric": by_rubric,
        "rows": [
            (
                each,
                working.score_lines(each.expert, panel.rubric) if by_rubric and not each.expert.erased else [],
                by_rubric and differing_claims(each.expert),
            )
            for each in people
        ],
        "total": math.fsum(each.score or 0 for each in people),
        "unscored": [each.expert for each in people if each.score is None],
        "erased_unscored": [each.expert for each in people if by_rubric and each.expert.erased and each.score is None],
        "doubtful_scores": doubtful_scores(study),
        "unused_scores": panel.weighting != Weighting.SCORES
        and any(each.expert.typed_score not in (None, each.score) for each in people),
        "any_elicited": any(event.elicited for event in study.document.events),
    }
    return render(request, "elicitation/experts/list.html", context)


@study_view(read=Role.EDITOR)
def edit(request: HttpRequest, study: Study, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(study.experts, pk=expert_id)
    panel = panel_of(study)
    form = ExpertForm(posted(request), panel=panel, expert=expert)
    if form.is_valid():
        with form.showing_problems():
            services.expert_update(expert=expert, actor=user_of(request), **form.cleaned_data)
            return redirect("experts", study.pk)
    context = {
        "study": study,
        "expert": expert,
        "form": form,
        "claims": working.claim_lines(expert),
        "own_lines": [line for line in working.score_lines(expert, panel.rubric) if line.is_own],
        "answers": answers_of(expert),
        "profiles_stamp": profiles_stamp(expert),
    }
    return render(request, "elicitation/experts/edit.html", context)


@study_view()
@require_POST
def accept_profile(request: HttpRequest, study: Study, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(study.experts, pk=expert_id)
    with errors_as_messages(request):
        services.own_profile_accept(expert=expert, actor=user_of(request), seen=request.POST.get("profiles"))
        return redirect("experts", study.pk)
    return redirect("expert", study.pk, expert.pk)


@study_view()
@require_POST
def erase(request: HttpRequest, study: Study, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(study.experts, pk=expert_id)
    services.expert_erase(expert=expert, actor=user_of(request))
    messages.success(request, _("%(code)s is erased. The score and the answers are kept.") % {"code": expert.code})
    return redirect("experts", study.pk)


@study_view()
@require_POST
def delete(request: HttpRequest, study: Study, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(study.experts, pk=expert_id)
    with errors_as_messages(request):
        services.expert_delete(expert=expert, actor=user_of(request), seen=request.POST.get("answers"))
        messages.success(request, _("%(code)s is removed from the study.") % {"code": expert.code})
        return redirect("experts", study.pk)
    return redirect("expert", study.pk, expert.pk)


@study_view(read=Role.EDITOR)
def take(request: HttpRequest, study: Study) -> HttpResponse:
    user = user_of(request)
    editable = user.memberships.filter(role__gte=Role.EDITOR).values("study")
    others = studies_of(user).filter(pk__in=editable, experts__erased=False).exclude(pk=study.pk)
    sources = list(others.distinct().only("title", "updated_at"))
    source = next((each for each in sources if str(each.pk) == request.GET.get("source")), None)
    form = None
    if source:
        offered = list(source.experts.filter(erased=False))
        form = TakeForm(posted(request), offered=offered, present=list(study.experts.all()))
        if form.is_valid():
            with form.showing_problems():
                services.experts_take(study=study, actor=user, source=source, expert_ids=form.cleaned_data["experts"])
                return redirect("experts", study.pk)
    context = {"study": study, "sources": sources, "source": source, "form": form}
    return render(request, "elicitation/experts/take.html", context)


@study_view()
def weighting(request: HttpRequest, study: Study) -> HttpResponse:
    panel = panel_of(study)
    form = WeightingForm(posted(request), panel=panel)
    if form.is_valid():
        with form.showing_problems():
            services.weighting_set(study=study, actor=user_of(request), **form.chosen())
            return redirect("experts", study.pk)
    shown = rubrics.BUILT_IN | {rubric_key(panel.rubric): panel.rubric}
    tables = [(key, RUBRIC_NAMES[key], rubrics.rubric_tables(rubric)) for key, rubric in shown.items()]
    return render(request, "elicitation/experts/weighting.html", {"study": study, "form": form, "rubrics": tables})


@study_view(read=Role.EDITOR)
def rubric(request: HttpRequest, study: Study) -> HttpResponse:
    panel = panel_of(study)
    start = rubrics.BUILT_IN.get(request.GET.get("from", "")) or panel.rubric
    form = RubricForm(posted(request), rubric=start, panel=panel)
    if form.is_valid():
        with form.showing_problems():
            edited = form.cleaned_data["rubric"]
            services.weighting_set(study=study, actor=user_of(request), weighting=Weighting.RUBRIC, rubric=edited)
            return redirect("experts", study.pk)
    context = {"study": study, "form": form, "erased": study.experts.filter(erased=True)}
    return render(request, "elicitation/experts/rubric.html", context)
