"""The form field of a declared key, and the fields for a quantity with its unit."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.scenario_names import USUAL_UNITS, as_typed
from riskstudy.document.schema.base import Part, keys_of, longest_text, types_at
from riskstudy.problems import InputError
from riskstudy.reading.numbers import parse_number
from riskstudy.reading.units import Quantity, from_stored, parse_quantity
from riskstudy.web.forms import LineField, NumberField, ParagraphField

_PRESSURE_NAMES = {
    "bar": gettext_lazy("bar, absolute"),
    "barg": gettext_lazy("bar, gauge"),
    "atm": gettext_lazy("atm, absolute"),
    "psi": gettext_lazy("psi, absolute"),
    "psig": gettext_lazy("psi, gauge"),
    "kPa": gettext_lazy("kPa, absolute"),
    "MPa": gettext_lazy("MPa, absolute"),
}
_DENSITY_NAMES = {"/ha": gettext_lazy("per hectare"), "/m²": gettext_lazy("per m²"), "/km²": gettext_lazy("per km²")}
_UNIT_NAMES = {"pressure": _PRESSURE_NAMES, "density": _DENSITY_NAMES}
_SEPARATOR = re.compile(r"[,،]?[\s;؛]+")
_LONGEST_LIST = 2_000
CHOOSE = ("", gettext_lazy("Choose…"))


class Typed(NamedTuple):
    text: str
    unit: str


class QuantityInput(forms.TextInput):
    template_name = "analysis/entries/quantity.html"

    def __init__(self, units: Mapping[str, Any], label: Any) -> None:
        super().__init__({"inputmode": "decimal", "dir": "ltr", "autocomplete": "off"})
        self.units, self.label = units, label

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Typed:
        return Typed(data.get(name, ""), data.get(f"{name}_unit", next(iter(self.units))))

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value.text, attrs)
        return context | {"units": list(self.units.items()), "unit": value.unit, "label": self.label}


class QuantityField(forms.Field):
    """Gives the value in the study file's unit. A unit typed after the number counts before the chosen one."""

    def __init__(
        self, quantity: Quantity, within: tuple[float, float] | None, *, units: Sequence[str] = (), **options: Any
    ) -> None:
        self.quantity, self.units = quantity, units or USUAL_UNITS[quantity]
        self.range = within
        names = {unit: _UNIT_NAMES.get(quantity, {}).get(unit, unit) for unit in self.units}
        super().__init__(widget=QuantityInput(names, options.get("label")), **options)

    def prepare_value(self, value: Any) -> Typed:
        if value is None:
            return Typed("", self.units[0])
        return value if isinstance(value, Typed) else Typed(*as_typed(value, self.quantity, self.units))

    def to_python(self, value: Any) -> Any:
        return self.read(*value) if value.text.strip() else None

    def read(self, text: str, unit: str) -> float:
        try:
            number = parse_quantity(text, self.quantity, unit)
            if self.range and not self.range[0] <= number <= self.range[1]:
                low, high = (f"{from_stored(end, self.quantity, unit):,.10g}" for end in self.range)
                message = _("This must be from %(low)s to %(high)s %(unit)s.")
                raise forms.ValidationError(message % {"low": low, "high": high, "unit": unit})
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None
        return number


def _pieces(text: str) -> list[str]:
    pieces = [piece for piece in _SEPARATOR.split(text[:_LONGEST_LIST] + " ") if piece]
    # “10,5” may be one number or two.
    if len(text) > _LONGEST_LIST or any(mark in piece for piece in pieces for mark in ",،"):
        raise forms.ValidationError(_("Put a space or a semicolon between the numbers, and use a point for decimals."))
    return pieces


class QuantityListField(QuantityField):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        del self.widget.attrs["inputmode"]  # a phone's number pad has no space

    def prepare_value(self, value: Any) -> Typed:
        if isinstance(value, list):
            return Typed("; ".join(map(typed_text, value)), self.units[0])
        return super().prepare_value(value)

    def to_python(self, value: Any) -> list[float] | None:
        return [self.read(piece, value.unit) for piece in _pieces(value.text)] or None


class NumberListField(forms.Field):
    """Numbers of 0 or more, typed or pasted from a row or column of a spreadsheet."""

    widget = forms.Textarea({"rows": 2, "dir": "ltr"})

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(typed_text, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[float] | None:
        try:
            return [parse_number(piece, minimum=0) for piece in _pieces(re.sub("[%٪]", "", value or ""))] or None
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None


def choice(names: Mapping[Any, str], *, blank: bool = False, **options: Any) -> forms.ChoiceField:
    choices = [(key, gettext_lazy(name)) for key, name in names.items()]
    return forms.ChoiceField(choices=[CHOOSE, *choices] if blank else choices, **options)


def key_field(shape: type[Part], key: str, **options: Any) -> forms.Field:
    """The options are a Django field's, and replace what the key declares. One that refers gets its choices later."""
    declared, field = keys_of(shape)[key], shape.model_fields[key]
    has_no_value = field.is_required() or field.default is None
    options.setdefault("label", lazy(lambda: declared.name, str)())
    options.setdefault("required", field.is_required())
    types = types_at(shape, key)
    if declared.refers_to:
        return forms.ChoiceField(**options)
    if declared.choices:
        return choice(declared.choices, blank=has_no_value, **options)
    if bool in types:
        return forms.BooleanField(**options)
    if declared.quantity:
        return QuantityField(declared.quantity, declared.range, units=options.pop("units", declared.units), **options)
    if str in types:
        is_long = longest_text(shape, key) == limits.TEXT_LENGTH
        return ParagraphField(rows=2, **options) if is_long else LineField(**options)
    low, high = declared.range or (None, None)
    return NumberField(minimum=low, maximum=high, whole=int in types, **options)
