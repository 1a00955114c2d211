"""Paths are matched between two trees. The judge is every combination of the barriers' states."""

from itertools import combinations

from hypothesis import given

from riskstudy.document.event_tree_paths import changed_outcomes, parts_of
from tests.event_trees import BARRIERS, event_trees, outcome_when

CASES = [frozenset(occurring) for count in range(5) for occurring in combinations(BARRIERS, count)]


def cases_of(steps):
    return {case for case in CASES if all((event in case) == occurs for event, occurs in steps)}


@given(event_trees, event_trees)
def test_a_path_has_parts_exactly_where_some_paths_make_up_its_cases(seen, now):
    for steps, _outcome in seen.paths():
        if meant := cases_of(steps):
            touched = [path for path, _outcome in now.paths() if cases_of(path) & meant]
            fits = all(cases_of(path) <= meant for path in touched)
            assert parts_of(now, steps) == (touched if fits else [])


@given(event_trees, event_trees)
def test_the_changed_outcomes_are_those_of_the_cases_that_end_otherwise(before, after):
    told = [(case, old, new) for steps, old, new in changed_outcomes(before, after) for case in cases_of(steps)]
    ends = {(case, outcome_when(before, case), outcome_when(after, case)) for case in CASES}
    assert len(set(told)) == len(told)
    assert set(told) == {(case, old, new) for case, old, new in ends if old != new}
