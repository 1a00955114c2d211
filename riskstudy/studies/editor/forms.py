from itertools import zip_longest
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.categories import category_from_name, category_name
from riskstudy.document.dependence_words import leak_words, row_words, strength_words
from riskstudy.document.edits.gate_marks import read_marked, vote_or_label
from riskstudy.document.edits.gates import keys_cleared_by
from riskstudy.document.schema import Event, Gate
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError
from riskstudy.reading.numbers import parse_number
from riskstudy.studies.editor.fields import (
    CRISP_FIGURES,
    TYPED_FIGURES,
    ChangeForm,
    ConfirmableForm,
    DistributionFields,
    FigureFields,
    IdField,
    OneLineField,
    distribution_initial,
    figure_initial,
)
from riskstudy.web.forms import Form, NumberField, ParagraphField

_GATE_CHOICES = [(type_, _(name)) for type_, name in GATE_NAMES.items()]


def _label_field(*, required: bool = False) -> OneLineField:
    return OneLineField(label=_("Label"), required=required, widget=forms.TextInput({"autocomplete": "off"}))


def _k_field() -> NumberField:
    return NumberField(label=_("Inputs needed (k)"), required=False, whole=True, minimum=1)


def _category_field() -> OneLineField:
    return OneLineField(label=_("Category"), required=False, widget=forms.TextInput({"list": "categories"}))


class NewNodeForm(FigureFields):
    id_prefix = "new"

    label = _label_field(required=True)
    kind = forms.ChoiceField(label=_("Kind"), choices=[("event", _("Event")), *_GATE_CHOICES])
    k = _k_field()
    id = IdField(label=_("Id"), required=False)

    def __init__(self, data: QueryDict | None = None) -> None:
        # It shares its page with the form of the selected node.
        super().__init__(data, auto_id=f"{self.id_prefix}_%s")

    def clean_value(self) -> dict[str, Any]:
        """The kind of figure stays chosen from one cause to the next, and must not demand a value of each."""
        if not self.cleaned_data["value"] and self.cleaned_data.get("figure") in TYPED_FIGURES:
            return {}
        return super().clean_value()

    def clean(self) -> None:
        """A label may end in its gate, as in the outline."""
        data = self.cleaned_data
        try:
            label, mark, _is_quoted = read_marked(data.get("label", ""))
        except InputError as error:
            self.add_error("label", str(error))
            return
        data["label"] = label
        if mark and (unclear := mark.other_reading() or (mark.is_round_vote and vote_or_label(mark))):
            self.add_error("label", unclear)
        elif mark and data.get("kind") == "event" and self.data.get("value", "").strip():
            self.add_error("value", _("A gate takes no value: its probability follows from its causes."))
        elif mark:
            data.update(kind=mark.type, k=mark.k)
        if data.get("kind") != "event":
            self.errors.pop("value", None)

    @property
    def is_gate(self) -> bool:
        return bool(self.cleaned_data["kind"] != "event")

    def node(self, suggested_id: str) -> Gate | Event:
        data = self.cleaned_data
        named = {"id": data["id"] or suggested_id, "label": data["label"]}
        if self.is_gate:
            return Gate(**named, type=data["kind"], k=data["k"] if data["kind"] == "atleast" else None)
        return Event(**named, **data["value"])


class TopForm(NewNodeForm):
    id_prefix = "top"

    label = OneLineField(
        label=_("Top event"), help_text=_("What must not happen, such as “Liquid is released from the tank”.")
    )
    kind = forms.ChoiceField(label=_("Gate"), choices=_GATE_CHOICES)


class GateForm(ChangeForm):
    label = _label_field()
    type = forms.ChoiceField(label=_("Gate"), choices=_GATE_CHOICES)
    k = _k_field()
    description = ParagraphField(label=_("Description"), required=False, rows=2)
    id = IdField(label=_("Id"))

    def __init__(self, data: QueryDict | None, gate: Gate, tree: TreeIndex) -> None:
        super().__init__(data, gate)
        self.chances = _chances(tree, gate)
        for name, label, value in self.chances:
            self.fields[name] = NumberField(label=label, initial=value, required=False, minimum=0, maximum=1)

    @property
    def chance_fields(self) -> list[forms.BoundField]:
        return [self[name] for name, _label, _value in self.chances]

    def wanted(self) -> dict[str, Any]:
        data = self.cleaned_data
        keys = ("id", "label", "description", "type", "k", *({"leak"} & data.keys() & self.data.keys()))
        wanted: dict[str, Any] = {key: data[key] for key in keys}
        for key in ("strengths", "probabilities"):
            # Only a form that showed these fields can empty them.
            if names := [name for name in self.fields if name.startswith(key) and name in self.data]:
                figures = [data[name] for name in names]
                wanted[key] = figures if self.shown.get(key) or set(figures) != {None} else None
        return wanted | keys_cleared_by(data["type"])


