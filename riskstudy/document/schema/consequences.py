"""What is released, into what weather, among whom, and how the risk is judged. Every quantity is in its key's unit.

Positions are metres east (`x_m`) and north (`y_m`) of the site's origin. Pressures are absolute.
"""

from base64 import b64decode
from typing import Annotated, Literal, get_args

from riskstudy.document.schema import choices
from riskstudy.document.schema.base import (
    ZERO_TO_ONE,
    Base64,
    Description,
    Flag,
    Id,
    Key,
    Label,
    Named,
    Number,
    Part,
    Source,
)
from riskstudy.reading.units import STANDARD_PRESSURE

Stability = Literal["A", "A/B", "B", "B/C", "C", "C/D", "D", "D/E", "E", "E/F", "F"]
Effect = Literal["toxic", "flash_fire", "pool_fire", "jet_fire", "fireball", "explosion", "bleve"]
ReleaseKind = Literal["rate", "mass", "pool", "tank"]
Degree = Literal["low", "medium", "high"]
Group = Literal["workers", "public"]

HOLE_UNITS = ("mm", "in", "cm", "m")
_SIZE_UNITS = ("m", "cm", "mm", "ft", "in")
_PPM, _YEARLY, _MASS, _AREA, _POSITION = (1e-6, 1e6), (1e-15, 1e3), (1e-3, 1e9), (1e-2, 1e6), (-1e5, 1e5)
_EAST = Key("East of the origin, m", _POSITION, "length")
_NORTH = Key("North of the origin, m", _POSITION, "length")
_TEMPERATURE = Key("Temperature, K", (14, 1000), "temperature")
_SHARE = Key("Share", ZERO_TO_ONE, "share")
_GROUP = Key("Group", choices=choices.GROUPS)


class ToxicProbit(Part):
    """Y = a + b ln(Cⁿ t), with t in minutes and C in `unit`."""

    is_one_value = True

    a: Annotated[Number, Key("Probit a", (-200, 200))]
    b: Annotated[Number, Key("Probit b", (0.01, 20))]
    n: Annotated[Number, Key("Probit n", (0.1, 10))]
    unit: Annotated[Literal["ppm", "mg/m3"], Key("Unit of the probit", choices=choices.PROBIT_UNITS)] = "ppm"


class Substance(Named):
    """Overrides the built-in substance of the same id or `based_on`, or adds one by its CAS number."""

    together = (("based_on", "cas"),)

    based_on: Annotated[Id | None, Key("Based on")] = None
    cas: Annotated[Label, Key("CAS number")] = ""
    propane_share: Annotated[Number | None, Key("Share of propane", ZERO_TO_ONE, "share")] = None
    """Of LPG, by mass. The rest is butane."""
    lfl_ppm: Annotated[Number | None, Key("Lower flammable limit, ppm", (100, 1e6), "concentration", ("%", "ppm"))] = (
        None
    )
    ufl_ppm: Annotated[Number | None, Key("Upper flammable limit, ppm", _PPM, "concentration", ("%", "ppm"))] = None
    reactivity: Annotated[Degree | None, Key("Reactivity", choices=choices.DEGREES)] = None
    """Unless set, that of the built-in substance. One that is added by its CAS number has none."""
    aegl_ppm: Annotated[list[Number | None] | None, Key("AEGLs, ppm", _PPM, "concentration", ("ppm",))] = None
    """Levels 1, 2 and 3 for 60 minutes; null where a level is not defined."""
    erpg_ppm: Annotated[list[Number | None] | None, Key("ERPGs, ppm", _PPM, "concentration", ("ppm",))] = None
    probit: Annotated[ToxicProbit | None, Key("Toxic probit")] = None
    melting_point_k: Annotated[Number | None, Key("Melting point, K", (10, 1000), "temperature")] = None
    """The property library's unless set, as is the next."""
    heat_of_combustion_mj_kg: Annotated[Number | None, Key("Heat of combustion, MJ/kg", (1, 150), "heating_value")] = (
        None
    )
    """The lower heating value."""
    source: Source = ""


