"""Each kind of reference case, put to the product's models. Every function yields (quantity, ours, theirs)."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from analysis.consequence import blast, harm, outflow
from analysis.consequence.atmosphere import Air
from analysis.consequence.clouds import GaussianPlume, gaussian_dilution
from analysis.consequence.constants import AIR_MOLAR_MASS, PSI
from analysis.consequence.dense_puff import DensePuff
from analysis.consequence.dispersion import cloud_of
from analysis.consequence.effects import Case
from analysis.consequence.fires import Fireball, JetFire, PoolFire, burning_rate, cylinder_view_factor
from analysis.consequence.lethal_map import RINGS, lethal_map
from analysis.consequence.notes import Notes
from analysis.consequence.properties import Fluid
from analysis.consequence.scenarios import weather_result
from analysis.consequence.spill import Spill, sound_speed
from analysis.consequence.vapour import Vapour, vapour_of
from riskstudy.document.schema import People, Weather
from riskstudy.document.study_file import document_from_data
from riskstudy.document.substances import built_in
from riskstudy.document.tanks import TankSize
from riskstudy.reading.units import STANDARD_PRESSURE


class NotComparableError(Exception):
    """With the reason."""


def _given(inputs, key, otherwise):
    return otherwise if inputs.get(key) is None else inputs[key]


def _name(inputs):
    name = (inputs.get("substance") or inputs["fuel"]).split(",")[0].split(" (")[0]
    return {"LNG": "methane", "natural gas": "methane"}.get(name, name)


def _fluid(inputs):
    if (hazards := built_in(_name(inputs))) is None:
        raise NotComparableError(f"{_name(inputs)} is no built-in substance")
    return Fluid(hazards.components)


def _at(field, x, y=0.0):
    return float(field(np.array([float(x)]), np.array([abs(float(y))]))[0])


def _air(inputs):
    """A trial's air. The class is the stated one, or that with the nearest Obukhov length."""
    air = Air(
        1.0,
        "D",
        _given(inputs, "air_T_K", 288.15),
        _given(inputs, "rh_pct", 50) / 100,
        _given(inputs, "z0_m", 0.03),
        _given(inputs, "air_p_Pa", STANDARD_PRESSURE),
    )
    if "stability" in inputs:
        air = replace(air, stability=inputs["stability"].replace(" or ", "/"))
    elif "obukhov_m" in inputs:
        classes = (replace(air, stability=each) for each in "ABCDEF")
        air = min(classes, key=lambda each: abs(each.inverse_obukhov_length - 1 / inputs["obukhov_m"]))
    height, speed = _given(inputs, "wind_height_m", 10), _given(inputs, "wind_m_s", 1)
    if profile := inputs.get("wind_profile_z_m_u_m_s"):
        height, speed = min(profile, key=lambda row: abs(row[0] - 10))
    return replace(air, wind=speed / air.wind_at(height))


# Runs of ALOHA and PHAST go through a study file, as an analyst's would, with every choice left to the product.


def _run(inputs, effect, release, levels, tank=None, **options):
    weather = {
        "id": "w",
        "wind_m_s": inputs["wind_m_s"],
        "stability": inputs["stability"],
        "temperature_k": inputs["air_T_K"],
        "humidity": _given(inputs, "rh_pct", 50) / 100,
        "terrain": "urban" if _given(inputs, "z0_m", 0) >= 0.2 else "rural",
    }
    scenario = {"id": "s", "substance": _name(inputs), "effect": effect, "release": release, "levels": levels or [1]}
    study = {"format": "riskstudy/1", "weathers": [weather], "scenarios": [scenario | options]}
    document = document_from_data(study | {"tanks": [{"id": "t", **tank}] if tank else []}, finished=True)
    return weather_result(document, Case(document, document.scenarios[0], document.weathers[0]))[0]


def _distances(quantity, expected, key, run, scale=1.0):
    rows = [row for row in expected if key in row and "distance_m" in row]
    if rows:
        for row, zone in zip(rows, run([row[key] * scale for row in rows])["zones"], strict=True):
            yield quantity, zone["downwind_m"], row["distance_m"] or 0.0


def _stated(quantity, expected, key, ours):
    yield from ((quantity, ours, row[key]) for row in expected if row.get(key) is not None)


