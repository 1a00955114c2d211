"""Read the levels of a list as people type it, or as Word puts it on the clipboard."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from riskstudy.reading.text_matching import plain_digits

# Word's own bullets are letters of its symbol fonts, which arrive as private-use characters, "o" or "§".
_MARKER = re.compile(
    r"""(?: (?P<bullet> [-*+•◦▪▫■□●○‣⁃–—·§➢➤►✓❖\uf000-\uf8ff] ) \s+
          | (?P<letter_bullet> [oØüv] ) (?: \t | \s{2,} )
          | (?P<legal> \d+ (?: [.-]\d+ )+ ) (?: [.)-] \s | \t | \s{2,} )
          | (?P<counter> \(? (?: \d{1,3} | [a-zA-Z] | [ivx]{2,6} | [IVX]{2,6} | الف | [\u0627-\u06cc] ) [.)-] ) \s
        ) \s*""",
    re.VERBOSE,
)
_DIRECTION_MARKS = "\ufeff\u200e\u200f"
_TAB = 4


class Entry(NamedTuple):
    line: int
    level: int
    text: str
    """Without the bullet or number."""
    whole: str


def entries(text: str, own_words: Callable[[str], str]) -> Iterator[Entry]:
    """Indentation decides. At the same indentation, a new style of bullet or number opens a level, as in Word.

    `own_words(line)` is what that line is known to have said. If it began so too, the line has no bullet or number.
    """
    levels: list[tuple[int, str]] = []
    last_letter = ""
    for number, line in enumerate(text.splitlines(), 1):
        line = line.lstrip(_DIRECTION_MARKS)
        if not (whole := line.strip()):
            continue
        indent = len(line[: len(line) - len(line.lstrip())].expandtabs(_TAB))
        marker = _MARKER.match(whole)
        if marker and own_words(whole).split()[:1] == marker[0].split():
            marker = None
        style = _style(marker, last_letter) if marker else ""
        if marker and style.strip("().-") in ("a", "A"):
            last_letter = marker["counter"].strip("().-")
        place = indent, style
        while levels and levels[-1][0] > indent:
            levels.pop()
        if place in levels:
            del levels[levels.index(place) :]
        elif not style:
            levels = [level for level in levels if level[0] < indent]
        levels.append(place)
        yield Entry(number, len(levels) - 1, whole[marker.end() :] if marker else whole, whole)


def _style(marker: re.Match[str], last_letter: str) -> str:
    if marker["legal"]:
        return re.sub(r"\d+", "1", marker["legal"])
    if not marker["counter"]:
        return marker["bullet"] or marker["letter_bullet"]
    counter = marker["counter"].strip("().-")
    follows_a_letter = len(counter) == 1 and last_letter == chr(ord(counter) - 1)
    if plain_digits(counter).isdigit():
        first = "1"
    elif not counter.isascii():
        first = "الف"
    else:
        first = "i" if set(counter.lower()) <= set("ivx") and not follows_a_letter else "a"
    return marker["counter"].replace(counter, first.upper() if counter.isupper() else first)
