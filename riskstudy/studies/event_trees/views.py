from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from riskstudy.accounts.selectors import user_of
from riskstudy.diagrams.bow_tie import bow_tie_file, draw_right_side
from riskstudy.diagrams.event_tree_pages import event_tree_pages
from riskstudy.diagrams.files import CONTENT_TYPES
from riskstudy.document.change_words import sentences
from riskstudy.document.edits.event_trees import tree_in, trees_by_outcome
from riskstudy.document.schema import Document
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.event_trees import selectors, services
from riskstudy.studies.event_trees.forms import NewTreeForm, OutcomesForm
from riskstudy.studies.event_trees.sheet import Sheet
from riskstudy.studies.history import next_redo, next_undo
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.studies.services import study_change
from riskstudy.studies.undo import change_redo, change_undo
from riskstudy.web.downloads import download
from riskstudy.web.forms import posted


def _context(request: HttpRequest, study: Study, tree: str | None = None) -> dict[str, Any]:
    user = user_of(request)
    return {
        "study": study,
        "diagram": draw_right_side(study.document, tree, links=selectors.editing_links(study)),
        "picture_query": "" if tree is None else "?" + urlencode({"tree": tree}),
        "can_undo": next_undo(study, user),
        "can_redo": next_redo(study, user),
        "share_total": study.document.total_share,
        "shares_add_up": study.document.shares_add_up,
    }


def _step_through_history(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        if request.POST["history"] == "undo":
            _study, change = change_undo(study=study, actor=user_of(request))
            message = _("Undone: %(change)s")
        else:
            study, _undo_step = change_redo(study=study, actor=user_of(request))
            change, message = study.changes.get(revision=study.revision), _("Redone: %(change)s")
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, message % {"change": sentences(change.patch, study.document)})
    return redirect(request.get_full_path())


@study_view()
@never_cache
def overview(request: HttpRequest, study: Study) -> HttpResponse:
    if "history" in request.POST:
        return _step_through_history(request, study)
    document, is_adding = study.document, "add" in request.POST
    unshared = max(0.0, round(1 - document.total_share, 12))
    form = NewTreeForm(request.POST if is_adding else None, initial={"share": unshared or None})
    if form.is_valid():
        with form.showing_problems():
            tree = services.event_tree_add(study=study, actor=user_of(request), **form.cleaned_data)
            return redirect(selectors.tree_address(study, tree.id))
    seen = seen_of(request)
    names = OutcomesForm(seen.document.outcomes, None if is_adding else posted(request))
    if names.is_valid():
        with names.showing_problems():
            delete = request.POST.get("delete")
            services.outcomes_revise(
                study=study, actor=user_of(request), labels=names.labels(), delete=delete, seen=seen
            )
            return redirect("model-bow-tie", study.pk)
    users = trees_by_outcome(document)
    context = {
        "form": form,
        "names": names,
        "trees": selectors.tree_summaries(study),
        "outcomes": [(outcome, names[name], users.get(outcome.id)) for name, outcome in names.outcomes.items()],
    }
    return render(request, "studies/event_trees/overview.html", _context(request, study) | context)


@study_view()
@never_cache
def event_tree(request: HttpRequest, study: Study) -> HttpResponse:
    if "history" in request.POST:
        return _step_through_history(request, study)
    tree, page = request.GET.get("tree", ""), request.GET.get("page")
    try:
        sheet = Sheet(seen_of(request).document, tree, page, posted(request))
        if request.method == "POST" and _carried_out(request, study, sheet):
            deleted = request.POST.get("command") == "delete"
            return redirect("model-bow-tie", study.pk) if deleted else redirect(request.get_full_path())
        tree_in(study.document, tree)
    except InputError as error:
        messages.warning(request, str(error))
        return redirect("model-bow-tie", study.pk)
    context = {"sheet": sheet, "tree": sheet.tree, "form": sheet.form, "command": request.POST.get("command", "save")}
    return render(request, "studies/event_trees/event_tree.html", _context(request, study, tree) | context)


def _carried_out(request: HttpRequest, study: Study, sheet: Sheet) -> bool:
    name, commands = request.POST.get("command", "save"), sheet.commands()
    if name != "delete" and name not in commands:
        raise BadRequest("Unknown command")

    def edit(document: Document) -> Document:
        return (
            sheet.delete(document)
            if name == "delete"
            else sheet.apply(document, study.new_ids(document), commands[name])
        )

    if sheet.is_valid():
        with sheet.form.showing_problems():
            confirmed = sheet.form.cleaned_data["confirmed"]
            study_change(study=study, actor=user_of(request), seen=seen_of(request), edit=edit, confirmed=confirmed)
            return True
    return False


@study_view()
def picture_file(request: HttpRequest, study: Study, ending: str) -> HttpResponse:
    try:
        content = bow_tie_file(study.document, ending, request.GET.get("tree"))
    except InputError as error:
        messages.error(request, str(error))
        return redirect("model-bow-tie", study.pk)
    kind = "event-tree" if "tree" in request.GET else "bow-tie"
    return download(content, CONTENT_TYPES[ending], title=study.title, ending=f".{kind}.{ending}")


@study_view()
def print_view(request: HttpRequest, study: Study) -> HttpResponse:
    trees = [tree for tree in study.document.event_trees if request.GET.get("tree") in (None, tree.id)]
    if not trees:
        return redirect("model-bow-tie", study.pk)
    return render(request, "diagrams/print.html", {"study": study, "pages": event_tree_pages(study.document, trees)})
