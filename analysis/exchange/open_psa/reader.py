"""An Open-PSA model as an ordinary study."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.common_causes import GroupReader
from analysis.exchange.open_psa.definitions import (
    BASIC_EVENT,
    GATE,
    HOUSE_EVENT,
    PARAMETER,
    Definition,
    Definitions,
    notes,
)
from analysis.exchange.open_psa.dialects import dialect_notes, dialect_source
from analysis.exchange.open_psa.elements import ElementError, require_count, truth, unexpected
from analysis.exchange.open_psa.event_tree_parts import Parts
from analysis.exchange.open_psa.event_trees import EventTreeReader
from analysis.exchange.open_psa.expressions import figure
from analysis.exchange.open_psa.gates import Data, GateReader
from analysis.exchange.open_psa.own_files import OwnFile, own_file
from analysis.exchange.open_psa.values import Values
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy import limits
from riskstudy.document.schema import FORMAT, Document
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError, Problem, refuse_if_any
from riskstudy.translation import gettext as _

_LISTS = {GATE: "gates", BASIC_EVENT: "events", HOUSE_EVENT: "events", PARAMETER: "parameters"}


class SeveralTops(InputError):  # noqa: N818
    """The model is sound, but someone must choose its top gate."""

    def __init__(self, candidates: list[tuple[str, str]]) -> None:
        message = _("Several gates are used by no other gate: %(ids)s. Choose one of them as the top.")
        ids = ", ".join(id_ for id_, _label in candidates)
        super().__init__([Problem("several_tops", "", message % {"ids": ids}, field="top")])
        self.candidates = candidates
        """Each one's id and label."""


def read_open_psa(
    files: Sequence[tuple[str, bytes]],
    top: str | None = None,
    *,
    finished: bool = False,
    note: Callable[[str], None] = lambda text: None,
) -> Document:
    """The study that these files, each given as its name and content, hold between them.

    `note` hears of whatever could have been meant another way.
    """
    parsed = XmlFiles(files)
    if own := own_file(parsed, note):
        top = own.restore(top, note)
    document = _Model(parsed, own).document(top, finished)
    for text in dialect_notes(parsed):
        note(text)
    return document


