"""The form for scenarios. A new one may list several openings of a tank, and makes a scenario of each."""

import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.pages.entries.fields import CHOOSE, QuantityListField, choice, key_field
from analysis.pages.entries.forms import Condition, EntryForm, Section
from riskstudy import limits
from riskstudy.document.checks.scenarios import RELEASE_KINDS
from riskstudy.document.edits.event_trees import free_share, trees_by_outcome
from riskstudy.document.kinds import SCENARIOS
from riskstudy.document.scenario_names import opening_text, quantity_text, substance_name
from riskstudy.document.schema import Release, Scenario, choices
from riskstudy.document.schema.base import range_of
from riskstudy.document.substances import BUILT_IN, built_in
from riskstudy.problems import Problem
from riskstudy.web.forms import LineField, ParagraphField

HOLES = 6
_CLOUDS = ["toxic", "flash_fire", "explosion"]
_LEVELS = {
    "levels_ppm": ["toxic", "flash_fire"],
    "levels_heat": ["pool_fire", "jet_fire", "fireball"],
    "levels_blast": ["explosion", "bleve"],
}
_LEAK: Condition = {"kind": ["tank"], "effect": ["", *_CLOUDS, "pool_fire", "jet_fire"]}
_RUPTURE: Condition = {"kind": ["tank"], "effect": ["", *_CLOUDS, "pool_fire"]}
_NEVER: Condition = {"tie": []}


class Opening(NamedTuple):
    size_field: str
    share_field: str
    diameter: float | None = None


def _tie(event_tree: str | None, outcome: str | None) -> str:
    return json.dumps([event_tree, outcome]) if outcome else ""


def _share(label: Any, **options: Any) -> forms.Field:
    return key_field(Scenario, "share", label=label, **options)


def _levels(quantity: Any, help_text: Any) -> QuantityListField:
    label = _("Levels of your own")
    return QuantityListField(quantity, range_of(Scenario, "levels"), label=label, help_text=help_text, required=False)


