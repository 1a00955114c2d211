"""Translation for the pure packages, from the same catalogue as the pages but without Django."""

import gettext as catalogues
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

LOCALE_DIR = Path(__file__).parent / "locale"
RIGHT_TO_LEFT = frozenset({"fa"})
_BACKWARD_LETTER = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_PERSIAN_SEPARATORS = {"; ": "؛ ", ", ": "، ", " → ": "\u200f ← \u200f"}

_chosen: ContextVar[str | None] = ContextVar("language", default=None)
_surrounding: Callable[[], str | None] | None = None


def follow(language_source: Callable[[], str | None]) -> None:
    """Take the language from the surrounding application wherever `using` has not chosen one."""
    global _surrounding
    _surrounding = language_source


@contextmanager
def using(language: str) -> Iterator[None]:
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_language() -> str:
    return _chosen.get() or (_surrounding and _surrounding()) or "en"


@cache
def _catalogue(language: str) -> catalogues.NullTranslations:
    return catalogues.translation("django", LOCALE_DIR, [language], fallback=True)


class _EnglishSentence(str):
    """Isolates right-to-left values, which would take the next number with them. The catalogue does so for Persian."""

    def __mod__(self, values: Any) -> str:
        if isinstance(values, dict):
            values = {key: isolated(value) if isinstance(value, str) else value for key, value in values.items()}
        return str.__mod__(self, values)


def _ready_for_values(message: str) -> str:
    return _EnglishSentence(message) if "%(" in message and current_language() == "en" else message


def gettext(message: str) -> str:
    return _ready_for_values(_catalogue(current_language()).gettext(message))


def ngettext(singular: str, plural: str, count: int) -> str:
    return _ready_for_values(_catalogue(current_language()).ngettext(singular, plural, count))


def joined(parts: Iterable[str], separator: str = "; ") -> str:
    """A list in the reader's punctuation and direction, even where each part is isolated or starts with Latin."""
    if current_language() not in RIGHT_TO_LEFT:
        return separator.join(parts)
    text = _PERSIAN_SEPARATORS.get(separator, separator).join(parts)
    return text and f"\u200f{text}"


def isolated(text: str) -> str:
    """A user's words, which keep their own direction inside a sentence that reads the other way."""
    return text if current_language() == "en" and not _BACKWARD_LETTER.search(text) else f"\u2068{text}\u2069"


def left_to_right(text: str) -> str:
    """A number with its unit, kept in order inside a right-to-left sentence."""
    return text if current_language() == "en" else f"\u2066{text}\u2069"


def gettext_noop(message: str) -> str:
    """Mark a constant for the catalogue; pass it to `gettext` where it is shown."""
    return message
