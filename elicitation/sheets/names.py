"""Recognise events, experts and terms by their ids or names."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches

from elicitation.fuzzy.scales import TERM_LABELS, term_name
from elicitation.sheets import words
from riskstudy import limits
from riskstudy.document.schema import Event, Scale, Term
from riskstudy.problems import with_suggestion
from riskstudy.reading.tables import Cell
from riskstudy.reading.text_matching import match_key, plain_digits
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

_LONGEST_NAME = limits.ID_LENGTH + 2 * limits.LABEL_LENGTH
_JOINT = re.compile(r" - |: ?|[.)] | = | \| |(?<=\d)- ?(?=[^\W\d])")
_QUESTION = re.compile(r"how likely|what is the (likelihood|probability|chance)|احتمال", re.IGNORECASE)
_NUMBERED_EXPERT = ("Expert", "خبره", "کارشناس", "متخصص")
_BRACKETS = re.compile(r"([^(\[]*)[(\[](.+?)[)\]]([^)\]]*)")


def _halves(text: str) -> Iterator[tuple[str, str]]:
    """The ways to see "X1 - Sabotage" or "Sabotage (X1)" as two parts."""
    joints = list(_JOINT.finditer(text))
    for joint in joints[:1] + joints[-1:]:
        yield text[: joint.start()], text[joint.end() :]
    if bracketed := _BRACKETS.fullmatch(text):
        yield bracketed[1] + bracketed[3], bracketed[2]
    if text.endswith((")", "]")) and (start := max(text.rfind("("), text.rfind("["))) > 0:
        yield text[:start], text[start + 1 : -1]


class Names:
    """Things that each have an id and other names. A text may give one, or an id and a name together."""

    def __init__(self, entries: Mapping[str, Sequence[str]], unknown: str) -> None:
        self.ids = entries.keys()
        self.written = [*entries, *(name for names in entries.values() for name in names if name)]
        self._entries = entries
        self._unknown = unknown
        self._by_id: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        self._by_bare_name: dict[str, set[str]] = {}
        self._seen: dict[str, set[str]] = {}
        self._shapes = {_shape(id_) for id_ in entries} - {""}
        self._suggestions_left = limits.SUGGESTIONS
        for id_, names in entries.items():
            self._by_id.setdefault(match_key(id_), set()).add(id_)
            for name in filter(match_key, names):
                self._by_name.setdefault(match_key(name), set()).add(id_)
                self._by_bare_name.setdefault(_loose(name), set()).add(id_)

    def candidates(self, text: str) -> set[str]:
        """The ids that a text could mean: none, one, or several."""
        if text not in self._seen:
            self._seen[text] = self._candidates(text) if len(text) <= _LONGEST_NAME else set()
        return self._seen[text]

    def __contains__(self, cell: Cell) -> bool:
        return bool(self.candidates(cell.text))

    def has_id(self, text: str) -> bool:
        return match_key(text) in self._by_id

    def is_whole(self, text: str) -> bool:
        """Whether a text is an id or a name, with nothing beside it."""
        return bool(self._whole(text))

    def names_of(self, id_: str) -> list[str]:
        return [*filter(None, self._entries[id_]), id_]

    def looks_meant(self, text: str) -> bool:
        """Whether a text starts like one of the ids, as "X33" does among X1 to X20. Such is no remark."""
        return _shape(text) in self._shapes

    def identify(self, cell: Cell) -> str:
        found = sorted(self.candidates(cell.trusted_text()))
        if len(found) > 1:
            message = _("“%(text)s” could mean %(first)s or %(second)s. Write the one that you mean.")
            raise cell.refusal("ambiguous_name", message % {"text": cell.quoted, "first": found[0], "second": found[1]})
        if not found:
            raise cell.refusal("unknown_name", self._explain(cell.quoted))
        return found[0]

    def _explain(self, text: str) -> str:
        message = self._unknown % {"text": text}
        self._suggestions_left -= 1
        return with_suggestion(message, text, self.written) if self._suggestions_left >= 0 else message

    def _whole(self, text: str) -> set[str]:
        if text in self.ids:
            return {text}
        key = match_key(text)
        return self._by_id.get(key) or self._by_name.get(key) or self._by_bare_name.get(_loose(text)) or set()

    def _candidates(self, text: str) -> set[str]:
        if found := self._whole(text):
            return found
        text = plain_digits(text)
        first_word, _space, rest = text.partition(" ")
        halves = list(_halves(text))
        for one, other in [*halves, (first_word, rest)]:
            if agreed := self._whole(one) & self._whole(other):
                return agreed
        for one, other in halves:
            if found := self._part(one.strip(), other, text) | self._part(other.strip(), one, text):
                return found
        return set()

    def _part(self, part: str, rest: str, text: str) -> set[str]:
        """An id names its thing whatever is beside it. A name does so after a number, or in a form's question."""
        sure = self.has_id(part) or self.has_id(rest) or _is_numbering(rest) or text.endswith(f"[{part}]")
        sure = sure or (text.endswith(part) and bool(_QUESTION.match(rest)))
        if sure and not self._whole(part) and text.endswith(f"[{part}]") and "[" not in part:
            return self._candidates(part)
        return self._whole(part) if sure else set()


