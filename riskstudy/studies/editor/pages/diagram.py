"""The diagram as a file, and on paper."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from riskstudy.diagrams.files import CONTENT_TYPES, tree_file
from riskstudy.diagrams.pages import tree_pages
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import download
from riskstudy.web.error_messages import errors_as_messages


@study_view()
def diagram_file(request: HttpRequest, study: Study, ending: str) -> HttpResponse:
    with errors_as_messages(request):
        content = tree_file(study.document, ending, root=request.GET.get("root"))
        return download(content, CONTENT_TYPES[ending], title=study.title, ending=f".{ending}")
    return redirect("model", study.pk)


@study_view()
def print_view(request: HttpRequest, study: Study) -> HttpResponse:
    pages = tree_pages(study.document, root=request.GET.get("root"))
    return render(request, "diagrams/print.html", {"study": study, "pages": pages})
