"""The words for the codes that results hold, in the reader's language."""

from analysis.consequence.results import Reason, WeatherResult, Zone
from riskstudy.display import Shown
from riskstudy.reading.units import from_stored
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop, left_to_right

VERDICT_NAMES = {
    "acceptable": gettext_noop("Acceptable"),
    "tolerable": gettext_noop("Tolerable"),
    "high": gettext_noop("Above tolerable"),
    "unacceptable": gettext_noop("Unacceptable"),
}
FIGURES = {
    "pool_diameter_m": (gettext_noop("Diameter of the pool"), "m"),
    "flame_length_m": (gettext_noop("Length of the flame"), "m"),
    "tilt_deg": (gettext_noop("Tilt of the flame"), "°"),
    "fireball_diameter_m": (gettext_noop("Diameter of the fireball"), "m"),
    "surface_flux_kw_m2": (gettext_noop("Heat flux at the flame"), "kW/m²"),
    "burning_rate_kg_s": (gettext_noop("Burning rate"), "kg/s"),
    "fire_duration_s": (gettext_noop("Duration of the fire"), "s"),
    "flammable_mass_kg": (gettext_noop("Flammable mass"), "kg"),
    "centre_downwind_m": (gettext_noop("Centre of the explosion, downwind"), "m"),
    "flame_mach": (gettext_noop("Mach number of the flame"), ""),
    "burst_pressure_bar": (gettext_noop("Absolute pressure at the burst"), "bar"),
    "tnt_kg": (gettext_noop("Equivalent mass of TNT"), "kg"),
}

_ALOHA = gettext_noop("ALOHA 5.4.4 technical documentation (NOAA, 2013), as quoted by HAZEL")
_YELLOW_BOOK = gettext_noop("Yellow Book (CPR 14E), as quoted by petrolord-engines")
_PURPLE_BOOK = gettext_noop("Purple Book (CPR 18E), as quoted by petrolord-engines")
_CCPS = gettext_noop("CCPS consequence guidelines (1999), as quoted by GasDispersion.jl")
_BALANCE = gettext_noop("Mass and energy balance, with properties from the thermo library")
MODELS = {
    "known_release": (gettext_noop("Known rate, mass or pool"), gettext_noop("Given by the analyst")),
    "rupture": (gettext_noop("Full rupture: all the contents at once"), _BALANCE),
    "liquid_hole": (gettext_noop("Liquid through a hole (Bernoulli), as the tank drains"), _YELLOW_BOOK),
    "gas_hole": (gettext_noop("Ideal gas through a hole, as the tank blows down"), _YELLOW_BOOK),
    "flash": (gettext_noop("Flashing of a superheated liquid"), _BALANCE),
    "pool": (gettext_noop("Pool evaporation (Mackay and Matsugu), with a heat balance"), _YELLOW_BOOK),
    "gaussian_plume": (gettext_noop("Gaussian plume (Briggs)"), _ALOHA),
    "gaussian_puff": (gettext_noop("Gaussian puff"), _CCPS),
    "dense_plume": (gettext_noop("Dense plume (simplified DEGADIS)"), _ALOHA),
    "dense_puff": (gettext_noop("Dense puff (Britter and McQuaid)"), _CCPS),
    "flash_fire": (gettext_noop("Flash fire: all inside the lower flammable limit die"), _PURPLE_BOOK),
    "pool_fire": (gettext_noop("Pool fire as a tilted solid flame (Thomas)"), _ALOHA),
    "jet_fire": (
        gettext_noop("Jet fire as weighted point sources"),
        gettext_noop("Hankinson and Lowesmith (2012), as quoted by HyRAM+; the radiated share is ALOHA's"),
    ),
    "fireball": (gettext_noop("Fireball resting on the ground"), _ALOHA),
    "cloud_explosion": (gettext_noop("Vapour cloud explosion (Baker, Strehlow and Tang)"), _ALOHA),
    "tnt": (gettext_noop("Blast of TNT on the ground"), gettext_noop("Kingery and Bulmash, in Swisdak's fit")),
    "bleve": (gettext_noop("BLEVE energy by irreversible expansion"), gettext_noop("Planas-Cuchi and others")),
    "toxic_harm": (gettext_noop("Deaths by toxic probit, over 30 minutes at most"), _PURPLE_BOOK),
    "heat_harm": (
        gettext_noop("Burns and deaths by thermal probit, with time to escape"),
        gettext_noop("Moradi Hanifi and others, dynamic risk assessment of acetone tanks"),
    ),
    "blast_harm": (
        gettext_noop("Deaths by overpressure probit"),
        gettext_noop("UK HSE, and the Purple Book for people indoors, as quoted by petrolord-engines"),
    ),
}

