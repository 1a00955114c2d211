from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from analysis.consequence.stability import suggest_stability
from analysis.exhibits import inputs
from analysis.exhibits.substances import substance_table, substances_used
from analysis.exhibits.table import Table
from analysis.scenarios import services
from analysis.scenarios.forms import surroundings
from analysis.scenarios.forms.base import PartForm
from analysis.scenarios.forms.scenarios import ScenarioForm
from analysis.scenarios.forms.substances import SubstanceForm
from analysis.scenarios.status import consequence_status, edit_address
from analysis.site_plans.selectors import picture_of
from riskstudy.accounts.selectors import user_of
from riskstudy.document.edits.consequences import Kind, find_part
from riskstudy.document.problems import InputError
from riskstudy.document.scenario_names import substance_name
from riskstudy.document.schema import Document, Substance
from riskstudy.document.substances import BUILT_IN
from riskstudy.studies.access import study_view
from riskstudy.studies.editor.services import change_redo, change_undo
from riskstudy.studies.editor.summaries import summary
from riskstudy.studies.models import Role, Study
from riskstudy.web.forms import posted


class Editing(NamedTuple):
    form: type[PartForm]
    list_page: str
    adding: Any
    changing: Any


_EDITING: dict[Kind, Editing] = {
    "scenarios": Editing(ScenarioForm, "scenarios", gettext_lazy("Add a scenario"), gettext_lazy("Scenario")),
    "tanks": Editing(surroundings.TankForm, "tanks", gettext_lazy("Add a tank"), gettext_lazy("Tank")),
    "weathers": Editing(surroundings.WeatherForm, "weathers", gettext_lazy("Add a weather"), gettext_lazy("Weather")),
    "substances": Editing(SubstanceForm, "substances", gettext_lazy("Add a substance"), gettext_lazy("Substance")),
    "places": Editing(surroundings.PlaceForm, "people", gettext_lazy("Add a place"), gettext_lazy("Place")),
    "criteria": Editing(
        surroundings.CriterionForm, "criteria", gettext_lazy("Add a criterion"), gettext_lazy("Criterion")
    ),
}
_TABLES: dict[Kind, Callable[[Document], Table]] = {
    "scenarios": inputs.scenario_table,
    "tanks": inputs.tank_table,
    "weathers": inputs.weather_table,
    "substances": lambda document: substance_table(document, substances_used(document), _("Substances of this study")),
    "places": inputs.place_table,
    "criteria": inputs.criteria_table,
}


def _list_page(request: HttpRequest, study: Study, kind: Kind, **context: Any) -> HttpResponse:
    editing = _EDITING[kind]
    context |= {
        "study": study,
        "tab": editing.list_page,
        "table": _TABLES[kind](study.document),
        "adding": editing.adding,
        "edit_url": edit_address(study, kind),
        "link": edit_address(study, kind) + "?id=" if getattr(request, "can_edit", False) else "",
        "status": consequence_status(study),
    }
    return render(request, f"analysis/scenarios/{editing.list_page}.html", context)


@study_view()
def part_list(request: HttpRequest, study: Study, kind: Kind) -> HttpResponse:
    return _list_page(request, study, kind)


@study_view()
def scenarios(request: HttpRequest, study: Study) -> HttpResponse:
    return _list_page(request, study, "scenarios", shares=inputs.share_table(study.document))


@study_view()
def substances(request: HttpRequest, study: Study) -> HttpResponse:
    used = substances_used(study.document)
    others = substance_table(study.document, (id_ for id_ in BUILT_IN if id_ not in used), _("Built in"))
    return _list_page(request, study, "substances", others=others)


@study_view()
def people(request: HttpRequest, study: Study) -> HttpResponse:
    form = surroundings.PeopleForm(posted(request), document=study.document, part=study.document.people)
    if form.is_valid():
        with form.showing_problems():
            seen = form.cleaned_data["seen"]
            services.people_revise(study=study, actor=user_of(request), values=form.values(), seen=seen)
            messages.success(request, _("Saved."))
            return redirect("people", study.pk)
    return _list_page(request, study, "places", form=form)


