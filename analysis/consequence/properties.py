"""Physical properties, per kilogram, from the thermo library. A mixture is ideal and keeps its composition."""

import threading
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
from scipy.optimize import brentq

from analysis.consequence.constants import GAS_CONSTANT, ImpossibleError
from analysis.consequence.wording import temperature_text
from riskstudy.document.substances import Hazards
from riskstudy.translation import gettext as _

# thermo loads its tables on first use, and not safely in two threads at once.
_LOADING = threading.Lock()
# thermo's methods that work a vapour pressure out from the critical point, for want of measurements.
_ESTIMATES = {"BOILING_CRITICAL", "LEE_KESLER_PSAT", "AMBROSE_WALTON", "SANJARI", "EDALAT", "EOS"}


@cache
def _chemical(cas: str) -> Any:
    with _LOADING:
        from chemicals.identifiers import get_pubchem_db
        from thermo import Chemical

        # This reads the large list of names where the short one lacks the number. thermo would try synonyms first.
        get_pubchem_db().search_CAS(cas, autoload=True)
        try:
            chemical = Chemical(cas)
        except ValueError:
            chemical = None
    if chemical is not None and cas != chemical.CAS:
        # thermo takes a number that it lacks for a synonym, and so answers for naphtha with benzene.
        message = _(
            "The property library has no figures of its own for the CAS number %(cas)s. It offers those of %(name)s, "
            "%(other)s. Give that number if you mean that substance."
        )
        raise ImpossibleError(message % {"cas": cas, "name": chemical.name, "other": chemical.CAS}, "substance")
    if chemical is None or chemical.Tc is None or chemical.VaporPressure.method is None:
        message = _("The property library does not know the substance with the CAS number %(cas)s well enough.")
        raise ImpossibleError(message % {"cas": cas}, "substance")
    return chemical


class Fluid:
    def __init__(
        self,
        shares_by_mass: Mapping[str, float],
        melting_point: float | None = None,
        heat_of_combustion: float | None = None,
    ) -> None:
        """The last two replace the library's. Raises ImpossibleError for a CAS number that the library lacks."""
        self._melting_point, self._heat_of_combustion = melting_point, heat_of_combustion
        moles = [(_chemical(cas), share / _chemical(cas).MW) for cas, share in shares_by_mass.items()]
        total = sum(amount for _each, amount in moles)
        self._parts = [(chemical, amount / total) for chemical, amount in moles]
        self.molar_mass: float = sum(chemical.MW * share for chemical, share in self._parts) / 1000
        self.critical_temperature: float = min(chemical.Tc for chemical, _share in self._parts)
        self.names: dict[str, str] = {chemical.CAS: chemical.name for chemical, _share in self._parts}
        self.is_estimated = any(chemical.VaporPressure.method in _ESTIMATES for chemical, _share in self._parts)

    @classmethod
    def of(cls, hazards: Hazards) -> Self:
        heat = hazards.heat_of_combustion_mj_kg
        return cls(hazards.components, hazards.melting_point_k, heat and 1e6 * heat)

    @cached_property
    def melting_point(self) -> float:
        if self._melting_point:
            return self._melting_point
        if any(chemical.Tm is None for chemical, _share in self._parts):
            message = _("The property library has no melting point for this substance. Give the substance one.")
            raise ImpossibleError(message, "substance")
        # The triple point is the better measured: the melting point listed for hydrogen chloride is 44 K too high.
        return float(max(min(chemical.Tm, chemical.Tt or chemical.Tm) for chemical, _share in self._parts))

    def _molar(self, name: str, temperature: float) -> float:
        total = 0.0
        for chemical, share in self._parts:
            value = getattr(chemical, name).T_dependent_property(temperature)
            if value is None:
                message = _("The property library has no figures for this substance at %(temperature)s.")
                raise ImpossibleError(message % {"temperature": temperature_text(temperature)}, "substance")
            total += share * value
        return total

    def vapour_pressure(self, temperature: float) -> float:
        return self._molar("VaporPressure", temperature)

    def liquid_density(self, temperature: float) -> float:
        return self.molar_mass / self._molar("VolumeLiquid", temperature)

    def latent_heat(self, temperature: float) -> float:
        return self._molar("EnthalpyVaporization", temperature) / self.molar_mass

    def liquid_heat_capacity(self, temperature: float) -> float:
        return self._molar("HeatCapacityLiquid", temperature) / self.molar_mass

    def gas_heat_capacity(self, temperature: float) -> float:
        return self._molar("HeatCapacityGas", temperature) / self.molar_mass

    def heat_capacity_ratio(self, temperature: float) -> float:
        capacity = self.gas_heat_capacity(temperature)
        return capacity / (capacity - GAS_CONSTANT / self.molar_mass)

    def gas_density(self, temperature: float, pressure: float) -> float:
        return pressure * self.molar_mass / (GAS_CONSTANT * temperature)

    @cached_property
    def heat_of_combustion(self) -> float:
        """The lower heating value."""
        if self._heat_of_combustion:
            return self._heat_of_combustion
        if any(not chemical.Hc_lower or chemical.Hc_lower > 0 for chemical, _share in self._parts):
            message = _("The property library has no heat of combustion for this substance. Give the substance one.")
            raise ImpossibleError(message, "substance")
        return float(-sum(chemical.Hcm_lower * share for chemical, share in self._parts) / self.molar_mass)

    @property
    def warmest_liquid(self) -> float:
        """Nearer to the critical point, a liquid's properties change too fast to be of use."""
        return 0.99 * self.critical_temperature

    def boiling_point(self, pressure: float) -> float:
        """At most `warmest_liquid`."""
        if self.vapour_pressure(self.warmest_liquid) <= pressure:
            return self.warmest_liquid
        coldest = 0.3 * self.critical_temperature
        return float(brentq(lambda kelvin: self.vapour_pressure(kelvin) - pressure, coldest, self.warmest_liquid))

    def liquid_enthalpy_rise(self, cold: float, warm: float) -> float:
        """Along the saturation line: dh = cp dT + (v − T dv/dT) dp."""
        edges = np.linspace(cold, warm, 25)
        middles, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        volumes = np.array([1 / self.liquid_density(kelvin) for kelvin in edges.tolist()])
        pressures = np.array([self.vapour_pressure(kelvin) for kelvin in edges.tolist()])
        heating = sum(self.liquid_heat_capacity(kelvin) for kelvin in middles.tolist()) * step
        return float(
            heating + ((volumes[1:] + volumes[:-1]) / 2 - middles * np.diff(volumes) / step) @ np.diff(pressures)
        )

    def saturated_vapour_volume(self, temperature: float) -> float:
        """By Clapeyron's equation, which also holds where the vapour is no ideal gas."""
        slope = (self.vapour_pressure(temperature + 0.01) - self.vapour_pressure(temperature - 0.01)) / 0.02
        return 1 / self.liquid_density(temperature) + self.latent_heat(temperature) / (temperature * slope)

    def flash_fraction(self, temperature: float, pressure: float) -> float:
        """The share of a liquid that boils off as it falls to that pressure."""
        boiling = self.boiling_point(pressure)
        if temperature <= boiling + 1e-6:
            return 0.0
        return min(1.0, self.liquid_enthalpy_rise(boiling, temperature) / self.latent_heat(boiling))
