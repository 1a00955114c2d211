"""How refused input is reported, the same on a page, in the API and on the command line."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from riskstudy.translation import gettext as _


@dataclass(frozen=True)
class Problem:
    code: str
    """Stable, for programs."""
    place: str
    """For people: an id, a row and column, or a line. Empty where the whole input is meant."""
    message: str
    subject: str = ""
    """The id of the gate, event or expert concerned, so that a page can link to it."""
    field: str = ""
    """The key concerned, so that a form can show the message beside its field."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that was refused, with every problem found in it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class StaleEditError(InputError):
    """An edit that was made on a state which someone has changed since, and that cannot stand beside their change."""


class UnconfirmedError(InputError):
    """The change can be made, but only by someone who has read these warnings."""


def both_changed(theirs: str, mine: str) -> str:
    message = _("Someone else has meanwhile changed this to “%(theirs)s”. Save again to replace that with “%(mine)s”.")
    return message % {"theirs": theirs, "mine": mine}


def stale_edit(message: str, *, subject: str = "", field: str = "") -> StaleEditError:
    return StaleEditError([Problem("conflict", "", message, subject, field)])


def refusal(code: str, message: str, *, place: str = "", subject: str = "", field: str = "") -> InputError:
    return InputError([Problem(code, place, message, subject, field)])


def refuse_if_any(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(found)


def with_suggestion(message: str, word: str, known: Iterable[str]) -> str:
    """The message, followed by the known word nearest to a mistyped one, if any is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(word.casefold()[:200], by_folded, n=1)
    if not nearest:
        return message
    return message + " " + _("Did you mean “%(word)s”?") % {"word": by_folded[nearest[0]]}
