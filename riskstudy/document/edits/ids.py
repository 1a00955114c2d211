"""Ids for new things. None is handed out twice, as an old one may still be on a page or in someone's notes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from riskstudy.document.kinds import EVENTS, GATES, KINDS, Kind, kinds_in
from riskstudy.document.schema import Document

HighestIds = Mapping[str, Sequence[str]]
"""By space of ids: for each prefix, the id with the highest number that the study has ever had."""

_NUMBERED = re.compile(r"(\D{1,20})([0-9]{1,9})")


def _numbered(ids: Iterable[str]) -> list[re.Match[str]]:
    return [found for id_ in ids if (found := _NUMBERED.fullmatch(id_))]


def highest_ids(earlier: HighestIds, *documents: Document) -> dict[str, list[str]]:
    found = {}
    for space in dict.fromkeys(kind.id_space for kind in KINDS.values()):
        ids = {entry.id for each in documents for kind in kinds_in(space) for entry in kind.entries(each)}
        rising = sorted(_numbered(ids.union(earlier.get(space, ()))), key=lambda id_: (int(id_[2]), id_[0]))
        if highest := {id_[1]: id_[0] for id_ in rising}:
            found[space] = sorted(highest.values())
    return found


class NewIds:
    def __init__(self, document: Document, highest: HighestIds | None = None) -> None:
        self._document, self._highest = document, highest or {}
        self._following: dict[Kind, Iterator[str]] = {}
        self._taken: set[str] = set()

    def reserve(self, ids: Iterable[str]) -> None:
        self._taken.update(ids)

    def of(self, kind: Kind) -> str:
        if kind not in self._following:
            self._following[kind] = self._after_the_last(kind)
        id_ = next(id_ for id_ in self._following[kind] if id_ not in self._taken)
        self._taken.add(id_)
        return id_

    def take(self, *, gate: bool) -> str:
        return self.of(GATES if gate else EVENTS)

    def _after_the_last(self, kind: Kind) -> Iterator[str]:
        """In the study's own pattern, if it has one: after BE07 comes BE08."""
        own = _numbered(entry.id for entry in kind.entries(self._document))
        prefix, uses = next(iter(Counter(found[1] for found in own).most_common(1)), ("", 0))
        if not kind.is_node or 2 * uses <= len(kind.entries(self._document)):
            prefix = kind.prefix
        others = (
            entry.id for each in kinds_in(kind.id_space) if each is not kind for entry in each.entries(self._document)
        )
        used = [*own, *_numbered(others), *_numbered(self._highest.get(kind.id_space, ()))]
        last = max((found[2] for found in used if found[1] == prefix), key=int, default="0")
        return (f"{prefix}{number:0{len(last)}}" for number in count(int(last) + 1))