class Weather(Named):
    together = (("wind_from_deg", "wind_rose"),)

    wind_m_s: Annotated[Number, Key("Wind speed, m/s", (0.1, 60), "speed")]
    """At 10 m."""
    stability: Annotated[Stability, Key("Stability class", choices={name: name for name in get_args(Stability)})]
    temperature_k: Annotated[Number, Key("Temperature, K", (200, 340), "temperature")]
    humidity: Annotated[Number, Key("Relative humidity", ZERO_TO_ONE, "share")] = 0.5
    terrain: Annotated[Literal["rural", "urban"], Key("Terrain", choices=choices.TERRAINS)] = "rural"
    pressure_pa: Annotated[
        Number, Key("Absolute pressure, Pa", (50_000, 110_000), "pressure", ("atm", "kPa", "bar", "psi"))
    ] = STANDARD_PRESSURE
    share: Annotated[Number | None, _SHARE] = None
    """Of the year. Weathers without one divide what the others leave."""
    wind_from_deg: Annotated[Number | None, Key("Wind direction, degrees", (0, 360))] = None
    """Clockwise from north. With neither this nor a rose, every direction is as likely."""
    wind_rose: Annotated[list[Number] | None, Key("Wind rose", (0, 1e9))] = None
    """How often the wind comes from each of equal sectors, clockwise, the first centred on north. Any scale."""
    clothing: Annotated[Literal["summer", "winter"], Key("Clothing", choices=choices.CLOTHING)] = "summer"


class Tank(Named):
    together = (("phase", "fill", "mass_kg"),)

    shape: Annotated[Literal["upright", "horizontal", "sphere"], Key("Shape", choices=choices.SHAPES)]
    diameter_m: Annotated[Number | None, Key("Diameter, m", (0.01, 200), "length", _SIZE_UNITS)] = None
    length_m: Annotated[Number | None, Key("Length or height, m", (0.01, 10_000), "length", _SIZE_UNITS)] = None
    """The height of an upright tank. A cylinder takes two of diameter, length and volume; a sphere takes one."""
    volume_m3: Annotated[Number | None, Key("Volume, m³", (1e-4, 1e6), "volume")] = None
    phase: Annotated[Literal["liquid", "gas"], Key("Phase", choices=choices.PHASES)] = "liquid"
    fill: Annotated[Number | None, Key("Fill", (1e-3, 1), "share")] = None
    """The liquid's share of the volume. A liquid takes this or `mass_kg`; a gas takes `pressure_pa`."""
    mass_kg: Annotated[Number | None, Key("Mass, kg", _MASS, "mass")] = None
    temperature_k: Annotated[Number | None, _TEMPERATURE] = None
    """That of the air unless set."""
    pressure_pa: Annotated[Number | None, Key("Absolute pressure, Pa", (50_000, 1e8), "pressure")] = None
    """Over a liquid, the higher of the air's pressure and the vapour pressure unless set."""
    bund_area_m2: Annotated[Number | None, Key("Area of the bund, m²", _AREA, "area")] = None
    x_m: Annotated[Number, _EAST] = 0.0
    y_m: Annotated[Number, _NORTH] = 0.0


class Release(Part):
    kind: Annotated[ReleaseKind, Key("Source of the release", choices=choices.RELEASES)]
    rate_kg_s: Annotated[Number | None, Key("Rate, kg/s", (1e-9, 1e6), "rate")] = None
    duration_s: Annotated[Number | None, Key("Duration, s", (0.1, 1e7), "time")] = None
    """Of a known rate (an hour unless set), or the time until a tank's leak is stopped."""
    mass_kg: Annotated[Number | None, Key("Mass, kg", _MASS, "mass")] = None
    area_m2: Annotated[Number | None, Key("Area, m²", _AREA, "area")] = None
    tank: Annotated[Id | None, Key("Tank", refers_to="tanks")] = None
    hole_diameter_m: Annotated[Number | None, Key("Diameter of the hole, m", (1e-4, 200), "length", HOLE_UNITS)] = None
    hole_height_m: Annotated[Number | None, Key("Height of the hole, m", (0, 200), "length", _SIZE_UNITS)] = None
    """Above the tank's bottom; 0 unless set."""
    discharge_coefficient: Annotated[Number | None, Key("Discharge coefficient", (0.01, 1))] = None
    rupture: Annotated[Flag, Key("Full rupture")] = False
    temperature_k: Annotated[Number | None, _TEMPERATURE] = None
    """Of a known rate, mass or pool; that of the air unless set."""
    height_m: Annotated[Number, Key("Height above the ground, m", (0, 300), "length")] = 0.0
    """Above the ground."""
    x_m: Annotated[Number | None, _EAST] = None
    """The tank's position, or the origin, unless set."""
    y_m: Annotated[Number | None, _NORTH] = None


