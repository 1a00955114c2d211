from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from elicitation.fuzzy.delphi import ordered_terms
from elicitation.fuzzy.scales import TERM_LABELS, term_name
from riskstudy import limits
from riskstudy.display import typed_text
from riskstudy.document.checks.common import fuzzy_number_fault
from riskstudy.document.schema import Scale, Term
from riskstudy.translation import joined
from riskstudy.web.forms import LineField, NumberField, ReplacingForm

CORNERS = ("a", "b", "c", "d")


class ScaleForm(ReplacingForm):
    """A row for every term that a scale may have. An empty row is no term."""

    name = LineField(label=_("Name of the scale"))

    def __init__(self, data: Any, *, start: Scale) -> None:
        self.terms = ordered_terms(start)
        terms = (f"{term_name(term)} ({', '.join(map(typed_text, term.number))})" for term in self.terms)
        super().__init__(data, present=start, in_words=f"{start.name}: {joined(terms)}", initial={"name": start.name})
        for row, term in enumerate(self.terms):
            values = {"word": term_name(term), "id": term.id} | dict(zip(CORNERS, term.number, strict=False))
            self.initial.update({f"{column}-{row}": value for column, value in values.items()})
        for row in range(limits.SCALE_TERMS):
            fields: dict[str, forms.Field] = {
                "word": LineField(label=_("Word"), required=False),
                "id": LineField(label=_("Short form"), max_length=limits.ID_LENGTH, required=False),
            }
            fields |= {name: NumberField(label=name, minimum=0, maximum=1, required=False) for name in CORNERS}
            for column, field in fields.items():
                field.widget.attrs["aria-label"] = _("%(column)s, row %(row)s") % {
                    "column": field.label,
                    "row": row + 1,
                }
                self.fields[f"{column}-{row}"] = field

    def rows(self) -> list[tuple[list[forms.BoundField], bool]]:
        """Each row's fields, and whether it lies beyond the first empty row after those in use."""
        rows = [[self[f"{column}-{row}"] for column in ("word", "id", *CORNERS)] for row in range(limits.SCALE_TERMS)]
        used = [index for index, row in enumerate(rows) if any(field.value() not in (None, "") for field in row)]
        return [(row, index > max(used, default=0) + 1) for index, row in enumerate(rows)]

    def clean(self) -> None:
        super().clean()
        self.terms = [term for row in range(limits.SCALE_TERMS) if (term := self._term(row))]

    def _term(self, row: int) -> Term | None:
        if any(f"{column}-{row}" in self.errors for column in ("word", "id", *CORNERS)):
            return None
        word, id_ = (" ".join(self.cleaned_data[f"{column}-{row}"].split()) for column in ("word", "id"))
        corners = [corner for name in CORNERS if (corner := self.cleaned_data[f"{name}-{row}"]) is not None]
        if not (word or id_ or corners):
            return None
        if fault := fuzzy_number_fault(corners) if word else gettext("Give the word that the experts will read."):
            self.add_error(f"word-{row}", fault)
            return None
        # A standard word is kept in English, so that each expert reads it in their own language.
        label = next((label for label in TERM_LABELS.values() if gettext(label) == word), word)
        return Term(id=id_ or f"T{row + 1}", label=label, number=corners)

    def scale(self) -> Scale:
        """The rows that can be read so far."""
        return Scale(name=getattr(self, "cleaned_data", {}).get("name", ""), terms=self.terms)
