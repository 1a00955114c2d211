from dataclasses import dataclass

from elicitation.fuzzy.delphi import ordered_terms
from elicitation.fuzzy.estimates import from_possibility
from elicitation.fuzzy.numbers import FuzzyNumber
from elicitation.fuzzy.numeric_words import scale_warnings
from elicitation.fuzzy.scales import BUILT_IN, scale_name, term_name
from riskstudy.document.schema import Defuzzification, Scale, Term
from riskstudy.studies.models import Study

# The drawing's frame in templates/elicitation/scales/picture.html.
_LEFT, _WIDTH, _TOP, _BASE = 20, 400, 26, 116


def scales_of(study: Study) -> dict[str, Scale]:
    """The built-in scales and the study's own, by a key for forms and addresses."""
    return BUILT_IN | {str(own.pk): own.scale for own in study.scales.all()}


@dataclass(frozen=True)
class Meaning:
    """What a word comes to if every expert gives it."""

    term: Term
    words: str
    probability: float | None
    """None where the method is not defined for its shape."""

    @property
    def outline(self) -> str:
        xs = (_LEFT + _WIDTH * corner for corner in FuzzyNumber.of(self.term.number))
        return " ".join(f"{x:.1f},{y}" for x, y in zip(xs, (_BASE, _TOP, _TOP, _BASE), strict=True))

    @property
    def peak(self) -> str:
        number = FuzzyNumber.of(self.term.number)
        return f"{_LEFT + _WIDTH * (number.b + number.c) / 2:.1f}"


@dataclass(frozen=True)
class ScaleView:
    name: str
    meanings: list[Meaning]
    warnings: list[str]

    @property
    def is_refused(self) -> bool:
        return any(meaning.probability is None for meaning in self.meanings)


def scale_view(scale: Scale, method: Defuzzification) -> ScaleView:
    meanings = [Meaning(term, term_name(term), _probability(term, method)) for term in ordered_terms(scale)]
    return ScaleView(scale_name(scale), meanings, scale_warnings(scale))


def _probability(term: Term, method: Defuzzification) -> float | None:
    number = FuzzyNumber.of(term.number)
    return None if method == "area" and number.b != number.c else from_possibility(term.number, method).probability
