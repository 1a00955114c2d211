"""A study compiled once with all its measures, so that any combination of them is one row of probabilities."""

import math
from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from analysis.calculation.bow_tie import Sequences, shares_of
from analysis.calculation.decisions.objectives import ObjectiveEvaluator
from analysis.calculation.decisions.results import Effect, Figures
from analysis.calculation.study import Array, PreparedStudy
from analysis.consequence.results import RiskResult
from analysis.logic import Budget, Gate, OverBudget
from riskstudy.document.schema import Measure
from riskstudy.problems import Problem, refuse_if_any
from riskstudy.translation import gettext as _

Choices = NDArray[np.bool_]
"""A row for each combination, and a column for each measure."""


class WhatIf:
    """The measures must be free of faults in this study. Raises OverBudget where it cannot be solved exactly."""

    def __init__(
        self, study: PreparedStudy, measures: Sequence[Measure], risk: RiskResult | None, budget: Budget
    ) -> None:
        budget.check()
        self.measures, self._study, self._budget = list(measures), study, budget
        self._network = network = study.network.copy()
        self._switches = {
            target: self._add_switch(network.node(target))
            for target in dict.fromkeys(each.target for each in measures if self._needs_switch(each))
        }
        document = study.document
        sequences = Sequences(network, document, study.top, shares_of(document)) if document.event_trees else None
        nodes = [study.top, *(sequences.outcome_nodes() if sequences else ())]
        logic = network.compile(study.top, budget, nodes)
        if not logic.unfinished.isdisjoint(nodes):
            raise OverBudget(logic.stopped_by or "time")
        self.evaluator = ObjectiveEvaluator(document, network, logic, sequences, risk)
        self.base: Figures = self.evaluator.figures(self.read(np.zeros((1, len(measures)), bool), budget)[0])

    def effect(self, ids: Collection[str]) -> Effect:
        """Raises InputError for an unknown id, or for alternatives."""
        refuse_if_any(self._problems(ids))
        return self.effects(np.array([[each.id in ids for each in self.measures]], bool))[0]

    def effects(self, choices: Choices) -> list[Effect]:
        found: list[Effect] = []
        for row, reading in zip(choices, self.read(choices, self._budget), strict=True):
            taken = [self.measures[column] for column in np.flatnonzero(row)]
            costs = [each.cost for each in taken if each.cost is not None]
            cost = math.fsum(costs) if len(costs) == len(taken) else None
            found.append({**self.evaluator.figures(reading), "measures": [each.id for each in taken], "cost": cost})
        return found

    def read(self, choices: Choices, budget: Budget) -> Array:
        parts = [
            self.evaluator.read(self._variables(choices[rows]), budget) for rows in self.evaluator.chunks(len(choices))
        ]
        return np.concatenate(parts) if parts else np.empty((0, len(self.evaluator.columns) + 1))

    def _problems(self, ids: Collection[str]) -> list[Problem]:
        known = {each.id: each for each in self.measures}
        unknown = _("“%(id)s” is not a measure of this study.")
        clash = _("“%(one)s” and “%(other)s” are alternatives. Take only one of them.")
        return [
            *(Problem("unknown_id", "", unknown % {"id": id_}, id_) for id_ in ids if id_ not in known),
            *(
                Problem("alternatives", "", clash % {"one": one.name, "other": other.name}, other.id)
                for one, other in combinations([each for each in self.measures if each.id in ids], 2)
                if one.excludes(other)
            ),
        ]

    def _needs_switch(self, measure: Measure) -> bool:
        # A member's figure of 0 would also rid the other members of their common cause.
        is_member = measure.target in self._network.outputs
        return measure.target not in self._study.columns or (is_member and measure.kind == "remove")

    def _add_switch(self, node: str) -> tuple[int, int]:
        """The columns of two chances: that the node is let occur, and that it is made to."""
        network = self._network
        network.gates[before := f"{node}\twithout measures"] = network.gates[node]
        let, made = network.extra(f"{node}\tlet", 1.0), network.extra(f"{node}\tmade", 0.0)
        network.gates[node] = Gate("or", [network.all_of(f"{node}\tif let", [before, let]), made])
        return network.column_of_extra(let), network.column_of_extra(made)

    def _variables(self, choices: Choices) -> Array:
        """Factors act first, then standby units, then removals, whatever the order of the measures."""
        study = self._study
        taken = [(measure, rows) for measure, rows in zip(self.measures, choices.T, strict=True) if rows.any()]
        figures = study.rows(len(choices))
        for measure, rows in taken:
            if measure.factor is not None and not measure.works_if_occurs and measure.target in study.columns:
                figures[rows, study.columns[measure.target]] *= measure.factor
        np.minimum(figures, 1.0, out=figures)
        for measure, rows in taken:
            if measure.works_if_occurs and measure.target in study.columns:
                _raise_success(figures, rows, study.columns[measure.target], measure)
        variables = self._network.completed(study.variables(figures))
        for measure, rows in taken:
            if measure.target not in study.columns:
                self._turn_switch(variables, rows, measure)
            elif measure.kind == "standby":
                at = rows, study.columns[measure.target]
                variables[at] = _with_standby(variables[at], figures[at], measure)
        for measure, rows in taken:
            if measure.kind == "remove":
                for column in self._switches.get(measure.target) or [study.columns[measure.target]]:
                    variables[rows, column] = 0.0
        return np.clip(variables, 0.0, 1.0)

    def _turn_switch(self, variables: Array, rows: Choices, measure: Measure) -> None:
        let, made = self._switches[measure.target]
        if measure.works_if_occurs:
            _raise_success(variables, rows, made, measure)
        elif measure.factor is not None:
            variables[rows, let] *= measure.factor
        elif measure.kind == "standby":
            variables[rows, let] *= _any_of(measure.beta, measure.switch_failure, measure.standby_probability)


def _raise_success(values: Array, rows: Choices, column: int, measure: Measure) -> None:
    values[rows, column] += (1 - values[rows, column]) * (1 - (measure.factor or 0.0))


def _any_of(*chances: float | None) -> float:
    total = 0.0
    for chance in chances:
        total += (1 - total) * (chance or 0.0)
    return total


def _with_standby(alone: Array, figure: Array, measure: Measure) -> Array:
    """That the unit fails, and so does the switch-over or the standby.

    `alone` is below `figure` for a member of a common-cause group, whose common causes strike the standby too.
    """
    standby = alone
    if measure.standby_probability is not None:
        standby = measure.standby_probability * np.divide(alone, figure, out=np.ones_like(alone), where=figure > 0)
    common, switch = (measure.beta or 0.0) * np.minimum(alone, standby), measure.switch_failure or 0.0
    return np.asarray(common + (1 - common) * (alone - common) * (switch + (1 - switch) * (standby - common)))
