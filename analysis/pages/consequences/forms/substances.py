"""The form for a substance. It shows the figures in force, and stores those that differ from the built-in ones."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.consequence import look_up
from analysis.pages.entries.fields import QuantityField, choice, key_field
from analysis.pages.entries.forms import EntryForm, Section
from riskstudy.display import typed_text
from riskstudy.document.schema import Substance, ToxicProbit, choices
from riskstudy.document.substances import (
    BUILT_IN,
    DEFAULT_PROPANE_SHARE,
    PROPERTY_KEYS,
    Hazards,
    base_of,
    built_in,
    hazards_of,
)
from riskstudy.translation import isolated, left_to_right
from riskstudy.web.forms import LineField, ParagraphField

_GUIDELINES = {key: [f"{key}_{rank}" for rank in (1, 2, 3)] for key in ("aegl_ppm", "erpg_ppm")}
_PROBIT = ("a", "b", "n")


def _level(label: str) -> forms.Field:
    return key_field(Substance, "aegl_ppm", label=label)


def _limit(key: str, label: Any) -> forms.Field:
    return key_field(Substance, key, label=label)


def _flat(hazards: Hazards | None) -> dict[str, Any]:
    if hazards is None:
        return {}
    values = {"lfl_ppm": hazards.lfl_ppm, "ufl_ppm": hazards.ufl_ppm, "reactivity": hazards.reactivity}
    for key, fields in _GUIDELINES.items():
        values |= zip(fields, getattr(hazards, key), strict=True)
    return values | (hazards.probit.model_dump() if hazards.probit else {})


class SubstanceForm(EntryForm):
    schema = Substance
    sections = (
        Section(_("Substance"), "label based_on cas propane_share"),
        Section(_("Fire"), "lfl_ppm ufl_ppm reactivity"),
        Section(_("AEGLs for 60 minutes"), "aegl_ppm_1 aegl_ppm_2 aegl_ppm_3"),
        Section(_("ERPGs"), "erpg_ppm_1 erpg_ppm_2 erpg_ppm_3"),
        Section(_("Toxic probit, Y = a + b ln(Cⁿ t), with t in minutes"), "a b n unit"),
        Section(_("Physical properties"), " ".join(PROPERTY_KEYS)),
        Section(_("Where your figures come from"), "source"),
    )
    asked_when = {"cas": {"based_on": [""]}, "propane_share": {"based_on": ["lpg"]}}
    problem_fields = {"aegl_ppm": "aegl_ppm_1", "erpg_ppm": "erpg_ppm_1", "id": "label"}

    label = LineField(label=_("Name"))
    based_on = forms.ChoiceField(
        label=_("Based on"),
        choices=[("", _("None: I give a CAS number")), *((id_, _(each.label)) for id_, each in BUILT_IN.items())],
        required=False,
    )
    cas = LineField(label=_("CAS number"), help_text=_("Its physical properties are looked up by this."))
    propane_share = key_field(
        Substance,
        "propane_share",
        label=_("Propane, by mass"),
        help_text=_("The rest is butane."),
    )
    lfl_ppm = _limit("lfl_ppm", _("Lower flammable limit, by volume"))
    ufl_ppm = _limit("ufl_ppm", _("Upper flammable limit, by volume"))
    reactivity = choice(
        choices.DEGREES,
        blank=True,
        label=_("Reactivity in an explosion"),
        help_text=_(
            "Low for methane and ammonia; high for hydrogen, acetylene, ethylene and the oxides of ethylene and "
            "propylene; medium for most other fuels."
        ),
        required=False,
    )
    aegl_ppm_1, aegl_ppm_2, aegl_ppm_3 = map(_level, ("AEGL-1", "AEGL-2", "AEGL-3"))
    erpg_ppm_1, erpg_ppm_2, erpg_ppm_3 = map(_level, ("ERPG-1", "ERPG-2", "ERPG-3"))
    a, b, n = (key_field(ToxicProbit, key, label=key, required=False) for key in _PROBIT)
    unit = forms.ChoiceField(label=_("Unit of C"), choices=[("ppm", "ppm"), ("mg/m3", "mg/m³")])
    melting_point_k = key_field(
        Substance,
        "melting_point_k",
        label=_("Melting point"),
        help_text=_("Leave it empty for the property library's."),
    )
    heat_of_combustion_mj_kg = key_field(
        Substance,
        "heat_of_combustion_mj_kg",
        label=_("Heat of combustion (the lower heating value)"),
        help_text=_("Leave it empty for the property library's."),
    )
    source = ParagraphField(label=_("Source"), rows=2, required=False)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if self.overrides_built_in:
            self.fields["label"].required, self.fields["label"].help_text = False, _("Optional.")
            self.ask_when({"propane_share": {}})
            del self.fields["based_on"], self.fields["cas"]
            if self.initial["based_on"] != "lpg":
                del self.fields["propane_share"]
        elif self.part and self.part.cas and not built_in(self.part.cas):
            found = look_up(self.part.cas)
            told = _("The property library knows %(cas)s as %(name)s.")
            named = {"cas": left_to_right(self.part.cas), "name": isolated(found.name)}
            self.fields["cas"].help_text = found.refusal or told % named
        for name, value in self._inherited().items():
            if isinstance(value, int | float):
                field = self.fields[name]
                text = " ".join(field.prepare_value(value)) if isinstance(field, QuantityField) else typed_text(value)
                field.help_text = _("Built in: %(value)s.") % {"value": f"\u2066{text}\u2069"}

    @property
    def overrides_built_in(self) -> bool:
        return bool(self.part and built_in(self.part.id) and not (self.part.based_on or self.part.cas))

    def _inherited(self) -> dict[str, Any]:
        if not self.part:
            return {}
        bare = Substance(**self.part.model_dump(include={"id", "based_on", "cas", "propane_share"}))
        return _flat(hazards_of(bare.id, [bare]) if base_of(bare) else None)

    def starting_values(self) -> dict[str, Any]:
        values = super().starting_values()
        if self.part:
            base = None if self.part.cas else base_of(self.part)
            values |= _flat(hazards_of(self.part.id, [self.part])) | {"based_on": base.id if base else ""}
        if values["propane_share"] is None:
            values["propane_share"] = DEFAULT_PROPANE_SHARE
        return values

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        missing = [key for key in _PROBIT if cleaned.get(key) is None and key not in self.errors]
        for key in missing if len(missing) < len(_PROBIT) else ():
            self.add_error(key, _("A probit needs all of a, b and n."))
        return cleaned

    def values(self) -> dict[str, Any]:
        cleaned, inherited = self.cleaned_data, self._inherited()

        def is_own(*fields: str) -> bool:
            given = any(cleaned[name] not in (None, "") for name in fields)
            return given and any(cleaned[name] != inherited.get(name) for name in fields)

        values = super().values()
        values |= {key: cleaned[key] if is_own(key) else None for key in ("lfl_ppm", "ufl_ppm", "reactivity")}
        for key, fields in _GUIDELINES.items():
            values[key] = [cleaned[name] for name in fields] if is_own(*fields) else None
        has_probit = cleaned["a"] is not None and is_own(*_PROBIT, "unit")
        values["probit"] = {key: cleaned[key] for key in (*_PROBIT, "unit")} if has_probit else None
        if values.get("propane_share") == DEFAULT_PROPANE_SHARE:
            values["propane_share"] = None
        return values

    def new_parts(self) -> list[dict[str, Any]]:
        return [self.values() | ({"id": self.part.id} if self.part else {})]
