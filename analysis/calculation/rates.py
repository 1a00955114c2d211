"""Where a probability within the mission time does not say how often something happens.

A rate *saturates* when its event is expected often: the probability stops at 1 however many times it occurs. A part
that is tested or repaired has an unavailability at one moment, which is no count at all.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from analysis.calculation.bayesian_update import BayesianUpdate
from analysis.calculation.results import ResultWarning
from analysis.calculation.warnings import IDS_TOLD, warning
from elicitation.fuzzy.estimates import estimates
from riskstudy.display import abridged
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.figures import in_working_order, point_values, rate_of
from riskstudy.document.formulas import FormulaError, parse
from riskstudy.document.formulas.evaluation import Worked, point_value
from riskstudy.document.formulas.functions import form_of
from riskstudy.document.formulas.syntax import MISSION_TIME, Call, Chain, Expression, Name
from riskstudy.document.schema import Document, Event
from riskstudy.document.tree_index import TreeIndex
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated

SATURATES_ABOVE = 0.1
"""Occurrences in the mission time. From here on the probability falls short of them by 5 % or more."""
_MOST_OCCURRENCES = 1e300


class Course(NamedTuple):
    """What a figure says of an event's course in time. Of several laws in a formula, the worst counts."""

    occurrences: float = 0.0
    """Expected, by its rate."""
    is_restored: bool = False
    """Tested or repaired."""
    untested_hours: float = 0.0
    """The longest wait for a test."""
    follows_time: bool = False

    def joined(self, other: "Course") -> "Course":
        return Course._make(map(max, self, other))


class Rates:
    """Read from the study alone, so that a stored run is judged like a new one. The fault tree must be finished."""

    def __init__(self, document: Document) -> None:
        self._document, self._hours = document, document.mission_time_hours
        self._given = point_values(document)
        self._values = {id_: Worked(value) for id_, value in self._given.parameters.items()}
        self._named = {MISSION_TIME: Course(follows_time=True)}
        for parameter in in_working_order(document.parameters):
            if parameter.formula is not None and parameter.id in self._values:
                self._named[parameter.id] = self._of_expression(parse(parameter.formula))
        self._tree = TreeIndex(document)

    def saturated(self) -> list[Event]:
        """Under the top, the most frequent first."""
        return [self._tree.events[id_] for id_ in _saturated(self._under_top)]

    def restored(self) -> list[Event]:
        """Under the top."""
        return [self._tree.events[id_] for id_, course in self._under_top.items() if course.is_restored]

    def tell_how_often(self) -> bool:
        """Whether the top event's probability, and what follows from it, may be told as “once in so many years”."""
        return not self.saturated() and not self.restored()

    def warnings(self) -> Iterator[ResultWarning]:
        """For the events under the top and under the barriers."""
        asked = {id_ for tree in self._document.event_trees for id_ in tree.asked()}
        courses = self._under_top | self._below(asked)
        for id_ in _saturated(courses):
            yield warning("rate_saturates", id_, occurrences=courses[id_].occurrences)
        for id_, course in courses.items():
            if course.untested_hours > self._hours and not math.isclose(course.untested_hours, self._hours):
                yield warning(
                    "test_beyond_mission", id_, interval=_told(course.untested_hours), hours=_told(self._hours)
                )
        if ties(self._document) and (restored := self.restored()):
            yield warning("risk_from_unavailability", ids=abridged([each.id for each in restored], IDS_TOLD))

    @cached_property
    def _under_top(self) -> dict[str, Course]:
        return self._below({self._document.top} if self._document.top else set())

    def _below(self, roots: set[str]) -> dict[str, Course]:
        found = {id_ for root in roots for id_ in self._tree.branch(root)}
        return {event.id: self._of_event(event) for event in self._document.events if event.id in found}

    @cached_property
    def _priors(self) -> dict[str, float]:
        return self._given.events | {id_: each.probability for id_, each in estimates(self._document).items()}

    def _of_event(self, event: Event) -> Course:
        course = Course((rate_of(event) or 0.0) * self._hours)
        if event.formula is not None:
            course = self._of_expression(parse(event.formula))
        if event.records and (update := BayesianUpdate.of(event)).over_hours:
            rate = float(update.updated(update.prior_figure(self._priors[event.id], self._hours)))
            course = course._replace(occurrences=rate * self._hours)
        return course._replace(occurrences=min(course.occurrences, _MOST_OCCURRENCES))

    def _of_expression(self, expression: Expression) -> Course:
        if isinstance(expression, Name):
            return self._named.get(expression.id, Course())
        course = Course()
        if isinstance(expression, Call | Chain):
            for argument in self._arguments_used(expression):
                course = course.joined(self._of_expression(argument))
        if isinstance(expression, Call):
            with suppress(FormulaError):
                course = course.joined(self._of_law(expression, course.follows_time))
        return course

    def _arguments_used(self, expression: Call | Chain) -> tuple[Expression, ...]:
        if not (isinstance(expression, Call) and expression.function == "if"):
            return expression.arguments
        *cases, otherwise = expression.arguments
        taken = (then for condition, then in zip(cases[::2], cases[1::2], strict=True) if self._value(condition))
        return (next(taken, otherwise),)

    def _of_law(self, call: Call, follows_time: bool) -> Course:
        if call.function == "exp" and follows_time:  # The exponential law, written out.
            return Course(-self._value(call.arguments[0]))
        if call.function not in ("exponential", "glm", "weibull", "periodic_test"):
            return Course()
        names = form_of(call.function, len(call.arguments)).names
        given = dict(zip(names, map(self._value, call.arguments), strict=True))
        if call.function == "periodic_test":
            return Course(is_restored=True, untested_hours=max(given["interval"], given["first_test"]))
        if given.get("repair_rate"):
            return Course(is_restored=True)
        if call.function != "weibull":
            return Course(given["rate"] * given["time"])
        try:
            return Course((max(given["time"] - given["shift"], 0) / given["scale"]) ** given["shape"])
        except OverflowError:
            return Course(math.inf)

    def _value(self, expression: Expression) -> float:
        return point_value(expression, self._values, self._hours)


def _saturated(courses: dict[str, Course]) -> list[str]:
    # Rounded, so that “once in ten years” falls on one side whichever way it is typed.
    found = (id_ for id_, course in courses.items() if round(course.occurrences, 9) > SATURATES_ABOVE)
    return sorted(found, key=lambda id_: -courses[id_].occurrences)


def _told(hours: float) -> int | float:
    """A warning gives a float three digits, which could make the two times look the same."""
    return round(hours) if 100 <= hours < 1e9 else hours


def rate_cautions(rates: Rates) -> list[str]:
    """Why the top event's probability does not say how often it happens, where it does not."""
    cautions = []
    if saturated := rates.saturated():
        sentence = _("This does not say how often it happens: “%(name)s” can occur repeatedly, and counts only once.")
        cautions.append(sentence % {"name": isolated(saturated[0].name)})
    if restored := rates.restored():
        sentence = _(
            "“%(name)s” is tested or repaired, so the figure holds for the last moment of the mission time, "
            "and is not a frequency."
        )
        cautions.append(sentence % {"name": isolated(restored[0].name)})
    return cautions
