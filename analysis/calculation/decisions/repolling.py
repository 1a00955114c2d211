"""What the fuzzy events would come to under another method, other weights or a smaller panel."""

from typing import NamedTuple

import numpy as np

from analysis.calculation.study import Array, PreparedStudy
from elicitation.fuzzy.conversion import defuzzify, probability_of
from elicitation.fuzzy.numbers import FuzzyNumber
from elicitation.fuzzy.tallies import Tally
from riskstudy.document.schema import Method


class Repolled(NamedTuple):
    figures: Array
    """After records. An unanswered event keeps the run's figure."""
    unanswered: list[str]
    """With those that the method or their records cannot take, for which an analysis would be refused too."""
    earlier_round: list[str]


class Panel:
    def __init__(self, study: PreparedStudy) -> None:
        document, self._study = study.document, study
        experts = document.elicitation.experts
        self.experts = [expert.id for expert in experts]
        # One with no score yet has no answer that counts in the run.
        self.scores = np.array([expert.score or 0.0 for expert in experts])
        self._events = [event.id for event in document.events if event.elicited]
        self._given = {event.id: event.possibility for event in document.events if event.possibility is not None}
        self._tallies = [Tally(round_, self.experts, self._events) for round_ in document.elicitation.rounds]
        self._trapezoids = [
            np.array([term.number[1] != term.number[-2] for term in round_.scale.terms])
            for round_ in document.elicitation.rounds
        ]
        self._deciding = document.elicitation.deciding_rounds()

    def repoll(self, method: Method, scores: Array) -> Repolled:
        """A score of 0 leaves an expert out."""
        aggregates, earlier = dict(self._given), []
        pending = np.ones(len(self._events), bool)
        for index, tally in reversed(list(enumerate(self._tallies))):
            said = (tally.terms >= 0) & (scores > 0)
            decided = pending & said.any(axis=1)
            pending &= ~decided
            if method.defuzzification == "area":
                decided &= ~(said & self._trapezoids[index][tally.terms]).any(axis=1)
            if len(rows := np.flatnonzero(decided)):
                ids = [self._events[row] for row in rows]
                found = tally.aggregates(rows, scores, method.aggregation, method.beta)
                aggregates.update(zip(ids, found.tolist(), strict=True))
                earlier += [id_ for id_ in ids if self._deciding[id_] != index]
        figures, usable = self._study.figures.copy(), set()
        for id_, corners in aggregates.items():
            if (figure := self._figure(id_, FuzzyNumber.of(corners), method)) is not None:
                figures[self._study.columns[id_]] = figure
                usable.add(id_)
        return Repolled(figures, [id_ for id_ in (*self._events, *self._given) if id_ not in usable], earlier)

    def _figure(self, id_: str, number: FuzzyNumber, method: Method) -> float | None:
        if method.defuzzification == "area" and number.b != number.c:
            return None
        prior = probability_of(defuzzify(number, method.defuzzification))
        if (update := self._study.updates.get(id_)) is None:
            return prior
        if update.failures and not prior:
            return None
        return update.point(prior, self._study.document.mission_time_hours)
