import pytest

from analysis.calculation import analyze
from riskstudy.document import checks
from riskstudy.document.edits.copies import copy
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.study_file import document_from_data


def pumps(*, valve=None, **group):
    """Two pumps that back each other up. Their copy goes under the same AND gate."""
    return document_from_data(
        {
            "format": "riskstudy/1",
            "top": "TOP",
            "gates": [
                {"id": "TOP", "type": "and", "inputs": ["PAIR", "VALVE"]},
                {"id": "PAIR", "type": "and", "inputs": ["A", "B"]},
            ],
            "events": [
                {"id": "A", "probability": 0.1},
                {"id": "B", "probability": 0.1},
                {"id": "VALVE", "label": "Valve sticks", "probability": 1} | (valve or {}),
            ],
            "common_causes": [{"id": "CC1", "label": "Pumps", "members": ["A", "B"]} | (group or {"beta": 0.2})],
        }
    )


def copied(document, id_, gate="TOP"):
    return copy(document, id_, gate, NewIds(document))


def top(document):
    return analyze(document)["top"]["probability"]


def test_a_group_inside_the_branch_is_copied():
    document, [remark], warnings = copied(pumps(), "PAIR")
    assert top(document) == pytest.approx((0.02 + 0.98 * 0.08**2) ** 2)
    assert ("“Pumps” is copied as CC2" in remark, warnings) == (True, [])


def test_the_copy_of_a_member_joins_its_group():
    document, [remark], warnings = copied(pumps(), "A", "PAIR")
    assert top(document) == pytest.approx(0.02 + 0.98 * 0.08**3)
    assert ("“Pumps” takes in the copies of its members: X1" in remark, warnings) == (True, [])


@pytest.mark.parametrize("factors", [{"mgl": [0.2]}, {"alpha": [0.9, 0.1]}, {"phi": [0.8, 0.2]}])
def test_factors_for_two_members_are_not_used_for_three(factors):
    document, _remarks, [warning] = copied(pumps(**factors), "A", "PAIR")
    assert "hold for 2 members" in warning.message
    assert [gap.code for gap in checks.model_gaps(document)] == ["no_figure"]


def test_records_count_once():
    valve = {"probability": 0.01, "prior_weight": 9, "records": [{"period": "2025", "failures": 3, "demands": 20}]}
    document, [remark], _warnings = copied(pumps(valve=valve), "VALVE")
    assert [(len(event.records), event.prior_weight) for event in document.events[-2:]] == [(1, 9), (0, None)]
    assert "may be lower: Valve sticks" in remark


def test_what_else_the_twin_lacks_is_told():
    data = pumps(valve={"probability": 0.1, "uncertainty": {"distribution": "lognormal", "error_factor": 3}}).to_data()
    data["gates"][1]["inputs"] += ["VALVE", "ASKED"]
    data["events"].append({"id": "ASKED", "elicited": True})
    data |= {"evidence": {"A": True}, "measures": [{"id": "M", "kind": "standby", "target": "B"}]}
    remarks = copied(document_from_data(data), "PAIR").remarks[1:]
    assert [remark.rpartition(": ")[2] for remark in remarks] == ["Valve sticks.", "Valve sticks.", "ASKED.", "A, B."]
