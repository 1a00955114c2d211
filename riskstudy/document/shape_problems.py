"""The schema's objections in plain words, and what is left of a study once the objectionable parts are set aside."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from riskstudy.document.checks.common import Suggester
from riskstudy.document.kinds import KINDS
from riskstudy.document.schema import Document
from riskstudy.document.strict_json import path_text
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

Path = tuple[str | int, ...]

_TYPE_KEYS = {"k": "atleast", "strengths": "noisy_or", "leak": "noisy_or", "probabilities": "table"}
_NAMED_LISTS = {key: kind.one for key, kind in KINDS.items()} | {"experts": gettext_noop("Expert %(id)s")}
_EXPECTED = {
    "float_type": gettext_noop("This must be a number, written without quotes."),
    "finite_number": gettext_noop("This must be a finite number."),
    "int_type": gettext_noop("This must be a whole number."),
    "string_type": gettext_noop("This must be text, in quotes."),
    "string_unicode": gettext_noop("The text holds a broken character."),
    "bool_type": gettext_noop("This must be true or false."),
    "list_type": gettext_noop("This must be a list, in square brackets."),
    "dict_type": gettext_noop("This must be an object, in curly brackets."),
    "model_type": gettext_noop("This must be an object, in curly brackets."),
    "missing": gettext_noop("This key is required."),
    "int_parsing": gettext_noop("This must be a whole number."),
    "bool_parsing": gettext_noop("This must be true or false."),
}
_BOUNDS = {
    "greater_than_equal": gettext_noop("This must be at least %(ge)s."),
    "less_than_equal": gettext_noop("This must be at most %(le)s."),
    "too_long": gettext_noop("The list is longer than the limit of %(max_length)s entries."),
}


def describe(error: ValidationError, data: dict[str, Any], model: type[BaseModel] = Document) -> Iterator[Problem]:
    suggest = Suggester()
    for detail in error.errors():
        path = _path(detail)
        place, subject = _place(path, data)
        yield Problem(_code(detail), place, _message(detail, suggest, model), subject, str(path[-1]) if path else "")


def _path(detail: ErrorDetails) -> Path:
    return tuple(step for step in detail["loc"] if step != "[key]")


def _code(detail: ErrorDetails) -> str:
    if detail["type"] == "extra_forbidden":
        return "unknown_key"
    if detail["type"] in _BOUNDS:
        return "out_of_range"
    return "missing_key" if detail["type"] == "missing" else "wrong_type"


def _message(detail: ErrorDetails, suggest: Suggester, model: type[BaseModel]) -> str:
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "extra_forbidden":
        key = str(detail["loc"][-1])
        return suggest(_("The key “%(key)s” is not known.") % {"key": key}, key, _keys_at(detail["loc"][:-1], model))
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "")
        return _("“%(value)s” is not one of: %(choices)s.") % {"value": str(detail["input"])[:80], "choices": choices}
    if kind == "string_too_long":
        return _("The text is longer than the limit of %(limit)s characters.") % {"limit": context["max_length"]}
    if kind in _BOUNDS:
        return _(_BOUNDS[kind]) % context
    if kind == "value_error":
        return str(context["error"])
    return _(_EXPECTED[kind]) if kind in _EXPECTED else detail["msg"]


def _keys_at(path: Path, model: type[BaseModel]) -> Iterable[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = _model_within(model.model_fields[step].annotation) or model
    return model.model_fields


def _model_within(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_within, get_args(annotation))), None)


def _place(path: Path, data: Any) -> tuple[str, str]:
    """A place in words, by the id of the gate, event or expert where there is one, and that id."""
    value = data
    for depth, step in enumerate(path[:-1]):
        value = _child(value, step)
        if depth and path[depth - 1] in _NAMED_LISTS and isinstance(id_ := _child(value, "id"), str) and id_.strip():
            owner = _(_NAMED_LISTS[str(path[depth - 1])]) % {"id": id_[:80]}
            return f"{owner}, {path_text(path[depth + 1 :])}", id_
    return path_text(path), ""


def _child(value: Any, step: str | int) -> Any:
    if isinstance(value, list) and isinstance(step, int):
        return value[step]
    return value.get(step) if isinstance(value, dict) else None


def salvage(error: ValidationError, data: dict[str, Any]) -> Document | None:
    """The study without the values that the schema refused, so that the other checks can run in the same pass."""
    data = deepcopy(data)
    for detail in error.errors():
        _set_aside(data, _path(detail))
    try:
        return Document.model_validate(data)
    except ValidationError:
        return None


def _set_aside(data: dict[str, Any], path: Path) -> None:
    # A list goes whole, as what remains of it would mislead.
    while path and isinstance(path[-1], int):
        path = path[:-1]
    holder: Any = data
    for step in path[:-1]:
        holder = _child(holder, step)
    if not path or not isinstance(holder, dict):
        return
    if path[0] == "gates" and path[2:] == ("type",):
        holder["type"] = next((type_ for key, type_ in _TYPE_KEYS.items() if key in holder), "or")
    elif path not in (("gates",), ("events",), ("outcomes",)):
        holder.pop(path[-1], None)
