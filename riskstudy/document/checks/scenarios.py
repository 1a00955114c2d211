"""Checks on scenarios that need no physical property. Those that do are made when a scenario is worked out."""

from collections import defaultdict
from collections.abc import Iterator

from riskstudy import limits
from riskstudy.document.checks.common import SHARE_SLACK, part_problem, share_text
from riskstudy.document.kinds import names_in
from riskstudy.document.scenario_names import substance_name
from riskstudy.document.schema import Document, Effect, ReleaseKind, Scenario, Tank
from riskstudy.document.substances import Hazards, hazards_of, levels_of
from riskstudy.document.tanks import size_of
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

RELEASE_KEYS: dict[ReleaseKind, tuple[str, ...]] = {
    "rate": ("rate_kg_s", "duration_s", "temperature_k"),
    "mass": ("mass_kg", "temperature_k"),
    "pool": ("area_m2", "mass_kg", "temperature_k"),
    "tank": ("tank", "hole_diameter_m", "hole_height_m", "discharge_coefficient", "duration_s", "rupture"),
}
"""The keys of each kind of release, the required one first. Every kind has a height and a position too."""
RELEASE_KINDS: dict[Effect, tuple[ReleaseKind, ...]] = {
    "toxic": ("rate", "mass", "pool", "tank"),
    "flash_fire": ("rate", "mass", "pool", "tank"),
    "explosion": ("rate", "mass", "pool", "tank"),
    "pool_fire": ("rate", "mass", "pool", "tank"),
    "jet_fire": ("rate", "tank"),
    "fireball": ("mass", "tank"),
    "bleve": ("mass", "tank"),
}
_ALL_RELEASE_KEYS = {key for keys in RELEASE_KEYS.values() for key in keys}
_HOLE_KEYS = ("hole_diameter_m", "hole_height_m", "discharge_coefficient", "duration_s")


def faults(document: Document) -> Iterator[Problem]:
    tanks = {tank.id: tank for tank in document.tanks}
    for scenario in document.scenarios:
        hazards = hazards_of(scenario.substance, document.substances)
        if hazards and not hazards.flammable and scenario.effect not in ("toxic", "bleve"):
            message = _("“%(id)s” is not flammable: it has no flammable limits, so it cannot burn or explode in air.")
            if not hazards.is_built_in:
                message = _("No flammable limits are known for “%(id)s”. If it burns, give the substance its limits.")
            yield part_problem(
                scenario, "not_flammable", message % {"id": substance_name(document, scenario.substance)}, "effect"
            )
        if scenario.levels is not None and not 1 <= len(scenario.levels) <= limits.LEVELS:
            message = _("Give from 1 to %(most)s levels, or leave them out.") % {"most": limits.LEVELS}
            yield part_problem(scenario, "out_of_range", message, "levels")
        yield from _release_faults(scenario)
        if (tank := scenario.release.tank) in tanks:
            yield from _tank_faults(scenario, tanks[tank])
        if scenario.event_tree is not None and scenario.outcome is None:
            yield part_problem(scenario, "stray_key", _("Choose the event tree's outcome too."), "outcome")
    for (tree, outcome), scenarios in ties(document).items():
        if (total := sum(scenario.share for scenario in scenarios)) > 1 + SHARE_SLACK:
            message = _(
                "The scenarios %(ids)s together take %(total)s of outcome “%(outcome)s” in event tree “%(tree)s”. "
                "Their shares may add up to the whole at most, or the same accident is counted twice."
            )
            message %= {
                "ids": ", ".join(scenario.name for scenario in scenarios),
                "total": share_text(total),
                "outcome": names_in(document, "outcomes").get(outcome, outcome),
                "tree": names_in(document, "event_trees")[tree],
            }
            yield part_problem(scenarios[-1], "shares_above_one", message, "share")


def ties(document: Document) -> dict[tuple[str, str], list[Scenario]]:
    """The scenarios that share each outcome of each event tree."""
    found: dict[tuple[str, str], list[Scenario]] = defaultdict(list)
    if tied := [scenario for scenario in document.scenarios if scenario.outcome]:
        for tree in document.event_trees:
            outcomes = {outcome for _steps, outcome in tree.paths()}
            for scenario in tied:
                if scenario.outcome and scenario.outcome in outcomes and scenario.event_tree in (None, tree.id):
                    found[tree.id, scenario.outcome].append(scenario)
    return dict(found)


