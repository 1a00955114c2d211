"""What is released, into what weather, among whom, and how the risk is judged. Every quantity is in its key's unit.

Positions are metres east (`x_m`) and north (`y_m`) of the site's origin. Pressures are absolute.
"""

from base64 import b64decode
from typing import Literal

from riskstudy.document.schema.base import Base64, Flag, Id, Label, Number, Part, Text

STANDARD_PRESSURE = 101_325.0

Stability = Literal["A", "A/B", "B", "B/C", "C", "C/D", "D", "D/E", "E", "E/F", "F"]
Effect = Literal["toxic", "flash_fire", "pool_fire", "jet_fire", "fireball", "explosion", "bleve"]
ReleaseKind = Literal["rate", "mass", "pool", "tank"]
Degree = Literal["low", "medium", "high"]
Group = Literal["workers", "public"]


class Named(Part):
    id: Id
    label: Label = ""

    @property
    def name(self) -> str:
        return self.label or self.id


class ToxicProbit(Part):
    """Y = a + b ln(Cⁿ t), with t in minutes and C in `unit`."""

    a: Number
    b: Number
    n: Number
    unit: Literal["ppm", "mg/m3"] = "ppm"


class Substance(Named):
    """Overrides the built-in substance of the same id or `based_on`, or adds one by its CAS number."""

    based_on: Id | None = None
    cas: Label = ""
    propane_share: Number | None = None
    """Of LPG, by mass. The rest is butane."""
    lfl_ppm: Number | None = None
    ufl_ppm: Number | None = None
    reactivity: Degree | None = None
    """Unless set, that of the built-in substance. One that is added by its CAS number has none."""
    aegl_ppm: list[Number | None] | None = None
    """Levels 1, 2 and 3 for 60 minutes; null where a level is not defined."""
    erpg_ppm: list[Number | None] | None = None
    probit: ToxicProbit | None = None
    melting_point_k: Number | None = None
    """The property library's unless set, as is the next."""
    heat_of_combustion_mj_kg: Number | None = None
    """The lower heating value."""
    source: Text = ""


class Weather(Named):
    wind_m_s: Number
    """At 10 m."""
    stability: Stability
    temperature_k: Number
    humidity: Number = 0.5
    terrain: Literal["rural", "urban"] = "rural"
    pressure_pa: Number = STANDARD_PRESSURE
    share: Number | None = None
    """Of the year. Weathers without one divide what the others leave."""
    wind_from_deg: Number | None = None
    """Clockwise from north. With neither this nor a rose, every direction is as likely."""
    wind_rose: list[Number] | None = None
    """How often the wind comes from each of equal sectors, clockwise, the first centred on north. Any scale."""
    clothing: Literal["summer", "winter"] = "summer"


class Tank(Named):
    shape: Literal["upright", "horizontal", "sphere"]
    diameter_m: Number | None = None
    length_m: Number | None = None
    """The height of an upright tank. A cylinder takes two of diameter, length and volume; a sphere takes one."""
    volume_m3: Number | None = None
    phase: Literal["liquid", "gas"] = "liquid"
    fill: Number | None = None
    """The liquid's share of the volume. A liquid takes this or `mass_kg`; a gas takes `pressure_pa`."""
    mass_kg: Number | None = None
    temperature_k: Number | None = None
    """That of the air unless set."""
    pressure_pa: Number | None = None
    """Over a liquid, the higher of the air's pressure and the vapour pressure unless set."""
    bund_area_m2: Number | None = None
    x_m: Number = 0.0
    y_m: Number = 0.0


class Release(Part):
    kind: ReleaseKind
    rate_kg_s: Number | None = None
    duration_s: Number | None = None
    """Of a known rate (an hour unless set), or the time until a tank's leak is stopped."""
    mass_kg: Number | None = None
    area_m2: Number | None = None
    tank: Id | None = None
    hole_diameter_m: Number | None = None
    hole_height_m: Number | None = None
    """Above the tank's bottom; 0 unless set."""
    discharge_coefficient: Number | None = None
    rupture: Flag = False
    temperature_k: Number | None = None
    """Of a known rate, mass or pool; that of the air unless set."""
    height_m: Number = 0.0
    """Above the ground."""
    x_m: Number | None = None
    """The tank's position, or the origin, unless set."""
    y_m: Number | None = None


class Scenario(Named):
    description: Text = ""
    substance: Id
    effect: Effect
    release: Release
    levels: list[Number] | None = None
    """In ppm, kW/m² or kPa, by effect."""
    guideline: Literal["aegl", "erpg"] = "aegl"
    """Where a toxic scenario's levels come from when it gives none."""
    dispersion: Literal["auto", "passive", "dense"] = "auto"
    jet_direction: Literal["horizontal", "vertical"] = "horizontal"
    congestion: Degree = "high"
    tnt_efficiency: Number | None = None
    """With it, an explosion is worked out by TNT equivalence."""
    burst_pressure_pa: Number | None = None
    """Of a BLEVE; the vapour pressure in storage unless set."""
    with_fireball: Flag = True
    """Whether the deaths of a flammable substance's BLEVE include its fireball's."""
    outcome: Id | None = None
    event_tree: Id | None = None
    """Without it, the outcome of every event tree."""
    share: Number = 1.0
    """Of the outcome's frequency."""


class Place(Named):
    x_m: Number
    y_m: Number
    people: Number
    indoors: Flag = False
    group: Group = "workers"


class People(Part):
    density_per_m2: Number = 0.0
    indoor_share: Number = 0.0
    """Of those whom the density counts."""
    places: list[Place] = []
    boundary_m: Number | None = None
    """How near to the origin the public can come."""
    reaction_s: Number = 5.0
    escape_m_s: Number = 4.0
    longest_exposure_s: Number | None = None
    """To heat."""

    @property
    def counted(self) -> bool:
        return bool(self.density_per_m2 or self.places)


class Criterion(Named):
    """Limits a year. A risk up to `acceptable` is acceptable, and one above `unacceptable` is not."""

    measure: Literal["expected_deaths", "individual_risk", "fn_curve"]
    unacceptable: Number
    tolerable: Number | None = None
    acceptable: Number | None = None
    group: Group = "workers"
    """Whose individual risk is judged."""
    deaths: Number | None = None
    """On the F-N curve, the N at which the limits hold."""
    slope: Number | None = None
    """With it, the limits fall as N to the power of minus this from `deaths` on; without, they are one point."""
    source: Text = ""


class SitePlan(Part):
    """How a picture of the site lies on the ground. Pixels count from its top left corner."""

    image: Label = ""
    """The picture's name."""
    metres_per_pixel: Number
    origin_x_px: Number
    origin_y_px: Number
    north_deg: Number = 0.0
    """Where north points, clockwise from the picture's top."""
    picture: Base64 = ""
    """The PNG or JPEG itself. Only a file has it: a stored study keeps its pictures apart."""

    @property
    def picture_content(self) -> bytes | None:
        return b64decode(self.picture) or None
