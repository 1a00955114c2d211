import re
from html import unescape
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from analysis.models import GateImportance, Run
from analysis.services.run_execution import gate_importance_execute, run_execute
from riskstudy.studies.models import Study
from riskstudy.studies.services import study_update

FORM = {"aggregation": "similarity", "beta": "0.5", "defuzzification": "centroid"}
LIMITS = {"time_limit_seconds": "60", "memory_limit_mb": "2048"}


def words(response):
    assert response.status_code == 200
    return " ".join(unescape(strip_tags(re.sub("</(t[dh]|d[td])>", " ", response.text))).split())


@pytest.fixture
def get(viewer, client_of):
    browser = client_of(viewer)
    return lambda route, run, *more, **query: browser.get(reverse(route, args=[run.study_id, run.number, *more]), query)


@pytest.fixture
def wide_study(make_study):
    """Two of 20 events, or a 21st: 191 cut sets."""
    events = [{"id": f"X{number}", "probability": number / 1000} for number in range(1, 22)]
    gates = [
        {"id": "TOP", "type": "or", "inputs": ["TWO", "X21"]},
        {"id": "TWO", "type": "atleast", "k": 2, "inputs": [event["id"] for event in events[:20]]},
    ]
    return make_study(gates=gates, events=events)


def test_the_dashboard_opens_with_the_answer(floating_roof, finished_run, get):
    text = words(get("run", finished_run(floating_roof)))
    assert "has a probability of 0.252 in one year: about once in 4 years." in text
    assert "“Floating roof is damaged”: without it, the probability would be 56.4 % lower." in text
    assert "Reliability, 1 − P 0.748" in text
    assert "Rare-event sum 0.274" in text
    assert "has changed since" not in text


def test_an_elicited_number_opens_to_its_working(floating_roof, finished_run, get):
    text = words(get("run-working", finished_run(floating_roof), node="X1"))
    assert "E1 Manager Medium (0.3, 0.5, 0.5, 0.7) 13 0.4483" in text
    assert "E3 Specialist B Low (0.1, 0.25, 0.25, 0.4) 8 0.2759" in text
    for step in ("= 0.428", "= 2.534", "= 2.92 × 10−3"):
        assert step in text


def test_every_gate_and_event_has_its_working(make_study, finished_run, get):
    figures = {
        "a/b ?&": {"failure_rate_per_hour": 1e-6},
        "پمپ": {"mtbf_hours": 87600},
        "fuzzy": {"fuzzy_probability": [0.1, 0.2, 0.6]},
        "zero": {"possibility": [0, 0, 0]},
        "house": {"house": False},
        "law": {"formula": "exponential(rate, mission_time)"},
    }
    run = finished_run(
        make_study(
            gates=[{"id": "TOP", "type": "or", "inputs": list(figures)}],
            events=[{"id": id_, **figure} for id_, figure in figures.items()],
            parameters=[{"id": "rate", "formula": "2 * base"}, {"id": "base", "value": 1e-5}],
        )
    )
    shown = {"a/b ?&": "8.72 × 10−3", "پمپ": "0.0952", "fuzzy": "0.300", "zero": "0", "house": "0", "law": "0.161"}
    for id_, probability in (shown | {"TOP": "0.473"}).items():
        assert f"Probability in one year: {probability} " in words(get("run-working", run, node=id_))
    assert "base 1.00 × 10−5" in words(get("run-working", run, node="law"))
    assert get("run-working", run, node="unknown").status_code == 404


def test_users_text_stays_text(make_study, finished_run, get):
    label = '<script>"&$x$'
    gates = [{"id": "<b>", "label": label, "type": "or", "inputs": ["<i>"]}]
    study = make_study(title=label, top="<b>", gates=gates, events=[{"id": "<i>", "label": label, "probability": 0.1}])
    run = finished_run(study)
    for response in (get("run", run), get("run-working", run, node="<i>"), get("run-working", run, node="<b>")):
        assert "&lt;script&gt;" in response.text
        assert not re.search("<script>|<b>|<i>", response.text)


def test_charts_are_drawn_where_the_run_has_their_figures(floating_roof, make_study, finished_run, get):
    rate = {"failure_rate_per_hour": 1e-6, "uncertainty": {"distribution": "lognormal", "error_factor": 3}}
    rated = finished_run(make_study(events=[{"id": id_, **rate} for id_ in ("VALVE", "GAUGE", "ALARM")]))
    fuzzy = finished_run(floating_roof)
    for name in ("band", "aggregate", "simulation", "time"):
        has, lacks = (fuzzy, rated) if name in ("band", "aggregate") else (rated, fuzzy)
        assert ElementTree.fromstring(get("run-chart", has, name, node="X1").content).tag.endswith("svg")
        assert get("run-chart", lacks, name, node="X1").status_code == 404


