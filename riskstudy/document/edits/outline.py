"""A branch as indented text, and back. A line is a label, then a gate such as [AND], then an id such as {X1}."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from riskstudy import limits
from riskstudy.document.edits.gates import keys_cleared_by, with_inputs
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.indented_list import Entry, entries
from riskstudy.document.edits.structure import kept_anyway, with_nodes
from riskstudy.document.schema import CHANCE_GATES, Document, Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

_GATE_WORDS = {word: word for word in ("and", "or", "not", "xor", *CHANCE_GATES)} | {"و": "and", "یا": "or", "يا": "or"}
_GATE = re.compile(
    rf"""[\[(] \s* (?: (?P<word> {"|".join(_GATE_WORDS)} ) (?: \s+ gate )?
                     | (?: ≥ | >= ) \s* (?P<least> \d{{1,5}} | \? )
                     | (?P<k> \d{{1,5}} ) \s* (?: oo | out\ of | of | از | / (?= \s*\d+\s*\] ) ) \s* (?P<n> \d{{1,5}} )
                   ) \s* [\])] $""",
    re.VERBOSE | re.IGNORECASE,
)


def write_outline(tree: TreeIndex, root: str | None) -> str:
    """A repeated gate's causes stand under its first line only."""
    lines, written, length = [], set(), 0
    pending = [] if root is None else [(root, 0)]
    while pending:
        id_, level = pending.pop()
        lines.append("\t" * level + _line_of(tree.nodes[id_]))
        length += len(lines[-1]) + 1
        if length > limits.OUTLINE_LENGTH or len(lines) > limits.OUTLINE_LINES:
            raise refusal("too_large", _too_large())
        if id_ not in written:
            written.add(id_)
            pending += [(below, level + 1) for below in reversed(tree.inputs(id_))]
    return "".join(f"{line}\n" for line in lines)


def _too_large() -> str:
    message = _("An outline holds at most %(lines)s lines and %(length)s characters. Take one branch at a time.")
    return message % {"lines": f"{limits.OUTLINE_LINES:,}", "length": f"{limits.OUTLINE_LENGTH:,}"}


def _line_of(node: Gate | Event) -> str:
    gate = []
    if isinstance(node, Gate):
        gate = [f"[≥{node.k or '?'}]" if node.type == "atleast" else f"[{node.type.upper()}]"]
    return " ".join([*node.label.split(), *gate, f"{{{node.id}}}"])


@dataclass
class _Line:
    number: int
    id: str
    changes: dict[str, Any]
    """Of the label, the type and k."""
    stated_inputs: int | None = None
    below: list["_Line"] = field(default_factory=list)

    def problem(self, message: str) -> Problem:
        return Problem("bad_outline", _("Line %(number)s") % {"number": self.number}, message)


@dataclass(frozen=True)
class OutlineEdit:
    root: str | None
    """None in a study with no top event."""
    text: str

    def apply(self, document: Document, ids: NewIds) -> Document:
        tree = TreeIndex(document)
        root = tree.gate(self.root).id if self.root else tree.top
        lines = self._lines(tree)
        ids.reserve(line.id for line in lines)
        for line in lines:
            line.id = line.id or ids.take(gate=_is_gate([line]) or line is lines[0])
        by_id: dict[str, list[_Line]] = {}
        for line in lines:
            by_id.setdefault(line.id, []).append(line)
        refuse_if_any(problem for same in by_id.values() for problem in _problems(same))

        branch = tree.bottom_up(root) if root else []
        shown = set(branch)
        nodes = [_node(tree, same, was_shown=id_ in shown, heads=id_ == lines[0].id) for id_, same in by_id.items()]
        edited = with_nodes(document, nodes).model_copy(update={"top": tree.top or lines[0].id})
        now, kept = TreeIndex(edited), kept_anyway(document)
        going: set[str] = set()
        for id_ in reversed(branch):
            if id_ not in by_id and id_ not in kept and going.issuperset(now.parents(id_)):
                going.add(id_)
        return with_nodes(edited, [], without=going)

    def _lines(self, tree: TreeIndex) -> list[_Line]:
        listed = list(entries(self.text, lambda line: _label_of(line, tree)))
        if len(listed) > limits.OUTLINE_LINES:
            raise refusal("too_large", _too_large())
        if not listed:
            raise refusal("bad_outline", _("The outline needs at least its first line."))
        lines = [_read(entry, tree) for entry in listed]
        head, problems = lines[0], []
        if self.root and head.id not in ("", self.root):
            problems.append(head.problem(_("The first line must be the gate {%(id)s}.") % {"id": self.root}))
        above = [(-1, head)]
        for entry, line in zip(listed[1:], lines[1:], strict=True):
            if entry.level == 0 and not head.id:
                problems.append(line.problem(_("Only the first line is the top event. Indent this one under it.")))
            while above[-1][0] >= entry.level:
                above.pop()
            above[-1][1].below.append(line)
            above.append((entry.level, line))
        refuse_if_any(problems)
        head.id = head.id or self.root or ""
        return lines

    def warnings(self, before: Document, after: Document) -> Iterator[Problem]:
        """What the writer may not have meant."""
        was, now = TreeIndex(before), TreeIndex(after)
        for id_, node in was.nodes.items():
            if id_ not in now.nodes:
                yield Problem("deleted", id_, _("“%(name)s” will be deleted.") % {"name": node.name})
            elif isinstance(node, Event) and node.figure_keys and id_ in now.gates:
                yield Problem(
                    "deleted", id_, _("“%(name)s” becomes a gate and loses its figure.") % {"name": node.name}
                )
        uses = Counter(match_key(event.name) for event in after.events)
        for name in dict.fromkeys(event.name for event in after.events if event.id not in was.nodes):
            if uses[match_key(name)] > 1:
                message = _(
                    "Several events are called “%(name)s”, and each will fail independently. "
                    "If they are one and the same, give their lines the same id."
                )
                yield Problem("same_label", "", message % {"name": name})


