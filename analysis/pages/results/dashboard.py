import json

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import replace_url
from django_htmx.middleware import HtmxDetails

from analysis.exhibits import tree
from analysis.exhibits.dependence import comparison_sentence
from analysis.exhibits.findings import answer_sentences, leading_causes, period_text
from analysis.exhibits.outcome_rankings import leading_outcomes
from analysis.models import State
from analysis.pages.results import sections, working
from analysis.pages.results.consequences import summary_of
from analysis.pages.results.context import finished_run, grouped_warnings, run_context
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
from riskstudy.web.fragments import wants_fragment

LEADING_CAUSES = 6


@study_view()
def dashboard(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = get_object_or_404(runs_of(study), number=number)
    if run.state != State.DONE:
        context = {"study": study, "run": run, "waiting": waiting_reason(run.state, run.created_at)}
        return render(request, "analysis/run_without_results.html", context)
    if run.document.zones_only:
        return redirect("run-zones", study.pk, number)
    top = run.results["top"]
    context = run_context(run) | {
        "sentences": answer_sentences(run.document, run.results),
        "warnings": grouped_warnings(run),
        "consequences": summary_of(run),
        "leading_outcomes": leading_outcomes(run.document, run.results),
        "causes": leading_causes(run.document, run.results)[:LEADING_CAUSES],
        "dependence_sentence": comparison_sentence(run.results),
        "diagram": tree_of(run, selected=request.GET.get("node"), cut_set=request.GET.getlist("cut")),
        "sections": sections.dashboard_sections(run, request.GET),
        "categories": tree.category_table(run.results),
        "band": tree.band_table(top["alpha_cuts"]) if "alpha_cuts" in top else None,
        "percentiles": tree.percentile_table(run.results) if "simulation" in run.results else None,
        "upper_bound_is_rough": tree.upper_bound_is_rough(top),
    }
    return render(request, "analysis/results/run.html", context)


@study_view()
def section(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    """A part of the dashboard: by itself for a swap, and else as a page."""
    run = finished_run(study, number)
    shown = sections.section_of(run, name, request.GET)
    context = run_context(run) | {"section": shown}
    if not wants_fragment(request):
        return render(request, "analysis/results/section.html", context)
    shown_at = HtmxDetails(request).current_url_abs_path
    # Unless told an address, htmx would put that of the link in the address bar.
    address = sections.address_showing(shown_at or run.get_absolute_url(), name, shown)
    return replace_url(render(request, shown.template, context), address)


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
    event = results["events"].get(event_id)
    if name == "band" and "alpha_cuts" in results["top"]:
        return chart_image(charts.band(results))
    if name == "simulation" and "simulation" in results:
        return chart_image(charts.histogram(results))
    if name == "time" and "over_time" in results["top"]:
        return chart_image(charts.over_time(results))
    if name == "aggregate" and event and (possibility := event.get("possibility")) is not None:
        scale = working.scale_behind(run, event_id)
        return chart_image(charts.aggregate(event["aggregate"], possibility, scale))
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
