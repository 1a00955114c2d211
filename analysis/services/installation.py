"""Whether each part of an installation works, found by trying it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError

from analysis.models import Run, State
from elicitation.mail.selectors import UNDER_WAY
from elicitation.models import Mail
from riskstudy.mail_server import mail_server
from riskstudy.problems import InputError
from riskstudy.workers import workers_by_queue

MAIL_SECONDS = 5


@dataclass(frozen=True)
class Part:
    key: str
    name: str
    state: Literal["good", "bad", "off"]
    detail: str


def parts() -> list[Part]:
    version = ".".join(map(str, connection.get_database_version()))
    return [Part("database", _("Database"), "good", f"{connection.display_name} {version}"), *_queue(), _mail()]


def _queue() -> Iterator[Part]:
    try:
        workers = workers_by_queue()
    except OperationalError as error:
        yield Part("broker", _("Broker"), "bad", _("It does not answer: %(reason)s") % {"reason": error})
        yield Part("workers", _("Background workers"), "bad", _("They cannot be reached without the broker."))
        return
    inside = _("None is needed: the workers run inside the web server.")
    yield Part("broker", _("Broker"), "good", inside if settings.WORKER_IS_INSIDE else _("It answers."))
    counts = {state: Run.objects.filter(state=state).count() for state in (State.QUEUED.value, State.RUNNING.value)}
    detail = _("For analyses: %(analysis)s. For mail: %(quick)s. Runs under way: %(running)s. Waiting: %(queued)s.")
    counts |= {queue: workers[queue] for queue in settings.CELERY_TASK_QUEUES}
    state: Literal["good", "bad"] = "good" if all(workers[queue] for queue in settings.CELERY_TASK_QUEUES) else "bad"
    yield Part("workers", _("Background workers"), state, detail % counts)


def _mail() -> Part:
    name = _("Mail")
    try:
        server = mail_server()
        with server.connection(MAIL_SECONDS):
            pass
    except InputError as error:
        return Part("mail", name, "bad" if settings.EMAIL_URL else "off", str(error))
    except (OSError, ValueError) as error:
        return Part("mail", name, "bad", _("It does not answer: %(reason)s") % {"reason": error})
    values = {
        "host": server.host,
        "waiting": Mail.objects.filter(state__in=UNDER_WAY).count(),
        "failed": Mail.objects.filter(state=Mail.State.FAILED).count(),
    }
    return Part(
        "mail", name, "good", _("%(host)s answers. Messages waiting: %(waiting)s. Failed: %(failed)s.") % values
    )
