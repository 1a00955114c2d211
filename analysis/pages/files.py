from itertools import groupby
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from analysis.exchange.files import SeveralTops
from analysis.exchange.formats import FORMATS, export
from analysis.exchange.open_psa_out import remarks
from analysis.services.reimport import OutdatedError, Proposal, reimport_apply, reimport_preview
from analysis.services.studies import study_export
from riskstudy.accounts.selectors import user_of
from riskstudy.document.schema import Document
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import download
from riskstudy.web.uploads import named_contents

DIFFERENCES_SHOWN = 1_000


@require_safe
def blank_workbook(request: HttpRequest) -> HttpResponse:
    file = export(Document(), "xlsx")
    return download(file.content, file.content_type, title=_("New study"), ending=".xlsx")


@study_view()
@require_safe
def download_as(request: HttpRequest, study: Study, format: str = "") -> HttpResponse:
    format, language = format or request.GET.get("format", ""), request.GET.get("language")
    if format not in FORMATS or language not in (None, *dict(settings.LANGUAGES)):
        raise Http404
    personal = "anonymous" not in request.GET
    try:
        file = study_export(study=study, reader=user_of(request), format=format, personal=personal, language=language)
    except InputError as error:
        return _page(request, study, {"refused": error.problems}, status=409)
    return download(file.content, file.content_type, title=study.title, ending=file.ending)


@study_view()
def files(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method != "POST":
        return _page(request, study, {})
    context: dict[str, Any] = {"replace_answers": "replace_answers" in request.POST, "top": request.POST.get("top")}
    try:
        sent: dict[str, Any] = context | {
            "study": study,
            "actor": user_of(request),
            "files": named_contents(request.FILES.getlist("file")),
        }
        if "seen" not in request.POST:
            context |= _shown(reimport_preview(**sent))
        else:
            reimport_apply(**sent, seen=request.POST["seen"])
            messages.success(request, _("The study now has the file's changes."))
            address = study.get_absolute_url()
            return HttpResponseClientRedirect(address) if HtmxDetails(request) else redirect(address)
    except OutdatedError as error:
        context |= _shown(error.proposal) | {"outdated": error.problems[0].message}
    except SeveralTops as error:
        context["tops"] = error.candidates
    except InputError as error:
        context["problems"] = error.problems
    return _page(request, study, context)


def _shown(proposal: Proposal) -> dict[str, Any]:
    """Of very many differences, first those that lose something."""
    found = proposal.differences
    chosen = set(sorted(range(len(found)), key=lambda at: found[at].state == "new")[:DIFFERENCES_SHOWN])
    shown = [each for at, each in enumerate(found) if at in chosen]
    return {
        "proposal": proposal,
        "counts": {state: sum(each.state == state for each in found) for state in ("new", "changed", "removed")},
        "parts": [(part, list(rows)) for part, rows in groupby(shown, attrgetter("part"))],
        "not_shown": len(found) - len(shown),
    }


def _page(request: HttpRequest, study: Study, context: dict[str, Any], status: int = 200) -> HttpResponse:
    context |= {"study": study, "open_psa_remarks": remarks(study.document), "languages": settings.LANGUAGES}
    return render(request, "analysis/files.html", context, status=status)