REASONS = {
    "known_vapour": gettext_noop("A known rate or mass goes straight into the air, as vapour."),
    "flashing": gettext_noop(
        "The liquid is above its boiling point: %(percent)s %% flashes at once, and the rest evaporates from the spray."
    ),
    "pool_boils": gettext_noop("The pool boils at %(boiling_k)s K, as fast as the ground and the air can heat it."),
    "pool_evaporates": gettext_noop("The pool stays below its boiling point of %(boiling_k)s K, and evaporates."),
    "over_at_once": gettext_noop(
        "The release is over in %(seconds)s s, before the wind has moved the cloud by its own size of %(metres)s m."
    ),
    "first_hour": gettext_noop("Only the first hour of the release goes into the cloud."),
    "continuous": gettext_noop("Continuous: the worst minute's rate is held for %(seconds)s s."),
    "instantaneous": gettext_noop(
        "Instantaneous: all of it enters the air at once. Each point takes the worse of a puff and a brief plume."
    ),
    "blanket": gettext_noop(
        "The gas comes faster than the wind can take it up. It spreads over the ground, and feeds the plume for "
        "%(seconds)s s."
    ),
    "not_heavier": gettext_noop("Passive: the cloud starts at %(ratio)s times the air's density, too light to slump."),
    "wind_prevails": gettext_noop(
        "Passive: the cloud starts at %(ratio)s times the air's density, but the wind outweighs that. "
        "Britter and McQuaid's number is %(number)s, below %(limit)s."
    ),
    "dense": gettext_noop(
        "Dense: the cloud starts at %(ratio)s times the air's density. "
        "Britter and McQuaid's number is %(number)s, at or above %(limit)s."
    ),
    "chosen_by_analyst": gettext_noop("The analyst chose between passive and dense dispersion."),
    "cannot_be_dense": gettext_noop("Passive, although dense was chosen: the cloud is no heavier than air."),
    "no_probit": gettext_noop("No toxic probit is known for this substance, so no deaths are worked out."),
    "no_flammable_cloud": gettext_noop("The cloud is nowhere rich enough to explode."),
    "pool_in_bund": gettext_noop("The burning pool fills the bund."),
    "pool_spread": gettext_noop("The burning pool is all of the liquid, spread 5 mm deep."),
    "pool_fed": gettext_noop("The burning pool grows until it burns as fast as the leak feeds it."),
    "jet_downwind": gettext_noop("The jet is horizontal and points downwind, at the release's first rate."),
    "jet_upwards": gettext_noop("The jet points upwards, at the release's first rate."),
    "with_fireball": gettext_noop("The zones are those of the blast. Deaths and burns include the fireball's."),
}

