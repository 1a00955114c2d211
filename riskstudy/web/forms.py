"""The base of every form, and the fields that they share."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _

from riskstudy import limits
from riskstudy.dates import parse_date, typed_date_text, uses_solar_hijri
from riskstudy.display import UNDEFINED, typed_text
from riskstudy.document.schema.base import printable
from riskstudy.problems import InputError, both_changed
from riskstudy.reading.numbers import parse_number, parse_whole_number


class StyledField(forms.BoundField):
    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        widget = widget or self.field.widget
        attrs = super().build_widget_attrs(attrs, widget)
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            classes = ["form-check-input"]
        else:
            classes = ["form-select" if isinstance(widget, forms.Select) else "form-control"]
            if "dir" not in widget.attrs and isinstance(widget, forms.TextInput | forms.Textarea):
                attrs["dir"] = "auto"
        if self.errors:
            classes.append("is-invalid")
        return attrs | {"class": " ".join([*classes, *widget.attrs.get("class", "").split()])}

    @property
    def hidden_initial(self) -> str:
        """For a template that draws the choices itself."""
        return self.as_hidden(only_initial=True) if self.field.show_hidden_initial else ""


class Renderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"
    bound_field_class = StyledField


class Form(forms.Form):
    problem_fields: Mapping[str, str] = {}
    """The form's field for a problem's, where their names differ."""
    names_places = False
    """Whether a field's problem may lie in something else than the form edits, so that its place must be said."""

    @contextmanager
    def showing_problems(self) -> Iterator[None]:
        """Put a service's refusal beside the fields that it concerns, and carry on after the block."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                field = self.problem_fields.get(problem.field, problem.field)
                if field in self.fields and not self[field].is_hidden:
                    self.add_error(field, str(problem) if self.names_places else problem.message)
                else:
                    self.add_error(None, str(problem))

    def resend_with(self, name: str, value: str) -> None:
        """Change what a hidden field holds when the refused form is shown again."""
        data = QueryDict(mutable=True)
        data.update(self.data)
        data[self.add_prefix(name)] = value
        self.data = data


class SharedForm(Form):
    """For values that two people may have open at once. `initial` must hold them as they are now.

    A field that its user left alone takes the present value, and one that both have changed is asked about.
    """

    def __getitem__(self, name: str) -> forms.BoundField:
        bound = super().__getitem__(name)
        bound.field.show_hidden_initial = bool(self.initial)
        return bound

    def clean(self) -> None:
        for name, typed in list(self.cleaned_data.items()):
            bound, field = self[name], self.fields[name]
            if bound.html_initial_name not in self.data:
                continue
            if isinstance(field, forms.MultipleChoiceField):
                ticked = set(field.widget.value_from_datadict(self.data, self.files, bound.html_initial_name))
                kept = [each for each in bound.initial if each in typed or each not in ticked]
                self.cleaned_data[name] = kept + [each for each in typed if each not in ticked and each not in kept]
                continue
            present_text = field.prepare_value(bound.initial)
            try:
                seen, present = field.to_python(self.data[bound.html_initial_name]), field.to_python(present_text)
            except forms.ValidationError:
                continue
            if typed == seen:
                self.cleaned_data[name] = present
            elif present not in (seen, typed):
                self._tell_of_clash(bound, "" if present_text is None else str(present_text))

    def _tell_of_clash(self, bound: forms.BoundField, present: str) -> None:
        names = {str(key): name for key, name in getattr(bound.field, "choices", ())}
        theirs, mine = (names.get(text, text) or UNDEFINED for text in (present, str(bound.data or "")))
        self.add_error(bound.name, both_changed(theirs, mine))
        self.resend_with(bound.html_initial_name, present)


class ReplacingForm(Form):
    """For a value that two people may have open at once, and that is saved whole. `present` is that value now."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, *, present: object, in_words: str, initial: dict[str, Any] | None = None) -> None:
        self.present_words = in_words
        stamp = hashlib.sha256(repr(present).encode()).hexdigest()[:16]
        super().__init__(data, initial=(initial or {}) | {"seen": stamp})

    def clean(self) -> None:
        if self.cleaned_data.get("seen") not in (None, "", self.initial["seen"]):
            message = _(
                "Someone else has meanwhile changed this to “%(value)s”. Save again to replace that with yours."
            )
            self.add_error(None, message % {"value": self.present_words})
            self.resend_with("seen", self.initial["seen"])


class LineField(forms.CharField):
    """Text that a study file can hold."""

    def __init__(self, *, max_length: int = limits.LABEL_LENGTH, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        # Word pastes its soft line break as a vertical tab.
        text = (super().to_python(value) or "").replace("\r\n", "\n").replace("\v", "\n")
        try:
            return printable(text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ParagraphField(LineField):
    def __init__(self, *, rows: int = 3, max_length: int = limits.TEXT_LENGTH, **options: Any) -> None:
        super().__init__(max_length=max_length, widget=forms.Textarea({"rows": rows}), **options)
        # A browser would cut a long paste short without a word.
        del self.widget.attrs["maxlength"]


class NumberField(forms.Field):
    """A number in any spelling that people type. It is a text input, as type="number" drops Persian digits.

    Give the range where there is one: it also settles texts such as 1/8, which is 1.8 in Persian.
    """

    def __init__(
        self, *, minimum: float | None = None, maximum: float | None = None, whole: bool = False, **options: Any
    ) -> None:
        parse: Callable[..., float] = parse_whole_number if whole else parse_number
        self.parse = partial(parse, minimum=minimum, maximum=maximum)
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": "decimal", "dir": "ltr", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return typed_text(value) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            return self.parse(str(value))
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None


class DayInput(forms.TextInput):
    """A browser's date picker knows the Gregorian calendar alone, so a Solar Hijri date is typed."""

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if uses_solar_hijri():
            context["widget"]["attrs"]["placeholder"] = typed_date_text(date.today())
        else:
            context["widget"]["type"] = "date"
        return context


class DayField(forms.Field):
    widget = DayInput({"dir": "ltr", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return typed_date_text(value) if isinstance(value, date) else value

    def to_python(self, value: Any) -> date | None:
        if value is None or not str(value).strip():
            return None
        try:
            return parse_date(str(value))
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to: a POST's, even an empty one, and None otherwise."""
    return request.POST if request.method == "POST" else None
