import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from elicitation.answers.taps import Tap
from riskstudy import limits

# Nobody sees these in a text box, so refusing one would leave the expert with nothing to mend.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LARGEST = 2**53


class PlainTextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return _CONTROLS.sub(" ", (super().to_python(value) or "").replace("\r\n", "\n")).strip()


class TapForm(forms.Form):
    question = forms.IntegerField(min_value=0, max_value=_LARGEST)
    edition = forms.CharField()
    version = forms.IntegerField(min_value=0)
    choice = forms.CharField(required=False)
    reason = PlainTextField(required=False, max_length=limits.TEXT_LENGTH)
    device = PlainTextField(required=False, max_length=64)
    sequence = forms.IntegerField(min_value=0, max_value=_LARGEST)


def tap_from(data: object) -> Tap:
    """Raises ValueError for what our own page would never send."""
    if not isinstance(data, Mapping) or not (form := TapForm(data)).is_valid():
        raise ValueError("This is not a tap.")
    return Tap(**form.cleaned_data)


def taps_in_form(data: QueryDict) -> list[Tap]:
    """The whole questionnaire, as a browser without JavaScript sends it."""
    taps = []
    for stamp in data.getlist("stamp"):
        question, edition, version = stamp.split(":")
        typed = {"choice": data.get(f"choice-{question}"), "reason": data.get(f"reason-{question}"), "sequence": 0}
        taps.append(tap_from({"question": question, "edition": edition, "version": version} | typed))
    return taps
