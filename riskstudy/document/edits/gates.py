"""Change a gate's inputs or type, and keep the figures of a noisy-OR gate or a table in step."""

from collections.abc import Mapping, Sequence
from typing import Any

from riskstudy import limits
from riskstudy.document.schema import Gate

KEYS_OF_TYPE = {"atleast": ("k",), "noisy_or": ("strengths", "leak"), "table": ("probabilities",)}
LOGIC_KEYS = ("type", *(key for keys in KEYS_OF_TYPE.values() for key in keys))


def keys_cleared_by(type_: str) -> dict[str, Any]:
    return {key: None for owner, keys in KEYS_OF_TYPE.items() if owner != type_ for key in keys}


def with_inputs(gate: Gate, inputs: Sequence[str]) -> Gate:
    """A figure follows its input. One that involves a new input is left open, which marks the gate unfinished."""
    if inputs == gate.inputs:
        return gate
    changes: dict[str, Any] = {"inputs": inputs}
    if gate.strengths is not None:
        strength_of = dict(zip(gate.inputs, gate.strengths, strict=True))
        changes["strengths"] = [strength_of.get(id_) for id_ in inputs] or None
    if gate.probabilities is not None and len(inputs) <= limits.TABLE_INPUTS:
        known = dict(zip(_rows(gate.inputs), gate.probabilities, strict=True))
        changes["probabilities"] = [known.get(row) for row in _rows(inputs)]
    return gate.model_copy(update=changes)


def _rows(inputs: Sequence[str]) -> list[frozenset[str]]:
    """The inputs that occur in each row. The first input is the highest bit."""
    return [
        frozenset(id_ for bit, id_ in enumerate(reversed(inputs)) if row >> bit & 1) for row in range(2 ** len(inputs))
    ]


def chances_of(gate: Gate) -> dict[str, float | None]:
    """Each strength or row, under a name that stays when the inputs are reordered."""
    if gate.type == "noisy_or":
        names, chances = [f"strengths\t{id_}" for id_ in gate.inputs], gate.strengths
    elif gate.type == "table" and len(gate.inputs) <= limits.TABLE_INPUTS:
        names, chances = ["\t".join(["row", *sorted(row)]) for row in _rows(gate.inputs)], gate.probabilities
    else:
        return {}
    return dict.fromkeys(names) | dict(zip(names, chances or (), strict=False))


def with_chances(gate: Gate, chances: Mapping[str, float | None]) -> Gate:
    """With those of the named chances that its type and inputs have a place for, and no others."""
    listed = [chances.get(name) for name in chances_of(gate)]
    changes: dict[str, Any] = {"strengths": None, "probabilities": None}
    if any(each is not None for each in listed):
        changes["strengths" if gate.type == "noisy_or" else "probabilities"] = listed
    return gate.model_copy(update=changes)


def with_inputs_replaced(gate: Gate, new_id: Mapping[str, str]) -> Gate:
    """Each new input takes over the figures of the one whose place it takes."""
    return gate.model_copy(update={"inputs": [new_id.get(id_, id_) for id_ in gate.inputs]})
