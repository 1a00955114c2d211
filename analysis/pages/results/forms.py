import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.calculation.results import CutSetsResult
from riskstudy.document.dependence import causes, group_marks
from riskstudy.document.schema import Document
from riskstudy.web.forms import Form


def _as_people_sort(id_: str) -> str:
    """X2 before X10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), id_.casefold())


class CutSetFilter(Form):
    order = forms.TypedChoiceField(label=gettext_lazy("Order"), coerce=int, empty_value=None, required=False)
    containing = forms.TypedChoiceField(label=gettext_lazy("With the event"), empty_value=None, required=False)

    def __init__(self, document: Document, found: CutSetsResult, data: QueryDict) -> None:
        super().__init__(data)
        by_order = sorted((int(order), count) for order, count in found["by_order"].items())
        orders = [(order, f"{order} ({count:,})") for order, count in by_order]
        events = causes(document)
        names = {id_: f"{id_} {events[id_].label}"[:80] for id_ in sorted(events, key=_as_people_sort)}
        names |= {id_: _("%(name)s (by itself)") % {"name": names[id_]} for id_ in group_marks(document)}
        for name, choices in (("order", orders), ("containing", names.items())):
            field: Any = self.fields[name]
            field.choices = [("", _("Any")), *choices]
