from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from riskstudy.document.checks.common import share_text
from riskstudy.document.edits.event_tree_templates import TEMPLATES
from riskstudy.document.scenario_names import as_typed
from riskstudy.document.schema import Barrier, Event, Gate, Node, Outcome
from riskstudy.problems import InputError
from riskstudy.reading.numbers import parse_number
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.editor.fields import (
    CRISP_FIGURES,
    ConfirmableForm,
    FigureFields,
    OneLineField,
    figure_initial,
    values_of,
)
from riskstudy.studies.event_trees.grid import key_of
from riskstudy.web.forms import Form, NumberField

OWN_FAULT_TREE = "fault_tree"
_WITHOUT_A_VALUE = (OWN_FAULT_TREE, "elicited", "house_true", "house_false")


def _line(label: Any, *, required: bool = False, **attributes: Any) -> OneLineField:
    return OneLineField(label=label, required=required, widget=forms.TextInput({"autocomplete": "off"} | attributes))


def _unlabelled_line(label: str, **attributes: Any) -> OneLineField:
    """For a cell of a table."""
    attributes["aria-label"] = label
    return _line(label, **attributes)


class ShareField(NumberField):
    """Shown as a percentage. A number without the sign is a fraction, as it is for a barrier's probability."""

    def __init__(self) -> None:
        super().__init__(label=_("Share of the top event"), minimum=0, maximum=1)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's decimal keys have no percent sign.
        return super().widget_attrs(widget) | {"inputmode": "text"}

    def prepare_value(self, value: Any) -> Any:
        return " ".join(as_typed(value, "share")) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            return parse_number(str(value), minimum=0, maximum=1)
        except InputError as error:
            if error.problems[0].code != "out_of_range":
                raise forms.ValidationError(str(error)) from None
            message = _("A share lies between 0 and 100 percent. Write it with its sign, such as %(example)s.")
            raise forms.ValidationError(message % {"example": share_text(0.25)}) from None


class SheetForm(Form):
    """A part of an event tree's page. A field that was not sent is one that was left alone."""

    def stored_text(self, name: str) -> str:
        value = self.fields[name].prepare_value(self.initial.get(name))
        return "" if value is None else str(value)

    def fill(self, sent: Mapping[str, Any] | None) -> None:
        """Each field tells the page's script what is stored, and by what name to speak of it."""
        stored = {}
        for name, field in self.fields.items():
            stored[self.add_prefix(name)] = text = self.stored_text(name)
            field.widget.attrs["data-stored"] = text
            field.widget.attrs.setdefault("data-place", field.widget.attrs.get("aria-label", field.label))
        if sent is not None:
            self.data, self.is_bound = {name: sent.get(name, text) for name, text in stored.items()}, True

    @cached_property
    def changed_data(self) -> list[str]:
        """By their text, as a stored value may have more digits or lines than its field shows."""
        sent = self.fields if self.is_bound else ()
        return [name for name in sent if self.data[self.add_prefix(name)].strip() != self.stored_text(name).strip()]

    def place(self, name: str) -> str:
        return str(self.fields[name].widget.attrs["data-place"])

    def words(self, name: str, text: str) -> str:
        """A choice by its name."""
        return str(dict(getattr(self.fields[name], "choices", ())).get(text, text)) if text else ""


class NewTreeForm(Form):
    label = _line(_("Name"), required=True, placeholder=_("such as: Sudden release"))
    share = ShareField()
    template = forms.ChoiceField(
        label=_("Start from"),
        required=False,
        choices=[("", _("An empty tree")), *((key, _(template.name)) for key, template in TEMPLATES.items())],
        help_text=_("A template brings barriers and outcomes, and no figures."),
    )
    elicited = forms.BooleanField(label=_("Leave the template's barriers to the experts"), required=False)


class OutcomesForm(Form):
    """The names of the outcomes, as they are in `outcomes`."""

    def __init__(self, outcomes: Iterable[Outcome], data: Any = None) -> None:
        super().__init__(data)
        self.outcomes = {key_of(outcome.id): outcome for outcome in outcomes}
        for name, outcome in self.outcomes.items():
            self.fields[name] = _unlabelled_line(outcome.name)
            self.initial[name] = outcome.name

    def labels(self) -> dict[str, str]:
        """Outcome → the name that is wanted, where it was changed."""
        return {self.outcomes[name].id: self.cleaned_data[name] for name in self.changed_data}