def _release_faults(scenario: Scenario) -> Iterator[Problem]:
    release = scenario.release
    for key in release.model_dump(include=_ALL_RELEASE_KEYS, exclude_defaults=True):
        if key not in RELEASE_KEYS[release.kind]:
            message = _("A release of the kind “%(kind)s” has no “%(key)s”.") % {"kind": release.kind, "key": key}
            yield part_problem(scenario, "stray_key", message, key)
        elif release.rupture and key in _HOLE_KEYS:
            yield part_problem(scenario, "conflict", _("A full rupture has no “%(key)s”.") % {"key": key}, key)
    if release.kind not in (kinds := RELEASE_KINDS[scenario.effect]):
        message = _("The effect “%(effect)s” needs a release of one of these kinds: %(kinds)s.")
        message %= {"effect": scenario.effect, "kinds": ", ".join(kinds)}
        yield part_problem(scenario, "impossible", message, "kind")
    elif scenario.effect == "jet_fire" and release.rupture:
        yield part_problem(scenario, "impossible", _("A full rupture gives no jet. Give a hole instead."), "rupture")
    elif scenario.effect in ("fireball", "bleve") and release.hole_diameter_m is not None:
        message = _("A fireball or BLEVE takes the whole tank at once. Choose a full rupture instead of a hole.")
        yield part_problem(scenario, "impossible", message, "hole_diameter_m")


def _tank_faults(scenario: Scenario, tank: Tank) -> Iterator[Problem]:
    release, size = scenario.release, size_of(tank)
    if size and (release.hole_diameter_m or 0) > min(size.diameter, size.height):
        message = _("The hole of %(hole)s m is wider than its tank, which measures %(tank)s m across.")
        message %= {"hole": f"{release.hole_diameter_m:.4g}", "tank": f"{min(size.diameter, size.height):.4g}"}
        yield part_problem(scenario, "impossible", message, "hole_diameter_m")
    if size and (release.hole_height_m or 0) > size.height:
        message = _("The hole lies above the top of its tank, which is %(height)s m high.")
        yield part_problem(scenario, "impossible", message % {"height": f"{size.height:.4g}"}, "hole_height_m")
    if tank.phase == "gas" and scenario.effect in ("pool_fire", "bleve"):
        message = _("A pool fire or BLEVE needs a liquid, and tank “%(id)s” holds gas.") % {"id": tank.name}
        yield part_problem(scenario, "impossible", message, "effect")


def gaps(document: Document) -> Iterator[Problem]:
    reached = {scenario.id for scenarios in ties(document).values() for scenario in scenarios}
    for scenario in document.scenarios:
        release = scenario.release
        if getattr(release, key := RELEASE_KEYS[release.kind][0]) is None:
            yield part_problem(scenario, "no_figure", _("Its release needs “%(key)s”.") % {"key": key}, key)
        has_opening = release.rupture or release.hole_diameter_m is not None
        if release.kind == "tank" and not has_opening and scenario.effect not in ("fireball", "bleve"):
            message = _("Give the hole's diameter, or choose a full rupture.")
            yield part_problem(scenario, "no_figure", message, "hole_diameter_m")
        if scenario.outcome is not None and scenario.id not in reached:
            message = _("No path of its event tree ends in the outcome “%(id)s”.") % {
                "id": names_in(document, "outcomes").get(scenario.outcome, scenario.outcome)
            }
            yield part_problem(scenario, "outcome_not_reached", message, "outcome")
        if hazards := hazards_of(scenario.substance, document.substances):
            names = {"id": substance_name(document, scenario.substance), "guideline": scenario.guideline.upper()}
            for field, message in _figures_lacking(scenario, hazards):
                yield part_problem(scenario, "no_figure", message % names, field)


def _figures_lacking(scenario: Scenario, hazards: Hazards) -> Iterator[tuple[str, str]]:
    """What this scenario uses of its substance and nobody has given: the key to set, and the question."""
    if scenario.effect == "toxic":
        if not levels_of(scenario, hazards):
            yield "levels", _("No %(guideline)s is known for “%(id)s”. Give the scenario's levels, or the substance's.")
        if scenario.outcome is not None and hazards.probit is None:
            message = _("No toxic probit is known for “%(id)s”. Give the substance one, or tie no outcome to this.")
            yield "outcome", message
    elif scenario.effect == "explosion" and hazards.flammable:
        if hazards.reactivity is None and scenario.tnt_efficiency is None:
            message = _("No reactivity is known for “%(id)s”, and the blast depends on it. Give the substance one.")
            yield "reactivity", message
        if hazards.ufl_ppm is None and scenario.release.kind != "mass":
            message = _("No upper flammable limit is known for “%(id)s”. Give the substance one for this explosion.")
            yield "ufl_ppm", message
    elif scenario.effect == "bleve" and scenario.with_fireball and not (hazards.flammable or hazards.is_built_in):
        message = _(
            "It is not known whether “%(id)s” burns. Give the substance its flammable limits, "
            "or leave the fireball out of this scenario."
        )
        yield "lfl_ppm", message
