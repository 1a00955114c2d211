from collections import Counter
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.db import OperationalError
from django.utils import timezone

from analysis.models import Run
from analysis.services.installation import parts
from analysis.services.runs import run_start
from riskstudy import workers
from riskstudy.accounts.models import User
from riskstudy.celery import app
from tests.fixtures.mail import free_port
from tests.fixtures.worker import wait_until


def states():
    return {part.key: part.state for part in parts()}


def test_every_part_works(worker, mailbox, owner, client_of):
    User.objects.update(is_superuser=True)
    wait_until(lambda: set(states().values()) == {"good"})
    assert client_of(owner).get("/status/").text.count(">Works<") == 4


def test_a_missing_mail_server_differs_from_a_broken_one(worker, mailbox, settings):
    settings.EMAIL_URL = f"smtp://127.0.0.1:{free_port()}"
    assert states()["mail"] == "bad"
    settings.EMAIL_URL = ""
    assert states()["mail"] == "off"


def test_a_broker_that_does_not_answer(db, settings, monkeypatch):
    settings.WORKER_IS_INSIDE = False
    connect = app.connection_for_write
    monkeypatch.setattr(app, "connection_for_write", lambda **more: connect(f"redis://127.0.0.1:{free_port()}", **more))
    assert states() == {"database": "good", "broker": "bad", "workers": "bad", "mail": "off"}


@pytest.mark.parametrize(("found", "text"), [({"quick": 1}, "No worker is running"), ({"analysis": 1}, "is busy")])
def test_a_waiting_run_says_why(study, owner, client_of, monkeypatch, found, text):
    cache.clear()
    monkeypatch.setattr(workers, "workers_by_queue", lambda: Counter(found))
    address = run_start(study=study, actor=owner).get_absolute_url()
    assert text not in client_of(owner).get(address).text
    Run.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    assert text in client_of(owner).get(address).text


def test_a_database_that_is_away_gives_a_page_that_says_so(owner, client_of, monkeypatch):
    def fail(user):
        raise OperationalError

    monkeypatch.setattr("analysis.pages.studies.studies_of", fail)
    client = client_of(owner)
    client.raise_request_exception = False
    response = client.get("/")
    assert (response.status_code, response["Retry-After"]) == (503, "5")
    assert "database does not answer" in response.text
