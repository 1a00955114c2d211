"""The words that tables use, in English and Persian whatever the reader's language."""

import re

from riskstudy.reading.text_matching import match_key, visible
from riskstudy.translation import gettext, gettext_noop, using

_BRACKETED = re.compile(r"[(\[].*?[)\]]")


def bare(text: str) -> str:
    """Folded, and without punctuation."""
    return re.sub(r"[\W_]", "", match_key(text))


def words_in(text: str) -> set[str]:
    return {match_key(word) for word in re.split(r"[\s_.,:;/()\[\]?*،؟-]+", visible(text)) if word}


def in_persian(message: str) -> str:
    with using("fa"):
        return gettext(message)


class Phrases:
    """A set of phrases that is blind to spelling habits."""

    def __init__(self, *lists: str, label: str = "") -> None:
        """`label` is the phrase that templates write. It belongs to the set in both languages, so they read back."""
        self._label = label
        self.written = [phrase for phrases in lists for phrase in phrases.split(", ")]
        self.written += [label, in_persian(label)] if label else []
        self._keys = {bare(phrase) or match_key(phrase) for phrase in self.written}

    @property
    def label(self) -> str:
        return gettext(self._label)

    def __contains__(self, text: str) -> bool:
        return (bare(text) or match_key(text)) in self._keys

    def heads(self, text: str) -> bool:
        """Whether a heading is one of these, apart from a remark in brackets."""
        return len(text) < 200 and (text in self or _BRACKETED.sub("", text) in self)

    def occur_in(self, text: str) -> bool:
        return not self._keys.isdisjoint(words_in(text))


EVENT = Phrases(
    "event, events, event id, event code, event name, basic event, basic events, BE, question, cause",
    "رویداد, رویدادها, رویداد پایه, رویدادهای پایه, کد رویداد, نام رویداد, رخداد, رخداد پایه, پرسش, سوال",
    label=gettext_noop("Event"),
)
EXPERT = Phrases(
    "expert, experts, expert id, expert code, expert name, respondent, participant, assessor",
    "خبره, خبرگان, کارشناس, کارشناسان, متخصص, کد خبره, نام خبره, کد کارشناس, نام کارشناس, پاسخ دهنده",
)
CODE = Phrases("id, code, symbol, tag, identifier", "کد, شناسه, نماد", label=gettext_noop("Code"))
ANSWER = Phrases(
    "answer, answers, term, response, rating, judgement, judgment, opinion, likelihood, word, linguistic term",
    "پاسخ, جواب, نظر, عبارت, واژه, عبارت کلامی, متغیر زبانی",
)
PROBABILITY = Phrases(
    "probabilities, prob, pfd, fp, likelihood, chance, unavailability",
    "احتمال, احتمالات, Wahrscheinlichkeit, probabilité, probabilidad, probabilidade, probabilità",
    label=gettext_noop("Probability"),
)
DESCRIPTION = Phrases("name, label", "شرح, نام", label=gettext_noop("Description"))
SOURCE = Phrases("sources, reference, data source", "منبع, مرجع, ماخذ, منبع داده", label=gettext_noop("Source"))
ROW_NUMBER = Phrases("#, no, nr, row, number, index", "ردیف, شماره")
# Beside the answers, but never an expert's answer, even where they hold a word of the scale.
ASIDE = Phrases(
    "comment, comments, note, notes, reason, reasons, remark, remarks, why, confidence, severity",
    "توضیح, توضیحات, یادداشت, دلیل, ملاحظات, اطمینان, شدت",
)
SUMMARY = Phrases(
    "total, totals, sum, average, mean, median, mode, consensus, count",
    "جمع, جمع کل, مجموع, میانگین, میانه, اجماع",
)
NOTHING = Phrases("-, --, ?, ؟, N/A")
CANNOT_JUDGE = Phrases(
    "I cannot judge this, can't judge, cannot judge, I can't judge, I cannot judge",
    "don't know, I don't know, do not know, I do not know, no opinion, no answer, no idea, not sure, can't say",
    "unknown, not applicable",
    *NOTHING.written,
    "نمی‌دانم, نظری ندارم, بدون نظر, بی‌نظر, بدون پاسخ, اطلاعی ندارم, نامشخص, نمی‌توانم قضاوت کنم",
    label=gettext_noop("I can't judge this"),
)
PERSIAN_TERMS = {
    "VL": ("خیلی کم", "بسیار کم", "خیلی پایین"),
    "L": ("کم", "پایین"),
    "FL": ("نسبتاً کم", "نسبتاً پایین"),
    "M": ("متوسط",),
    "FH": ("نسبتاً زیاد", "نسبتاً بالا"),
    "H": ("زیاد", "بالا"),
    "VH": ("خیلی زیاد", "بسیار زیاد", "خیلی بالا"),
}
