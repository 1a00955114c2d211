"""The figures that a decision rests on, for many rows of variables at once."""

from collections.abc import Iterator

import numpy as np

from analysis.calculation.bow_tie import Sequences
from analysis.calculation.decisions.results import Figures
from analysis.calculation.network import Array, Network
from analysis.consequence.results import RiskResult
from analysis.logic import Budget, CompiledModel
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.schema import HOURS_IN_A_YEAR, Document

TOP, RISK, OUTCOME, PLACE = "top", "risk", "outcome:", "place:"
_CELLS_AT_ONCE = 2**22


class ObjectiveEvaluator:
    """Each figure is a weighted sum of nodes' probabilities: a risk too, as harm does not depend on frequency."""

    def __init__(
        self,
        document: Document,
        network: Network,
        logic: CompiledModel,
        sequences: Sequences | None,
        risk: RiskResult | None,
    ) -> None:
        assert document.top is not None
        self._logic, self._width = logic, len(network.variables) + len(network.extras)
        terms = [(TOP, 1.0, document.top)]
        if sequences:
            terms += [(OUTCOME + id_, *term) for id_, term in sequences.totals.items()]
            terms += _risk_terms(document, sequences, risk) if risk else []
        self._nodes = list(dict.fromkeys(node for _name, _weight, node in terms))
        self.columns = {name: column for column, name in enumerate(dict.fromkeys(name for name, *_rest in terms))}
        self._weights = np.zeros((len(self._nodes), len(self.columns)))
        rows = {node: row for row, node in enumerate(self._nodes)}
        for name, weight, node in terms:
            self._weights[rows[node], self.columns[name]] += weight

    def chunks(self, count: int) -> Iterator[slice]:
        size = max(_CELLS_AT_ONCE // max(self._width, 1), 1)
        return (slice(start, start + size) for start in range(0, count, size))

    def read(self, variables: Array, budget: Budget) -> Array:
        """For each row, the figures by `columns`, and last the reliability."""
        found = self._logic.probabilities(variables, self._nodes, budget)
        return np.column_stack([found.true @ self._weights, found.false[:, 0]])

    def figures(self, reading: Array) -> Figures:
        named = dict(zip(self.columns, reading[:-1].tolist(), strict=True))

        def starting(prefix: str) -> dict[str, float]:
            return {name.removeprefix(prefix): value for name, value in named.items() if name.startswith(prefix)}

        return {
            "probability": named[TOP],
            "reliability": float(reading[-1]),
            "outcomes": starting(OUTCOME),
            "expected_deaths": named.get(RISK),
            "individual_risk": starting(PLACE),
        }


def objectives_of(figures: Figures) -> list[str]:
    outcomes = [OUTCOME + id_ for id_ in figures["outcomes"]]
    places = [PLACE + id_ for id_ in figures["individual_risk"]]
    return [TOP, *outcomes, *([RISK] if figures["expected_deaths"] is not None else []), *places]


def usual_objective(figures: Figures) -> str:
    """The expected deaths if the study has them, and else the top event."""
    return TOP if figures["expected_deaths"] is None else RISK


def figure_of(figures: Figures, objective: str) -> float:
    if objective.startswith(OUTCOME):
        return figures["outcomes"][objective.removeprefix(OUTCOME)]
    if objective.startswith(PLACE):
        return figures["individual_risk"][objective.removeprefix(PLACE)]
    return figures["probability"] if objective == TOP else figures["expected_deaths"] or 0.0


def _risk_terms(document: Document, sequences: Sequences, risk: RiskResult) -> Iterator[tuple[str, float, str]]:
    harm = {each["id"]: each for each in risk["scenarios"]}
    for (tree, outcome), scenarios in ties(document).items():
        share, node = sequences.in_tree[tree][outcome]
        for scenario in scenarios:
            weight = share * scenario.share * HOURS_IN_A_YEAR / document.mission_time_hours
            if risk["expected_deaths"] is not None:
                yield RISK, weight * harm[scenario.id]["deaths"], node
            for place, chance in harm[scenario.id]["at_places"].items():
                yield PLACE + place, weight * chance, node
