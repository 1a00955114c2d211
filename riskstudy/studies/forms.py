from django import forms
from django.utils.translation import gettext_lazy as _

from riskstudy.document.schema import HOURS_IN_A_YEAR
from riskstudy.studies.models import Role
from riskstudy.web.forms import Form, LineField, NumberField, ParagraphField


class StudyForm(Form):
    title = LineField(label=_("Title"))
    description = ParagraphField(label=_("Description"), required=False)
    source = ParagraphField(
        label=_("Source"), help_text=_("The report or paper that the study rests on."), required=False, rows=2
    )
    mission_time_hours = NumberField(
        label=_("Mission time, in hours"),
        help_text=_("Every probability holds for this period. One year is 8760 hours."),
        initial=HOURS_IN_A_YEAR,
    )


class MemberForm(Form):
    username = LineField(label=_("User name"), max_length=150)
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=Role.choices,
        coerce=lambda value: Role(int(value)),
        help_text=_("A viewer reads. An editor also changes and runs. An owner also shares and deletes."),
    )
