"""Two causes with one label. They fail independently, which makes the result too low if they are one and the same."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from riskstudy.document.schema import Document, Event, Gate
from riskstudy.problems import Problem
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

# Each cause that is added is compared with thousands of labels, which seldom change.
_label_key = lru_cache(maxsize=32_768)(match_key)


def namesake_warnings(before: Document, after: Document, renamed: Mapping[str, str] | None = None) -> Iterator[Problem]:
    """The subject of each has just got its label, and the place is the id of one that had it first."""
    had = {(renamed or {}).get(node.id, node.id): node.label for node in before.nodes}
    labelled = [node for node in after.nodes if node.label]
    new = {
        node.id: node
        for node in labelled
        if node.label != (old := had.get(node.id, "")) and _label_key(node.label) != _label_key(old)
    }
    if not new:
        return
    first: dict[str, Gate | Event] = {_label_key(node.label): node for node in labelled[::-1] if node.id not in new}
    for node in new.values():
        if (other := first.setdefault(_label_key(node.label), node)) is not node:
            yield _warning(node, other)


def namesake_of(document: Document, node: Gate | Event) -> Problem | None:
    key = _label_key(node.label)
    others = (other for other in document.nodes if key and other.id != node.id and _label_key(other.label) == key)
    return next((_warning(node, other) for other in others), None)


def _warning(node: Gate | Event, other: Gate | Event) -> Problem:
    message = _("“%(name)s” is in the model already, and a second one fails independently of it.")
    return Problem("same_label", other.id, message % {"name": other.name}, node.id)
