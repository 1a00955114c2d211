import json
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.middleware import HtmxDetails

from analysis.exhibits.dependence import comparison_sentence
from analysis.exhibits.findings import answer_sentences, leading_causes, named_categories, period_text
from analysis.exhibits.outcome_rankings import leading_outcomes
from analysis.models import State
from analysis.pages.results import tables, working
from analysis.pages.results.consequences import summary_of
from analysis.pages.results.context import finished_run, run_context
from analysis.pages.results.forms import CutSetFilter
from analysis.pages.results.tree import tree_figures, tree_of
from analysis.services.run_selectors import runs_of, waiting_reason
from analysis.services.runs import gate_importance_ask
from riskstudy.accounts.selectors import user_of
from riskstudy.diagrams.files import CONTENT_TYPES, tree_file
from riskstudy.diagrams.pages import tree_pages
from riskstudy.document.schema import Gate
from riskstudy.document.study_file import write_study
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.web.downloads import chart_image, download
from riskstudy.web.error_messages import errors_as_messages

LEADING_CAUSES = 6
ROUNDING = 1e-9


@study_view()
def dashboard(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = get_object_or_404(runs_of(study), number=number)
    if run.state != State.DONE:
        context = {"study": study, "run": run, "waiting": waiting_reason(run.state, run.created_at)}
        return render(request, "analysis/run_without_results.html", context)
    if run.document.zones_only:
        return redirect("run-zones", study.pk, number)
    context = run_context(run) | {
        "sentences": answer_sentences(run.document, run.results),
        "warnings": tables.grouped_warnings(run),
        "consequences": summary_of(run),
        "leading_outcomes": leading_outcomes(run.document, run.results),
        "causes": leading_causes(run.document, run.results)[:LEADING_CAUSES],
        "dependence_sentence": comparison_sentence(run.results),
        "diagram": tree_of(run, selected=request.GET.get("node"), cut_set=request.GET.getlist("cut")),
        "events": tables.ranking(run, "events"),
        "gates": tables.ranking(run, "gates"),
        "categories": named_categories(run.results),
    }
    if run.results["cut_sets"]:
        top = run.results["top"]
        context |= {
            "filter": CutSetFilter(run, {}),
            "listing": tables.cut_set_listing(run),
            "upper_bound_is_rough": (top["upper_bound_error"] or 0) > ROUNDING * (top["upper_bound"] or 0),
        }
    return render(request, "analysis/results/run.html", context)


def _section(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    """A part of the dashboard: by itself for a swap, and else as a page."""
    page = template if HtmxDetails(request) else "analysis/results/section.html"
    return render(request, page, context | {"section": template})


@study_view()
def ranking(request: HttpRequest, study: Study, number: int, kind: str) -> HttpResponse:
    run = finished_run(study, number)
    table = tables.ranking(run, kind, request.GET.get("by"), request.GET.get("page"))
    return _section(request, "analysis/results/ranking.html", run_context(run) | {"ranking": table})


@study_view()
def cut_sets(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    if not run.results["cut_sets"]:
        raise Http404
    form = CutSetFilter(run, request.GET)
    listing = (
        tables.cut_set_listing(run, page=request.GET.get("page"), **form.cleaned_data) if form.is_valid() else None
    )
    return _section(request, "analysis/results/cut_sets.html", run_context(run) | {"filter": form, "listing": listing})


@study_view(write=Role.VIEWER)
def node_working(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    node = working.node_in(run, request.GET.get("node"))
    if node is None:
        raise Http404
    if request.method == "POST":
        with errors_as_messages(request):
            gate_importance_ask(run=run, actor=user_of(request), gate=node.id)
        return redirect(request.get_full_path())
    context = (
        run_context(run) | working.working_of(run, node) | {"period": period_text(run.document.mission_time_hours)}
    )
    kind = "gate" if isinstance(node, Gate) else "event" if node.id in run.results["events"] else "implied"
    return render(request, f"analysis/results/{kind}.html", context)


@study_view()
def chart(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    # matplotlib is slow to load, and the server should start without it.
    from analysis.exhibits import tree_charts as charts

    run = finished_run(study, number)
    results = run.results
    event_id = request.GET.get("node", "")
    event = results["events"].get(event_id, {})
    if name == "band" and "alpha_cuts" in results["top"]:
        return chart_image(charts.band(results))
    if name == "simulation" and "simulation" in results:
        return chart_image(charts.histogram(results))
    if name == "time" and "over_time" in results["top"]:
        return chart_image(charts.over_time(results))
    if name == "aggregate" and event.get("possibility") is not None:
        scale = working.scale_behind(run, event_id)
        return chart_image(charts.aggregate(event["aggregate"], event["possibility"], scale))
    raise Http404


@study_view()
def diagram_file(request: HttpRequest, study: Study, number: int, ending: str) -> HttpResponse:
    run = finished_run(study, number)
    with errors_as_messages(request):
        content = tree_file(run.document, ending, **tree_figures(run))
        return download(content, CONTENT_TYPES[ending], title=study.title, ending=f".run-{number}.{ending}")
    return redirect(run)


@study_view()
def print_view(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    pages = tree_pages(run.document, **tree_figures(run))
    return render(request, "diagrams/print.html", {"study": study, "run": run, "pages": pages})


@study_view()
def results_file(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    content = json.dumps(finished_run(study, number).results, ensure_ascii=False, indent=1).encode()
    return download(content, "application/json", title=study.title, ending=f".run-{number}.results.json")


@study_view()
def frozen_file(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    content = write_study(get_object_or_404(runs_of(study), number=number).document)
    return download(content, "application/json", title=study.title, ending=f".run-{number}.study.json")
