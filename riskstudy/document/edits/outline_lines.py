"""The lines of an outline. Each is a label, then a gate such as [AND], then an id such as {X1}."""

from dataclasses import dataclass, field
from typing import Any

from riskstudy import limits
from riskstudy.document.edits import gate_marks
from riskstudy.document.edits.gate_marks import GateMark
from riskstudy.document.edits.indented_list import Entry, entries, starts_like_a_list
from riskstudy.document.schema import Event, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError, Problem, refusal, refuse_if_any
from riskstudy.reading.text_matching import visible
from riskstudy.translation import gettext as _


@dataclass
class Line:
    number: int
    id: str
    changes: dict[str, Any] = field(default_factory=dict)
    """Of the label, the type and k."""
    mark: GateMark | None = None
    below: list["Line"] = field(default_factory=list)

    def problem(self, message: str) -> Problem:
        return Problem("bad_outline", _("Line %(number)s") % {"number": self.number}, message)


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
    label = " ".join(node.label.split())
    if starts_like_a_list(label) or gate_marks.needs_quotes(label):
        label = gate_marks.quoted(label)
    mark = gate_marks.mark_of(node) if isinstance(node, Gate) else ""
    return " ".join(filter(None, [label, mark, f"{{{node.id}}}"]))


def read_outline(text: str, tree: TreeIndex, root: str | None) -> list[Line]:
    """The first line holds all the others below it. A line that has no id yet has an empty one."""
    if sum(1 for line in text.splitlines() if line.strip()) > limits.OUTLINE_LINES:
        raise refusal("too_large", _too_large())
    if not (listed := list(entries(text))):
        raise refusal("bad_outline", _("The outline needs at least its first line."))
    lines = [Line(entry.line, "") for entry in listed]
    above = [(-1, head := lines[0])]
    for entry, line in zip(listed[1:], lines[1:], strict=True):
        while above[-1][0] >= entry.level:
            above.pop()
        above[-1][1].below.append(line)
        above.append((entry.level, line))
    problems = []
    for entry, line in zip(listed, lines, strict=True):
        try:
            _read(entry, line, tree)
        except InputError as error:
            problems += [line.problem(problem.message) for problem in error.problems]
            continue
        if line is head and root and head.id not in ("", root):
            problems.append(head.problem(_("The first line must be the gate {%(id)s}.") % {"id": root}))
        elif line is not head and entry.level == 0 and not head.id:
            problems.append(line.problem(_("Only the first line is the top event. Indent this one under it.")))
    refuse_if_any(problems)
    head.id = head.id or root or ""
    return lines


def _read(entry: Entry, line: Line, tree: TreeIndex) -> None:
    text, line.id = _split_id(entry.text, tree)
    if entry.unclear:
        raise refusal("bad_outline", entry.unclear)
    known = tree.nodes.get(line.id)
    if known and entry.text == _line_of(known):
        return
    label, mark, is_quoted = gate_marks.read_marked(text)
    if mark and (unclear := mark.other_reading() or (not (line.below or known) and _without_causes(line, label, mark))):
        raise refusal("bad_outline", unclear)
    is_new = not (known and label.split() == known.label.split())
    is_or_by_default = mark is None and line.below and (is_new or not isinstance(known, Gate))
    words = [*([] if is_quoted else [label]), *([] if known else [f"{{{line.id}}}"])]
    if is_or_by_default and (hint := next(filter(None, map(gate_marks.hint_of_a_gate, words)), None)):
        raise refusal("bad_outline", gate_marks.not_understood(hint))
    if mark:
        line.mark, line.changes = mark, {"type": mark.type, "k": mark.k}
    if label and is_new:
        line.changes["label"] = label


def _without_causes(line: Line, label: str, mark: GateMark) -> str | None:
    if not (label or line.id):
        return _("“%(mark)s” stands alone. Put it at the end of the line whose gate it is.") % {"mark": mark.text}
    return gate_marks.vote_or_label(mark) if mark.is_round_vote else None


def _split_id(text: str, tree: TreeIndex) -> tuple[str, str]:
    """The text without its id in braces, and that id. The gate may stand after the id too."""
    before, mark = gate_marks.last_mark(text)
    tail = before[-limits.ID_LENGTH - 2 :]
    candidates = [tail[at + 1 : -1] for at, letter in enumerate(tail) if letter == "{"] if tail.endswith("}") else []
    # An id may have braces of its own, so a known one is looked for first.
    id_ = next((id_ for id_ in candidates if id_ in tree.nodes), candidates[-1] if candidates else "")
    rest = f"{before[: -len(id_) - 2]} {mark.text if mark else ''}" if id_ else text
    # One that was copied from a page may bring direction marks along.
    return rest, id_ if id_ in tree.nodes else visible(id_)
