"""What operating records add to the results: each event's working, and the study period by period."""

import heapq
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from analysis.calculation.bayesian_update import BayesianUpdate
from analysis.calculation.bow_tie import BowTie
from analysis.calculation.results import PeriodResult, Results, UpdatedPeriod, Updating
from analysis.calculation.study import CompiledStudy, PreparedStudy
from analysis.calculation.warnings import warning
from analysis.logic import Budget, OverBudget
from riskstudy.document.schema import Document, Event

DISAGREEMENT_BELOW = 0.01
_WEAKER_BY = 10


def add_updating(results: Results, study: PreparedStudy) -> None:
    for event in study.document.events if study.updates else ():
        if not event.records:
            continue
        found = results["events"][event.id]["updating"] = working(study, event)
        if found["disagrees"]:
            values = {
                "failures": found["failures"],
                "exposure": round(found["exposure"]) if found["exposure"] >= 100 else found["exposure"],
                "prior": found["prior_probability"],
                "own": found["records_probability"] or 0.0,
                "updated": results["events"][event.id]["probability"],
                "weight": found["weaker_weight"],
                "weaker": found["weaker_probability"],
            }
            results["warnings"].append(warning(f"records_disagree_{found['over']}", event.id, **values))


def working(study: PreparedStudy, event: Event) -> Updating:
    """For an event that has records."""
    update, prior, hours = study.updates[event.id], study.priors[event.id], study.document.mission_time_hours
    figure = update.prior_figure(prior, hours)
    weight, chance = float(update.weight_for(figure)), update.chance(figure)

    def prior_share(exposure: float) -> float:
        return weight / (weight + exposure) if exposure and weight < math.inf else 1.0

    periods: list[UpdatedPeriod] = []
    for period, so_far in _so_far(event, update):
        periods.append(
            {
                "period": period,
                "failures": sum(record.failures for record in event.records if record.period == period),
                "exposure": sum(record.exposure for record in event.records if record.period == period),
                "probability": so_far.point(prior, hours),
                "prior_share": prior_share(so_far.exposure),
            }
        )
    own = update.failures / update.exposure if update.exposure else None
    found: Updating = {
        "over": "hours" if update.over_hours else "demands",
        "prior_probability": prior,
        "prior": _finite(figure),
        "prior_weight": _finite(weight),
        "failures": update.failures,
        "exposure": update.exposure,
        "records_estimate": _finite(own),
        "records_probability": None if own is None else float(update.as_probability(own, hours)),
        "updated": _finite(float(update.updated(figure))),
        "prior_share": prior_share(update.exposure),
        "chance": chance,
        "disagrees": chance < DISAGREEMENT_BELOW,
        "periods": periods,
    }
    if found["disagrees"]:
        weaker = float(f"{min(update.exposure, weight / _WEAKER_BY or math.inf):.2g}")
        found["weaker_weight"] = weaker
        found["weaker_probability"] = replace(update, weight=weaker).point(prior, hours)
    return found


def _finite(value: float | None) -> float | None:
    return None if value == math.inf else value


def _so_far(event: Event, update: BayesianUpdate) -> Iterator[tuple[str, BayesianUpdate]]:
    """The update by the records up to the end of each of the event's periods."""
    totals: dict[str, tuple[int, float]] = {}
    for record in event.records:
        failures, exposure = totals.get(record.period, (0, 0))
        totals[record.period] = failures + record.failures, exposure + record.exposure
    so_far = replace(update, failures=0, exposure=0)
    for period, (failures, exposure) in totals.items():
        so_far = replace(so_far, failures=so_far.failures + failures, exposure=so_far.exposure + exposure)
        yield period, so_far


def periods_in_order(document: Document) -> list[str]:
    """In the order in which every event lists them. What that leaves open goes by name, with numbers by their size."""
    sorter = TopologicalSorter[str]()
    for event in document.events:
        listed = dict.fromkeys(record.period for record in event.records)
        for period in listed:
            sorter.add(period)
        for earlier, later in pairwise(listed):
            sorter.add(later, earlier)
    try:
        sorter.prepare()
    except CycleError:
        return sorted({record.period for event in document.events for record in event.records}, key=_by_name)
    ordered: list[str] = []
    ready: list[tuple[list[str | int], str]] = []
    while sorter.is_active():
        for period in sorter.get_ready():
            heapq.heappush(ready, _by_name(period))
        ordered.append(heapq.heappop(ready)[1])
        sorter.done(ordered[-1])
    return ordered


def _by_name(period: str) -> tuple[list[str | int], str]:
    return [int(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d+)", period))], period


def add_by_period(results: Results, study: CompiledStudy, bow_tie: BowTie | None, budget: Budget) -> None:
    if not study.updates:
        return
    periods, hours = periods_in_order(study.document), study.document.mission_time_hours
    recorded = [event for event in study.document.events if event.records]
    figures = study.prior_figures.copy()
    changes: dict[str | None, list[tuple[str, int, float]]] = {period: [] for period in (None, *periods)}
    for event in recorded:
        for record in event.records:
            changes[record.period].append((event.id, record.failures, record.exposure))
    so_far = {id_: replace(each, failures=0, exposure=0) for id_, each in study.updates.items()}
    found: list[PeriodResult] = []
    try:
        for period, records in changes.items():
            budget.check()
            for id_, failures, exposure in records:
                was = so_far[id_]
                so_far[id_] = replace(was, failures=was.failures + failures, exposure=was.exposure + exposure)
                figures[study.columns[id_]] = so_far[id_].point(study.priors[id_], hours)
            variables = study.variables(figures)
            top = float(study.logic.probabilities(variables).true[0])
            found.append({"period": period, "top": top, "outcomes": bow_tie.outcomes_at(variables) if bow_tie else {}})
    except OverBudget:
        results["warnings"].append(warning("periods_unavailable"))
        return
    results["by_period"] = found
