from django.db.models import QuerySet

from analysis.models import Run, State
from riskstudy.accounts.models import User
from riskstudy.studies.access import studies_of
from riskstudy.studies.models import Study


def latest_finished_run(study: Study) -> Run | None:
    return study.runs.filter(state=State.DONE).defer("frozen", "results", "cut_sets").first()


def run_to_conclude_from(study: Study, number: str) -> Run | None:
    """The finished run that an address names, or else the latest."""
    is_number = number.isascii() and number.isdigit() and len(number) < 10
    named = study.runs.filter(state=State.DONE, number=number).defer("cut_sets").first() if is_number else None
    return named or latest_finished_run(study)


def comparable_runs(reader: User) -> QuerySet[Run]:
    """The finished runs of every study that the reader may see, the latest first."""
    runs = Run.objects.filter(state=State.DONE, study__in=studies_of(reader)).select_related("study")
    return runs.defer("frozen", "results", "cut_sets", "study__content", "study__event_keys").order_by("-pk")
