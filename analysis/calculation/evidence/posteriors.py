"""Every event, gate and outcome, before and after evidence."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from analysis.calculation import bands
from analysis.calculation.bow_tie import Term, shares_of
from analysis.calculation.evidence.bands import posterior_bands
from analysis.calculation.evidence.clashes import ImpossibleEvidence, refusal_of
from analysis.calculation.evidence.explanations import explanations
from analysis.calculation.evidence.situation import EVIDENCE, Situation
from analysis.calculation.network import ALWAYS
from analysis.calculation.results import GivenEvidence, Posterior, Results, Suspect
from analysis.calculation.study import PreparedStudy
from analysis.calculation.warnings import warning
from analysis.logic import Budget, CompiledModel, OverBudget
from riskstudy.document.checks.evidence import observation_faults
from riskstudy.document.schema import Observations
from riskstudy.problems import refuse_if_any

Chances = dict[str, float]


def given_evidence(
    study: PreparedStudy, observations: Observations, budget: Budget | None = None, *, with_bands: bool = False
) -> GivenEvidence:
    """The study in the situation observed, whatever evidence its document holds.

    Raises ImpossibleEvidence, InputError for an unknown id, and OverBudget if the evidence itself cannot be worked out.
    A gate or outcome that does not fit the budget has no probability.
    """
    refuse_if_any(observation_faults(study.document, observations))
    budget, situation = budget or Budget(), Situation(study, observations)
    ids = [gate.id for gate in study.document.gates]
    nodes = list(dict.fromkeys([*ids, *study.network.outputs.values(), *situation.sequences.outcome_nodes()]))
    logic = situation.network.compile(EVIDENCE, budget, nodes)
    of_gate = float(logic.probabilities(situation.vector).true[0])
    if (probability := situation.probability(of_gate)) is None:
        raise refusal_of(study, observations, budget)
    nodes = [node for node in nodes if node not in logic.unfinished]
    houses = {id_: float(value) for id_, value in study.network.constants.items()}
    before = houses | dict(zip(study.network.variables, study.point.tolist(), strict=True))
    before.update(
        zip(nodes, logic.probabilities(situation.network.completed(study.point), nodes).true.tolist(), strict=True)
    )
    after = houses | _of_variables(situation, logic, budget) | _of_nodes(situation, logic, nodes, of_gate, budget)

    def posterior(id_: str) -> Posterior:
        node = study.network.node(id_)
        return {"probability": after.get(node), "prior": before.get(node)}

    observed = observations.observed_outcome
    found: GivenEvidence = {
        "evidence": dict(observations.evidence),
        "observed_outcome": {"event_tree": observed.event_tree, "outcome": observed.outcome} if observed else None,
        "probability": probability,
        "events": {event.id: posterior(event.id) for event in study.document.events},
        "implied_events": {each.id: posterior(each.id) for each in study.implied},
        "gates": {id_: posterior(id_) for id_ in ids},
        "outcomes": {},
        "event_trees": {},
        "causes": [],
        "explanations": None,
    }
    _add_outcomes(found, situation, before, after)
    found["causes"] = _causes(found, situation)
    with suppress(OverBudget):
        found["explanations"] = explanations(situation, of_gate, budget.share(0.5))
    if with_bands and study.fuzzy:
        with suppress(OverBudget):
            _add_bands(found, situation, budget)
    return found


def _of_variables(situation: Situation, logic: CompiledModel, budget: Budget) -> Chances:
    forced = logic.importance(situation.vector, budget)
    with_it, without = situation.vector * forced.p1, (1 - situation.vector) * forced.p0
    return dict(zip(situation.network.variables, (with_it / (with_it + without)).tolist(), strict=False))


def _of_nodes(situation: Situation, logic: CompiledModel, nodes: list[str], evidence: float, budget: Budget) -> Chances:
    """The engine has most gates of a tree at hand. Each of the others is built once more, with the evidence."""
    if not situation.known:
        return dict(zip(nodes, logic.probabilities(situation.vector, nodes).true.tolist(), strict=True))
    at_hand = logic.gate_importance(situation.vector, budget=budget)
    found = {
        node: min(float(forced.joint) / evidence, 1.0) if forced.p0 else 1.0
        for node in nodes
        if (forced := at_hand.get(node))
    }
    if not (joints := {node: situation.joined(node, True) for node in nodes if node not in found}):
        return found
    logic = situation.network.compile(ALWAYS, budget, joints.values())
    if joints := {node: joint for node, joint in joints.items() if logic.unfinished.isdisjoint((joint, EVIDENCE))}:
        # Taken from the same diagram, so that a gate which the evidence implies comes to exactly 1.
        evidence, *values = logic.probabilities(situation.vector, [EVIDENCE, *joints.values()]).true.tolist()
        found |= {node: min(value / evidence, 1.0) for node, value in zip(joints, values, strict=True)}
    return found


def _add_outcomes(found: GivenEvidence, situation: Situation, before: Chances, after: Chances) -> None:
    def summed(terms: Sequence[Term], chances: Chances) -> float | None:
        if any(node not in chances for _share, node in terms):
            return None
        return sum((share * chances[node] for share, node in terms), 0.0)

    def posterior(outcome: str, trees: Sequence[str]) -> Posterior:
        terms = {tree: in_tree[tree][outcome] for tree in trees if outcome in in_tree[tree]}
        yearly = [Term(shares[tree], term.node) for tree, term in terms.items()]
        return {"probability": summed(list(terms.values()), after), "prior": summed(yearly, before)}

    in_tree, shares = situation.sequences.in_tree, shares_of(situation.study.document)
    for tree, terms in in_tree.items():
        outcomes = {outcome: posterior(outcome, [tree]) for outcome in terms}
        found["event_trees"][tree] = {"share": situation.shares[tree], "outcomes": outcomes}
    found["outcomes"] = {outcome: posterior(outcome, list(in_tree)) for outcome in situation.sequences.totals}


def _causes(found: GivenEvidence, situation: Situation) -> list[Suspect]:
    study, below = situation.study, situation.network.cone([EVIDENCE])
    candidates: Mapping[str, Posterior] = {
        **{id_: found["events"][id_] for id_ in study.columns if id_ not in found["evidence"]},
        **{
            each.id: found["implied_events"][each.id] for each in study.implied if each.kind in ("common_cause", "leak")
        },
    }
    suspects: list[Suspect] = [
        {"id": id_, "probability": after, "prior": prior, "ratio": min(after / prior, 1e308)}
        for id_, each in candidates.items()
        if id_ in below and (prior := each["prior"]) and (after := each["probability"]) is not None
    ]
    # Rounded, so that equal ones are told apart by how far they moved and not by their last bit.
    return sorted(suspects, key=lambda each: (-float(f"{each['probability']:.11e}"), -float(f"{each['ratio']:.11e}")))


def _banded(found: GivenEvidence, situation: Situation) -> list[tuple[Posterior, Term]]:
    top, sequences = situation.study.top, situation.sequences
    banded = [(found["gates"][top], Term(1.0, top))]
    banded += [(found["outcomes"][outcome], term) for outcome, term in sequences.totals.items()]
    for tree, terms in sequences.in_tree.items():
        banded += [(found["event_trees"][tree]["outcomes"][outcome], term) for outcome, term in terms.items()]
    return banded


def _add_bands(found: GivenEvidence, situation: Situation, budget: Budget) -> None:
    banded = _banded(found, situation)
    by_node = dict(posterior_bands(situation, [term.node for _posterior, term in banded], budget))
    for posterior, (weight, node) in banded:
        posterior["alpha_cuts"] = bands.cuts(by_node[node], weight)


def add_evidence(results: Results, study: PreparedStudy, budget: Budget) -> None:
    """The study's own evidence is refused if impossible. A kept set that has become so only gets a warning."""
    document, warnings = study.document, results["warnings"]
    wanted: dict[str, Observations] = {"": document.observations} if not document.observations.is_empty else {}
    wanted |= {each.id: each for each in document.evidence_sets}
    for done, (id_, observations) in enumerate(wanted.items()):
        try:
            found = given_evidence(study, observations, budget.share(1 / (len(wanted) - done)), with_bands=True)
        except OverBudget:
            warnings.append(warning("evidence_set_unavailable" if id_ else "evidence_unavailable", id_))
            continue
        except ImpossibleEvidence as impossible:
            if not id_:
                raise
            clash = impossible.clash
            ids = [*clash.evidence, *([clash.observed_outcome.outcome] if clash.observed_outcome else [])]
            warnings.append(warning("evidence_set_impossible", id_, ids=", ".join(ids)))
            continue
        if id_:
            results.setdefault("evidence_sets", {})[id_] = found
        else:
            results["given_evidence"] = found
        for code in _shortcomings(found, study):
            if (told := warning(code)) not in warnings:
                warnings.append(told)


def _shortcomings(found: GivenEvidence, study: PreparedStudy) -> list[str]:
    banded = [found["gates"][study.top], *found["outcomes"].values()]
    missing = any(
        each["probability"] is None for part in ("events", "gates", "outcomes") for each in found[part].values()
    )
    missing = missing or found["explanations"] is None or bool(study.fuzzy and "alpha_cuts" not in banded[0])
    loose = any(not cut["tight"] for each in banded for cut in each.get("alpha_cuts", ()))
    return (["evidence_incomplete"] if missing else []) + (["evidence_band_not_tight"] if loose else [])
