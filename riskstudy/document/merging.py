"""Join an edit of an earlier state of a study with what others have changed since, value by value."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from riskstudy.display import UNDEFINED, typed_text
from riskstudy.document.clashes import Clash, Path, clash_problem, misfits, moved_twice
from riskstudy.document.dependence_words import chances_in_words
from riskstudy.document.edits.gates import LOGIC_KEYS, chances_of, with_chances, with_inputs
from riskstudy.document.edits.records import by_address, in_order
from riskstudy.document.kinds import KINDS
from riskstudy.document.schema import Document, Gate, Named, Node, Parameter, Record
from riskstudy.document.schema.base import Part
from riskstudy.document.tree_index import TreeIndex
from riskstudy.document.wording import Wording, key_name
from riskstudy.problems import both_changed
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

_CHANCES = "chances"
"""In a path, before the name of one of a gate's strengths or rows."""


class Merged(NamedTuple):
    document: Document
    clashes: list[Clash]


def merged(seen: Document, mine: Document, now: Document, told: Mapping[Path, Document] | None = None) -> Merged:
    """`mine` is the edit of `seen`. `told` has the entries whose clash was shown, each with the study as it was."""
    for kind in KINDS.values():
        # Built-in entries have no list until someone changes one.
        if kind.unless_set() and getattr(mine, kind.key) not in (None, getattr(seen, kind.key)):
            seen, now = (kind.with_entries(each, kind.entries(each)) for each in (seen, now))
    if mine.top not in (seen.top, now.top) and now.top not in (seen.top, None, *TreeIndex(seen).gates):
        # Saving again could not replace it, as the page knows nothing of that gate.
        return Merged(now, [Clash(clash_problem([], _("Someone else has just given the study a top event.")))])
    merge = _Merge(mine, now, told or {})
    document = merge.part(seen, mine, now, (), ())
    clashes = merge.clashes or [*moved_twice(seen, mine, now), *misfits(seen, mine, now, document)]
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
    if isinstance(target, Gate) and isinstance(source, Gate) and step in (_CHANCES, "type", "k"):
        # The inputs stay as they were seen, as a form's strengths and rows stand by their positions.
        if step == _CHANCES:
            return with_chances(target, chances_of(target) | {name: chances_of(source).get(name) for name in rest})
        aligned = with_inputs(source, target.inputs)
        return target.model_copy(update={key: getattr(aligned, key) for key in LOGIC_KEYS})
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
        self.mine = mine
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

    def _gate(self, seen: Gate, mine: Gate, now: Gate, path: Path, owners: tuple[Part, ...]) -> Gate:
        """Strengths and rows are joined one by one, each by its inputs and not by its position."""
        was, wanted, present = map(chances_of, (seen, mine, now))
        joint: Gate = self.part(with_chances(seen, {}), with_chances(mine, {}), with_chances(now, {}), path, owners)
        chances = present | {name: wanted.get(name) for name in was | wanted if wanted.get(name) != was.get(name)}
        if any(clash.path[:-1] == path and clash.path[-1] in ("type", "k") for clash in self.clashes):
            return now
        places = chances_of(joint)
        typed = {name for each in (wanted, present) for name in each if each[name] not in (None, was.get(name))}
        if not typed <= places.keys():
            message = _(
                "Someone else has meanwhile changed this gate, and a strength or a row that one of you filled in no "
                "longer has its place. Nothing was saved. Open it again."
            )
            self.clashes.append(Clash(clash_problem(owners, message)))
        # A noisy-OR gate's leak comes last, and is a key like any other.
        for name, (condition, chance) in zip(wanted, self._chances_in_words(mine), strict=False):
            if chance != was.get(name) and present.get(name, chance) not in (was.get(name), chance):
                theirs, own = (UNDEFINED if each is None else typed_text(each) for each in (present[name], chance))
                problem = clash_problem(owners, both_changed(theirs, own), key=condition)
                self.clashes.append(Clash(problem, (*path, _CHANCES, name), "value"))
        return with_chances(joint, chances)

    def _chances_in_words(self, gate: Gate) -> list[tuple[str, float | None]]:
        return chances_in_words(gate, TreeIndex(self.mine).nodes) if chances_of(gate) else []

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
                join = self._gate if isinstance(was, Gate) and present != was else self.part
                entries[id_] = join(was, wanted, present, at, within)
            elif present in (was, wanted) or (at in self.told and value_at(self.told[at], at) == present):
                entries[id_] = wanted
                if not (present or wanted):
                    self.gone_already.append(Clash(clash_problem(within, _("Someone else has already deleted this."))))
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
        problem = clash_problem(owners, both_changed(**values), differing[0], key_name(type(now), differing[0]))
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
        self.clashes.append(Clash(clash_problem(owners, message), path, "entry" if can_overrule else ""))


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
