"""What the page that explains one number needs."""

from typing import Any

from analysis.exhibits import importance, panel, tree
from analysis.exhibits.dependence import conditional_table, factors_text, model_name
from analysis.models import Run, State
from analysis.pages.results.tree import node_results
from analysis.services.run_selectors import is_awaited, outdated_numbers, results_of
from elicitation.fuzzy.scales import scale_name
from riskstudy.document.dependence import causes, implied_events
from riskstudy.document.formulas import names_in
from riskstudy.document.kinds import COMMON_CAUSES
from riskstudy.document.schema import Event, Gate, Node, Parameter, Scale


def node_in(run: Run, id_: str | None) -> Node | None:
    return next((node for node in (*run.document.gates, *causes(run.document).values()) if node.id == id_), None)


def scale_behind(run: Run, event_id: str) -> Scale | None:
    """The scale of the answers that gave an event its probability, if answers did."""
    if "elicitation" not in run.results["events"][event_id]:
        return None
    elicitation = run.document.elicitation
    return elicitation.rounds[elicitation.deciding_rounds()[event_id]].scale


def working_of(run: Run, node: Node) -> dict[str, Any]:
    if node.id in run.results.get("implied_events", ()):
        return _implied(run, node)
    results = results_of(run)
    found = node_results(results)[node.id]
    context = {
        "node": node,
        "found": found,
        "measures": importance.measure_table(results, found),
        "parents": [gate for gate in run.document.gates if node.id in gate.inputs],
    }
    if isinstance(node, Event):
        return context | _event(run, node) | _answers(run, node)
    assert isinstance(node, Gate)
    asked = run.gate_importances.filter(gate=node.id).first()
    return context | {
        "inputs": tree.input_table(run.document, results, node),
        "chances": conditional_table(node, {each.id: each for each in run.document.nodes}),
        "importance_awaited": asked is not None and is_awaited(asked),
        "importance_failed": asked is not None and asked.state == State.FAILED,
    }


def _event(run: Run, event: Event) -> dict[str, Any]:
    found = run.results["events"][event.id]
    return {
        "parameters": _parameters(run, event),
        "group": COMMON_CAUSES.find(run.document, found.get("common_cause")),
        "band": tree.band_table(found["alpha_cuts"]) if "alpha_cuts" in found else None,
    }


def _implied(run: Run, node: Node) -> dict[str, Any]:
    implied = next(each for each in implied_events(run.document) if each.id == node.id)
    nodes = {each.id: each for each in run.document.nodes}
    found = run.results["implied_events"][node.id]
    context = {"node": node, "found": found, "measures": importance.measure_table(run.results, found)}
    if implied.kind != "common_cause":
        return context | {"owner": nodes[implied.owner]}
    group = COMMON_CAUSES.find(run.document, implied.owner)
    assert group is not None
    return context | {
        "group": group,
        "among": [nodes[id_] for id_ in implied.among],
        "model_name": model_name(group),
        "factors": factors_text(group),
        "share": implied.factor,
        "lowest": min(run.results["events"][id_]["probability"] for id_ in group.members),
    }


def _answers(run: Run, event: Event) -> dict[str, Any]:
    scale = scale_behind(run, event.id)
    if scale is None:
        return {}
    # A run knows codes alone. Once the study has changed, a code may be someone else's.
    names = {} if outdated_numbers(run.study, [run]) else dict(run.study.experts.values_list("code", "name"))
    return {"scale_name": scale_name(scale), "answers": panel.working_table(run.document, run.results, event, names)}


def _parameters(run: Run, event: Event) -> list[tuple[Parameter, float]]:
    """The parameters that the event's formula rests on, at any remove, with their values."""
    parameters = {parameter.id: parameter for parameter in run.document.parameters}
    used = dict.fromkeys(names_in(event.formula) if event.formula else [])
    pending = list(used)
    while pending:
        formula = parameters[pending.pop()].formula
        further = [name for name in (names_in(formula) if formula else []) if name not in used]
        used.update(dict.fromkeys(further))
        pending += further
    return [(parameters[name], run.results["parameters"][name]["value"]) for name in used]
