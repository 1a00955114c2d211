"""Which events experts have answered. The panel lives in a higher layer, so it registers its count here."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from django.utils.translation import ngettext

from riskstudy.document.schema import Document, Event
from riskstudy.problems import Problem
from riskstudy.studies.models import Study

AnswerCounts = Callable[[Study], Mapping[str, int]]

_sources: set[AnswerCounts] = set()


def register(source: AnswerCounts) -> None:
    """`source(study)` gives event key → the number of experts who have answered that event."""
    _sources.add(source)


def experts_by_event(study: Study) -> dict[str, int]:
    """Event id → the number of experts who have answered it, for the answered events."""
    by_key: Counter[str] = Counter()
    for source in _sources:
        by_key.update(source(study))
    return {id_: by_key[key] for id_, key in study.event_keys.items() if by_key[key]}


def answer_warnings(
    study: Study, before: Document, after: Document, renamed: Mapping[str, str] | None = None
) -> Iterator[Problem]:
    events, new_ids = {event.id: event for event in after.events}, renamed or {}
    outcomes = ((event, events.get(new_ids.get(event.id, event.id))) for event in before.events)
    touched = [(event, now) for event, now in outcomes if now is None or _wording(now) != _wording(event)]
    experts = experts_by_event(study) if touched else {}
    for event, now in touched:
        if not (count := experts.get(event.id)):
            continue
        if now is None:
            message = ngettext(
                "%(count)s expert has answered “%(name)s”. The answer is kept, and returns if you undo this.",
                "%(count)s experts have answered “%(name)s”. Their answers are kept, and return if you undo this.",
                count,
            )
        else:
            message = ngettext(
                "%(count)s expert has answered “%(name)s”. The answer is kept, so the new words must mean the same.",
                "%(count)s experts have answered “%(name)s”. Their answers are kept, so the new words must mean the "
                "same.",
                count,
            )
        yield Problem("answered", "", message % {"count": count, "name": event.name}, event.id)


def _wording(event: Event) -> tuple[str, str]:
    return event.name, event.description
