from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from analysis.examples import examples
from analysis.exchange.files import SeveralTops
from analysis.models import State
from analysis.services.readiness import readiness_of
from analysis.services.run_selectors import outdated_numbers, runs_of
from analysis.services.studies import study_duplicate, study_import, study_upload
from riskstudy.accounts.selectors import user_of
from riskstudy.problems import InputError
from riskstudy.studies.access import studies_of, study_view
from riskstudy.studies.models import Role, Study
from riskstudy.translation import current_language
from riskstudy.web.uploads import named_contents

STUDIES_ON_A_PAGE = 30
NOTES_SHOWN = 20


def study_list(request: HttpRequest) -> HttpResponse:
    studies = studies_of(user_of(request)).defer("content", "event_keys").annotate(role=F("members__role"))
    page = Paginator(studies, STUDIES_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [(study, Role(study.role).label) for study in page]
    context = {"page": page, "rows": rows, "examples": examples(current_language())}
    return render(request, "analysis/studies.html", context)


@require_POST
def open_example(request: HttpRequest, name: str) -> HttpResponse:
    if name not in examples():
        raise Http404
    return redirect(study_import(actor=user_of(request), document=examples(current_language())[name]))


def upload(request: HttpRequest) -> HttpResponse:
    context: dict[str, object] = {}
    if request.method == "POST":
        try:
            files = named_contents(request.FILES.getlist("file"))
            notes: list[str] = []
            top = request.POST.get("top")
            study = study_upload(actor=user_of(request), files=files, top=top, note=notes.append)
        except SeveralTops as error:
            context["tops"] = error.candidates
        except InputError as error:
            context["problems"] = error.problems
        else:
            for note in notes[:NOTES_SHOWN]:
                messages.warning(request, note)
            address = study.get_absolute_url()
            return HttpResponseClientRedirect(address) if HtmxDetails(request) else redirect(address)
    return render(request, "analysis/upload.html", context)


@study_view()
def overview(request: HttpRequest, study: Study) -> HttpResponse:
    run = runs_of(study).filter(state=State.DONE).first()
    outdated = outdated_numbers(study, [run] if run else [])
    context = {"study": study, "readiness": readiness_of(study), "run": run, "outdated": outdated}
    return render(request, "analysis/overview.html", context)


@study_view()
@require_POST
def duplicate(request: HttpRequest, study: Study) -> HttpResponse:
    copy = study_duplicate(study=study, actor=user_of(request))
    messages.success(request, _("This is the copy. It has the model, the experts and their answers, but no runs."))
    return redirect(copy)
