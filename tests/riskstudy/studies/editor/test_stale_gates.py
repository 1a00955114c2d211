"""Two people at one noisy-OR gate or table, whose figures a form sends by their positions."""

import pytest

from tests.fixtures.analyst import Analyst
from tests.page_forms import form_with


@pytest.fixture
def analyst(client_of, owner, study):
    analyst = Analyst(client_of(owner), study)
    analyst.save("BOTH", type="noisy_or")
    analyst.save("BOTH", strengths0="0.9", strengths1="0.1")
    return analyst


def panel(analyst):
    return form_with(analyst.get(node="BOTH"), "command", "save")


def strengths(analyst):
    gate = analyst.tree.gates["BOTH"]
    return list(zip(gate.inputs, gate.strengths, strict=True))


def reorder(colleague):
    colleague.do("later", node="GAUGE", under="BOTH")


def add_a_cause(colleague):
    colleague.do("add", node="BOTH", label="Power is lost", kind="event")


@pytest.mark.parametrize(
    ("meanwhile", "joint"),
    [
        (reorder, [("ALARM", 0.2), ("GAUGE", 0.9)]),
        (add_a_cause, [("GAUGE", 0.9), ("ALARM", 0.2), ("X1", None)]),
        (lambda colleague: colleague.save("BOTH", strengths0="0.8"), [("GAUGE", 0.8), ("ALARM", 0.2)]),
    ],
    ids=["order", "cause", "strength"],
)
def test_a_strength_goes_to_its_input_and_the_colleagues_change_stands(analyst, colleague, meanwhile, joint):
    form = panel(analyst)
    meanwhile(colleague)
    form.send(strengths1="0.2")
    assert strengths(analyst) == joint


def test_saving_again_replaces_the_one_strength_that_both_changed(analyst, colleague):
    form = panel(analyst)
    colleague.save("BOTH", strengths0="0.8", strengths1="0.3")
    reorder(colleague)
    add_a_cause(colleague)
    refused = form.send(strengths1="0.2")
    assert "If “Alarm fails” occurs" in refused.text
    assert "“0.3”. Save again to replace that with “0.2”" in refused.text
    form_with(refused, "command", "save").send()
    assert strengths(analyst) == [("ALARM", 0.2), ("GAUGE", 0.8), ("X1", None)]


def test_a_row_goes_to_its_case(analyst, colleague):
    analyst.save("BOTH", type="table")
    form = panel(analyst)
    reorder(colleague)
    form.send(probabilities0="0", probabilities1="0.1", probabilities2="0.9", probabilities3="1")
    gate = analyst.tree.gates["BOTH"]
    assert (gate.inputs, gate.probabilities) == (["ALARM", "GAUGE"], [0, 0.9, 0.1, 1])


def test_a_strength_for_an_input_that_was_replaced_is_not_dropped_unsaid(analyst, colleague):
    form = panel(analyst)
    colleague.do("insert_gate", node="ALARM", under="BOTH")
    assert "no longer has its place" in form.send(strengths1="0.2").text
    assert [strength for _id, strength in strengths(analyst)] == [0.9, 0.1]


def test_a_type_that_both_changed_is_saved_again_beside_a_new_cause(analyst, colleague):
    form = panel(analyst)
    add_a_cause(colleague)
    colleague.save("BOTH", type="table")
    form_with(form.send(type="or"), "command", "save").send()
    gate = analyst.tree.gates["BOTH"]
    assert (gate.type, gate.inputs, gate.strengths) == ("or", ["GAUGE", "ALARM", "X1"], None)


def test_the_outline_adds_a_cause_beside_a_colleagues(analyst, colleague):
    form = form_with(analyst.get("model-outline"), "text")
    add_a_cause(colleague)
    form.send(text=form.values["text"][0].replace("{ALARM}", "{ALARM}\n\t\tHorn is off"))
    assert strengths(analyst) == [("GAUGE", 0.9), ("ALARM", 0.1), ("X1", None), ("X2", None)]


def test_a_second_first_outline_is_refused_each_time_and_kept(make_study, client_of, owner, editor):
    study = make_study(top=None, gates=[], events=[])
    analyst, colleague = (Analyst(client_of(user), study) for user in (owner, editor))
    mine, theirs = (form_with(each.get("model-outline"), "text") for each in (analyst, colleague))
    theirs.send(text="Fire\n\tSpark")
    again = form_with(mine.send(text="Leak\n\tHole"), "text").send()
    assert "has just given the study a top event" in again.text
    assert form_with(again, "text").values["text"] == ["Leak\n\tHole"]
    assert [node.label for node in analyst.study.document.nodes] == ["Fire", "Spark"]