def _rate(inputs):
    height = _given(inputs, "release_height_m", 0)
    return {
        "kind": "rate",
        "rate_kg_s": inputs["rate_kg_s"],
        "duration_s": inputs.get("duration_s"),
        "height_m": height,
    }


def known_rate(quantity, effect):
    def compare(inputs, expected):
        yield from _distances(quantity, expected, "ppm", lambda levels: _run(inputs, effect, _rate(inputs), levels))

    return compare


def aloha_pool_fire(inputs, expected):
    def run(levels):
        return _run(inputs, "pool_fire", {"kind": "pool", "area_m2": inputs["area_m2"]}, levels)

    yield from _distances("Pool fire, distance", expected, "flux_kW_m2", run)


def aloha_fireball(inputs, expected):
    def run(levels):
        return _run(inputs, "fireball", {"kind": "mass", "mass_kg": inputs["mass_kg"]}, levels)

    yield from _distances("Fireball, distance", expected, "flux_kW_m2", run)


def aloha_jet_fire(inputs, expected):
    def run(levels):
        return _run(inputs, "jet_fire", _rate(inputs), levels, jet_direction=inputs["direction"])

    yield from _distances("Jet fire, distance", expected, "flux_kW_m2", run)


def aloha_explosion(inputs, expected):
    if inputs["ignition"] != "spark":
        raise NotComparableError("ignition by detonation is not modelled")

    def run(levels):
        congestion = "high" if inputs["congestion"] == "congested" else "low"
        return _run(inputs, "explosion", _rate(inputs), levels, congestion=congestion)

    yield from _distances("Vapour cloud explosion, distance", expected, "overpressure_psi", run, PSI / 1000)


def _evaporation(expected, release):
    yield from _stated("Pool evaporation, peak rate", expected, "airborne_kg_min", 60 * release["airborne_rate_kg_s"])
    yield from _stated("Pool evaporation, first hour", expected, "evaporated_1h_kg", release["airborne_first_hour_kg"])


def aloha_pool(inputs, expected):
    release = {"kind": "pool", "area_m2": inputs["area_m2"], "mass_kg": inputs["mass_kg"]}
    yield from _evaporation(expected, _run(inputs, "toxic", release, None)["release"])


def aloha_tank(quantity):
    def compare(inputs, expected):
        tank = {"shape": "horizontal", "diameter_m": inputs["tank_d_m"], "length_m": inputs["tank_length_m"]}
        tank |= {"fill": inputs["fill"], "bund_area_m2": inputs["max_pool_area_m2"]}
        hole = {"hole_diameter_m": inputs["hole_d_m"], "hole_height_m": inputs["hole_height_m"]}

        def run(levels):
            return _run(inputs, "toxic", {"kind": "tank", "tank": "t", **hole}, levels, tank)

        release = run(None)["release"]
        yield from _evaporation(expected, release)
        yield from _stated("Flashing liquid, rate", expected, "release_kg_min", 60 * release["peak_rate_kg_s"])
        yield from _distances(quantity, expected, "ppm", run)

    return compare


def phast_leak(inputs, expected):
    tank = {"shape": "sphere", "diameter_m": 2, "fill": 0.5, "temperature_k": inputs["T_K"]}
    tank["pressure_pa"] = inputs["p_gauge_Pa"] + STANDARD_PRESSURE
    release = {"kind": "tank", "tank": "t", "hole_diameter_m": inputs["hole_d_m"]}
    release |= {"discharge_coefficient": inputs["cd"], "height_m": inputs["release_height_m"]}

    def run(effect):
        return lambda levels: _run(inputs, effect, release, levels, tank)

    found = run("jet_fire")(None)["release"]
    yield from _stated("Flashing liquid, rate", expected, "rate_kg_s", found["peak_rate_kg_s"])
    yield from _stated(
        "Liquid left after flashing", expected, "liquid_fraction_after_flash", 1 - found["flash_fraction"]
    )
    yield from _distances("Flash fire of a 5 mm jet, distance", expected, "ppm", run("flash_fire"))
    yield from _distances("Jet fire, distance", expected, "jet_flux_kW_m2", run("jet_fire"))


# Field trials


