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
from analysis.pages.consequences.forms import surroundings
from analysis.pages.consequences.forms.scenarios import ScenarioForm
from analysis.pages.consequences.forms.substances import SubstanceForm
from analysis.pages.entries.forms import EntryForm
from analysis.pages.entries.views import delete_entry, entry_saved, gone
from analysis.services.consequence_status import consequence_status, edit_address
from analysis.services.site_plan_selectors import picture_of
from riskstudy.accounts.selectors import user_of
from riskstudy.document.change_words import sentences
from riskstudy.document.kinds import KINDS, SCENARIOS
from riskstudy.document.scenario_names import substance_name
from riskstudy.document.schema import Document, Substance
from riskstudy.document.substances import BUILT_IN
from riskstudy.problems import InputError, StaleEditError
from riskstudy.studies.access import study_view
from riskstudy.studies.entries import section_change
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import seen_of
from riskstudy.studies.services import study_update
from riskstudy.studies.undo import change_redo, change_undo
from riskstudy.web.forms import posted


class Editing(NamedTuple):
    form: type[EntryForm]
    list_page: str
    adding: Any
    changing: Any


_EDITING: dict[str, Editing] = {
    "scenarios": Editing(ScenarioForm, "scenarios", gettext_lazy("Add a scenario"), gettext_lazy("Scenario")),
    "tanks": Editing(surroundings.TankForm, "tanks", gettext_lazy("Add a tank"), gettext_lazy("Tank")),
    "weathers": Editing(surroundings.WeatherForm, "weathers", gettext_lazy("Add a weather"), gettext_lazy("Weather")),
    "substances": Editing(SubstanceForm, "substances", gettext_lazy("Add a substance"), gettext_lazy("Substance")),
    "places": Editing(surroundings.PlaceForm, "people", gettext_lazy("Add a place"), gettext_lazy("Place")),
    "criteria": Editing(
        surroundings.CriterionForm, "criteria", gettext_lazy("Add a criterion"), gettext_lazy("Criterion")
    ),
}
_TABLES: dict[str, Callable[[Document], Table]] = {
    "scenarios": inputs.scenario_table,
    "tanks": inputs.tank_table,
    "weathers": inputs.weather_table,
    "substances": lambda document: substance_table(document, substances_used(document), _("Substances of this study")),
    "places": inputs.place_table,
    "criteria": inputs.criteria_table,
}


def _list_page(request: HttpRequest, study: Study, kind: str, **context: Any) -> HttpResponse:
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
    return render(request, f"analysis/consequences/{editing.list_page}.html", context)


@study_view()
def part_list(request: HttpRequest, study: Study, kind: str) -> HttpResponse:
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
    seen = seen_of(request)
    form = surroundings.PeopleForm(posted(request), document=seen.document, part=seen.document.people)
    if form.is_valid():
        with form.showing_problems():
            section_change(study=study, actor=user_of(request), key="people", values=form.values(), seen=seen)
            messages.success(request, _("Saved."))
            return redirect("people", study.pk)
    return _list_page(request, study, "places", form=form)


@study_view(read=Role.EDITOR)
def part_edit(request: HttpRequest, study: Study, kind: str) -> HttpResponse:
    """Changes the part `?id=`, or adds one. A new scenario can start as a `?copy=` of another."""
    if (editing := _EDITING.get(kind)) is None:
        raise Http404
    id_, document, back = request.GET.get("id"), seen_of(request).document, reverse(editing.list_page, args=[study.pk])
    saved = KINDS[kind].find(document, id_)
    part = saved or (Substance(id=id_) if kind == "substances" and id_ in BUILT_IN else None)
    if id_ and part is None:
        return gone(request, back)
    if saved and "delete" in request.POST:
        return delete_entry(request, study, KINDS[kind], saved.id, back)
    shown: dict[str, Any] = {"document": document, "ids": study.new_ids(document)}
    if kind == "scenarios" and not id_ and (model := SCENARIOS.find(document, request.GET.get("copy"))):
        form: EntryForm = ScenarioForm(posted(request), **shown, part=model, as_copy=True)
    else:
        form = editing.form(posted(request), **shown, part=part)
    if entry_saved(request, study, KINDS[kind], form):
        return redirect(back)
    context = {
        "study": study,
        "tab": editing.list_page,
        "form": form,
        "saved": saved,
        "heading": editing.changing if part else editing.adding,
        "name": substance_name(document, part.id) if isinstance(part, Substance) else part and part.id,
        "action": edit_address(study, kind, part.id if part else ""),
        "back": back,
        "picture": picture_of(study, document) if kind in ("tanks", "places") else None,
    }
    return render(request, "analysis/consequences/edit.html", context)


@study_view()
@require_POST
def restore_criteria(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        study_update(study=study, actor=user_of(request), seen=seen_of(request), criteria=None)
    except StaleEditError:
        # Its own words would spell out every criterion, which the page shows better.
        messages.error(request, _("Someone else has meanwhile changed the criteria. Do it again to restore them all."))
    else:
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
        taken_back = sentences(change.patch, study.document)
        messages.success(request, _("Redone.") if is_redo else _("Undone: %(change)s") % {"change": taken_back})
    page = request.POST.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, allowed_hosts=None)
    return redirect(page if is_ours else reverse("scenarios", args=[study.pk]))


@study_view()
def stability(request: HttpRequest, study: Study) -> HttpResponse:
    question = surroundings.StabilityQuestion(request.GET)
    suggested = suggest_stability(**question.cleaned_data) if question.is_valid() else None
    return render(
        request, "analysis/consequences/stability.html", {"suggested": suggested, "sky": request.GET.get("sky")}
    )
