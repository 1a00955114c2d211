"""A form that arrives twice is carried out once."""

import json
import re
import threading
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.db.models import F
from django.test import Client
from django.urls import reverse
from lxml import html

from elicitation.experts.services import expert_erase
from riskstudy.accounts.services import colleague_link_create
from riskstudy.api.tasks import sweep_replies
from riskstudy.studies import services
from riskstudy.studies.models import Study
from riskstudy.web.models import Sending
from tests.analysis.consequence_studies import edit_address
from tests.fixtures.panel import send_tap
from tests.fixtures.people import PASSWORD, SMALL_STUDY
from tests.page_forms import PageForm, form_with


@pytest.fixture
def client(client_of, owner):
    return client_of(owner)


def form_to(response, action):
    return PageForm(response, html.fromstring(response.text).xpath(f"//form[contains(@action, '{action}')]")[0])


def new_study_form(client):
    return form_with(client.get(reverse("study-create")), "title")


def said(response):
    return [each.text_content() for each in html.fromstring(response.text).xpath("//main/*[@role='status']")]


def shown_secret(response):
    return html.fromstring(response.text).xpath("//*[contains(@class, 'copy-field')]/input/@value")[0]


def age_sendings(**span):
    Sending.objects.update(at=F("at") - timedelta(**span))


def studies(_study):
    return Study.objects.count()


def entries(path):
    def count(study):
        found = Study.objects.get(pk=study.pk).document
        for step in path.split("."):
            found = getattr(found, step)
        return len(found)

    return count


FORMS = {
    "new study": (lambda client, study: new_study_form(client), {"title": "Boiler"}, studies),
    "example": (lambda client, study: form_to(client.get("/"), "/examples/"), {}, studies),
    "duplicate": (lambda client, study: form_to(client.get(study.get_absolute_url()), "/duplicate/"), {}, studies),
    "copy of a branch": (
        lambda client, study: form_with(client.get(f"/studies/{study.pk}/model/?node=VALVE&panel=place"), "gate"),
        {"command": "copy", "gate": "BOTH"},
        entries("events"),
    ),
    "event tree": (
        lambda client, study: form_with(client.get(reverse("model-bow-tie", args=[study.pk])), "add"),
        {"add": "", "label": "Spill", "share": "0.3"},
        entries("event_trees"),
    ),
    "expert": (
        lambda client, study: form_with(client.get(reverse("experts", args=[study.pk])), "name"),
        {"name": "Shift supervisor"},
        lambda study: study.experts.count(),
    ),
    "scenario": (
        lambda client, study: form_with(client.get(edit_address(study, "scenarios")), "effect"),
        {"substance": "hexane", "effect": "pool_fire", "kind": "pool", "area_m2": "300"},
        entries("scenarios"),
    ),
    "place": (
        lambda client, study: form_with(client.get(edit_address(study, "places")), "people"),
        {"label": "Office", "people": "12", "x_m": "-40", "y_m": "0"},
        entries("people.places"),
    ),
    "token": (
        lambda client, study: form_with(client.get(reverse("account")), "days"),
        {"name": "Nightly"},
        lambda study: study.members.get(user__username="owner").user.api_tokens.count(),
    ),
}


@pytest.mark.parametrize(("load", "typed", "count"), FORMS.values(), ids=FORMS)
def test_a_form_acts_once_for_each_loading_of_its_page(client, study, load, typed, count):
    before, form = count(study), load(client, study)
    first, second = form.send(**typed), form.send(**typed)
    assert count(study) == before + 1
    assert (second.status_code, second.redirect_chain, said(second)) == (200, first.redirect_chain, said(first))
    load(client, study).send(**typed)
    assert count(study) == before + 2


@pytest.mark.parametrize("keeps_cookies", [True, False])
def test_the_message_shows_once_whatever_became_of_the_first_answer(client, study, keeps_cookies):
    form = form_to(client.get(study.get_absolute_url()), "/duplicate/")
    client.post(form.action, form.values)
    if not keeps_cookies:
        del client.cookies["messages"]
    assert [text[:17] for text in said(form.send())] == ["This is the copy."]
    assert said(client.get("/")) == []


def test_an_upload_is_known_by_its_content(client):
    form = form_with(client.get(reverse("study-upload")), "file")

    def upload(title):
        file = SimpleUploadedFile("study.json", json.dumps(SMALL_STUDY | {"title": title}).encode())
        return client.post(form.action, form.values | {"file": file}, headers={"HX-Request": "true"})["HX-Redirect"]

    assert upload("One") == upload("One") != upload("Two")
    assert sorted(Study.objects.values_list("title", flat=True)) == ["One", "Two"]


def test_one_page_may_send_a_then_b_then_a(client):
    form = new_study_form(client)
    for title in "AABAA":
        form.send(title=title)
    assert [study.title for study in Study.objects.order_by("pk")] == ["A", "B", "A"]


def test_a_refused_form_can_be_sent_again(client, study, django_user_model):
    form = form_with(client.get(reverse("members", args=[study.pk])), "username")
    assert "No account has the name" in form.send(username="late").text
    django_user_model.objects.create_user("late")
    form.send(username="late")
    assert study.members.filter(user__username="late").exists()


def test_a_form_that_failed_after_writing_can_be_sent_again(client, monkeypatch):
    form, client.raise_request_exception = new_study_form(client), False
    with monkeypatch.context() as patch:
        patch.setattr("riskstudy.studies.views.redirect", lambda *to: 1 / 0)
        assert form.send(title="Boiler").status_code == 500
    assert form.send(title="Boiler").redirect_chain