def passive_trial(inputs, expected):
    air, fluid = _air(inputs), _fluid(inputs)
    rate, height = inputs["rate_kg_s"], inputs["release_height_m"]
    plume = GaussianPlume(Vapour(air, fluid.molar_mass, air.temperature, rate * 600, 600, height=height))
    for row in expected:
        x = np.array([float(row["x_m"])])
        spreads = air.spread("across", x), air.spread("up", x)
        ours = gaussian_dilution(rate / plume.wind, *spreads, 0 * x, height, inputs["receptor_height_m"])
        yield "Passive plume (Prairie Grass), concentration", float(ours[0]), row["arc_max_kg_m3"]


def _trial_vapour(inputs):
    air, duration = _air(inputs), inputs["duration_s"]
    mass = inputs.get("mass_kg") or inputs["rate_kg_s"] * duration
    if "flashing" in inputs["source"]:
        fluid, stored = _fluid(inputs), _given(inputs, "storage_T_K", air.temperature)
        flow, flash = outflow.Flow.steady(mass / duration, duration), fluid.flash_fraction(stored, air.pressure)
        return vapour_of(Spill("flashing", stored, mass, flow, flash), fluid, air, 0)[0]
    molar_mass = inputs.get("molar_mass_kg_mol") or _fluid(inputs).molar_mass
    diameter = inputs.get("pool_diameter_m") or math.sqrt(4 * inputs["source_area_m2"] / math.pi)
    return Vapour(air, molar_mass, inputs["source_T_K"], mass, duration, diameter=diameter)


def dense_trial(inputs, expected):
    vapour = _trial_vapour(inputs)
    # The LNG trials' figures are short peaks, which is what a flammable cloud is worked out for.
    clouds = {"Dense plume": cloud_of(vapour, Notes(), flammable=inputs["substance"] == "LNG")}
    if vapour.duration < 60:
        clouds["Dense puff"] = cloud_of(replace(vapour, duration=0), Notes())
    for model, cloud in clouds.items():
        for row in expected:
            yield f"{model} ({inputs['substance']}), concentration", _at(cloud.ppm, row["x_m"]), row["arc_max_ppm"]


def pool_fire_trial(inputs, expected):
    fire = PoolFire.of(
        _air(inputs), inputs["diameter_m"], inputs["burn_rate_kg_m2_s"], _fluid(inputs).heat_of_combustion
    )
    yield from _stated("Pool fire, flame length", expected, "flame_length_m", fire.length)
    for row in (row for row in expected if "flux_kW_m2" in row):
        angle = math.radians(row["bearing_deg"] - inputs["wind_from_deg"] - 180)
        ours = _at(fire.flux, row["r_m"] * math.cos(angle), row["r_m"] * math.sin(angle))
        yield f"Pool fire ({inputs['fuel']}), heat flux", ours, row["flux_kW_m2"]


def burning(inputs, expected):
    air, fluid = Air(1), _fluid(inputs)
    ours = burning_rate(fluid, air, min(air.temperature, fluid.boiling_point(air.pressure)))
    yield from _stated("Pool fire, burning rate", expected, "burn_rate_kg_m2_s", ours)


def jet_fire_trial(inputs, expected):
    air, fluid = _air(inputs), _fluid(inputs)
    speed = sound_speed(fluid, _given(inputs, "stagnation_T_K", air.temperature))
    fire = JetFire.of(air, fluid, inputs["rate_kg_s"], speed, vertical=False, height=0)
    yield from _stated("Jet fire, flame length", expected, "flame_length_m", fire.length)
    for row in (row for row in expected if "flux_kW_m2" in row):
        ours = _at(replace(fire, height=-row["dz_m"]).flux, row["x_m"], row["y_m"])
        yield "Jet fire, heat flux", ours, row["flux_kW_m2"]


def fireball_trial(inputs, expected):
    fire = Fireball.of(_air(inputs), inputs["mass_kg"], _fluid(inputs).heat_of_combustion)
    for row in expected:
        if "peak_flux_kW_m2" in row:
            yield "Fireball, peak heat flux", _at(fire.flux, row["r_m"]), row["peak_flux_kW_m2"]
        for key, ours in (("diameter_range_m", fire.diameter), ("duration_range_s", fire.duration)):
            if key in row:
                yield "Fireball, size and duration", ours, float(np.mean(row[key]))