def test_cut_sets_are_paged_in_order_past_those_in_the_results(wide_study, finished_run, get):
    run = finished_run(wide_study)
    rows = [row for page in range(1, 14) for row in get("run-cut-sets", run, page=page).context["page"]]
    expected = [0.021] + [i * j / 1e6 for i in range(1, 21) for j in range(1, i)]
    assert [row[3].text.value for row in rows] == pytest.approx(sorted(expected, reverse=True))
    assert len({row[1].text for row in rows}) == 191


@pytest.mark.parametrize(
    ("query", "count"), [({"order": 1}, 1), ({"containing": "X3"}, 19), ({"order": 1, "containing": "X3"}, 0)]
)
def test_cut_sets_are_filtered(wide_study, finished_run, get, query, count):
    page = get("run-cut-sets", finished_run(wide_study), **query)
    assert (len(page.context["section"].table.rows), page.text.count('<th scope="row">')) == (count, min(count, 15))


def test_cut_sets_past_those_that_can_be_listed_are_counted(wide_study, finished_run, get, monkeypatch):
    monkeypatch.setattr("analysis.pages.results.sections.MAX_CUT_SET_DEPTH", 20)
    text = words(get("run-cut-sets", finished_run(wide_study), page=99))
    assert "16 to 20 of 20 These are the 20 most probable of 191." in text
    assert "Filter to reach others." in text


def test_events_are_ranked_by_any_measure_and_single_points_are_marked(study, finished_run, get):
    run = finished_run(study)
    for by, first in (("fussell_vesely", "GAUGE"), ("birnbaum", "VALVE"), ("probability", "ALARM")):
        assert get("run-events", run, by=by).context["section"].table.rows[0][0].subject.id == first
    text = words(get("run-events", run))
    assert text.count("Single point of failure") == text.count("VALVE Single point of failure") == 1


def test_a_deferred_gate_importance_is_worked_out_when_asked(study, finished_run, viewer, client_of, get):
    run = finished_run(study)
    gate = run.results["gates"]["BOTH"]
    gate.update(importance_deferred=True, birnbaum=None, fussell_vesely=None)
    run.save()
    assert "Work it out" in words(get("run-working", run, node="BOTH"))
    assert re.search(r'node=BOTH#importance">Worked out when asked for<', get("run-gates", run).text)
    client_of(viewer).post(reverse("run-working", args=[study.pk, run.number]) + "?node=BOTH")
    gate_importance_execute(importance_id=GateImportance.objects.get().pk)
    # Without the gate only the valve is left: (0.0694 − 0.01) / 0.0694.
    assert "85.6 %" in words(get("run-working", run, node="BOTH"))
    assert Run.objects.get().results == run.results


def test_running_from_the_page_remembers_the_method(floating_roof, editor, client_of):
    form = FORM | LIMITS | {"defuzzification": "left_right", "beta": "۰/۳"}
    response = client_of(editor).post(reverse("runs", args=[floating_roof.pk]), form, follow=True)
    assert "Cancel the run" in response.text
    run_execute(run_id=Run.objects.get().pk)
    chosen = {"aggregation": "similarity", "beta": 0.3, "defuzzification": "left_right"}
    assert Study.objects.get().document.method.model_dump() == Run.objects.get().method == chosen


def test_a_method_that_does_not_apply_is_refused_beside_its_field(floating_roof, editor, client_of):
    form = FORM | LIMITS | {"defuzzification": "area"}
    response = client_of(editor).post(reverse("runs", args=[floating_roof.pk]), form)
    assert "X3" in str(response.context["form"].errors["defuzzification"])
    assert not Run.objects.exists()


def test_a_run_is_marked_once_the_study_changes(study, finished_run, owner, client_of, get):
    run = finished_run(study)
    study_update(study=study, actor=owner, top="BOTH")
    assert "has changed since this run" in words(get("run", run))
    assert "Study changed since" in words(client_of(owner).get(reverse("runs", args=[study.pk])))


def test_bounds_are_rounded_outwards_wherever_they_stand(study, finished_run, get):
    run = finished_run(study)
    bounded = {"probability": None, "fussell_vesely": None, "bounds": {"low": 0.06939, "high": 0.06941}}
    run.results["top"] |= bounded | {"exact": False}
    run.results["gates"]["TOP"] |= bounded
    run.results["cut_sets"] = None
    run.save()
    dashboard = words(get("run", run))
    assert "between 0.0693 and 0.0695" in dashboard
    assert "Lower bound 0.0693 Upper bound 0.0695" in dashboard
    assert "Birnbaum" not in dashboard
    for page in (dashboard, words(get("run-working", run, node="TOP")), words(get("run-tree-print", run))):
        assert "0.0693 … 0.0695" in page
        assert "0.0694" not in page


def test_the_filter_of_cut_sets_lists_events_in_order(make_study, finished_run, get):
    ids = ["X10", "x3", "A", "X2"]
    events = [{"id": id_, "probability": 0.1} for id_ in ids]
    run = finished_run(make_study(gates=[{"id": "TOP", "type": "or", "inputs": ids}], events=events))
    choices = get("run-cut-sets", run).context["section"].filter.fields["containing"].choices
    assert [id_ for id_, _name in choices] == ["", "A", "X2", "x3", "X10"]
