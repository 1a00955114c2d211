import pytest

from riskstudy.document.kinds import EVENTS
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
