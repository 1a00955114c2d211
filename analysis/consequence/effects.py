"""One scenario in one weather: from its release to a field on the ground and the deaths that it causes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.consequence import blast, harm
from analysis.consequence.atmosphere import WEAKEST_WIND, Air
from analysis.consequence.clouds import Cloud
from analysis.consequence.constants import MINUTE, Array, Field, ImpossibleError
from analysis.consequence.dispersion import cloud_of
from analysis.consequence.fires import Fire, Fireball, JetFire, PoolFire, burning_rate
from analysis.consequence.notes import Notes
from analysis.consequence.pool import LEAST_DEPTH, Evaporation, diameter_of
from analysis.consequence.properties import Fluid
from analysis.consequence.spill import Spill, known_spill, require_liquid, sound_speed, tank_spill
from analysis.consequence.vapour import Vapour, vapour_of
from analysis.consequence.zones import ends
from riskstudy.document.schema import Document, Scenario, Weather
from riskstudy.document.substances import hazards_of
from riskstudy.translation import gettext as _

_NEAR_FIELD = 100.0
_POOL_FIRE_RANGE = (1.0, 200.0)
_STRONGEST_TESTED_JET = 30.0
_LARGEST_FIREBALL = 5e6
_DEEPEST_POOL = 30.0


@dataclass
class Effect:
    intensity: Field
    unit: str
    lethality: harm.Lethality | None
    burns: dict[int, Field] = field(default_factory=dict)
    doubts: Callable[[float | None, float], list[str]] = lambda level, distance: []
    """The warnings for a zone that reaches so far. A zone of deaths has no level."""


class Case:
    """Making one checks the scenario against its substance's properties, and may raise ImpossibleError."""

    def __init__(self, document: Document, scenario: Scenario, weather: Weather) -> None:
        hazards = hazards_of(scenario.substance, document.substances)
        assert hazards is not None
        self.scenario, self.weather, self.people, self.hazards = scenario, weather, document.people, hazards
        self.fluid, self.air = Fluid.of(hazards), Air.of(weather)
        self.tank = next((tank for tank in document.tanks if tank.id == scenario.release.tank), None)
        self.spill = self._spill()
        self.notes = self.spill.notes
        self.vapour: Vapour | None = None
        self.pool: Evaporation | None = None
        self.pool_area: float | None = None
        self._require_possible()
        if weather.wind_m_s < WEAKEST_WIND and scenario.effect not in ("jet_fire", "fireball", "bleve"):
            self.notes.warn("calm")
        if hazards.id == "lpg" and "propane_share" not in hazards.overridden:
            self.notes.warn("lpg_composition")
        if self.fluid.is_estimated:
            self.notes.warn("estimated_properties")

    def _spill(self) -> Spill:
        release, effect = self.scenario.release, self.scenario.effect
        if self.tank:
            return tank_spill(release, self.tank, self.fluid, self.air)
        return known_spill(release, self.fluid, self.air, liquid=effect in ("pool_fire", "bleve"))

    def _require_possible(self) -> None:
        spill, effect, fluid = self.spill, self.scenario.effect, self.fluid
        if effect not in ("toxic", "flash_fire", "bleve") or self._bleve_burns:
            _heat = fluid.heat_of_combustion
        if spill.pool_area and spill.mass and spill.mass > 1000 * _DEEPEST_POOL * spill.pool_area:
            raise ImpossibleError(_("So much liquid cannot lie in a pool of that area."), "mass_kg")
        if effect == "jet_fire" and spill.speed == 0:
            message = _("No pressure drives a jet from this tank. Its liquid would burn as a pool fire.")
            raise ImpossibleError(message, "effect")
        if effect == "pool_fire" and spill.flash_fraction >= 1:
            raise ImpossibleError(_("All of the liquid flashes to vapour, so no pool forms."), "effect")
        if effect == "bleve" and self._burst_temperature() <= fluid.boiling_point(self.air.pressure) + 0.1:
            message = _("The liquid is not above its boiling point. Give the pressure at which the vessel bursts.")
            raise ImpossibleError(message, "burst_pressure_pa")

    @property
    def _bleve_burns(self) -> bool:
        return self.scenario.effect == "bleve" and self.scenario.with_fireball and self.hazards.flammable

    def _burst_temperature(self) -> float:
        if self.scenario.burst_pressure_pa is None:
            require_liquid(self.fluid, self.spill.temperature)
            return self.spill.temperature
        return self.fluid.boiling_point(self.scenario.burst_pressure_pa)

    def effect(self) -> Effect:
        return {
            "toxic": self._toxic,
            "flash_fire": self._flash_fire,
            "explosion": self._explosion,
            "pool_fire": self._pool_fire,
            "jet_fire": self._jet_fire,
            "fireball": self._fireball,
            "bleve": self._bleve,
        }[self.scenario.effect]()

    def _cloud(self, *, flammable: bool) -> Cloud:
        release = self.scenario.release
        self.vapour, self.pool = vapour_of(self.spill, self.fluid, self.air, release.height_m)
        self.pool_area = self.pool.area if self.pool else None
        if flammable and self.spill.speed and not self.pool and self.vapour.duration:
            self.notes.warn("jet_momentum")
        if flammable and 1e6 * self.vapour.strength < (self.hazards.lfl_ppm or 0):
            self.notes.warn("too_cold_to_burn")
        return cloud_of(self.vapour, self.notes, self.scenario.dispersion, flammable=flammable)

    def _cloud_effect(self, cloud: Cloud, lethality: harm.Lethality | None) -> Effect:
        def doubts(level: float | None, distance: float) -> list[str]:
            reached = level or float(cloud.ppm(np.array([distance]), np.zeros(1))[0])
            found = {
                "near_field": distance < _NEAR_FIELD,
                "extrapolated": reached < cloud.weakest_ppm,
                "brief_dense_cloud": cloud.may_linger(distance),
            }
            return [code for code, holds in found.items() if holds]

        return Effect(cloud.ppm, "ppm", lethality, doubts=doubts)

    def _toxic(self) -> Effect:
        cloud, probit = self._cloud(flammable=False), self.hazards.probit
        if probit is None:
            self.notes.explain("no_probit")
            return self._cloud_effect(cloud, None)
        self.notes.use("toxic_harm")
        return self._cloud_effect(cloud, harm.toxic_lethality(cloud, probit, self.air))

    def _flash_fire(self) -> Effect:
        cloud = self._cloud(flammable=True)
        self.notes.use("flash_fire")
        found = self._cloud_effect(cloud, harm.flash_fire_lethality(cloud.richest_ppm, self.hazards.lfl_ppm or 0))
        return replace(found, intensity=cloud.richest_ppm)

    def _explosion(self) -> Effect:
        cloud, lfl = self._cloud(flammable=True), self.hazards.lfl_ppm or 0
        mass, centre = self._flammable_mass(cloud, lfl)
        energy, efficiency = mass * self.fluid.heat_of_combustion, self.scenario.tnt_efficiency
        self.notes.show(flammable_mass_kg=mass, centre_downwind_m=centre)
        if not mass:
            self.notes.explain("no_flammable_cloud")
            found = Effect(lambda x, y: np.zeros_like(x), "kPa", None)
        elif efficiency:
            found = self._tnt(efficiency * energy / blast.TNT_ENERGY, centre)
        else:
            assert self.hazards.reactivity is not None
            mach = blast.FLAME_MACH[self.hazards.reactivity][self.scenario.congestion]
            self.notes.use("cloud_explosion")
            self.notes.show(flame_mach=mach)
            if mach < blast.SLOWEST_CURVE:
                self.notes.warn("slow_flame")

            def overpressure(x: Array, y: Array) -> Array:
                return blast.cloud_overpressure(energy, mach, self.air.pressure, np.hypot(x - centre, y))

            found = Effect(overpressure, "kPa", None)
        self.notes.use("blast_harm")
        self.notes.use("flash_fire")
        found.lethality = harm.either(
            harm.blast_lethality(found.intensity), harm.flash_fire_lethality(cloud.richest_ppm, lfl)
        )
        return found

    def _flammable_mass(self, cloud: Cloud, lfl: float) -> tuple[float, float]:
        """What can explode, and how far downwind its centre lies."""
        vapour = cloud.vapour
        if self.scenario.release.kind == "mass":
            # A known cloud that the wind has not yet moved is centred on its release.
            return vapour.mass, 0.0
        if vapour.height:
            # The cloud burns where it is, also where it does not reach the ground.
            cloud = cloud_of(replace(vapour, height=0.0), Notes(), self.scenario.dispersion, flammable=True)
        if (lean := ends(cloud.ppm, 0.9 * lfl)) is None:
            return 0.0 if vapour.duration else vapour.mass, 0.0
        rich = ends(cloud.ppm, self.hazards.ufl_ppm or 0)
        start = rich[1] if rich else max(lean[0], 0.0)
        share = min(1.0, (lean[1] - start) / (cloud.wind * vapour.duration)) if vapour.duration else 1.0
        return vapour.mass * share, (lean[1] + start) / 2

    def _tnt(self, tnt_kg: float, centre: float) -> Effect:
        self.notes.use("tnt")
        self.notes.show(tnt_kg=tnt_kg)
        low, high = (centre + scaled * tnt_kg ** (1 / 3) for scaled in blast.TNT_RANGE)

        def overpressure(x: Array, y: Array) -> Array:
            return blast.tnt_overpressure(tnt_kg, np.hypot(x - centre, y))

        return Effect(
            overpressure, "kPa", None, doubts=lambda level, far: [] if low <= far <= high else ["extrapolated"]
        )

    def _bleve(self) -> Effect:
        spill, fluid, temperature = self.spill, self.fluid, self._burst_temperature()
        if self.scenario.burst_pressure_pa is None:
            self.notes.warn("cold_burst")
        elif temperature >= fluid.warmest_liquid:
            self.notes.warn("supercritical_burst")
        energy = blast.bleve_energy(fluid, spill.mass or 0, spill.vessel_volume, temperature, self.air.pressure)
        self.notes.use("bleve")
        self.notes.show(burst_pressure_bar=fluid.vapour_pressure(temperature) / 1e5)
        found = self._tnt(max(blast.BLEVE_BLAST_SHARE * energy / blast.TNT_ENERGY, 1e-12), 0.0)
        self.notes.use("blast_harm")
        found.lethality = harm.blast_lethality(found.intensity)
        if self._bleve_burns:
            fireball = self._fireball()
            assert fireball.lethality is not None
            found.lethality, found.burns = harm.either(found.lethality, fireball.lethality), fireball.burns
            self.notes.explain("with_fireball")
        if self.hazards.toxic:
            self.notes.warn("toxic_cloud_left_out")
        return found

    def _fire_effect(self, fire: Fire, duration: float, near: float) -> Effect:
        exposure = harm.HeatExposure(fire, duration, self.people)
        self.notes.use("heat_harm")
        lethality = exposure.lethality(harm.CLOTHING[self.weather.clothing])
        burns = {degree: exposure.burns(degree) for degree in harm.BURNS}
        return Effect(fire.flux, "kW/m²", lethality, burns, lambda level, far: ["at_flame"] if far <= near else [])

    def _pool_fire(self) -> Effect:
        spill, fluid = self.spill, self.fluid
        temperature = min(spill.temperature, fluid.boiling_point(self.air.pressure))
        rate_per_m2, liquid = burning_rate(fluid, self.air, temperature), 1 - spill.flash_fraction
        mass = liquid * spill.mass if spill.mass else math.inf
        areas = {
            "pool_in_bund": spill.bund_area,
            "pool_spread": mass / (fluid.liquid_density(temperature) * LEAST_DEPTH),
        }
        if spill.flow:
            areas["pool_fed"] = liquid * spill.flow.worst_rate(MINUTE) / rate_per_m2
        area = self.pool_area = spill.pool_area or min(areas.values())
        if not spill.pool_area:
            self.notes.explain(min(areas, key=areas.__getitem__))
        fire = PoolFire.of(self.air, diameter_of(area), rate_per_m2, fluid.heat_of_combustion)
        duration = max(mass / (rate_per_m2 * area), spill.flow.duration if spill.flow else 0.0)
        self.notes.use("pool_fire")
        self.notes.show(pool_diameter_m=fire.diameter, flame_length_m=fire.length, tilt_deg=math.degrees(fire.tilt))
        self.notes.show(surface_flux_kw_m2=fire.surface_flux, burning_rate_kg_s=rate_per_m2 * area)
        if spill.mass:
            self.notes.show(fire_duration_s=duration)
        if not _POOL_FIRE_RANGE[0] <= fire.diameter <= _POOL_FIRE_RANGE[1]:
            self.notes.warn("pool_fire_size")
        return self._fire_effect(fire, duration, 0.51 * fire.diameter)

    def _jet_fire(self) -> Effect:
        flow, vertical = self.spill.flow, self.scenario.jet_direction == "vertical"
        assert flow is not None
        rate, speed = float(flow.rates[0]), self.spill.speed or sound_speed(self.fluid, self.spill.temperature)
        fire = JetFire.of(self.air, self.fluid, rate, speed, vertical=vertical, height=self.scenario.release.height_m)
        self.notes.use("jet_fire")
        self.notes.explain("jet_upwards" if vertical else "jet_downwind")
        self.notes.show(flame_length_m=fire.length, burning_rate_kg_s=rate, fire_duration_s=flow.duration)
        if rate > _STRONGEST_TESTED_JET:
            self.notes.warn("large_jet")
        if vertical:
            self.notes.warn("jet_unbent")
        return self._fire_effect(fire, flow.duration, 0.0 if vertical else fire.length)

    def _fireball(self) -> Effect:
        mass = self.spill.mass or 0
        fire = Fireball.of(self.air, mass, self.fluid.heat_of_combustion)
        self.notes.use("fireball")
        self.notes.show(fireball_diameter_m=fire.diameter, fire_duration_s=fire.duration)
        self.notes.show(surface_flux_kw_m2=fire.surface_flux)
        if mass > _LARGEST_FIREBALL:
            self.notes.warn("large_fireball")
        return self._fire_effect(fire, fire.duration, fire.diameter / 2)