class Scenario(Named):
    together = (("effect", "levels"), ("outcome", "event_tree"))

    description: Description = ""
    substance: Annotated[Id, Key("Substance", refers_to="substances")]
    effect: Annotated[Effect, Key("Effect", choices=choices.EFFECTS)]
    release: Annotated[Release, Key("Release")]
    levels: Annotated[list[Number] | None, Key("Levels", _PPM)] = None
    """In ppm, kW/m² or kPa, by effect."""
    guideline: Annotated[Literal["aegl", "erpg"], Key("Guideline", choices=choices.GUIDELINES)] = "aegl"
    """Where a toxic scenario's levels come from when it gives none."""
    dispersion: Annotated[Literal["auto", "passive", "dense"], Key("Dispersion", choices=choices.DISPERSIONS)] = "auto"
    jet_direction: Annotated[
        Literal["horizontal", "vertical"], Key("Direction of the jet", choices=choices.JET_DIRECTIONS)
    ] = "horizontal"
    congestion: Annotated[Degree, Key("Congestion", choices=choices.DEGREES)] = "high"
    tnt_efficiency: Annotated[Number | None, Key("TNT efficiency", (1e-3, 1), "share")] = None
    """With it, an explosion is worked out by TNT equivalence."""
    burst_pressure_pa: Annotated[Number | None, Key("Burst pressure, Pa", (110_000, 1e8), "pressure")] = None
    """Of a BLEVE; the vapour pressure in storage unless set."""
    with_fireball: Annotated[Flag, Key("A BLEVE includes its fireball")] = True
    """Whether the deaths of a flammable substance's BLEVE include its fireball's."""
    outcome: Annotated[Id | None, Key("Outcome", refers_to="outcomes")] = None
    event_tree: Annotated[Id | None, Key("Event tree", refers_to="event_trees")] = None
    """Without it, the outcome of every event tree."""
    share: Annotated[Number, _SHARE] = 1.0
    """Of the outcome's frequency."""


class Place(Named):
    x_m: Annotated[Number, _EAST]
    y_m: Annotated[Number, _NORTH]
    people: Annotated[Number, Key("People", (0, 1e7))]
    indoors: Annotated[Flag, Key("Indoors")] = False
    group: Annotated[Group, _GROUP] = "workers"


class People(Part):
    density_per_m2: Annotated[Number, Key("People per m²", (0, 10), "density", ("/m²",))] = 0.0
    indoor_share: Annotated[Number, Key("Share indoors", ZERO_TO_ONE, "share")] = 0.0
    """Of those whom the density counts."""
    places: list[Place] = []
    boundary_m: Annotated[Number | None, Key("Distance to the boundary, m", (0, 1e5), "length")] = None
    """How near to the origin the public can come."""
    reaction_s: Annotated[Number, Key("Time to react, s", (0.1, 3600), "time", ("s",))] = 5.0
    escape_m_s: Annotated[Number, Key("Speed of escape, m/s", (0.1, 20), "speed", ("m/s", "km/h"))] = 4.0
    longest_exposure_s: Annotated[
        Number | None, Key("Longest exposure to heat, s", (1, 3600), "time", ("s", "min"))
    ] = None
    """To heat."""

    @property
    def counted(self) -> bool:
        return bool(self.density_per_m2 or self.places)


class Criterion(Named):
    """Limits a year. A risk up to `acceptable` is acceptable, and one above `unacceptable` is not."""

    measure: Annotated[
        Literal["expected_deaths", "individual_risk", "fn_curve"], Key("What is judged", choices=choices.JUDGED)
    ]
    unacceptable: Annotated[Number, Key("Unacceptable above", _YEARLY)]
    tolerable: Annotated[Number | None, Key("Tolerable up to", _YEARLY)] = None
    acceptable: Annotated[Number | None, Key("Acceptable up to", _YEARLY)] = None
    group: Annotated[Group, _GROUP] = "workers"
    """Whose individual risk is judged."""
    deaths: Annotated[Number | None, Key("Deaths", (1, 1e6))] = None
    """On the F-N curve, the N at which the limits hold."""
    slope: Annotated[Number | None, Key("Slope", (0, 5))] = None
    """With it, the limits fall as N to the power of minus this from `deaths` on; without, they are one point."""
    source: Source = ""


class SitePlan(Part):
    """How a picture of the site lies on the ground. Pixels count from its top left corner."""

    is_one_value = True

    image: Annotated[Label, Key("Picture")] = ""
    """The picture's name."""
    metres_per_pixel: Annotated[Number, Key("Metres per pixel", (1e-4, 1e3))]
    origin_x_px: Annotated[Number, Key("Origin, pixels from the left", (-1e6, 1e6))]
    origin_y_px: Annotated[Number, Key("Origin, pixels from the top", (-1e6, 1e6))]
    north_deg: Annotated[Number, Key("North, in degrees clockwise from the top", (-360, 360))] = 0.0
    """Where north points, clockwise from the picture's top."""
    picture: Base64 = ""
    """The PNG or JPEG itself. Only a file has it: a stored study keeps its pictures apart."""

    @property
    def picture_content(self) -> bytes | None:
        return b64decode(self.picture) or None
