"""Join an edit of an earlier state of a study with what others have changed since, value by value."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from riskstudy.document.edits.records import by_address, in_order, period_key
from riskstudy.document.kinds import EVIDENCE_SETS, KINDS, OUTCOMES, kind_of
from riskstudy.document.schema import Document, Event, Named, Node, Parameter, Record
from riskstudy.document.schema.base import Part
from riskstudy.document.tree_index import TreeIndex
from riskstudy.document.wording import Wording, key_name
from riskstudy.problems import Problem, both_changed
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

Path = tuple[str, ...]
"""Keys and ids, from the study down to a value or to an entry of a list."""


class Clash(NamedTuple):
    problem: Problem
    path: Path = ()
    about: Literal["value", "entry", ""] = ""
    """What its user can overrule by saving again. Nothing, where the edit has to be made anew."""


class Merged(NamedTuple):
    document: Document
    clashes: list[Clash]


def merged(seen: Document, mine: Document, now: Document, told: Mapping[Path, Document] | None = None) -> Merged:
    """`mine` is the edit of `seen`. `told` has the entries whose clash was shown, each with the study as it was."""
    for kind in KINDS.values():
        # Built-in entries have no list until someone changes one.
        if kind.unless_set() and getattr(mine, kind.key) not in (None, getattr(seen, kind.key)):
            seen, now = (kind.with_entries(each, kind.entries(each)) for each in (seen, now))
    merge = _Merge(mine, now, told or {})
    document = merge.part(seen, mine, now, (), ())
    clashes = merge.clashes or [*_moved_twice(seen, mine, now), *_misfits(seen, mine, now, document)]
    return Merged(document, clashes or (merge.gone_already if document == now else []))


def value_at(value: Any, path: Path) -> Any:
    for step in path:
        if _is_entries(value):
            value = _by_id(value).get(step)
        else:
            value = vars(value).get(step) if isinstance(value, Part) else None
    return value


def with_value_of(target: Any, source: Any, path: Path) -> Any:
    """`target`, with the value that `source` has at this path."""
    if not path:
        return source
    step, rest = path[0], path[1:]
    if isinstance(target, Part) and type(source) is type(target) and step in vars(target):
        if not rest:
            return target.model_copy(update={key: getattr(source, key) for key in _keys_with(step, target, source)})
        inner = KINDS[step].entries(target) if isinstance(target, Document) and step in KINDS else getattr(target, step)
        return target.model_copy(update={step: with_value_of(inner, getattr(source, step), rest)})
    if _is_entries(target) and _is_entries(source) and step in (entries := _by_id(target)) and step in _by_id(source):
        return list((entries | {step: with_value_of(entries[step], _by_id(source)[step], rest)}).values())
    return target


def _keys_with(key: str, *versions: Part) -> tuple[str, ...]:
    return max((each.changed_together(key) for each in versions), key=len)


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and (not value or isinstance(value[0], Named | Record))


def _by_id(entries: Sequence[Any]) -> dict[str, Any]:
    if entries and isinstance(entries[0], Record):
        return by_address(entries)
    return {entry.id: entry for entry in entries}


class _Merge:
    def __init__(self, mine: Document, now: Document, told: Mapping[Path, Document]) -> None:
        self.my_words, self.their_words, self.told = Wording(mine), Wording(now), told
        self.clashes: list[Clash] = []
        self.gone_already: list[Clash] = []

    def part(self, seen: Any, mine: Any, now: Any, path: Path, owners: tuple[Part, ...]) -> Any:
        if mine == seen or now == seen:
            return now if mine == seen else mine
        update: dict[str, Any] = {}
        for keys in dict.fromkeys(_keys_with(key, seen, mine, now) for key in type(now).model_fields):
            was, wanted, present = ({key: getattr(each, key) for key in keys} for each in (seen, mine, now))
            if wanted == was:
                continue
            if present == was:
                update |= wanted
                continue
            key, *others = keys
            joint = None if others else self._joint(was[key], wanted[key], present[key], (*path, key), owners)
            if joint is not None:
                update[key] = joint
            elif present != wanted:
                self._both_changed(mine, now, keys, path, owners)
        return now.model_copy(update=update)

    def _joint(self, seen: Any, mine: Any, now: Any, path: Path, owners: tuple[Part, ...]) -> Any:
        """None where the value has no parts to join."""
        versions = (seen, mine, now)
        if all(isinstance(each, Part) and not each.is_one_value for each in versions):
            return self.part(seen, mine, now, path, owners)
        if all(map(_is_entries, versions)):
            entries = self._entries(_by_id(seen), _by_id(mine), _by_id(now), path, owners)
            return in_order(entries) if entries and isinstance(entries[0], Record) else entries
        if all(isinstance(each, list) and all(isinstance(id_, str) for id_ in each) for each in versions):
            return _joint_order(seen, mine, now)
        return None

    def _entries(
        self, seen: dict[str, Any], mine: dict[str, Any], now: dict[str, Any], path: Path, owners: tuple[Part, ...]
    ) -> list[Any]:
        entries = dict(now)
        for id_ in seen | mine:
            was, wanted, present = seen.get(id_), mine.get(id_), now.get(id_)
            at, within = (*path, id_), (*owners, present or wanted or seen[id_])
            if wanted == was:
                continue
            if was and wanted and present:
                entries[id_] = self.part(was, wanted, present, at, within)
            elif present in (was, wanted) or (at in self.told and value_at(self.told[at], at) == present):
                entries[id_] = wanted
                if not (present or wanted):
                    self.gone_already.append(Clash(_problem(within, _("Someone else has already deleted this."))))
            else:
                self._came_or_went(was, wanted, present, at, within)
        order = _joint_order([id_ for id_ in seen if id_ in now], list(mine), list(now))
        return [entries[id_] for id_ in order if entries.get(id_)]

    def _both_changed(self, mine: Part, now: Part, keys: tuple[str, ...], path: Path, owners: tuple[Part, ...]) -> None:
        differing = [key for key in keys if getattr(mine, key) != getattr(now, key)]
        values = {
            name: words.values(type(part), part.model_dump(mode="json", include=set(differing)))
            for name, words, part in (("theirs", self.their_words, now), ("mine", self.my_words, mine))
        }
        problem = _problem(owners, both_changed(**values), differing[0], key_name(type(now), differing[0]))
        self.clashes.append(Clash(problem, (*path, differing[0]), "value"))

    def _came_or_went(self, was: Any, wanted: Any, present: Any, path: Path, owners: tuple[Part, ...]) -> None:
        # A gate, event or parameter would come back unused, and an id that is taken means another thing.
        can_overrule = True
        if present is None and isinstance(was, Node | Parameter):
            message, can_overrule = (
                _("Someone else has meanwhile deleted or renamed this, so nothing was saved."),
                False,
            )
        elif present is None:
            message = _("Someone else has meanwhile deleted this. Save again to bring it back.")
        elif wanted is None:
            message = _(
                "Someone else has meanwhile changed this (%(theirs)s), so it was not deleted. Do it again to delete it."
            )
        elif isinstance(present, Record):
            message = _("Someone else has meanwhile added this (%(theirs)s). Save again to replace that with yours.")
        else:
            message, can_overrule = _("Someone else has just added this with the same id, so nothing was saved."), False
        if present is not None and can_overrule:
            changed = {key for key, value in present if was is None or value != getattr(was, key)}
            theirs = present.model_dump(mode="json", include=changed)
            told = (
                f"{key_name(type(present), key)}: {self.their_words.value(type(present), key, value)}"
                for key, value in theirs.items()
                if was or value is not None
            )
            message %= {"theirs": joined(told, ", ")}
        self.clashes.append(Clash(_problem(owners, message), path, "entry" if can_overrule else ""))


def _problem(owners: Sequence[Any], message: str, field: str = "", key: str = "") -> Problem:
    names = [kind.named(each.id, each.label) if (kind := kind_of(each)) else each.period for each in owners]
    return Problem(
        "conflict", joined(filter(None, [*names, key]), ", "), message, owners[0].id if owners else "", field
    )


def _joint_order(seen: list[str], mine: list[str], now: list[str]) -> list[str]:
    """Theirs, less what I took out, with what I added or moved ahead of the id that follows it in mine."""
    had, kept, present = set(seen), set(mine), set(now)
    pairs = zip((id_ for id_ in mine if id_ in had), (id_ for id_ in seen if id_ in kept), strict=True)
    moved = {id_ for id_, before in pairs if id_ != before}
    staying = dict.fromkeys(id_ for id_ in now if (id_ in kept or id_ not in had) and id_ not in moved)
    ahead: dict[str, list[str]] = {}
    waiting: list[str] = []
    for id_ in mine:
        if id_ in staying:
            ahead[id_], waiting = waiting, []
        elif id_ in present or id_ not in had:
            waiting.append(id_)
    return [each for id_ in staying for each in (*ahead.get(id_, ()), id_)] + waiting


def _moved_twice(seen: Document, mine: Document, now: Document) -> list[Clash]:
    """Joined gate by gate, a node that two people moved would stand in both new places."""
    if seen.gates in (mine.gates, now.gates):
        return []
    links = [{(gate.id, id_) for gate in each.gates for id_ in gate.inputs} for each in (seen, mine, now)]
    my_tree, tree, clashes = TreeIndex(mine), TreeIndex(now), []
    for id_ in sorted(
        {id_ for _gate, id_ in links[0] - links[1] - links[2]} & my_tree.nodes.keys() & tree.nodes.keys()
    ):
        if set(my_tree.parents(id_)) != set(tree.parents(id_)):
            message = _("Someone else has meanwhile moved this, so nothing was saved. It now stands under: %(gates)s.")
            message %= {"gates": joined(tree.gates[gate].name for gate in tree.parents(id_)) or "—"}
            clashes.append(Clash(_problem([tree.nodes[id_]], message)))
    return clashes


def _misfits(seen: Document, mine: Document, now: Document, joint: Document) -> Iterator[Clash]:
    """What each edit would have refused or put right, had it seen the other."""
    for kind in (OUTCOMES, EVIDENCE_SETS):
        names = ([entry.name for entry in kind.entries(each)] for each in (mine, now, joint))
        yield from _named_twice([], match_key, *names)
    was, my_events, their_events = ({event.id: event for event in each.events} for each in (seen, mine, now))
    for event in joint.events:
        if event.records and all(event.id in each for each in (was, my_events, their_events)):
            versions = my_events[event.id], their_events[event.id], event
            yield from _named_twice([event], period_key, *([each.period for each in one.records] for one in versions))
            yield from _weight_in_other_unit(was[event.id], *versions)


def _named_twice(
    owners: Sequence[Part], key: Callable[[str], str], mine: list[str], now: list[str], joint: list[str]
) -> Iterator[Clash]:
    doubled = Counter(map(key, joint)) - (Counter(map(key, mine)) | Counter(map(key, now)))
    message = _("Someone else has meanwhile entered “%(name)s” too, so nothing was saved.")
    for name in now:
        if doubled.pop(key(name), 0):
            yield Clash(_problem(owners, message % {"name": name}))


def _weight_in_other_unit(seen: Event, mine: Event, now: Event, joint: Event) -> Iterator[Clash]:
    """The prior's weight is in the records' unit, so one that was given in demands must not be read as hours."""
    is_mine = mine.prior_weight != seen.prior_weight
    weighed = mine if is_mine else now
    if joint.prior_weight and len({each.hours is None for each in (*weighed.records, *joint.records)}) > 1:
        message = _(
            "Someone else has meanwhile changed its records or its prior's weight, and one is now in demands and the "
            "other in hours. Check them, and save again."
        )
        yield Clash(_problem([joint], message), ("events", joint.id, "records" if is_mine else "prior_weight"), "value")
