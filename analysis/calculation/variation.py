"""The events under the top whose probability varies, with time or from trial to trial."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.calculation.study import Array, CompiledStudy
from riskstudy.document.figures import event_expression, parameter_expressions
from riskstudy.document.formulas.evaluation import Draws, Worked, many_values
from riskstudy.document.formulas.functions import PROBABILITY
from riskstudy.document.formulas.syntax import Expression, Name, parts

_CELLS_AT_ONCE = 2**22


class Rows(NamedTuple):
    probabilities: Array
    undefined: NDArray[np.bool_]
    """The rows in which some formula has no value."""
    limited: dict[str, int]
    """For each event, in how many rows something had to be moved into its range."""


class Variation:
    def __init__(self, study: CompiledStudy, varies: Callable[[Expression], bool]) -> None:
        """`varies` picks out the parts of a formula that vary by themselves."""
        self._study = study
        candidates = {
            event.id: expression
            for event in study.document.events
            if (event.probability is None or event.uncertainty)
            and event.id in study.bearing_on_top
            and (expression := event_expression(event)) is not None
        }
        self._parameters: dict[str, Expression] = {}

        def is_varied(expression: Expression) -> bool:
            return any(
                varies(part) or (isinstance(part, Name) and part.id in self._parameters) for part in parts(expression)
            )

        self._all_parameters = parameter_expressions(study.document, candidates.values())
        for id_, expression in self._all_parameters.items():
            if is_varied(expression):
                self._parameters[id_] = expression
        self.events = {id_: expression for id_, expression in candidates.items() if is_varied(expression)}

    def all_parts(self) -> Iterator[Expression]:
        for expression in (*self._parameters.values(), *self.events.values()):
            yield from parts(expression)

    def chunks(self, count: int) -> Iterator[slice]:
        """Runs of rows that fit in memory. They depend on the model alone, so a seed gives the same draws anywhere."""
        size = max(_CELLS_AT_ONCE // (len(self._study.point) + len(self._parameters)), 1)
        return (slice(start, min(start + size, count)) for start in range(0, count, size))

    def rows(self, count: int, hours: float | Array, draws: Draws | None = None) -> Rows:
        parameters = {id_: Worked(self._study.given.parameters[id_]) for id_ in self._all_parameters}
        for id_, expression in self._parameters.items():
            parameters[id_] = many_values(expression, parameters, hours, draws, None)
        by_event = np.repeat(self._study.figures[:, None], count, axis=1)
        undefined, limited = np.zeros(count, dtype=bool), {}
        for id_, expression in self.events.items():
            worked = many_values(expression, parameters, hours, draws, PROBABILITY)
            update = self._study.updates.get(id_)
            value = update.updated_probability(worked.value, hours) if update else worked.value
            by_event[self._study.columns[id_]] = value
            undefined |= worked.undefined
            if worked.limited is not False and np.any(worked.limited):
                limited[id_] = int(np.broadcast_to(worked.limited, count).sum())
        return Rows(self._study.variables(by_event.T), undefined, limited)
