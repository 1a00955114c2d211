from django.urls import reverse
from playwright.sync_api import expect

from tests.event_trees import RIGHT_SIDE
from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults
from tests.stored import stored


def test_evidence_is_set_and_a_record_added(open_page, make_study, owner):
    study = make_study(**RIGHT_SIDE)
    page = open_page(owner)
    page.goto(reverse("model-network", args=[study.pk]))
    top, gauge, valve = (page.locator(f'.node[data-node="{id_}"]') for id_ in ("TOP", "GAUGE", "VALVE"))
    expect(top).to_contain_text("0.0694")

    top.click()
    expect(gauge).to_contain_text("0.200 → 0.885")
    expect(page.locator("#verdict")).to_contain_text("Gauge is misread + Alarm fails")
    expect(page.locator("#verdict")).to_contain_text("not a year")
    gauge.press("n")
    expect(valve).to_contain_text("0.0100 → 1")
    expect(gauge).to_be_focused()
    valve.press("n")
    expect(page.locator("#verdict")).to_contain_text("impossible")
    page.locator("#verdict").get_by_role("link", name="Remove: “Inlet valve sticks” did not occur").click()
    expect(page.locator(".node.outcome", has_text="Pool fire")).to_contain_text("→ 0.0300")
    page.get_by_label("Name for this evidence").fill("Gauge was right")
    page.get_by_role("button", name="Keep it").click()
    expect(page.locator("#kept")).to_contain_text("Gauge was right")
    assert serious_axe_faults(page) == []

    page.get_by_role("link", name="Records", exact=True).click()
    page.get_by_label("Event or barrier").select_option("VALVE")
    page.get_by_label("Period").fill("2025")
    page.get_by_label("Failures").fill("6")
    page.get_by_label("Out of").fill("15")
    page.keyboard.press("Enter")
    # (0.5 + 6) / (50 + 15), and then (0.05 + 6) / (5 + 15)
    expect(page.locator(".answer")).to_contain_text("from 0.0100 to 0.100")
    assert serious_axe_faults(page) == []
    page.get_by_role("button", name="Use the weaker prior").click()
    expect(page.locator(".answer")).to_contain_text("to 0.302")
    expect(page.locator("img.chart")).not_to_have_js_property("naturalWidth", 0)
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)

    page.get_by_role("link", name="Evidence", exact=True).click()
    page.get_by_role("link", name="The top event has happened: why?").click()
    # 1 − 0.6975 × 0.94 before, and 0.3025 of that after.
    expect(page.locator("#posteriors tr", has_text="Inlet valve sticks")).to_contain_text("0.878")
    expect(top).to_contain_text("0.344 → occurred")
    assert not scrolls_sideways(page)


def test_evidence_is_kept_with_a_mark_that_was_still_on_its_way(open_page, make_study, owner):
    study = make_study(**RIGHT_SIDE)
    page, held = open_page(owner), []
    page.goto(reverse("model-network", args=[study.pk]) + "?yes=TOP")
    page.get_by_label("Name for this evidence").fill("Gauge was right")
    page.route(lambda address: "mark=" in address, lambda route: held.append(route))
    with page.expect_request(lambda request: "mark=" in request.url):
        page.locator('.node[data-node="GAUGE"]').press("n")
    page.get_by_role("button", name="Keep it").click()
    held.pop().continue_()
    expect(page.locator("#kept a")).to_have_text("Gauge was right")
    assert [each.evidence for each in stored(study).evidence_sets] == [{"TOP": True, "GAUGE": False}]
