"""Hazard zones, and the risk that they come to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from analysis.consequence.drawing import prevailing_wind, wind_to_draw
from analysis.exhibits import curves, inputs, maps
from analysis.exhibits import risk as risks
from analysis.exhibits import zones as reaches
from analysis.exhibits.substances import substance_table, substances_used
from analysis.exhibits.table import Cell, Table, exact, numbers, scenario_name, words
from analysis.exhibits.zones import Case
from analysis.reports.outline import Block, Facts, Figure, Paragraph, Points, Section, paragraphs, section
from analysis.reports.source import Source
from riskstudy.document.scenario_names import quantity_text, release_text, substance_name, tank_name
from riskstudy.document.schema import Document, People
from riskstudy.document.schema.base import keys_of
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated

MOST_SCENARIOS_DRAWN = 24


def zones(source: Source) -> Section | None:
    document, cases = source.document, reaches.cases_of(source.document, source.results)
    if not cases:
        return None
    given = [
        inputs.scenario_table(document),
        inputs.tank_table(document),
        inputs.weather_table(document),
        substance_table(document, substances_used(document), _("Substances"), source.results.get("scenarios")),
    ]
    compared: list[Block] = [*findings(cases), *_map(source, cases), *reaches.comparison_tables(document, cases)]
    parts = [
        section(_("What was modelled"), given),
        section(_("Releases and weathers compared"), compared),
        section(_("Models"), [_model_table(cases)]),
    ]
    return section(_("Zones and harm"), parts)


def appendix(source: Source) -> Section | None:
    cases = reaches.cases_of(source.document, source.results)
    groups = (list(group) for _id, group in groupby(cases, lambda case: case.scenario.id))
    parts = (
        section(scenario_name(group[0].scenario), _scenario(source, group, is_drawn=place < MOST_SCENARIOS_DRAWN))
        for place, group in enumerate(groups)
    )
    return section(_("Appendix: each scenario"), parts, on_new_page=True)


def findings(cases: Sequence[Case]) -> list[Paragraph]:
    found = reaches.zone_findings(cases)
    cautions = dict.fromkeys(warning for cell in found for warning in cell.warnings)
    return [Paragraph(" ".join(cell.text for cell in found)), Paragraph(" ".join(cautions), "note")]


def _model_table(cases: Sequence[Case]) -> Table:
    """Over several scenarios, it would mislead to name the weathers that a model holds in."""
    table = reaches.model_table(cases)
    return replace(table, rows=[[Cell(model.text), cited] for model, cited in table.rows])


def _scenario(source: Source, cases: Sequence[Case], *, is_drawn: bool) -> Iterator[Block]:
    document, scenario = source.document, cases[0].scenario
    name = isolated(scenario_name(scenario))
    facts = [
        substance_name(document, scenario.substance),
        tank_name(document, scenario),
        release_text(scenario.release),
    ]
    yield Paragraph(_("Release") + ": " + " · ".join(isolated(fact) for fact in facts if fact))
    if is_drawn:
        yield from _map(source, cases)
    yield from paragraphs(scenario.description)
    yield Points([f"{isolated(only)}: {text}" if only else text for text, only in reaches.reasons(cases)])
    for table in (reaches.release_table(cases), _zone_table(cases), reaches.harm_table(cases)):
        yield replace(table, title=f"{table.title}: {name}")


def _map(source: Source, cases: Sequence[Case]) -> Iterator[Figure]:
    document, worst = source.document, reaches.worst_case(cases)
    scenario, name = worst.scenario, isolated(scenario_name(worst.scenario))
    if any(zone["outline"] for zone in worst.found["zones"]):
        found = source.results["scenarios"][scenario.id]
        at, wind_from = (found["x_m"], found["y_m"]), wind_to_draw(worst.weather)
        title = _("Zones of “%(scenario)s” in its worst weather, “%(weather)s”")
        title = title if len(document.weathers) > 1 else _("Zones of “%(scenario)s” in “%(weather)s”")
        draw = partial(maps.zones_on_site, document, source.site_picture, worst.found["zones"], at, wind_from)
        is_assumed = prevailing_wind(worst.weather) is None
        remark = _("The study gives no wind direction, so the wind is drawn from the west.") if is_assumed else ""
        yield Figure(title % {"scenario": name, "weather": isolated(worst.weather.name)}, draw, remark)


def _zone_table(cases: Sequence[Case]) -> Table:
    tables = [reaches.zone_table(case.found) for case in cases]
    rows = [[Cell(case.weather.name), *row] for case, table in zip(cases, tables, strict=True) for row in table.rows]
    return replace(tables[0], columns=[*words(_("Weather")), *tables[0].columns], rows=rows)


def risk(source: Source) -> Section | None:
    if "risk" not in source.results:
        return None
    document, found = source.document, source.results["risk"]
    cases = reaches.cases_of(document, source.results)
    figures = [[Cell(name), cell] for name, cell in risks.key_figures(found)]
    rankings = [risks.cause_ranking(document, found, barriers=each) for each in (False, True)]
    blocks: list[Block | None] = [
        Paragraph(" ".join(risks.risk_sentences(document, found))),
        Table(_("Risk"), [*words(_("Quantity")), *numbers(_("Value"))], figures),
        risks.verdict_table(document, found),
        risks.records_table(document, found),
        section(
            _("People and outcomes"), [_people(document), inputs.place_table(document), inputs.share_table(document)]
        ),
        section(_("Individual risk"), _individual(source)),
        section(_("F-N curve"), _societal(source)),
        section(_("Where the risk comes from"), [risks.scenario_ranking(document, found, cases), *rankings]),
    ]
    return section(_("Risk"), blocks)


def _people(document: Document) -> Facts:
    people, keys, rows = document.people, keys_of(People), []
    if people.density_per_m2:
        rows.append((_(keys["density_per_m2"].label), exact(people.density_per_m2)))
        rows.append((_(keys["indoor_share"].label), quantity_text(people.indoor_share, "share")))
    if people.boundary_m:
        rows.append((_(keys["boundary_m"].label), exact(people.boundary_m)))
    return Facts(rows)


def _individual(source: Source) -> Iterator[Block]:
    document, found = source.document, source.results["risk"]
    yield Paragraph(" ".join(risks.individual_risk_sentences(document, found)))
    if found["contours"]:
        draw = partial(maps.risk_contours, document, source.site_picture, found["contours"])
        yield Figure(_("Individual risk on the site"), draw)
    yield risks.contour_table(found)
    yield risks.place_risks(document, found)
    if found["by_distance"]:
        remark = risks.distance_remark(found)
        yield Figure(_("Individual risk by distance"), partial(curves.risk_by_distance, document, found), remark)
        yield risks.distance_table(found)


def _societal(source: Source) -> Iterator[Block]:
    if (found := source.results["risk"])["fn_curve"]:
        remark = _(
            "How often an accident kills N people or more. Where the curve lies above a limit, "
            "the risk is unacceptable."
        )
        yield Figure(_("F-N curve"), partial(curves.fn_curve, source.document, found), remark)
        yield risks.fn_table(found)
