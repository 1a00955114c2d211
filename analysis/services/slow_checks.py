"""What only a calculation can refuse in an edit: a scenario that cannot happen, or evidence that cannot be so."""

from collections.abc import Iterator

from analysis.calculation import ImpossibleEvidence
from analysis.calculation.evidence.live import posteriors_now
from analysis.consequence import look_up, scenario_problems
from elicitation.documents import panel_for_run
from riskstudy.document.checks import consequences as checks
from riskstudy.document.checks import faults
from riskstudy.document.checks.common import part_problem
from riskstudy.document.schema import Document, Observations, Scenario
from riskstudy.document.substances import built_in, hazards_of
from riskstudy.problems import InputError, Problem, refuse_if_any
from riskstudy.studies.models import Study


def require_possible(study: Study, after: Document) -> None:
    before = study.document
    inputs_before = {scenario.id: _inputs(before, scenario) for scenario in before.scenarios}
    touched = {each.id for each in after.scenarios if _inputs(after, each) != inputs_before.get(each.id)}
    observed = [each for each in _observations(after) if not each.is_empty and each not in _observations(before)]
    if touched or observed or after.substances != before.substances:
        refuse_if_any(faults(after))
        refuse_if_any(_unknown_numbers(before, after))
    if touched and (problems := _physical_problems(after, touched)):
        # What was impossible already must not block a change that mends only a part of it.
        known = {(problem.subject, problem.code) for problem in _physical_problems(before, touched)}
        refuse_if_any(problem for problem in problems if (problem.subject, problem.code) not in known)
    # Evidence that only follows a new id is no new evidence.
    if observed and {node.id for node in before.nodes} <= {node.id for node in after.nodes}:
        whole = after.model_copy(update={"elicitation": panel_for_run(study)})
        for observations in observed:
            _require_not_impossible(whole, observations)


def _unknown_numbers(before: Document, after: Document) -> Iterator[Problem]:
    kept = {each.cas for each in before.substances}
    for each in after.substances:
        if each.cas and each.cas not in kept and not built_in(each.cas) and (refusal := look_up(each.cas).refusal):
            yield part_problem(each, "impossible", refusal, "cas")


def _inputs(document: Document, scenario: Scenario) -> tuple[object, ...]:
    tanks = [tank for tank in document.tanks if tank.id == scenario.release.tank]
    return scenario, tanks, document.weathers, hazards_of(scenario.substance, document.substances)


def _physical_problems(document: Document, ids: set[str]) -> list[Problem]:
    unfinished = {gap.subject for gap in checks.gaps(document)}
    scenarios = [
        each for each in document.scenarios if each.id in ids and not {each.id, each.release.tank} & unfinished
    ]
    return scenario_problems(document.model_copy(update={"scenarios": scenarios})) if scenarios else []


def _observations(document: Document) -> list[Observations]:
    kept = (
        Observations(evidence=each.evidence, observed_outcome=each.observed_outcome) for each in document.evidence_sets
    )
    return [document.observations, *kept]


def _require_not_impossible(document: Document, observations: Observations) -> None:
    try:
        posteriors_now(document, observations)
    except ImpossibleEvidence:
        raise
    except InputError:
        # Of an unfinished or very large study only a run can tell.
        return
