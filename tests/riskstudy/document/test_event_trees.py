import json
from copy import deepcopy
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from riskstudy import limits
from riskstudy.document import checks
from riskstudy.document.edits import branches, entries, event_trees, structure
from riskstudy.document.edits.event_tree_templates import TEMPLATES, add_from_template
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.event_tree_columns import barriers_of, branch_chances, columns_of
from riskstudy.document.kinds import EVENT_TREES, OUTCOMES
from riskstudy.document.schema import Barrier, EventTree, Step
from riskstudy.document.study_file import document_from_data, parse_study, write_study
from riskstudy.problems import InputError
from tests.event_trees import BARRIERS, RIGHT_SIDE, outcome_when
from tests.event_trees import event_trees as random_trees
from tests.fixtures.people import SMALL_STUDY

STATES = [set(chosen) for size in range(len(BARRIERS) + 1) for chosen in combinations(BARRIERS, size)]
END = {"outcome": "fire"}


def study_with(**tree_keys):
    data = deepcopy(SMALL_STUDY | RIGHT_SIDE)
    data["event_trees"][0] |= tree_keys
    return data


def table_of(tree):
    return [outcome_when(tree, state) for state in STATES]


def chain_of(length):
    root = END
    for _ in range(length):
        root = {"event": "ALARM", "occurs": END, "otherwise": root}
    return root


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"share": 1.5}, "share 1.5 is outside"),
        ({"root": {"event": "ALRAM", "occurs": END, "otherwise": END}}, "“ALRAM” is not a gate or event.*“ALARM”"),
        ({"root": {"event": "ALARM", "occurs": END, "otherwise": {"outcome": "fir"}}}, "after not ALARM: .*“fir”"),
        ({"root": {"event": "ALARM", "outcome": "fire"}}, "has both"),
        ({"root": {"occurs": END, "otherwise": END}}, "needs the “event”"),
        ({"root": {"event": "ALARM", "ocurs": END}}, "“ocurs” is not known.*“occurs”"),
        ({"barriers": [{"event": "ALARM"}, {"event": "ALARM"}]}, "listed more than once"),
        ({"root": chain_of(limits.EVENT_TREE_DEPTH + 1)}, "at most 60 forks"),
    ],
)
def test_a_fault_is_refused_with_its_place(keys, told):
    with pytest.raises(InputError, match=f"Event tree (overflow|“Overflow”).*{told}"):
        document_from_data(study_with(**keys))


def test_the_deepest_tree_survives_its_file():
    document = document_from_data(study_with(root=chain_of(limits.EVENT_TREE_DEPTH)))
    assert parse_study(write_study(document), finished=True) == document


def test_a_path_without_an_outcome_is_kept_and_only_an_analysis_refuses_it():
    data = study_with(root={"event": "ALARM", "occurs": END, "otherwise": {}})
    assert json.loads(write_study(document_from_data(data)))["event_trees"] == data["event_trees"]
    with pytest.raises(InputError, match="“Overflow”, after not Alarm fails: This path has no outcome"):
        document_from_data(data, finished=True)


@given(random_trees)
def test_every_path_runs_through_its_columns_from_left_to_right(tree):
    columns = columns_of(tree)
    for steps, _outcome in tree.paths():
        passed = [columns.of_fork[steps[:length]] for length in range(len(steps))]
        assert [columns.barriers[column].event for column in passed] == [step.event for step in steps]
        assert all(left < right for left, right in pairwise(passed))


def test_a_barrier_that_one_branch_skips_gets_its_place_and_no_second_column():
    last = {"event": "C", "occurs": END, "otherwise": END}
    root = {"event": "A", "occurs": last, "otherwise": {"event": "B", "occurs": last, "otherwise": END}}
    assert [barrier.event for barrier in columns_of(EventTree(id="t", root=root)).barriers] == ["A", "B", "C"]


@given(random_trees, st.lists(st.tuples(st.integers(0, 3), st.booleans()), max_size=5))
def test_reordering_barriers_changes_no_outcome(tree, moves):
    moved = tree
    for position, earlier in moves if tree.asked() else []:
        moved = branches.shift_barrier(moved, tree.asked()[position % len(tree.asked())], earlier=earlier)
    assert table_of(moved) == table_of(tree)
    assert sorted(moved.asked()) == sorted(tree.asked())


