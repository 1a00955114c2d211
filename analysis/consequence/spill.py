"""What leaves its container, in what state and how fast."""

import math
from dataclasses import dataclass, field
from typing import Literal

from analysis.consequence import outflow
from analysis.consequence.atmosphere import Air
from analysis.consequence.constants import GAS_CONSTANT, HOUR, ImpossibleError
from analysis.consequence.notes import Notes
from analysis.consequence.outflow import Flow
from analysis.consequence.properties import Fluid
from analysis.consequence.wording import temperature_text
from riskstudy.document.schema import Release, Tank
from riskstudy.document.tanks import TankSize, size_of
from riskstudy.translation import gettext as _

_IDEAL_GAS_UP_TO = 5e6
_LEAST_OVERPRESSURE = 10.0


@dataclass(frozen=True)
class Spill:
    state: Literal["gas", "liquid", "flashing"]
    temperature: float
    mass: float | None
    """None for a pool of no stated mass."""
    flow: Flow | None = None
    """None where all comes out at once."""
    flash_fraction: float = 0.0
    speed: float | None = None
    """In the hole. None where that is not known, and 0 where no pressure drives a jet."""
    pool_area: float | None = None
    bund_area: float = math.inf
    vessel_volume: float | None = None
    notes: Notes = field(default_factory=Notes)


def known_spill(release: Release, fluid: Fluid, air: Air, *, liquid: bool) -> Spill:
    """A known pool, rate or mass. The last two go straight into the air unless the effect needs a `liquid`."""
    temperature = release.temperature_k or air.temperature
    flow = Flow.steady(release.rate_kg_s, release.duration_s or HOUR) if release.rate_kg_s else None
    mass = flow.total if flow else release.mass_kg
    notes = Notes(["known_release"])
    if release.kind != "pool" and not liquid:
        if release.temperature_k:
            _require_unfrozen(fluid, temperature)
        notes.explain("known_vapour")
        return Spill("gas", temperature, mass, flow, notes=notes)
    _require_unfrozen(fluid, temperature)
    return Spill("liquid", temperature, mass, flow, pool_area=release.area_m2, notes=notes)


def tank_spill(release: Release, tank: Tank, fluid: Fluid, air: Air) -> Spill:
    size = size_of(tank)
    assert size is not None
    area = None
    if release.hole_diameter_m:
        coefficient = release.discharge_coefficient or outflow.DISCHARGE_COEFFICIENT
        area = outflow.effective_area(release.hole_diameter_m, coefficient)
    spill = _gas_spill if tank.phase == "gas" else _liquid_spill
    return spill(release, tank, size, area, fluid, air)


def _require_unfrozen(fluid: Fluid, temperature: float) -> None:
    if temperature < fluid.melting_point:
        message = _(
            "The substance is solid at %(temperature)s: it melts at %(melting)s. "
            "If that is wrong, give the substance its melting point."
        )
        values = {"temperature": temperature_text(temperature), "melting": temperature_text(fluid.melting_point)}
        raise ImpossibleError(message % values, "temperature_k")


def require_liquid(fluid: Fluid, temperature: float) -> None:
    _require_unfrozen(fluid, temperature)
    if temperature > fluid.warmest_liquid:
        message = _(
            "The substance is no liquid at %(temperature)s: its critical point is at %(critical)s. "
            "Give a lower temperature, or describe a tank of gas."
        )
        values = {
            "temperature": temperature_text(temperature),
            "critical": temperature_text(fluid.critical_temperature),
        }
        raise ImpossibleError(message % values, "temperature_k")


