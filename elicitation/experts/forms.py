from typing import Any

from django import forms
from django.conf import settings
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from elicitation.experts.selectors import score_of
from elicitation.fuzzy import rubrics
from elicitation.models import Expert, Panel, Weighting
from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.schema.panel import Band, Level, Rubric
from riskstudy.translation import current_language, joined
from riskstudy.web.forms import Form, LineField, NumberField, ReplacingForm, SharedForm

EDITED = "edited"
RUBRIC_NAMES = {
    "four_point": _("The four-point rubric"),
    "five_point": _("The five-point rubric"),
    EDITED: _("Your own rubric"),
}


def rubric_key(rubric: Rubric) -> str:
    return next((key for key, known in rubrics.BUILT_IN.items() if known == rubric), EDITED)


def _years_field(**options: Any) -> NumberField:
    return NumberField(minimum=0, maximum=limits.YEARS, whole=True, required=False, **options)


class ProfileForm(Form):
    """The criteria that a rubric counts."""

    def __init__(self, data: Any, *, rubric: Rubric | None, **options: Any) -> None:
        super().__init__(data, **options)
        for criterion, rows in rubric or ():
            label = gettext(rubrics.CRITERIA[criterion])
            if rows and criterion in rubrics.LEVELS:
                ids = dict.fromkeys([*(level.id for level in rows), *filter(None, [self.initial.get(criterion)])])
                choices = [("", "—"), *((id_, rubrics.level_name(criterion, id_)) for id_ in ids)]
                self.fields[criterion] = forms.ChoiceField(label=label, choices=choices, required=False)
            elif rows:
                self.fields[criterion] = _years_field(label=label)


class ExpertForm(ProfileForm, SharedForm):
    problem_fields = {"id": "code"}

    name = LineField(label=_("Name"), required=False)
    email = forms.EmailField(
        label=_("Email address"), required=False, max_length=254, widget=forms.EmailInput({"dir": "ltr"})
    )
    score = NumberField(label=_("Score"), minimum=0, maximum=limits.SCORE, required=False)
    rubric_score = NumberField(
        label=_("Score under the present rubric"),
        help_text=_("No profile is left to work it out from. It counts under this rubric alone."),
        minimum=0,
        maximum=limits.SCORE,
        required=False,
    )
    language = forms.ChoiceField(
        label=_("Language"),
        choices=[("", _("Their browser's; mail in English")), *settings.LANGUAGES],
        required=False,
    )
    code = LineField(
        label=_("Code"),
        help_text=_("Stands for the expert in results and spreadsheets, such as E1."),
        max_length=limits.ID_LENGTH,
        required=False,
    )

    def __init__(self, data: Any, *, panel: Panel, expert: Expert | None = None) -> None:
        erased = expert is not None and expert.erased
        # The weighting decides which fields a page has, and it may have changed since this page was shown.
        sent = set(data or ())
        by_rubric = (panel.weighting == Weighting.RUBRIC or not sent.isdisjoint(rubrics.CRITERIA)) and not erased
        initial = {}
        if expert:
            initial = {name: getattr(expert, name) for name in ("code", "name", "email", "language")}
            initial |= expert.profile | {"score": expert.typed_score, "rubric_score": score_of(expert, panel)}
        super().__init__(data, rubric=panel.rubric if by_rubric else None, initial=initial)
        if current_language() != "en":
            # With no language the mail would go in English, which is seldom what this analyst means.
            self.fields["language"].initial = current_language()
        if panel.weighting != Weighting.SCORES and "score" not in sent:
            del self.fields["score"]
        if not erased or panel.weighting != Weighting.RUBRIC:
            del self.fields["rubric_score"]
        for name in ("name", "email", "language") if erased else ():
            del self.fields[name]

    def clean(self) -> None:
        super().clean()
        if not self.errors and not self.initial and not self.has_changed():
            raise forms.ValidationError(_("Give the expert a name, or at least a code."))
        # A field that the page did not have was not emptied by its user.
        self.cleaned_data = {name: value for name, value in self.cleaned_data.items() if name in self.data}

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ("language", "code")]


def _weighting_words(panel: Panel) -> str:
    if panel.weighting != Weighting.RUBRIC:
        return panel.get_weighting_display()
    if (key := rubric_key(panel.rubric)) != EDITED:
        return str(RUBRIC_NAMES[key])
    return joined(
        f"{criterion}: " + joined((f"{level} = {typed_text(points)}" for level, points in rows), ", ")
        for criterion, rows in rubrics.rubric_tables(panel.rubric)
    )


