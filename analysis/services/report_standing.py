"""What a stored report was made from, and which of that has changed since."""

from functools import cached_property
from typing import Any

from analysis.calculation.decisions.amendments import amendable_parts
from analysis.models import Report, Run, State
from analysis.services.run_selectors import digest, outdated_numbers
from analysis.services.site_plan_selectors import picture_of
from elicitation.experts.selectors import panel_of
from elicitation.models import Weighting
from riskstudy.studies.models import Study

_ONCE_FROZEN = ("measures", "budget", "references")
"""A report that recorded nothing gave these as its run had them."""


class Standing:
    """The study as a report made now would find it. One serves a whole list of reports."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._outdated: dict[tuple[str, bool], bool] = {}
        self._frozen: dict[int, dict[str, str]] = {}

    def is_outdated(self, run: Run) -> bool:
        key = run.inputs_checksum, run.is_preview
        if key not in self._outdated:
            self._outdated[key] = bool(outdated_numbers(self._study, [run]))
        return self._outdated[key]

    def made_from(self, report: Report) -> dict[str, str]:
        """A digest of each part that the report takes from outside its run."""
        run = report.run
        gates = run.gate_importances.filter(state=State.DONE).values_list("gate", flat=True)
        return {
            "model": digest(self.is_outdated(run)),
            **self._of_study,
            "experts": self._experts[report.with_names],
            "gates": digest(sorted(gates)),
        }

    def changed_since(self, report: Report) -> list[str]:
        """Keys of `analysis.reports.source.PART_NAMES`."""
        if report.state != State.DONE:
            return []
        then = self._of_run(report.run) if report.made_from is None else report.made_from
        return [part for part, now in self.made_from(report).items() if then.get(part, now) != now]

    @cached_property
    def _of_study(self) -> dict[str, str]:
        document = self._study.document
        parts = amendable_parts(document) | {"site_picture": picture_of(self._study, document) is not None}
        return {part: digest(value) for part, value in parts.items()}

    @cached_property
    def _experts(self) -> dict[bool, str]:
        """Without names, and with them."""
        panel = panel_of(self._study)
        rubric = panel.rubric.model_dump(exclude_defaults=True) if panel.weighting == Weighting.RUBRIC else None
        people: dict[str, Any] = {
            each.code: [each.name, *([each.profile, each.own_profile] if rubric is not None else [])]
            for each in self._study.experts.all()
        }
        return {False: digest(rubric), True: digest([rubric, people])}

    def _of_run(self, run: Run) -> dict[str, str]:
        if run.pk not in self._frozen:
            parts = amendable_parts(run.document)
            self._frozen[run.pk] = {part: digest(parts[part]) for part in _ONCE_FROZEN}
        return self._frozen[run.pk]