def _liquid_spill(release: Release, tank: Tank, size: TankSize, area: float | None, fluid: Fluid, air: Air) -> Spill:
    temperature, notes = tank.temperature_k or air.temperature, Notes()
    require_liquid(fluid, temperature)
    density, vapour_pressure = fluid.liquid_density(temperature), fluid.vapour_pressure(temperature)
    fill = tank.fill or (tank.mass_kg or 0) / (density * size.volume)
    if fill > 1:
        message = _("Tank “%(id)s” holds at most %(most)s kg of this liquid at %(temperature)s.")
        values = {
            "id": tank.name,
            "most": f"{math.floor(density * size.volume):,}",
            "temperature": temperature_text(temperature),
        }
        raise ImpossibleError(message % values, "tank")
    if tank.pressure_pa and tank.pressure_pa < 0.98 * vapour_pressure:
        notes.warn("pressure_below_vapour")
    overpressure = max(tank.pressure_pa or 0, vapour_pressure, air.pressure) - air.pressure
    flash = fluid.flash_fraction(temperature, air.pressure)
    mass, flow, speed = fill * size.volume * density, None, None
    if area is None:
        notes.use("rupture")
        if flash and tank.fill:
            # A stated mass is all that the tank holds, but a fill leaves out the vapour over the liquid.
            mass += (1 - fill) * size.volume / fluid.saturated_vapour_volume(temperature)
    else:
        hole_height, level = release.hole_height_m or 0.0, outflow.liquid_height(tank.shape, size, fill)
        if hole_height >= level * (1 - 1e-3):
            message = _("The hole lies above the liquid, which stands %(level)s m high. Only vapour would leave it.")
            raise ImpossibleError(message % {"level": f"{level:.3g}"}, "hole_height_m")
        flow = outflow.draining(tank.shape, size, fill, hole_height, area, density, overpressure)
        flow = flow.until(release.duration_s or math.inf)
        mass, speed = flow.total, (float(flow.rates[0]) / (area * density) if overpressure > 0 else 0.0)
        notes.use("liquid_hole")
        if flash and hole_height and release.duration_s != flow.duration:
            notes.warn("vapour_after_draining")
    if flash:
        notes.use("flash")
    state: Literal["flashing", "liquid"] = "flashing" if flash else "liquid"
    bund = tank.bund_area_m2 or math.inf
    return Spill(state, temperature, mass, flow, flash, speed, None, bund, size.volume, notes)


def _gas_spill(release: Release, tank: Tank, size: TankSize, area: float | None, fluid: Fluid, air: Air) -> Spill:
    temperature, pressure = tank.temperature_k or air.temperature, tank.pressure_pa or 0.0
    if pressure < air.pressure + _LEAST_OVERPRESSURE:
        message = _(
            "The gas in tank “%(id)s” is not above the air's pressure, so none flows out. Pressures are absolute."
        )
        raise ImpossibleError(message % {"id": tank.name}, "tank")
    if temperature < fluid.critical_temperature and pressure > 1.02 * (most := fluid.vapour_pressure(temperature)):
        message = _("At %(temperature)s this gas condenses above %(pressure)s bar. Describe a tank of liquid.")
        raise ImpossibleError(
            message % {"temperature": temperature_text(temperature), "pressure": f"{most / 1e5:.3g}"}, "tank"
        )
    density, notes = fluid.gas_density(temperature, pressure), Notes(["rupture" if area is None else "gas_hole"])
    if pressure > _IDEAL_GAS_UP_TO:
        notes.warn("ideal_gas")
    if area is None:
        return Spill("gas", temperature, density * size.volume, notes=notes)
    ratio = fluid.heat_capacity_ratio(temperature)
    flow = outflow.blowdown(size.volume, density, pressure, air.pressure, ratio, area)
    flow = flow.until(release.duration_s or math.inf)
    speed = min(sound_speed(fluid, temperature), math.sqrt(2 * (pressure - air.pressure) / density))
    return Spill("gas", temperature, flow.total, flow, speed=speed, notes=notes)


def sound_speed(fluid: Fluid, temperature: float) -> float:
    return math.sqrt(fluid.heat_capacity_ratio(temperature) * GAS_CONSTANT * temperature / fluid.molar_mass)