class TreeForm(SheetForm, ConfirmableForm):
    """The tree's own values, and the outcome of each path on the page."""

    label = _line(_("Name"))
    share = ShareField()

    def fill(self, sent: Mapping[str, Any] | None) -> None:
        super().fill(sent)
        if sent and "warned" in sent:
            self.data = {**self.data, "warned": sent["warned"]}

    @property
    def suggests_sharing(self) -> bool:
        return any(warning.code == "same_label" for warning in self.warnings)

    def add_end(self, name: str, number: int, path: str, outcome: str) -> None:
        label = _("Outcome of path %(number)s") % {"number": number}
        self.fields[name] = _unlabelled_line(label, list="outcomes", placeholder=_("No outcome yet"))
        self.fields[name].widget.attrs["data-place"] = _("Outcome of “%(path)s”") % {"path": path}
        self.initial[name] = outcome


class BarrierFields(SheetForm, FigureFields):
    label = _line(_("Barrier or condition"))
    occurs = _line(_("If it occurs"), placeholder=_("occurs"))
    otherwise = _line(_("If it does not"), placeholder=_("does not occur"))

    def clean_value(self) -> dict[str, Any]:
        kind = self.cleaned_data.get("figure")
        if kind in _WITHOUT_A_VALUE and self.cleaned_data["value"] and "value" in self.changed_data:
            raise forms.ValidationError(_("This kind of figure takes no value. Choose another, or clear the value."))
        return {} if kind == OWN_FAULT_TREE else super().clean_value()

    def barrier(self, event: str) -> Barrier:
        return Barrier(event=event, occurs=self.cleaned_data["occurs"], otherwise=self.cleaned_data["otherwise"])


class BarrierForm(BarrierFields):
    def __init__(self, node: Gate | Event, barrier: Barrier) -> None:
        shown = {"label": node.label, "occurs": barrier.occurs, "otherwise": barrier.otherwise}
        super().__init__(prefix=key_of(node.id), initial=shown | figure_initial(values_of(node)))
        self.node = node
        if isinstance(node, Gate):
            del self.fields["figure"], self.fields["value"]
        else:
            # Half of one person's figure and half of another's would be nobody's.
            self.fields["figure"].widget.attrs["data-with"] = self.add_prefix("value")
            self.fields["value"].widget.attrs["data-with"] = self.add_prefix("figure")
        self.fields["label"].widget.attrs["placeholder"] = node.id
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{node.name}: {field.label}"

    def revised_node(self) -> Gate | Event:
        changed, data = set(self.changed_data), self.cleaned_data
        update = {"label": data["label"]} if "label" in changed else {}
        if changed & {"figure", "value"}:
            update |= data["value"]
            if not any(update[key] is not None and getattr(self.node, key) is not None for key in CRISP_FIGURES):
                update["uncertainty"] = None
        return self.node.model_copy(update=update)


class NewBarrierForm(BarrierFields):
    existing = forms.ChoiceField(label=_("Or one that the model has"), required=False)
    where = forms.ChoiceField(
        label=_("Ask it on"),
        required=False,
        choices=[("open", _("Paths with no outcome yet")), ("every", _("Every path"))],
    )

    def __init__(self, others: Iterable[Node], asked: Iterable[Node], *, has_open_paths: bool) -> None:
        super().__init__(prefix="new", initial={"where": "open" if has_open_paths else "every"})
        self.names_taken = {match_key(node.label) for node in asked if node.label}
        existing, figure = self.fields["existing"], self.fields["figure"]
        assert isinstance(existing, forms.ChoiceField)
        assert isinstance(figure, forms.ChoiceField)
        named = ((node.id, f"{node.label} ({node.id})" if node.label else node.id) for node in others)
        existing.choices = [("", "—"), *named]
        figure.choices = [*figure.widget.choices, (OWN_FAULT_TREE, _("From its own fault tree"))]
        self.fields["label"].label = _("New barrier or condition")
        self.fields["label"].widget.attrs["placeholder"] = _("such as: Sprinklers fail")

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("existing") and {"label", "figure", "value"} & set(self.changed_data):
            self.add_error("existing", _("Either describe a new barrier, or choose one that the model has."))
        elif not self.is_wanted and set(self.changed_data) - {"where"} and not self.errors:
            self.add_error("label", _("Give the new barrier a name."))
        elif data.get("label") and match_key(data["label"]) in self.names_taken:
            self.add_error("label", _("This event tree has that barrier already."))

    @property
    def is_wanted(self) -> bool:
        return bool(self.cleaned_data.get("label") or self.cleaned_data.get("existing"))

    @property
    def is_gate(self) -> bool:
        return bool(self.cleaned_data["figure"] == OWN_FAULT_TREE)

    def new_node(self, id_: str) -> Gate | Event:
        label = self.cleaned_data["label"]
        return (
            Gate(id=id_, label=label, type="or")
            if self.is_gate
            else Event(id=id_, label=label, **self.cleaned_data["value"])
        )
