"""Make two spellings of the same text equal, so that words can be matched as people type them."""

import re
import unicodedata

# Direction marks, joiners, soft hyphens and stray byte-order marks: copied along with text, never seen.
_INVISIBLE = re.compile("[\u00ad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_DIGIT = re.compile(r"[^\D0-9]")
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"), "-")
_LETTERS = str.maketrans("يىكةەہھ’‘ʼ´`", "ییکهههه'''''", "ـء") | _DASHES
# Latin accents, and Arabic vowel signs and hamzas. Other scripts' marks tell words apart, so they stay.
_MARKS_AND_SPACES = re.compile("[\\s\u0300-\u036f\u064b-\u065f\u0670]")


def visible(text: str) -> str:
    """The text without invisible marks, and with single ordinary spaces between its words."""
    return " ".join(_INVISIBLE.sub("", text).split())


def plain_digits(text: str) -> str:
    """The visible text, with the digits of every script as 0 to 9 and every dash as a hyphen."""
    return _DIGIT.sub(lambda digit: str(int(digit[0])), visible(text)).translate(_DASHES)


def match_key(text: str) -> str:
    """A key for matching: blind to case, accents, Arabic or Persian letter forms and digits, marks and spaces."""
    letters = unicodedata.normalize("NFKD", plain_digits(text).translate(_LETTERS)).casefold()
    return _MARKS_AND_SPACES.sub("", letters).translate(_LETTERS)
