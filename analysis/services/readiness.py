"""Where a study stands on its path, and what keeps it from being run."""

from dataclasses import dataclass

from analysis.services.consequence_status import ConsequenceStatus, consequence_status
from analysis.services.run_selectors import uses_method
from analysis.services.studies import document_for_run
from elicitation.status import PanelStatus, panel_status
from riskstudy.document import checks
from riskstudy.problems import Problem
from riskstudy.studies.models import Study


@dataclass(frozen=True)
class Readiness:
    model_gaps: list[Problem]
    score_gaps: list[Problem]
    answer_gaps: list[Problem]
    consequences: ConsequenceStatus
    panel: PanelStatus
    uses_method: bool

    @property
    def gaps(self) -> list[Problem]:
        return [*self.model_gaps, *self.score_gaps, *self.answer_gaps, *self.consequences.gaps]

    @property
    def next_step(self) -> str:
        if self.model_gaps:
            return "model"
        if self.score_gaps or (self.answer_gaps and not self.panel.experts):
            return "experts"
        if self.answer_gaps:
            return "questionnaire"
        return "consequences" if self.consequences.gaps else "results"


def readiness_of(study: Study) -> Readiness:
    document = document_for_run(study)
    consequences = consequence_status(study)
    # The method is chosen at each run, so what only one method refuses is told then.
    gaps = [gap for gap in checks.gaps(document) if gap.field != "defuzzification" and gap not in consequences.gaps]
    return Readiness(
        model_gaps=[gap for gap in gaps if gap.code not in ("no_score", "unanswered")],
        score_gaps=[gap for gap in gaps if gap.code == "no_score"],
        answer_gaps=[gap for gap in gaps if gap.code == "unanswered"],
        consequences=consequences,
        panel=panel_status(study),
        uses_method=uses_method(document),
    )
