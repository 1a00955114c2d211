"""The state of a study that a page showed, so that an edit means what its user meant and undoes nobody else's work.

Every form that changes a study's model sends `{{ request.seen }}`. Its view reads the form against `Seen.document`, and
passes the `Seen` on to `study_change`.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal, NamedTuple

from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _
from pydantic import TypeAdapter, ValidationError

from riskstudy.document import checks, merging, patches
from riskstudy.document.clashes import Path
from riskstudy.document.edits import entries
from riskstudy.document.kinds import KINDS, Kind, names_in
from riskstudy.document.schema import Document
from riskstudy.problems import InputError, Problem, StaleEditError
from riskstudy.studies.history import document_at, ids_taken_over
from riskstudy.studies.models import Study

# Each costs a walk through the history. One that is forgotten is only told again.
_REVISIONS_REMEMBERED = 10


class Told(NamedTuple):
    """A clash that the page has shown, as it stood at this revision."""

    revision: int
    about: Literal["value", "entry"]
    path: Path


_SENT: TypeAdapter[int | tuple[int, list[Told]]] = TypeAdapter(int | tuple[int, list[Told]])


class Seen:
    def __init__(self, study: Study, sent: str | None = None) -> None:
        """With nothing sent, it is the study as it is."""
        self._study, self._sent = study, sent
        self._documents: dict[int, Document] = {}

    @cached_property
    def _read(self) -> tuple[int, list[Told]]:
        try:
            sent = _SENT.validate_json(self._sent) if self._sent else self._study.revision
        except ValidationError:
            raise BadRequest("Unknown revision") from None
        revision, told = (sent, []) if isinstance(sent, int) else sent
        revisions = {revision, *(each.revision for each in told)}
        if len(revisions) > _REVISIONS_REMEMBERED + 1 or not all(
            1 <= each <= self._study.revision for each in revisions
        ):
            raise BadRequest("Unknown revision")
        return revision, told

    @property
    def revision(self) -> int:
        return self._read[0]

    def __str__(self) -> str:
        revision, told = self._read
        value = json.dumps([revision, told] if told else revision)
        return format_html('<input type="hidden" name="seen" value="{}">', value)

    @property
    def latest(self) -> "Seen":
        """For a list's buttons: beside a refused form, the list shows the study as it is."""
        return Seen(self._study)

    def _document_at(self, revision: int) -> Document:
        if revision not in self._documents:
            self._documents[revision] = document_at(self._study, revision)
        return self._documents[revision]

    @cached_property
    def document(self) -> Document:
        """With a colleague's values in it where the page has shown them, so that saving again replaces those alone."""
        document = self._document_at(self.revision)
        for each in self._read[1]:
            if each.about == "value":
                document = merging.with_value_of(document, self._document_at(each.revision), each.path)
        return document

    def edited(
        self, now: Study, edit: Callable[[Document], Document], kind: Kind, renamed: Mapping[str, str]
    ) -> Document:
        """The latest state with the edit of this one joined to it. A clash is refused, and is from then on told."""
        if now.revision == self.revision:
            return edit(now.document)
        seen, present = self.document, now.document
        mine = edit(seen)
        _require_the_same_things(seen, mine, ids_taken_over(now, self.revision))
        for old, new in renamed.items():
            # Where the entry has gone or the id is taken, the merge says so.
            with suppress(InputError):
                if old in names_in(present, kind.id_space):
                    seen, present = entries.rename(seen, kind, old, new), entries.rename(present, kind, old, new)
        told = {each.path: self._document_at(each.revision) for each in self._read[1] if each.about == "entry"}
        document, clashes = merging.merged(seen, mine, present, told)
        if clashes:
            old_id = {new: old for old, new in renamed.items()}
            self._remember(
                [
                    Told(now.revision, about, tuple(old_id.get(step, step) for step in path))
                    for _problem, path, about in clashes
                    if about
                ]
            )
            raise StaleEditError(clash.problem for clash in clashes)
        if (faults := checks.faults(document)) and not checks.faults(mine):
            message = _("Someone else has meanwhile changed the study, and your change no longer fits it.")
            raise StaleEditError([Problem("conflict", "", message), *faults])
        return document

    def _remember(self, new: list[Told]) -> None:
        told = list({(each.about, each.path): each for each in (*self._read[1], *new)}.values())
        latest = sorted({each.revision for each in told})[-_REVISIONS_REMEMBERED:]
        self._read = self.revision, [each for each in told if each.revision in latest]


def seen_of(request: HttpRequest) -> Seen:
    """In a `study_view`."""
    seen: Seen = vars(request)["seen"]
    return seen


def _require_the_same_things(seen: Document, mine: Document, taken_over: set[tuple[str, str]]) -> None:
    if not taken_over:
        return
    touched = {
        text for step in patches.opened(patches.difference(seen.to_data(), mine.to_data())) for text in _named_in(step)
    }
    message = _("Someone else has meanwhile deleted this and given its id to something else, so nothing was saved.")
    problems = [
        Problem("conflict", kind.named(entry.id, entry.label), message, entry.id)
        for kind in KINDS.values()
        for entry in kind.entries(seen)
        if entry.id in touched and (kind.id_space, entry.id) in taken_over
    ]
    if problems:
        raise StaleEditError(problems)


def _named_in(step: patches.Step) -> set[str]:
    """The entry that it changes, and all that it comes to refer to."""
    new = set(_texts(step.get("after"))) - set(_texts(step.get("before")))
    return {*step["path"][1:2], *new, *_texts([step.get("added"), step.get("removed")])}


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _texts(each)
