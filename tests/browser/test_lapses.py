"""Typing outlasts the sign-in, and is not left by mistake."""

import json
import re

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from elicitation.models import Answer
from riskstudy.studies.models import Study
from tests.analysis.consequence_studies import BOW_TIE, edit_address
from tests.fixtures.browser import serious_axe_faults
from tests.fixtures.people import PASSWORD, SMALL_STUDY
from tests.stored import stored


@pytest.fixture
def page(open_page, owner):
    return open_page(owner)


def expire():
    Session.objects.all().delete()


def sign_in_elsewhere(page, name="owner"):
    expire()
    tab = page.context.new_page()
    tab.goto("/sign-in/")
    tab.fill("[name=username]", name)
    tab.fill("[name=password]", PASSWORD)
    tab.get_by_role("button", name="Sign in").click()
    expect(tab.get_by_role("button", name="Sign out")).to_be_visible()
    tab.close()


def send_now(page):
    """Coming back to the tab may have sent it already."""
    page.locator("#sign-in-lapsed button").dispatch_event("click")


def questions_asked(page):
    """Whoever is asked about leaving, stays."""
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    return asked


def leave(page):
    page.get_by_role("link", name="Account").click(no_wait_after=True)


def type_an_answer(page, round_):
    page.goto(reverse("round-grid", args=[round_.study_id, round_.pk]))
    page.locator(".answer-grid select").first.focus()
    page.keyboard.press("2")
    return lambda: [answer.term for answer in Answer.objects.all()] == [round_.scale.terms[1].id]


def type_in_the_grid(page, round_):
    page.goto(reverse("model-events", args=[round_.study_id]))
    page.locator("[data-field=source] > *").first.fill("OREDA")
    return lambda: "OREDA" in [event.source for event in stored(round_.study).events]


def type_an_outline(page, round_):
    page.goto(reverse("model-outline", args=[round_.study_id]))
    page.fill("[name=text]", page.input_value("[name=text]").rstrip() + "\n\tPower lost")
    return lambda: "Power lost" in [event.label for event in stored(round_.study).events]


def type_a_weather(page, round_):
    page.goto(edit_address(round_.study, "weathers"))
    page.fill("[name=label]", "Still night")
    page.fill("[name=wind_m_s]", "2")
    page.fill("[name=temperature_k]", "10")
    page.fill("[name=humidity]", "70")
    page.select_option("[name=stability]", "F")
    return lambda: [weather.label for weather in stored(round_.study).weathers] == ["Still night"]


TYPINGS = [type_an_answer, type_in_the_grid, type_an_outline, type_a_weather]


def save(page):
    page.locator("main form[method=post] button.btn-primary").first.click()


@pytest.mark.parametrize("type_", TYPINGS)
def test_a_form_is_not_left_unsent_and_outlasts_its_sign_in(page, round_, type_):
    asked, is_saved = questions_asked(page), type_(page, round_)
    with page.expect_event("dialog"):
        leave(page)
    expire()
    save(page)
    expect(page.locator("main [role=alert]")).to_contain_text("Your sign-in has expired.")
    page.get_by_label("Password").fill(PASSWORD)
    with page.expect_event("dialog"):
        page.locator(".brand").click(no_wait_after=True)
    page.get_by_role("button", name="Sign in").click()
    with page.expect_navigation():
        page.locator("main").get_by_role("button", name="Send it now").click()
    assert is_saved()
    leave(page)
    page.wait_for_url("/account/")
    assert asked == ["beforeunload"] * 2


def test_without_scripts_a_form_outlasts_a_sign_in_in_another_tab(open_page, owner, round_):
    page = open_page(owner, java_script_enabled=False)
    is_saved = type_in_the_grid(page, round_)
    sign_in_elsewhere(page)
    save(page)
    expect(page.locator("main [role=alert]")).to_contain_text("You have signed in again")
    with page.expect_navigation():
        page.locator("main").get_by_role("button", name="Send it now").click()
    assert is_saved()


def test_a_refused_form_is_guarded_and_one_put_back_is_not(page, study):
    asked = questions_asked(page)
    page.goto(reverse("model-events", args=[study.pk]))
    field = page.locator("[data-field=source] > *").first
    field.fill("OREDA")
    field.fill("")
    leave(page)
    page.wait_for_url("/account/")
    assert asked == []
    page.goto(edit_address(study, "weathers"))
    page.fill("[name=wind_m_s]", "brisk")
    save(page)
    page.locator("[name=wind_m_s].is-invalid").click()
    with page.expect_event("dialog"):
        leave(page)


def test_the_editor_waits_for_its_own_user_and_drops_nothing(page, study):
    page.goto(f"/studies/{study.pk}/model/")
    notice = page.locator("#sign-in-lapsed")
    expire()
    page.locator("#new_label").focus()
    page.keyboard.type("Power lost\nPump trips\n")
    expect(notice.get_by_text("Your sign-in has expired.")).to_be_in_viewport()
    expect(page.locator("#request-failed")).to_be_hidden()
    assert serious_axe_faults(page) == []
    sign_in_elsewhere(page, "editor")
    send_now(page)
    expect(notice.get_by_text("Another user has signed in")).to_be_visible()
    assert Study.objects.get().revision == 1
    sign_in_elsewhere(page)
    send_now(page)
    expect(page.locator(".node", has_text="Pump trips")).to_be_visible()
    expect(notice).to_be_hidden()
    assert [event.label for event in stored(study).events][3:] == ["Power lost", "Pump trips"]
    assert {change.actor_name for change in study.changes.all()} == {"owner"}


def test_an_event_tree_is_guarded_and_saved_after_signing_in(page, make_study):
    study = make_study(**BOW_TIE)
    page.goto(reverse("model-event-tree", args=[study.pk], query={"tree": stored(study).event_trees[0].id}))
    asked = questions_asked(page)
    page.locator("#id_new-label").press_sequentially("Night time")
    with page.expect_event("dialog"):
        page.evaluate("setTimeout(() => location.reload())")
    expire()
    page.keyboard.press("Enter")
    expect(page.get_by_text("Your sign-in has expired.")).to_be_in_viewport()
    expect(page.locator("#request-failed")).to_be_hidden()
    sign_in_elsewhere(page)
    send_now(page)
    expect(page.locator("#sheet")).to_have_attribute("data-state", "saved")
    assert "Night time" in [event.label for event in stored(study).events]
    leave(page)
    page.wait_for_url("/account/")
    assert asked == ["beforeunload"]


def test_an_upload_keeps_its_file(page):
    page.goto(reverse("study-upload"))
    file = {"name": "study.json", "mimeType": "application/json", "buffer": json.dumps(SMALL_STUDY).encode()}
    page.set_input_files("#file", file)
    expire()
    page.get_by_role("button", name="Upload").last.click()
    expect(page.get_by_text("Your sign-in has expired.")).to_be_in_viewport()
    expect(page.locator("#request-failed")).to_be_hidden()
    sign_in_elsewhere(page)
    page.get_by_role("button", name="Send it now").click()
    page.wait_for_url(re.compile(r"/studies/\d+/"))
    assert Study.objects.get().title == "Tank overflow"


def test_a_hint_that_is_refused_does_not_leave_the_form(page, study):
    page.goto(edit_address(study, "weathers"))
    page.fill("[name=label]", "Still night")
    expire()
    page.fill("[name=wind_m_s]", "2")
    page.keyboard.press("Tab")
    page.mouse.wheel(0, 2000)
    expect(page.get_by_text("Your sign-in has expired.")).to_be_in_viewport()
    expect(page.locator("[name=label]")).to_have_value("Still night")
