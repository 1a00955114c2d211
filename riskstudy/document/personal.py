"""A study that can be passed on without saying who took part in it."""

from riskstudy.document.kinds import blanked
from riskstudy.document.schema import Document, Expert


def without_personal_data(document: Document) -> Document:
    """Experts keep their codes, scores and answers, so no result changes."""
    panel = document.elicitation
    anonymous = {
        "experts": [
            Expert(id=each.id, score=each.score, erased=each.erased, rubric_scores=dict.fromkeys(each.rubric_scores))
            for each in panel.experts
        ],
        # Without the profiles a rubric gives no score.
        "weighting": None,
        "rubric": None,
        "rounds": [round_.model_copy(update={"reasons": {}}) for round_ in panel.rounds],
        "uncounted_rounds": [round_.model_copy(update={"reasons": {}}) for round_ in panel.uncounted_rounds],
    }
    return blanked(document, lambda key: key.personal).model_copy(
        update={"elicitation": panel.model_copy(update=anonymous)}
    )
