"""The walk-through of docs/first-study.md, through the pages alone."""

import re

from playwright.sync_api import expect

from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults

GAUGE = "Gauge is misread"


def add_cause(page, label, kind="event", figure=None, value=None):
    page.fill("#new_label", label)
    page.select_option("#new_kind", kind)
    if figure:
        page.select_option("#new_figure", figure)
    if value:
        page.fill("#new_value", value)
    page.press("#new_label", "Enter")
    expect(page.locator("#editor")).not_to_have_attribute("aria-busy", "true")
    assert page.locator("#editor .field-error").all_inner_texts() == []


def add_expert(page, name, position, experience, education, age):
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Position").select_option(label=position)
    page.get_by_label("Experience, in years").fill(experience)
    page.get_by_label("Education").select_option(label=education)
    page.get_by_label("Age", exact=True).fill(age)
    page.get_by_role("button", name="Add the expert").click()
    expect(page.get_by_role("rowheader", name=name)).to_be_visible()


def answer(phone, link, word):
    phone.goto(link)
    phone.locator("main").get_by_text("Start", exact=True).click()
    phone.get_by_role("group", name=GAUGE, exact=True).get_by_label(word, exact=True).check()
    assert not scrolls_sideways(phone)
    phone.get_by_role("button", name="Review my answers").click()
    phone.get_by_role("button", name="Confirm my answers").click()
    expect(phone.locator(".done-mark")).to_be_visible()


def go_to(page, step):
    page.get_by_role("navigation", name="Steps of the study").get_by_role("link", name=step).click()


def test_from_an_empty_study_to_the_right_number(owner, open_page, worker):
    page = open_page(owner)
    page.goto("/")
    page.get_by_role("link", name="New study").click()
    page.get_by_label("Title").fill("Tank overflow")
    page.get_by_role("button", name="Create the study").click()
    page.wait_for_load_state()  # for the scripts, which keep the focus

    page.fill("#top_label", "Tank overflows")
    page.get_by_role("button", name="Start the tree").click()
    expect(page.locator("#new_label")).to_be_focused()
    add_cause(page, "Inlet valve sticks", figure="probability", value="0.01")
    add_cause(page, "Level is not noticed", "and")
    add_cause(page, "Alarm fails", figure="probability", value="0.3")
    add_cause(page, GAUGE, figure="elicited")

    go_to(page, "Experts")
    add_expert(page, "Plant manager", "Manager", "25", "Bachelor's degree", "55")
    add_expert(page, "Instrument specialist", "Specialist", "7", "Master's degree", "29")
    expect(page.get_by_text("13 / 21 = 0.619")).to_be_visible()

    go_to(page, "Questionnaire")
    page.get_by_label("Five triangles").check()
    page.get_by_role("button", name="Open the round").click()
    for code, word in (("E1", "High"), ("E2", "Medium")):
        answer(open_page(viewport=PHONE), page.get_by_label(f"Link for {code}").input_value(), word)
    page.reload()
    expect(page.get_by_text("2 of 2 have finished.")).to_be_visible()
    page.get_by_role("button", name="Close the round").click()

    go_to(page, "Results")
    page.get_by_role("button", name="Run", exact=True).click()
    possibility = (13 * 0.75 + 8 * 0.5) / 21
    gauge = 10 ** (-2.301 * ((1 - possibility) / possibility) ** (1 / 3))
    top = 1 - (1 - 0.01) * (1 - 0.3 * gauge)
    expect(page.locator("#top-probability")).to_have_text(f"{top:.3g}", timeout=120_000)
    expect(page.locator("#answer")).to_contain_text("about once in 71 years")
    assert serious_axe_faults(page) == []

    page.locator("#events").get_by_role("link", name=GAUGE).click()
    expect(page.get_by_role("row", name=re.compile("Plant manager.*High.*0.619"))).to_be_visible()
    expect(page.get_by_text(f"Unrounded: {str(gauge)[:12]}")).to_be_visible()