@pytest.mark.django_db(transaction=True)
def test_a_form_that_met_a_lost_database_need_not_wait(client, monkeypatch):
    form, client.raise_request_exception = new_study_form(client), False

    def lose_the_database(execute, sql, *arguments):
        if sql.startswith(('INSERT INTO "studies_', "DELETE")):
            raise OperationalError("The connection is closed")
        return execute(sql, *arguments)

    with connection.execute_wrapper(lose_the_database):
        assert form.send(title="Boiler").status_code == 503
    assert Sending.objects.get().outcome is None
    monkeypatch.setattr("riskstudy.web.once.sendings.time", SimpleNamespace(sleep=lambda _: pytest.fail("It waits")))
    form.send(title="Boiler")
    assert Study.objects.count() == 1


def test_a_refused_sign_in_can_be_sent_again(owner):
    form, users = form_with(Client().get(reverse("sign-in")), "password"), type(owner).objects
    users.update(is_active=False)
    assert not form.send(username="owner", password=PASSWORD).redirect_chain
    users.update(is_active=True)
    assert form.send(username="owner", password=PASSWORD).context["user"] == owner


def test_a_double_click_on_joining_leaves_the_new_user_signed_in(owner):
    owner.is_superuser = True
    owner.save()
    client = Client()
    form = form_with(client.get(colleague_link_create(actor=owner)), "password1")
    typed, cookies = {"username": "new", "password1": PASSWORD, "password2": PASSWORD}, deepcopy(client.cookies)
    client.post(form.action, form.values | typed)
    client.cookies = cookies
    assert form.send(**typed).context["user"].username == "new"


def test_a_secret_is_shown_again_but_not_stored(client):
    form = form_with(client.get(reverse("account")), "days")
    token = shown_secret(form.send(name="Nightly"))
    age_sendings(hours=1)
    new_study_form(client).send(title="In another tab")
    assert shown_secret(form.send(name="Nightly")) == token
    for outcome in Sending.objects.values_list("outcome", flat=True):
        assert not re.search(b"Nightly|Location|" + token.encode(), bytes(outcome))
        for start in range(32):
            with pytest.raises(zlib.error):
                zlib.decompress(bytes(outcome)[start:])


def test_another_user_never_gets_the_answer(client, client_of, outsider):
    form = form_with(client.get(reverse("account")), "days")
    token = shown_secret(form.send(name="Nightly"))
    assert token not in client_of(outsider).post(form.action, form.values | {"name": "Nightly"}).text


def test_a_form_that_comes_again_much_later_says_so(client):
    form = new_study_form(client)
    form.send(title="Boiler")
    age_sendings(minutes=5)
    assert said(form.send(title="Boiler")) == ["You had sent this already, so it was not done a second time."]
    assert Study.objects.count() == 1


def test_going_back_to_a_page_after_other_work_acts_again(client):
    form = form_to(client.get("/"), "/examples/")
    form.send()
    age_sendings(minutes=5)
    form_to(client.get(Study.objects.get().get_absolute_url()), "/duplicate/").send()
    form.send()
    assert Study.objects.count() == 3


def test_a_sending_that_died_with_its_server_is_taken_over(client):
    form = new_study_form(client)
    form.send(title="Boiler")
    Study.objects.all().delete()
    Sending.objects.update(outcome=None)
    age_sendings(minutes=4)
    form.send(title="Boiler")
    assert Study.objects.count() == 1


def test_sendings_are_swept_and_go_with_an_erased_expert(client, study, owner):
    new_study_form(client).send(title="Old")
    age_sendings(hours=25)
    form_with(client.get(reverse("experts", args=[study.pk])), "name").send(name="Shift supervisor")
    sweep_replies()
    assert Sending.objects.get().study_id == study.pk
    expert_erase(expert=study.experts.get(), actor=owner)
    assert not Sending.objects.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("first_fails", [False, True])
def test_two_in_flight_act_once_and_hold_up_nobody(client, client_of, owner, round_, monkeypatch, first_fails):
    form, create, sleep = new_study_form(client), services.study_create, time.sleep
    working, waiting, may_end = threading.Event(), threading.Event(), threading.Event()

    def slow_create(**arguments):
        is_first = not working.is_set()
        working.set()
        assert may_end.wait(60)
        if is_first and first_fails:
            raise OSError("The disk is full")
        return create(**arguments)

    def send(client):
        client.raise_request_exception = False
        try:
            return client.post(form.action, form.values | {"title": "Boiler"})
        finally:
            connection.close()

    monkeypatch.setattr(services, "study_create", slow_create)
    monkeypatch.setattr("riskstudy.web.once.sendings.time", SimpleNamespace(sleep=lambda s: waiting.set() or sleep(s)))
    with ThreadPoolExecutor() as pool:
        first = pool.submit(send, client)
        assert working.wait(60)
        second = pool.submit(send, client_of(owner))
        assert waiting.wait(60)
        assert send_tap(Client(), round_, "E1", "VALVE", round_.scale.terms[0].id) == "saved"
        assert Sending.objects.count() == 1
        may_end.set()
    made = reverse("model", args=[Study.objects.get(title="Boiler").pk])
    assert (first.result().get("Location"), second.result()["Location"]) == (None if first_fails else made, made)
