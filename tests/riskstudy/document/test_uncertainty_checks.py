import pytest

from riskstudy.document import checks
from riskstudy.document.figures import point_values
from riskstudy.document.study_file import document_from_data, parse_study, write_study
from riskstudy.problems import InputError


def document(**keys):
    return document_from_data({"format": "riskstudy/1", **keys})


def problems(**keys):
    with pytest.raises(InputError) as error:
        document(**keys)
    return error.value.problems


def spread(distribution, **number):
    return {"uncertainty": {"distribution": distribution, **number}}


@pytest.mark.parametrize(
    ("event", "field", "said"),
    [
        ({"formula": "2 * 0.75"}, "formula", "comes to 1.5"),
        ({"formula": "pump_rat"}, "formula", "Did you mean “pump_rate”"),
        ({"formula": "1 +"}, "formula", "ends too early"),
        ({"formula": "0.1", "probability": 0.1}, "", "one figure"),
        ({"elicited": True, **spread("lognormal", error_factor=3)}, "uncertainty", "needs a probability"),
        ({"mtbf_hours": 9, **spread("normal", standard_deviation=1)}, "uncertainty", "lognormal uncertainty only"),
        ({"probability": 0.1, **spread("lognormal", half_width=3)}, "uncertainty", "“error_factor”"),
        ({"probability": 0.1, **spread("uniform", half_width=0, error_factor=2)}, "uncertainty", "one number"),
        ({"probability": 0.1, **spread("lognormal", error_factor=0.9)}, "uncertainty", "at least 1"),
        ({"probability": 0.1, **spread("normal", standard_deviation=-1)}, "uncertainty", "negative"),
        ({"probability": 0, **spread("gamma", standard_deviation=1)}, "uncertainty", "above 0"),
        ({"probability": 1, **spread("beta", standard_deviation=0.1)}, "uncertainty", "below 1"),
        ({"probability": 0.1, **spread("beta", standard_deviation=0.31)}, "uncertainty", "below 0.3"),
    ],
)
def test_an_events_fault_is_told_at_its_field(event, field, said):
    (problem,) = problems(events=[{"id": "A", **event}], parameters=[{"id": "pump_rate", "value": 0.1}])
    assert (problem.subject, problem.field) == ("A", field)
    assert said in problem.message


def test_all_faults_of_parameters_and_settings_come_at_once():
    found = problems(
        parameters=[
            {"id": "a", "formula": "b"},
            {"id": "b", "formula": "a"},
            {"id": "c", "value": 1},
            {"id": "c", "value": 1, "formula": "2"},
            {"id": "pi", "value": 3},
            {"id": "d", "formula": "1 / 0", **spread("lognormal", error_factor=2)},
        ],
        events=[{"id": "A", "formula": "a + d"}],
        simulation={"trials": 5, "seed": -1},
    )
    assert sorted((problem.place, problem.code) for problem in found) == [
        ("Parameter a", "cycle"),
        ("Parameter c", "doubled_id"),
        ("Parameter c", "several_figures"),
        ("Parameter d", "bad_formula"),
        ("Parameter d", "bad_uncertainty"),
        ("Parameter pi", "reserved_id"),
        ("simulation.seed", "out_of_range"),
        ("simulation.trials", "out_of_range"),
    ]
    assert any("a → b → a" in problem.message for problem in found)


def test_a_parameter_with_no_value_leaves_the_study_unfinished():
    unfinished = document(parameters=[{"id": "p"}], events=[{"id": "A", "formula": "p"}, {"id": "B", "formula": "1"}])
    assert [gap.place for gap in checks.gaps(unfinished) if gap.code == "no_figure"] == ["Parameter p"]
    assert point_values(unfinished).events == {"B": 1}
    assert parse_study(write_study(unfinished)) == unfinished


def test_a_long_chain_of_parameters_in_any_order():
    parameters = [{"id": f"p{index}", "formula": f"p{index + 1} + 1"} for index in range(2000)]
    assert point_values(document(parameters=[*parameters, {"id": "p2000", "value": 0}])).parameters["p0"] == 2000
