"""Bayesian updating of one event by its operating records: a beta prior over demands, a gamma prior over hours.

A *figure* here is what the prior is about: a probability over demands, and a rate over hours.
"""

import math
from dataclasses import dataclass

import numpy as np

from riskstudy.document.figures import rate_of
from riskstudy.document.formulas.laws import Value
from riskstudy.document.schema import Event

PRIOR_FAILURES = 0.5
"""Unless a weight is set, the prior counts for as many demands or hours as would give this many failures."""
_TAIL_TERMS = 20_000
_STIRLING_FROM = 1e6


@dataclass(frozen=True)
class BayesianUpdate:
    over_hours: bool
    failures: int
    exposure: float
    weight: float | None
    rate: float | None
    """Of an event that is given by one: its probability may be too near 1 to give the rate back."""

    @classmethod
    def of(cls, event: Event) -> "BayesianUpdate":
        failures, exposure = sum(each.failures for each in event.records), sum(each.exposure for each in event.records)
        return cls(event.records[0].hours is not None, failures, exposure, event.prior_weight, rate_of(event))

    def point(self, prior: float, hours: float) -> float:
        return float(self.as_probability(self.updated(self.prior_figure(prior, hours)), hours))

    def updated_probability(self, prior: Value, hours: Value) -> Value:
        """For any probabilities of this event: the ends of a band, draws, or its course in time."""
        return self.as_probability(self.updated(self._as_figure(prior, hours)), hours)

    def prior_figure(self, prior: float, hours: float) -> float:
        return float(self._as_figure(prior, hours)) if self.rate is None else self.rate

    def weight_for(self, figure: Value) -> Value:
        with np.errstate(divide="ignore", over="ignore"):
            return np.divide(PRIOR_FAILURES, figure) if self.weight is None else self.weight

    def updated(self, figure: Value) -> Value:
        """A prior of 0 stays there."""
        prior_failures = PRIOR_FAILURES if self.weight is None else self.weight * figure
        with np.errstate(divide="ignore", over="ignore"):
            updated = np.divide(prior_failures + self.failures, self.weight_for(figure) + self.exposure)
        return np.where(figure > 0, updated, 0.0)

    def as_probability(self, figure: Value, hours: Value) -> Value:
        with np.errstate(over="ignore"):
            return -np.expm1(-figure * hours) + 0.0 if self.over_hours else np.minimum(figure, 1.0)

    def _as_figure(self, probability: Value, hours: Value) -> Value:
        if not self.over_hours:
            return probability
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where(np.greater(hours, 0), -np.log1p(-probability) / hours + 0.0, 0.0)

    def chance(self, figure: float) -> float:
        """How probable the prior made this many failures or more, or this many or fewer, whichever is less."""
        weight, seen = float(self.weight_for(figure)), self.failures
        if not self.exposure:
            return 1.0
        if weight == math.inf or weight * figure == 0:
            return float(not seen)
        if self.over_hours and not math.isfinite(weight * figure):
            return 0.0
        if not self.over_hours and weight * (1 - figure) == 0:
            return float(seen == self.exposure)
        masses = self._predicted(weight, figure, seen + _TAIL_TERMS)
        below, at_least = float(masses[:seen].sum()), float(masses[seen:].sum())
        # A far tail is summed, as subtracting would leave only rounding of it.
        return min(below + float(masses[seen]), 1 - below if 1 - below > 1e-6 else at_least, 1.0)

    def _predicted(self, weight: float, figure: float, most: int) -> Value:
        """The prior's probability of 0, 1, … failures: negative binomial over hours, beta-binomial over demands."""
        a, n = weight * figure, self.exposure
        counts = np.arange(most if self.over_hours else min(most, int(n)), dtype=float)
        steps = np.log(a + counts) - np.log1p(counts)
        if self.over_hours:
            log_none = -a * math.log1p(n / weight)
            steps += math.log(n) - math.log(weight + n)
        else:
            b = weight * (1 - figure)
            log_none = _log_rising(b, min(a, n)) - _log_rising(b + max(a, n), min(a, n))
            steps += np.log(n - counts) - np.log(b + (n - counts - 1))
        return np.exp(np.minimum(log_none + np.concatenate([[0.0], np.cumsum(steps)]), 0))


def _log_rising(x: float, shift: float) -> float:
    """ln Γ(x + shift) − ln Γ(x), also where x is so large that the two would cancel."""
    if x < _STIRLING_FROM:
        return math.lgamma(x + shift) - math.lgamma(x)
    return (x - 0.5) * math.log1p(shift / x) + shift * (math.log(x + shift) - 1) - shift / x / (x + shift) / 12
