"""The sheets of substances, weathers, tanks, scenarios, places and criteria.

Where a cell's choices have shorter words than a page's, they are the words that stored workbooks hold.
"""

from analysis.exchange.workbook.cell_types import FLAG, ID, Choice, Words
from analysis.exchange.workbook.sheets import key_column, kind_sheet
from riskstudy.document import kinds
from riskstudy.document.schema import Criterion, Place, Scenario, Substance, Tank, Weather, choices
from riskstudy.document.substances import BUILT_IN
from riskstudy.translation import gettext_noop


def _choice(**names: str) -> Choice:
    return Choice(names)


_SUBSTANCE = Words(20, list(BUILT_IN))

SUBSTANCES = kind_sheet(
    kinds.SUBSTANCES,
    gettext_noop("Only those that are not built in, or whose built-in values you replace."),
    own=[key_column(Substance, "based_on", _SUBSTANCE), key_column(Substance, "cas", ID)],
)

WEATHERS = kind_sheet(
    kinds.WEATHERS,
    gettext_noop("The weathers that each scenario is worked out in. Humidity and shares run from 0 to 1."),
    own=[
        key_column(Weather, "terrain", _choice(rural=gettext_noop("Rural"), urban=gettext_noop("Urban"))),
        key_column(Weather, "clothing", _choice(summer=gettext_noop("Summer"), winter=gettext_noop("Winter"))),
    ],
)

TANKS = kind_sheet(
    kinds.TANKS,
    gettext_noop("A cylinder takes two of diameter, length and volume, and a sphere one. The fill runs from 0 to 1."),
    own=[key_column(Tank, "phase", _choice(liquid=gettext_noop("Liquid"), gas=gettext_noop("Gas")))],
)

_RELEASES = _choice(
    rate=gettext_noop("A known rate"),
    mass=gettext_noop("A known mass"),
    pool=gettext_noop("A pool"),
    tank=gettext_noop("A tank"),
)
_DISPERSIONS = _choice(auto=gettext_noop("Automatic"), passive=gettext_noop("Passive"), dense=gettext_noop("Dense"))
SCENARIOS = kind_sheet(
    kinds.SCENARIOS,
    gettext_noop("One release with one effect a row. Levels are in ppm, kW/m² or kPa, by effect."),
    "substance effect outcome event_tree share release.kind release.tank release.hole_diameter_m release.hole_height_m "
    "release.discharge_coefficient release.rupture release.rate_kg_s release.duration_s release.mass_kg "
    "release.area_m2 release.temperature_k release.height_m release.x_m release.y_m levels guideline dispersion "
    "jet_direction congestion tnt_efficiency burst_pressure_pa with_fireball",
    own=[
        key_column(Scenario, "substance", _SUBSTANCE),
        key_column(Scenario, "effect", Choice(choices.EFFECTS, width=22)),
        key_column(Scenario, "release.kind", _RELEASES),
        key_column(Scenario, "dispersion", _DISPERSIONS),
    ],
)

PLACES = kind_sheet(
    kinds.PLACES,
    gettext_noop("Where people are, in metres from the site's origin."),
    own=[key_column(Place, "indoors", FLAG)],
)

CRITERIA = kind_sheet(
    kinds.CRITERIA,
    gettext_noop("Your own limits of risk, a year. With no row here, the built-in ones apply."),
    "measure acceptable tolerable unacceptable",
    own=[key_column(Criterion, "measure", Choice(choices.JUDGED, width=24))],
)
