"""The sheets of substances, weathers, tanks, scenarios, places and criteria."""

from typing import get_args

from analysis.consequence.wording import EFFECT_NAMES
from analysis.exchange.workbook.kinds import FLAG, ID, NUMBER, NUMBERS, PROBABILITY, TICK, Choice, Words
from analysis.exchange.workbook.sheets import DESCRIPTION, NAMED, SOURCE, Column, list_sheet
from riskstudy.document import schema
from riskstudy.document.substances import BUILT_IN
from riskstudy.translation import gettext_noop


def _numbers(*keys: str) -> list[Column]:
    return [Column(key, NUMBER) for key in keys]


def _choice(**names: str) -> Choice:
    return Choice(names)


_SUBSTANCE = Words(20, list(BUILT_IN))
_DEGREE = _choice(low=gettext_noop("Low"), medium=gettext_noop("Medium"), high=gettext_noop("High"))
_GROUP = Column(
    "group", _choice(workers=gettext_noop("Workers"), public=gettext_noop("The public")), gettext_noop("Group")
)

SUBSTANCES = list_sheet(
    "substances",
    gettext_noop("Substances"),
    gettext_noop("Only those that are not built in, or whose built-in values you replace."),
    schema.Substance,
    gettext_noop("Substance %(id)s"),
    [
        *NAMED,
        Column("based_on", _SUBSTANCE, gettext_noop("Based on")),
        Column("cas", ID, gettext_noop("CAS number")),
        Column("propane_share", PROBABILITY, gettext_noop("Share of propane")),
        *_numbers("lfl_ppm", "ufl_ppm"),
        Column("reactivity", _DEGREE, gettext_noop("Reactivity")),
        Column("aegl_ppm", NUMBERS),
        Column("erpg_ppm", NUMBERS),
        Column("probit.a", NUMBER, gettext_noop("Probit a")),
        Column("probit.b", NUMBER, gettext_noop("Probit b")),
        Column("probit.n", NUMBER, gettext_noop("Probit n")),
        Column("probit.unit", Choice({"ppm": "ppm", "mg/m3": "mg/m³"}), gettext_noop("Unit of the probit")),
        *_numbers("melting_point_k", "heat_of_combustion_mj_kg"),
        SOURCE,
    ],
)

WEATHERS = list_sheet(
    "weathers",
    gettext_noop("Weathers"),
    gettext_noop("The weathers that each scenario is worked out in. Humidity and shares run from 0 to 1."),
    schema.Weather,
    gettext_noop("Weather %(id)s"),
    [
        *NAMED,
        Column("wind_m_s", NUMBER),
        Column("stability", Choice({name: name for name in get_args(schema.Stability)})),
        Column("temperature_k", NUMBER),
        Column("humidity", PROBABILITY),
        Column("terrain", _choice(rural=gettext_noop("Rural"), urban=gettext_noop("Urban"))),
        Column("pressure_pa", NUMBER),
        Column("share", PROBABILITY),
        Column("wind_from_deg", NUMBER),
        Column("wind_rose", NUMBERS),
        Column(
            "clothing", _choice(summer=gettext_noop("Summer"), winter=gettext_noop("Winter")), gettext_noop("Clothing")
        ),
    ],
)

_SHAPES = _choice(
    upright=gettext_noop("Upright cylinder"),
    horizontal=gettext_noop("Horizontal cylinder"),
    sphere=gettext_noop("Sphere"),
)
TANKS = list_sheet(
    "tanks",
    gettext_noop("Tanks"),
    gettext_noop("A cylinder takes two of diameter, length and volume, and a sphere one. The fill runs from 0 to 1."),
    schema.Tank,
    gettext_noop("Tank %(id)s"),
    [
        *NAMED,
        Column("shape", _SHAPES),
        *_numbers("diameter_m", "length_m", "volume_m3"),
        Column("phase", _choice(liquid=gettext_noop("Liquid"), gas=gettext_noop("Gas")), gettext_noop("Phase")),
        Column("fill", PROBABILITY),
        *_numbers("mass_kg", "temperature_k", "pressure_pa", "bund_area_m2", "x_m", "y_m"),
    ],
)

