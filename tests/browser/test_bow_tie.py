from django.urls import reverse
from playwright.sync_api import expect

from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults


def add_barrier(page, label, probability, occurs, otherwise):
    page.get_by_label("New barrier or condition").fill(label)
    page.fill("#id_new-value", probability)
    page.fill("#id_new-occurs", occurs)
    page.fill("#id_new-otherwise", otherwise)
    page.press("#id_new-otherwise", "Enter")
    expect(page.get_by_role("columnheader", name=label)).to_be_visible()
    expect(page.get_by_label("New barrier or condition")).to_be_focused()


def test_a_bow_tie_is_built_from_nothing_and_run(open_page, make_study, owner, worker):
    study = make_study(top=None, gates=[], events=[])
    page = open_page(owner)
    page.goto(reverse("model", args=[study.pk]))
    page.fill("#top_label", "Acetone leaks")
    page.get_by_role("button", name="Start the tree").click()
    expect(page.locator("#new_label")).to_be_focused()
    page.fill("#new_label", "Hose bursts")
    page.fill("#new_value", "0.02")
    page.press("#new_label", "Enter")
    expect(page.locator('.node[data-node="X1"]')).to_be_visible()

    page.get_by_role("link", name="Event trees").click()
    page.get_by_label("Name").fill("Spill")
    page.get_by_role("button", name="Add the event tree").click()
    page.wait_for_url(lambda address: "/event-tree/" in address)  # and for its scripts, which keep the focus
    add_barrier(page, "Immediate ignition", "0.1", "ignites", "does not ignite")
    page.get_by_label("Outcome of path 1").fill("Pool fire")
    add_barrier(page, "Delayed ignition", "0.3", "ignites later", "never ignites")
    page.get_by_label("Outcome of path 2").fill("Flash fire")
    page.get_by_label("Outcome of path 3").fill("Dispersal")
    page.keyboard.press("Enter")
    flash_fire = page.locator("#picture .outcome", has_text="Flash fire")
    expect(flash_fire).to_contain_text("5.40 × 10−3")

    page.get_by_role("cell", name="never ignites Keep only this").get_by_role("button").click()
    expect(flash_fire).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(flash_fire).to_contain_text("5.40 × 10−3")
    assert serious_axe_faults(page) == []
    page.set_viewport_size(PHONE)
    page.locator("#picture").scroll_into_view_if_needed()
    expect(page.locator("#picture .barrier").first).to_be_in_viewport(ratio=0.9)
    assert not scrolls_sideways(page)

    page.get_by_role("link", name="Results").click()
    page.get_by_role("button", name="Run", exact=True).click()
    page.get_by_role("link", name="Outcomes and barriers").click(timeout=120_000)
    expect(page.get_by_role("heading", name="What each barrier is worth")).to_be_visible()
    assert serious_axe_faults(page) == []
    assert not scrolls_sideways(page)
    page.locator("#outcomes").get_by_role("link", name="Flash fire").click()
    expect(page.locator(".answer")).to_have_text("Probability in one year: 5.40 × 10−3")
    expect(page.locator("#drivers")).to_contain_text("Hose bursts")
