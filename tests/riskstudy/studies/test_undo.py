import pytest

from riskstudy.document.kinds import EVENTS, GATES
from riskstudy.problems import StaleEditError
from riskstudy.studies.entries import entries_change
from riskstudy.studies.undo import change_undo
from tests.stored import stored


def test_a_refused_undo_does_not_block_the_earlier_ones(study, owner, editor):
    for actor, id_, probability in [(owner, "VALVE", 0.5), (owner, "ALARM", 0.6), (editor, "ALARM", 0.7)]:
        entries_change(study=study, actor=actor, kind=EVENTS, changes={id_: {"probability": probability}})
    with pytest.raises(StaleEditError, match="passed over"):
        change_undo(study=study, actor=owner)
    change_undo(study=study, actor=owner)
    assert {event.id: event.probability for event in stored(study).events} == {
        "VALVE": 0.01,
        "GAUGE": 0.2,
        "ALARM": 0.7,
    }


@pytest.mark.parametrize(
    ("kind", "id_", "mine", "theirs"),
    [
        (GATES, "BOTH", {"inputs": ["ALARM", "GAUGE"]}, {"type": "noisy_or", "strengths": [0.9, 0.1]}),
        (GATES, "BOTH", {"inputs": ["ALARM", "GAUGE"]}, {"type": "table", "probabilities": [0, 0.1, 0.9, 1]}),
        (
            EVENTS,
            "VALVE",
            {"probability": None, "failure_rate_per_hour": 1e-6},
            {"uncertainty": {"distribution": "normal", "standard_deviation": 2e-7}},
        ),
    ],
    ids=["strengths", "rows", "spread"],
)
def test_undo_does_not_give_a_colleagues_figures_another_meaning(study, owner, editor, kind, id_, mine, theirs):
    entries_change(study=study, actor=owner, kind=kind, changes={id_: mine})
    latest = entries_change(study=study, actor=editor, kind=kind, changes={id_: theirs}).document
    with pytest.raises(StaleEditError, match="passed over"):
        change_undo(study=study, actor=owner)
    assert stored(study) == latest


def test_undo_of_an_order_leaves_strengths_that_were_filled_in_since(study, owner, editor):
    for actor, values in [
        (editor, {"type": "noisy_or"}),
        (owner, {"inputs": ["ALARM", "GAUGE"]}),
        (editor, {"strengths": [0.9, 0.1]}),
    ]:
        latest = entries_change(study=study, actor=actor, kind=GATES, changes={"BOTH": values}).document
    with pytest.raises(StaleEditError, match="passed over"):
        change_undo(study=study, actor=owner)
    assert stored(study) == latest