_RELEASES = _choice(
    rate=gettext_noop("A known rate"),
    mass=gettext_noop("A known mass"),
    pool=gettext_noop("A pool"),
    tank=gettext_noop("A tank"),
)
_DISPERSIONS = _choice(auto=gettext_noop("Automatic"), passive=gettext_noop("Passive"), dense=gettext_noop("Dense"))
_DIRECTIONS = _choice(horizontal=gettext_noop("Horizontal"), vertical=gettext_noop("Vertical"))
SCENARIOS = list_sheet(
    "scenarios",
    gettext_noop("Scenarios"),
    gettext_noop("One release with one effect a row. Levels are in ppm, kW/m² or kPa, by effect."),
    schema.Scenario,
    gettext_noop("Scenario %(id)s"),
    [
        *NAMED,
        Column("substance", _SUBSTANCE),
        Column("effect", Choice(EFFECT_NAMES, width=22)),
        Column("outcome", ID, among="outcomes"),
        Column("event_tree", ID, among="event_trees"),
        Column("share", PROBABILITY),
        Column("release.kind", _RELEASES),
        Column("release.tank", ID, among="tanks"),
        *_numbers("release.hole_diameter_m", "release.hole_height_m"),
        Column("release.discharge_coefficient", NUMBER, gettext_noop("Discharge coefficient")),
        Column("release.rupture", TICK),
        *_numbers("release.rate_kg_s", "release.duration_s", "release.mass_kg", "release.area_m2"),
        Column("release.temperature_k", NUMBER),
        Column("release.height_m", NUMBER, gettext_noop("Height above the ground, m")),
        *_numbers("release.x_m", "release.y_m"),
        Column("levels", NUMBERS),
        Column("guideline", _choice(aegl="AEGL", erpg="ERPG"), gettext_noop("Guideline")),
        Column("dispersion", _DISPERSIONS, gettext_noop("Dispersion")),
        Column("jet_direction", _DIRECTIONS, gettext_noop("Direction of the jet")),
        Column("congestion", _DEGREE, gettext_noop("Congestion")),
        Column("tnt_efficiency", PROBABILITY, gettext_noop("TNT efficiency")),
        Column("burst_pressure_pa", NUMBER, gettext_noop("Burst pressure, Pa")),
        Column("with_fireball", FLAG, gettext_noop("A BLEVE includes its fireball")),
        DESCRIPTION,
    ],
)

PLACES = list_sheet(
    "people.places",
    gettext_noop("Occupied places"),
    gettext_noop("Where people are, in metres from the site's origin."),
    schema.Place,
    gettext_noop("Place %(id)s"),
    [*NAMED, *_numbers("x_m", "y_m", "people"), Column("indoors", FLAG, gettext_noop("Indoors")), _GROUP],
)

_JUDGED = Choice(
    {
        "expected_deaths": gettext_noop("Expected deaths a year"),
        "individual_risk": gettext_noop("Individual risk"),
        "fn_curve": gettext_noop("F-N curve"),
    },
    width=24,
)
CRITERIA = list_sheet(
    "criteria",
    gettext_noop("Criteria"),
    gettext_noop("Your own limits of risk, a year. With no row here, the built-in ones apply."),
    schema.Criterion,
    gettext_noop("Criterion %(id)s"),
    [
        *NAMED,
        Column("measure", _JUDGED, gettext_noop("What is judged")),
        *_numbers("acceptable", "tolerable", "unacceptable"),
        _GROUP,
        Column("deaths", NUMBER, gettext_noop("Deaths")),
        Column("slope", NUMBER, gettext_noop("Slope")),
        SOURCE,
    ],
)
