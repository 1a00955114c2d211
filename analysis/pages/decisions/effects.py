"""What the measures would do to a run's figures."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from analysis.calculation.decisions.objectives import usual_objective
from analysis.calculation.decisions.results import MeasureResults
from analysis.exhibits.decisions import measure_tables
from analysis.exhibits.decisions.findings import measure_cautions, measure_findings
from analysis.exhibits.decisions.wording import money_text, objective_names
from analysis.logic import OverBudget
from analysis.models import Run
from analysis.pages.decisions.forms import ObjectiveForm
from analysis.pages.decisions.measures import budget_form, budget_saved
from analysis.pages.results.context import finished_run, run_context
from analysis.services.amended_run import AmendedRun
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study


def _run_with_top(study: Study, number: int) -> Run:
    run = finished_run(study, number)
    if run.results["top"]["probability"] is None:
        raise Http404
    return run


@study_view()
def effects(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = _run_with_top(study, number)
    budget = budget_form(request)
    if budget_saved(request, study, budget):
        view = urlencode({key: request.GET[key] for key in ("objective", "order") if key in request.GET})
        return redirect(f"{request.path}?{view}" if view else request.path)
    amended = AmendedRun(run)
    cautions = measure_cautions(amended.document, amended.results, amended.left_out)
    context = run_context(run) | {"amended": amended, "budget_form": budget, "cautions": cautions}
    if found := amended.results.get("measures"):
        context |= _weighed(request, amended, found)
    return render(request, "analysis/decisions/effects.html", context)


def _weighed(request: HttpRequest, amended: AmendedRun, found: MeasureResults) -> dict[str, Any]:
    document, usual = amended.document, usual_objective(found["base"])
    objectives = objective_names(document, found["base"])
    # An editor's budget is saved. A viewer cannot save one, and may try one instead.
    tries_budget = "budget" in request.GET or not vars(request)["can_edit"]
    form = ObjectiveForm({"objective": usual} | request.GET.dict(), objectives=objectives, tries_budget=tries_budget)
    form.is_valid()
    objective, money = form.cleaned_data.get("objective", usual), form.cleaned_data.get("budget")
    money = document.measure_budget if money is None else money
    is_trial = (objective, money) != (usual, document.measure_budget)
    if is_trial and money is not None:
        try:
            found = {**found, "best": [amended.best(objective, money)]}
        except OverBudget:
            found = {**found, "best": []}
            form.add_error(None, _("This model is too large to try combinations on a page."))
    taken = request.GET.getlist("take")
    best = (each for each in found["best"] if each["objective"] == objective)
    if "combined" not in request.GET and (first := next(best, found["together"])):
        taken = first["measures"]
    per_cost = bool(form.cleaned_data.get("order"))
    return {
        "form": form,
        "is_trial": is_trial,
        "findings": measure_findings(document, found, objective),
        "ranking": measure_tables.ranking_table(document, found, objective, per_cost=per_cost),
        "details": measure_tables.detail_table(document, found),
        "offers": [(each, money_text(document, each.cost), each.id in taken) for each in document.measures],
        **_combination(amended, taken),
    }


@study_view()
def combination(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = _run_with_top(study, number)
    context = _combination(AmendedRun(run), request.GET.getlist("take"))
    return render(request, "analysis/decisions/combination.html", context | {"study": study, "run": run})


def _combination(amended: AmendedRun, taken: list[str]) -> dict[str, Any]:
    try:
        base, effect = amended.effect([]), amended.effect(taken)
    except InputError as error:
        return {"problems": error.problems}
    except OverBudget:
        return {"problems": [{"message": _("This model is too large to try combinations on a page.")}]}
    return {
        "combination": measure_tables.effect_table(amended.document, base, effect),
        "cost": taken and effect["cost"] is not None and money_text(amended.document, effect["cost"]),
    }