@study_view(read=Role.EDITOR)
def part_edit(request: HttpRequest, study: Study, kind: Kind) -> HttpResponse:
    """Changes the part `?id=`, or adds one. A new scenario can start as a `?copy=` of another."""
    if (editing := _EDITING.get(kind)) is None:
        raise Http404
    id_, document = request.GET.get("id"), study.document
    saved = find_part(document, kind, id_)
    part = saved or (Substance(id=id_) if kind == "substances" and id_ in BUILT_IN else None)
    if kind == "scenarios" and not id_ and (model := find_part(document, kind, request.GET.get("copy"))):
        form: PartForm = ScenarioForm(posted(request), document=document, part=model, as_copy=True)
    else:
        form = editing.form(posted(request), document=document, part=part)
    if id_ and part is None:
        if not form.is_bound:
            raise Http404
        form.add_error(None, _("Someone has just deleted this. Save again to add it anew."))
    if saved and "delete" in request.POST:
        return _delete(request, study, kind, saved.id)
    if form.is_valid():
        with form.showing_problems():
            target: dict[str, Any] = {"study": study, "actor": user_of(request), "kind": kind}
            if saved:
                services.part_revise(**target, id_=saved.id, values=form.values(), seen=form.cleaned_data["seen"])
            else:
                services.parts_add(**target, parts=form.new_parts())
            messages.success(request, _("Saved."))
            return redirect(editing.list_page, study.pk)
    context = {
        "study": study,
        "tab": editing.list_page,
        "form": form,
        "saved": saved,
        "heading": editing.changing if part else editing.adding,
        "name": substance_name(document, part.id) if isinstance(part, Substance) else part and part.id,
        "action": edit_address(study, kind, part.id if part else ""),
        "back": reverse(editing.list_page, args=[study.pk]),
        "picture": picture_of(study, document) if kind in ("tanks", "places") else None,
    }
    return render(request, "analysis/scenarios/edit.html", context)


def _delete(request: HttpRequest, study: Study, kind: Kind, id_: str) -> HttpResponse:
    try:
        services.part_delete(study=study, actor=user_of(request), kind=kind, id_=id_, seen=request.POST.get("seen"))
    except InputError as error:
        messages.error(request, str(error))
        return redirect(edit_address(study, kind, id_))
    messages.success(request, _("Deleted. Undo takes that back."))
    return redirect(_EDITING[kind].list_page, study.pk)


@study_view()
@require_POST
def restore_criteria(request: HttpRequest, study: Study) -> HttpResponse:
    services.criteria_restore(study=study, actor=user_of(request))
    messages.success(request, _("The built-in criteria are restored. Undo takes that back."))
    return redirect("criteria", study.pk)


@study_view()
@require_POST
def take_back(request: HttpRequest, study: Study) -> HttpResponse:
    is_redo = "redo" in request.POST
    try:
        _study, change = (change_redo if is_redo else change_undo)(study=study, actor=user_of(request))
    except InputError as error:
        messages.error(request, str(error))
    else:
        taken_back = " ".join(line.text for line in summary(change.patch)[:3])
        messages.success(request, _("Redone.") if is_redo else _("Undone: %(change)s") % {"change": taken_back})
    page = request.POST.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, allowed_hosts=None)
    return redirect(page if is_ours else reverse("scenarios", args=[study.pk]))


@study_view()
def stability(request: HttpRequest, study: Study) -> HttpResponse:
    question = surroundings.StabilityQuestion(request.GET)
    suggested = suggest_stability(**question.cleaned_data) if question.is_valid() else None
    return render(request, "analysis/scenarios/stability.html", {"suggested": suggested, "sky": request.GET.get("sky")})
