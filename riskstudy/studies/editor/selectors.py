from collections.abc import Mapping

from riskstudy.document import checks
from riskstudy.document.categories import STANDARD_CATEGORIES, category_name
from riskstudy.document.edits import entries
from riskstudy.document.kinds import EVENTS
from riskstudy.document.schema import Document, Event, Gate
from riskstudy.problems import InputError, Problem
from riskstudy.reading.text_matching import match_key


def matches(node: Gate | Event, folded_query: str) -> bool:
    texts = [node.id, node.label, node.description]
    if isinstance(node, Event):
        texts += [category_name(node.category), node.origin]
    return any(folded_query in match_key(text) for text in texts if text)


def nodes_found(document: Document, query: str) -> list[Gate | Event]:
    """An id that is the query itself comes first."""
    if not (key := match_key(query)):
        return []
    nodes: list[Gate | Event] = [*document.gates, *document.events]
    return sorted((node for node in nodes if matches(node, key)), key=lambda node: match_key(node.id) != key)


def category_names(document: Document) -> list[str]:
    own = sorted({event.category for event in document.events} - {"", *STANDARD_CATEGORIES})
    return [category_name(category) for category in (*STANDARD_CATEGORIES, *own)]


def event_faults(document: Document, changes: Mapping[str, entries.Values]) -> list[Problem]:
    """What these changes of events would be refused for."""
    try:
        return checks.faults(entries.change(document, EVENTS, changes))
    except InputError as error:
        return error.problems
