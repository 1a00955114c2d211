import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskstudy.document import patches
from riskstudy.document.edits import copies, entries, structure
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.outline import OutlineEdit
from riskstudy.document.edits.outline_lines import write_outline
from riskstudy.document.kinds import EVENTS, GATES
from riskstudy.document.schema import Event, Gate
from riskstudy.document.study_file import document_from_data
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError
from tests.fixtures.people import SMALL_STUDY

EMPTY = document_from_data({"format": "riskstudy/1"})
SMALL = document_from_data(SMALL_STUDY)
FORK = {"event": "ALARM", "occurs": {"outcome": "ALARM"}, "otherwise": {"outcome": "ALARM"}}
USED = document_from_data(
    SMALL_STUDY
    | {
        "outcomes": [{"id": "ALARM"}],
        "event_trees": [{"id": "ET", "label": "Spill", "barriers": [{"event": "ALARM"}], "root": FORK}],
        "common_causes": [{"id": "CC", "members": ["ALARM", "VALVE"], "beta": 0.1}],
        "evidence": {"ALARM": True},
        "evidence_sets": [{"id": "S", "evidence": {"ALARM": False}}],
    }
)


def delete(document, id_):
    return entries.delete(document, GATES if GATES.find(document, id_) else EVENTS, id_)


def outline_of(document):
    return write_outline(TreeIndex(document), document.top)


def typed(text, document=EMPTY):
    return OutlineEdit(document.top, text).apply(document, NewIds(document))


def test_a_new_id_follows_the_pattern_of_the_study():
    document = EMPTY.model_copy(update={"events": [Event(id="BE01"), Event(id="BE09")]})
    assert [NewIds(document).take(gate=gate) for gate in (False, True)] == ["BE10", "G1"]


def test_a_copy_is_made_of_new_events():
    tree = TreeIndex(copies.copy(SMALL, "BOTH", "TOP", NewIds(SMALL)).document)
    assert tree.inputs("TOP") == ["BOTH", "VALVE", "G1"]
    assert [(id_, tree.events[id_].probability) for id_ in tree.inputs("G1")] == [("X1", 0.2), ("X2", 0.3)]


def test_renaming_follows_the_node_into_every_part_of_the_study():
    renamed = document_from_data(structure.rename(USED, "ALARM", "HORN").to_data())
    [event_tree] = renamed.event_trees
    assert (event_tree.asked(), event_tree.root.occurs.outcome) == (["HORN"], "ALARM")
    assert renamed.common_causes[0].members == ["HORN", "VALVE"]
    assert (renamed.evidence, renamed.evidence_sets[0].evidence) == ({"HORN": True}, {"HORN": False})


def test_deleting_spares_what_is_used_elsewhere():
    assert [event.id for event in delete(SMALL, "BOTH").events] == ["VALVE"]
    assert [event.id for event in delete(structure.reuse(SMALL, "GAUGE", "TOP"), "BOTH").events] == ["VALVE", "GAUGE"]
    for edited in (delete(USED, "BOTH"), typed("Tank overflows {TOP}\n\t{VALVE}", USED)):
        assert [event.id for event in edited.events] == ["VALVE", "ALARM"]
    with pytest.raises(InputError, match="Evidence, Event tree ET “Spill”, Common cause CC, Evidence set S"):
        delete(USED, "ALARM")


def random_edit(document, random):
    tree, ids = TreeIndex(document), NewIds(document)
    id_, gate = random.choice(list(tree.nodes)), random.choice(list(tree.gates))
    under = next(iter(tree.parents(id_)), None)
    label = random.choice(["", "- dash", "Ends in [AND]", "Braces {X1}", "۱. خرابی", "two  spaces"])
    return random.choice(
        [
            lambda: structure.add(document, Event(id=ids.take(gate=False), label=label, probability=0.1), gate),
            lambda: structure.add(document, Gate(id=ids.take(gate=True), label=label, type="and"), gate),
            lambda: structure.move(document, id_, under, gate),
            lambda: structure.reuse(document, id_, gate),
            lambda: copies.copy(document, id_, gate, NewIds(document)).document,
            lambda: structure.shift(document, id_, under or gate, earlier=True),
            lambda: structure.insert_gate(document, id_, under, NewIds(document)),
            lambda: structure.rename(document, id_, f"{id_}'"),
            lambda: structure.make_gate(document, id_),
            lambda: document if id_ == document.top else delete(document, id_),
        ]
    )()


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_any_edits_can_be_taken_back_and_survive_the_outline(random):
    document, steps = USED, []
    for _ in range(15):
        try:
            edited = document_from_data(random_edit(document, random).to_data())
        except InputError:
            continue
        steps.insert(0, patches.difference(document.to_data(), edited.to_data()))
        assert patches.reverted(edited.to_data(), steps[:1]) == document.to_data()
        document = edited
    assert patches.reverted(document.to_data(), steps) == USED.to_data()
    assert typed(outline_of(document), document) == document


def test_an_empty_list_is_not_taken_for_an_absent_one():
    for before, after in [
        ({"criteria": []}, {}),
        ({}, {"criteria": []}),
        ({"criteria": []}, {"criteria": [{"id": "A"}]}),
    ]:
        assert patches.reverted(after, [patches.difference(before, after)]) == before
        assert patches.reverted(before, [patches.difference(after, before)]) == after


def with_top(**logic):
    top = {"id": "TOP", "inputs": ["VALVE", "BOTH"]} | logic
    return document_from_data(SMALL_STUDY | {"gates": [top, SMALL_STUDY["gates"][1]]})


@pytest.mark.parametrize(
    ("edit", "strengths", "rows"),
    [
        (lambda study: structure.shift(study, "BOTH", "TOP", earlier=True), [0.2, 0.1], [0, 0.1, 0.2, 0.3]),
        (lambda study: structure.move(study, "BOTH", "TOP", "TOP", "VALVE"), [0.2, 0.1], [0, 0.1, 0.2, 0.3]),
        (lambda study: structure.rename(study, "VALVE", "V"), [0.1, 0.2], [0, 0.2, 0.1, 0.3]),
        (lambda study: structure.insert_gate(study, "VALVE", "TOP", NewIds(study)), [0.1, 0.2], [0, 0.2, 0.1, 0.3]),
        (lambda study: delete(study, "VALVE"), [0.2], [0, 0.2]),
        (lambda study: typed("Reworded {TOP}\n\t{VALVE}", study), [0.1], [0, 0.1]),
        (lambda study: typed("[AND] {TOP}\n\t{VALVE}", study), None, None),
        (
            lambda study: structure.reuse(study, "ALARM", "TOP", "VALVE"),
            [None, 0.1, 0.2],
            [0, 0.2, 0.1, 0.3, *[None] * 4],
        ),
    ],
)
def test_strengths_and_rows_follow_their_inputs(edit, strengths, rows):
    assert edit(with_top(type="noisy_or", strengths=[0.1, 0.2])).gates[0].strengths == strengths
    assert edit(with_top(type="table", probabilities=[0, 0.2, 0.1, 0.3])).gates[0].probabilities == rows
