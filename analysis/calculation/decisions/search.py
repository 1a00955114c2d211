"""The set of measures that lowers a figure most within a budget."""

from contextlib import suppress

import numpy as np

from analysis.calculation.decisions.results import BestSet
from analysis.calculation.decisions.what_if import Choices, WhatIf
from analysis.calculation.network import Array
from analysis.logic import Budget, OverBudget
from riskstudy import limits

_ROUNDING = 1e-12


def best_set(what_if: WhatIf, objective: str, money: float, budget: Budget) -> BestSet:
    """Among the open measures that have a cost. Of equally good sets, the cheapest. `objective` is TOP or RISK."""
    search = _Search(what_if, objective, money, budget)
    exhaustive = False
    with suppress(OverBudget):
        search.climb()
        if (every := search.every_set()) is not None:
            search.tried = 0
            for rows in what_if.evaluator.chunks(len(every)):
                search.consider(every[rows])
            exhaustive = True
    return {
        **what_if.effects(search.best[None])[0],
        "objective": objective,
        "budget": money,
        "exhaustive": exhaustive,
        "tried": search.tried,
        "uncosted": [each.id for each in what_if.measures if each.is_open and each.cost is None],
    }


class _Search:
    def __init__(self, what_if: WhatIf, objective: str, money: float, budget: Budget) -> None:
        measures = what_if.measures
        self._what_if, self._column, self._budget = what_if, what_if.evaluator.columns[objective], budget
        self._money = money * (1 + _ROUNDING)
        self._costs = np.array([each.cost or 0.0 for each in measures])
        self._clashes = np.array([one.excludes(other) for one in measures for other in measures], float)
        self._clashes = self._clashes.reshape(len(measures), len(measures))
        self._singles = np.eye(len(measures), dtype=bool)[[each.is_open and each.cost is not None for each in measures]]
        self._none = self.best = np.zeros(len(measures), bool)
        self._lowest, self.tried = np.inf, 0

    def consider(self, sets: Choices) -> Array:
        """Keep the best of these if it beats the best so far, and return their values."""
        self._budget.check()
        values = self._what_if.read(sets, self._budget)[:, self._column]
        self.tried += len(sets)
        rivals, heights = np.vstack([self.best, sets]), np.append(self._lowest, values)
        self._lowest = heights.min()
        rivals = rivals[heights <= self._lowest * (1 + _ROUNDING)]
        self.best = rivals[np.lexsort((rivals.sum(axis=1), rivals @ self._costs))[0]]
        return values

    def every_set(self) -> Choices | None:
        """All that the money can buy, or None if there are too many."""
        sets = self._none[None]
        for single in self._singles:
            sets = np.vstack([sets, self._allowed(sets | single)])
            if len(sets) > limits.MEASURE_SETS:
                return None
        return sets

    def climb(self) -> None:
        """Add what brings most for its cost until nothing fits, then add, drop or swap one while that helps."""
        held, value = self._none, self.consider(self._none[None])[0]
        while len(grown := self._grown(held)):
            values = self.consider(grown)
            prices = (grown & ~held) @ self._costs + _ROUNDING * (self._money or 1.0)
            if (worth := (value - values) / prices).max() <= 0:
                break
            held, value = grown[worth.argmax()], values[worth.argmax()]
        seen = set()
        while (held := self.best).tobytes() not in seen:
            seen.add(held.tobytes())
            dropped = held & ~self._singles[(self._singles & held).any(axis=1)]
            self.consider(np.vstack([dropped, *map(self._grown, [held, *dropped])]))

    def _grown(self, held: Choices) -> Choices:
        return self._allowed(held | self._singles[~(self._singles & held).any(axis=1)])

    def _allowed(self, sets: Choices) -> Choices:
        sets = sets[sets @ self._costs <= self._money]
        return np.asarray(sets[~((sets @ self._clashes > 0) & sets).any(axis=1)])