class ScenarioForm(EntryForm):
    schema = Scenario
    sections = (
        Section(_("What happens"), "substance effect label"),
        Section(_("Release"), "kind tank rate_kg_s mass_kg area_m2 pool_mass_kg temperature_k lasts_s"),
        Section(_("How often: the outcome of the bow-tie"), "tie share"),
        Section(_("Openings"), "hole_height_m discharge_coefficient stopped_after_s"),
        Section(
            _("Levels, models and position"),
            "guideline levels_ppm levels_heat levels_blast dispersion jet_direction congestion tnt_efficiency "
            "burst_pressure_pa with_fireball height_m x_m y_m description",
            folded=True,
        ),
    )
    asked_when: dict[str, Condition] = {
        "tank": {"kind": ["tank"]},
        "rate_kg_s": {"kind": ["rate"]},
        "lasts_s": {"kind": ["rate"]},
        "mass_kg": {"kind": ["mass"]},
        "area_m2": {"kind": ["pool"]},
        "pool_mass_kg": {"kind": ["pool"]},
        "temperature_k": {"kind": ["rate", "mass", "pool"]},
        "hole_height_m": _LEAK,
        "discharge_coefficient": _LEAK,
        "stopped_after_s": _LEAK,
        "rupture": _RUPTURE,
        "guideline": {"effect": ["toxic"]},
        "dispersion": {"effect": _CLOUDS},
        "jet_direction": {"effect": ["jet_fire"]},
        "congestion": {"effect": ["explosion"]},
        "tnt_efficiency": {"effect": ["explosion"]},
        "burst_pressure_pa": {"effect": ["bleve"]},
        "with_fireball": {"effect": ["bleve"]},
        **{name: {"effect": effects} for name, effects in _LEVELS.items()},
    }

    substance = forms.ChoiceField(label=_("Substance"))
    effect = choice(choices.EFFECTS, blank=True, label=_("Effect"))
    label = LineField(label=_("Name"), help_text=_("Optional."), required=False)
    description = ParagraphField(label=_("What was assumed"), rows=2, required=False)

    kind = choice(choices.RELEASES, label=_("Source of the release"))
    tank = forms.ChoiceField(label=_("Tank"))
    rate_kg_s = key_field(Release, "rate_kg_s", label=_("Rate"), required=True)
    lasts_s = key_field(Release, "duration_s", label=_("Duration"), help_text=_("An hour if left empty."))
    mass_kg = key_field(Release, "mass_kg", label=_("Mass"), required=True)
    area_m2 = key_field(Release, "area_m2", label=_("Area of the pool"), required=True)
    pool_mass_kg = key_field(
        Release,
        "mass_kg",
        label=_("Mass in the pool"),
        help_text=_("If left empty, it does not run dry."),
    )
    temperature_k = key_field(
        Release,
        "temperature_k",
        label=_("Temperature"),
        help_text=_("That of the air if left empty."),
    )

    tie = forms.ChoiceField(
        label=_("Outcome"), help_text=_("Without one, the scenario gives zones and adds no risk."), required=False
    )
    share = _share(_("Share of its frequency"), help_text=_("All that is still free if left empty."))

    rupture = forms.BooleanField(label=_("Full rupture"), required=False)
    rupture_share = _share(_("Share of the outcome"))
    hole_height_m = key_field(
        Release,
        "hole_height_m",
        label=_("Hole's height above the tank's bottom"),
        help_text=_("At the bottom if left empty."),
    )
    discharge_coefficient = key_field(
        Release,
        "discharge_coefficient",
        label=_("Discharge coefficient"),
        help_text=_("The model's usual one if left empty."),
    )
    stopped_after_s = key_field(
        Release,
        "duration_s",
        label=_("Leak is stopped after"),
        help_text=_("If left empty, it is not stopped."),
    )

    guideline = forms.ChoiceField(label=_("Toxic levels"), choices=[("aegl", "AEGL"), ("erpg", "ERPG")])
    levels_ppm = _levels("concentration", _("Such as 20; 2. Empty for the guideline's, or the LFL and half of it."))
    levels_heat = _levels("heat_flux", _("10; 5; 2 kW/m² if left empty."))
    levels_blast = _levels("overpressure", _("8; 3.5; 1 psi if left empty."))
    dispersion = choice(choices.DISPERSIONS, label=_("Dispersion model"))
    jet_direction = choice(choices.JET_DIRECTIONS, label=_("Direction of the jet"))
    congestion = choice(choices.DEGREES, label=_("Congestion"), help_text=_("How thick the pipes and equipment stand."))
    tnt_efficiency = key_field(
        Scenario,
        "tnt_efficiency",
        label=_("TNT efficiency"),
        help_text=_("Give it only to work the blast out by TNT equivalence."),
    )
    burst_pressure_pa = key_field(
        Scenario,
        "burst_pressure_pa",
        label=_("Pressure at burst"),
        help_text=_("The vapour pressure in storage if left empty."),
    )
    with_fireball = forms.BooleanField(label=_("Count the deaths from its fireball too"), required=False)
    height_m = key_field(Release, "height_m", label=_("Height above the ground"))
    x_m, y_m = (key_field(Release, key, help_text=_("At its tank, or the origin, if empty.")) for key in ("x_m", "y_m"))

    def __init__(self, *arguments: Any, as_copy: bool = False, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if as_copy:
            self.initial.update(label="", tie="", share=None)
            self.part = None
        self.holes = [Opening(f"hole_{row}", f"hole_share_{row}") for row in range(1, 2 if self.part else HOLES + 1)]
        for row, hole in enumerate(self.holes, 1):
            label = _("Diameter of the hole") if self.part else _("Diameter of hole %(number)s") % {"number": row}
            self.fields[hole.size_field] = key_field(Release, "hole_diameter_m", label=label)
            self.fields[hole.share_field] = _share(_("Share of the outcome"))
        self.offer("substance", [CHOOSE, *self._substances()])
        self.offer("tank", [CHOOSE, *((tank.id, tank.name) for tank in self.document.tanks)])
        ties = list(self._ties())
        self.offer("tie", [("", _("None: zones only")), *ties])
        self._ask_shares_when({"tie": [value for value, _label in ties]})
        self.fields["kind"].widget.attrs["data-kinds"] = json.dumps(RELEASE_KINDS)

    def _ask_shares_when(self, tied: Condition) -> None:
        """A saved scenario has one share, which stays with it when its opening changes."""
        of_opening = _NEVER if self.part else tied
        conditions: dict[str, Condition] = {
            "rupture_share": {**_RUPTURE, **of_opening},
            "share": {**tied, "not": _NEVER if self.part else _LEAK},
        }
        for hole in self.holes:
            conditions |= {hole.size_field: _LEAK, hole.share_field: {**_LEAK, **of_opening}}
        self.ask_when(conditions)

    def _substances(self) -> list[tuple[str, str]]:
        named = [self.initial.get("substance"), *(each.id for each in self.document.substances)]
        own = [id_ for id_ in named if id_]
        taken = {known.id for id_ in own if (known := built_in(id_))}
        ids = dict.fromkeys([*own, *(id_ for id_ in BUILT_IN if id_ not in taken)])
        return sorted(((id_, substance_name(self.document, id_)) for id_ in ids), key=lambda pair: pair[1].casefold())

    def _ties(self) -> Iterator[tuple[str, str]]:
        reached = trees_by_outcome(self.document)
        for outcome in self.document.outcomes:
            trees: dict[str | None, str] = {tree.id: tree.name for tree in reached[outcome.id]}
            offered: dict[str | None, str] = {None: ""} if trees else {}
            offered |= trees if len(trees) > 1 else {}
            if self.part and self.part.outcome == outcome.id:
                offered.setdefault(self.part.event_tree, trees.get(self.part.event_tree, ""))
            for id_, tree in offered.items():
                values = {"outcome": outcome.name, "tree": tree}
                values["free"] = quantity_text(self._free_share(id_, outcome.id), "share")
                words = (
                    _("%(outcome)s, only in “%(tree)s” (%(free)s free)") if tree else _("%(outcome)s (%(free)s free)")
                )
                yield _tie(id_, outcome.id), words % values

    def _free_share(self, event_tree: str | None, outcome: str) -> float:
        return free_share(self.document, outcome, event_tree, apart_from=self.part.id if self.part else None)

    def starting_values(self) -> dict[str, Any]:
        if not self.part:
            tanks, last = self.document.tanks, next(reversed(self.document.scenarios), None)
            usual = {"kind": "tank" if tanks else "rate", "tank": tanks[0].id if len(tanks) == 1 else None}
            return (
                self.defaults(Scenario)
                | self.defaults(Release)
                | usual
                | {
                    "substance": last and last.substance,
                    "share": None,
                }
            )
        scenario, release = self.part, self.part.release
        return {
            **scenario.model_dump(),
            **release.model_dump(),
            **{name: scenario.levels for name, effects in _LEVELS.items() if scenario.effect in effects},
            "lasts_s" if release.kind == "rate" else "stopped_after_s": release.duration_s,
            "pool_mass_kg": release.mass_kg,
            "hole_1": release.hole_diameter_m,
            "share": scenario.share if scenario.outcome else None,
            "tie": _tie(scenario.event_tree, scenario.outcome),
        }

    def hole_rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[row.size_field], self[row.share_field]) for row in self.holes]

    def _openings(self) -> list[Opening]:
        """One for each scenario that the form describes."""
        if not self.is_asked("hole_1"):
            return [Opening("kind", "share")]
        holes = [hole._replace(diameter=self.cleaned_data.get(hole.size_field)) for hole in self.holes]
        rupture = [Opening("rupture", "rupture_share")] if self.cleaned_data.get("rupture") else []
        given = [hole for hole in holes if hole.diameter is not None] + rupture
        return [each._replace(share_field="share") for each in given] if self.part else given

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if any(hole.size_field in self.errors for hole in self.holes):
            return cleaned
        self.openings = self._openings()
        if not self.openings:
            self.add_error("hole_1", _("Give the hole's diameter, or choose a full rupture."))
        elif self.part and len(self.openings) > 1:
            self.add_error("rupture", _("One scenario has a hole or a full rupture, not both. Copy it for the other."))
        elif cleaned.get("tie"):
            self._clean_shares(self._free_share(*json.loads(cleaned["tie"])))
        return cleaned

    def _clean_shares(self, free: float) -> None:
        for row in (*self.holes, Opening("rupture", "rupture_share")):
            if self.cleaned_data.get(row.share_field) and not self.cleaned_data[row.size_field]:
                self.add_error(row.share_field, _("This share has no opening. Give the opening, or empty the share."))
        for opening in self.openings:
            if self.cleaned_data.get(name := opening.share_field) is not None or name in self.errors:
                continue
            if len(self.openings) > 1:
                self.add_error(name, _("Give the share of the outcome that comes from this opening."))
            elif not free:
                self.add_error(name, _("Other scenarios take all of this outcome. Lower their shares first."))
            else:
                self.cleaned_data[name] = free

    def values(self) -> dict[str, Any]:
        return self.new_parts()[0]

    def new_parts(self) -> list[dict[str, Any]]:
        cleaned = self.cleaned_data
        event_tree, outcome = json.loads(cleaned["tie"]) if cleaned["tie"] else (None, None)
        levels = next(filter(None, (cleaned[name] for name in _LEVELS)), None)
        shared = self.values_for(Scenario) | {"levels": levels, "event_tree": event_tree, "outcome": outcome}
        parts = []
        for opening in self.openings:
            label, share = cleaned["label"], cleaned[opening.share_field]
            if label and len(self.openings) > 1:
                label = f"{label[: limits.LABEL_LENGTH - 50]}, {opening_text(opening.diameter)}"
            own = {"label": label, "share": 1.0 if share is None else share, "release": self._release(opening)}
            parts.append(shared | own)
        return parts

    def _release(self, opening: Opening) -> dict[str, Any]:
        cleaned = self.cleaned_data
        release = self.values_for(Release) | {
            "mass_kg": cleaned["mass_kg"] or cleaned["pool_mass_kg"],
            "duration_s": cleaned["lasts_s"] or cleaned["stopped_after_s"],
            "hole_diameter_m": opening.diameter,
            "rupture": cleaned["kind"] == "tank" and opening.diameter is None,
        }
        if release["rupture"]:
            release |= dict.fromkeys(("hole_height_m", "discharge_coefficient", "duration_s"))
        return release

    @cached_property
    def _own_ids(self) -> list[str]:
        return [self.part.id] if self.part else [self.ids.of(SCENARIOS) for _opening in self.openings]

    def is_about(self, id_: str) -> bool:
        return id_ in self._own_ids

    def field_of(self, problem: Problem) -> str | None:
        opening = dict(zip(self._own_ids, self.openings, strict=True)).get(problem.subject)
        if problem.code == "shares_above_one":
            return (opening or self.openings[-1]).share_field
        if opening is None:
            return None
        candidates = {
            "hole_diameter_m": [opening.size_field],
            "levels": list(_LEVELS),
            "duration_s": ["lasts_s", "stopped_after_s"],
            "mass_kg": ["mass_kg", "pool_mass_kg"],
            "outcome": ["tie"],
            "event_tree": ["tie"],
        }.get(problem.field, [problem.field])
        return next((name for name in candidates if name in self.fields and self.is_asked(name)), None)
