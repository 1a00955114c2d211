"""Every write of the Consequences step. Each is one step of the study's history."""

from collections.abc import Callable, Iterator, Sequence

from analysis.consequence import look_up, scenario_problems
from riskstudy.accounts.models import User
from riskstudy.document.checks import consequences as checks
from riskstudy.document.checks.ranges import part_problem
from riskstudy.document.edits import consequences as edits
from riskstudy.document.edits.consequences import Kind, Values
from riskstudy.document.problems import Problem, refuse_if_any
from riskstudy.document.schema import Document, Scenario
from riskstudy.document.substances import built_in, hazards_of
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import study_change, study_update


def parts_add(*, study: Study, actor: User, kind: Kind, parts: Sequence[Values]) -> Study:
    return _change_if_possible(study, actor, lambda document: edits.add_parts(document, kind, parts))


def part_revise(*, study: Study, actor: User, kind: Kind, id_: str, values: Values, seen: str | None = None) -> Study:
    return _change_if_possible(study, actor, lambda document: edits.revise_part(document, kind, id_, values, seen))


def part_delete(*, study: Study, actor: User, kind: Kind, id_: str, seen: str | None = None) -> Study:
    return study_change(study=study, actor=actor, edit=lambda document: edits.delete_part(document, kind, id_, seen))


def people_revise(*, study: Study, actor: User, values: Values, seen: str | None = None) -> Study:
    return study_change(study=study, actor=actor, edit=lambda document: edits.revise_people(document, values, seen))


def criteria_restore(*, study: Study, actor: User) -> Study:
    return study_update(study=study, actor=actor, criteria=None)


def _change_if_possible(study: Study, actor: User, edit: Callable[[Document], Document]) -> Study:
    require_role(study=study, actor=actor, role=Role.EDITOR)
    # Loading the properties takes seconds, so the study is not locked for it. A run checks them again.
    before = Study.objects.get(pk=study.pk).document
    require_possible(before, edit(before))
    return study_change(study=study, actor=actor, edit=edit)


def require_possible(before: Document, after: Document) -> None:
    """Refuse what a substance's physical properties rule out, such as a pool of a gas."""
    refuse_if_any(_unknown_numbers(before, after))
    inputs_before = {scenario.id: _inputs(before, scenario) for scenario in before.scenarios}
    touched = {each.id for each in after.scenarios if _inputs(after, each) != inputs_before.get(each.id)}
    if problems := _physical_problems(after, touched):
        # What was impossible already must not block a change that mends only a part of it.
        known = {(problem.subject, problem.code) for problem in _physical_problems(before, touched)}
        refuse_if_any(problem for problem in problems if (problem.subject, problem.code) not in known)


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
