"""Editing dependence, and what it changed in a run."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.exhibits import dependence as exhibits
from analysis.pages.entries.views import delete_entry, entry_saved, gone
from analysis.pages.model.forms import DependentForm, GroupForm
from analysis.pages.results.context import finished_run, run_context
from analysis.services.bayesian import event_make_dependent
from riskstudy.accounts.selectors import user_of
from riskstudy.document.dependence import has_dependence
from riskstudy.document.kinds import COMMON_CAUSES
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of


@study_view()
def edit(request: HttpRequest, study: Study) -> HttpResponse:
    document, seen, command = study.document, seen_of(request).document, request.POST.get("command")
    id_, back = request.GET.get("group"), reverse("model-dependence", args=[study.pk])
    chosen = COMMON_CAUSES.find(seen, id_)
    if command == "delete":
        return delete_entry(request, study, COMMON_CAUSES, id_ or "", back)
    if id_ and chosen is None:
        return gone(request, back)
    group = GroupForm(request.POST if command == "group" else None, document=seen, part=chosen)
    dependent = DependentForm(seen, request.POST if command == "dependent" else None, request.GET.get("event"))
    if entry_saved(request, study, COMMON_CAUSES, group) or _linked(request, study, dependent):
        return redirect(back)
    context = {
        "study": study,
        "chosen": chosen,
        "group_form": group,
        "dependent_form": dependent,
        "groups": exhibits.groups_table(document),
        "conditionals": exhibits.conditional_tables(document),
    }
    return render(request, "analysis/model/dependence.html", context)


def _linked(request: HttpRequest, study: Study, form: DependentForm) -> bool:
    if form.is_valid():
        with form.showing_problems():
            target: dict[str, Any] = {"study": study, "actor": user_of(request), "seen": seen_of(request)}
            form.confirming(partial(event_make_dependent, **target, **form.cleaned_data))
            messages.success(request, _("Saved."))
            return True
    return False


@study_view()
def of_a_run(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    document, results = run.document, run.results
    if not has_dependence(document):
        raise Http404
    shown = {
        "sentence": exhibits.comparison_sentence(results),
        "comparison": "without_dependence" in results and exhibits.comparison_table(document, results),
        "common_causes": exhibits.common_causes_table(document, results),
        "groups": exhibits.groups_table(document),
        "conditionals": exhibits.conditional_tables(document),
    }
    return render(request, "analysis/model/run_dependence.html", run_context(run) | shown)
