"""The analyst's own words, beside what a run found."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from analysis.exhibits.decisions.findings import measure_cautions, measure_findings, robustness_findings
from analysis.exhibits.findings import answer_sentences
from analysis.models import Run
from analysis.pages.decisions.forms import ConclusionsForm
from analysis.pages.results.context import run_context
from analysis.services.amended_run import AmendedRun
from analysis.services.finished_runs import run_to_conclude_from
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.studies.services import study_update
from riskstudy.web.forms import posted


@study_view()
def conclusions(request: HttpRequest, study: Study) -> HttpResponse:
    """`run` in the address is the number of the run whose page led here."""
    text = study.document.conclusions
    form = ConclusionsForm(posted(request), initial={"text": text})
    if form.is_valid():
        with form.showing_problems():
            study_update(
                study=study, actor=user_of(request), seen=seen_of(request), conclusions=form.cleaned_data["text"]
            )
            messages.success(request, _("The conclusions are saved."))
            return redirect(request.get_full_path())
    context = {"study": study, "form": form, "text": text}
    if run := run_to_conclude_from(study, request.GET.get("run", "")):
        context |= run_context(run) | _found(run)
    return render(request, "analysis/decisions/conclusions.html", context)


def _found(run: Run) -> dict[str, Any]:
    amended = AmendedRun(run)
    document, results = amended.document, amended.results
    findings = [*answer_sentences(document, results), *robustness_findings(document, results)]
    findings += measure_findings(document, results["measures"]) if "measures" in results else []
    return {"findings": findings, "cautions": measure_cautions(document, results, amended.left_out)}
