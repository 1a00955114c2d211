"""Put a table's answers or probabilities into a study document."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from elicitation.sheets.answers import read_answers
from elicitation.sheets.findings import few
from elicitation.sheets.probabilities import Figure, read_probabilities
from riskstudy.document.schema import FIGURE_KEYS, Document, Event
from riskstudy.problems import InputError, refusal
from riskstudy.translation import gettext as _

Notify = Callable[[str], object]


def with_answers(document: Document, name: str, content: bytes, notify: Notify | None = None) -> Document:
    """The study with a table's answers in place of its last round's. `notify` is told what was not read."""
    panel = document.elicitation
    elicited = {event.id for event in document.events if event.elicited}

    def objection(_expert: str, event: str) -> str | None:
        return None if event in elicited else not_elicited(event)

    with _naming_file(name):
        if not panel.rounds:
            raise refusal("no_round", _("The study has no round, so there is no scale to read answers on."))
        experts = {expert.id: [expert.name] for expert in panel.experts}
        scale = panel.rounds[-1].scale
        sheet = read_answers(content, experts=experts, events=document.events, scale=scale, objection=objection)
    _tell(notify, name, sheet.notes)
    if silent := [expert for expert in experts if expert not in sheet.answers]:
        _tell(notify, name, [_("The table has no answers from: %(ids)s.") % {"ids": few(silent)}])
    rounds = [*panel.rounds[:-1], panel.rounds[-1].model_copy(update={"answers": sheet.answers})]
    return document.model_copy(update={"elicitation": panel.model_copy(update={"rounds": rounds})})


def not_elicited(event: str) -> str:
    return _("%(event)s is not left to the experts, so this answer would not count.") % {"event": event}


def with_probabilities(document: Document, name: str, content: bytes, notify: Notify | None = None) -> Document:
    """The study with a table's probabilities as the figures of the events that it lists."""
    with _naming_file(name):
        sheet = read_probabilities(content, document)
    _tell(notify, name, sheet.notes)
    return with_figures(document, sheet.figures)


def with_figures(document: Document, figures: Mapping[str, Figure]) -> Document:
    events = [_with_figure(event, figures[event.id]) if event.id in figures else event for event in document.events]
    return document.model_copy(update={"events": events})


def _with_figure(event: Event, figure: Figure) -> Event:
    dropped = {*FIGURE_KEYS, *([] if keeps_uncertainty(event, figure) else ["uncertainty"])}
    kept = {key: value for key, value in event if key not in dropped}
    given = {"probability": figure.probability, "failure_rate_per_hour": figure.failure_rate_per_hour}
    return Event(**kept | given | {"source": figure.source or event.source})


def keeps_uncertainty(event: Event, figure: Figure) -> bool:
    """The spread of a rate says nothing about a probability, nor the other way round."""
    return (event.failure_rate_per_hour if figure.probability is None else event.probability) is not None


def _tell(notify: Notify | None, name: str, notes: list[str]) -> None:
    if notify:
        for note in notes:
            notify(f"{name}: {note}")


@contextmanager
def _naming_file(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(replace(p, place=f"{name}: {p.place}" if p.place else name) for p in error.problems) from None
