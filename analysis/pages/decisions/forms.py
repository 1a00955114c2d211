from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.calculation.decisions.amendments import same_nodes
from analysis.pages.entries.fields import choice, key_field
from analysis.pages.entries.forms import EntryForm, Section
from riskstudy import limits
from riskstudy.document.schema import MEASURE_KEYS, Document, Node
from riskstudy.document.schema.measures import KIND_NAMES, Measure
from riskstudy.web.forms import Form, LineField, NumberField, ParagraphField

_KIND_KEYS = {key for keys in MEASURE_KEYS.values() for key in keys}
_measure = partial(key_field, Measure)


def _node_choices(nodes: Sequence[Node]) -> list[tuple[str, str]]:
    return [(node.id, f"{node.label} ({node.id})" if node.label else node.id) for node in nodes]


class MeasureForm(EntryForm):
    schema = Measure
    sections = (
        Section(
            "",
            "label kind target works_if_occurs factor standby_probability switch_failure beta "
            "cost owner status choice description",
        ),
    )
    asked_when = {key: {"kind": [kind for kind, keys in MEASURE_KEYS.items() if key in keys]} for key in _KIND_KEYS}

    label = LineField(label=_("Name"), help_text=_("What would be done, such as “Install a second blower”."))
    kind = choice(KIND_NAMES, label=_("What it does"), widget=forms.RadioSelect, initial="scale")
    target = _measure(
        "target",
        help_text=_("A failure or a cause. For a barrier that is worded as a success, choose “Improve a barrier”."),
    )
    works_if_occurs = forms.TypedChoiceField(
        label=_("When this barrier's event occurs, the barrier"),
        choices=[
            (False, _("has failed, as in “The deluge fails”")),
            (True, _("has worked, as in “The deluge starts”")),
        ],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
    )
    factor = _measure(
        "factor", help_text=_("0.1 makes the cause, or the barrier's failure, ten times less probable."), required=True
    )
    standby_probability = _measure(
        "standby_probability", help_text=_("For an event, leave it empty if the standby is of the same kind.")
    )
    switch_failure = _measure("switch_failure", required=True)
    beta = _measure(
        "beta",
        label=_("Common cause, β"),
        help_text=_("The share of failures that strike both units. 0 takes them as wholly independent."),
        required=True,
    )
    choice = _measure("choice", help_text=_("Of the measures with the same word here, at most one is taken."))
    description = _measure("description", label=_("Notes"))

    def __init__(self, data: Any, *, document: Document, **options: Any) -> None:
        super().__init__(data, document=document, **options)
        asked = {id_ for tree in document.event_trees for id_ in tree.asked()}
        events = [event for event in document.events if event.house is None]
        groups = (
            (_("Events"), [each for each in events if each.id not in asked]),
            (_("Barriers and conditions"), [each for each in (*events, *document.gates) if each.id in asked]),
            (_("Gates"), [each for each in document.gates if each.id not in asked]),
        )
        self.offer("target", [("", "—"), *((name, _node_choices(nodes)) for name, nodes in groups if nodes)])

    def starting_values(self) -> dict[str, Any]:
        return super().starting_values() | ({"label": self.part.name} if self.part else {})


class BudgetForm(Form):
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