def _chances(tree: TreeIndex, gate: Gate) -> list[tuple[str, str, float | None]]:
    """The name, label and value of a field for each figure of a noisy-OR gate or a table."""
    if gate.type == "noisy_or":
        strengths = zip_longest(gate.inputs, gate.strengths or ())
        found = [(f"strengths{at}", strength_words(tree.nodes[id_]), p) for at, (id_, p) in enumerate(strengths)]
        return [*found, ("leak", leak_words(), gate.leak)]
    rows = zip_longest(range(2 ** len(gate.inputs)), gate.probabilities or ()) if gate.type == "table" else ()
    return [(f"probabilities{row}", row_words(gate, row, tree.nodes), value) for row, value in rows]


class EventRowForm(ChangeForm, FigureFields):
    """An event in the grid."""

    is_left_out = False

    label = _label_field()
    category = _category_field()
    source = ParagraphField(label=_("Source of the figure"), required=False, rows=1)

    def starting_values(self) -> dict[str, Any]:
        category = {"category": category_name(self.shown.get("category", ""))}
        return self.shown | figure_initial(self.shown) | distribution_initial(self.shown) | category

    @property
    def event_id(self) -> str:
        return str(self.shown["id"])

    @property
    def cells(self) -> list[forms.BoundField]:
        return [self[name] for name in ("label", "figure", "value", "category", "source")]

    def name_fields_after_event(self) -> None:
        """A cell of the grid has no label beside it."""
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{self.event_id}: {field.label}"

    def wanted(self) -> dict[str, Any]:
        data, seen = self.cleaned_data, self.shown
        wanted = data["value"] | {"label": data["label"], "source": data["source"]}
        if data["category"] != category_name(str(seen.get("category", ""))):
            wanted["category"] = category_from_name(data["category"])
        if not any(wanted[key] is not None and seen.get(key) is not None for key in CRISP_FIGURES):
            wanted["uncertainty"] = None
        return dict(wanted)


class EventForm(EventRowForm, DistributionFields):
    source = ParagraphField(label=_("Source of the figure"), required=False, rows=2)
    description = ParagraphField(label=_("Description"), required=False, rows=2, help_text=_("Experts see this too."))
    origin = OneLineField(label=_("Origin"), required=False, help_text=_("Such as a line of a HAZOP or an FMEA."))
    undeveloped = forms.BooleanField(label=_("Undeveloped: its causes are not gone into"), required=False)
    id = IdField(label=_("Id"))

    def wanted(self) -> dict[str, Any]:
        data = self.cleaned_data
        wanted = super().wanted() | {key: data[key] for key in ("id", "description", "origin", "undeveloped")}
        return wanted | {
            "uncertainty": data["spread"] if any(wanted[key] is not None for key in CRISP_FIGURES) else None
        }


def node_form(data: QueryDict | None, node: Gate | Event, tree: TreeIndex) -> ChangeForm:
    return GateForm(data, node, tree) if isinstance(node, Gate) else EventForm(data, node)


class ParameterForm(ChangeForm, DistributionFields):
    problem_fields = {"formula": "value", "uncertainty": "spread"}

    id = IdField(label=_("Id"), help_text=_("The name that formulas use, such as pump_rate."))
    label = _label_field()
    kind = forms.ChoiceField(label=_("Given as"), choices=[("value", _("A number")), ("formula", _("A formula"))])
    value = OneLineField(
        label=_("Value"), required=False, max_length=limits.FORMULA_LENGTH, widget=forms.TextInput({"dir": "ltr"})
    )
    unit = OneLineField(label=_("Unit"), required=False, help_text=_("For the reader: nothing is converted."))
    source = ParagraphField(label=_("Source of the figure"), required=False, rows=2)
    description = ParagraphField(label=_("Description"), required=False, rows=2)

    def starting_values(self) -> dict[str, Any]:
        values = self.shown
        kind = "formula" if "formula" in values else "value"
        text = typed_text(values["value"]) if "value" in values else values.get("formula")
        return values | {"kind": kind, "value": text} | distribution_initial(values)

    def clean_value(self) -> dict[str, Any]:
        text = self.cleaned_data["value"]
        if not text or self.cleaned_data.get("kind") == "formula":
            return {"value": None, "formula": text or None}
        try:
            return {"value": parse_number(text), "formula": None}
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None

    def wanted(self) -> dict[str, Any]:
        data = self.cleaned_data
        texts = {key: data[key] for key in ("id", "label", "unit", "source", "description")}
        return {**texts, **data["value"], "uncertainty": data["spread"] if data["kind"] == "value" else None}


class SimulationForm(Form):
    trials = NumberField(label=_("Trials"), whole=True, minimum=limits.FEWEST_TRIALS, maximum=limits.TRIALS)
    seed = NumberField(
        label=_("Seed"), whole=True, minimum=0, maximum=limits.SEED, help_text=_("The same seed gives the same result.")
    )


class OutlineForm(ConfirmableForm):
    text = ParagraphField(label=_("Outline"), rows=24, max_length=limits.OUTLINE_LENGTH, strip=False)


class RestoreForm(ConfirmableForm):
    seen = forms.IntegerField(widget=forms.HiddenInput)
