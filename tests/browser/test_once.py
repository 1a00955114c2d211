"""Double clicks and reloads in a real browser."""

import threading
import time
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from analysis.pages import studies as study_pages
from riskstudy.studies.editor.commands import COMMANDS
from riskstudy.studies.models import Study


@pytest.fixture
def page(open_page, owner):
    return open_page(owner)


def double_click(page, button):
    """With a person's pause, and at one spot. Playwright's own would wait for the first click's page."""
    button.scroll_into_view_if_needed()
    box = button.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        time.sleep(0.15)


def test_a_double_click_makes_one_copy_and_says_so_once(page, study, monkeypatch):
    second_has_come, duplicate = threading.Event(), study_pages.study_duplicate
    clock = SimpleNamespace(sleep=lambda seconds: second_has_come.set() or time.sleep(seconds))
    monkeypatch.setattr("riskstudy.web.once.sendings.time", clock)
    monkeypatch.setattr(study_pages, "study_duplicate", lambda **given: second_has_come.wait(20) and duplicate(**given))
    page.goto(study.get_absolute_url())
    double_click(page, page.locator("form[action$='/duplicate/'] button"))
    expect(page.get_by_text("This is the copy.")).to_have_count(1)
    assert page.url.endswith(Study.objects.exclude(pk=study.pk).get().get_absolute_url())


def test_a_double_click_in_the_editor_copies_once_and_two_undos_are_two(page, study, monkeypatch):
    clicked, copy = threading.Event(), COMMANDS["copy"]
    monkeypatch.setitem(COMMANDS, "copy", lambda command: clicked.wait(20) and copy(command))

    def events():
        expect(page.locator("#editor")).not_to_have_attribute("aria-busy", "true")
        return len(Study.objects.get().document.events)

    for expected in (4, 5):
        clicked.clear()
        page.goto(f"/studies/{study.pk}/model/?node=VALVE&panel=place")
        double_click(page, page.locator("button[value=copy]"))
        clicked.set()
        assert events() == expected
        expect(page.locator("[data-refused], #request-failed:visible")).to_have_count(0)
    page.locator(".diagram-window").focus()
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    assert events() == 3


def test_a_reload_shows_the_same_token(page, owner):
    page.goto("/account/")
    page.fill("[name=name]", "Nightly")
    page.get_by_role("button", name="Make a token").click()
    token = page.get_by_label("Token", exact=True).input_value()
    page.reload()
    expect(page.get_by_label("Token", exact=True)).to_have_value(token)
    assert owner.api_tokens.count() == 1
