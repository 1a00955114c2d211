from dataclasses import replace

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from riskstudy.accounts.selectors import user_of
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.editor import selectors
from riskstudy.studies.editor.commands import COMMANDS, Command, carry_out
from riskstudy.studies.editor.workspace import Workspace, context_of
from riskstudy.studies.history import next_redo, next_undo
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of

_MATCHES_SHOWN = 30


@study_view()
@never_cache
def model(request: HttpRequest, study: Study) -> HttpResponse:
    """The page, or with `regions` in the query only those parts of it that its script replaces."""
    sent = request.POST if request.method == "POST" else request.GET
    at = Workspace(study, sent.get("node", ""), sent.get("under", ""), sent.get("panel", ""), sent.get("adding_to", ""))
    regions_only = "regions" in request.GET
    if request.method == "POST":
        at = _carry_out(request, at)
        if not at.refused and not regions_only:
            messages.success(request, at.notice)
            for remark in filter(None, (*at.remarks, at.namesake)):
                messages.warning(request, str(remark))
            return redirect(at.address)
    can_edit, user = vars(request)["can_edit"], user_of(request)
    context = context_of(at, request.GET, can_edit=can_edit)
    if can_edit:
        context |= {"can_undo": next_undo(study, user), "can_redo": next_redo(study, user)}
    return render(request, f"studies/editor/{'regions' if regions_only else 'model'}.html", context)


def _carry_out(request: HttpRequest, at: Workspace) -> Workspace:
    if request.POST.get("command") not in COMMANDS:
        raise BadRequest("Unknown command")
    try:
        return carry_out(Command(at, user_of(request), request.POST, seen_of(request)))
    except InputError as error:
        return replace(at, problems=error.problems)


@study_view()
@never_cache
def revision(request: HttpRequest, study: Study) -> HttpResponse:
    return JsonResponse({"revision": study.revision})


@study_view()
def search(request: HttpRequest, study: Study) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    found = selectors.nodes_found(study.document, query)
    context = {"query": query, "found": found[:_MATCHES_SHOWN], "more": max(0, len(found) - _MATCHES_SHOWN)}
    return render(request, "studies/editor/found.html", context)
