"""JSON as editors really save it, refusing what the standard parser would settle silently."""

import json
from typing import Any

from riskstudy import limits
from riskstudy.document.checks.common import doubled
from riskstudy.problems import InputError, Problem, refusal
from riskstudy.translation import gettext as _


class _Object(dict[str, Any]):
    """A JSON object that remembers the keys it was given twice."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.doubled_keys = doubled(key for key, _value in pairs) if len(self) < len(pairs) else []


def require_size(byte_count: int) -> None:
    if byte_count > limits.FILE_BYTES:
        message = _("The file is larger than the limit of %(limit)s MB.") % {"limit": limits.FILE_BYTES // 2**20}
        raise refusal("too_large", message)


def parse(content: bytes) -> tuple[Any, list[Problem]]:
    """The value, and the problems that do not stop the rest from being checked."""
    require_size(len(content))
    text = _decode(content)
    if not text.strip():
        raise refusal("not_a_study", _("The file is empty."))
    _require_few_values(text)
    try:
        # Whole numbers become floats, which turn infinite where an integer of a million digits would stall.
        data = json.loads(text, object_pairs_hook=_Object, parse_int=float)
    except json.JSONDecodeError as error:
        place = _("Line %(line)s, column %(column)s") % {"line": error.lineno, "column": error.colno}
        message = _("This is not a study file, or it is damaged: it is not valid JSON (%(reason)s).")
        raise refusal("not_a_study", message % {"reason": error.msg}, place=place) from None
    except RecursionError:
        raise _too_deep() from None
    return data, _doubled_keys(data)


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        place = _("Line %(line)s") % {"line": content.count(b"\n", 0, error.start) + 1}
        message = _("This is not UTF-8 text. If it is a study file, save it again with the UTF-8 encoding.")
        raise refusal("not_a_study", message, place=place) from None


def _require_few_values(text: str) -> None:
    """Two bytes in the file can be hundreds in memory. Signs inside texts count too, but are few beside the limits."""
    if text.count(",") > limits.JSON_VALUES or text.count("{") + text.count("[") > limits.JSON_CONTAINERS:
        message = _("The file can have at most %(values)s values, of which %(containers)s are lists or objects.")
        counts = {"values": f"{limits.JSON_VALUES:,}", "containers": f"{limits.JSON_CONTAINERS:,}"}
        raise refusal("too_large", message % counts)


def _too_deep() -> InputError:
    return refusal("too_large", _("The file is nested more than %(limit)s deep.") % {"limit": limits.NESTING_DEPTH})


def _doubled_keys(data: Any) -> list[Problem]:
    problems = []
    pending: list[tuple[Any, tuple[str | int, ...]]] = [(data, ())] if isinstance(data, dict | list) else []
    while pending:
        value, path = pending.pop()
        if len(path) > limits.NESTING_DEPTH:
            raise _too_deep()
        if isinstance(value, list) and len(value) > limits.JSON_LIST:
            message = _("The list is longer than the limit of %(max_length)s entries.")
            raise refusal("too_large", message % {"max_length": f"{limits.JSON_LIST:,}"}, place=path_text(path))
        if isinstance(value, _Object):
            place = path_text(path) + (f" ({value['id']})" if isinstance(value.get("id"), str) else "")
            for key in value.doubled_keys:
                message = _("The key “%(key)s” is given more than once.") % {"key": key}
                problems.append(Problem("doubled_key", place, message))
        children = value.items() if isinstance(value, dict) else enumerate(value)
        pending.extend((child, (*path, key)) for key, child in children if isinstance(child, dict | list))
    return problems


def path_text(path: tuple[str | int, ...]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")
