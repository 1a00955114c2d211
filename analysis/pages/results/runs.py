from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from analysis.pages.forms import RunForm
from analysis.services.readiness import readiness_of
from analysis.services.run_selectors import outdated_numbers, runs_of, waiting_reason
from analysis.services.runs import run_cancel, run_start
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.forms import posted

RUNS_ON_A_PAGE = 20


@study_view()
def run_list(request: HttpRequest, study: Study) -> HttpResponse:
    seen = seen_of(request)
    form = RunForm(posted(request), initial=seen.document.method.model_dump())
    if form.is_valid():
        with form.showing_problems():
            preview = "preview" in request.POST
            run = run_start(
                study=study,
                actor=user_of(request),
                preview=preview,
                remember_method=True,
                seen=seen,
                **form.run_options(),
            )
            return redirect(run)
    page = Paginator(runs_of(study), RUNS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "study": study,
        "form": form,
        "page": page,
        "outdated": outdated_numbers(study, page),
        "readiness": readiness_of(study),
    }
    return render(request, "analysis/runs.html", context)


@study_view()
def progress(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    """What the waiting page polls."""
    run = get_object_or_404(runs_of(study), number=number)
    if not run.is_unfinished:
        return HttpResponseClientRefresh()
    context = {"study": study, "run": run, "waiting": waiting_reason(run.state, run.created_at)}
    return render(request, "analysis/progress.html", context)


@study_view()
@require_POST
def cancel(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = get_object_or_404(runs_of(study), number=number)
    run_cancel(run=run, actor=user_of(request))
    return redirect(run)
