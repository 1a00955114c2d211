"""A form that is sent after its sign-in has ended."""

from copy import deepcopy

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from riskstudy.studies.models import Study
from tests.fixtures.people import PASSWORD
from tests.page_forms import form_with

TYPED = {"title": 'Boiler <b>"2" دیگ', "description": "First line\r\n\r\n  second"}


def sign_in(client, name):
    client.cookies.pop("sessionid", None)
    form_with(client.get(reverse("sign-in")), "password").send(username=name, password=PASSWORD)


@pytest.fixture
def client(owner):
    client = Client(enforce_csrf_checks=True)
    sign_in(client, "owner")
    return client


@pytest.fixture
def form(client, study):
    return form_with(client.get(reverse("study-details", args=[study.pk])), "title")


def assert_saved_by_owner():
    study = Study.objects.get()
    assert (study.title, study.document.description) == (TYPED["title"], "First line\n\n  second")
    assert study.changes.order_by("revision").last().actor_name == "owner"


def test_the_typing_outlasts_an_expired_sign_in_and_a_wrong_password(form):
    Session.objects.all().delete()
    page = form.send(**TYPED)
    assert (page.status_code, "no-store" in page["Cache-Control"]) == (403, True)
    assert "Your sign-in has expired." in page.text
    page = form_with(page, "held_form").send(password="wrong")
    assert "This is not your password." in page.text
    page = form_with(page, "held_form").send(password=PASSWORD)
    assert Study.objects.get().revision == 1
    form_with(page, "title").send()
    assert_saved_by_owner()


def test_the_typing_outlasts_a_double_click_on_signing_in(client, form):
    Session.objects.all().delete()
    holding, cookies = form_with(form.send(**TYPED), "held_form"), deepcopy(client.cookies)
    holding.send(password=PASSWORD)
    client.cookies = cookies  # a browser drops the first answer
    form_with(holding.send(password=PASSWORD), "title").send()
    assert_saved_by_owner()


def test_the_typing_outlasts_a_sign_in_in_another_tab(client, form):
    sign_in(client, "owner")
    page = form.send(**TYPED)
    assert "You have signed in again" in page.text
    assert Study.objects.get().revision == 1
    form_with(page, "title").send()
    assert_saved_by_owner()


def test_the_holding_page_outlasts_a_sign_in_too(client, form):
    Session.objects.all().delete()
    holding = form_with(form.send(**TYPED), "held_form")
    sign_in(client, "owner")
    form_with(holding.send(password=PASSWORD), "title").send()
    assert_saved_by_owner()


@pytest.mark.parametrize("other", ["outsider", "editor"])
def test_another_user_neither_sees_it_nor_sends_it(client, form, outsider, other):
    sign_in(client, other)
    own_token = form_with(client.get(reverse("study-create")), "title").values["csrfmiddlewaretoken"]
    for page in form.send(**TYPED), form.send(**TYPED, csrfmiddlewaretoken=own_token):
        assert "Another user has signed in" in page.text
        assert "Boiler" not in page.text
    assert "Boiler" not in form_with(page, "held_form").send(password="a guess").text
    assert Study.objects.get().revision == 1
    form_with(form_with(page, "held_form").send(password=PASSWORD), "title").send()
    assert_saved_by_owner()


def test_wrong_passwords_lock_out_as_at_sign_in(form, settings):
    Session.objects.all().delete()
    holding = form_with(form.send(**TYPED), "held_form")
    for attempt in range(settings.AXES_FAILURE_LIMIT):
        holding.send(password=f"wrong {attempt}")
    assert holding.send(password=PASSWORD).status_code == 429


@pytest.mark.parametrize("mark", ["", "1", "1:made-up"])
def test_a_form_from_no_page_of_ours_is_not_offered_for_sending(form, mark):
    page = form.send(**TYPED, csrfmiddlewaretoken="x" * 64, form_author=mark)
    assert (page.status_code, "The form has expired" in page.text, "Boiler" in page.text) == (403, True, False)


def test_a_wrong_origin_is_not_blamed_on_the_sign_in(client, form):
    page = client.post(form.action, form.values | TYPED, headers={"Origin": "https://other.example"})
    assert "The form has expired" in page.text


def test_passwords_and_files_are_not_held(client):
    password = form_with(client.get(reverse("password")), "old_password")
    upload = form_with(client.get(reverse("study-upload")), "file")
    sign_in(client, "owner")
    for page in (
        password.send(old_password=PASSWORD, new_password1=PASSWORD + "!", new_password2=PASSWORD + "!"),
        upload.send(file=SimpleUploadedFile("study.json", b"{}")),
    ):
        assert "will be asked for again" in page.text
        assert PASSWORD not in page.text


def test_a_script_is_told_the_cause_and_only_the_author_gets_a_new_token(client, form, outsider):
    def answer():
        response = client.post(form.action, form.values | TYPED, headers={"HX-Request": "true"})
        return response.status_code, response["X-Sign-In"], "X-CSRFToken" in response

    Session.objects.all().delete()
    assert answer() == (403, "expired", False)
    sign_in(client, "outsider")
    assert answer() == (403, "other-user", False)
    sign_in(client, "owner")
    assert answer() == (403, "renewed", True)


def test_a_sign_in_page_left_open_leads_on(owner):
    client = Client(enforce_csrf_checks=True)
    left_open = form_with(client.get("/sign-in/?next=/account/"), "password")
    sign_in(client, "owner")
    assert left_open.send(username="owner", password=PASSWORD).redirect_chain[-1][0] == "/account/"
