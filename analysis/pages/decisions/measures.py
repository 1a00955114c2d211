"""The study's measures."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.exhibits.decisions.measure_tables import list_table
from analysis.pages.decisions.forms import BudgetForm, MeasureForm
from analysis.pages.entries.views import edit_entry
from analysis.services.finished_runs import latest_finished_run
from riskstudy.accounts.selectors import user_of
from riskstudy.document.kinds import MEASURES
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import seen_of
from riskstudy.studies.services import study_update
from riskstudy.web.forms import posted


@study_view()
def measures(request: HttpRequest, study: Study) -> HttpResponse:
    form = budget_form(request)
    if budget_saved(request, study, form):
        return redirect("measures", study.pk)
    context = {"study": study, "table": list_table(study.document), "form": form, "run": latest_finished_run(study)}
    return render(request, "analysis/decisions/measures.html", context)


def budget_form(request: HttpRequest) -> BudgetForm:
    return BudgetForm(
        posted(request), initial=seen_of(request).document.model_dump(include=set(BudgetForm.base_fields))
    )


def budget_saved(request: HttpRequest, study: Study, form: BudgetForm) -> bool:
    if form.is_valid():
        with form.showing_problems():
            study_update(study=study, actor=user_of(request), seen=seen_of(request), **form.cleaned_data)
            messages.success(request, _("The budget is saved."))
            return True
    return False


@study_view(read=Role.EDITOR)
def measure(request: HttpRequest, study: Study) -> HttpResponse:
    """`run` in the address is the number of the run whose page led here."""
    number = request.GET.get("run", "")
    is_number = number.isascii() and number.isdigit() and len(number) < 10
    back = reverse("run-measures", args=[study.pk, number]) if is_number else reverse("measures", args=[study.pk])
    return edit_entry(request, study, MEASURES, MeasureForm, back=back, adding=_("Add a measure"))
