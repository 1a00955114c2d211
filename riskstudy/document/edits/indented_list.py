"""Read the levels of a list as people type it, or as Word puts it on the clipboard."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from riskstudy.reading.text_matching import plain_digits
from riskstudy.translation import gettext as _

# Word's own bullets are letters of its symbol fonts, which arrive as private-use characters, "o" or "§".
_MARKER = re.compile(
    r"""(?: (?P<bullet> [-*+•◦▪▫■□●○‣⁃–—·§➢➤►✓❖\uf000-\uf8ff] | [oØüv] (?= \t | \s{2} ) )
          | (?P<opening> \(? )
            (?: (?P<number> \d{1,3} (?: [.٫-]\d{1,3} ){0,20} )
              | (?P<letters> [a-zA-Z] | [ivx]{2,6} | [IVX]{2,6} | الف | هـ | [\u0627-\u06cc] ) (?= [.)–-] )
            ) (?P<closing> [.)–ـ-]? )
        ) [\u200e\u200f]? (?P<gap> \s+ )""",
    re.VERBOSE,
)
_INITIAL = re.compile(r"[a-zA-Z]\.")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = ["x" * tens + units for tens in range(4) for units in _UNITS]
_DIRECTION_MARKS = "\ufeff\u200e\u200f\u202a\u202b\u202c"
_MARGIN = re.compile(rf"[\s{_DIRECTION_MARKS}]*")
_TAB = 4
_LOOK_AHEAD = 200


class Entry(NamedTuple):
    line: int
    level: int
    text: str
    """Without the bullet or number."""
    unclear: str
    """Why its start may be either a number or a part of the label, if it may."""


@dataclass
class _Item:
    line: int
    indent: int
    whole: str
    start: re.Match[str] | None
    """What may be its bullet or number."""
    style: str = ""
    """Set once that is taken for one."""
    unclear: str = ""

    def part(self, name: str) -> str:
        return (self.start[name] or "") if self.start else ""

    @property
    def number(self) -> list[int]:
        parts = [int(part) for part in re.findall(r"\d+", plain_digits(self.part("number")))]
        return parts[:1] if parts[1:] == [0] else parts  # 1.0 heads 1.1

    @property
    def rest(self) -> str:
        return self.whole[self.start.end() :] if self.start else self.whole

    @property
    def is_set_off(self) -> bool:
        """By a tab, as Word does it, or by a bracket. No label begins so."""
        return self.part("gap") != " " or self.part("closing") == ")"

    def doubt(self) -> None:
        message = _(
            "“%(start)s” may be the line's number or the start of its label. For a number, write “%(number)s”. "
            "For a label, put it in quotation marks."
        )
        start = self.whole.split()[0]
        self.unclear = message % {"start": start, "number": f"{start}." if self.number else f"{start[:-1]})"}


def starts_like_a_list(label: str) -> bool:
    return bool(_MARKER.match(f"{label} ")) or label.startswith(tuple(_DIRECTION_MARKS))


def entries(text: str) -> Iterator[Entry]:
    """Indentation decides. At the same indentation, a new style of bullet or number opens a level, as in Word."""
    items = list(_items(text))
    for item in items:
        item.style = item.part("bullet")
    _settle_numbers([item for item in items if item.number])
    _settle_letters([item for item in items if item.part("letters")])
    levels: list[tuple[int, str]] = []
    numbers: list[list[int]] = []
    for item in items:
        indent, style = item.indent, item.style
        if style.strip("().-") in ("i", "I") and item.part("letters").lower() != "i":
            # Word aligns Roman numerals on their right, with spaces.
            same = [level[0] for level in levels if level[1] == style]
            indent = min(same, key=lambda other: abs(other - item.indent), default=indent)
        while levels and levels[-1][0] > indent:
            levels.pop()
        if (indent, style) in levels:
            del levels[levels.index((indent, style)) :]
        elif not style:
            levels = [level for level in levels if level[0] < indent]
        numbers[len(levels) :] = [item.number if style else []]
        levels.append((indent, style))
        yield Entry(item.line, len(levels) - 1, item.rest if style else item.whole, item.unclear or _astray(numbers))


def _items(text: str) -> Iterator[_Item]:
    for number, line in enumerate(text.splitlines(), 1):
        margin = _MARGIN.match(line)
        if margin and (whole := line[margin.end() :].rstrip()):
            indent = len(re.sub(r"\S", "", margin[0]).expandtabs(_TAB))
            start = _MARKER.match(whole)
            is_unclosed = start and start["opening"] and start["closing"] != ")"
            yield _Item(number, indent, whole, None if is_unclosed else start)


def _astray(numbers: Sequence[list[int]]) -> str:
    """Of the last of these nested numbers. Persian lists may count from the right."""
    above, own = [[], *numbers][-2:]
    if not above or len(own) < 2 or above in (own[: len(above)], own[-len(above) :]):
        return ""
    message = _("The number %(own)s does not belong under %(above)s. Is a line missing?")
    return message % {"own": ".".join(map(str, own)), "above": ".".join(map(str, above))}


def _follows(before: list[int], number: list[int]) -> bool:
    """As 1.2.1, 1.3 and 2 follow 1.2."""
    depth = len(number)
    return number == [*before, 1] or (depth <= len(before) and number == [*before[: depth - 1], before[depth - 1] + 1])


def _settle_numbers(items: Sequence[_Item]) -> None:
    """A bare number, as in “1.5 bar exceeded”, numbers its line only as a step of a count that has sublevels."""
    bare = {item.line for item in items if not (item.part("closing") or item.is_set_off)}
    count: list[_Item] = []
    for item, following in zip(items, [*items[1:], None], strict=False):
        opens = item.number[-1] == 1 or (following and following.number == [*item.number, 1])
        goes_on = count and _follows(count[-1].number, item.number)
        if item.line not in bare or goes_on or (opens and following and _follows(item.number, following.number)):
            count.append(item)
    nests = any(later.number == [*earlier.number, 1] for earlier, later in pairwise(count))
    in_count = {item.line for item in count}
    for item in count:
        # Lines at the margin can be causes only by their numbers.
        if item.line not in bare or nests or item.indent == 0:
            closing = item.part("closing") if len(item.number) == 1 else ""
            item.style = item.part("opening") + ".".join("1" for _part in item.number) + closing.strip(".")
        else:
            item.doubt()
    indents = {item.indent for item in count if item.line in bare}
    for item in items:
        if item.line not in in_count and item.indent in indents:
            item.doubt()


def _settle_letters(items: Sequence[_Item]) -> None:
    """A letter, as in “V. 12 valve fails”, numbers its line only as a step of a count from the first letter."""
    counted: dict[str, set[str]] = {}
    for at, item in enumerate(items):
        letters, form = item.part("letters"), f"{item.part('opening')}%s{item.part('closing')}"
        first, later = _first_of_count(letters, form, counted), items[at + 1 : at + _LOOK_AHEAD]
        is_counted = first is not None
        if letters.lower() in ("a", "i") and first == letters and not item.is_set_off:
            is_counted = _is_continued(item, later)
            has_initials = bool(_INITIAL.match(item.rest))
            if is_counted == has_initials and letters.isupper():
                item.doubt()
            is_counted = is_counted or not has_initials
        if is_counted or item.is_set_off:
            item.style = form % (first or _usual_first(letters))
            counted.setdefault(item.style, set()).add(letters.lower())
        elif first is None and letters.isascii() and (len(letters) > 1 or _is_continued(item, later)):
            item.doubt()


def _first_of_count(letters: str, form: str, counted: dict[str, set[str]]) -> str | None:
    """The first letter of the count that this one begins or carries on."""
    if not letters.isascii():
        return "الف" if letters == "الف" or form % "الف" in counted else None
    a, i = ("A", "I") if letters.isupper() else ("a", "i")
    small = letters.lower()
    after_letter = len(small) == 1 and chr(ord(small) - 1) in counted.get(form % a, ())
    after_numeral = small in _ROMAN and _ROMAN[_ROMAN.index(small) - 1] in counted.get(form % i, ())
    return i if after_numeral else a if after_letter or small == "a" else i if small == "i" else None


def _usual_first(letters: str) -> str:
    if not letters.isascii():
        return "الف"
    first = "i" if letters.lower() in _ROMAN else "a"
    return first.upper() if letters.isupper() else first


def _is_continued(item: _Item, later: Sequence[_Item]) -> bool:
    letters = item.part("letters")
    following = letters * 2 if letters.lower() == "i" else chr(ord(letters) + 1)
    return any(other.part("letters") == following and other.indent == item.indent for other in later)
