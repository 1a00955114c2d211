"""A run's robustness, and what to ask next."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.calculation.decisions.amendments import same_mission
from analysis.exhibits.decisions import tables
from analysis.exhibits.decisions.findings import check_findings, robustness_findings
from analysis.exhibits.decisions.wording import node_names
from analysis.models import Run
from analysis.pages.decisions.forms import ReferenceForm
from analysis.pages.results.context import finished_run, run_context
from analysis.services.amended_run import AmendedRun
from analysis.services.reference_figures import reference_set
from elicitation.delphi.services import events_ask_again
from riskstudy.accounts.selectors import user_of
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.translation import isolated
from riskstudy.web.downloads import chart_image
from riskstudy.web.forms import posted

_ROWS, _SUGGESTED = 200, 5
_WORTH_ASKING = 0.05
"""Of the highest priority."""


def _robust_run(study: Study, number: int) -> Run:
    run = finished_run(study, number)
    if "robustness" not in run.results:
        raise Http404
    return run


@study_view()
def robustness(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = _robust_run(study, number)
    form = ReferenceForm(posted(request), document=seen_of(request).document, analysed=run.document)
    if form.is_valid():
        with form.showing_problems():
            reference_set(study=study, actor=user_of(request), seen=seen_of(request), **form.cleaned_data)
            return redirect(request.path + "#checks")
    amended = AmendedRun(run)
    document, results = amended.document, amended.checked
    checks = results["robustness"]["checks"]
    context = {
        "findings": robustness_findings(document, results),
        "methods": tables.method_table(document, results),
        "experts": tables.expert_table(document, results),
        "ranks": tables.rank_table(document, results, _ROWS),
        "checks": tables.check_table(document, checks),
        "check_findings": check_findings(checks),
        "form": form,
        "takes_references": same_mission(run.document, study.document),
    }
    return render(request, "analysis/decisions/robustness.html", run_context(run) | context)


@study_view()
def chart(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    from analysis.exhibits.decisions import charts  # matplotlib is slow to load, and the server should start without it

    run = _robust_run(study, number)
    if name == "ranks" and not run.results["robustness"]["ranks"]:
        raise Http404
    return chart_image((charts.rank_ranges if name == "ranks" else charts.tornado)(run.document, run.results))


@study_view()
def ask_next(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run, problems = _robust_run(study, number), []
    questions = run.results["robustness"]["to_ask"][:_ROWS]
    least = _WORTH_ASKING * max((each["priority"] for each in questions), default=0.0)
    chosen = suggested = [each["id"] for each in questions[:_SUGGESTED] if each["priority"] > least]
    if request.method == "POST":
        chosen = request.POST.getlist("events")
        try:
            rounds = events_ask_again(study=study, actor=user_of(request), events=chosen)
        except InputError as error:
            problems = error.problems
        else:
            message = ngettext(
                "The next round is open. It has new links, so hand them out.",
                "These events come from different rounds, so a round is open for each. Hand out their new links.",
                len(rounds),
            )
            messages.success(request, message)
            return redirect(rounds[0]) if len(rounds) == 1 else redirect("rounds", study.pk)
    names = node_names(run.document)
    finding = _("No event stands out: none is both disputed and a cause of the result's vagueness.")
    if suggested:
        finding = _("Asking “%(name)s” again would help most.") % {"name": isolated(names[suggested[0]])}
    elif any(each["code"] == "band_unavailable" for each in run.results["warnings"]):
        finding = _("Some fuzzy bands or uncertainty importances did not fit in the run's budget.")
    context = {
        "table": tables.question_table(run.document, run.results, _ROWS),
        "offers": [(each["id"], names[each["id"]], each["id"] in chosen) for each in questions],
        "finding": finding,
        "problems": problems,
    }
    return render(request, "analysis/decisions/ask.html", run_context(run) | context)
