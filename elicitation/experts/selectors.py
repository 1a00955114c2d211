import hashlib
import json
import math
from dataclasses import dataclass

from elicitation.fuzzy import rubrics
from elicitation.models import Expert, Panel, Weighting
from riskstudy.studies.models import Study


def panel_of(study: Study) -> Panel:
    return Panel.objects.filter(study=study).first() or Panel(study=study)


def score_of(expert: Expert, panel: Panel) -> float | None:
    if panel.weighting == Weighting.EQUAL:
        return 1.0
    if panel.weighting == Weighting.SCORES or expert.has_one_score:
        return expert.typed_score
    if expert.erased:
        kept: float | None = expert.rubric_scores.get(rubrics.identity(panel.rubric))
        return kept
    return rubrics.score(panel.rubric, expert.counted_profile)


@dataclass(frozen=True)
class Standing:
    expert: Expert
    score: float | None
    weight: float | None
    """On an event that everyone with a score has judged."""


def standings(study: Study) -> list[Standing]:
    panel = panel_of(study)
    scores = [(expert, score_of(expert, panel)) for expert in study.experts.all()]
    total = math.fsum(score or 0 for _expert, score in scores)
    return [Standing(expert, score, score and score / total) for expert, score in scores]


def doubtful_scores(study: Study) -> list[Expert]:
    """Erased experts whose score may belong to another weighting than the present one."""
    found = [expert for expert in study.experts.filter(erased=True) if expert.has_one_score and expert.typed_score]
    return found if found and panel_of(study).weighting != Weighting.EQUAL else []


def differing_claims(expert: Expert) -> dict[str, str | int]:
    """What the expert said of themselves where the analyst has said otherwise."""
    return {key: value for key, value in expert.own_profile.items() if expert.profile.get(key, value) != value}


def profiles_stamp(expert: Expert) -> str:
    """Changes with the analyst's profile of the expert, and with the expert's own."""
    return hashlib.sha256(json.dumps([expert.profile, expert.own_profile], sort_keys=True).encode()).hexdigest()[:16]