def _loose(name: str) -> str:
    """Also blind to hyphens between words, to a closing mark, and to the two Persian words for "very"."""
    key = re.sub(r"(?<=[^\W\d])[-_](?=[^\W\d])|[.:*?؟]+$", "", match_key(name)) or match_key(name)
    return key.replace("بسیار", "خیلی")


def _shape(text: str) -> str:
    """The letters of a code such as X12 at the start of a text."""
    code = re.match(r"([^\W\d]{1,4})[-_]?\d+\b", plain_digits(text))
    return match_key(code[1]) if code else ""


def _is_numbering(text: str) -> bool:
    return bool(re.fullmatch(r"q?\d+", match_key(text)))


def event_names(events: Iterable[Event]) -> Names:
    return Names({event.id: [event.label] for event in events}, _("“%(text)s” is not an event of this study."))


def expert_names(experts: Mapping[str, Sequence[str]]) -> Names:
    """E2 also answers to "Expert 2", as papers print it, unless the study has such names of its own."""
    taken = [match_key(name) for code, names in experts.items() for name in (code, *names)]
    if not any(re.fullmatch(rf"{match_key(word)}\d+", name) for word in _NUMBERED_EXPERT for name in taken):
        experts = {code: [*names, *_spelt_out(code)] for code, names in experts.items()}
    return Names(experts, _("“%(text)s” is not an expert of this study."))


def _spelt_out(code: str) -> list[str]:
    numbered = re.fullmatch(r"e(\d+)", match_key(code))
    return [f"{word} {numbered[1]}" for word in _NUMBERED_EXPERT] if numbered else []


class Terms(Names):
    """The words of a scale, and the ways to say "I can't judge this"."""

    def __init__(self, scale: Scale) -> None:
        super().__init__({term.id: _term_names(term) for term in scale.terms}, "")
        self._shown = {term.id: term_name(term) for term in scale.terms}
        self._answers: dict[str, str | None] = {}

    def answer(self, cell: Cell) -> str | None:
        """A term's id, or None for "I can't judge this"."""
        text = cell.trusted_text()
        if text not in self._answers:
            self._answers[text] = None if cell not in self and text in words.CANNOT_JUDGE else self.identify(cell)
        return self._answers[text]

    def _part(self, part: str, rest: str, text: str) -> set[str]:
        # Any word beside a term may change its sense, as in "Low (very)".
        return self._whole(part) if _is_numbering(rest) or self._whole(rest) else set()

    def _explain(self, text: str) -> str:
        spelt_out = [name for name in self.written if name not in self.ids] or self.written
        by_key = {match_key(name): name for name in reversed(self.written if len(text) <= 3 else spelt_out)}
        close = get_close_matches(match_key(text), by_key, n=1, cutoff=0.01)
        nearest = by_key[close[0]] if close else spelt_out[0]
        message = _("“%(text)s” is not a term of the scale. The nearest in spelling is “%(nearest)s”.")
        terms = _("The terms are: %(terms)s.") % {"terms": joined(self._shown.values(), ", ")}
        return message % {"text": text, "nearest": nearest} + " " + terms


def _term_names(term: Term) -> list[str]:
    """Its label and, where that is a standard word, the same word in both languages and in short."""
    for id_, english in TERM_LABELS.items():
        standard = [english, *words.PERSIAN_TERMS[id_], words.in_persian(english)]
        if match_key(term.label) in map(match_key, standard) or (not term.label and term.id == id_):
            return [term.label, *standard, id_]
    return [term.label]
