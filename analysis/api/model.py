"""The model as a whole, and those parts of it that are not lists of things with ids."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.translation import gettext as _
from pydantic import BaseModel, create_model

from analysis.calculation.evidence.live import posteriors_now
from analysis.calculation.results import GivenEvidence
from analysis.services.site_plans import picture_upload
from analysis.services.studies import document_for_run
from elicitation.api.imports import only_file
from riskstudy.api.endpoints import STUDY, route
from riskstudy.api.listing import Listing
from riskstudy.api.operations import Call, Files, Operation, operation
from riskstudy.api.shapes import Confirmation, Input, Output, partial
from riskstudy.document.checks.common import doubled
from riskstudy.document.edits import records
from riskstudy.document.edits.entries import with_values
from riskstudy.document.schema import Document, Observations, Record
from riskstudy.document.schema.base import Id
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.studies.api import Revision
from riskstudy.studies.entries import section_change
from riskstudy.studies.services import study_change

_KEYS: dict[str, Any] = {
    key: (field.annotation, field) for key, field in Document.model_fields.items() if key != "elicitation"
}
StudyModel = create_model("StudyModel", __base__=Output, __doc__="A study file without its panel.", **_KEYS)


def _write(call: Call, values: Mapping[str, Any], *, confirmed: bool = False) -> Document:
    return study_change(
        study=call.study, actor=call.actor, edit=lambda now: with_values(now, **values), confirmed=confirmed
    ).document


@operation(types={"return": StudyModel})
def model_retrieve(call: Call) -> BaseModel:
    """Read the whole model."""
    return StudyModel.model_validate(call.study.document)


@operation(types={"body": partial(Document, "StudyModelPatch", without=("elicitation",)), "return": StudyModel})
def model_update(call: Call, body: Input, query: Confirmation) -> BaseModel:
    """Replace some of the model's keys, in one change: all or none.

    This sets the top event, the mission time or the conclusions, or gates together with the events that they name.
    A list that is sent replaces the whole list."""
    values = body.given()
    if (values.get("site_plan") or {}).get("picture"):
        message = _("Send the picture to site-pictures/, and give its name as `image`.")
        raise refusal("picture_apart", message, place="site_plan.picture", field="picture")
    return StudyModel.model_validate(_write(call, values, confirmed=query.confirm))


def section(key: str, shape: type[BaseModel], words: str) -> URLPattern:
    """A key of the study file that holds one object."""

    def retrieve(call: Call) -> Any:
        return getattr(call.study.document, key)

    def update(call: Call, body: Input) -> Any:
        return getattr(section_change(study=call.study, actor=call.actor, key=key, values=body.given()).document, key)

    types = {"return": shape, "body": partial(shape, f"{shape.__name__}Patch")}
    return route(
        f"{STUDY}{key}/",
        key,
        get=Operation(retrieve, f"{key}_retrieve", text=f"Read {words}.", types={"return": shape}),
        patch=Operation(update, f"{key}_update", text=f"Change some keys of {words}.", types=types),
    )


@operation()
def evidence_retrieve(call: Call) -> Observations:
    """Read the study's own evidence, which a run gives as `given_evidence`."""
    return call.study.document.observations


@operation()
def evidence_set(call: Call, body: Observations) -> Observations:
    """Replace the study's own evidence."""
    return _write(call, body.model_dump()).observations


@operation(only_reads=True)
def evidence_try(call: Call, body: Observations) -> GivenEvidence:
    """Work out every probability given some evidence, at once and without storing anything."""
    return posteriors_now(document_for_run(call.study), body)


class EventRecord(Record):
    event: Id


class RecordBatch(Input):
    records: list[EventRecord]


def _records(call: Call) -> list[EventRecord]:
    return [EventRecord(event=event.id, **dict(each)) for event in call.study.document.events for each in event.records]


@operation(listing=Listing(filters=["event", "period"], orders=["event", "period", "failures"]), version=_records)
def records_list(call: Call) -> list[EventRecord]:
    """List the operating records of all events."""
    return _records(call)


@operation()
def records_save(call: Call, body: RecordBatch) -> Revision:
    """Add or replace many operating records: all or none.

    Each replaces what its event has for that period. To remove one, change the event's `records`."""
    given: dict[str, list[Record]] = {}
    for entry in body.records:
        given.setdefault(entry.event, []).append(Record(**entry.model_dump(exclude={"event"})))
    message = _("The period “%(period)s” is given more than once.")
    refuse_if_any(
        Problem("doubled_id", event, message % {"period": period}, event, "period")
        for event, own in given.items()
        for period in doubled(records.period_key(record.period) for record in own)
    )
    study = study_change(study=call.study, actor=call.actor, edit=lambda now: records.merge_records(now, given))
    return Revision.model_validate(study)


class SitePicture(Output):
    url: str
    name: str
    """For `image` in the model's `site_plan`."""
    width: int
    height: int
    """In pixels as it is kept, which is what `site_plan` counts in. A large picture is scaled down."""


@operation(status=HTTPStatus.CREATED)
def site_pictures_create(call: Call, files: Files) -> SitePicture:
    """Upload a PNG or JPEG picture for the site plan."""
    picture = picture_upload(study=call.study, actor=call.actor, content=only_file(files))
    url = call.url("api-site-picture", call.study.pk, picture.name)
    return SitePicture(url=url, name=picture.name, width=picture.width, height=picture.height)


@operation(media_types=("image/png", "image/jpeg"))
def site_pictures_retrieve(call: Call, name: str) -> HttpResponse:
    """Download a picture of the site."""
    picture = get_object_or_404(call.study.site_pictures, name=name)
    return HttpResponse(bytes(picture.content), content_type=picture.content_type)
