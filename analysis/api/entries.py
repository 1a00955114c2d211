"""Each list of the study file as a resource: gates, events, scenarios and the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from django.http import Http404
from django.urls import URLPattern
from pydantic import BaseModel, create_model

from riskstudy.api.endpoints import STUDY, route
from riskstudy.api.listing import Listing
from riskstudy.api.operations import Call, Operation
from riskstudy.api.shapes import Confirmation, Input, partial
from riskstudy.document.kinds import KINDS, Kind
from riskstudy.document.schema import Document
from riskstudy.document.schema.base import Id
from riskstudy.studies.api import Revision
from riskstudy.studies.entries import entries_add, entries_change, entries_save, entry_delete

# The keys to filter a kind's list by, and those to order it by beside the id and the label.
_LISTED_BY: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "gates": (("type",), ()),
    "events": (("elicited", "category", "origin"), ("probability", "category")),
    "parameters": ((), ("value",)),
    "event_trees": ((), ("share",)),
    "weathers": (("stability", "terrain"), ("wind_m_s",)),
    "tanks": (("shape", "phase"), ()),
    "scenarios": (("substance", "effect", "outcome", "event_tree"), ()),
    "places": (("group", "indoors"), ("people",)),
    "criteria": (("measure", "group"), ()),
    "measures": (("kind", "target", "status", "owner"), ("cost",)),
}


class Placing(Input):
    under: Id | None = None
    """The gate that takes it as its last input."""


@dataclass(frozen=True)
class Resource:
    kind: Kind

    def _entry(self, document: Document, id: str) -> Any:
        if entry := self.kind.find(document, id):
            return entry
        raise Http404

    def _target(self, call: Call) -> dict[str, Any]:
        return {"study": call.study, "actor": call.actor, "kind": self.kind}

    def entries(self, call: Call) -> Any:
        return self.kind.entries(call.study.document)

    def retrieve(self, call: Call, id: str) -> Any:
        return self._entry(call.study.document, id)

    def create(self, call: Call, body: Any, query: Input) -> Any:
        study = entries_add(**self._target(call), added=[body.model_dump()], under=query.given().get("under"))
        call.location = call.request.build_absolute_uri(f"{call.request.path}{quote(body.id, safe='')}/")
        return self._entry(study.document, body.id)

    def save(self, call: Call, body: Input, query: Confirmation) -> Revision:
        saved = body.given()[self.kind.key]
        return Revision.model_validate(entries_save(**self._target(call), saved=saved, confirmed=query.confirm))

    def update(self, call: Call, id: str, body: BaseModel, query: Confirmation) -> Any:
        self._entry(call.study.document, id)
        values = body.given() if isinstance(body, Input) else body.model_dump()
        study = entries_change(**self._target(call), changes={id: values}, confirmed=query.confirm)
        return self._entry(study.document, values.get("id", id))

    def delete(self, call: Call, id: str, query: Confirmation) -> None:
        self._entry(call.study.document, id)
        entry_delete(**self._target(call), id_=id, confirmed=query.confirm)

    def routes(self) -> tuple[URLPattern, URLPattern]:
        shape: Any = self.kind.shape
        key = self.kind.key
        filters, orders = _LISTED_BY.get(key, ((), ()))
        name, slug, words = shape.__name__, key.replace("_", "-"), key.replace("_", " ")
        entries: dict[str, Any] = {key: (list[partial(shape, f"{name}Entry", required=("id",))], ...)}  # type: ignore[misc]
        batch, patch = create_model(f"{name}Batch", __base__=Input, **entries), partial(shape, f"{name}Patch")
        searched = [each for each in ("id", "label", "description") if each in shape.model_fields]
        placing = Placing if self.kind.is_node else Input

        def declared(
            function: Callable[..., Any], verb: str, text: str, types: dict[str, Any], **more: Any
        ) -> Operation:
            return Operation(function, f"{key}_{verb}", text=text % words, types=types, **more)

        one = {"return": shape}
        return (
            route(
                f"{STUDY}{slug}/",
                slug,
                get=declared(
                    self.entries,
                    "list",
                    "List the %s.",
                    {"return": list[shape]},
                    listing=Listing(filters, ("id", "label", *orders), searched),
                    version=self.entries,
                ),
                post=declared(
                    self.create,
                    "create",
                    "Add to the %s.",
                    one | {"body": shape, "query": placing},
                    status=HTTPStatus.CREATED,
                ),
                patch=declared(self.save, "save", "Add or change many %s, found by id: all or none.", {"body": batch}),
            ),
            route(
                f"{STUDY}{slug}/<path:id>/",
                f"{slug}-entry",
                get=declared(self.retrieve, "retrieve", "Read one of the %s.", one),
                put=declared(self.update, "replace", "Replace one of the %s.", one | {"body": shape}),
                patch=declared(self.update, "update", "Change some keys of one of the %s.", one | {"body": patch}),
                delete=declared(self.delete, "delete", "Delete one of the %s.", {}),
            ),
        )


RESOURCES = [Resource(kind) for kind in KINDS.values()]
