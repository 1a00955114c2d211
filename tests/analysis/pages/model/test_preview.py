from random import Random

import pytest
from django.urls import reverse

from analysis.calculation import preview as figures
from analysis.calculation.preview import preview_of
from analysis.examples import examples
from riskstudy.diagrams.svg import HATCHED
from riskstudy.document.study_file import document_from_data
from tests.fixtures.people import SMALL_STUDY
from tests.fixtures.runs import recomputed

VALVE, GAUGE, ALARM = SMALL_STUDY["events"]


def preview(**keys):
    return preview_of(document_from_data(SMALL_STUDY | keys))


def test_a_finished_model_has_every_figure():
    found = preview()
    assert found.probabilities == pytest.approx(
        {"TOP": 0.0694, "BOTH": 0.06, "VALVE": 0.01, "GAUGE": 0.2, "ALARM": 0.3}
    )
    assert [found.importance[id_] for id_ in ("BOTH", "ALARM")] == pytest.approx([1 - 0.01 / 0.0694] * 2)
    assert [set(cut_set.events) for cut_set in found.cut_sets] == [{"GAUGE", "ALARM"}, {"VALVE"}]


def test_elicited_events_count():
    document = examples()["floating-roof-tank"]
    assert preview_of(document).probabilities["TE"] == pytest.approx(
        recomputed("floating-roof-tank")["top.probability"]
    )


@pytest.mark.parametrize("figure", [{}, {"elicited": True}, {"formula": "unset"}])
def test_nothing_above_an_unfinished_event_gets_a_figure(figure):
    found = preview(events=[{"id": "VALVE"} | figure, GAUGE, ALARM], parameters=[{"id": "unset"}])
    assert (found.top, found.importance) == ("unfinished", {})
    assert found.probabilities == pytest.approx({"BOTH": 0.06, "GAUGE": 0.2, "ALARM": 0.3})


def test_gaps_elsewhere_in_the_study_do_not_hold_it_up():
    found = preview(event_trees=[{"id": "TOP"}], parameters=[{"id": "VALVE"}], evidence={"VALVE": True})
    assert found.probabilities["TOP"] == pytest.approx(0.0694)


def test_house_events_and_common_causes_count():
    assert preview(events=[VALVE, GAUGE, {"id": "ALARM", "house": True}]).probabilities["BOTH"] == pytest.approx(0.2)
    group = {"id": "CC", "members": ["GAUGE", "ALARM"], "beta": 0.5}
    found = preview(events=[VALVE, GAUGE, ALARM | {"probability": 0.2}], common_causes=[group])
    assert found.probabilities["BOTH"] == pytest.approx(0.1 + 0.9 * 0.1 * 0.1)


@pytest.mark.parametrize(("alarm", "factor"), [(ALARM, {}), ({"id": "ALARM"}, {"beta": 0.1})])
def test_an_unfinished_common_cause_leaves_its_members_without_figures(alarm, factor):
    found = preview(events=[VALVE, GAUGE, alarm], common_causes=[{"id": "CC", "members": ["GAUGE", "ALARM"]} | factor])
    assert found.probabilities == {"VALVE": 0.01}


def test_past_its_budget_it_gives_no_figure_for_the_top(monkeypatch):
    monkeypatch.setattr(figures, "MEGABYTES", 1)
    random, ids = Random(1), [f"X{number}" for number in range(120)]
    gates = [{"id": f"G{number}", "type": "and", "inputs": random.sample(ids, 3)} for number in range(300)]
    top = {"id": "TOP", "type": "or", "inputs": [gate["id"] for gate in gates]}
    found = preview(gates=[top, *gates], events=[{"id": id_, "probability": 0.1} for id_ in ids])
    assert (found.top, "TOP" in found.probabilities) == ("too_large", False)


def test_an_importance_that_was_not_worked_out_is_not_shaded_as_small(study, viewer, client_of, monkeypatch):
    monkeypatch.setattr("analysis.logic.CompiledModel.gate_importance", lambda *_arguments, **_options: {})
    nodes = client_of(viewer).get(reverse("model-preview", args=[study.pk])).json()["nodes"]
    assert {node["id"] for node in nodes if node["shade"] == HATCHED} == {"TOP", "BOTH"}


def test_it_says_where_the_figure_does_not_tell_how_often(make_study, viewer, client_of):
    study = make_study(events=[VALVE, {"id": "GAUGE", "mtbf_hours": 730}, ALARM])
    assert "can occur repeatedly" in client_of(viewer).get(reverse("model-preview", args=[study.pk])).json()["summary"]
    assert preview().cautions == []
