"""Reading one element's attributes and children, so that nothing in it passes unseen."""

import math
import re
from collections.abc import Collection
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa import limits
from riskstudy.problems import with_suggestion
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}

_INCLUDES = gettext_noop("<%(tag)s> is not supported. Remove it, and give all the model's files together.")
_UNSUPPORTED = {
    **dict.fromkeys(("include", "{http://www.w3.org/2001/XInclude}include"), _INCLUDES),
    **dict.fromkeys(
        (
            *("define-substitution", "define-alignment", "define-extern-library", "define-extern-function"),
            *("extern-function", "define-initiating-event-group", "define-consequence", "define-consequence-group"),
            *("test-initiating-event", "test-functional-event", "set-house-event", "if"),
            *("set-gate", "set-basic-event", "set-parameter"),
        ),
        gettext_noop("RiskStudy does not support <%(tag)s>."),
    ),
}


class ElementError(Exception):
    """Stops the reading of one definition. The others are still read."""

    def __init__(self, element: Element, code: str, message: str) -> None:
        super().__init__(element, code, message)


def unexpected(element: Element, expected: Collection[str]) -> ElementError:
    if element.tag in _UNSUPPORTED:
        return ElementError(element, "unsupported", _(_UNSUPPORTED[element.tag]) % {"tag": element.tag.split("}")[-1]})
    message = _("<%(tag)s> is not known, or cannot stand here.") % {"tag": element.tag[:80]}
    return ElementError(element, "unknown_element", with_suggestion(message, element.tag, expected))


def require_plain(element: Element, *attributes: str) -> None:
    """The element has no attributes but these, and no text of its own."""
    for key in element.keys():  # noqa: SIM118 (`attrib` would first make a dictionary)
        if key not in attributes and not key.startswith("{http://www.w3.org/"):
            message = _("RiskStudy does not support the attribute “%(attribute)s” of <%(tag)s>.")
            message %= {"attribute": key[:80], "tag": element.tag}
            raise ElementError(element, "unsupported", with_suggestion(message, key, attributes))
    if (text := element.text) and not text.isspace():
        raise _stray(element, element, text)
    for child in element:
        if (text := child.tail) and not text.isspace():
            raise _stray(child, element, text)


def _stray(near: Element, holder: Element, text: str) -> ElementError:
    message = _("The text “%(text)s” cannot stand in <%(tag)s>.")
    return ElementError(near, "stray_text", message % {"text": " ".join(text.split())[:80], "tag": holder.tag})


def require_leaf(element: Element, *attributes: str) -> None:
    if len(element):
        raise unexpected(element[0], ())
    require_plain(element, *attributes)


def require_count(element: Element, count: int, fewest: int, most: float) -> None:
    if fewest <= count <= most:
        return
    if count < fewest:
        message = _("<%(tag)s> has too few arguments: it needs %(fewest)s, and has %(count)s.")
    else:
        message = _("<%(tag)s> has too many arguments: it takes %(most)s, and has %(count)s.")
    message %= {"tag": element.tag, "fewest": fewest, "most": most, "count": count}
    raise ElementError(element, "input_count", message)


def require_depth(element: Element, depth: int) -> None:
    if depth > limits.DEPTH:
        message = _("The elements are nested more than %(limit)s deep.") % {"limit": limits.DEPTH}
        raise ElementError(element, "too_large", message)


def attribute(element: Element, key: str) -> str:
    if text := element.get(key, "").strip():
        return text
    message = _("<%(tag)s> needs the attribute “%(attribute)s”.") % {"tag": element.tag, "attribute": key}
    raise ElementError(element, "missing_key", message)


def number(element: Element, key: str = "value") -> float:
    text = attribute(element, key)
    if _NUMBER.fullmatch(text) and math.isfinite(value := float(text)):
        return value
    message = _("“%(text)s” is not a finite number. Write it with a decimal point, as 0.0015 or 1.5e-3.")
    raise ElementError(element, "bad_number", message % {"text": text[:80]})


def whole_number(element: Element, key: str = "value") -> int:
    if (value := number(element, key)).is_integer():
        return int(value)
    message = _("“%(text)s” is not a whole number.") % {"text": attribute(element, key)[:80]}
    raise ElementError(element, "bad_number", message)


def truth(element: Element) -> bool:
    require_leaf(element, "value")
    text = attribute(element, "value")
    if text.lower() not in _TRUTHS:
        raise ElementError(element, "bad_number", _("“%(text)s” is neither true nor false.") % {"text": text[:80]})
    return _TRUTHS[text.lower()]