WARNINGS = {
    "beyond_range": gettext_noop("The zone reaches over 10 km, where no model here holds. Only that much is counted."),
    "near_field": gettext_noop("Within 100 m a cloud is patchy, and the dispersion models give only a rough figure."),
    "extrapolated": gettext_noop("This lies outside the data behind the model, and is extrapolated."),
    "at_flame": gettext_noop("This lies at or in the flame, where the figure shows only the flame's reach."),
    "calm": gettext_noop("The models do not hold in a wind under 1 m/s. These figures are for 1 m/s."),
    "buoyant": gettext_noop("The cloud is lighter than air. Its rise is left out, so the zones are likely too long."),
    "dense_on_ground": gettext_noop("The dense cloud is taken to start on the ground, whatever the release's height."),
    "dense_puff_unproven": gettext_noop(
        "A sudden dense cloud has been checked against one field trial only, where it was too thin beyond 1 km."
    ),
    "brief_dense_cloud": gettext_noop(
        "This far from so brief a release, the one field trial checked here found a dense cloud up to ten times "
        "richer. The zone may be too short."
    ),
    "dense_puff_calm": gettext_noop("So large a cloud in so little wind lies outside the data behind the model."),
    "jet_momentum": gettext_noop(
        "The air that a pressurised jet draws in is left out. For a small hole the flammable cloud comes out "
        "several times too long."
    ),
    "pressure_below_vapour": gettext_noop(
        "The tank's pressure is below its liquid's vapour pressure, which is used instead. "
        "If the tank is cooled, give its temperature."
    ),
    "vapour_after_draining": gettext_noop("What boils off once the liquid has fallen to the hole is not counted."),
    "rain_out": gettext_noop(
        "Little of the liquid flashes, so much of the spray would rain out into a pool. All of it is taken as "
        "airborne, which overstates the cloud."
    ),
    "too_cold_to_burn": gettext_noop(
        "The vapour is so cold that it is too lean to burn. That of a warmer liquid would burn, and so would a spray "
        "or mist, which is left out."
    ),
    "toxic_cloud_left_out": gettext_noop(
        "The toxic cloud that follows the burst is not counted here, and may kill much further off. "
        "It needs a scenario of its own."
    ),
    "jet_unbent": gettext_noop(
        "The wind does not bend the upright flame in this model. Downwind, the nearest zones can be twice as long."
    ),
    "ideal_gas": gettext_noop("Above 50 bar a gas is not ideal, so its mass and rate may be out by a fifth or more."),
    "lpg_composition": gettext_noop("LPG is taken as half propane and half butane by mass. Set its share of propane."),
    "estimated_properties": gettext_noop(
        "The property library has no measured vapour pressure for this substance, and estimates it. "
        "Check the boiling point against a data sheet."
    ),
    "pool_fire_size": gettext_noop("The pool fire's model is meant for diameters from 1 to 200 m."),
    "large_jet": gettext_noop("The jet fire's model has been checked only up to 30 kg/s."),
    "large_fireball": gettext_noop("The fireball's model is meant for 5,000 t at most."),
    "slow_flame": gettext_noop("The flame is slower than the model's slowest curve, so the blast is overstated."),
    "cold_burst": gettext_noop(
        "The vessel bursts at its storage pressure. One heated by a fire bursts harder: give that pressure."
    ),
    "supercritical_burst": gettext_noop(
        "The burst pressure is near or above the critical one. A lower one is used, so the blast is understated."
    ),
    "no_people": gettext_noop("The study has no people yet, so it has an individual risk but no deaths."),
}


def model_name(code: str) -> str:
    return _(MODELS[code][0]) if code in MODELS else code


def model_source(code: str) -> str:
    return _(MODELS[code][1]) if code in MODELS else ""


def reason_text(reason: Reason) -> str:
    values = {key: f"{value:,.10g}" for key, value in reason["values"].items()}
    return _(REASONS[reason["code"]]) % values if reason["code"] in REASONS else reason["code"]


def warning_note(code: str) -> str:
    return _(WARNINGS[code]) if code in WARNINGS else code


def warnings_of(result: WeatherResult) -> list[str]:
    """With those of its zones, each once."""
    of_zones = (code for zone in (*result["zones"], *result["lethal_zones"]) for code in zone["warnings"])
    return list(dict.fromkeys([*result["warnings"], *of_zones]))


def metres_text(metres: float) -> str:
    """Two significant digits: no model here is better than that."""
    if metres < 1:
        return Shown(_("under 1 m"), metres, "m")
    short = float(f"{metres:.2g}")
    if short >= 1000:
        return Shown(_("%(number)s km") % {"number": f"{short / 1000:g}"}, metres, "m")
    return Shown(_("%(number)s m") % {"number": f"{short:g}"}, metres, "m")


def distance_text(zone: Zone) -> str:
    if zone["beyond_range"]:
        return _("over 10 km")
    return metres_text(zone["distance_m"]) if zone["outline"] else _("not reached")


def temperature_text(kelvin: float) -> str:
    """As the forms take it, and as a study file has it."""
    return left_to_right(f"{from_stored(kelvin, 'temperature', '°C'):z.1f} °C ({kelvin:.1f} K)")
