"""What the editor's forms share: figures, distributions, and confirmation."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.schema import FIGURE_KEYS, SPREAD_KEYS, Event, Named
from riskstudy.document.schema.base import keys_of
from riskstudy.document.schema.uncertainty import DISTRIBUTION_NAMES
from riskstudy.problems import InputError, Problem, UnconfirmedError, refusal
from riskstudy.reading.numbers import parse_number
from riskstudy.web.forms import Form, LineField, NumberField

_Result = TypeVar("_Result")

CRISP_FIGURES = ("probability", "failure_rate_per_hour", "mtbf_hours")
FUZZY_FIGURES = ("fuzzy_probability", "possibility")
TYPED_FIGURES = (*CRISP_FIGURES, *FUZZY_FIGURES, "formula")
_HOUSE_STATES = {"house_true": True, "house_false": False}
# A comma alone may be a decimal comma, so it separates corners only where nothing else does.
_CORNER_SEPARATORS = (r"[;؛]", r",\s+|،", r"\s+", r",")


class OneLineField(LineField):
    """A browser drops the line breaks of a one-line field, which would join words."""

    def prepare_value(self, value: Any) -> Any:
        return " ".join(value.splitlines()) if isinstance(value, str) else value


class IdField(LineField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=limits.ID_LENGTH, **options)

    def validate(self, value: str) -> None:
        super().validate(value)
        if any(character in value for character in "\t\r\n"):
            raise forms.ValidationError(_("An id cannot hold a tab or a line break."))


class ConfirmableForm(Form):
    """Shows a service's warnings with a box to tick, and lets the change through once it is ticked."""

    confirmed = forms.BooleanField(label=_("Make this change all the same"), required=False)
    warnings: list[Problem] = []

    @contextmanager
    def showing_problems(self) -> Iterator[None]:
        with super().showing_problems():
            try:
                yield
            except UnconfirmedError as error:
                self.warnings = error.problems
                self.resend_with("confirmed", "")

    @property
    def warned(self) -> str:
        return stamp_of(self.warnings)

    def confirming(self, change: Callable[..., _Result]) -> _Result:
        """Call a service with `confirmed`. A tick covers the warnings beside it, and none that came since."""
        try:
            return change(confirmed=False)
        except UnconfirmedError as error:
            if not self["confirmed"].data or self.data.get("warned") not in (None, stamp_of(error.problems)):
                raise
        return change(confirmed=True)


def stamp_of(warnings: Sequence[Problem]) -> str:
    return hashlib.sha256(repr([str(warning) for warning in warnings]).encode()).hexdigest()[:16]


class ChangeForm(ConfirmableForm):
    """Changes the values of a gate, an event or a parameter, which were `shown` as a study file has them."""

    def __init__(self, data: QueryDict | None, entry: Named | None, **options: Any) -> None:
        self.shown = values_of(entry) if entry else {}
        super().__init__(data, initial=self.starting_values(), **options)

    def starting_values(self) -> dict[str, Any]:
        return self.shown

    def wanted(self) -> dict[str, Any]:
        """The form's values, under the study file's keys."""
        raise NotImplementedError

    def changes(self) -> dict[str, Any]:
        return {key: value for key, value in self.wanted().items() if not _same_words(value, self.shown.get(key))}


def values_of(entry: Named) -> dict[str, Any]:
    return entry.model_dump(mode="json", exclude_defaults=True, exclude={"inputs"})


def _same_words(typed: object, seen: object) -> bool:
    """A form trims text and changes its line breaks by itself, which is no change of the user's."""
    if not isinstance(typed, str) or not isinstance(seen, str):
        return False
    return typed in (seen.replace("\r\n", "\n").strip(), " ".join(seen.splitlines()).strip())


class FigureFields(Form):
    problem_fields = dict.fromkeys(FIGURE_KEYS, "value") | {"uncertainty": "spread"}

    figure = forms.ChoiceField(
        label=_("Figure"),
        required=False,
        choices=[
            ("", _("No figure yet")),
            *((key, _(keys_of(Event)[key].label)) for key in (*CRISP_FIGURES, "elicited", *FUZZY_FIGURES, "formula")),
            ("house_true", _("House event, true")),
            ("house_false", _("House event, false")),
        ],
    )
    value = OneLineField(
        label=_("Value"),
        required=False,
        max_length=limits.FORMULA_LENGTH,
        widget=forms.TextInput({"dir": "ltr", "autocomplete": "off"}),
    )

    def clean_value(self) -> dict[str, Any]:
        """Every figure key, of which one at most is set. A value with no kind of figure is a probability."""
        text = self.cleaned_data["value"]
        kind = self.cleaned_data.get("figure") or ("probability" if text else "")
        figure: dict[str, Any] = dict.fromkeys(FIGURE_KEYS) | {"elicited": kind == "elicited"}
        if kind in _HOUSE_STATES:
            figure["house"] = _HOUSE_STATES[kind]
        elif kind not in ("", "elicited"):
            try:
                figure[kind] = _read_figure(kind, text)
            except InputError as error:
                raise forms.ValidationError([problem.message for problem in error.problems]) from None
        return figure


def _read_figure(kind: str, text: str) -> float | list[float] | str:
    if not text:
        raise refusal("no_value", str(_("Give the value, or choose “No figure yet”.")))
    if kind == "formula":
        return text
    if kind in CRISP_FIGURES:
        return parse_number(text, minimum=0, maximum=1 if kind == "probability" else None)
    text = text.strip("()[] ")
    separator = next((pattern for pattern in _CORNER_SEPARATORS if re.search(pattern, text)), ";")
    return [parse_number(corner, minimum=0, maximum=1) for corner in re.split(separator, text) if corner.strip()]


def figure_initial(values: Mapping[str, Any]) -> dict[str, str]:
    kind = next((key for key in FIGURE_KEYS if key in values), "")
    if kind == "house":
        return {"figure": "house_true" if values[kind] else "house_false"}
    if kind in CRISP_FIGURES + FUZZY_FIGURES:
        numbers = values[kind] if kind in FUZZY_FIGURES else [values[kind]]
        return {"figure": kind, "value": "; ".join(map(typed_text, numbers))}
    return {"figure": kind, "value": values.get("formula", "")}


class DistributionFields(Form):
    distribution = forms.ChoiceField(
        label=_("Distribution"),
        required=False,
        choices=[("", _("None: the value is certain")), *((key, _(name)) for key, name in DISTRIBUTION_NAMES.items())],
    )
    spread = NumberField(label=_("Spread"), required=False, minimum=0)

    def clean_spread(self) -> dict[str, Any] | None:
        """The study file's `uncertainty`."""
        distribution, spread = self.cleaned_data.get("distribution"), self.cleaned_data["spread"]
        if not distribution:
            return None
        if spread is None:
            raise forms.ValidationError(_("A distribution needs its spread."))
        return {"distribution": distribution, SPREAD_KEYS[distribution]: spread}


def distribution_initial(values: Mapping[str, Any]) -> dict[str, Any]:
    if (uncertainty := values.get("uncertainty")) is None:
        return {}
    return {
        "distribution": uncertainty["distribution"],
        "spread": uncertainty[SPREAD_KEYS[uncertainty["distribution"]]],
    }
