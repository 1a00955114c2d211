import pytest

from riskstudy.document.checks import gaps
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError

IDS = [f"E{index}" for index in range(11)]


def document(gate=(), event=(), **keys):
    events = [{"id": id_, "probability": 0.1} for id_ in IDS]
    return document_from_data(
        {
            "format": "riskstudy/1",
            "top": "T",
            "gates": [{"id": "T", "type": "or", "inputs": IDS[:2]} | dict(gate)],
            "events": [*events, {"id": "A"} | dict(event or {"probability": 0.1})],
            **keys,
        }
    )


def group(**keys):
    return {"common_causes": [{"id": "G", "members": IDS[:3]} | keys]}


def records(*rows, **figure):
    return {"event": (figure or {"probability": 0.1}) | {"records": [{"period": "2025"} | row for row in rows]}}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"gate": {"type": "table", "probabilities": [0.1] * 3}}, "Gate T: It needs 4 probabilities"),
        ({"gate": {"type": "table", "inputs": IDS}}, "at most 10 inputs"),
        ({"gate": {"type": "table", "probabilities": [0, 0, 1.5, 1]}}, "outside 0 to 1: 1.5"),
        ({"gate": {"type": "noisy_or", "strengths": [0.5]}}, "one strength for each of its 2 inputs"),
        ({"gate": {"type": "noisy_or", "strengths": [1, 1], "leak": -1}}, "outside 0 to 1: -1"),
        ({"gate": {"leak": 0}}, "Only a gate of type “noisy_or”"),
        (group(beta=2), "G: “beta” is 2, but it must be from 0 to 1"),
        (group(beta=0.1, mgl=[0.1]), "several: beta, mgl"),
        (group(mgl=[0.1] * 3), "at most 2 factors"),
        (group(alpha=[0, 0]), "above 0"),
        (group(phi=[0.5, 0.2]), "add up to 1"),
        (group(members=IDS, alpha=[1]), "limit for its model is 8"),
        (group(members=["E0", "T"]), "“T” is not among the study's events"),
        (group(members=["E0", "E0"]), "more than once"),
        (group(members=["E0", "A"]) | {"event": {"house": True}}, "house event"),
        ({"common_causes": [{"id": id_, "members": IDS[:2]} for id_ in "GH"]}, "“E1” is already in the group “G”"),
        (records({"failures": 3, "demands": 2}), "Event A: Record 2025: There are more failures (3) than demands (2)"),
        (records({"failures": 1}), "either demands or hours"),
        (records({"failures": -1, "hours": 2}), "negative"),
        (records({"failures": 0, "hours": -2}), "from 0 to"),
        (records({"failures": 1, "hours": 0}), "in 0 hours"),
        (records({"failures": 0, "hours": 2}, {"failures": 0, "demands": 2}), "all over demands or all over hours"),
        (records({"failures": 0, "demands": 2}, mtbf_hours=10), "over hours, not demands"),
        (records({"failures": 1, "demands": 2}, probability=0), "its figure is 0"),
        (records({"failures": 1, "demands": 2}, house=True), "takes no records"),
        (records(probability=0.1, prior_weight=0), "weight must be above 0"),
        ({"evidence": {"E99": True}}, "“E99” is not a gate or event"),
        ({"evidence": {"T": "yes"}}, "true or false"),
        ({"observed_outcome": {"event_tree": "t", "outcome": "o"}}, "“t” is not an event tree"),
        ({"evidence_sets": [{"id": "S", "evidence": {"Z": True}}]}, "Evidence set S: “Z”"),
    ],
)
def test_a_fault_is_told_with_its_place(keys, said):
    with pytest.raises(InputError) as refusal:
        document(**keys)
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    "keys",
    [
        {"gate": {"type": "table"}},
        {"gate": {"type": "table", "probabilities": [0, None, 1, 1]}},
        {"gate": {"type": "noisy_or", "strengths": [0.5, None]}},
        group(),
        group(members=["E0"], beta=0.1),
    ],
)
def test_what_is_not_filled_in_is_kept_as_a_gap(keys):
    kept = document(**keys)
    assert len(gaps(kept)) == 1
    assert document_from_data(kept.to_data()) == kept
