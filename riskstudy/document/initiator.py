"""An initiating event that is assumed to occur, as one is that comes from a file without a figure."""

from riskstudy.document.schema import Document, Event


def assumed_initiator(document: Document) -> Event | None:
    """The one event of probability 1 that the top event stands on, in a study with event trees."""
    top = next((gate for gate in document.gates if gate.id == document.top), None)
    if not document.event_trees or top is None or top.type not in ("and", "or") or len(top.inputs) != 1:
        return None
    event = next((event for event in document.events if event.id == top.inputs[0]), None)
    return event if event and event.probability == 1 and not event.records else None
