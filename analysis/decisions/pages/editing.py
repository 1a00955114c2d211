"""The study's measures."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.decisions.measure_tables import list_table
from analysis.decisions.pages import services
from analysis.decisions.pages.forms import BudgetForm, MeasureForm
from analysis.decisions.pages.selectors import latest_finished_run
from riskstudy.accounts.selectors import user_of
from riskstudy.document.edits.seen import version_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import study_update
from riskstudy.web.forms import posted


@study_view()
def measures(request: HttpRequest, study: Study) -> HttpResponse:
    document = study.document
    form = BudgetForm(posted(request), initial=document.model_dump(include={"measure_budget", "currency"}))
    if form.is_valid():
        with form.showing_problems():
            study_update(study=study, actor=user_of(request), **form.cleaned_data)
            messages.success(request, _("The budget is saved."))
            return redirect("measures", study.pk)
    context = {"study": study, "table": list_table(document), "form": form, "run": latest_finished_run(study)}
    return render(request, "analysis/decisions/measures.html", context)


@study_view(read=Role.EDITOR)
def measure(request: HttpRequest, study: Study) -> HttpResponse:
    """A new one, unless the address has an id. `run` is the number of the run whose page led here."""
    actor, id_, number = user_of(request), request.GET.get("id"), request.GET.get("run", "")
    old = next((each for each in study.document.measures if each.id == id_), None)
    if id_ is not None and old is None and request.method != "POST":
        raise Http404
    is_number = number.isascii() and number.isdigit() and len(number) < 10
    back = reverse("run-measures", args=[study.pk, number]) if is_number else reverse("measures", args=[study.pk])
    initial = old.model_dump() | {"label": old.name, "seen": version_of(old)} if old else {}
    form = MeasureForm(posted(request), document=study.document, initial=initial)
    if id_ is not None and "delete" in request.POST:
        with form.showing_problems():
            services.measure_delete(study=study, actor=actor, id_=id_)
            return redirect(back)
    elif form.is_valid():
        with form.showing_problems():
            if id_ is None:
                services.measure_add(study=study, actor=actor, values=form.values())
            else:
                seen = form.cleaned_data["seen"]
                services.measure_revise(study=study, actor=actor, id_=id_, values=form.values(), seen=seen)
            return redirect(back)
    return render(request, "analysis/decisions/measure.html", {"study": study, "form": form, "old": old, "back": back})
