from datetime import datetime
from http import HTTPStatus
from typing import Any

from django.db.models import F
from django.http import Http404

from analysis.examples import examples
from analysis.services.studies import document_for_run, study_duplicate, study_import, study_upload
from riskstudy.api.listing import Listing, Paging, Rows
from riskstudy.api.operations import Call, Files, operation
from riskstudy.api.shapes import Input, Output, Problem
from riskstudy.document import checks
from riskstudy.document.schema import Document
from riskstudy.document.schema.base import Id, Label
from riskstudy.studies import models, services
from riskstudy.studies.access import studies_of
from riskstudy.studies.api import RoleName, role_name
from riskstudy.studies.models import Role


class Study(Output):
    id: int
    url: str
    title: str
    role: RoleName
    """Your own."""
    revision: int
    """Of the model. It rises with each change in the history."""
    created_at: datetime
    updated_at: datetime
    runs_url: str


class UploadedStudy(Study):
    notes: list[str]
    """What in the file was not read."""


class StudyPatch(Input):
    title: Label


class StudyQuery(Paging):
    role: RoleName | None = None


class UploadQuery(Input):
    top: Id | None = None
    """The gate to take as the top event."""


def _shown(call: Call, study: models.Study, role: int) -> Study:
    values: dict[str, Any] = {
        key: getattr(study, key) for key in ("id", "title", "revision", "created_at", "updated_at")
    }
    urls = {"url": call.url("api-study", study.pk), "runs_url": call.url("api-runs", study.pk)}
    return Study(role=role_name(role), **values, **urls)


@operation(listing=Listing(filters=["title"], orders=["id", "title", "created_at", "updated_at"], searched=["title"]))
def studies_list(call: Call, query: StudyQuery) -> Rows[Study]:
    """List your studies."""
    studies = studies_of(call.actor).defer("content", "event_keys").annotate(role=F("members__role")).order_by("pk")
    if query.role:
        studies = studies.filter(role=Role[query.role.upper()])
    return Rows(studies, lambda study: _shown(call, study, study.role))


@operation(status=HTTPStatus.CREATED, upload_shape=Document)
def studies_create(call: Call, files: Files, query: UploadQuery) -> UploadedStudy:
    """Make a study from a study file, a workbook or an Open-PSA model.

    Send one file as the body, or several in a form. `{"format": "riskstudy/1"}` makes an empty study."""
    notes: list[str] = []
    study = study_upload(actor=call.actor, files=files, top=query.top, note=notes.append)
    return UploadedStudy(notes=notes, **dict(_shown(call, study, Role.OWNER)))


@operation()
def studies_retrieve(call: Call) -> Study:
    """Read a study's record."""
    return _shown(call, call.study, call.role)


@operation()
def studies_update(call: Call, body: StudyPatch) -> Study:
    """Change a study's title."""
    return _shown(call, services.study_update(study=call.study, actor=call.actor, title=body.title), call.role)


@operation(role=Role.OWNER)
def studies_delete(call: Call) -> None:
    """Delete a study with its panel, runs and reports. This cannot be undone."""
    services.study_delete(study=call.study, actor=call.actor)


@operation(status=HTTPStatus.CREATED)
def studies_duplicate(call: Call) -> Study:
    """Make a copy of the model and the panel that you alone own."""
    return _shown(call, study_duplicate(study=call.study, actor=call.actor), Role.OWNER)


@operation(listing=Listing(filters=["code", "subject"]))
def studies_gaps(call: Call) -> list[Problem]:
    """List what is still missing for a run."""
    return [Problem.model_validate(gap) for gap in checks.gaps(document_for_run(call.study))]


class Example(Output):
    name: str
    title: str
    source: str


@operation(listing=Listing())
def examples_list(call: Call) -> list[Example]:
    """List the published studies that come with RiskStudy."""
    return [Example(name=name, title=each.title, source=each.source) for name, each in examples().items()]


@operation(status=HTTPStatus.CREATED)
def examples_open(call: Call, name: str) -> Study:
    """Make a study of your own from an example."""
    if name not in examples():
        raise Http404
    return _shown(call, study_import(actor=call.actor, document=examples()[name]), Role.OWNER)