def bleve_trial(inputs, expected):
    fluid, volume, fill = _fluid(inputs), inputs["vessel_m3"], inputs["liquid_fill_at_failure"]
    kelvin = fluid.boiling_point(inputs["failure_p_bar"] * 1e5)
    mass = volume * (fill * fluid.liquid_density(kelvin) + (1 - fill) / fluid.saturated_vapour_volume(kelvin))
    tnt = (
        blast.BLEVE_BLAST_SHARE * blast.bleve_energy(fluid, mass, volume, kelvin, STANDARD_PRESSURE) / blast.TNT_ENERGY
    )
    for row in (row for row in expected if "overpressure_Pa" in row):
        yield (
            "BLEVE, overpressure",
            1000 * float(blast.tnt_overpressure(tnt, np.array(row["r_m"]))),
            row["overpressure_Pa"],
        )


# Worked examples


def liquid_hole(inputs, expected):
    area = outflow.effective_area(inputs["hole_d_m"], inputs["cd"])
    density = inputs.get("rho_kg_m3") or _fluid(inputs).liquid_density(inputs["T_K"])
    ours = float(outflow.liquid_rate(area, density, inputs["p_gauge_Pa"], inputs["head_m"]))
    yield from _stated("Liquid through a hole", expected, "rate_kg_s", ours)
    if "substance" in inputs:
        ours = _fluid(inputs).flash_fraction(inputs["T_K"], STANDARD_PRESSURE)
        yield from _stated("Flash fraction", expected, "flash_fraction", ours)


def gas_hole(inputs, expected):
    area, pressure = outflow.effective_area(inputs["hole_d_m"], inputs["cd"]), inputs["p_Pa"]
    density = inputs.get("rho_kg_m3") or pressure * inputs["molar_mass_kg_mol"] / (8.314 * inputs["T_K"])
    ours = float(outflow.gas_rate(area, density, pressure, STANDARD_PRESSURE, inputs["gamma"]))
    yield from _stated("Gas through a hole", expected, "rate_kg_s", ours)


def tank_draining(inputs, expected):
    diameter, height = inputs["tank_d_m"], inputs["tank_height_m"]
    size, area = (
        TankSize(diameter, height, math.pi * diameter**2 * height / 4),
        outflow.effective_area(inputs["hole_d_m"], inputs["cd"]),
    )
    volumes = outflow.draining("upright", size, inputs["fill"], inputs["hole_height_m"], area, 1, 0)
    # A missing density is taken from the first row, so only the others test anything.
    density = inputs["rho_kg_m3"] or expected[0]["released_kg"] / volumes.by(expected[0]["t_s"])
    for row in expected[0 if inputs["rho_kg_m3"] else 1 :]:
        yield "Draining tank", density * volumes.by(row["t_s"]), row["released_kg"]


def worked_plume(inputs, expected):
    air, x = Air(inputs["wind_m_s"], inputs["stability"]), np.array([float(inputs["x_m"])])
    flow, spreads = inputs["rate_kg_s"] / air.wind, (air.spread("across", x), air.spread("up", x))
    ours = float(gaussian_dilution(flow, *spreads, 0 * x, inputs["release_height_m"], inputs["z_m"])[0])
    yield from _stated("Passive plume, concentration", expected, "c_kg_m3", ours)


def worked_puff(inputs, expected):
    air, x = Air(inputs["wind_m_s"], inputs["stability"]), np.array(float(inputs["x_m"]))
    for key, kind in (("sigma_y_m", "puff_across"), ("sigma_z_m", "puff_up")):
        yield from _stated("Passive puff, spread", expected, key, float(air.spread(kind, x)))


def worked_dense_puff(inputs, expected):
    air, density = Air(inputs["u10_m_s"], temperature=inputs["air_T_K"]), inputs["rho_source_kg_m3"]
    vapour = Vapour(air, AIR_MOLAR_MASS * density / air.density, air.temperature, density * inputs["volume_m3"], 0)
    for row in expected:
        yield (
            "Dense puff, concentration",
            inputs["c0"] * float(DensePuff(vapour).dilution_at(np.array(row["t_s"]))),
            row["c"],
        )


def view_factor(inputs, expected):
    shape = 1.0, inputs["length_over_r"], math.radians(inputs["tilt_deg"])
    ours = _at(lambda x, y: cylinder_view_factor(*shape, x, y), inputs["x_over_r"])
    yield from _stated("View factor of a flame", expected, "F_max", ours)


def yellow_book_pool_fire(inputs, expected):
    """Its flame follows another correlation, so only the view of that flame is compared."""
    for row in expected:
        shape = row["diameter_m"] / 2, row["flame_length_m"], math.radians(row["tilt_deg"])
        ours = cylinder_view_factor(*shape, np.array([float(inputs["x_m"])]), np.zeros(1))
        yield "View factor of a flame", float(ours[0]), row["F_max"]


