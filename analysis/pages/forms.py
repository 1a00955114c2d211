from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from analysis.calculation import budgets
from analysis.exhibits.methods import AGGREGATIONS, DEFUZZIFICATIONS, Explained
from riskstudy.document.schema import Method
from riskstudy.web.forms import Form, NumberField


def _explained(choices: dict[Any, Explained]) -> list[tuple[str, str]]:
    markup = '<strong>{}</strong> <span class="d-block muted small">{}</span>'
    return [(key, format_html(markup, *map(_, choice))) for key, choice in choices.items()]


class RunForm(Form):
    names_places = True

    aggregation = forms.ChoiceField(
        label=_("Aggregation: how the answers become one"),
        choices=lambda: _explained(AGGREGATIONS),
        widget=forms.RadioSelect,
    )
    beta = NumberField(
        label=_("β, for the similarity methods"),
        help_text=_("At 1 only the experts' weights count, and at 0 only their agreement."),
        minimum=0,
        maximum=1,
    )
    defuzzification = forms.ChoiceField(
        label=_("Defuzzification: how a fuzzy number becomes one value"),
        choices=lambda: _explained(DEFUZZIFICATIONS),
        widget=forms.RadioSelect,
    )
    time_limit_seconds = NumberField(
        label=_("Time limit, in seconds"),
        minimum=1,
        maximum=budgets.MOST_SECONDS,
        whole=True,
        initial=budgets.DEFAULT_SECONDS,
    )
    memory_limit_mb = NumberField(
        label=_("Memory limit, in MB"),
        minimum=budgets.LEAST_MEGABYTES,
        maximum=budgets.MOST_MEGABYTES,
        whole=True,
        initial=budgets.DEFAULT_MEGABYTES,
    )

    def run_options(self) -> dict[str, Any]:
        options = dict(self.cleaned_data)
        method = Method(**{key: options.pop(key) for key in Method.model_fields})
        return options | {"method": method}
