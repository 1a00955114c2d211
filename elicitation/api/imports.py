"""Tables brought in as on the import pages."""

from django.utils.translation import gettext as _

from elicitation.api.rounds import round_of
from elicitation.imports.kinds import AnswersImport, ExpertsImport, Import, ProbabilitiesImport
from elicitation.imports.records import RecordsImport
from elicitation.imports.services import import_confirm, import_propose
from riskstudy.api.operations import Call, Files, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.problems import refusal, stale_edit


class ImportQuery(Input):
    preview: bool = False
    """Tell what would change, and save nothing."""


class ImportedValue(Output):
    text: str
    was: str
    state: str
    """`new`, `changed` or `same`. Empty for a value that only explains."""


class ImportedLine(Output):
    id: str
    name: str
    entries: list[ImportedValue]


class ImportedTable(Output):
    saved: bool
    new: int
    changed: int
    same: int
    notes: list[str]
    """How the table was read, and what deserves a look."""
    headings: list[str]
    lines: list[ImportedLine]
    """Of a very large table, only some: first those that replace a value."""


def only_file(files: Files) -> bytes:
    if len(files) > 1:
        raise refusal("too_many", _("Send one file."), field="file")
    return files[0][1]


def _import(call: Call, target: Import, files: Files, query: ImportQuery) -> ImportedTable:
    data, notes = target.read(only_file(files))
    proposal = import_propose(target=target, data=data)
    if not query.preview and import_confirm(target=target, actor=call.actor, ticket=proposal.ticket):
        raise stale_edit(_("The study changed while the table was being read. Send it again."))
    preview = proposal.preview
    return ImportedTable(
        saved=not query.preview,
        notes=[*notes, *preview.cautions],
        headings=list(map(str, preview.headings)),
        lines=list(map(ImportedLine.model_validate, preview.shown_lines)),
        **preview.counts,
    )


@operation()
def imports_experts(call: Call, files: Files, query: ImportQuery) -> ImportedTable:
    """Import experts from an xlsx, CSV or TSV table."""
    return _import(call, ExpertsImport(call.study), files, query)


@operation()
def imports_probabilities(call: Call, files: Files, query: ImportQuery) -> ImportedTable:
    """Import events' figures from an xlsx, CSV or TSV table."""
    return _import(call, ProbabilitiesImport(call.study), files, query)


@operation()
def imports_records(call: Call, files: Files, query: ImportQuery) -> ImportedTable:
    """Import operating records from an xlsx, CSV or TSV table."""
    return _import(call, RecordsImport(call.study), files, query)


@operation()
def imports_answers(call: Call, number: int, files: Files, query: ImportQuery) -> ImportedTable:
    """Import a round's answers from an xlsx, CSV or TSV table."""
    return _import(call, AnswersImport(call.study, round_of(call, number)), files, query)
