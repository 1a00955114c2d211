"""A write to any part of a study's model, with every check that the page for that part makes."""

from collections.abc import Callable, Iterable, Mapping

from analysis.bayesian.services import require_not_impossible
from analysis.scenarios.services import require_possible
from elicitation.documents import panel_for_run
from riskstudy.accounts.models import User
from riskstudy.document.checks import faults
from riskstudy.document.problems import Problem, refuse_if_any
from riskstudy.document.schema import Document, Observations
from riskstudy.studies.access import require_role
from riskstudy.studies.editor.services import model_edit
from riskstudy.studies.models import Role, Study


def model_write(
    *,
    study: Study,
    actor: User,
    edit: Callable[[Document], Document],
    renamed: Mapping[str, str] | None = None,
    confirmed: bool = False,
    warnings: Callable[[Document, Document], Iterable[Problem]] = lambda before, after: (),
) -> Study:
    require_role(study=study, actor=actor, role=Role.EDITOR)
    # These checks can take seconds, so the study is not locked for them. A run makes them again.
    before = study.document
    after = edit(before)
    observed = [each for each in _observations(after) if not each.is_empty and each not in _observations(before)]
    if observed or after.scenarios or after.substances:
        refuse_if_any(faults(after))
        require_possible(before, after)
    for observations in observed:
        require_not_impossible(after.model_copy(update={"elicitation": panel_for_run(study)}), observations)
    return model_edit(
        study=study,
        actor=actor,
        edit=lambda now: after if now == before else edit(now),
        renamed=renamed,
        confirmed=confirmed,
        warnings=warnings,
    )


def _observations(document: Document) -> list[Observations]:
    kept = (
        Observations(evidence=each.evidence, observed_outcome=each.observed_outcome) for each in document.evidence_sets
    )
    return [document.observations, *kept]
