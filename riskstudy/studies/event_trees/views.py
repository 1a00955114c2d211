from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_htmx.http import HttpResponseClientRedirect

from riskstudy.accounts.selectors import user_of
from riskstudy.diagrams.bow_tie import bow_tie_file, draw_right_side
from riskstudy.diagrams.event_tree_pages import event_tree_pages
from riskstudy.diagrams.files import CONTENT_TYPES
from riskstudy.document.change_words import sentences
from riskstudy.document.checks.common import share_text
from riskstudy.document.edits.event_trees import trees_by_outcome
from riskstudy.document.kinds import EVENT_TREES
from riskstudy.problems import InputError, stale_edit
from riskstudy.studies.access import study_view
from riskstudy.studies.event_trees import selectors, services
from riskstudy.studies.event_trees.carrying import TreeGoneError, carried_over, changed_words
from riskstudy.studies.event_trees.forms import NewTreeForm, OutcomesForm
from riskstudy.studies.event_trees.sheet import Sheet
from riskstudy.studies.history import next_redo, next_undo
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen, seen_of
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
        "share_total": share_text(study.document.total_share),
        "shares_add_up": study.document.shares_add_up,
    }


def _step_through_history(request: HttpRequest, study: Study) -> None:
    user = user_of(request)
    try:
        if study.changes.filter(actor=user, revision__gt=seen_of(request).revision).exists():
            raise stale_edit(
                _("This page did not show your latest change, so nothing was undone or redone. It does now.")
            )
        if request.POST["history"] == "undo":
            study, change = change_undo(study=study, actor=user)
            message = _("Undone: %(change)s")
        else:
            study, _undo_step = change_redo(study=study, actor=user)
            change, message = study.changes.get(revision=study.revision), _("Redone: %(change)s")
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, message % {"change": sentences(change.patch, study.document)})


@study_view()
@never_cache
def overview(request: HttpRequest, study: Study) -> HttpResponse:
    if "history" in request.POST:
        _step_through_history(request, study)
        return redirect("model-bow-tie", study.pk)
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
    seen, user = seen_of(request), user_of(request)
    try:
        typed = Sheet(seen.document, request.GET.get("tree", ""), request.GET.get("page"), posted(request))
    except InputError as error:
        messages.warning(request, str(error))
        return _to_the_overview(request, study)
    if request.method != "POST":
        return _sheet_page(request, study, typed)
    command = request.POST.get("command", "save")
    if command not in (*typed.commands(), "delete"):
        raise BadRequest("Unknown command")
    try:
        if "history" in request.POST:
            _step_through_history(request, study)
            study = get_object_or_404(Study, pk=study.pk)
            kept = carried_over(typed, study, user, seen.revision)
            unsaved = kept if kept.has_typing else None
        else:
            study, unsaved = services.sheet_save(study=study, actor=user, typed=typed, seen=seen, command=command)
    except TreeGoneError as error:
        if not typed.has_typing:
            messages.warning(request, str(error))
            return _to_the_overview(request, study)
        typed.form.add_error(None, f"{error} " + _("If it is brought back, what you typed can be saved."))
        return _sheet_page(request, study, typed)
    if unsaved is None:
        if command == "delete":
            return _to_the_overview(request, study)
        if not _is_in_place(request):
            return redirect(request.get_full_path())
    # The script gets the very state that its save left, so that it can tell a colleague's values from its own.
    vars(request)["seen"] = Seen(study)
    sheet = unsaved or Sheet(study.document, typed.tree.id, request.GET.get("page"))
    return _sheet_page(request, study, sheet, has_news=selectors.others_changed(study, sheet.tree, user, seen.revision))


def _is_in_place(request: HttpRequest) -> bool:
    return "X-In-Place" in request.headers


def _to_the_overview(request: HttpRequest, study: Study) -> HttpResponse:
    address = reverse("model-bow-tie", args=[study.pk])
    return HttpResponseClientRedirect(address) if _is_in_place(request) else redirect(address)


def _sheet_page(request: HttpRequest, study: Study, sheet: Sheet, *, has_news: bool = False) -> HttpResponse:
    is_there = EVENT_TREES.find(study.document, sheet.tree.id) == sheet.tree
    context = {
        "sheet": sheet,
        "tree": sheet.tree,
        "form": sheet.form,
        "command": request.POST.get("command", "save"),
        "is_refused": sheet.form.is_bound and "history" not in request.POST,
        "has_picture": is_there,
        "has_news": has_news,
        "changed_words": changed_words(),
    }
    shared = _context(request, study, sheet.tree.id if is_there else None)
    return render(request, "studies/event_trees/event_tree.html", shared | context)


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
