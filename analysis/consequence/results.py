"""The shape of the results for scenarios and risk. docs/consequence-models.md explains each key.

Figures of the physical models keep three significant digits. Words are stored as codes, which `wording` puts into
the reader's language.
"""

from typing import Literal, NotRequired, TypedDict

Verdict = Literal["acceptable", "tolerable", "high", "unacceptable"]
"""“high” lies between a criterion's tolerable and unacceptable limits."""


class Reason(TypedDict):
    code: str
    values: dict[str, float]


class Zone(TypedDict):
    level: float
    unit: str
    """“ppm”, “kW/m²”, “kPa”, or “%” of people killed."""
    name: str
    """Such as “AEGL-2”; may be empty."""
    distance_m: float
    """The farthest from the release that the level is reached, in any direction. 0 where it is nowhere."""
    downwind_m: NotRequired[float]
    """The same along the wind's axis. A run of release 0.1 lacks it, and has this figure as `distance_m`."""
    beyond_range: bool
    """True where it reaches past 10 km: the figures then hold only for the part within that."""
    length_m: float
    width_m: float
    area_m2: float
    outline: list[list[float]]
    """Pairs of distance downwind and half-width, from the upwind end on. `drawing.zone_polygon` closes them."""
    warnings: list[str]


class BurnDistance(TypedDict):
    degree: int
    percent: float
    distance_m: float


class ReleaseResult(TypedDict):
    mass_kg: float | None
    """All that can come out. Null for a pool of no stated mass."""
    first_hour_kg: float | None
    peak_rate_kg_s: float | None
    """Null where all comes out at once."""
    duration_s: float | None
    rate_over_time: list[list[float]]
    """Pairs of seconds and kg/s, over the first hour at most."""
    flash_fraction: NotRequired[float]
    pool_area_m2: NotRequired[float]
    airborne_first_hour_kg: NotRequired[float]
    airborne_rate_kg_s: NotRequired[float]
    """Over the worst minute."""
    evaporation_over_time: NotRequired[list[list[float]]]


class WeatherResult(TypedDict):
    zones: list[Zone]
    lethal_zones: list[Zone]
    """To 99, 50, 10 and 1 % deaths outdoors. Empty for a toxic substance with no probit."""
    indoor_deaths_m: NotRequired[float]
    """How far 1 % or more die indoors. Only where that is farther than outdoors, as in a blast."""
    burns: list[BurnDistance]
    release: ReleaseResult
    figures: dict[str, float]
    """Such as the flame's length. `wording.FIGURES` names each key."""
    deaths: float | None
    """Per event, over all wind directions. Null with no probit or no people."""
    models: list[str]
    """From the source to the harm."""
    reasons: list[Reason]
    warnings: list[str]


class SubstanceResult(TypedDict):
    id: str
    molar_mass_g_mol: float
    boiling_point_k: float
    sources: list[str]
    """Keys of `riskstudy.document.substances.SOURCES`."""
    overridden: list[str]
    found: NotRequired[dict[str, str]]
    """The property library's name for each CAS number. A run of release 0.1 lacks this key and those after it."""
    lfl_ppm: NotRequired[float | None]
    ufl_ppm: NotRequired[float | None]
    reactivity: NotRequired[Literal["low", "medium", "high"] | None]


class ScenarioResult(TypedDict):
    effect: str
    substance: SubstanceResult
    x_m: float
    y_m: float
    weathers: dict[str, WeatherResult]


class ModelResult(TypedDict):
    """In English."""

    name: str
    source: str


class Yearly(TypedDict):
    value: float
    low: NotRequired[float]
    """With `high`, the fuzzy band at α = 0. It encloses the true range, and may be wider."""
    high: NotRequired[float]
    before_records: NotRequired[float]


class RiskAlphaCut(TypedDict):
    alpha: float
    low: float
    high: float


class ScenarioRisk(TypedDict):
    id: str
    frequency: Yearly
    deaths: float
    """Per event, over all weathers and wind directions."""
    expected_deaths: Yearly
    part: float | None
    at_places: dict[str, float]
    """The probability of death at each place, per event. Indoors, it is no less than outdoors."""


class CauseRisk(TypedDict):
    id: str
    part: float
    """Of the expected deaths, that would go if the event could not occur. Parts overlap, so they exceed 1 together."""
    under_top: bool
    """False for a barrier."""


class RiskAtDistance(Yearly):
    """In the worst direction from the origin, outdoors or indoors, whichever is worse."""

    distance_m: float


class Contour(TypedDict):
    level: float
    distance_m: float
    """Its farthest point from the origin."""
    lines: list[list[list[float]]]
    """Closed lines of points east and north. Fill them by the even-odd rule."""


class PlaceRisk(TypedDict):
    id: str
    individual_risk: Yearly
    expected_deaths: float


class FnPoint(Yearly):
    """How often at least so many die. The value holds from the point before up to this one."""

    deaths: float


class Judgement(TypedDict):
    id: str
    """The criterion's."""
    value: float | None
    """Null where there is nothing to judge, such as the public's risk with no place or boundary given."""
    verdict: Verdict | None
    verdict_low: NotRequired[Verdict]
    verdict_high: NotRequired[Verdict]
    verdict_before_records: NotRequired[Verdict]
    at: Literal["study", "place", "boundary", "peak", "curve"]
    place: NotRequired[str]
    deaths: NotRequired[float]
    """Where the F-N curve comes nearest to the limit, or exceeds it most."""


class LeftOut(TypedDict):
    scenarios: list[str]
    """Those with no share of any outcome."""
    weathers: list[str]
    """Those with no share of the year."""


class RiskResult(TypedDict):
    expected_deaths: Yearly | None
    """Null where the study has no people."""
    alpha_cuts: NotRequired[list[RiskAlphaCut]]
    deaths_given_evidence: NotRequired[float]
    """Expected in the one situation that the evidence describes. No yearly figure, and never judged."""
    weather_shares: dict[str, float]
    left_out: NotRequired[LeftOut]
    scenarios: list[ScenarioRisk]
    """The largest part first, as are the causes."""
    causes: list[CauseRisk]
    highest_individual_risk: NotRequired[Yearly]
    """Anywhere. A run of release 0.1 lacks it, and all its individual risks are those outdoors."""
    by_distance: list[RiskAtDistance]
    contours: list[Contour]
    places: list[PlaceRisk]
    fn_curve: list[FnPoint]
    criteria: list[Judgement]
    warnings: list[str]


class ConsequenceResults(TypedDict, total=False):
    """The keys that a study with scenarios adds to its results."""

    scenarios: dict[str, ScenarioResult]
    consequence_models: dict[str, ModelResult]
    consequence_warnings: dict[str, str]
    """In English."""
    risk: RiskResult
    """Only where a scenario is tied to an outcome."""
