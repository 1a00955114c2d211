from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from riskstudy.reading.tables.limits import FILE_BYTES
from riskstudy.web.forms import Form


class TableForm(Form):
    file = forms.FileField(label=_("A file: Excel (.xlsx), CSV or TSV"), required=False, allow_empty_file=True)
    text = forms.CharField(
        label=_("Or paste the cells, with their headings"),
        required=False,
        # A leading tab is an empty corner cell.
        strip=False,
        widget=forms.Textarea({"rows": 8, "wrap": "off", "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        given = [self.cleaned_data.get("file") is not None, bool(self.cleaned_data.get("text", "").strip())]
        if all(given):
            raise forms.ValidationError(_("There is both a file and pasted text. Give only one of them."))
        if not any(given) and not self.errors:
            raise forms.ValidationError(_("Choose a file, or paste a table."))
        return self.cleaned_data

    def content(self) -> bytes | str:
        """Of a huge file, only enough for the reader to refuse it."""
        file = self.cleaned_data["file"]
        return self.cleaned_data["text"] if file is None else file.read(FILE_BYTES + 1)
