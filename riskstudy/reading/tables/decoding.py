"""Turn a text file's bytes into text."""

import codecs
import re
from collections.abc import Sequence

from riskstudy.problems import refusal
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_ARABIC, _WESTERN = "windows-1256", "windows-1252"
_OTHER_PAGES = ("windows-1250", "windows-1251", "windows-1254", "mac-roman", "cp850")
_SAMPLE = 20_000
_MOST_WORDS = 500


def decode(content: bytes, expected: Sequence[str]) -> tuple[str, list[str]]:
    """The text, and a note where its code page had to be worked out."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(content) or "utf-8"
    try:
        # Old Windows programs end a file with Ctrl-Z, and some pad it.
        return content.decode(encoding).rstrip("\x1a\x00"), []
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding, "replace")
    if encoding != "utf-8" or marked or _mostly_utf8(content):
        message = _("The text is damaged here, or mixes two encodings. Save it again as “CSV UTF-8” or as .xlsx.")
        raise refusal("bad_encoding", message, place=_("Line %(line)s") % {"line": before.count("\n") + 1})
    page = _code_page(content[:_SAMPLE], expected)
    note = _(
        "The file does not name its encoding, and was read as %(encoding)s. "
        "If any letters look wrong, save it as “CSV UTF-8” or as .xlsx."
    )
    return content.decode(page, "replace").rstrip("\x1a"), [note % {"encoding": page}]


def _unmarked_utf16(content: bytes) -> str | None:
    # Delimiters, digits and line ends have a zero byte in UTF-16, always on the same side.
    sample = content[:_SAMPLE].rstrip(b"\x00")
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) // 40 or min(even, odd) > max(even, odd) // 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return text.count("\ufffd") < beyond_ascii / 2


def _code_page(sample: bytes, expected: Sequence[str]) -> str:
    """The page in which most of the expected words appear; failing that, the one that the script suggests."""
    # Persian words are runs of high bytes, while accents stand singly among plain letters.
    in_runs = sum(map(len, re.findall(rb"(?<![A-Za-z])[\xc1-\xff][\x81-\x9f\xaa\xc0-\xff]+(?![A-Za-z])", sample)))
    among_letters = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    likely = (_ARABIC, _WESTERN) if in_runs > among_letters else (_WESTERN, _ARABIC)
    words = {match_key(word) for word in [word for word in expected if not word.isascii()][:_MOST_WORDS]}

    def letters_recognised(page: str) -> int:
        text = match_key(sample.decode(page, "replace"))
        return sum(len(word) for word in words if len(word) > 2 and word in text)

    return max((*likely, *_OTHER_PAGES), key=letters_recognised)
