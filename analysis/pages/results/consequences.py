"""A run's pages for its hazard zones, and the page on how good their models are."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from analysis.exhibits import inputs, risk, zones
from analysis.exhibits.substances import substance_table
from analysis.exhibits.table import scenario_name
from analysis.exhibits.validation import validation_tables
from analysis.exhibits.zones import Case
from analysis.models import Run
from analysis.pages.results.context import finished_run, grouped_warnings, run_context
from analysis.pages.results.map_choice import MapChoice, framing_in
from analysis.services.site_plan_selectors import picture_content, picture_of
from riskstudy.document.scenario_names import release_text, substance_name, tank_name
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import chart_image


def summary_of(run: Run) -> dict[str, Any] | None:
    """What the run's first page says of its consequences."""
    if not (cases := zones.cases_of(run.document, run.results)):
        return None
    found = run.results.get("risk")
    return {"zones": zones.zone_findings(cases), "risk": found and risk.risk_sentences(run.document, found)}


def scenario_link(run: Run) -> str:
    return reverse("run-scenario", args=[run.study_id, run.number]) + "?scenario="


def _chart_address(run: Run, name: str, **query: object) -> str:
    return reverse("run-zones-chart", args=[run.study_id, run.number, name]) + "?" + urlencode(query)


def _cases_of_scenario(run: Run, id_: str | None) -> list[Case]:
    if cases := [case for case in zones.cases_of(run.document, run.results) if case.scenario.id == id_]:
        return cases
    raise Http404


def _map_context(request: HttpRequest, run: Run, cases: Sequence[Case]) -> dict[str, Any]:
    choice = MapChoice(cases, request.GET)
    return {
        "choice": choice,
        "map_url": _chart_address(run, "site", **choice.data),
        "has_picture": picture_of(run.study, run.document) is not None,
        "map_cautions": zones.zone_cautions(choice.case.found, choice.zones),
    }


@study_view()
def consequences(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    if not run.document.scenarios:
        raise Http404
    cases = zones.cases_of(run.document, run.results)
    is_complete = len(run.results["scenarios"]) == len(run.document.scenarios)
    context = run_context(run) | {
        # The others stand beside their numbers here.
        "warnings": [] if is_complete else grouped_warnings(run),
        "comparisons": zones.comparison_tables(run.document, cases),
        "weathers": inputs.weather_table(run.document),
        "scenario_link": scenario_link(run),
    }
    if cases:
        context |= _map_context(request, run, cases) | {"findings": zones.zone_findings(cases)}
    return render(request, "analysis/results/consequences/zones.html", context)


@study_view()
def scenario(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    document, cases = run.document, _cases_of_scenario(run, request.GET.get("scenario"))
    shown = cases[0].scenario
    footprints = [
        {
            "weather": weather,
            "about": inputs.weather_text(weather),
            "table": zones.zone_table(found),
            "url": _chart_address(run, "footprint", scenario=shown.id, weather=weather.id),
        }
        for _scenario, weather, found in cases
    ]
    facts = [substance_name(document, shown.substance), tank_name(document, shown), release_text(shown.release)]
    context = run_context(run) | _map_context(request, run, cases)
    context |= {
        "scenario": shown,
        "name": scenario_name(shown),
        "facts": list(filter(None, [*facts, shown.id])),
        "cautions": zones.cautions(cases),
        "footprints": footprints,
        "harm": zones.harm_table(cases),
        "release": zones.release_table(cases),
        "release_url": zones.has_release_curve(cases) and _chart_address(run, "release", scenario=shown.id),
        "reasons": zones.reasons(cases),
        "models": zones.model_table(cases),
        "substance": substance_table(document, [shown.substance], facts[0], run.results["scenarios"]),
    }
    return render(request, "analysis/results/consequences/scenario.html", context)


@study_view()
def chart(request: HttpRequest, study: Study, number: int, name: str) -> HttpResponse:
    from analysis.exhibits import curves, maps  # matplotlib is slow to load, and the server should start without it

    run = finished_run(study, number)
    cases = _cases_of_scenario(run, request.GET.get("scenario"))
    choice = MapChoice(cases, request.GET)
    if name == "release" and zones.has_release_curve(cases):
        return chart_image(curves.release_over_time(cases))
    if name == "footprint":
        others = [zone for case in cases for zone in case.found["zones"]]
        return chart_image(maps.footprint(choice.case.found["zones"], same_scale_as=others))
    if name == "site":
        found, picture = run.results["scenarios"][choice.case.scenario.id], picture_content(study, run.document)
        at = found["x_m"], found["y_m"]
        return chart_image(
            maps.zones_on_site(
                run.document,
                picture,
                choice.zones,
                at,
                choice.wind,
                framing_in(request.GET),
                narrow="narrow" in request.GET,
            )
        )
    raise Http404


def validation(request: HttpRequest) -> HttpResponse:
    return render(request, "analysis/results/consequences/validation.html", {"tables": validation_tables()})
