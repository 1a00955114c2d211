import json
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from elicitation.models import Round
from elicitation.rounds.selectors import round_questions
from elicitation.scales.selectors import ScaleView, scale_view, scales_of
from riskstudy import limits
from riskstudy.document.schema import Event, Scale
from riskstudy.studies.models import Study
from riskstudy.web.forms import DayField, NumberField, ParagraphField, SharedForm


def _checklist(label: Any, items: Iterable[tuple[str, object]]) -> forms.Field:
    choices = [(value, format_html("<bdi>{}</bdi>", text)) for value, text in items]
    return forms.MultipleChoiceField(label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple)


def _event_checklist(events: Iterable[Event]) -> forms.Field:
    items = ((event.id, f"{event.id} · {event.label}" if event.label else event.id) for event in events)
    return _checklist(_("Events to ask"), items)


def _deadline_field() -> forms.Field:
    return DayField(
        label=_("Deadline"),
        help_text=_("The experts are told of it. The round stays open until you close it."),
        required=False,
    )


class RoundForm(SharedForm):
    purpose = ParagraphField(
        label=_("Purpose"),
        help_text=_("The experts read this first. Left empty, they get a general sentence."),
        required=False,
    )
    deadline = _deadline_field()
    asks_profile = forms.BooleanField(label=_("Ask the experts for their own profile at the start"), required=False)
    feeds_runs = forms.BooleanField(label=_("Use this round in runs once it is closed"), required=False)

    def __init__(self, data: Any, *, study: Study, scale: Scale, round_: Round | None = None, **options: Any) -> None:
        """`scale` is the one that starts as chosen."""
        super().__init__(data, **options)
        self.is_new = round_ is None
        self.method = study.document.method.defuzzification
        self.scales = scales_of(study)
        if scale not in self.scales.values():
            self.scales["present"] = scale
        self.initial["scale"] = next(key for key, known in self.scales.items() if known == scale)
        if not (round_ and (round_.is_frozen or round_.follows_id)):
            self.fields["scale"] = forms.ChoiceField(choices=[(key, key) for key in self.scales])
        asked = {each.event.id for each in round_questions(round_)} if round_ else set()
        self.fields["events"] = _event_checklist(
            event for event in study.document.events if event.elicited or event.id in asked
        )
        invited = set(round_.invitations.values_list("expert_id", flat=True)) if round_ else set()
        experts = [expert for expert in study.experts.all() if not expert.erased or expert.pk in invited]
        self.fields["experts"] = _checklist(_("Experts to ask"), ((expert.code, expert) for expert in experts))
        # Who has each code as the page is shown, since a code can pass to someone else.
        self.fields["people"] = forms.JSONField(required=False)
        self.initial["people"] = {expert.code: expert.pk for expert in experts}

    def scale_options(self) -> list[tuple[str, ScaleView]]:
        return [(key, scale_view(scale, self.method)) for key, scale in self.scales.items()]

    def _require_the_same_people(self) -> None:
        seen, present = self.cleaned_data.pop("people", None), self.initial["people"]
        if isinstance(seen, dict) and (passed := [code for code, pk in present.items() if seen.get(code, pk) != pk]):
            message = _(
                "Since you opened the page, these codes have passed to other people: %(codes)s. Check the list."
            )
            self.add_error(None, message % {"codes": ", ".join(passed)})
            self.resend_with("people", json.dumps(present))

    def clean(self) -> None:
        self._require_the_same_people()
        if not self.is_new:  # a new round's initial values are only suggestions
            super().clean()
        if "scale" in self.cleaned_data:
            self.cleaned_data["scale"] = self.scales[self.cleaned_data["scale"]]


class AssignmentForm(SharedForm):
    def __init__(self, data: Any, *, events: Iterable[Event], **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["events"] = _event_checklist(events)


class ScheduleForm(SharedForm):
    deadline = _deadline_field()
    remind_every_days = NumberField(
        label=_("Days between reminders"),
        help_text=_("Those who have not finished are reminded until the deadline. Leave it empty to remind by hand."),
        minimum=1,
        maximum=limits.REMINDER_DAYS,
        whole=True,
        required=False,
    )
