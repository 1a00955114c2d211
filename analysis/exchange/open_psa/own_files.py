"""A file that RiskStudy wrote, put back into the study's own terms before it is read like any other.

The format has no place for a top event, a share, a mission time or an outcome of several trees, so the writer spells
each in a set way. Figures and logic are always taken from the model itself, so changes made elsewhere count.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa import marks
from analysis.exchange.open_psa.definitions import NOTES, name_of, notes
from analysis.exchange.open_psa.elements import ElementError, number, require_leaf
from analysis.exchange.open_psa.gates import Data
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy.translation import gettext as _

_NODES = ("gate", "basic-event", "house-event")
# The study's list, and the keys that are written as attributes.
_KEPT = {
    "define-gate": ("gates", ("description",)),
    "define-basic-event": ("events", marks.EVENT_KEYS),
    "define-house-event": ("events", marks.EVENT_KEYS),
    "define-parameter": ("parameters", ("description", "source", "unit")),
    "define-CCF-group": ("common_causes", ("description",)),
    "define-sequence": ("outcomes", ("description",)),
}


def own_file(files: XmlFiles, note: Callable[[str], None]) -> "OwnFile | None":
    """None for another program's model, and for one of ours that no longer has the form we gave it."""
    trees = [tree for root in files.roots for tree in root.iter("define-fault-tree")]
    if all(tree.get("name") != marks.FAULT_TREE for tree in trees):
        return None
    own = OwnFile(files)
    if len(trees) == 1 and own.is_intact():
        return own
    note(
        _(
            "This model comes from RiskStudy, but its form was changed, so it is read as any other Open-PSA model. "
            "Check its top event, its mission time and its outcomes."
        )
    )
    return None


