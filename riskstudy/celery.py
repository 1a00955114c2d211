"""The Celery application, which `celery -A riskstudy` finds here."""

import logging
import os
from typing import Any

from celery import Celery, Task
from django.db import transaction
from kombu.exceptions import OperationalError

from riskstudy.cpu_sharing import use_one_blas_thread

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskstudy.settings")
use_one_blas_thread()

app = Celery("riskstudy")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is otherwise known to this thread alone.
app.set_default()

logger = logging.getLogger(__name__)


def enqueue(task: Task, *arguments: Any) -> None:
    """Send a task once the transaction commits.

    A task's row is the truth and the queue only a signal: if the broker is down, a periodic sweep sends it again.
    """

    def send() -> None:
        try:
            task.delay(*arguments)
        except OperationalError as error:
            logger.warning("The broker did not take %s: %s", task.name, error)

    transaction.on_commit(send)
