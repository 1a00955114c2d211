from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from analysis.calculation.decisions.amendments import same_nodes
from analysis.decisions.wording import KIND_NAMES, STATUS_NAMES
from riskstudy.document import limits
from riskstudy.document.schema import MEASURE_KEYS, Document, Node
from riskstudy.web.forms import Form, LineField, NumberField, ParagraphField, SharedForm

_KIND_KEYS = {key for keys in MEASURE_KEYS.values() for key in keys}


def _node_choices(nodes: Sequence[Node]) -> list[tuple[str, str]]:
    return [(node.id, f"{node.label} ({node.id})" if node.label else node.id) for node in nodes]


def _named(names: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(key, gettext(name)) for key, name in names.items()]


class MeasureForm(Form):
    label = LineField(label=_("Name"), help_text=_("What would be done, such as “Install a second blower”."))
    kind = forms.ChoiceField(
        label=_("What it does"), choices=lambda: _named(KIND_NAMES), widget=forms.RadioSelect, initial="scale"
    )
    target = forms.ChoiceField()
    works_if_occurs = forms.TypedChoiceField(
        label=_("When this barrier's event occurs, the barrier"),
        choices=[
            (False, _("has failed, as in “The deluge fails”")),
            (True, _("has worked, as in “The deluge starts”")),
        ],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
        initial=False,
    )
    factor = NumberField(
        label=_("Factor"),
        help_text=_("0.1 makes the cause, or the barrier's failure, ten times less probable."),
        minimum=0,
        maximum=limits.MEASURE_FACTOR,
    )
    standby_probability = NumberField(
        label=_("Probability that the standby fails"),
        help_text=_("For an event, leave it empty if the standby is of the same kind."),
        minimum=0,
        maximum=1,
        required=False,
    )
    switch_failure = NumberField(label=_("Probability that the switch-over fails"), minimum=0, maximum=1)
    beta = NumberField(
        label=_("Common cause, β"),
        help_text=_("The share of failures that strike both units. 0 takes them as wholly independent."),
        minimum=0,
        maximum=1,
    )
    cost = NumberField(label=_("Cost"), minimum=0, maximum=limits.COST, required=False)
    owner = LineField(label=_("Person responsible"), required=False)
    status = forms.ChoiceField(label=_("Status"), choices=lambda: _named(STATUS_NAMES))
    choice = LineField(
        label=_("Group of alternatives"),
        help_text=_("Of the measures with the same word here, at most one is taken."),
        required=False,
    )
    description = ParagraphField(label=_("Notes"), required=False)
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, *, document: Document, **options: Any) -> None:
        super().__init__(data, **options)
        asked = {id_ for tree in document.event_trees for id_ in tree.asked()}
        events = [event for event in document.events if event.house is None]
        groups = (
            (_("Events"), [each for each in events if each.id not in asked]),
            (_("Barriers and conditions"), [each for each in (*events, *document.gates) if each.id in asked]),
            (_("Gates"), [each for each in document.gates if each.id not in asked]),
        )
        choices = [("", "—"), *((name, _node_choices(nodes)) for name, nodes in groups if nodes)]
        self.fields["target"] = forms.ChoiceField(
            label=_("Acts on"),
            help_text=_("A failure or a cause. For a barrier that is worded as a success, choose “Improve a barrier”."),
            choices=choices,
        )
        # The browser cannot focus a required field that its kind hides.
        self.use_required_attribute = False

    def clean(self) -> None:
        """The fields of the other kinds are hidden, so whatever they hold is dropped."""
        for key in _KIND_KEYS.difference(MEASURE_KEYS.get(self.cleaned_data.get("kind", "remove"), ())):
            self.errors.pop(key, None)
            self.cleaned_data.pop(key, None)

    def values(self) -> dict[str, Any]:
        return {key: value for key, value in self.cleaned_data.items() if key != "seen"}


class BudgetForm(SharedForm):
    measure_budget = NumberField(label=_("Budget"), minimum=0, maximum=limits.COST, required=False)
    currency = LineField(label=_("Currency"), required=False)


class ObjectiveForm(Form):
    objective = forms.ChoiceField(required=False)
    order = forms.ChoiceField(
        label=_("Rank by"), choices=[("", _("Reduction")), ("cost", _("Reduction per unit of cost"))], required=False
    )
    budget = NumberField(label=_("Budget to try"), minimum=0, maximum=limits.COST, required=False)

    def __init__(self, data: Any, *, objectives: Mapping[str, str], tries_budget: bool) -> None:
        super().__init__(data)
        if not tries_budget:
            del self.fields["budget"]
        self.fields["objective"] = forms.ChoiceField(label=_("Figure to lower"), choices=objectives)


class ReferenceForm(Form):
    event = forms.ChoiceField()
    probability = NumberField(
        label=_("Probability"),
        help_text=_("For the mission time. Leave it empty to take a figure away."),
        minimum=0,
        maximum=1,
        required=False,
    )
    source = LineField(label=_("Source"), required=False)

    def __init__(self, data: Any, *, document: Document, analysed: Document) -> None:
        super().__init__(data)
        judged = {event.id for event in analysed.events if event.elicited} & same_nodes(analysed, document)
        choices = _node_choices([event for event in document.events if event.elicited and event.id in judged])
        self.fields["event"] = forms.ChoiceField(label=_("Event"), choices=choices)


class ConclusionsForm(Form):
    text = ParagraphField(
        label=_("Your conclusions"),
        help_text=_("The report prints them as you write them. An empty line starts a new paragraph."),
        rows=14,
        required=False,
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
