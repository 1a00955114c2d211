from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from riskstudy.document.edits.event_tree_templates import TEMPLATES
from riskstudy.document.schema import Barrier, Event, Gate, Node, Outcome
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


def _share_field() -> NumberField:
    return NumberField(label=_("Share of the top event"), minimum=0, maximum=1)


class NewTreeForm(Form):
    label = _line(_("Name"), required=True, placeholder=_("such as: Sudden release"))
    share = _share_field()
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


class TreeForm(ConfirmableForm):
    """The tree's own values, and the outcome of each path on the page."""

    label = _line(_("Name"))
    share = _share_field()

    def add_end(self, name: str, number: int, outcome: str) -> None:
        label = _("Outcome of path %(number)s") % {"number": number}
        self.fields[name] = _unlabelled_line(label, list="outcomes", placeholder=_("No outcome yet"))
        self.initial[name] = outcome


class BarrierFields(FigureFields):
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
    def __init__(self, node: Gate | Event, barrier: Barrier, data: Any, prefix: str) -> None:
        shown = {"label": node.label, "occurs": barrier.occurs, "otherwise": barrier.otherwise}
        super().__init__(data, prefix=prefix, initial=shown | figure_initial(values_of(node)))
        self.node = node
        if isinstance(node, Gate):
            del self.fields["figure"], self.fields["value"]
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

    def __init__(self, others: Iterable[Node], data: Any, *, has_open_paths: bool) -> None:
        super().__init__(data, prefix="new", initial={"where": "open" if has_open_paths else "every"})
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
