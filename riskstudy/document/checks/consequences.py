"""Checks on substances, weathers, tanks, people, criteria and the site plan. Scenarios have their own module."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from riskstudy import limits
from riskstudy.document.checks import scenarios
from riskstudy.document.checks.common import SHARE_SLACK, part_problem, share_text
from riskstudy.document.schema import Criterion, Document, Substance, Tank, Weather
from riskstudy.document.substances import BUILT_IN, base_of, built_in, hazards_of
from riskstudy.document.tanks import size_of
from riskstudy.problems import Problem, with_suggestion
from riskstudy.translation import gettext as _

# Dished ends and rounding explain this much between a stated volume and that of the dimensions.
_VOLUME_SLACK = 0.02


def faults(document: Document) -> Iterator[Problem]:
    for substance in document.substances:
        yield from _substance_faults(substance)
    yield from _weather_faults(document.weathers)
    for tank in document.tanks:
        yield from _tank_faults(tank)
    for criterion in document.criteria or []:
        yield from _criterion_faults(criterion)
    yield from scenarios.faults(document)


def _is_cas_number(text: str) -> bool:
    if not re.fullmatch(r"[0-9]{2,7}-[0-9]{2}-[0-9]", text):
        return False
    *digits, check = map(int, text.replace("-", ""))
    return sum(place * digit for place, digit in enumerate(reversed(digits), 1)) % 10 == check


def _substance_faults(substance: Substance) -> Iterator[Problem]:
    base = base_of(substance)
    if substance.cas and substance.based_on:
        message = _("A substance is based on a built-in one or has a CAS number, not both.")
        yield part_problem(substance, "conflict", message, "cas")
    elif substance.cas and not _is_cas_number(substance.cas):
        message = _("“%(cas)s” is not a CAS number: its form or its check digit is wrong.") % {"cas": substance.cas}
        yield part_problem(substance, "bad_cas", message, "cas")
    elif base is None and not substance.cas:
        name = substance.based_on or substance.id
        message = _("“%(id)s” is not a built-in substance. Base it on one, or give its CAS number.") % {"id": name}
        yield part_problem(substance, "unknown_id", with_suggestion(message, name, BUILT_IN), "based_on")
    if substance.propane_share is not None and base is not built_in("lpg"):
        yield part_problem(substance, "stray_key", _("Only LPG has a share of propane."), "propane_share")
    hazards = hazards_of(substance.id, [substance])
    if hazards and hazards.lfl_ppm is None and hazards.ufl_ppm is not None:
        yield part_problem(substance, "no_figure", _("Give the lower flammable limit too."), "lfl_ppm")
    elif hazards and hazards.lfl_ppm and hazards.ufl_ppm and hazards.lfl_ppm >= hazards.ufl_ppm:
        message = _("The lower flammable limit must be below the upper one.")
        yield part_problem(substance, "out_of_range", message, "lfl_ppm")
    for key, levels in (("aegl_ppm", substance.aegl_ppm), ("erpg_ppm", substance.erpg_ppm)):
        if levels is not None and (len(levels) != 3 or not _rising(levels)):
            message = _("Give levels 1, 2 and 3, none lower than the one before. One that is not defined is null.")
            yield part_problem(substance, "out_of_range", message, key)


def _rising(values: Sequence[float | None]) -> bool:
    return all(low <= high for low, high in pairwise(value for value in values if value is not None))


def _weather_faults(weathers: list[Weather]) -> Iterator[Problem]:
    for weather in weathers:
        rose = weather.wind_rose
        if rose is not None and weather.wind_from_deg is not None:
            yield part_problem(weather, "conflict", _("Give a wind direction or a wind rose, not both."), "wind_rose")
        if rose is not None and not (4 <= len(rose) <= limits.ROSE_SECTORS and any(rose)):
            message = _("A wind rose has from 4 to %(most)s sectors, not all of them 0.")
            yield part_problem(weather, "out_of_range", message % {"most": limits.ROSE_SECTORS}, "wind_rose")
    if (total := sum(weather.share or 0 for weather in weathers)) > 1 + SHARE_SLACK:
        message = _("The weathers' shares of the year add up to %(total)s, which is more than the whole year.")
        yield Problem("shares_above_one", _("Weathers"), message % {"total": share_text(total)}, field="share")


def _tank_faults(tank: Tank) -> Iterator[Problem]:
    if tank.shape == "sphere" and tank.length_m is not None:
        yield part_problem(tank, "stray_key", _("A sphere has no length."), "length_m")
    size = size_of(tank)
    if size and tank.volume_m3 and abs(size.volume / tank.volume_m3 - 1) > _VOLUME_SLACK:
        message = _("The dimensions give a volume of %(volume)s m³. Leave out the volume or one of the dimensions.")
        yield part_problem(tank, "conflict", message % {"volume": f"{size.volume:.4g}"}, "volume_m3")
    if tank.fill is not None and tank.mass_kg is not None:
        yield part_problem(tank, "conflict", _("Give the fill or the mass, not both."), "mass_kg")
    elif tank.phase == "gas" and (tank.fill is not None or tank.mass_kg is not None):
        message = _("A tank of gas takes a pressure, and no fill or mass.")
        yield part_problem(tank, "stray_key", message, "fill" if tank.mass_kg is None else "mass_kg")


def _criterion_faults(criterion: Criterion) -> Iterator[Problem]:
    if not _rising([criterion.acceptable, criterion.tolerable, criterion.unacceptable]):
        message = _("The limits must rise from acceptable over tolerable to unacceptable.")
        yield part_problem(criterion, "out_of_range", message, "unacceptable")
    if criterion.measure == "fn_curve" and criterion.deaths is None:
        yield part_problem(criterion, "no_figure", _("Give the number of deaths at which the limits hold."), "deaths")
    elif criterion.measure != "fn_curve" and (criterion.deaths is not None or criterion.slope is not None):
        message = _("Only a criterion for the F-N curve has a number of deaths and a slope.")
        yield part_problem(criterion, "stray_key", message, "deaths")


def gaps(document: Document) -> Iterator[Problem]:
    if document.scenarios and not document.weathers:
        yield Problem("no_weather", _("Weathers"), _("The scenarios need at least one weather."), field="weathers")
    shares = [weather.share for weather in document.weathers if weather.share is not None]
    has_risk = any(scenario.outcome for scenario in document.scenarios)
    if has_risk and shares and len(shares) == len(document.weathers) and sum(shares) < 1 - SHARE_SLACK:
        message = _("The weathers' shares of the year add up to %(total)s. A risk needs the whole year.")
        yield Problem("shares_below_one", _("Weathers"), message % {"total": share_text(sum(shares))}, field="share")
    used = {scenario.release.tank for scenario in document.scenarios}
    for tank in document.tanks:
        if tank.id in used:
            yield from _tank_gaps(tank)
    yield from scenarios.gaps(document)


def _tank_gaps(tank: Tank) -> Iterator[Problem]:
    if size_of(tank) is None:
        message = _("Give two of a cylinder's diameter, length and volume, or a sphere's diameter or volume.")
        yield part_problem(tank, "no_figure", message, "diameter_m")
    if tank.phase == "liquid" and tank.fill is None and tank.mass_kg is None:
        yield part_problem(tank, "no_figure", _("Give its fill or the mass that it holds."), "fill")
    if tank.phase == "gas" and tank.pressure_pa is None:
        yield part_problem(tank, "no_figure", _("Give the pressure of its gas."), "pressure_pa")