def tnt_cloud(inputs, expected):
    tnt = _given(inputs, "efficiency", 0.03) * inputs["mass_kg"] * inputs["hc_J_kg"] / blast.TNT_ENERGY
    ours = float(blast.tnt_overpressure(tnt, np.array(inputs["r_m"])))
    yield from _stated("Explosion by TNT equivalence", expected, "overpressure_kPa", ours)


def probit(inputs, expected):
    model, power = harm.Probit(inputs["a"], inputs["b"]), inputs.get("n", 1)
    for row in expected:
        dose = math.exp(brentq(lambda log, wanted: model.share(np.exp(log)) - wanted, -50, 50, args=(row["p"],)))
        theirs = row.get("dose") or row.get("ppm") or row["psig"]
        yield "Probits", (dose / row.get("minutes", 1)) ** (1 / power), theirs


def individual_risk(inputs, expected):
    model, height = harm.Probit(inputs["a"], inputs["b"]), inputs["release_height_m"]

    def lethality(x, y):
        # The example holds its spreads, as the book's method does, along the whole arc.
        spreads = np.array(inputs["sigma_y_m"]), np.array(inputs["sigma_z_m"])
        mg = 1e6 * gaussian_dilution(inputs["rate_kg_s"] / inputs["wind_m_s"], *spreads, y, height, inputs["z_m"])
        share = model.share(mg ** inputs["n"] * inputs["minutes"]) * (x > 0)
        return harm.Deaths(share, share, share)

    weather = Weather(id="w", wind_m_s=inputs["wind_m_s"], stability="D", temperature_k=288.0)
    found = lethal_map(lethality, inputs["r_m"], (0, 0), weather, People())
    over_all_directions = np.interp(inputs["r_m"], RINGS[: len(found.individual)], found.individual[:, 0])
    ours = inputs["frequency_per_y"] * inputs["weather_direction_p"] * inputs["sectors"] * over_all_directions
    yield from _stated("Individual risk", expected, "risk_per_y", ours)


WORKED = {
    "liquid_hole": liquid_hole,
    "liquid_hole_and_flash": liquid_hole,
    "gas_hole": gas_hole,
    "tank_draining": tank_draining,
    "gaussian_plume": worked_plume,
    "gaussian_puff": worked_puff,
    "bm_puff": worked_dense_puff,
    "cylinder_view_factor": view_factor,
    "pool_fire_tno": yellow_book_pool_fire,
    "vce_tnt": tnt_cloud,
    "thermal_probit": probit,
    "toxic_probit": probit,
    "overpressure_probit": probit,
    "individual_risk": individual_risk,
}
ALOHA = {
    "pool_fire": aloha_pool_fire,
    "fireball": aloha_fireball,
    "jet_fire": aloha_jet_fire,
    "vce": aloha_explosion,
    "gaussian_plume": known_rate("Passive plume, distance", "toxic"),
    "flash_fire_gaussian": known_rate("Passive plume, distance", "flash_fire"),
    "flash_fire_dense": known_rate("Dense plume, distance", "flash_fire"),
    "dense_toxic": known_rate("Dense plume, distance", "toxic"),
    "dense_toxic_small": known_rate("Dense plume, distance", "toxic"),
    "two_phase_tank": aloha_tank("Dense plume, distance"),
    "tank_pool_toxic": aloha_tank("Tank, pool and plume, distance"),
    "pool_evaporation": aloha_pool,
}
FIELD = {
    "gaussian_plume": passive_trial,
    "dense_plume": dense_trial,
    "dense_short_release": dense_trial,
    "pool_fire": pool_fire_trial,
    "burning_rate": burning,
    "jet_fire": jet_fire_trial,
    "fireball": fireball_trial,
    "fireball_size": fireball_trial,
    "bleve_blast": bleve_trial,
}
BY_KIND = {
    "textbook": ("Worked examples", WORKED),
    "peer": ("Worked examples", WORKED),
    "aloha": ("ALOHA", ALOHA),
    "phast": ("PHAST", {"liquid_leak_chain": phast_leak}),
    "field": ("Field trials", FIELD),
    "reference_value": ("Field trials", FIELD),
}
