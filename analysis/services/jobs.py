"""What a worker does with any job. A task may come twice or never, so every step is a conditional write to the row."""

import logging
import threading
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils import timezone, translation

from analysis.logic import Cancelled
from analysis.models import UNFINISHED, Failure, Job, State
from riskstudy.problems import InputError

JobT = TypeVar("JobT", bound=Job)

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 0.4
SILENCE = timedelta(seconds=30)
MOST_ATTEMPTS = 3


class Heartbeat(threading.Thread):
    """Writes a job's progress, which also shows that its worker lives, and notices when the job is no longer ours."""

    def __init__(self, row: QuerySet[Any]) -> None:
        super().__init__(daemon=True)
        self.row = row
        self.position = ("", 0.0)
        self.lost = threading.Event()
        self.finished = threading.Event()

    def note(self, stage: str, fraction: float) -> None:
        self.position = (stage, fraction)

    def run(self) -> None:
        while not self.finished.wait(HEARTBEAT_SECONDS):
            stage, fraction = self.position
            try:
                if not self.row.update(stage=stage, progress=fraction, heard_at=timezone.now()):
                    self.lost.set()
            except DatabaseError:
                connection.close()  # the next beat connects anew
        connection.close()


def job_execute(
    kind: type[JobT], job_id: int, work: Callable[[JobT, Heartbeat], dict[str, Any]], **always: Any
) -> None:
    """Take the job if it still waits. `work` gives the fields to store beside `always`, or raises Cancelled."""
    rows = kind._default_manager.filter(pk=job_id)
    job = rows.filter(state=State.QUEUED).first()
    if job is None:
        return
    waiting = rows.filter(state=State.QUEUED, attempts=job.attempts)
    if not waiting.update(state=State.RUNNING, attempts=F("attempts") + 1, heard_at=timezone.now()):
        return
    job.attempts += 1
    heartbeat = Heartbeat(rows.filter(state=State.RUNNING, attempts=job.attempts))
    heartbeat.start()
    try:
        with translation.override(job.language):
            outcome = _outcome(job, work, heartbeat)
        heartbeat.row.update(**outcome, **always, stage="", ended_at=timezone.now())
    except Cancelled:
        pass
    finally:
        heartbeat.finished.set()
        heartbeat.join()


def _outcome(job: JobT, work: Callable[[JobT, Heartbeat], dict[str, Any]], heartbeat: Heartbeat) -> dict[str, Any]:
    try:
        return work(job, heartbeat) | {"state": State.DONE, "progress": 1}
    except Cancelled:
        raise
    except InputError as error:
        return {"state": State.FAILED, "failure": Failure.REFUSED, "failure_detail": str(error)}
    except MemoryError:
        return {"state": State.FAILED, "failure": Failure.OUT_OF_MEMORY}
    except Exception:
        logger.exception("%s failed", job)
        return {"state": State.FAILED, "failure": Failure.UNEXPECTED}


def jobs_recover(kind: type[Job]) -> list[int]:
    """Put back the jobs that the queue or a worker has lost, and return their ids to be sent again."""
    now = timezone.now()
    silent = kind._default_manager.filter(state__in=UNFINISHED, heard_at__lt=now - SILENCE)
    silent.filter(attempts__gte=MOST_ATTEMPTS).update(state=State.FAILED, failure=Failure.WORKER_LOST, ended_at=now)
    return [
        job_id
        for job_id in list(silent.order_by("pk").values_list("pk", flat=True))
        if silent.filter(pk=job_id).update(state=State.QUEUED, stage="", progress=0, heard_at=now)
    ]
