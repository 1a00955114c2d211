"""Tokens, idempotency keys, ETags and throttling."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.cache import cache
from django.db import connection
from django.utils import timezone

from riskstudy.accounts.models import ApiToken
from riskstudy.api.models import Reply
from riskstudy.api.tasks import sweep_replies
from riskstudy.studies.models import Study
from tests.fixtures.api import STUDIES, ApiClient, address_of, problem, token_of
from tests.fixtures.panel import send_tap
from tests.fixtures.people import SMALL_STUDY

KEY = {"Idempotency-Key": "first"}


def at_once(user, requests):
    token, start = token_of(user), Barrier(len(requests))

    def send(request):
        client = ApiClient(token)
        start.wait()
        try:
            return request(client)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(requests)) as pool:
        return list(pool.map(send, requests))


def test_a_token_made_on_the_page_reads_only_and_expires(client_of, owner, study):
    browser = client_of(owner)
    page = browser.post("/account/", {"name": "Dashboard", "is_read_only": "on", "days": "7"}).text
    api = ApiClient(re.search(r"rs_[\w-]+", page)[0])
    assert api.get(address_of(study)).status_code == 200
    assert problem(api.delete(address_of(study)), 403)["code"] == "read_only"
    assert ApiToken.objects.get().expires_at - timezone.now() == pytest.approx(timedelta(7), abs=timedelta(hours=1))
    ApiToken.objects.update(expires_at=timezone.now())
    problem(api.get(address_of(study)), 401)
    assert "Expired" in browser.get("/account/").text


def test_a_retry_gets_the_first_answer_and_changes_nothing(api, study):
    runs = address_of(study) + "runs/"
    first, again = (api.post(runs, {"beta": 0.5}, headers=KEY) for _ in range(2))
    assert (again.status_code, again.content, again["Location"]) == (202, first.content, first["Location"])
    assert ("Idempotent-Replayed" in first, "Idempotent-Replayed" in again) == (False, True)
    assert problem(api.post(runs, {"beta": 0.6}, headers=KEY), 422)["code"] == "key_reused"
    assert problem(api.post(runs, headers={"Idempotency-Key": "a b"}), 400)["errors"][0]["field"] == "Idempotency-Key"
    assert study.runs.count() == 1


def test_a_key_is_the_callers_own_and_is_free_after_a_refusal_or_a_day(api, study, editor):
    runs = address_of(study) + "runs/"
    problem(api.post(address_of(study) + "events/", {"id": "TOP"}, headers=KEY), 400)
    assert api.post(runs, headers=KEY).json()["number"] == 1
    assert ApiClient(token_of(editor)).post(runs, headers=KEY).json()["number"] == 2
    Reply.objects.update(created_at=timezone.now() - timedelta(hours=25))
    assert api.post(runs, headers=KEY).json()["number"] == 3
    sweep_replies()
    assert Reply.objects.count() == 1


def test_a_retry_is_refused_to_one_who_has_lost_the_study(study, editor):
    api = ApiClient(token_of(editor))
    api.post(address_of(study) + "runs/", headers=KEY)
    study.members.filter(user=editor).delete()
    problem(api.post(address_of(study) + "runs/", headers=KEY), 404)


def test_a_kept_answer_does_not_outlive_an_erased_name(api, study):
    experts = address_of(study) + "experts/"
    api.post(api.post(experts, {"name": "Operator"}, headers=KEY)["Location"] + "erase/")
    assert problem(api.post(experts, {"name": "Operator"}, headers=KEY), 409)["code"] == "already_done"
    assert (study.experts.count(), Reply.objects.get().content) == (1, None)


def test_one_key_sent_at_once_writes_once(transactional_db, owner):
    answers = at_once(owner, [lambda api: api.post(STUDIES, SMALL_STUDY, headers=KEY)] * 4)
    assert {(answer.status_code, answer.content) for answer in answers} == {(201, answers[0].content)}
    assert Study.objects.count() == 1


def test_of_two_who_read_the_same_only_one_writes(transactional_db, owner, api, study):
    valve = address_of(study) + "events/VALVE/"
    seen = {"If-Match": api.get(valve)["ETag"]}
    writes = [lambda api, p=p: api.patch(valve, {"probability": p}, headers=seen) for p in (0.1, 0.2, 0.3)]
    won, *lost = sorted(at_once(owner, writes), key=lambda answer: answer.status_code)
    assert [problem(answer, 412)["code"] for answer in lost] == ["changed_since"] * 2
    now = api.get(valve)
    assert (now.json(), now["ETag"]) == (won.json(), won["ETag"])


def test_an_etag_covers_its_own_resource(api, study):
    here = address_of(study)
    valve, events = api.get(here + "events/VALVE/")["ETag"], api.get(here + "events/?page_size=1")["ETag"]
    api.patch(here + "events/ALARM/", {"probability": 0.5})
    problem(api.patch(here + "events/", {"events": []}, headers={"If-Match": events}), 412)
    assert api.delete(here + "events/VALVE/", headers={"If-Match": f'"other", W/{valve}'}).status_code == 204
    assert problem(api.post(here + "runs/", headers={"If-Match": valve}), 412)["code"] == "no_etag"
    assert api.delete(here, headers=KEY | {"If-Match": api.get(here)["ETag"]}).status_code == 204


def test_an_experts_answer_changes_the_lists_etag(api, round_, client):
    answers, entry = address_of(round_.study) + "rounds/1/answers/", {"expert": "E1", "event": "VALVE", "term": "L"}
    seen = api.get(answers)["ETag"]
    send_tap(client, round_, "E1", "VALVE", "H")
    problem(api.patch(answers, {"answers": [entry]}, headers={"If-Match": seen}), 412)
    assert api.patch(answers, {"answers": [entry]}, headers={"If-Match": api.get(answers)["ETag"]}).status_code == 200


def test_too_many_requests_are_told_when_to_come_back(api, owner, editor, settings):
    settings.API_REQUESTS_PER_MINUTE = 2
    cache.clear()
    assert [api.get(STUDIES).status_code for _ in range(2)] == [200, 200]
    refused = ApiClient(token_of(owner)).get(STUDIES)
    assert problem(refused, 429)["code"] == "throttled"
    assert 1 <= int(refused["Retry-After"]) <= 60
    assert ApiClient(token_of(editor)).get(STUDIES).status_code == 200