class WeightingForm(ReplacingForm):
    def __init__(self, data: Any, *, panel: Panel) -> None:
        present = rubric_key(panel.rubric)
        initial = present if panel.weighting == Weighting.RUBRIC else panel.weighting
        super().__init__(
            data,
            present=(str(panel.weighting), panel.rubric),
            in_words=_weighting_words(panel),
            initial={"weighting": initial},
        )
        choices = [(key, str(name)) for key, name in RUBRIC_NAMES.items() if key != EDITED or present == EDITED]
        choices += [(kind.value, str(kind.label)) for kind in (Weighting.SCORES, Weighting.EQUAL)]
        help_text = _("Choosing a built-in rubric replaces your own.") if present == EDITED else ""
        self.fields["weighting"] = forms.ChoiceField(
            label=_("Where the weights come from"), choices=choices, widget=forms.RadioSelect, help_text=help_text
        )

    def chosen(self) -> dict[str, Any]:
        key = self.cleaned_data["weighting"]
        if key in RUBRIC_NAMES:
            return {"weighting": Weighting.RUBRIC, "rubric": rubrics.BUILT_IN.get(key)}
        return {"weighting": key}


class RubricForm(ReplacingForm):
    """Each criterion's rows, and some empty ones to fill. An emptied row is dropped."""

    SPARE_ROWS = 2
    problem_fields = {criterion: f"{criterion}-0" for criterion in rubrics.CRITERIA}

    def __init__(self, data: Any, *, rubric: Rubric, panel: Panel) -> None:
        super().__init__(data, present=(str(panel.weighting), panel.rubric), in_words=_weighting_words(panel))
        self.rubric = rubric
        self.counts = {}
        for criterion, rows in rubric:
            has_levels = criterion in rubrics.LEVELS
            self.counts[criterion] = min(max(len(rows), 2) + self.SPARE_ROWS, limits.RUBRIC_ROWS)
            for index in range(self.counts[criterion]):
                value = LineField(max_length=limits.ID_LENGTH, required=False) if has_levels else _years_field()
                points = NumberField(minimum=0, maximum=limits.RUBRIC_POINTS, required=False)
                if row := rows[index] if index < len(rows) else None:
                    value.initial = rubrics.level_name(criterion, row.id) if has_levels else row.from_years
                    points.initial = row.points
                place = {"criterion": gettext(rubrics.CRITERIA[criterion]), "row": index + 1}
                value.widget.attrs["aria-label"] = _("%(criterion)s, row %(row)s") % place
                points.widget.attrs["aria-label"] = _("%(criterion)s, points of row %(row)s") % place
                self.fields |= {f"{criterion}-{index}": value, f"{criterion}-{index}-points": points}

    def tables(self) -> list[tuple[str, bool, list[list[forms.BoundField]]]]:
        return [
            (
                gettext(rubrics.CRITERIA[criterion]),
                criterion in rubrics.LEVELS,
                [[self[f"{criterion}-{index}"], self[f"{criterion}-{index}-points"]] for index in range(count)],
            )
            for criterion, count in self.counts.items()
        ]

    def clean(self) -> None:
        super().clean()
        criteria: dict[str, list[Any]] = {criterion: [] for criterion in self.counts}
        for criterion, count in self.counts.items():
            for name in (f"{criterion}-{index}" for index in range(count)):
                if name in self.errors or f"{name}-points" in self.errors:
                    continue
                value, points = self.cleaned_data[name], self.cleaned_data[f"{name}-points"]
                if (value in (None, "")) != (points is None):
                    self.add_error(name, _("Fill in both fields of the row, or empty both."))
                elif points is not None and criterion in rubrics.LEVELS:
                    id_ = rubrics.level_id(criterion, " ".join(value.split()), self.rubric)
                    criteria[criterion].append(Level(id=id_, points=points))
                elif points is not None:
                    criteria[criterion].append(Band(from_years=value, points=points))
        for criterion in criteria.keys() - rubrics.LEVELS.keys():
            criteria[criterion].sort(key=lambda band: band.from_years)
        self.cleaned_data["rubric"] = Rubric(**criteria)


class TakeForm(Form):
    def __init__(self, data: Any, *, offered: list[Expert], present: list[Expert]) -> None:
        super().__init__(data)
        known = {text.casefold() for expert in present for text in (expert.email, expert.name) if text}
        self.fields["experts"] = forms.TypedMultipleChoiceField(
            label=_("Experts to add"),
            help_text=_("Their details and profiles are copied. Their answers are not."),
            choices=[(expert.pk, format_html("<bdi>{}</bdi>", expert)) for expert in offered],
            initial=[expert.pk for expert in offered if (expert.email or expert.name).casefold() not in known],
            coerce=int,
            widget=forms.CheckboxSelectMultiple,
        )