class _Model:
    def __init__(self, files: XmlFiles, own: OwnFile | None) -> None:
        self._files, self._own = files, own
        self._definitions = Definitions(files)
        self._gates = GateReader(self._definitions.nodes, files)

    def document(self, top: str | None, finished: bool) -> Document:
        data: Data = {"format": FORMAT, **self._heading(), "gates": [], "events": [], "parameters": []}
        for names in (self._definitions.nodes, self._definitions.parameters):
            for definition in names.by_id.values():
                data[_LISTS[definition.kind]].append(self._read(definition))
        values = Values(data["parameters"])
        self._add_groups(data, values)
        top = self._add_event_trees(data, values, top)
        unused = [(gate["id"], gate.get("label", "")) for gate in data["gates"] if gate["id"] not in self._gates.used]
        data["gates"] += self._gates.extra_gates
        data["events"] += self._gates.extra_events
        if self._own:
            self._own.complete(data)
        if top is not None:
            chosen = self._definitions.nodes.find(top, "")
            data["top"] = chosen.id if chosen else top
        elif data["gates"]:
            # Any will do for the checks: with several the model is refused below, and with none it has a cycle.
            data["top"] = unused[0][0] if unused else data["gates"][0]["id"]

        # What could not be read leaves holes that are not the model's own.
        unread = self._files.problems
        if any(problem.code == "unsupported" for problem in unread):
            unread = [problem for problem in unread if problem.code != "unknown_id"]
        undecided = SeveralTops(unused) if top is None and len(unused) > 1 and not unread else None
        try:
            document = document_from_data(data, finished=finished and not unread)
        except InputError as error:
            placed = map(self._placed, error.problems)
            raise InputError([*unread, *placed, *(undecided.problems if undecided else [])]) from None
        refuse_if_any(unread)
        if undecided:
            raise undecided
        return document

    def _add_groups(self, data: Data, values: Values) -> None:
        reader = GroupReader(self._definitions.parameters, values)
        for group, members in self._definitions.groups:
            try:
                data.setdefault("common_causes", []).append(reader.read(group, members))
            except ElementError as error:
                self._files.report(*error.args)
        for event in data["events"] if reader.figures else ():
            event |= reader.figures.get(event["id"], {})
        data["parameters"] += reader.extra_parameters.values()

    def _add_event_trees(self, data: Data, values: Values, top: str | None) -> str | None:
        """Returns the top: a gate that was chosen, or else a certain one that stands for the initiating events."""
        parts = Parts(self._definitions.event_tree_parts, self._files)
        # In a file of our own the top is a gate, even where a tree has the same name.
        is_initiator = top in parts.initiators and not self._own
        starts = {top: parts.initiators[top]} if top and is_initiator else parts.initiators
        if not (starts or parts.trees):
            return top
        reader = EventTreeReader(parts, self._gates, self._definitions.parameters, values)
        try:
            trees = [parts.tree_named(start, "event-tree") for start in starts.values()]
            if not is_initiator:
                linked = {link.get("name") for tree in parts.trees.values() for link in tree.element.iter("event-tree")}
                trees += [tree for tree in parts.trees.values() if tree.name not in linked]
            trees = list({tree.name: tree for tree in trees or parts.trees.values()}.values())
            if top is None or is_initiator:
                name, element = next(iter(starts.items()), (trees[0].name, trees[0].element))
                labels = [notes(start).get("label") or each for each, start in starts.items()]
                keys = {"label": " / ".join(labels)[: limits.LABEL_LENGTH]} if len(labels) > 1 else notes(element)
                top = self._gates.add_certain_gate(Definition(GATE, name, "", element), keys)
            data["title"] = data["title"] or trees[0].name
        except ElementError as error:
            self._files.report(*error.args)
            return top
        for tree in trees:
            try:
                data.setdefault("event_trees", []).append(reader.read(tree))
            except ElementError as error:
                self._files.report(*error.args)
        data["outcomes"] = list(reader.outcomes.values())
        return top

    def _read(self, definition: Definition) -> Data:
        try:
            return {"id": definition.id, **notes(definition.element), **self._content(definition)}
        except ElementError as error:
            self._files.report(*error.args)
            return {"id": definition.id} | ({"type": "or"} if definition.kind == GATE else {})

    def _content(self, definition: Definition) -> Data:
        if definition.kind == GATE:
            return self._gates.read(definition)
        if definition.kind == BASIC_EVENT:
            return self._figure(definition, "probability")
        if definition.kind == PARAMETER:
            unit = definition.element.get("unit", "").strip()
            return {"unit": unit, **self._figure(definition, "value")}
        body = definition.body()
        require_count(definition.element, len(body), 0, 1)
        if body and body[0].tag not in ("constant", "bool"):
            raise unexpected(body[0], ["constant"])
        return {"house": bool(body) and truth(body[0])}

    def _figure(self, definition: Definition, plain_key: str) -> Data:
        source = {} if self._own else dialect_source(definition.element)
        return figure(definition, self._definitions.parameters, plain_key) | source

    def _heading(self) -> Data:
        """The first label or name is the title. What the model says of its fault trees and components is kept too."""
        title, lines = "", []
        for container in self._definitions.containers:
            try:
                found = notes(container)
            except ElementError as error:
                self._files.report(*error.args)
                continue
            name, label = container.get("name", "").strip(), found.get("label", "")
            if title and label:
                lines.append(f"{name}: {label}" if name else label)
            title = title or label or name
            lines.append(found.get("description", ""))
        description = "\n".join(filter(None, lines))
        if len(description) > limits.TEXT_LENGTH:
            description = description[: limits.TEXT_LENGTH - 1] + "…"
        return {"title": title[: limits.LABEL_LENGTH], "description": description}

    def _placed(self, problem: Problem) -> Problem:
        """A problem with the study, told at the line that it comes from."""
        if (element := self._origin(problem)) is None:
            return problem
        return replace(problem, place=f"{self._files.place(element)} ({problem.place})")

    def _origin(self, problem: Problem) -> Element | None:
        id_ = problem.subject
        for group, _members in self._definitions.groups:
            if problem.place == _("Common cause %(id)s") % {"id": group.id}:
                return group.element
        # A parameter may have the same id as an event.
        of_parameter = problem.place.startswith(_("Parameter %(id)s") % {"id": id_[:80]})
        names = self._definitions.parameters if of_parameter else self._definitions.nodes
        definition = names.by_id.get(id_) or (names.by_id.get(id_.rstrip("_")) if of_parameter else None)
        return definition.element if definition else self._gates.origins.get(id_)
