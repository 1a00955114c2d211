"""The categories of event that every study is offered. Stored in English, shown in the reader's language."""

from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

STANDARD_CATEGORIES = {
    "human": gettext_noop("Human"),
    "mechanical": gettext_noop("Mechanical"),
    "process": gettext_noop("Process"),
}


def category_name(category: str) -> str:
    return _(STANDARD_CATEGORIES[category]) if category in STANDARD_CATEGORIES else category


def category_from_name(name: str) -> str:
    return next((key for key in STANDARD_CATEGORIES if match_key(name) in (key, match_key(category_name(key)))), name)