class OwnFile:
    def __init__(self, files: XmlFiles) -> None:
        self._files = files
        self._elements = [element for root in files.roots for element in root.iter()]
        self._uses = Counter(each.get("name") for each in self._all(*_NODES, "event"))
        self._holders = {child: each for each in (*files.roots, *self._all("model-data")) for child in each}
        self._events = {each.get("name"): each for each in self._all("define-basic-event") if each in self._holders}
        self._trees = [tree for root in files.roots for tree in root.findall("define-event-tree")]
        self._gates = self._all("define-gate")
        self._named_top = self._mark(marks.TOP)
        # Release 0.1 named no top, but wrote it first.
        self._top = next((gate for gate in self._gates if self._named_top in (None, gate.get("name"))), None)
        self._heading: Data = {}
        self._keys: dict[tuple[str, str], Data] = {}
        self._outcomes: list[Element] = []

    def is_intact(self) -> bool:
        is_flat = not any(each.tag == "define-component" or "role" in each.attrib for each in self._elements)
        is_linked = bool(self._all("event-tree"))
        return self._top is not None and is_flat and not is_linked and None not in map(self._start, self._trees)

    def restore(self, top: str | None, note: Callable[[str], None]) -> str:
        """Rewrites the elements, and returns the top's id. `top` may name a gate, or the one event tree to read."""
        assert self._top is not None
        self._files.keep_places()
        chosen = _named(self._gates, top)
        only = _named(self._trees, top) if chosen is None else None
        top = top if only is None else None
        is_plain = [gate for gate in self._gates if not self._uses[gate.get("name")]] == [self._top]
        is_by_order = top is None and self._named_top is None and not self._trees and not is_plain
        shares = {tree: self._take_start(tree) for tree in self._trees}
        self._leave_only(only)
        self._take_mission_time()
        members = self._take_members()
        self._restore_ids(members)
        self._take_words(members)
        for tree in self._trees:
            self._keys["event_trees", tree.get("name", "")] = {"share": shares[tree], "barriers": _barriers(tree)}
        id_ = self._top.get("name", "")
        if is_by_order:
            message = _("RiskStudy 0.1 wrote the top gate first, so “%(id)s” is taken as the top.")
            note(message % {"id": id_})
        return chosen.get("name", "") if chosen is not None else id_ if top is None else top

    def complete(self, data: Data) -> None:
        """Adds to the study that was read what `restore` took out of the elements."""
        if data["title"] == marks.FAULT_TREE and all(root.find("label") is None for root in self._files.roots):
            data["title"] = ""
        others = data["description"]
        data |= self._heading
        if others and "description" in self._heading:
            data["description"] += "\n" + others
        if self._trees and not self._files.problems:
            reached = {each["id"]: each for each in data["outcomes"]}
            data["outcomes"] = list((dict(self._defined_outcomes()) | reached).values())
        nodes = {each["id"] for each in (*data["gates"], *data["events"])}
        for key in {key for key, _id in self._keys}:
            for part in data.get(key, ()):
                kept = self._keys.get((key, part["id"]), {})
                if part.get("description") and "description" in kept:
                    kept = kept | {"description": f"{kept['description']}\n{part['description']}"}
                part |= kept
        for tree in data.get("event_trees", ()):
            tree["barriers"] = [barrier for barrier in tree["barriers"] if barrier["event"] in nodes]

    def _defined_outcomes(self) -> Iterator[tuple[str, Data]]:
        for each in self._outcomes:
            try:
                yield (id_ := name_of(each)), {"id": id_, **notes(each)}
            except ElementError as error:
                self._files.report(*error.args)

    def _all(self, *tags: str) -> list[Element]:
        return [element for element in self._elements if element.tag in tags]

    def _mark(self, name: str) -> str | None:
        return next(filter(None, (_value(root, name) for root in self._files.roots)), None)

    def _start(self, tree: Element) -> list[Element] | None:
        """The definition of the tree's share, if it has one. None unless the tree starts with the top."""
        collect = tree.find("initial-state/*")
        if self._top is None or collect is None or collect.tag != "collect-formula" or len(collect) != 1:
            return None
        operands = list(collect[0]) if collect[0].tag == "and" else [collect[0]]
        others = [each for each in operands if (each.tag, each.get("name")) != ("gate", self._top.get("name"))]
        if len(operands) - len(others) != 1 or len(others) > 1:
            return None
        if not others:
            return []
        share = self._events.get(name := others[0].get("name"))
        if others[0].tag != "basic-event" or share is None or self._uses[name] > 1 or _plain_number(share) is None:
            return None
        return [share]

    def _take_start(self, tree: Element) -> float | None:
        shares, state = self._start(tree), next(state for state in tree.findall("initial-state") if len(state))
        state.remove(state[0])
        for share in shares or ():
            self._holders[share].remove(share)
        return _plain_number(shares[0]) if shares else 1.0

    def _leave_only(self, only: Element | None) -> None:
        if only is None:
            return
        for each, holder in self._holders.items():
            is_other_start = each.tag == "define-initiating-event" and each.get("event-tree") != only.get("name")
            if is_other_start or (each in self._trees and each is not only):
                holder.remove(each)
        self._trees = [only]

    def _take_mission_time(self) -> None:
        parameters, name = self._all("define-parameter"), self._mark(marks.MISSION_TIME)
        # Release 0.1 did not mark it, but wrote it first.
        first = parameters[0].get("name", "") if parameters else ""
        if self._named_top is None and re.fullmatch(rf"{marks.TIME_NAME}(_\d+)?", first):
            name = first
        time = next((each for each in parameters if each.get("name", "") == name and each in self._holders), None)
        if time is None or (hours := _plain_number(time)) is None or self._all("system-mission-time"):
            return
        self._heading["mission_time_hours"] = hours
        self._holders[time].remove(time)
        self._elements.remove(time)
        for use in self._all("parameter"):
            if use.get("name", "") == name:
                use.tag = "system-mission-time"
                del use.attrib["name"]

    def _take_members(self) -> dict[Element, Data]:
        """The format gives a group's members no words of their own, so the group holds them."""
        return {
            member: {
                key: text
                for key in ("id", "label", *marks.EVENT_KEYS)
                if (text := _take(group, marks.of_member(member.get("name", ""), key)))
            }
            for group in self._all("define-CCF-group")
            for member in group.iterfind("members/basic-event")
        }

    def _restore_ids(self, members: dict[Element, Data]) -> None:
        nodes = _taken_ids(self._all(*(f"define-{kind}" for kind in _NODES)))
        nodes += [(member.get("name", ""), keys.pop("id", member.get("name", ""))) for member, keys in members.items()]
        _rename(self._all(*_NODES, "event", *(f"define-{kind}" for kind in _NODES)), _if_distinct(nodes))
        for kind in ("parameter", "CCF-group"):
            _rename(self._all(kind, f"define-{kind}"), _if_distinct(_taken_ids(self._all(f"define-{kind}"))))
        trees = _if_distinct(_taken_ids(self._trees))
        _rename(self._trees, trees)
        _rename(self._all("define-initiating-event"), trees, "event-tree")
        outcomes: dict[str, str] = {}
        for tree in self._trees:
            self._outcomes += (sequences := tree.findall("define-sequence"))
            outcomes |= _if_distinct(_taken_ids(sequences))
        _rename(self._all("sequence", "define-sequence"), outcomes)

    def _take_words(self, members: dict[Element, Data]) -> None:
        for root in self._files.roots:
            _take(root, marks.TOP)
            _take(root, marks.MISSION_TIME)
        self._heading |= _taken(self._files.roots[0], ("description", "source"))
        for each in self._all(*_KEPT):
            key, words = _KEPT[each.tag]
            self._keys[key, each.get("name", "")] = _taken(each, words)
        for member, keys in members.items():
            self._keys["events", member.get("name", "")] = keys


