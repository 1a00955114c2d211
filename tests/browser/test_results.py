"""Paging, sorting and filtering in place, and what Back and a reload then show."""

import pytest
from playwright.sync_api import expect

from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults


@pytest.fixture
def run(floating_roof, finished_run, transactional_db):
    return finished_run(floating_roof)


def expect_the_dashboard(page):
    expect(page.get_by_role("link", name="RiskStudy")).to_be_visible()
    expect(page.locator("#top-probability")).to_have_text("0.252")


def test_the_tables_stay_as_they_were_left_after_a_reload_and_after_back(open_page, viewer, run):
    page = open_page(viewer)
    page.goto("/")
    page.goto(run.get_absolute_url())
    events, cut_sets = page.locator("#events"), page.locator("#cut-sets")
    events.get_by_role("link", name="Birnbaum").click()
    expect(events.locator("[aria-sort]")).to_have_text("Birnbaum")
    events.get_by_role("link", name="Next").click()
    expect(events).to_contain_text("16 to ")
    cut_sets.get_by_role("link", name="Next").click()
    expect(cut_sets).to_contain_text("16 to ")
    left = [section.locator("tbody").inner_text() for section in (events, cut_sets)]

    def expect_as_left():
        expect_the_dashboard(page)
        assert [section.locator("tbody").inner_text() for section in (events, cut_sets)] == left

    page.reload()
    expect_as_left()
    cut_sets.locator("tbody a.node-link").first.click()
    expect(page.get_by_role("heading", name="Its part in the top event")).to_be_visible()
    page.go_back()
    expect_as_left()
    page.go_back()
    expect(page.get_by_role("link", name="New study")).to_be_visible()


def test_back_to_a_table_s_own_page_finds_a_page_and_not_its_fragment(open_page, viewer, run):
    page = open_page(viewer)
    page.goto(run.get_absolute_url() + "cut-sets/")
    page.get_by_role("link", name="Next").click()
    expect(page.locator("#cut-sets")).to_contain_text("16 to ")
    # The browser has now fetched this very address as a fragment.
    assert page.url.endswith("/cut-sets/?page=2")
    page.get_by_role("link", name="Results of run 1").click()
    expect_the_dashboard(page)
    page.go_back()
    expect(page.locator("#cut-sets")).to_contain_text("16 to ")
    expect(page.get_by_role("link", name="Results of run 1")).to_be_visible()


def test_back_within_the_page_keeps_the_filter_and_the_page_s_scripts(open_page, viewer, run):
    page = open_page(viewer)
    page.goto(run.get_absolute_url())
    page.get_by_label("Order", exact=True).select_option("1")
    page.wait_for_url("**/?cut-sets-order=1")
    page.get_by_role("link", name="Skip to the content").press("Enter")
    page.wait_for_url("**#content")
    with page.expect_event("load"):
        page.go_back()
    expect_the_dashboard(page)
    expect(page.get_by_label("Order", exact=True)).to_have_value("1")


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_tables_fit_a_phone(open_page, viewer, run, language):
    page = open_page(viewer, viewport=PHONE, language=language)
    for address in ("", "working/?node=X1"):
        page.goto(run.get_absolute_url() + address)
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        assert not scrolls_sideways(page)
        assert page.evaluate(
            "[...document.querySelectorAll('.table-responsive')].every((each) => each.scrollWidth <= each.clientWidth)"
        )
    assert serious_axe_faults(page) == []
