"""Which of a run's pages explains what a table names."""

from collections.abc import Iterable
from urllib.parse import quote, urlencode

from django.urls import reverse

from analysis.exhibits.table import Subject
from analysis.models import Run

_PAGES = {
    "node": ("run-working", "node", ""),
    "importance": ("run-working", "node", "#importance"),
    "outcome": ("run-outcome", "outcome", ""),
    "barriers": ("run-outcome", "outcome", "#barriers"),
    "path": ("run-path", "tree", ""),
}


def subject_address(run: Run, subject: Subject) -> str | None:
    if subject.kind not in _PAGES:
        return None
    route, key, anchor = _PAGES[subject.kind]
    query = {key: subject.id} if subject.number is None else {key: subject.id, "path": str(subject.number)}
    return f"{reverse(route, args=[run.study_id, run.number])}?{urlencode(query, quote_via=quote)}{anchor}"


def cut_set_address(run: Run, events: Iterable[str]) -> str:
    return f"{run.get_absolute_url()}?{urlencode([('cut', id_) for id_ in events], quote_via=quote)}#tree"
