"""Parameters, and the settings of the simulation."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from riskstudy.accounts.selectors import user_of
from riskstudy.document.edits import parameters as edits
from riskstudy.document.figures import point_values
from riskstudy.document.kinds import PARAMETERS
from riskstudy.document.schema import Parameter
from riskstudy.document.wording import Wording
from riskstudy.studies.access import study_view
from riskstudy.studies.editor.fields import values_of
from riskstudy.studies.editor.forms import ParameterForm, SimulationForm
from riskstudy.studies.entries import entries_add, entries_change, entry_delete, section_change
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.error_messages import errors_as_messages

_ON_A_PAGE = 100


@study_view()
def parameters(request: HttpRequest, study: Study) -> HttpResponse:
    document, command, seen = study.document, request.POST.get("command"), seen_of(request)
    chosen = PARAMETERS.find(seen.document, request.GET.get("parameter"))
    form = ParameterForm(request.POST if command == "save" else None, chosen)
    settings = seen.document.simulation.model_dump()
    simulation = SimulationForm(request.POST if command == "simulation" else None, initial=settings, auto_id="run_%s")
    target: dict[str, Any] = {"study": study, "actor": user_of(request), "seen": seen}
    if _saved(form, chosen, target) or _simulation_saved(simulation, target):
        messages.success(request, _("Saved."))
        return redirect("model-parameters", study.pk)
    if (id_ := request.POST.get("delete")) is not None:
        with errors_as_messages(request):
            entry_delete(**target, kind=PARAMETERS, id_=id_)
            messages.success(request, _("Deleted. Undo takes that back."))
        return redirect("model-parameters", study.pk)
    page = Paginator(document.parameters, _ON_A_PAGE).get_page(request.GET.get("page"))
    worked, users = point_values(document).parameters, edits.users(document)
    rows = [
        (
            part,
            worked.get(part.id),
            Wording().value(Parameter, "uncertainty", values_of(part).get("uncertainty")),
            users.get(part.id, []),
        )
        for part in page
    ]
    context = {"study": study, "form": form, "simulation": simulation, "chosen": chosen, "page": page, "rows": rows}
    return render(request, "studies/editor/parameters.html", context)


def _saved(form: ParameterForm, chosen: Parameter | None, target: dict[str, Any]) -> bool:
    if form.is_valid():
        with form.showing_problems():
            if chosen:
                entries_change(**target, kind=PARAMETERS, changes={chosen.id: form.changes()})
            else:
                entries_add(**target, kind=PARAMETERS, added=[form.wanted()])
            return True
    return False


def _simulation_saved(form: SimulationForm, target: dict[str, Any]) -> bool:
    if form.is_valid():
        with form.showing_problems():
            section_change(**target, key="simulation", values=form.cleaned_data)
            return True
    return False