def _named(definitions: list[Element], name: str | None) -> Element | None:
    """By its name in the file, or by its id in the study."""
    by_id = {_value(each, marks.ID): each for each in definitions}
    return None if name is None else (by_id | {each.get("name"): each for each in definitions}).get(name)


def _barriers(tree: Element) -> list[Data]:
    found: dict[str, Data] = {}
    for each in tree.findall("define-functional-event"):
        id_ = _value(each, marks.ID) or each.get("name", "")
        found.setdefault(id_, {"event": id_, **_taken(each, ("occurs", "otherwise"))})
    return list(found.values())


def _plain_number(definition: Element) -> float | None:
    body = [child for child in definition if child.tag not in NOTES]
    if len(body) != 1 or body[0].tag not in ("float", "int"):
        return None
    try:
        require_leaf(body[0], "value")
        return number(body[0])
    except ElementError:
        return None  # The reader tells of it.


def _value(element: Element, name: str) -> str | None:
    found = (each for each in element.iterfind("attributes/attribute") if each.get("name") == name)
    return next((each.get("value") for each in found), None)


def _take(element: Element, name: str) -> str | None:
    for holder in element.findall("attributes"):
        for each in holder.findall("attribute"):
            if each.get("name") == name:
                holder.remove(each)
                return each.get("value")
    return None


def _taken(element: Element, names: Iterable[str]) -> Data:
    return {name: text for name in names if (text := _take(element, name))}


def _taken_ids(definitions: Iterable[Element]) -> list[tuple[str, str]]:
    """Each one's name, and its id in the study."""
    pairs = []
    for each in definitions:
        name, id_ = each.get("name", ""), (_take(each, marks.ID) or "").strip()
        # It stood in for a label that the study did not have.
        if id_ and (label := each.find("label")) is not None and label.text == " ".join(id_.split()):
            each.remove(label)
        pairs.append((name, id_ or name))
    return pairs


def _if_distinct(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """A definition that was copied in another program brings its id along, and must not become one with the first."""
    uses = Counter(id_ for _name, id_ in pairs)
    ids = {name: id_ if uses[id_] == 1 else name for name, id_ in pairs}
    return ids if len(set(ids.values())) == len(ids) else {}


def _rename(elements: Iterable[Element], ids: dict[str, str], key: str = "name") -> None:
    for element in elements:
        if (name := element.get(key, "")) in ids:
            element.set(key, ids[name])
