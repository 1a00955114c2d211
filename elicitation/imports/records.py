"""The import of operating records."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from elicitation.imports.previews import Entry, Line, Preview
from elicitation.sheets import records as sheet
from elicitation.sheets import templates, words
from riskstudy.accounts.models import User
from riskstudy.display import typed_text
from riskstudy.document.checks.records import faults
from riskstudy.document.edits.records import merge_records, period_key
from riskstudy.document.schema import Record
from riskstudy.problems import refuse_if_any
from riskstudy.studies.models import Study
from riskstudy.studies.services import lock_for_editing, study_change


def _records(data: Any) -> dict[str, list[Record]]:
    return {event: [Record(**record) for record in records] for event, records in data.items()}


def _text(record: Record) -> str:
    form = _("%(failures)s in %(count)s demands") if record.hours is None else _("%(failures)s in %(count)s hours")
    return form % {"failures": record.failures, "count": typed_text(record.exposure)}


@dataclass
class RecordsImport:
    study: Study
    name = "records"

    def read(self, content: bytes | str) -> tuple[Any, list[str]]:
        found = sheet.read_records(content, self.study.document)
        return {event: [each.model_dump() for each in records] for event, records in found.records.items()}, found.notes

    def preview(self, data: Any) -> Preview:
        document, given, lines = self.study.document, _records(data), []
        refuse_if_any(faults(merge_records(document, given)))
        for event in (event for event in document.events if event.id in given):
            present: dict[str, list[str]] = {}
            for record in event.records:
                present.setdefault(period_key(record.period), []).append(_text(record))
            for record in given[event.id]:
                entry = Entry.comparing(_text(record), " + ".join(present.get(period_key(record.period), [])))
                lines.append(Line(event.id, event.label, [Entry(record.period), entry]))
        return Preview([words.EVENT.label, sheet.PERIOD.label, sheet.FAILURES.label], lines)

    def lock(self, actor: User) -> None:
        self.study = lock_for_editing(self.study, actor)

    def save(self, actor: User, data: Any) -> None:
        study_change(study=self.study, actor=actor, edit=lambda document: merge_records(document, _records(data)))

    def template(self) -> bytes:
        return templates.records_template([event for event in self.study.document.events if event.house is None])

    def back_url(self) -> str:
        return reverse("model-records", args=[self.study.pk])
