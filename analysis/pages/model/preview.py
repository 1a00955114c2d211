import json

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from analysis.calculation.preview import preview_of
from analysis.services.studies import document_for_run
from riskstudy.diagrams import svg
from riskstudy.document.dependence import causes
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study


@study_view()
@never_cache
def preview(request: HttpRequest, study: Study) -> HttpResponse:
    """For the editor's script: each node's figure as SVG markup, its shade, and a summary as HTML."""
    document = document_for_run(study)
    found = preview_of(document)
    names = {id_: event.name for id_, event in causes(document).items()}
    context = {
        "study": study,
        "top": found.top,
        "probability": found.probabilities.get(document.top or ""),
        "cautions": found.cautions,
        "cut_sets": [
            (json.dumps(list(each.events)), [names.get(id_, id_) for id_ in each.events], float(each.probability))
            for each in found.cut_sets
        ],
    }
    nodes = [
        {"id": id_, "figure": svg.figure_markup(probability), "shade": svg.shade(found.importance, id_)}
        for id_, probability in found.probabilities.items()
    ]
    awaited = (event.id for event in document.events if event.elicited and event.id not in found.probabilities)
    nodes += [{"id": id_, "figure": svg.figure_markup(_("for the experts"))} for id_ in awaited]
    summary = render_to_string("analysis/model/preview.html", context)
    return JsonResponse({"revision": study.revision, "nodes": nodes, "summary": summary})
