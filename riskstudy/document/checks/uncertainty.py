"""Checks on formulas, parameters, distributions and the simulation's settings."""

import math
from collections.abc import Iterator
from itertools import islice

from riskstudy import limits
from riskstudy.document.checks.common import Suggester, part_problem
from riskstudy.document.checks.structure import CYCLES_TOLD, cycles
from riskstudy.document.figures import names_used, point_values, rate_of
from riskstudy.document.formulas.syntax import RESERVED_NAMES
from riskstudy.document.schema import SPREAD_KEYS, Document, Event, Parameter, Simulation, Uncertainty
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _


def faults(document: Document) -> Iterator[Problem]:
    yield from _parameter_faults(document.parameters)
    yield from _formula_faults(document)
    for event in document.events:
        if event.uncertainty and (fault := _event_uncertainty_fault(event, event.uncertainty)):
            yield part_problem(event, "bad_uncertainty", fault, "uncertainty")
    yield from _simulation_faults(document.simulation)


def _parameter_faults(parameters: list[Parameter]) -> Iterator[Problem]:
    by_id = {parameter.id: parameter for parameter in parameters}
    for parameter in parameters:
        if parameter.id in RESERVED_NAMES:
            message = _("“%(id)s” has a meaning of its own in a formula. Choose another id.") % {"id": parameter.id}
            yield part_problem(parameter, "reserved_id", message, "id")
        if parameter.value is not None and parameter.formula is not None:
            yield part_problem(
                parameter, "several_figures", _("A parameter has a value or a formula, not both."), "value"
            )
        if parameter.uncertainty is None:
            continue
        if parameter.value is None:
            message = _("An uncertainty needs a value beside it. In a formula, write a distribution instead.")
            yield part_problem(parameter, "bad_uncertainty", message, "uncertainty")
        elif fault := _uncertainty_fault(parameter.uncertainty, parameter.value):
            yield part_problem(parameter, "bad_uncertainty", fault, "uncertainty")
    uses = {id_: names_used(parameter.formula) for id_, parameter in by_id.items()}
    for cycle in islice(cycles(uses), CYCLES_TOLD):
        message = _("A parameter cannot rest on itself, but there is a cycle: %(cycle)s.")
        yield part_problem(by_id[cycle[0]], "cycle", message % {"cycle": " → ".join(cycle)}, "formula")


def _formula_faults(document: Document) -> Iterator[Problem]:
    candidates: list[Event | Parameter] = [*document.parameters, *document.events]
    owners = [owner for owner in candidates if owner.formula is not None]
    if not owners:
        return
    values, suggest = point_values(document), Suggester()
    known = {parameter.id for parameter in document.parameters} | RESERVED_NAMES
    for owner in owners:
        errors = values.event_errors if isinstance(owner, Event) else values.parameter_errors
        if owner.id in errors:
            yield part_problem(owner, "bad_formula", errors[owner.id], "formula")
        for name in names_used(owner.formula):
            if name not in known:
                message = _("The formula uses “%(id)s”, which is not a parameter of this study.") % {"id": name[:200]}
                yield part_problem(owner, "unknown_id", suggest(message, name, known), "formula")


def _event_uncertainty_fault(event: Event, uncertainty: Uncertainty) -> str | None:
    if event.mtbf_hours is not None and uncertainty.distribution != "lognormal":
        return _("An MTBF takes a lognormal uncertainty only. For another distribution, give the failure rate.")
    mean = rate_of(event) if event.probability is None else event.probability
    if mean is None:
        return _("An uncertainty needs a probability, a failure rate or an MTBF beside it.")
    return _uncertainty_fault(uncertainty, mean)


def _uncertainty_fault(uncertainty: Uncertainty, mean: float) -> str | None:
    distribution, spread = uncertainty.distribution, uncertainty.spread
    given = {key for key in SPREAD_KEYS.values() if getattr(uncertainty, key) is not None}
    if spread is None or len(given) > 1:
        message = _("The %(distribution)s distribution takes one number for its spread, “%(key)s”.")
        return message % {"distribution": distribution, "key": SPREAD_KEYS[distribution]}
    if distribution == "lognormal" and spread < 1:
        return _("An error factor must be at least 1.")
    if spread < 0:
        return _("A spread cannot be negative.")
    if distribution in ("lognormal", "gamma") and mean <= 0:
        return _("The %(distribution)s distribution needs a figure above 0.") % {"distribution": distribution}
    if distribution == "beta" and not 0 < mean < 1:
        return _("The beta distribution needs a figure above 0 and below 1.")
    if distribution == "beta" and spread >= (widest := math.sqrt(mean * (1 - mean))):
        message = _("A beta distribution with this mean must have a standard deviation below %(limit)s.")
        return message % {"limit": f"{widest:.6g}"}
    return None


def _simulation_faults(simulation: Simulation) -> Iterator[Problem]:
    if not limits.FEWEST_TRIALS <= simulation.trials <= limits.TRIALS:
        message = _("The number of trials must be from %(fewest)s to %(most)s.")
        message %= {"fewest": limits.FEWEST_TRIALS, "most": f"{limits.TRIALS:,}"}
        yield Problem("out_of_range", "simulation.trials", message, field="trials")
    if not 0 <= simulation.seed <= limits.SEED:
        message = _("The seed must be from 0 to %(most)s.") % {"most": f"{limits.SEED:,}"}
        yield Problem("out_of_range", "simulation.seed", message, field="seed")


def gaps(document: Document) -> Iterator[Problem]:
    for parameter in document.parameters:
        if parameter.value is None and parameter.formula is None:
            yield part_problem(parameter, "no_figure", _("It has no value yet."), "value")
