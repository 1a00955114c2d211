"""A run with the study's present measures, budget and reference figures. Tabs, API and reports all read this."""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cached_property
from typing import cast

from django.db import IntegrityError, transaction

from analysis.calculation import Results
from analysis.calculation.budgets import start_budget
from analysis.calculation.decisions import amendments
from analysis.calculation.decisions.measures import weighed
from analysis.calculation.decisions.results import BestSet, Effect, MeasureResults
from analysis.calculation.decisions.search import best_set
from analysis.calculation.decisions.what_if import WhatIf
from analysis.calculation.study import prepare_checked
from analysis.logic import Budget, OverBudget
from analysis.models import Run
from analysis.services.run_selectors import digest

SECONDS, MEGABYTES = 8, 256


class AmendedRun:
    """The run itself never changes. Whatever needs more than the budget, a page's unless given, raises OverBudget."""

    def __init__(self, run: Run, budget: Callable[[], Budget] = lambda: start_budget(SECONDS, MEGABYTES)) -> None:
        self._run, self._start_budget = run, budget
        self.document = amendments.amended(run.document, run.study.document)
        self.left_out = amendments.measures_left_out(self.document, run.study.document)
        self._checksum = digest(amendments.what_is_weighed(self.document))

    @property
    def is_as_frozen(self) -> bool:
        return self._checksum == digest(amendments.what_is_weighed(self._run.document))

    @cached_property
    def checked(self) -> Results:
        """The results with the present reference figures, and without measures, which may take time."""
        results = amendments.with_checks(self._run.results, self._run.document, self.document).copy()
        results.pop("measures", None)
        return results

    @cached_property
    def results(self) -> Results:
        """With the measures too, unless they do not fit in the budget."""
        with suppress(OverBudget):
            if found := self.measures:
                return {**self.checked, "measures": found}
        return self.checked

    @cached_property
    def measures(self) -> MeasureResults | None:
        """None where there is nothing to weigh. They are kept: a search that time cuts short may end anywhere."""
        if not self.document.measures or self._run.top_probability is None:
            return None
        return self._kept or self._keep(weighed(self.what_if, self.document.measure_budget, self._budget))

    def effect(self, ids: Collection[str]) -> Effect:
        """Raises InputError for an unknown id, or for alternatives."""
        if kept := self._kept:
            nothing: Effect = {**kept["base"], "measures": [], "cost": 0.0}
            for each in (nothing, *kept["each"], kept["together"], *kept["best"]):
                if each and set(each["measures"]) == set(ids):
                    return cast(Effect, {key: value for key, value in each.items() if key in Effect.__annotations__})
        return self.what_if.effect(ids)

    def best(self, objective: str, money: float) -> BestSet:
        if money == self.document.measure_budget and (found := self.measures):
            for each in found["best"]:
                if each["objective"] == objective:
                    return each
        return best_set(self.what_if, objective, money, self._budget.share(0.5))

    @cached_property
    def what_if(self) -> WhatIf:
        risk = self._run.results.get("risk")
        return WhatIf(prepare_checked(self.document), self.document.measures, risk, self._budget)

    @cached_property
    def _budget(self) -> Budget:
        return self._start_budget()

    @cached_property
    def _kept(self) -> MeasureResults | None:
        found = self._run.results.get("measures") if self.is_as_frozen else None
        return found or self._run.weighings.filter(checksum=self._checksum).values_list("results", flat=True).first()

    def _keep(self, found: MeasureResults) -> MeasureResults:
        """Of two who weigh at once, both get what the first stored."""
        with suppress(IntegrityError), transaction.atomic():  # The study may have been deleted meanwhile.
            self._run.weighings.exclude(checksum=self._checksum).delete()
            found = self._run.weighings.get_or_create(checksum=self._checksum, defaults={"results": found})[0].results
        self._kept = found
        return found
