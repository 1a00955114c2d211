"""The editor's picture again, with probabilities for as much of the bow-tie as is finished."""

from contextlib import suppress

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from analysis.calculation import path_probabilities
from analysis.calculation.budgets import start_budget
from analysis.calculation.preview import MEGABYTES, SECONDS, finished_part, preview_of
from analysis.logic import OverBudget
from analysis.services.studies import document_for_run
from riskstudy.diagrams.bow_tie import draw_right_side
from riskstudy.diagrams.cards import Figures
from riskstudy.document.schema import Document
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.event_trees.selectors import editing_links
from riskstudy.studies.models import Study
from riskstudy.translation import joined

_NAMES_TOLD = 5


@study_view()
@never_cache
def preview(request: HttpRequest, study: Study) -> HttpResponse:
    document, tree = document_for_run(study), request.GET.get("tree")
    if tree not in (None, *(each.id for each in document.event_trees)):
        raise Http404
    trees = [each for each in document.event_trees if tree in (None, each.id)]
    left = preview_of(document)
    part = finished_part(document)
    known = TreeIndex(part).nodes
    finished = [each for each in trees if all(id_ in known for id_ in each.asked())]
    paths: dict[str, list[float]] = {}
    if finished and left.top == "found":
        part = part.model_copy(update={"event_trees": finished, "outcomes": document.outcomes})
        with suppress(OverBudget, InputError):
            paths = path_probabilities(part, start_budget(SECONDS, MEGABYTES))
    unknown = [id_ for each in trees for id_ in each.asked() if id_ not in known]
    context = {
        "previewed": True,
        "diagram": draw_right_side(
            document, tree, Figures(left.probabilities, left.importance, paths), editing_links(study)
        ),
        "cautions": left.cautions,
        "has_figures": bool(paths),
        "lacking": "" if len(paths) == len(trees) else _why_not(document, left.top == "unfinished", unknown),
    }
    return render(request, "studies/event_trees/picture.html", context)


def _why_not(document: Document, top_is_unfinished: bool, unknown: list[str]) -> str:
    if unknown:
        nodes = TreeIndex(document).nodes
        names = [nodes[id_].name for id_ in dict.fromkeys(unknown)]
        listed = joined(names[:_NAMES_TOLD] + (["…"] if len(names) > _NAMES_TOLD else []))
        return _("Probabilities appear once these have a figure, or the experts' answers: %(names)s.") % {
            "names": listed
        }
    if top_is_unfinished:
        return _("Probabilities appear once the fault tree is finished.")
    return _("This model is too large for a preview. A run gives its probabilities.")
