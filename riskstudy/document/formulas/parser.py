"""From the text of a formula to its expression."""

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from riskstudy import limits
from riskstudy.document.formulas.functions import FUNCTIONS
from riskstudy.document.formulas.syntax import (
    BARE_NAME,
    Call,
    Chain,
    Expression,
    FormulaError,
    Name,
    parameters_in,
    quoted,
)
from riskstudy.problems import with_suggestion
from riskstudy.translation import gettext as _

_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200e\u200f\u202a-\u202e\u2066-\u2069]+)
    |(?P<decimal_comma>\d+,\d+)
    |(?P<number>(?:\d+[.٫]?\d*|[.٫]\d+)(?:[eE][-+−]?\d+)?)
    |(?P<word>{BARE_NAME})
    |(?P<quoted>'(?:[^']|'')+')
    |(?P<sign><=|>=|<>|!=|==|.)""",
    re.VERBOSE | re.DOTALL,
)
_SPELLINGS = {"×": "*", "÷": "/", "−": "-", "،": ",", "==": "=", "!=": "<>", "≠": "<>", "≤": "<=", "≥": ">="}
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        kind, found = str(match.lastgroup), match[0]
        if kind == "decimal_comma":
            message = _(
                "“%(text)s” could be one number or two. Write decimals with a point, and a space after a comma."
            )
            raise FormulaError(message % {"text": found})
        if kind == "quoted":
            yield _Token(kind, found[1:-1].replace("''", "'"), *match.span())
        elif kind != "space":
            yield _Token(kind, _SPELLINGS.get(found, found), *match.span())
    yield _Token("end", "", len(text), len(text))


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._next = next(self._tokens)
        self._depth = 0
        self.names: list[_Token] = []
        self._sign("=")  # As in a spreadsheet.
        self.expression = self._comparison()
        if self._next.kind != "end":
            raise self._unexpected()

    def _advance(self) -> _Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _sign(self, *signs: str) -> str | None:
        return self._advance().text if self._next.kind == "sign" and self._next.text in signs else None

    def _unexpected(self) -> FormulaError:
        if self._next.kind == "end":
            return FormulaError(_("The formula ends too early: a value or a closing bracket is missing."))
        message = _("“%(text)s” is not expected at character %(position)s of the formula.")
        return FormulaError(message % {"text": self._next.text[:80], "position": self._next.start + 1})

    def _chain(self, operand: Callable[[], Expression], *signs: str, repeats: bool = True) -> Expression:
        operands, between = [operand()], []
        while sign := self._sign(*signs):
            between.append(sign)
            operands.append(operand())
        if len(between) > 1 and not repeats:
            raise FormulaError(_("Use brackets to show which “%(sign)s” comes first.") % {"sign": between[1]})
        return Chain(tuple(between), tuple(operands)) if between else operands[0]

    def _comparison(self) -> Expression:
        return self._chain(self._sum, *_COMPARISONS, repeats=False)

    def _sum(self) -> Expression:
        return self._chain(self._product, "+", "-")

    def _product(self) -> Expression:
        return self._chain(self._signed_power, "*", "/")

    def _signed_power(self) -> Expression:
        return self._signed(lambda: self._chain(lambda: self._signed(self._atom), "^", repeats=False))

    def _signed(self, operand: Callable[[], Expression]) -> Expression:
        negative = False
        while sign := self._sign("+", "-"):
            negative ^= sign == "-"
        return Chain(("-",), (0.0, operand())) if negative else operand()

    def _atom(self) -> Expression:
        if self._sign("("):
            return self._bracketed(several=False)[0]
        if self._next.kind in ("sign", "end"):
            raise self._unexpected()
        token = self._advance()
        if token.kind == "number":
            return _number(token.text)
        if token.kind == "word" and self._sign("("):
            return _call(token.text, self._bracketed(several=True))
        self.names.append(token)
        return Name(token.text)

    def _bracketed(self, *, several: bool) -> tuple[Expression, ...]:
        self._depth += 1
        if self._depth > limits.FORMULA_DEPTH:
            message = _("The formula's brackets are nested more than %(limit)s deep.")
            raise FormulaError(message % {"limit": limits.FORMULA_DEPTH})
        found = [self._comparison()]
        while several and self._sign(","):
            found.append(self._comparison())
        if not self._sign(")"):
            raise self._unexpected()
        self._depth -= 1
        return tuple(found)


def _number(text: str) -> float:
    number = float(text.replace("٫", ".").replace("−", "-"))
    if math.isinf(number):
        raise FormulaError(_("The number %(text)s is too large.") % {"text": text[:80]})
    return number


def _call(word: str, arguments: tuple[Expression, ...]) -> Call:
    name = word.lower()
    if name == "log":
        raise FormulaError(_("“log” could mean two things. Write ln or log10."))
    if name not in FUNCTIONS:
        message = _("“%(name)s” is not a function.") % {"name": word[:80]}
        raise FormulaError(with_suggestion(message, word, FUNCTIONS))
    if not any(form.takes(len(arguments)) for form in FUNCTIONS[name]):
        message = _("The function %(name)s is given the wrong number of values, %(count)s. Write it as %(forms)s.")
        forms = " | ".join(f"{name}({form.usage})" for form in FUNCTIONS[name])
        raise FormulaError(message % {"name": name, "count": len(arguments), "forms": forms})
    return Call(name, arguments)


@lru_cache(maxsize=4096)
def parse(text: str) -> Expression:
    return _Parser(text).expression


def names_in(text: str) -> list[str]:
    """The ids of the parameters that a formula uses."""
    return parameters_in(parse(text))


def renamed(text: str, old: str, new: str) -> str:
    """The formula with one parameter's id changed, and all else as it was typed."""
    for token in reversed(_Parser(text).names):
        if token.text == old:
            text = text[: token.start] + quoted(new) + text[token.end :]
    return text
