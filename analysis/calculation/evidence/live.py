"""What a page works out while its reader waits. Imports no Django."""

from analysis.calculation import given_evidence, prepare_study
from analysis.calculation.budgets import start_budget
from analysis.calculation.preview import finished_part
from analysis.calculation.results import GivenEvidence, Updating
from analysis.calculation.updating import working
from analysis.logic import OverBudget
from riskstudy.document.schema import Document, Observations
from riskstudy.problems import InputError, refusal
from riskstudy.translation import gettext as _

SECONDS, MEGABYTES = 5, 256


def posteriors_now(document: Document, observations: Observations) -> GivenEvidence:
    """Raises ImpossibleEvidence, or another InputError for an unfinished study or one that takes too long."""
    if document.zones_only:
        raise refusal("no_top", _("The study has no fault tree, so it has no network."))
    study = prepare_study(document)
    try:
        return given_evidence(study, observations, start_budget(SECONDS, MEGABYTES))
    except OverBudget:
        message = _("This is too large to work out while you wait. Keep the evidence under a name, and start a run.")
        raise refusal("over_budget", message) from None


def workings_now(document: Document) -> dict[str, Updating]:
    """For each event that has records and a figure, however unfinished the rest of the study is."""
    if not any(event.records for event in document.events):
        return {}
    part = finished_part(document)
    try:
        study = prepare_study(part)
    except InputError:
        return {}
    return {event.id: working(study, event) for event in part.events if event.records}
