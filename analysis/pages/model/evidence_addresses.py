"""Evidence that is only being tried lives in the page's address, so that it can be shared and stores nothing."""

from urllib.parse import urlencode

from django.http import QueryDict

from riskstudy.document.edits import evidence
from riskstudy.document.schema import Observations

_STATES = {"yes": True, "no": False, "unknown": None}


def observations_in(query: QueryDict) -> Observations:
    """With the change that `mark` and `as` ask for."""
    marks = dict.fromkeys(query.getlist("yes"), True) | dict.fromkeys(query.getlist("no"), False)
    observations = evidence.observations_from(marks)
    if not (key := query.get("mark")):
        return observations
    if (state := query.get("as", "")) in _STATES:
        return evidence.with_mark(observations, key, _STATES[state])
    return evidence.with_next_mark(observations, key)


def parameters_of(observations: Observations, view: str = "") -> list[tuple[str, str]]:
    marks = [("yes" if occurred else "no", key) for key, occurred in evidence.marks_of(observations).items()]
    return [*marks, ("view", view)] if view else marks


def query_of(observations: Observations, view: str = "") -> str:
    return "?" + urlencode(parameters_of(observations, view))
