from analysis.calculation import analyze, warning_text
from analysis.calculation.warnings import warning
from riskstudy.document.schema import Document, Event, Outcome, Scenario
from riskstudy.document.study_file import document_from_data
from tests.analysis.studies import FIVE_TRIANGLES
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY

NAMESAKES = Document.model_construct(
    events=[Event(id="S1", label="Seal leaks")],
    outcomes=[Outcome(id="S1", label="Pool fire")],
    scenarios=[Scenario.model_construct(id="S1", label="Large hole"), Scenario.model_construct(id="S2")],
)


def test_a_warning_takes_its_labels_from_the_kind_of_part_that_it_is_about():
    assert warning_text(warning("calm", ids="S1, S2, …"), NAMESAKES).endswith("scenarios: “Large hole”, S2, ….")
    assert warning_text(warning("outcomes_without_scenario", ids="S1"), NAMESAKES).endswith(": “Pool fire”.")
    assert warning_text(warning("few_experts", "S1", count=2), NAMESAKES).startswith("Event S1 “Seal leaks” rests")
    assert warning_text(warning("unit_not_converted", "S1", unit="y"), NAMESAKES).startswith("Parameter S1 has")


def test_numbers_are_written_as_on_the_pages_and_shares_that_miss_one_do_not_read_as_one():
    assert "between 9.93 × 10⁻⁶ and 0.02." in warning_text(warning("out_of_time", low=9.93e-6, high=0.02))
    assert "add up to 99.99 %," in warning_text(warning("shares_not_one", total=0.5 + 0.4999))
    stored = warning("shares_not_one", total="1.000002")
    assert "add up to 100.0002 %," in warning_text(stored)
    assert "add up to 1.000002," in stored["message"]


def test_a_barrier_that_rests_on_words_is_warned_of_and_a_cause_is_not():
    worded = {"IGNITES": "VH", "VALVE": "L"}
    events = [{"id": each["id"], "elicited": True} if each["id"] in worded else each for each in RIGHT_SIDE["events"]]
    panel = {"experts": [{"id": "E1", "score": 1}], "rounds": [{"scale": FIVE_TRIANGLES, "answers": {"E1": worded}}]}
    results = analyze(document_from_data(SMALL_STUDY | RIGHT_SIDE | {"events": events, "elicitation": panel}))
    assert results["events"]["IGNITES"]["probability"] < 0.1
    told = [each["values"] for each in results["warnings"] if each["code"] == "barriers_from_words"]
    assert told == [{"ids": "IGNITES"}]
