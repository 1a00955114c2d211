"""A label with the mark of its gate, such as “Both pumps fail [AND]”, as the outline and the add bar take it."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from riskstudy.document.schema import Gate
from riskstudy.document.schema.tree import GateType
from riskstudy.problems import refusal
from riskstudy.reading.text_matching import match_key, plain_digits, visible
from riskstudy.translation import gettext as _

_NAMES: dict[GateType, tuple[str, ...]] = {
    "and": ("and", "&", "∧", "all", "all of", "both", "و", "همه"),
    "or": ("or", "∨", "any", "any of", "either", "یا"),
    "not": ("not", "¬", "نقیض", "نفی"),
    "xor": ("xor", "exor", "exclusive or", "⊕", "یا انحصاری", "یای انحصاری"),
    "noisy_or": ("noisy or",),
    "table": ("table", "probability table", "جدول", "جدول احتمال"),
}
# In round brackets these are ordinary remarks.
_EVERYDAY = {match_key(name) for name in ("all", "both", "any", "either", "table", "همه", "جدول")}
_TYPE_OF = {match_key(name): type_ for type_, names in _NAMES.items() for name in names}
_COUNTING = ("one two three four five six seven eight nine ten", "یک دو سه چهار پنج شش هفت هشت نه ده")
_NUMBER_OF = {word: number for words in _COUNTING for number, word in enumerate(words.split(), 1)}
_NUMBER = rf"(?:\d{{1,5}}|{'|'.join(_NUMBER_OF)})"
_OUT_OF = "(?:outof|oo|of|o|from|/|(?:تا|مورد)?از(?:بین|میان)?)"

# These three read a match key, which has no spaces.
_TRIMMINGS = re.compile('gate|voting|vote|logic|دروازهی?|گیت|درگاه|منطق|رایگیری|[-_:"“”«»]')
_VOTE = re.compile(rf"(?:atleast|any|حداقل|دستکم|≥|>=)?(?P<k>{_NUMBER})(?P<how>{_OUT_OF})(?P<n>{_NUMBER})(?:تا|مورد)?")
_AT_LEAST = re.compile(
    rf"(?:atleast|minimum|min|حداقل|دستکم|≥|>=|k=)(?P<k>{_NUMBER}|\?)(?:تا|مورد)?|(?P<more>{_NUMBER})(?:ormore|\+)"
)

_BRACKETED = r"(?P<mark>\[[^\[\]]{1,40}\]|\([^()]{1,40}\))"
_UNSEEN = r"[\s\u061c\u200b-\u200f\u202a-\u202e\u2066-\u2069]"
_LAST = re.compile(rf"{_BRACKETED}(?:{_UNSEEN}|[.:;,،؛]){{0,8}}$")
_FIRST = re.compile(rf"(?=\[){_BRACKETED}")
_QUOTED = re.compile(r'"(?P<plain>(?:[^"]|"")*)"|“(?P<curly>[^“”]*)”|«(?P<angled>[^«»]*)»')

_ASIDE = re.compile(r"[\[({<]([^\[\](){}<>]{1,40})(?:[\])}>]|$)")
_OTHER_GATES = re.compile(r"nand|nor|xnor|pand|priorityand|inhibit|majority|[km](?:oo|of|outof|/|از)n|بازدارنده|اکثریت")
_VOTE_IN_WORDS = re.compile(
    rf"""(?<![\w./-]) (?: {_NUMBER} [ -]? (?: oo | out[ -]?of | of | (?:(?:تا|مورد)\ )? از )
                                    [ -]? (?:the\ )? {_NUMBER} d?
                        | [1-9] \ ? / \ ? [2-9]
                        | (?: at\ least | حداقل | دست\ ?کم ) \ (?! (?: 1 | one | یک ) \b ) {_NUMBER}
                        | {_NUMBER} \ or\ more
                      ) (?! [\w/"] | \.\d )""",
    re.VERBOSE | re.IGNORECASE,
)
_GATE_IN_WORDS = re.compile(
    r"""^(?:AND|XOR|NAND|NOR)\b | \b(?:AND|XOR|NOT|NAND|NOR|PAND)\W{0,3}$
      | (?i: \b(?:and|xor|not|nand|nor|inhibit|voting)[ -]gate\b (?!\ valve) | [-:,=]\ ?(?:and|xor|و)$
           | (?:دروازه|گیت)\ (?:and|xor|not|و)\b )""",
    re.VERBOSE,
)


class GateMark(NamedTuple):
    text: str
    """As typed, with its brackets."""
    type: GateType
    k: int | None = None
    total: int | None = None
    is_architecture: bool = False
    """Written as 1oo2, which in IEC 61508 counts the channels that must work, not those that must fail."""

    @property
    def is_round_vote(self) -> bool:
        """As “Pump trips (1/2)”, which may just say which pump is meant."""
        return self.text.startswith("(") and self.total is not None

    def other_reading(self) -> str | None:
        """In words, where counting the channels that work gives another gate."""
        if not (self.is_architecture and self.k and self.total) or 2 * self.k == self.total + 1:
            return None
        message = _(
            "“%(mark)s” can be read in two ways. If the gate occurs when %(k)s of its %(total)s causes occur, write "
            "%(failing)s. If the equipment works while %(k)s of its %(total)s channels work, write %(working)s."
        )
        marks = {"failing": _vote(self.k, self.total), "working": _vote(self.total - self.k + 1, self.total)}
        return message % {"mark": self.text, "k": self.k, "total": self.total, **marks}


class Marked(NamedTuple):
    label: str
    mark: GateMark | None = None
    is_quoted: bool = False


def mark_of(gate: Gate) -> str:
    return f"[≥{gate.k or '?'}]" if gate.type == "atleast" else f"[{gate.type.upper()}]"


def quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'


def needs_quotes(label: str) -> bool:
    """Whether a part of it could be taken for a mark, or be refused as a mistyped one."""
    return bool(_QUOTED.match(label) or _split(label).mark or _mistyped(label) or _is_stray(label))


def read_marked(text: str) -> Marked:
    """Quotation marks around the label keep it as it is. Refuses a mark that is unclear or cannot be met."""
    text = " ".join(text.split())
    read = _in_quotes(text) or _split(text)
    if (mark := read.mark) and mark.k is not None and not 1 <= mark.k <= (mark.total or mark.k):
        message = _("“%(mark)s” cannot be: the first number must be from 1 to the number of inputs.")
        raise refusal("bad_gate", message % {"mark": mark.text})
    if read.is_quoted:
        return read
    if mark is None:
        if unclear := _mistyped(read.label):
            raise refusal("bad_gate", not_understood(unclear))
        if _is_stray(read.label):
            message = _(
                "“%(text)s” seems to join causes. The gate goes in square brackets after what they cause, such as "
                "[AND]. If this is a label, put it in quotation marks."
            )
            raise refusal("bad_gate", message % {"text": read.label})
    elif (other := _split(read.label).mark) and _contradict(other, mark):
        message = _("Both “%(one)s” and “%(other)s” name a gate. Remove one, or put the label in quotation marks.")
        raise refusal("bad_gate", message % {"one": other.text, "other": mark.text})
    return read


def _contradict(inner: GateMark, last: GateMark) -> bool:
    """“Sensors fail (1oo2) [AND]” is a label and its gate. An [OR] may just have been left standing."""
    is_remark = inner.text.startswith("(") and last.text.startswith("[") and last.type != "or"
    return (inner.type, inner.k) != (last.type, last.k) and not is_remark


def last_mark(text: str) -> tuple[str, GateMark | None]:
    """The text without the mark that ends it, and that mark."""
    found = _LAST.search(text)
    mark = _read(found["mark"]) if found else None
    return (text[: found.start()].rstrip(), mark) if found and mark else (text, None)


def hint_of_a_gate(label: str) -> str | None:
    """What may have been meant as the gate, in the label of a line with causes and no mark."""
    for aside in _ASIDE.finditer(label):
        if aside[0].startswith("[") or _read(f"[{aside[1]}]") or _resembles_a_gate(aside[1]):
            return aside[0]
    found = _VOTE_IN_WORDS.search(plain_digits(label)) or _GATE_IN_WORDS.search(visible(label))
    return found[0] if found else label if _read(f"[{label}]") else None


def not_understood(text: str) -> str:
    message = _(
        "“%(text)s” looks like a gate, but is not understood as one. End the label with one of: %(marks)s. "
        "If it is a part of the label, put the label in quotation marks."
    )
    return message % {"text": text, "marks": f"[OR] [AND] [NOT] [XOR] {_vote(2, 3)}"}


def vote_or_label(mark: GateMark) -> str:
    """For a vote in round brackets that has no causes to show what it is."""
    message = _(
        "“%(mark)s” may be a gate or a part of the label. For a gate, write %(gate)s. For a label, put it in "
        "quotation marks."
    )
    return message % {"mark": mark.text, "gate": _vote(mark.k, mark.total)}


def _vote(k: int | None, total: int | None) -> str:
    return _("[%(k)s of %(total)s]") % {"k": k, "total": total}


def _in_quotes(text: str) -> Marked | None:
    label, mark = last_mark(text)
    if not (found := _QUOTED.fullmatch(label)):
        return None
    return Marked((found["plain"] or "").replace('""', '"') or found["curly"] or found["angled"] or "", mark, True)


def _split(text: str) -> Marked:
    label, mark = last_mark(text)
    if not mark and (first := _FIRST.match(text)) and (mark := _read(first["mark"])):
        label = text[first.end() :].lstrip()
    return Marked(label, mark)


def _key(text: str) -> str:
    return _TRIMMINGS.sub("", match_key(text))


def _read(bracketed: str) -> GateMark | None:
    key = _key(bracketed[1:-1])
    if key in _TYPE_OF and not (key in _EVERYDAY and bracketed.startswith("(")):
        return GateMark(bracketed, _TYPE_OF[key])
    if vote := _VOTE.fullmatch(key):
        return GateMark(bracketed, "atleast", _number(vote["k"]), _number(vote["n"]), vote["how"] in ("oo", "o"))
    if least := _AT_LEAST.fullmatch(key):
        k = least["k"] or least["more"]
        return GateMark(bracketed, "atleast", None if k == "?" else _number(k))
    return None


def _number(text: str) -> int:
    return _NUMBER_OF.get(text) or int(text)


def _resembles_a_gate(inside: str) -> bool:
    key = _key(inside)
    return bool(
        (match_key(inside).isalpha() and not key)
        or _OTHER_GATES.fullmatch(key)
        or re.fullmatch(r"[1-9](?:[^\d.,]{1,6}|00)[1-9]d?", key)
        or any(sorted(key) == sorted(word) for word in ("and", "xor"))
        or get_close_matches(key, ("and", "xor", "noisyor", "atleast"), cutoff=0.75)
    )


def _mistyped(label: str) -> str | None:
    """Square brackets that close a label, and hold something like a gate."""
    found = _LAST.search(label)
    return found["mark"] if found and found["mark"][0] == "[" and _resembles_a_gate(found["mark"][1:-1]) else None


def _is_stray(label: str) -> bool:
    """A gate on a line of its own between its causes, or at the edge of one."""
    return bool(re.search(r"^AND\b|\bAND$", label) or (_key(label) not in _EVERYDAY and _read(f"[{label}]")))