def test_moving_a_barrier_and_back_gives_the_same_paths():
    tree = document_from_data(study_with()).event_trees[0]
    moved = branches.shift_barrier(tree, "IGNITES", earlier=True)
    assert [barrier.event for barrier in barriers_of(moved)] == ["IGNITES", "ALARM"]
    assert len(moved.paths()) == 4
    assert branches.shift_barrier(moved, "IGNITES", earlier=False).paths() == tree.paths()


@given(random_trees, st.data())
def test_asking_a_barrier_changes_nothing_until_a_side_does_and_skipping_takes_it_back(tree, data):
    after = data.draw(st.sampled_from([steps for steps, _branch in tree.walk()]))
    asked = branches.ask(tree, after, "D")
    assert table_of(asked) == table_of(tree)
    assert len(asked.paths()) > len(tree.paths())
    assert branches.keep_only(asked, (*after, Step("D", False))).root == tree.root


@given(random_trees, st.booleans())
def test_removing_a_barrier_is_as_if_it_always_went_the_way_that_is_kept(tree, occurs):
    without = branches.remove_barrier(tree, "A", keep_occurs=occurs)
    assert "A" not in without.asked()
    assert table_of(without) == [outcome_when(tree, state | {"A"} if occurs else state - {"A"}) for state in STATES]


@pytest.mark.parametrize(
    ("on_every_path", "outcomes"), [(False, ["fire", None, None]), (True, ["fire"] * 2 + [None] * 2)]
)
def test_a_new_barrier_is_asked_on_open_paths_or_on_all(on_every_path, outcomes):
    tree = EventTree(id="t", root={"event": "A", "occurs": END})
    added = branches.add_barrier(tree, Barrier(event="B"), on_every_path=on_every_path)
    assert [outcome for _steps, outcome in added.paths()] == outcomes


def test_a_branch_s_chance_is_given_what_comes_before_it():
    tree = document_from_data(study_with()).event_trees[0]
    assert list(branch_chances(tree, [0.01, 0.03, 0.16]).values()) == pytest.approx([0.2, 0.25, 0.75, 0.8])
    assert list(branch_chances(tree, [0, 0, 0.16]).values()) == [0, 1]


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_lacks_only_its_figures_and_leaves_no_barrier_behind(name):
    start = document = document_from_data(SMALL_STUDY)
    for label in ("Leak", "Leak"):
        ids = NewIds(document)
        tree = event_trees.empty_tree(document, label, 0.5)
        document = add_from_template(document, tree, TEMPLATES[name], ids, elicited=False)
    first, second = document.event_trees
    assert checks.faults(document) == []
    assert [(gap.code, gap.subject) for gap in checks.gaps(document)] == [
        ("no_figure", id_) for id_ in first.asked() + second.asked()
    ]
    assert [outcome for _steps, outcome in first.paths()] == [outcome for _steps, outcome in second.paths()]
    assert (
        entries.delete(entries.delete(document, EVENT_TREES, first.id), EVENT_TREES, second.id).events == start.events
    )


def test_a_new_id_for_a_barrier_reaches_its_forks_and_its_wording():
    (tree,) = structure.rename(document_from_data(study_with()), "ALARM", "HORN").event_trees
    assert (tree.root.event, tree.barriers[0].event, tree.barriers[0].occurs) == ("HORN", "HORN", "nobody comes")


def test_outcomes_are_found_by_name_and_never_share_one():
    document = document_from_data(study_with())
    assert event_trees.with_outcome(document, "pool  FIRE") == (document, "fire")
    assert event_trees.with_outcome(document, "Fire")[1] == "fire_2"
    with pytest.raises(InputError, match="Two outcomes"):
        event_trees.rename_outcomes(document, {"spill": "Pool fire"})
    with pytest.raises(InputError, match="used here: Event tree overflow “Overflow”"):
        entries.delete(document, OUTCOMES, "spill")