def _read(entry: Entry, tree: TreeIndex) -> _Line:
    id_ = _id_in(entry.text, tree)
    text = entry.text[: -len(id_) - 2].rstrip() if id_ else entry.text
    line, known = _Line(entry.line, id_.strip(), {}), tree.nodes.get(id_.strip())
    # A label that is as it was stays whole, even if it ends like a gate.
    if known and entry.whole.split() == _line_of(known).split():
        return line
    if gate := _GATE.search(text):
        text, line.changes = split_gate(text)
        line.stated_inputs = int(gate["n"]) if gate["n"] else None
    label = " ".join(text.split())
    if label and not (known and label.split() == known.label.split()):
        line.changes["label"] = label
    return line


def split_gate(text: str) -> tuple[str, dict[str, Any]]:
    """The text without a closing gate such as [AND], and that gate's type and k, if it has one."""
    if not (gate := _GATE.search(text)):
        return text, {}
    k = gate["least"] or gate["k"]
    type_ = _GATE_WORDS[gate["word"].casefold()] if gate["word"] else "atleast"
    return text[: gate.start()].rstrip(), {"type": type_, "k": int(k) if k and k != "?" else None}


def _label_of(line: str, tree: TreeIndex) -> str:
    known = tree.nodes.get(_id_in(line, tree))
    return known.label if known else ""


def _id_in(text: str, tree: TreeIndex) -> str:
    """What the closing braces hold. An id may have braces of its own, so a known one is looked for first."""
    tail = text[-limits.ID_LENGTH - 2 :]
    candidates = [tail[at + 1 : -1] for at, letter in enumerate(tail) if letter == "{"] if tail.endswith("}") else []
    return next((id_ for id_ in candidates if id_ in tree.nodes), candidates[-1] if candidates else "")


def _is_gate(same: list[_Line]) -> bool:
    return any(line.below or "type" in line.changes for line in same)


def _problems(same: list[_Line]) -> Iterator[Problem]:
    """Of the lines that share one id."""
    changes: dict[str, Any] = {}
    inputs: list[str] = []
    for line in same:
        below = [cause.id for cause in line.below]
        if len(line.changes.get("label", "")) > limits.LABEL_LENGTH:
            message = _("The text is longer than the limit of %(limit)s characters.")
            yield line.problem(message % {"limit": limits.LABEL_LENGTH})
        if "\t" in line.id:
            yield line.problem(_("An id cannot hold a tab or a line break."))
        if line.stated_inputs is not None and below and line.stated_inputs != len(below):
            message = _("The gate speaks of %(stated)s inputs, but the number below it is %(count)s.")
            yield line.problem(message % {"stated": line.stated_inputs, "count": len(below)})
        disagrees = any(changes.get(key, value) != value for key, value in line.changes.items())
        if disagrees or (below and inputs and below != inputs):
            message = _("An earlier line gives {%(id)s} another label, gate or causes. One id is one gate or event.")
            yield line.problem(message % {"id": line.id})
        changes, inputs = changes | line.changes, inputs or below


def _node(tree: TreeIndex, same: list[_Line], *, was_shown: bool, heads: bool) -> Gate | Event:
    id_, known = same[0].id, tree.nodes.get(same[0].id)
    changes = {key: value for line in same for key, value in line.changes.items()}
    if not (heads or isinstance(known, Gate) or _is_gate(same)):
        return (known or Event(id=id_)).model_copy(update=changes)
    inputs = next(([cause.id for cause in line.below] for line in same if line.below), [])
    if not isinstance(known, Gate):
        known = Gate(
            id=id_, type="or", label=known.label if known else "", description=known.description if known else ""
        )
    gate = known.model_copy(update=changes | keys_cleared_by(changes.get("type", known.type)))
    # A gate from elsewhere in the model is brought in by its id alone, and keeps its causes.
    return with_inputs(gate, inputs) if inputs or was_shown else gate
