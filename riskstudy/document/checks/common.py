"""Checks that several parts of a study share."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice, pairwise

from riskstudy import limits
from riskstudy.document.kinds import kind_of
from riskstudy.document.schema import Document, People, SitePlan
from riskstudy.document.schema.base import Part, keys_of
from riskstudy.problems import Problem, with_suggestion
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

# Three thirds typed as 0.333 still make a whole.
SHARE_SLACK = 0.002
_SINGLE_PARTS = {People: "people", SitePlan: "site_plan"}


def part_problem(part: Part, code: str, message: str, field: str = "") -> Problem:
    if kind := kind_of(part):
        id_ = getattr(part, "id", "")
        return Problem(code, kind.place(id_), message, id_, field)
    key = _SINGLE_PARTS.get(type(part))
    return Problem(code, keys_of(Document)[key].name if key else field, message, field=field)


def share_text(share: float) -> str:
    """Six digits, unless shares that miss the whole would read as the whole."""
    digits = f"{share * 100:.6g}"
    return left_to_right(f"{share * 100:.9g} %" if digits == "100" else f"{digits} %")


def doubled(ids: Iterable[str]) -> list[str]:
    return [id_ for id_, count in Counter(ids).items() if count > 1]


def too_many(items: Collection[object], limit: int, key: str) -> Iterator[Problem]:
    if len(items) > limit:
        message = _("There are %(count)s of these, and the limit is %(limit)s.") % {"count": len(items), "limit": limit}
        yield Problem("too_large", key, message)


def first_problems(problems: Iterable[Problem]) -> list[Problem]:
    """Finding and wording millions would take minutes."""
    found = list(islice(problems, limits.PROBLEMS_TOLD + 1))
    if len(found) > limits.PROBLEMS_TOLD:
        message = _("Reading stopped after %(count)s problems.") % {"count": limits.PROBLEMS_TOLD}
        found[-1] = Problem("too_many_problems", "", message)
    return found


class Suggester:
    """Adds the nearest known word to the first few messages; a file full of unknown words would take minutes."""

    def __init__(self) -> None:
        self._left = limits.SUGGESTIONS

    def __call__(self, message: str, word: str, known: Iterable[str]) -> str:
        self._left -= 1
        return with_suggestion(message, word, known) if self._left >= 0 else message


def fuzzy_number_fault(corners: Sequence[float]) -> str | None:
    values = {"number": "(" + ", ".join(f"{corner:.15g}" for corner in corners[:10]) + ")"}
    if len(corners) not in (3, 4):
        return _("%(number)s is no fuzzy number: a triangle has three corners and a trapezoid four.") % values
    if not all(0 <= corner <= 1 for corner in corners):
        return _("The fuzzy number %(number)s has a corner outside 0 to 1.") % values
    if any(left > right for left, right in pairwise(corners)):
        return _("The fuzzy number %(number)s is not ordered: no corner may be lower than the one before.") % values
    return None
