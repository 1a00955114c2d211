"""A change of a study in words, for the history and for Compare."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product
from typing import Any, NamedTuple

from pydantic import BaseModel

from riskstudy.display import UNDEFINED, abridged
from riskstudy.document.edits.records import by_address
from riskstudy.document.event_tree_paths import changed_outcomes
from riskstudy.document.kinds import GATES, KINDS, OUTCOMES, PARAMETERS, Kind
from riskstudy.document.patches import Step, opened
from riskstudy.document.schema import Barrier, Branch, Document, EventTree, Record
from riskstudy.document.schema.base import NODES, shape_at
from riskstudy.document.wording import FormerNames, Wording, key_name, tree_of
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

_IDS_NAMED = 8
_VALUES_TOLD = 16
_LINES_IN_BRIEF = 3

_Entry = tuple[str, str]
"""The key of its kind, and its id."""


class Line(NamedTuple):
    text: str
    node: str = ""
    """The gate or event concerned."""


class ValueChange(NamedTuple):
    what: str
    before: str
    after: str


def value_changes(words: Wording, shape: type[BaseModel], key: str, before: Any, after: Any) -> list[ValueChange]:
    """What differs in one key: its value, or each of the values, records, barriers or paths inside it."""
    inner, name = shape_at(shape, key), key_name(shape, key)
    if inner is Branch:
        return _abridged(name, _path_changes(words, name, tree_of(before), tree_of(after)))
    if inner is Barrier:
        return _abridged(name, _barrier_changes(words, name, before or [], after or []))
    if inner is Record:
        old, new = (_records(words, side or []) for side in (before, after))
    elif inner and all(isinstance(side, dict) or _has_default(shape, key) for side in (before, after)):
        sides = before or {}, after or {}
        keys = (each for each in inner.model_fields if sides[0].get(each) != sides[1].get(each))
        changes = (
            change for each in keys for change in value_changes(words, inner, each, *(side.get(each) for side in sides))
        )
        return [change._replace(what=joined([name, change.what], ", ")) for change in changes]
    else:
        default = shape.model_fields[key].default if key in shape.model_fields else None
        default = default if isinstance(default, str | int | float) else None
        return [
            ValueChange(name, *(words.value(shape, key, default if side is None else side) for side in (before, after)))
        ]
    found = (
        ValueChange(joined([name, row], ", "), old.get(row, UNDEFINED), new.get(row, UNDEFINED))
        for row in old | new
        if old.get(row) != new.get(row)
    )
    in_order = ValueChange(name, abridged(list(old), _VALUES_TOLD), abridged(list(new), _VALUES_TOLD))
    return _abridged(name, found) or [in_order]


def _abridged(name: str, changes: Iterable[ValueChange]) -> list[ValueChange]:
    found = list(islice(changes, _VALUES_TOLD + 1))
    return [*found[:_VALUES_TOLD], ValueChange(name, "…", "…")] if len(found) > _VALUES_TOLD else found


def _path_changes(words: Wording, name: str, before: EventTree, after: EventTree) -> Iterator[ValueChange]:
    old, new = ([steps for steps, _outcome in tree.paths()] for tree in (before, after))
    is_told = len(old) != len(new)
    if is_told:
        yield ValueChange(_("Number of paths"), str(len(old)), str(len(new)))
    for steps, *outcomes in changed_outcomes(before, after):
        is_told = True
        names = (words.name(OUTCOMES.key, id_) if id_ else UNDEFINED for id_ in outcomes)
        yield ValueChange(_("Outcome of “%(path)s”") % {"path": words.path(steps)}, *names)
    if not is_told and old != new:
        # The paths are only arranged otherwise. The first that differs shows how.
        first = next(pair for pair in zip(old, new, strict=True) if pair[0] != pair[1])
        yield ValueChange(name, *map(words.path, first))


def _barrier_changes(words: Wording, name: str, *sides: list[dict[str, str]]) -> Iterator[ValueChange]:
    old, new = ({row["event"]: row for row in side} for side in sides)
    if list(old) != list(new):
        yield ValueChange(name, *(words.value(Barrier, "event", list(side)) for side in (old, new)))
    for event, key in product(new, ("occurs", "otherwise")):
        texts = old.get(event, {}).get(key, ""), new[event].get(key, "")
        if texts[0] != texts[1]:
            what = joined([words.name(NODES, event), key_name(Barrier, key)], ", ")
            yield ValueChange(what, *(words.value(Barrier, key, text) for text in texts))


def _has_default(shape: type[BaseModel], key: str) -> bool:
    return isinstance(shape.model_fields[key].default, BaseModel)


def _records(words: Wording, rows: list[dict[str, Any]]) -> dict[str, str]:
    records = by_address([Record.model_validate(row) for row in rows]).items()
    return {
        address.removesuffix("#1"): words.values(Record, record.model_dump(exclude={"period"}), labelled=True)
        for address, record in records
    }


def former_names(patches: Iterable[list[Step]]) -> FormerNames:
    """The labels that these changes took away, as when they deleted something."""
    return {
        (KINDS[step["path"][0]].id_space, step["path"][1]): step["before"]
        for patch in patches
        for step in opened(patch)
        if step["path"][2:] == ["label"] and step["before"] and not step["after"]
    }


def summary(patch: list[Step], document: Document | None = None, former: FormerNames | None = None) -> list[Line]:
    """What is added and deleted comes first. The document gives names to the ids that values refer to."""
    words = Wording(document, {**(former or {}), **former_names([patch])} if document else None)
    entries: dict[_Entry, dict[str, Step]] = defaultdict(dict)
    changes = []
    for step in opened(patch):
        key, *inner = step["path"]
        if len(inner) == 2:
            entries[key, inner[0]][inner[1]] = step
        elif inner:
            changes.append(Line(_("Changed: %(key)s.") % {"key": key_name(Document, key)}))
        elif "added" not in step:
            message = _("%(key)s: from “%(before)s” to “%(after)s”.")
            for what, before, after in value_changes(words, Document, key, step["before"], step["after"]):
                changes.append(Line(message % {"key": what, "before": before, "after": after}))
    successors = _successors(entries)
    lines = []
    for entry, steps in entries.items():
        kind, id_ = KINDS[entry[0]], entry[1]
        node = id_ if kind.is_node else ""
        if "id" not in steps:
            changes += [Line(text, node) for text in _key_changes(words, kind, id_, steps)]
        elif later := successors.get(entry):
            became, *values = _succession(words, entry, later, steps, entries[later])
            node = later[1] if kind.is_node else ""
            lines.append(Line(became, node))
            changes += [Line(text, node) for text in values]
        elif entry not in successors.values():
            lines.append(Line(_came_or_went(kind, id_, steps), node))
    return lines + changes


def sentences(patch: list[Step], document: Document | None = None) -> str:
    """Its first lines, for a notice."""
    return " ".join(line.text for line in summary(patch, document)[:_LINES_IN_BRIEF])


def _successors(entries: Mapping[_Entry, Mapping[str, Step]]) -> dict[_Entry, _Entry]:
    """A patch has a thing that changed its id, or went from event to gate, as one that went and one that came."""
    went, came = (
        {entry: steps for entry, steps in entries.items() if "id" in steps and steps["id"][side]}
        for side in ("before", "after")
    )
    now_at = {mark: entry for entry, steps in came.items() for mark in _marks(entry, steps, "after")}
    found = {}
    for entry, steps in went.items():
        later = next((now_at[mark] for mark in _marks(entry, steps, "before") if now_at.get(mark) in came), None)
        if later:
            found[entry] = later
            del came[later]
    return found


def _marks(entry: _Entry, steps: Mapping[str, Step], side: str) -> Iterator[tuple[str, str]]:
    """What it can be known by. An event has a key for life; a gate or a parameter has its label."""
    kind = KINDS[entry[0]]
    if "key" in steps:
        yield "key", steps["key"][side]
    elif kind in (GATES, PARAMETERS) and "label" in steps:
        yield kind.key, steps["label"][side]
    if kind.is_node:
        yield NODES, entry[1]


def _succession(
    words: Wording, old: _Entry, new: _Entry, went: Mapping[str, Step], came: Mapping[str, Step]
) -> Iterator[str]:
    """What it became, and then each value that changed in the same step."""
    if old[0] == new[0]:
        yield _("The id %(old)s became %(new)s.") % {"old": old[1], "new": new[1]}
    elif KINDS[new[0]] is GATES:
        yield _("The event %(name)s became a gate.") % {"name": new[1]}
    else:
        yield _("The gate %(name)s became an event.") % {"name": new[1]}
    for key in (key for key in {**went, **came} if key not in ("id", "key")):
        was, now = went.get(key, {}), came.get(key, {})
        if "added" in (was or now):
            sides = {"removed": was.get("removed", []), "added": now.get("added", [])}
        else:
            sides = {"before": was.get("before"), "after": now.get("after")}
        first, second = sides.values()
        if first != second:
            yield from _key_changes(words, KINDS[(new if now else old)[0]], new[1], {key: sides})


def _came_or_went(kind: Kind, id_: str, steps: Mapping[str, Step]) -> str:
    label = steps["label"]["after"] or steps["label"]["before"] if "label" in steps else ""
    thing = kind.named(id_, Wording().value(kind.shape, "label", label) if label else "")
    message = _("Added the %(thing)s.") if steps["id"]["after"] else _("Deleted the %(thing)s.")
    return message % {"thing": thing[0].lower() + thing[1:]}


def _key_changes(words: Wording, kind: Kind, id_: str, steps: Mapping[str, Step]) -> Iterator[str]:
    # A substance and a measure can both be M1.
    name = id_ if kind.is_node else kind.place(id_)
    # The event-tree page shows no ids, so its user knows a tree or a barrier by its label alone.
    if "label" not in steps and (label := words.name(kind.id_space, id_)) != id_:
        name += " " + _("“%(label)s”") % {"label": words.value(kind.shape, "label", label)}
    for key, step in steps.items():
        if key == "key":
            yield _("%(id)s is another event with the same id.") % {"id": id_}
        elif "added" not in step:
            message = _("%(id)s, %(key)s: from “%(before)s” to “%(after)s”.")
            for what, before, after in value_changes(words, kind.shape, key, step["before"], step["after"]):
                yield message % {"id": name, "key": what, "before": before, "after": after}
        else:
            added, removed = ({input_ for _position, input_ in step[side]} for side in ("added", "removed"))
            if added - removed:
                yield _("Put %(ids)s under %(id)s.") % {"ids": abridged(sorted(added - removed), _IDS_NAMED), "id": id_}
            if removed - added:
                yield _("Took %(ids)s out of %(id)s.") % {
                    "ids": abridged(sorted(removed - added), _IDS_NAMED),
                    "id": id_,
                }
            if added == removed:
                yield _("Changed the order of the inputs of %(id)s.") % {"id": id_}
