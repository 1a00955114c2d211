from collections.abc import Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from analysis.models import Run
from analysis.reports.making import FORMATS
from riskstudy.dates import date_text
from riskstudy.web.forms import Form


class ReportForm(Form):
    run = forms.TypedChoiceField(label=_("Run"), coerce=int)
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    with_names = forms.BooleanField(
        label=_("Give the experts' names and profiles"),
        help_text=_("Otherwise they are known by their codes. Erasing an expert withdraws every report with names."),
        required=False,
    )
    format = forms.ChoiceField(choices=[(key, each.name) for key, each in FORMATS.items()])

    def __init__(self, data: Any, *, runs: Sequence[Run], **options: Any) -> None:
        super().__init__(data, **options)
        field = self.fields["run"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(run.number, _run_name(run)) for run in runs]


def _run_name(run: Run) -> str:
    name = _("Run %(number)s") % {"number": run.number}
    return f"{name} · {date_text(timezone.localtime(run.created_at))}"
