"""Two people's edits of one state, against the same edits made one after the other."""

from hypothesis import given
from hypothesis import strategies as st

from riskstudy.document.edits import entries
from riskstudy.document.kinds import EVENTS, GATES, PLACES
from riskstudy.document.merging import merged
from riskstudy.document.study_file import document_from_data
from tests.fixtures.people import SMALL_STUDY

IDS = ["P1", "P2", "P3"]
SEEN = document_from_data(
    SMALL_STUDY | {"people": {"places": [{"id": id_, "x_m": 0, "y_m": 0, "people": 1} for id_ in IDS]}}
)
_VALUES = {
    "label": st.sampled_from(["Gate house", "Office"]),
    "people": st.sampled_from([2, 3]),
    "indoors": st.just(True),
}
_CHANGES = st.fixed_dictionaries({}, optional=_VALUES).filter(bool)
EDITS = st.dictionaries(st.sampled_from(IDS), st.none() | _CHANGES)
"""Id → the keys to set, or None to delete."""


def edited(document, edits, added=None):
    for id_, values in edits.items():
        if PLACES.find(document, id_):
            document = (
                entries.change(document, PLACES, {id_: values}) if values else entries.delete(document, PLACES, id_)
            )
    return entries.add(document, PLACES, [{"id": added, "x_m": 1, "y_m": 1, "people": 1}] if added else [])


def contradict(mine, theirs):
    if mine is None or theirs is None:
        return mine != theirs
    return any(mine[key] != theirs[key] for key in mine.keys() & theirs.keys())


@given(EDITS, EDITS)
def test_edits_clash_only_where_they_contradict_and_else_both_stand(mine, theirs):
    now = edited(SEEN, theirs, added="P4")
    document, clashes = merged(SEEN, edited(SEEN, mine, added="P5"), now)
    contradicted = {id_ for id_ in mine.keys() & theirs.keys() if contradict(mine[id_], theirs[id_])}
    assert {clash.problem.subject for clash in clashes} == contradicted
    if not contradicted:
        assert document == edited(now, mine, added="P5")


@given(EDITS)
def test_a_form_that_nobody_touched_changes_nothing(theirs):
    now = edited(SEEN, theirs)
    assert merged(SEEN, SEEN, now) == (now, [])


def with_top_inputs(inputs):
    return GATES.with_entries(SEEN, [SEEN.gates[0].model_copy(update={"inputs": inputs}), SEEN.gates[1]])


_INPUTS = st.lists(st.sampled_from("ABCDEF"), unique=True)


@given(_INPUTS, _INPUTS, _INPUTS)
def test_a_gate_keeps_what_either_added_and_loses_what_either_took_out(seen, mine, theirs):
    document, clashes = merged(*map(with_top_inputs, (seen, mine, theirs)))
    had, one, other = set(seen), set(mine), set(theirs)
    assert clashes == []
    assert sorted(document.gates[0].inputs) == sorted((one & other) | ((one | other) - had))


def test_half_of_each_figure_is_never_joined():
    mine = entries.change(SEEN, EVENTS, {"VALVE": {"probability": 0.02}})
    now = entries.change(SEEN, EVENTS, {"VALVE": {"probability": None, "mtbf_hours": 5000}})
    assert [clash.problem.subject for clash in merged(SEEN, mine, now).clashes] == ["VALVE"]
