"""The difference between two states of a study, small enough to keep for every edit, and its reversal.

A state is a study file's data. A patch is a list of steps, each with a `path`: [key] for a top-level value, or
[key, id, field] for a field of an item in a list of things with ids. A step has `before` and `after`, which are None
for an absent value, or, for a list of ids, `removed` and `added` as pairs of position and id. The path [key, "empty"]
is true for an empty list, which may mean something else than none.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from riskstudy.document.kinds import KINDS

State = Mapping[str, Any]
Step = dict[str, Any]
_Cells = dict[tuple[str, ...], Any]
_EMPTY = "empty"


class ChangedSinceError(Exception):
    """What a patch changed has been changed again, so reversing it would undo that too."""


class _Ids(list[str]):
    """Patched id by id, so that two people can add to the same gate and each take back their own."""


def difference(before: State, after: State) -> list[Step]:
    old, new = _cells(before), _cells(after)
    steps = []
    for path in old | new:
        was, now = old.get(path), new.get(path)
        if was == now:
            continue
        if isinstance(was or now, _Ids):
            steps.append({"path": list(path)} | _ids_difference(was or [], now or []))
        else:
            steps.append({"path": list(path), "before": was, "after": now})
    return steps


def _ids_difference(old: list[str], new: list[str]) -> Step:
    shared = set(old) & set(new)
    pairs = zip((id_ for id_ in old if id_ in shared), (id_ for id_ in new if id_ in shared), strict=True)
    unmoved = {was for was, now in pairs if was == now}
    return {
        "removed": [[position, id_] for position, id_ in enumerate(old) if id_ not in unmoved],
        "added": [[position, id_] for position, id_ in enumerate(new) if id_ not in unmoved],
    }


def opened(patch: Iterable[Step]) -> list[Step]:
    """With a list that stands inside a top-level value, such as the places of `people`, as if it stood beside it."""
    steps = []
    for step in patch:
        inner = [kind.key for kind in KINDS.values() if [*step["path"], kind.key] == kind.path.split(".")]
        if not inner:
            steps.append(step)
            continue
        sides = [step[side] or {} for side in ("before", "after")]
        before, after = ({key: value for key, value in side.items() if key not in inner} or None for side in sides)
        if before != after:
            steps.append(step | {"before": before, "after": after})
        steps += difference(*({key: side[key] for key in inner if key in side} for side in sides))
    return steps


def reverted(state: State, patches: Iterable[list[Step]]) -> dict[str, Any]:
    """The state with the patches taken back, in the order given. Changes to other things stay."""
    cells = _cells(state)
    for patch in patches:
        for step in patch:
            path = tuple(step["path"])
            if "added" in step:
                cells[path] = _ids_reverted(cells.get(path, []), step)
            elif cells.get(path) == step["after"]:
                cells[path] = step["before"]
            else:
                raise ChangedSinceError
    return _state(cells)


def _ids_reverted(current: list[str], step: Step) -> _Ids:
    added = {id_ for _position, id_ in step["added"]}
    ids = _Ids(id_ for id_ in current if id_ not in added)
    if len(ids) + len(added) != len(current) or not set(ids).isdisjoint(id_ for _position, id_ in step["removed"]):
        raise ChangedSinceError
    for position, id_ in step["removed"]:
        ids.insert(position, id_)
    return ids


def _cells(state: State) -> _Cells:
    cells: _Cells = {}
    for key, value in state.items():
        if not (isinstance(value, list) and all(isinstance(item, dict) and "id" in item for item in value)):
            cells[key,] = value
        elif not value:
            cells[key, _EMPTY] = True
        else:
            cells[key,] = _Ids(item["id"] for item in value)
            for item in value:
                for field, content in item.items():
                    cells[key, item["id"], field] = _Ids(content) if field == "inputs" else content
    return cells


def _is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, _Ids) and not value)


def _state(cells: _Cells) -> dict[str, Any]:
    state: dict[str, Any] = {}
    items: dict[tuple[str, ...], dict[str, Any]] = {}
    present = {path: value for path, value in cells.items() if not _is_absent(value)}
    for path, value in present.items():
        if len(path) > 2:
            items.setdefault(path[:2], {})[path[2]] = list(value) if isinstance(value, _Ids) else value
    for (key, *inner), value in present.items():
        if not inner:
            state[key] = [items.pop((key, id_), {}) for id_ in value] if isinstance(value, _Ids) else value
        elif inner == [_EMPTY]:
            state.setdefault(key, [])
    if items:
        raise ChangedSinceError
    return state
