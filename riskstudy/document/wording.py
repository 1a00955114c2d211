"""A study's keys and values in words, for forms, the history and messages."""

from collections.abc import Mapping
from typing import Any

from riskstudy.display import typed_text
from riskstudy.document.categories import category_name
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

GATE_NAMES = {
    "or": gettext_noop("OR gate"),
    "and": gettext_noop("AND gate"),
    "atleast": gettext_noop("k-out-of-n gate"),
    "not": gettext_noop("NOT gate"),
    "xor": gettext_noop("XOR gate"),
    "noisy_or": gettext_noop("Noisy-OR gate"),
    "table": gettext_noop("Probability table"),
}
DISTRIBUTION_NAMES = {
    "lognormal": gettext_noop("Lognormal"),
    "normal": gettext_noop("Normal"),
    "gamma": gettext_noop("Gamma"),
    "beta": gettext_noop("Beta"),
    "uniform": gettext_noop("Uniform"),
}
KEY_NAMES = {
    "title": gettext_noop("Title"),
    "mission_time_hours": gettext_noop("Mission time, in hours"),
    "top": gettext_noop("Top event"),
    "method": gettext_noop("Method"),
    "simulation": gettext_noop("Simulation"),
    "substances": gettext_noop("Substances"),
    "weathers": gettext_noop("Weathers"),
    "tanks": gettext_noop("Tanks"),
    "scenarios": gettext_noop("Scenarios"),
    "people": gettext_noop("People"),
    "criteria": gettext_noop("Criteria"),
    "site_plan": gettext_noop("Site plan"),
    "substance": gettext_noop("Substance"),
    "effect": gettext_noop("Effect"),
    "release": gettext_noop("Release"),
    "kind": gettext_noop("Source of the release"),
    "tank": gettext_noop("Tank"),
    "rate_kg_s": gettext_noop("Rate, kg/s"),
    "duration_s": gettext_noop("Duration, s"),
    "mass_kg": gettext_noop("Mass, kg"),
    "area_m2": gettext_noop("Area, m²"),
    "hole_diameter_m": gettext_noop("Diameter of the hole, m"),
    "hole_height_m": gettext_noop("Height of the hole, m"),
    "rupture": gettext_noop("Full rupture"),
    "levels": gettext_noop("Levels"),
    "outcome": gettext_noop("Outcome"),
    "event_tree": gettext_noop("Event tree"),
    "wind_m_s": gettext_noop("Wind speed, m/s"),
    "stability": gettext_noop("Stability class"),
    "temperature_k": gettext_noop("Temperature, K"),
    "humidity": gettext_noop("Relative humidity"),
    "terrain": gettext_noop("Terrain"),
    "pressure_pa": gettext_noop("Absolute pressure, Pa"),
    "wind_from_deg": gettext_noop("Wind direction, degrees"),
    "wind_rose": gettext_noop("Wind rose"),
    "shape": gettext_noop("Shape"),
    "diameter_m": gettext_noop("Diameter, m"),
    "length_m": gettext_noop("Length or height, m"),
    "volume_m3": gettext_noop("Volume, m³"),
    "fill": gettext_noop("Fill"),
    "bund_area_m2": gettext_noop("Area of the bund, m²"),
    "x_m": gettext_noop("East of the origin, m"),
    "y_m": gettext_noop("North of the origin, m"),
    "density_per_m2": gettext_noop("People per m²"),
    "indoor_share": gettext_noop("Share indoors"),
    "boundary_m": gettext_noop("Distance to the boundary, m"),
    "places": gettext_noop("Occupied places"),
    "reaction_s": gettext_noop("Time to react, s"),
    "escape_m_s": gettext_noop("Speed of escape, m/s"),
    "longest_exposure_s": gettext_noop("Longest exposure, s"),
    "group": gettext_noop("Group"),
    "indoors": gettext_noop("They are indoors"),
    "origin_x_px": gettext_noop("Origin, pixels from the left"),
    "origin_y_px": gettext_noop("Origin, pixels from the top"),
    "north_deg": gettext_noop("North, in degrees clockwise from the top"),
    "aggregation": gettext_noop("Aggregation"),
    "defuzzification": gettext_noop("Defuzzification"),
    "acceptable": gettext_noop("Acceptable up to"),
    "tolerable": gettext_noop("Tolerable up to"),
    "unacceptable": gettext_noop("Unacceptable above"),
    "image": gettext_noop("Picture"),
    "metres_per_pixel": gettext_noop("Metres per pixel"),
    "lfl_ppm": gettext_noop("Lower flammable limit, ppm"),
    "ufl_ppm": gettext_noop("Upper flammable limit, ppm"),
    "aegl_ppm": gettext_noop("AEGLs, ppm"),
    "erpg_ppm": gettext_noop("ERPGs, ppm"),
    "probit": gettext_noop("Toxic probit"),
    "cas": gettext_noop("CAS number"),
    "based_on": gettext_noop("Based on"),
    "propane_share": gettext_noop("Share of propane"),
    "reactivity": gettext_noop("Reactivity"),
    "melting_point_k": gettext_noop("Melting point, K"),
    "heat_of_combustion_mj_kg": gettext_noop("Heat of combustion, MJ/kg"),
    "trials": gettext_noop("Trials"),
    "seed": gettext_noop("Seed"),
    "id": gettext_noop("Id"),
    "label": gettext_noop("Label"),
    "description": gettext_noop("Description"),
    "source": gettext_noop("Source"),
    "type": gettext_noop("Gate"),
    "probability": gettext_noop("Probability"),
    "failure_rate_per_hour": gettext_noop("Failure rate per hour"),
    "mtbf_hours": gettext_noop("MTBF in hours"),
    "fuzzy_probability": gettext_noop("Fuzzy probability"),
    "possibility": gettext_noop("Possibility"),
    "elicited": gettext_noop("Left to the experts"),
    "formula": gettext_noop("Formula"),
    "house": gettext_noop("House event"),
    "uncertainty": gettext_noop("Distribution"),
    "error_factor": gettext_noop("Error factor"),
    "standard_deviation": gettext_noop("Standard deviation"),
    "half_width": gettext_noop("Half-width"),
    "category": gettext_noop("Category"),
    "origin": gettext_noop("Origin"),
    "undeveloped": gettext_noop("Undeveloped event"),
    "strengths": gettext_noop("Strengths"),
    "leak": gettext_noop("Leak"),
    "probabilities": gettext_noop("Probabilities of the rows"),
    "records": gettext_noop("Operating records"),
    "period": gettext_noop("Period"),
    "failures": gettext_noop("Failures"),
    "demands": gettext_noop("Demands"),
    "hours": gettext_noop("Hours"),
    "prior_weight": gettext_noop("Weight of the prior"),
    "common_causes": gettext_noop("Common causes"),
    "members": gettext_noop("Members"),
    "evidence": gettext_noop("Evidence"),
    "observed_outcome": gettext_noop("Observed outcome"),
    "evidence_sets": gettext_noop("Evidence sets"),
    "value": gettext_noop("Value"),
    "share": gettext_noop("Share"),
    "barriers": gettext_noop("Barriers and conditions"),
    "root": gettext_noop("Paths and outcomes"),
    "unit": gettext_noop("Unit"),
    "reference_probability": gettext_noop("Figure to check the panel against"),
    "reference_source": gettext_noop("Source of that figure"),
    "measures": gettext_noop("Measures"),
    "target": gettext_noop("Acts on"),
    "factor": gettext_noop("Factor"),
    "works_if_occurs": gettext_noop("The barrier is worded as a success"),
    "standby_probability": gettext_noop("Probability that the standby fails"),
    "switch_failure": gettext_noop("Probability that the switch-over fails"),
    "choice": gettext_noop("Group of alternatives"),
    "cost": gettext_noop("Cost"),
    "owner": gettext_noop("Person responsible"),
    "status": gettext_noop("Status"),
    "measure_budget": gettext_noop("Budget for measures"),
    "currency": gettext_noop("Currency"),
    "conclusions": gettext_noop("Conclusions"),
}
_NAMED_VALUES = {"type": GATE_NAMES, "distribution": DISTRIBUTION_NAMES}
_TEXT_SHOWN = 200


def key_name(key: str) -> str:
    return _(KEY_NAMES[key]) if key in KEY_NAMES else key


def words(key: str, value: Any) -> str:
    if value is None or value == "":
        return "—"
    if isinstance(value, bool):
        return _("true") if value else _("false")
    if isinstance(value, int | float):
        return typed_text(value)
    if isinstance(value, list):
        return "; ".join(words(key, part) for part in value)
    if isinstance(value, dict):
        return ", ".join(_with_name(inner, part) for inner, part in value.items())
    if value in _NAMED_VALUES.get(key, ()):
        return _(_NAMED_VALUES[key][value])
    text = category_name(value) if key == "category" else str(value)
    return text if len(text) <= _TEXT_SHOWN else text[:_TEXT_SHOWN] + "…"


def _with_name(key: str, value: Any) -> str:
    if key == "elicited":
        return key_name(key)
    return words(key, value) if key in _NAMED_VALUES else f"{key_name(key)}: {words(key, value)}"


def value_words(values: Mapping[str, Any]) -> str:
    """One value by itself, or those of several that are set, with their names."""
    if len(values) == 1:
        return words(*next(iter(values.items())))
    given = {key: value for key, value in values.items() if value is not None and (value or key != "elicited")}
    return words("", given or None)
