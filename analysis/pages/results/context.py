"""What every page of a finished run starts from."""

from collections import defaultdict
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from analysis.calculation import warning_text
from analysis.models import Run, State
from analysis.services.run_selectors import outdated_numbers
from riskstudy.document.initiator import assumed_initiator
from riskstudy.studies.models import Study


def finished_run(study: Study, number: int) -> Run:
    return get_object_or_404(study.runs.defer("cut_sets"), number=number, state=State.DONE)


def run_context(run: Run) -> dict[str, Any]:
    return {
        "study": run.study,
        "run": run,
        "results": run.results,
        "initiator_is_assumed": assumed_initiator(run.document) is not None,
        "working_url": reverse("run-working", args=[run.study_id, run.number]),
        # A template calls it only where it shows the warning.
        "is_outdated": lambda: bool(outdated_numbers(run.study, [run])),
    }


def grouped_warnings(run: Run) -> list[list[str]]:
    """The warnings in the reader's language, those of one kind together."""
    groups = defaultdict(list)
    for warning in run.results["warnings"]:
        groups[warning["code"]].append(warning_text(warning, run.document))
    return list(groups.values())
