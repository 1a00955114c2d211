from riskstudy.accounts.models import User
from riskstudy.document.kinds import EVENTS
from riskstudy.studies.entries import entries_change
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen


def reference_set(
    *, study: Study, actor: User, event: str, probability: float | None, source: str = "", seen: Seen | None = None
) -> Study:
    """No probability takes the event's reference figure away."""
    values = {"reference_probability": probability, "reference_source": "" if probability is None else source}
    return entries_change(study=study, actor=actor, kind=EVENTS, changes={event: values}, seen=seen)
