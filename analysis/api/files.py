"""A whole study out as a file, and back in."""

from typing import Any, Literal

from django.http import Http404, HttpResponse

from analysis.exchange.formats import FORMATS, Export, export
from analysis.services.reimport import reimport_apply, reimport_preview
from analysis.services.studies import document_for_file, study_export
from riskstudy.api.operations import Call, Files, operation
from riskstudy.api.shapes import Input, Output
from riskstudy.diagrams.files import CONTENT_TYPES, tree_file
from riskstudy.document.schema import Document
from riskstudy.document.schema.base import Id
from riskstudy.web.downloads import download

ExportName = Literal["workbook", "open-psa", "genie", "tree-svg", "tree-png"]
_STUDY_FORMATS = {"workbook": "xlsx", "open-psa": "xml", "genie": "xdsl"}
_PICTURES = {"tree-svg": "svg", "tree-png": "png"}
_MEDIA_TYPES = {*(FORMATS[key].content_type for key in _STUDY_FORMATS.values()), *CONTENT_TYPES.values()}


class FileQuery(Input):
    personal: bool = True
    """False leaves out all that tells who an expert is. No result changes."""


class ExportNotes(Output):
    notes: list[str]


@operation(types={"return": Document})
def studies_file(call: Call, query: FileQuery) -> dict[str, Any]:
    """Read the whole study as a study file."""
    return document_for_file(call.study, reader=call.actor, personal=query.personal).to_data()


def _export(call: Call, format: str, *, personal: bool) -> Export:
    if ending := _PICTURES.get(format):
        return Export(tree_file(call.study.document, ending), CONTENT_TYPES[ending], f".{ending}", [])
    if format not in _STUDY_FORMATS:
        raise Http404
    return study_export(study=call.study, reader=call.actor, format=_STUDY_FORMATS[format], personal=personal)


@operation(media_types=tuple(sorted(_MEDIA_TYPES)))
def exports_retrieve(call: Call, format: ExportName, query: FileQuery) -> HttpResponse:
    """Download the study in another format.

    Open-PSA and GeNIe need a finished model."""
    made = _export(call, format, personal=query.personal)
    return download(made.content, made.content_type, title=call.study.title, ending=made.ending)


@operation()
def exports_notes(call: Call, format: ExportName) -> ExportNotes:
    """Tell what an export leaves out of this study, or changes in it."""
    return ExportNotes(notes=_export(call, format, personal=False).notes)


@operation(media_types=(FORMATS["xlsx"].content_type,))
def templates_workbook(call: Call) -> HttpResponse:
    """Download a blank workbook for a new study."""
    made = export(Document(), "xlsx")
    return download(made.content, made.content_type, title="blank", ending=made.ending)


class ReturnQuery(Input):
    seen: Id | None = None
    """The `fingerprint` of the preview. Without it, nothing is saved."""
    top: Id | None = None
    """The gate to take as the top event."""
    replace_answers: bool = False
    """Let the file replace answers that the study already has."""


class Difference(Output):
    part: str
    row: str
    column: str
    before: str
    after: str
    state: Literal["new", "changed", "removed", "moved"]


class ImportedStudy(Output):
    saved: bool
    fingerprint: str
    differences: list[Difference]
    cautions: list[str]
    notes: list[str]
    """What in the file is not read, or does not apply."""


@operation()
def imports_study(call: Call, files: Files, query: ReturnQuery) -> ImportedStudy:
    """Bring a workbook, a study file or an Open-PSA model into this study.

    The first request only tells what would change. Send the file again with `seen` to save exactly that, all or
    none. If it would now change something else, the answer is 409."""
    reimport = reimport_preview if query.seen is None else reimport_apply
    proposal = reimport(study=call.study, actor=call.actor, files=files, **query.given())
    values = {key: getattr(proposal, key) for key in ImportedStudy.model_fields.keys() - {"saved"}}
    return ImportedStudy.model_validate(values | {"saved": query.seen is not None}, from_attributes=True)
