"""The units that people have. A study keeps each quantity in one unit, the first of its table here."""

from dataclasses import dataclass
from typing import Literal

from riskstudy.problems import InputError, refusal
from riskstudy.reading.numbers import MAX_LENGTH, parse_number
from riskstudy.reading.text_matching import match_key, visible
from riskstudy.translation import gettext as _

Quantity = Literal[
    "length", "area", "volume", "mass", "rate", "time", "pressure", "temperature", "speed", "share", "density",
    "concentration", "heat_flux", "overpressure", "heating_value",
]  # fmt: skip

STANDARD_PRESSURE = 101_325.0
_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237
_PSI = _POUND * 9.80665 / _INCH**2


@dataclass(frozen=True)
class Unit:
    symbol: str
    factor: float
    spellings: str = ""
    """Other ways to write it, separated by commas."""
    offset: float = 0.0


UNITS: dict[Quantity, tuple[Unit, ...]] = {
    "length": (
        Unit("m", 1, "metre, metres, meter, meters, متر"),
        Unit("mm", 1e-3, "میلیمتر"),
        Unit("cm", 1e-2, "سانتیمتر"),
        Unit("km", 1e3, "کیلومتر"),
        Unit("in", _INCH, 'inch, inches, ", ″, ”, اینچ'),
        Unit("ft", _FOOT, "foot, feet, فوت"),
    ),
    "area": (Unit("m²", 1, "m^2, مترمربع"), Unit("ha", 1e4, "هکتار"), Unit("ft²", _FOOT**2, "ft^2")),
    "volume": (
        Unit("m³", 1, "m^3, مترمکعب"),
        Unit("L", 1e-3, "litre, litres, liter, liters, لیتر"),
        Unit("US gal", 231 * _INCH**3),
        Unit("bbl", 42 * 231 * _INCH**3, "barrel, barrels, بشکه"),
    ),
    "mass": (Unit("kg", 1, "کیلوگرم"), Unit("t", 1e3, "tonne, tonnes, تن"), Unit("lb", _POUND, "lbs")),
    "rate": (
        Unit("kg/s", 1),
        Unit("kg/min", 1 / 60),
        Unit("kg/h", 1 / 3600, "kg/hr"),
        Unit("t/h", 1 / 3.6, "t/hr"),
        Unit("g/s", 1e-3),
        Unit("lb/min", _POUND / 60),
    ),
    "time": (
        Unit("s", 1, "sec, seconds, ثانیه"),
        Unit("min", 60, "minute, minutes, دقیقه"),
        Unit("h", 3600, "hr, hour, hours, ساعت"),
    ),
    # Absolute unless the symbol ends in g, for gauge.
    "pressure": (
        Unit("Pa", 1),
        Unit("kPa", 1e3),
        Unit("MPa", 1e6),
        Unit("bar", 1e5, "bara, bar(a), بار"),
        Unit("barg", 1e5, "bar(g)", STANDARD_PRESSURE),
        Unit("psi", _PSI, "psia"),
        Unit("psig", _PSI, "psi(g)", STANDARD_PRESSURE),
        Unit("atm", STANDARD_PRESSURE, "اتمسفر"),
    ),
    "temperature": (
        Unit("K", 1, "kelvin, کلوین"),
        Unit("°C", 1, "C, degC, ºC, سلسیوس, سانتیگراد", 273.15),
        Unit("°F", 5 / 9, "F, degF, ºF", 459.67 * 5 / 9),
    ),
    "speed": (
        Unit("m/s", 1),
        Unit("km/h", 1 / 3.6),
        Unit("kn", 1852 / 3600, "kt, knot, knots"),
        Unit("mph", 5280 * _FOOT / 3600),
    ),
    "share": (Unit("", 1), Unit("%", 1e-2, "٪, درصد")),
    "density": (Unit("/m²", 1, "per m2"), Unit("/ha", 1e-4, "per ha"), Unit("/km²", 1e-6, "per km2")),
    "concentration": (Unit("ppm", 1), Unit("%", 1e4, "٪, vol%")),
    "heat_flux": (Unit("kW/m²", 1), Unit("W/m²", 1e-3)),
    "overpressure": (Unit("kPa", 1), Unit("bar", 100), Unit("mbar", 0.1), Unit("psi", _PSI / 1e3)),
    "heating_value": (Unit("MJ/kg", 1, "kJ/g"), Unit("kJ/kg", 1e-3, "J/g"), Unit("Btu/lb", 2.326e-3)),
}


def symbols(quantity: Quantity) -> list[str]:
    return [unit.symbol for unit in UNITS[quantity]]


def _find(quantity: Quantity, written: str) -> Unit | None:
    key = match_key(written)
    for unit in UNITS[quantity]:
        if key == match_key(unit.symbol) or (key and key in map(match_key, unit.spellings.split(","))):
            return unit
    return None


def _unit(quantity: Quantity, written: str) -> Unit:
    if unit := _find(quantity, written):
        return unit
    message = _("“%(unit)s” is not a unit of this field. Use one of: %(units)s.")
    raise refusal("unknown_unit", message % {"unit": written[:40], "units": ", ".join(filter(None, symbols(quantity)))})


def _tidy(value: float) -> float:
    # Without the conversion's rounding error, equal quantities in different units are the same number.
    return float(f"{value:.12g}")


def to_stored(value: float, quantity: Quantity, symbol: str) -> float:
    unit = _unit(quantity, symbol)
    return _tidy(value * unit.factor + unit.offset)


def from_stored(value: float, quantity: Quantity, symbol: str) -> float:
    unit = _unit(quantity, symbol)
    return float(f"{(_tidy(value) - _tidy(unit.offset)) / unit.factor:.10g}")


def parse_quantity(text: str, quantity: Quantity, symbol: str | None = None) -> float:
    """The stored value of a text such as "0.5 in". A bare number is in the unit `symbol`, or else the stored one."""
    text = visible(text)
    for cut in range(1, min(len(text), MAX_LENGTH)):
        if unit := _find(quantity, text[cut:]):
            try:
                return to_stored(parse_number(text[:cut]), quantity, unit.symbol)
            except InputError as error:
                if error.problems[0].code != "not_a_number":
                    raise
    number, _space, word = text.rpartition(" ")
    if number and not any(character.isdigit() for character in word):
        _unit(quantity, word)
    return to_stored(parse_number(text), quantity, UNITS[quantity][0].symbol if symbol is None else symbol)
