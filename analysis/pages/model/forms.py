import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from analysis.pages.entries.fields import choice
from analysis.pages.entries.forms import EntryForm
from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.dependence import group_marks
from riskstudy.document.dependence_words import MODEL_NAMES
from riskstudy.document.figures import rate_of
from riskstudy.document.schema import CommonCause, Document, Event, Node, Record
from riskstudy.problems import InputError
from riskstudy.reading.numbers import parse_number
from riskstudy.studies.editor.fields import ConfirmableForm
from riskstudy.web.forms import Form, LineField, NumberField, ParagraphField


def _choices(nodes: Iterable[Node]) -> list[tuple[str, str]]:
    return [(node.id, f"{node.label[:90]} ({node.id})" if node.label else node.id) for node in nodes]


def _offer(field: Any, nodes: Iterable[Node]) -> None:
    field.choices = [("", "—"), *_choices(nodes)]


def _can_fail(document: Document) -> list[Event]:
    return [event for event in document.events if event.house is None]


class GroupForm(EntryForm):
    schema = CommonCause
    problem_fields = dict.fromkeys(MODEL_NAMES, "factors")

    label = LineField(label=_("Name of the common cause"), help_text=_("Such as “Both pumps serviced by one crew”."))
    members = forms.MultipleChoiceField(label=_("Events that can fail together"), widget=forms.CheckboxSelectMultiple)
    model = choice(MODEL_NAMES, label=_("Model"))
    factors = LineField(label=_("Factors"), widget=forms.TextInput({"dir": "ltr", "autocomplete": "off"}))
    description = ParagraphField(label=_("Description and source"), required=False, rows=2)

    def __init__(self, data: QueryDict | None, *, document: Document, part: CommonCause | None) -> None:
        super().__init__(data, document=document, part=part, auto_id="group_%s")
        members: Any = self.fields["members"]
        own, marks = part.members if part else [], group_marks(document)
        events = sorted(_can_fail(document), key=lambda event: (event.id not in own, event.id in marks))
        members.choices = [(id_, f"{name} · {marks[id_]}" if id_ in marks else name) for id_, name in _choices(events)]

    def clean_members(self) -> list[str]:
        if len(self.cleaned_data["members"]) < 2:
            raise forms.ValidationError(gettext("It needs at least two members."))
        return self.cleaned_data["members"]

    def clean_factors(self) -> list[float]:
        # A bare comma may be a decimal one.
        texts = re.split(r"\s*[;؛،]\s*|,\s+|(?<=\d)\s+(?=[\d.])", self.cleaned_data["factors"].strip(";؛, "))
        try:
            factors = [parse_number(text, minimum=0, maximum=1) for text in texts]
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None
        if self.cleaned_data.get("model") == "beta" and len(factors) > 1:
            raise forms.ValidationError(gettext("The beta factor is one number."))
        return factors

    def starting_values(self) -> dict[str, Any]:
        if not self.part:
            return {}
        factors = "; ".join(map(typed_text, self.part.factors))
        return super().starting_values() | {"factors": factors, "model": next(iter(self.part.models), "beta")}

    def values(self) -> dict[str, Any]:
        model, factors = self.cleaned_data["model"], self.cleaned_data["factors"]
        return super().values() | dict.fromkeys(MODEL_NAMES) | {model: factors[0] if model == "beta" else factors}


class DependentForm(ConfirmableForm):
    event = forms.ChoiceField(label=_("This barrier or event"))
    on = forms.ChoiceField(label=_("Depends on"))
    if_so = NumberField(label=_("Its probability if that one occurs"), minimum=0, maximum=1)
    if_not = NumberField(label=_("Its probability if that one does not"), minimum=0, maximum=1)

    def __init__(self, document: Document, data: QueryDict | None, event: str | None) -> None:
        super().__init__(data, initial={"event": event}, auto_id="dependent_%s")
        barriers = {id_ for tree in document.event_trees for id_ in tree.asked()}
        for name, nodes in (("event", _can_fail(document)), ("on", [*document.events, *document.gates])):
            _offer(self.fields[name], sorted(nodes, key=lambda node: node.id not in barriers))


class RecordForm(Form):
    problem_fields = {"demands": "exposure", "hours": "exposure"}

    event = forms.ChoiceField(label=_("Event or barrier"))
    period = LineField(label=_("Period"), help_text=_("Such as 2025, or 2025 Q1."))
    failures = NumberField(label=_("Failures"), minimum=0, maximum=limits.FAILURES, whole=True)
    exposure = NumberField(label=_("Out of"), minimum=0, maximum=limits.EXPOSURE)
    over = forms.ChoiceField(label=_("Counted in"), choices=[("demands", _("Demands")), ("hours", _("Hours"))])

    def __init__(self, document: Document, event: Event | None, record: Record | None, data: QueryDict | None) -> None:
        initial: dict[str, Any] = {}
        if event:
            timed = event.records[0].hours is not None if event.records else rate_of(event) is not None
            initial = {"event": event.id, "over": "hours" if timed else "demands"}
        if record:
            initial |= record.model_dump() | {"exposure": record.exposure}
        super().__init__(data, initial=initial, auto_id="record_%s")
        _offer(self.fields["event"], [event] if event else _can_fail(document))
        if event:
            self.fields["event"].widget = forms.HiddenInput()

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("over") == "demands" and data.get("exposure", 0) % 1:
            self.add_error("exposure", gettext("This must be a whole number."))
        return data

    def record(self) -> Record:
        data = self.cleaned_data
        return Record(period=data["period"], failures=data["failures"], **{data["over"]: data["exposure"]})


class WeightForm(Form):
    prior_weight = NumberField(
        label=_("Weight of the prior"),
        required=False,
        minimum=0,
        maximum=limits.EXPOSURE,
        help_text=_("How many demands or hours it counts for. If empty: as many as would give half a failure."),
    )


class KeepForm(Form):
    label = LineField(label=_("Name for this evidence"))
    replace = forms.BooleanField(label=_("Replace what is kept under this name"), required=False)
