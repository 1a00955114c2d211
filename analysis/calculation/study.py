"""A study as the engine takes it: logic, and the probabilities of its variables."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.calculation.bayesian_update import BayesianUpdate
from analysis.calculation.network import Array, Network, network_of
from analysis.calculation.results import MethodResult
from analysis.logic import Budget, CompiledModel
from elicitation.fuzzy.estimates import Estimate, estimates
from elicitation.fuzzy.numbers import ALPHAS
from riskstudy.document.checks import require_analysable
from riskstudy.document.checks.records import zero_prior_problem
from riskstudy.document.dependence import ImpliedEvent, implied_events, level_shares
from riskstudy.document.figures import PointValues, point_values
from riskstudy.document.schema import Document
from riskstudy.problems import refuse_if_any

__all__ = ["Array", "CompiledStudy", "PreparedStudy", "compile_study", "prepare_checked", "prepare_study"]


class Group(NamedTuple):
    """Columns of a common-cause group, and how much of the lowest probability each member does not have to itself."""

    members: list[int]
    causes: list[int]
    shared: float


@dataclass(frozen=True)
class PreparedStudy:
    """*Figures* are the probabilities of the study's events. `variables` turns them into what the engine takes."""

    document: Document
    top: str
    network: Network
    columns: dict[str, int]
    """Each event's place among the figures, and among the variables. House events have none."""
    implied: list[ImpliedEvent]
    given: PointValues
    fuzzy: dict[str, Estimate]
    """Like `given`, as they were before any operating record."""

    @cached_property
    def updates(self) -> dict[str, BayesianUpdate]:
        return {event.id: BayesianUpdate.of(event) for event in self.document.events if event.records}

    @cached_property
    def priors(self) -> dict[str, float]:
        return self._priors_with(self.fuzzy)

    @cached_property
    def prior_figures(self) -> Array:
        return np.array([self.priors[id_] for id_ in self.columns], dtype=float)

    @cached_property
    def figures(self) -> Array:
        return self._updated(self.priors)

    @cached_property
    def point(self) -> Array:
        return self.variables(self.figures)

    def point_with(self, fuzzy: Mapping[str, Estimate]) -> Array:
        return self.variables(self._updated(self._priors_with(fuzzy)))

    def rows(self, count: int) -> Array:
        """The figures, once for each row, to be varied."""
        return np.tile(self.figures, (count, 1))

    def variables(self, figures: Array) -> Array:
        """For a vector of figures, or for rows of them."""
        if not self.implied and not self.groups:
            return figures
        factors = np.broadcast_to([each.factor for each in self.implied], (*figures.shape[:-1], len(self.implied)))
        variables = np.concatenate([figures, factors], axis=-1)
        for members, causes, shared in self.groups:
            least = figures[..., members].min(axis=-1, keepdims=True)
            variables[..., members] -= shared * least
            variables[..., causes] *= least
        return variables

    @cached_property
    def fuzzy_ranges(self) -> tuple[Array, Array]:
        """The figures' low and high ends, with a row for each of ALPHAS."""
        low, high = self.rows(len(ALPHAS)), self.rows(len(ALPHAS))
        for id_, estimate in self.fuzzy.items():
            cuts = np.array(estimate.cuts)
            if id_ in self.updates:
                cuts = self.updates[id_].updated_probability(cuts, self.document.mission_time_hours)
            # Rounding can cross the ends of a very narrow cut.
            low[:, self.columns[id_]], high[:, self.columns[id_]] = np.sort(cuts).T
        return low, high

    def variable_ranges(self, low: Array, high: Array) -> tuple[Array, Array]:
        """Rows of ranges that hold the variables wherever the figures lie in theirs.

        A member's chance of failing alone rises with its own figure and falls with those of the others.
        """
        least, most = self.variables(low), self.variables(high)
        for members, _causes, shared in self.groups:
            lows, highs = low[:, members], high[:, members]
            lowest, next_lowest = np.hsplit(np.sort(lows)[:, :2], 2)
            others_lowest = np.where(lows == lowest, next_lowest, lowest)
            least[:, members] = lows - shared * np.minimum(lows, highs.min(axis=1, keepdims=True))
            most[:, members] = highs - shared * np.minimum(highs, others_lowest)
        return least, most

    @cached_property
    def groups(self) -> list[Group]:
        causes: dict[str, list[int]] = {group.id: [] for group in self.document.common_causes}
        for column, each in enumerate(self.implied, len(self.columns)):
            if each.kind == "common_cause":
                causes[each.owner].append(column)
        return [
            Group([self.columns[id_] for id_ in group.members], causes[group.id], 1 - level_shares(group)[1])
            for group in self.document.common_causes
        ]

    @cached_property
    def under_top(self) -> set[str]:
        """The top, and all the gates, events and implied events below it."""
        return self.below([self.top])

    @cached_property
    def bearing_on_top(self) -> set[str]:
        """With the events that share a common cause with one under the top."""
        groups = (group.members for group in self.document.common_causes)
        return self.under_top.union(*(members for members in groups if not self.under_top.isdisjoint(members)))

    def below(self, ids: list[str]) -> set[str]:
        inputs_of = {gate.id: gate.inputs for gate in self.document.gates}
        found, pending = set(ids), list(ids)
        while pending:
            for id_ in inputs_of.get(pending.pop(), ()):
                if id_ not in found:
                    found.add(id_)
                    pending.append(id_)
        owners = ((each.id, each.among if each.kind == "common_cause" else [each.owner]) for each in self.implied)
        return found | {id_ for id_, above in owners if not found.isdisjoint(above)}

    def _priors_with(self, fuzzy: Mapping[str, Estimate]) -> dict[str, float]:
        return self.given.events | {id_: estimate.probability for id_, estimate in fuzzy.items()}

    def _updated(self, priors: Mapping[str, float]) -> Array:
        figures = np.array([priors[id_] for id_ in self.columns], dtype=float)
        for id_, update in self.updates.items():
            figures[self.columns[id_]] = update.point(priors[id_], self.document.mission_time_hours)
        return figures


@dataclass(frozen=True)
class CompiledStudy(PreparedStudy):
    logic: CompiledModel


def prepare_study(document: Document) -> PreparedStudy:
    """Raises InputError for a study that is faulty or unfinished."""
    require_analysable(document)
    return prepare_checked(document)


def prepare_checked(document: Document) -> PreparedStudy:
    assert document.top is not None
    implied = implied_events(document)
    network = network_of(document, implied)
    columns = {id_: column for column, id_ in enumerate(network.variables[: len(network.variables) - len(implied)])}
    study = PreparedStudy(
        document, document.top, network, columns, implied, point_values(document), estimates(document)
    )
    if stuck := {id_ for id_, each in study.updates.items() if each.failures and not study.priors[id_]}:
        refuse_if_any(zero_prior_problem(event) for event in document.events if event.id in stuck)
    return study


def compile_study(document: Document, budget: Budget) -> CompiledStudy:
    study = prepare_study(document)
    logic = study.network.compile(study.top, budget)
    return CompiledStudy(
        document, study.top, study.network, study.columns, study.implied, study.given, study.fuzzy, logic
    )


def method_of(document: Document) -> MethodResult:
    return {
        "aggregation": document.method.aggregation,
        "beta": document.method.beta,
        "defuzzification": document.method.defuzzification,
        "mission_time_hours": document.mission_time_hours,
    }
