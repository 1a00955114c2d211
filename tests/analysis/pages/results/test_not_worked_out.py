"""A figure that was not worked out must not look like a small one."""

import io
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from PIL import Image

from analysis.exhibits.tree_key import symbol_key
from analysis.logic import OverBudget
from analysis.models import GateImportance
from analysis.services.run_execution import gate_importance_execute
from riskstudy.diagrams import draw_tree, svg
from riskstudy.diagrams.files import tree_file
from tests.analysis.studies import study as small_study

TREE = small_study({"T": "or A B"}, {"A": 0.1, "B": 0.2})


def fills(picture):
    nodes = (each for each in ElementTree.fromstring(picture).iter() if "data-node" in each.attrib)
    return {node.get("data-node"): node[0].get("fill") for node in nodes}


def test_unknown_small_and_unshaded_look_as_they_should():
    diagram = draw_tree(TREE, importance={"T": None, "A": 0.001})
    assert fills(diagram.svg) == {"T": svg.HATCHED, "A": svg.WHITE, "B": svg.WHITE}
    assert diagram.is_hatched
    assert not draw_tree(TREE).is_hatched


def test_the_hatching_survives_in_a_png_and_is_in_the_report_s_key():
    def white_pixels(importance):
        picture = Image.open(io.BytesIO(tree_file(TREE, "png", importance={"T": importance})))
        return picture.convert("L").histogram()[255]

    assert 0.9 * white_pixels(0.0) < white_pixels(None) < white_pixels(0.0)
    assert "Not worked out" in symbol_key(TREE, has_transfers=False, has_hatching=True).svg
    assert "Not worked out" not in symbol_key(TREE, has_transfers=False).svg


@pytest.mark.parametrize("route", ["run", "run-tree-print"])
def test_a_deferred_gate_is_hatched_until_it_is_worked_out(study, finished_run, viewer, client_of, route):
    run, client = finished_run(study), client_of(viewer)
    run.results["gates"]["BOTH"].update(importance_deferred=True, fussell_vesely=None)
    run.save()
    address = reverse(route, args=[study.pk, run.number])
    page = client.get(address).text
    assert "Not worked out" in page
    assert page.count(svg.HATCHED) == 2  # the gate, and the key
    client.post(reverse("run-working", args=[study.pk, run.number]) + "?node=BOTH")
    gate_importance_execute(importance_id=GateImportance.objects.get().pk)
    assert svg.HATCHED not in client.get(address).text


def test_an_event_whose_uncertainty_importance_is_unknown_is_not_ranked_as_needless_to_ask(
    floating_roof, finished_run, viewer, client_of, monkeypatch
):
    def over_budget(*_arguments):
        raise OverBudget("time")

    monkeypatch.setattr("analysis.calculation.fuzzy._add_band", over_budget)
    run = finished_run(floating_roof)
    assert run.results["robustness"]["to_ask"] == []
    page = client_of(viewer).get(reverse("run-ask-next", args=[run.study_id, run.number])).text
    assert "uncertainty importances did not fit" in page
