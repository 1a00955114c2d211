"""Words of a scale that state a probability or a frequency, which the conversion of words knows nothing of."""

import re
import unicodedata

from elicitation.fuzzy.scales import term_name
from riskstudy.document.schema import Scale
from riskstudy.reading.text_matching import plain_digits
from riskstudy.translation import gettext as _

_COUNT = (
    r"(\d[\d,.]*|\b(an?|one|two|three|four|five|ten|twenty|fifty|hundred|thousand|million"
    r"|یک|یکی|دو|سه|چهار|پنج|ده|بیست|پنجاه|صد|هزار|میلیون)\b)"
)
_PERIOD = (
    r"((hour|hr|day|week|month|yr|year|annum|decade|lifetime|demand)s?\b|centur|\b(ساعت|روز|هفته|ماه|سال|دهه|قرن))"
)
# A rank, as in "3 - Medium" or "Level 2", states nothing.
_STATES_NUMBER = re.compile(
    "|".join(
        [
            r"[%٪‰]|per ?cent|در ?صد",
            r"\b0[.,٫/]\d|(?<![\w.])\.\d|\de[-+]?\d|10 ?(\^|\*\*|-) ?[-(]?\d|\b1 ?[/:] ?\d|[<>≤≥] ?\d",
            rf"{_COUNT} ?((chance|time|case)s? |بار |مورد )?(in|out of|per|در|از) ?(every |هر )?{_COUNT}",
            rf"({_COUNT}|\b(once|twice|times|every|per|هر|بار|یکبار)\b|/).*{_PERIOD}",
            r"\b(daily|weekly|monthly|yearly|annual(ly)?|fifty.fifty|50.50|روزانه|هفتگی|ماهانه|سالانه|سالیانه|سالی|ماهی)\b",
        ]
    )
)
_PERSIAN_LETTERS = str.maketrans("يك", "یک")


def numeric_word(scale: Scale) -> str | None:
    """The first word such as "About 1 in 10" or "Once a year", if the scale has one."""
    for term in scale.terms:
        text = plain_digits(unicodedata.normalize("NFKC", term.label or term.id))
        if _STATES_NUMBER.search(text.casefold().translate(_PERSIAN_LETTERS)):
            return term_name(term)
    return None


def scale_warnings(scale: Scale) -> list[str]:
    if (word := numeric_word(scale)) is None:
        return []
    message = _(
        "This scale has words that state a number, such as “%(word)s”. That number is not used: each answer's fuzzy "
        "number goes through Onisawa's function, and can come to far less than the expert meant. Use words such as "
        "Low and High, or enter the numbers as the events' own figures."
    )
    return [message % {"word": word}]
