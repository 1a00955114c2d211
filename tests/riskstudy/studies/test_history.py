"""What the history says of a thing that changed its id or its kind."""

import pytest

from analysis.services.bayesian import event_make_dependent
from riskstudy.document.change_words import summary
from riskstudy.document.kinds import EVENTS, GATES, PARAMETERS
from riskstudy.studies.entries import entries_change
from riskstudy.studies.undo import change_undo


def last_lines(study):
    return [line.text for line in summary(study.changes.first().patch, study.document)]


@pytest.mark.parametrize(
    ("kind", "id_", "values", "told"),
    [
        (EVENTS, "VALVE", {"probability": 0.5}, "Probability: from “0.01” to “0.5”."),
        (GATES, "BOTH", {"type": "or"}, "from “AND gate” to “OR gate”."),
        (PARAMETERS, "rate", {"value": 3}, "Value: from “2” to “3”."),
    ],
    ids=["event", "gate", "parameter"],
)
def test_a_new_id_does_not_hide_a_value_that_changed_with_it(make_study, owner, kind, id_, values, told):
    study = make_study(parameters=[{"id": "rate", "label": "Rate", "value": 2}])
    lines = last_lines(entries_change(study=study, actor=owner, kind=kind, changes={id_: {"id": "NEW", **values}}))
    assert lines[0] == f"The id {id_} became NEW."
    assert [line.endswith(told) for line in lines[1:] if not line.startswith(("Put", "Took"))] == [True]


def test_an_event_that_became_a_table_is_told_with_its_old_and_new_figures(study, owner):
    study = event_make_dependent(study=study, actor=owner, event="ALARM", on="VALVE", if_so=0.9, if_not=0.05)
    became, *values = last_lines(study)
    assert became == "The event ALARM became a gate."
    for told in ("Probability: from “0.3” to “—”", "Put VALVE under ALARM", "to “0.05; 0.9”"):
        assert told in " ".join(values)
    assert last_lines(change_undo(study=study, actor=owner)[0])[0] == "The gate ALARM became an event."
