"""Scenarios, releases and quantities in the words and units that people use."""

from collections.abc import Sequence

from riskstudy.display import Shown, typed_text
from riskstudy.document.schema import Document, Release, Scenario
from riskstudy.document.schema.consequences import HOLE_UNITS
from riskstudy.document.substances import BUILT_IN, hazards_of
from riskstudy.reading.units import UNITS, Quantity, from_stored, to_stored
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

USUAL_UNITS: dict[Quantity, tuple[str, ...]] = {
    "length": ("m", "ft", "km"),
    "area": ("m²", "ha", "ft²"),
    "volume": ("m³", "L", "US gal", "bbl"),
    "mass": ("kg", "t", "lb"),
    "rate": ("kg/s", "kg/min", "kg/h", "t/h", "g/s", "lb/min"),
    "time": ("s", "min", "h"),
    "pressure": ("bar", "barg", "atm", "psi", "psig", "kPa", "MPa"),
    "temperature": ("°C", "°F", "K"),
    "speed": ("m/s", "km/h", "kn", "mph"),
    "share": ("%",),
    "density": ("/ha", "/m²", "/km²"),
    "concentration": ("ppm", "%"),
    "heat_flux": ("kW/m²",),
    "overpressure": ("kPa", "bar", "mbar", "psi"),
    "heating_value": ("MJ/kg", "kJ/kg", "Btu/lb"),
}


def as_typed(value: float, quantity: Quantity, units: Sequence[str] = ()) -> tuple[str, str]:
    """A stored value as it was most likely typed: its digits and unit, which read back as the same value."""
    units = units or USUAL_UNITS[quantity]
    tidy = float(f"{value:.12g}")
    numbers = {unit: from_stored(value, quantity, unit) for unit in units}
    exact = [unit for unit in units if to_stored(numbers[unit], quantity, unit) == tidy]
    if not exact:
        stored = UNITS[quantity][0].symbol
        return (typed_text(tidy), stored) if stored in units else (typed_text(numbers[units[0]]), units[0])
    digits = {unit: typed_text(numbers[unit]) for unit in exact}
    # The first unit is the usual one, so another must be clearly shorter to win.
    unit = min(exact, key=lambda unit: _length(numbers[unit]) + (1.5 if unit != units[0] else 0.0))
    return digits[unit], unit


def _length(number: float) -> int:
    """Its significant digits, and the zeros that make it awkward to read."""
    digits, power = f"{abs(number):.11e}".split("e")
    return len(digits.replace(".", "").rstrip("0")) + 2 * max(0, int(power) - 2, -int(power) - 1)


def quantity_text(value: float | None, quantity: Quantity, units: Sequence[str] = ()) -> str:
    if value is None:
        return "—"
    digits, unit = as_typed(value, quantity, units)
    return Shown(left_to_right(f"{float(digits):,.6g}\u00a0{unit}"), value if unit == "%" else float(digits), unit)


def substance_name(document: Document, id_: str) -> str:
    hazards = hazards_of(id_, document.substances)
    if hazards is None:
        return id_
    is_built_in_name = hazards.id in BUILT_IN and hazards.label == BUILT_IN[hazards.id].label
    return _(hazards.label) if is_built_in_name else hazards.label


def opening_text(hole_diameter_m: float | None) -> str:
    if hole_diameter_m is None:
        return _("full rupture")
    return _("%(size)s hole") % {"size": quantity_text(hole_diameter_m, "length", HOLE_UNITS)}


def release_text(release: Release) -> str:
    if release.kind == "tank":
        return opening_text(release.hole_diameter_m)
    if release.kind == "pool":
        return _("pool of %(area)s") % {"area": quantity_text(release.area_m2, "area")}
    if release.kind == "mass":
        return _("%(mass)s at once") % {"mass": quantity_text(release.mass_kg, "mass")}
    return quantity_text(release.rate_kg_s, "rate")


def tank_name(document: Document, scenario: Scenario) -> str:
    return next((tank.name for tank in document.tanks if tank.id == scenario.release.tank), "")
