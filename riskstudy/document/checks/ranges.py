"""The range of each quantity in a study's consequences. docs/consequence-models.md lists them."""

from collections.abc import Iterator

from riskstudy.document.problems import Problem
from riskstudy.document.schema import (
    Criterion,
    People,
    Place,
    Release,
    Scenario,
    SitePlan,
    Substance,
    Tank,
    ToxicProbit,
    Weather,
)
from riskstudy.document.schema.base import Part
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

# Three thirds typed as 0.333 still make a whole.
SHARE_SLACK = 0.002

_SHARE, _PPM, _YEARLY, _MASS, _AREA = (0, 1), (1e-6, 1e6), (1e-15, 1e3), (1e-3, 1e9), (1e-2, 1e6)
_POSITION = {"x_m": (-1e5, 1e5), "y_m": (-1e5, 1e5)}
RANGES: dict[type[Part], dict[str, tuple[float, float]]] = {
    Substance: {
        "propane_share": _SHARE,
        "lfl_ppm": (100, 1e6),
        "ufl_ppm": _PPM,
        "aegl_ppm": _PPM,
        "erpg_ppm": _PPM,
        "melting_point_k": (10, 1000),
        "heat_of_combustion_mj_kg": (1, 150),
    },
    ToxicProbit: {"a": (-200, 200), "b": (0.01, 20), "n": (0.1, 10)},
    Weather: {
        "wind_m_s": (0.1, 60),
        "temperature_k": (200, 340),
        "humidity": _SHARE,
        "pressure_pa": (50_000, 110_000),
        "share": _SHARE,
        "wind_from_deg": (0, 360),
        "wind_rose": (0, 1e9),
    },
    Tank: {
        "diameter_m": (0.01, 200),
        "length_m": (0.01, 10_000),
        "volume_m3": (1e-4, 1e6),
        "fill": (1e-3, 1),
        "mass_kg": _MASS,
        "temperature_k": (14, 1000),
        "pressure_pa": (50_000, 1e8),
        "bund_area_m2": _AREA,
        **_POSITION,
    },
    Release: {
        "rate_kg_s": (1e-9, 1e6),
        "duration_s": (0.1, 1e7),
        "mass_kg": _MASS,
        "area_m2": _AREA,
        "hole_diameter_m": (1e-4, 200),
        "hole_height_m": (0, 200),
        "discharge_coefficient": (0.01, 1),
        "temperature_k": (14, 1000),
        "height_m": (0, 300),
        **_POSITION,
    },
    Scenario: {"levels": _PPM, "tnt_efficiency": (1e-3, 1), "burst_pressure_pa": (110_000, 1e8), "share": _SHARE},
    Place: {"people": (0, 1e7), **_POSITION},
    People: {
        "density_per_m2": (0, 10),
        "indoor_share": _SHARE,
        "boundary_m": (0, 1e5),
        "reaction_s": (0.1, 3600),
        "escape_m_s": (0.1, 20),
        "longest_exposure_s": (1, 3600),
    },
    Criterion: {
        "unacceptable": _YEARLY,
        "tolerable": _YEARLY,
        "acceptable": _YEARLY,
        "deaths": (1, 1e6),
        "slope": (0, 5),
    },
    SitePlan: {
        "metres_per_pixel": (1e-4, 1e3),
        "origin_x_px": (-1e6, 1e6),
        "origin_y_px": (-1e6, 1e6),
        "north_deg": (-360, 360),
    },
}
_PLACES: dict[type[Part], str] = {
    Substance: gettext_noop("Substance %(id)s"),
    Weather: gettext_noop("Weather %(id)s"),
    Tank: gettext_noop("Tank %(id)s"),
    Scenario: gettext_noop("Scenario %(id)s"),
    Place: gettext_noop("Place %(id)s"),
    Criterion: gettext_noop("Criterion %(id)s"),
    People: gettext_noop("People"),
    SitePlan: gettext_noop("Site plan"),
}


def part_problem(part: Part, code: str, message: str, field: str = "") -> Problem:
    id_ = getattr(part, "id", "")
    return Problem(code, _(_PLACES[type(part)]) % {"id": id_}, message, id_, field)


def range_faults(part: Part, owner: Part | None = None) -> Iterator[Problem]:
    for key, (low, high) in RANGES[type(part)].items():
        given = getattr(part, key)
        values = given if isinstance(given, list) else [given]
        wrong = next((value for value in values if value is not None and not low <= value <= high), None)
        if wrong is not None:
            message = _("“%(key)s” is %(value)s, but it must be from %(low)s to %(high)s.")
            message %= {"key": key, "value": f"{wrong:.12g}", "low": f"{low:g}", "high": f"{high:g}"}
            yield part_problem(owner or part, "out_of_range", message, key)
