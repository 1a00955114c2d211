"""A run's page for its risk."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from analysis.consequence.results import RiskResult
from analysis.exhibits import risk as exhibits
from analysis.exhibits.names import FRAMINGS
from analysis.exhibits.zones import cases_of
from analysis.models import Run
from analysis.pages.results.consequences import scenario_link
from analysis.pages.results.context import finished_run, grouped_warnings, run_context
from analysis.pages.results.map_choice import framing_in
from analysis.services.site_plan_selectors import picture_content
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import chart_image

LEADING_CAUSES = 10


def _risk_of(run: Run) -> RiskResult:
    if "risk" not in run.results:
        raise Http404
    return run.results["risk"]


@study_view()
def risk(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    document, found = run.document, _risk_of(run)
    most = None if "all" in request.GET else LEADING_CAUSES
    causes = [exhibits.cause_ranking(document, found, barriers=barriers, most=most) for barriers in (False, True)]
    context = run_context(run)
    context |= {
        "risk": found,
        "sentences": exhibits.risk_sentences(document, found),
        "warnings": grouped_warnings(run),
        "verdicts": exhibits.verdict_table(document, found),
        "meaning": exhibits.individual_risk_sentences(document, found),
        "distance_remark": exhibits.distance_remark(found),
        "contours": exhibits.contour_table(found),
        "distances": exhibits.distance_table(found),
        "fn_points": exhibits.fn_table(found),
        "places": exhibits.place_risks(document, found),
        "scenarios": exhibits.scenario_ranking(document, found, cases_of(document, run.results)),
        "causes": [table for table in causes if table.rows],
        "has_more_causes": sum(len(table.rows) for table in causes) < len(found["causes"]),
        "records": exhibits.records_table(document, found),
        "scenario_link": scenario_link(run),
        "figures": exhibits.key_figures(found),
        "framing": framing_in(request.GET),
        "framings": {key: _(name) for key, name in FRAMINGS.items()},
    }
    return render(request, "analysis/results/consequences/risk.html", context)


@study_view()
def chart(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    from analysis.exhibits import curves, maps  # matplotlib is slow to load, and the server should start without it

    run = finished_run(study, number)
    document, found = run.document, _risk_of(run)
    if name == "contours" and found["contours"]:
        picture = picture_content(study, document)
        return chart_image(
            maps.risk_contours(
                document, picture, found["contours"], framing_in(request.GET), narrow="narrow" in request.GET
            )
        )
    if name == "distance" and found["by_distance"]:
        return chart_image(curves.risk_by_distance(document, found))
    if name == "fn" and found["fn_curve"]:
        return chart_image(curves.fn_curve(document, found))
    raise Http404
