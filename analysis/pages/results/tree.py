"""A run's tree, with its probabilities on it."""

from collections.abc import Sequence
from typing import TypedDict
from urllib.parse import urlencode

from django.urls import reverse

from analysis.calculation.results import EventResult, GateResult, Results
from analysis.models import Run
from analysis.services.run_selectors import results_of
from riskstudy.diagrams import Diagram, draw_tree
from riskstudy.display import bounds_text

NODES_DRAWN = 250


def node_results(results: Results) -> dict[str, EventResult | GateResult]:
    return {**results["events"], **results["gates"]}


class TreeFigures(TypedDict):
    probabilities: dict[str, float | str]
    importance: dict[str, float | None]


def tree_figures(run: Run) -> TreeFigures:
    results = results_of(run)
    return {
        "probabilities": {
            **{id_: event["probability"] for id_, event in results["events"].items()},
            **{id_: _shown(gate) for id_, gate in results["gates"].items()},
        },
        "importance": {id_: found["fussell_vesely"] for id_, found in node_results(results).items()},
    }


def _shown(gate: GateResult) -> float | str:
    return bounds_text(gate["bounds"]) if gate["probability"] is None else gate["probability"]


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
