"""What a model defines, and which definition a name means where it is used."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.elements import (
    ElementError,
    attribute,
    require_depth,
    require_leaf,
    require_plain,
    unexpected,
)
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy import limits
from riskstudy.document.checks.common import Suggester
from riskstudy.document.formulas.syntax import RESERVED_NAMES
from riskstudy.translation import gettext as _

GATE, BASIC_EVENT, HOUSE_EVENT, PARAMETER = "gate", "basic-event", "house-event", "parameter"

_KINDS = {f"define-{kind}": kind for kind in (GATE, BASIC_EVENT, HOUSE_EVENT, PARAMETER)}
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_GROUP = "define-CCF-group"
_EVENT_TREE_PARTS = ("define-event-tree", "define-initiating-event", "define-rule")
NOTES = ("label", "attributes")


@dataclass(slots=True)
class Definition:
    kind: str
    id: str
    """The name if that is public, else the whole path, as Tree.Component.Name."""
    scope: str
    """The path of its container with a full stop after it, or nothing."""
    element: Element

    def body(self) -> list[Element]:
        return [child for child in self.element if child.tag not in NOTES]


class Names:
    """One space of names: that of gates and events, or that of parameters."""

    def __init__(self) -> None:
        self.by_id: dict[str, Definition] = {}
        self.by_path: dict[str, Definition] = {}
        self._suggest = Suggester()

    def find(self, name: str, scope: str, kind: str | None = None) -> Definition | None:
        """A name means what its own container defines, else a public name or a whole path."""
        local = self.by_path.get(scope + name)
        if local and kind in (None, local.kind):
            return local
        return self.by_id.get(name) or self.by_path.get(name) or local

    def undefined(self, element: Element, name: str) -> ElementError:
        message = _("“%(name)s” is not defined in these files, or is private to another part of the model.")
        return ElementError(element, "unknown_id", self._suggest(message % {"name": name[:200]}, name, self.by_id))


class Definitions:
    def __init__(self, files: XmlFiles) -> None:
        self._files = files
        self.nodes, self.parameters = Names(), Names()
        self.containers: list[Element] = []
        self.groups: list[tuple[Definition, list[str]]] = []
        """Each common-cause group with the ids of its members, which it defines."""
        self.event_tree_parts: list[Element] = []
        for root in files.roots:
            self.containers.append(root)
            try:
                require_plain(root, "name")
            except ElementError as error:
                files.report(*error.args)
            self._gather(root, "", False, 1)
        for name in RESERVED_NAMES & self.parameters.by_id.keys():
            renamed = self.parameters.by_id[name]
            while renamed.id in self.parameters.by_id:
                renamed.id += "_"

    def _gather(self, container: Element, scope: str, private: bool, depth: int) -> None:
        for element in container:
            try:
                if element.tag in _KINDS:
                    self._define(_KINDS[element.tag], element, scope, private)
                elif element.tag == _GROUP:
                    self._define_group(element, scope, private)
                elif element.tag in _EVENT_TREE_PARTS:
                    self.event_tree_parts.append(element)
                elif element.tag in _CONTAINERS:
                    self._enter(element, scope, private, depth + 1)
                elif element.tag not in NOTES:
                    raise unexpected(element, [*_KINDS, *_CONTAINERS, _GROUP, *_EVENT_TREE_PARTS])
            except ElementError as error:
                self._files.report(*error.args)

    def _enter(self, element: Element, scope: str, private: bool, depth: int) -> None:
        require_depth(element, depth)
        self.containers.append(element)
        if element.tag != "model-data":
            scope += name_of(element) + "."
        self._gather(element, scope, _is_private(element, private), depth)
        require_plain(element, "name", "role")

    def _define_group(self, element: Element, scope: str, private: bool) -> None:
        private, members = _is_private(element, private), []
        for member in element.iterfind("members/*"):
            if member.tag != BASIC_EVENT:
                raise unexpected(member, [BASIC_EVENT])
            require_leaf(member, "name")
            members.append(self._define(BASIC_EVENT, member, scope, private))
        self.groups.append((Definition(_GROUP, scope * private + name_of(element), scope, element), members))
        require_plain(element, "name", "role", "model")

    def _define(self, kind: str, element: Element, scope: str, private: bool) -> str:
        name = name_of(element)
        names = self.parameters if kind == PARAMETER else self.nodes
        path = scope + name
        definition = Definition(kind, path if _is_private(element, private) else name, scope, element)
        if earlier := names.by_id.get(definition.id) or names.by_path.get(path):
            message = _("“%(name)s” is defined twice. The first time is at %(place)s.")
            message %= {"name": name, "place": self._files.place(earlier.element)}
            raise ElementError(element, "doubled_id", message)
        names.by_id[definition.id] = names.by_path[path] = definition
        require_plain(element, "name", "role", "unit" if kind == PARAMETER else "name")
        return definition.id


def name_of(element: Element) -> str:
    name = attribute(element, "name")
    if len(name) > limits.ID_LENGTH:
        message = _("The text is longer than the limit of %(limit)s characters.") % {"limit": limits.ID_LENGTH}
        raise ElementError(element, "too_large", message)
    return name


def _is_private(element: Element, inherited: bool) -> bool:
    if (role := element.get("role")) is None:
        return inherited
    if role.strip() not in ("private", "public"):
        message = _("The role is “%(role)s”, but it must be “private” or “public”.") % {"role": role[:80]}
        raise ElementError(element, "wrong_type", message)
    return role.strip() == "private"


def notes(element: Element) -> dict[str, str]:
    """The label, and as a description the attributes, which the format gives no meaning."""
    labels: list[str] = []
    lines: list[str] = []
    for child in element:
        if child.tag == "label":
            if len(child):
                raise unexpected(child[0], ())
            labels += (child.text or "").split()
        elif child.tag == "attributes":
            require_plain(child)
            lines += map(_attribute_line, child)
    label = " ".join(labels)
    if len(label) > limits.LABEL_LENGTH:
        lines.insert(0, label)
        label = label[: limits.LABEL_LENGTH - 1] + "…"
    return {"label": label, "description": "\n".join(lines)} if label or lines else {}


def _attribute_line(element: Element) -> str:
    if element.tag != "attribute":
        raise unexpected(element, ["attribute"])
    require_leaf(element, "name", "value", "type")
    return f"{attribute(element, 'name')}: {element.get('value', '')}"
