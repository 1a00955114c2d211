"""A run's tree, with its probabilities on it."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from analysis.models import Run
from analysis.services.run_selectors import gate_results
from riskstudy.diagrams import Diagram, draw_tree
from riskstudy.display import bounds_text

NODES_DRAWN = 250


def node_results(run: Run) -> dict[str, Any]:
    return {**run.results["events"], **gate_results(run)}


def tree_figures(run: Run) -> dict[str, Any]:
    found = node_results(run)
    return {
        "probabilities": {id_: _shown(result) for id_, result in found.items()},
        "importance": {id_: result["fussell_vesely"] for id_, result in found.items()},
    }


def _shown(result: dict[str, Any]) -> float | str:
    if result["probability"] is not None:
        return float(result["probability"])
    return bounds_text(result["bounds"])


def tree_of(run: Run, *, selected: str | None, cut_set: Sequence[str]) -> Diagram:
    figures = tree_figures(run)
    known = figures["probabilities"]
    working_url = reverse("run-working", args=[run.study_id, run.number])
    is_folded = sum(len(gate.inputs) for gate in run.document.gates) >= NODES_DRAWN

    def link(id_: str) -> str:
        """In a folded tree the first click on a gate unfolds it. Any other leads to the working."""
        query = "?" + urlencode({"node": id_})
        return query + "#tree" if is_folded and id_ in run.results["gates"] and id_ != selected else working_url + query

    return draw_tree(
        run.document,
        **figures,
        cut_set=[
            id_ for id_ in cut_set if id_ in run.results["events"] or id_ in run.results.get("implied_events", ())
        ],
        selected=selected if selected in known else None,
        link=link,
        limit=NODES_DRAWN,
    )
