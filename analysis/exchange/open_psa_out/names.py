"""Names that every Open-PSA program takes, and the words that go with a definition."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement

from analysis.exchange.open_psa import marks

_LEGAL = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)


def is_legal(id_: str) -> bool:
    return _LEGAL.fullmatch(id_) is not None


class Names:
    """One space of names. Some programs are blind to case, so no two differ by that alone."""

    def __init__(self, ids: Iterable[str] = (), prefix: str = "N") -> None:
        self._prefix = prefix
        self._names: dict[str, str] = {}
        self._uses: dict[str, int] = {}
        # An id that is legal as it stands has the first claim on itself.
        for id_ in sorted(ids, key=lambda id_: not is_legal(id_)):
            self._names[id_] = self.new(id_)

    def __getitem__(self, id_: str) -> str:
        if id_ not in self._names:
            self._names[id_] = self.new(id_)
        return self._names[id_]

    def new(self, wanted: str) -> str:
        stem = wanted if is_legal(wanted) else "_".join(re.findall(r"\w+", wanted, re.ASCII))
        name = stem = stem if is_legal(stem) else self._prefix + stem
        while name.lower() in self._uses:
            self._uses[stem.lower()] += 1
            name = f"{stem}_{self._uses[stem.lower()]}"
        self._uses[name.lower()] = 1
        return name


def define(parent: Element, kind: str, name: str, id_: str = "", label: str = "", **notes: str) -> Element:
    """`id_` is the study's own, which is kept beside a name that differs from it."""
    element = SubElement(parent, f"define-{kind}", name=name)
    if id_ and id_ != name:
        label, notes = label or id_, {marks.ID: id_} | notes
    describe(element, label, **notes)
    return element


def describe(element: Element, label: str, **notes: str) -> None:
    if label.strip():
        SubElement(element, "label").text = " ".join(label.split())
    if given := {key: text for key, text in notes.items() if text.strip()}:
        attributes = SubElement(element, "attributes")
        for key, text in given.items():
            SubElement(attributes, "attribute", name=key, value=text)
