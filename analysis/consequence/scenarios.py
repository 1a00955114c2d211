"""Each scenario's results in each weather."""

from collections.abc import Iterator

import numpy as np

from analysis.consequence.constants import FARTHEST, HOUR, ImpossibleError
from analysis.consequence.effects import Case, Effect
from analysis.consequence.lethal_map import LEAST_COUNTED, LethalMap, lethal_map
from analysis.consequence.notes import rounded
from analysis.consequence.outflow import Flow
from analysis.consequence.results import BurnDistance, ReleaseResult, ScenarioResult, WeatherResult, Zone
from analysis.consequence.zones import Outline, ends, outline, zone
from riskstudy.document.checks.common import part_problem
from riskstudy.document.schema import Document, Scenario
from riskstudy.document.substances import levels_of
from riskstudy.problems import Problem
from riskstudy.reading.units import STANDARD_PRESSURE

LETHAL_PERCENTS = (99.0, 50.0, 10.0, 1.0)
_BURN_PERCENTS = (50.0, 1.0)
_CURVE_POINTS = 30


def problems(document: Document) -> Iterator[Problem]:
    """What only physical properties can refuse, in a study with no fault or gap. One for each scenario at most."""
    for scenario in document.scenarios:
        try:
            for weather in document.weathers:
                Case(document, scenario, weather)
        except ImpossibleError as error:
            yield part_problem(scenario, "impossible", str(error), error.field)


def position_of(document: Document, scenario: Scenario) -> tuple[float, float]:
    release = scenario.release
    x, y = next(((tank.x_m, tank.y_m) for tank in document.tanks if tank.id == release.tank), (0.0, 0.0))
    return x if release.x_m is None else release.x_m, y if release.y_m is None else release.y_m


def scenario_result(document: Document, case: Case, weathers: dict[str, WeatherResult]) -> ScenarioResult:
    hazards, (x, y) = case.hazards, position_of(document, case.scenario)
    return {
        "effect": case.scenario.effect,
        "substance": {
            "id": hazards.id,
            "molar_mass_g_mol": rounded(1000 * case.fluid.molar_mass, 4),
            "boiling_point_k": rounded(case.fluid.boiling_point(STANDARD_PRESSURE), 4),
            "sources": hazards.source_keys,
            "overridden": sorted(hazards.overridden),
            "found": case.fluid.names,
            "lfl_ppm": hazards.lfl_ppm,
            "ufl_ppm": hazards.ufl_ppm,
            "reactivity": hazards.reactivity,
        },
        "x_m": x,
        "y_m": y,
        "weathers": weathers,
    }


def weather_result(document: Document, case: Case) -> tuple[WeatherResult, LethalMap | None]:
    effect, notes = case.effect(), case.notes
    zones = [
        _with_doubts(zone(outline(effect.intensity, level), level, effect.unit, name), effect, level)
        for level, name in levels_of(case.scenario, case.hazards)
    ]
    lethal: dict[float, Outline | None] = {}
    found, reach = None, 0.0
    if lethality := effect.lethality:
        lethal = {each: outline(lambda x, y: lethality(x, y).unprotected, each / 100) for each in LETHAL_PERCENTS}
        counted = outline(lambda x, y: lethality(x, y).highest, LEAST_COUNTED)
        reach = counted.farthest if counted else 0.0
        if case.scenario.outcome or document.people.counted:
            found = lethal_map(lethality, reach, position_of(document, case.scenario), case.weather, document.people)
    result: WeatherResult = {
        "zones": zones,
        "lethal_zones": [_with_doubts(zone(each, percent, "%"), effect, None) for percent, each in lethal.items()],
        "burns": list(_burns(effect)),
        "release": _release(case),
        "figures": notes.figures,
        "deaths": rounded(found.deaths) if found and document.people.counted else None,
        "models": notes.models,
        "reasons": notes.reasons,
        "warnings": notes.warnings,
    }
    if rounded(min(reach, FARTHEST)) > max((each["distance_m"] for each in result["lethal_zones"]), default=0):
        result["indoor_deaths_m"] = rounded(reach)
    return result, found


def _with_doubts(found: Zone, effect: Effect, level: float | None) -> Zone:
    if found["outline"]:
        found["warnings"] += effect.doubts(level, found["downwind_m"])
    return found


def _burns(effect: Effect) -> Iterator[BurnDistance]:
    for degree, share in effect.burns.items():
        for percent in _BURN_PERCENTS:
            reach = ends(share, percent / 100)
            yield {"degree": degree, "percent": percent, "distance_m": rounded(reach[1]) if reach else 0.0}


def _release(case: Case) -> ReleaseResult:
    spill, flow = case.spill, case.spill.flow
    mass = None if spill.mass is None else rounded(spill.mass)
    result: ReleaseResult = {
        "mass_kg": mass,
        "first_hour_kg": rounded(flow.by(HOUR)) if flow else mass,
        "peak_rate_kg_s": rounded(flow.rates.max()) if flow else None,
        "duration_s": rounded(flow.duration) if flow else None,
        "rate_over_time": _curve(flow) if flow else [],
    }
    if spill.flash_fraction:
        result["flash_fraction"] = rounded(spill.flash_fraction)
    if case.pool_area:
        result["pool_area_m2"] = rounded(case.pool_area)
    if vapour := case.vapour:
        result["airborne_first_hour_kg"] = rounded(vapour.mass)
        if vapour.duration:
            result["airborne_rate_kg_s"] = rounded(vapour.mass / vapour.duration)
    if case.pool:
        result["evaporation_over_time"] = _curve(case.pool.flow)
    return result


def _curve(flow: Flow) -> list[list[float]]:
    """A flow that ends within the hour ends on a rate of 0."""
    end, steady = min(flow.duration, HOUR), len(flow.times) == 2
    times = end * np.linspace(0, 1, 2 if steady else _CURVE_POINTS) ** 2
    rates = np.interp(times, (flow.times[1:] + flow.times[:-1]) / 2, flow.rates)
    points = [[rounded(time), rounded(rate)] for time, rate in zip(times.tolist(), rates.tolist(), strict=True)]
    return points + ([[rounded(end), 0.0]] if flow.duration < HOUR else [])
