from django.urls import reverse
from playwright.sync_api import expect

from analysis.examples import examples
from analysis.services.studies import study_import
from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults


def add_measure(page, name, kind, target, **typed):
    page.get_by_role("link", name="Add a measure").click()
    page.fill("#id_label", name)
    page.get_by_label(kind).check()
    page.select_option("#id_target", target)
    for key, value in typed.items():
        page.fill(f"#id_{key}", value)
    page.get_by_role("button", name="Save").click()


def test_from_a_run_to_a_decision_and_a_new_round(open_page, owner, finished_run):
    study = study_import(actor=owner, document=examples()["claus-furnace"])
    finished_run(study)
    page = open_page(owner, viewport=PHONE)
    page.goto(reverse("run-robustness", args=[study.pk, 1]))
    expect(page.locator("#findings")).to_contain_text("Air blower C-1 stops")
    assert (
        page.evaluate("[...document.querySelectorAll('img.chart')].map((each) => each.naturalWidth > 0)") == [True] * 2
    )
    assert not scrolls_sideways(page)

    page.get_by_role("link", name="Measures", exact=True).click()
    add_measure(page, "Steam drive", "Remove a cause", "BE27", cost="400")
    add_measure(page, "Second blower", "Add a standby unit", "BE27", switch_failure="0.02", beta="0.05", cost="120")
    page.fill("#id_measure_budget", "200")
    page.get_by_role("button", name="Save the budget").click()
    expect(page.locator("#findings")).to_contain_text("It is: “Second blower”. The search was exhaustive")
    page.get_by_role("checkbox", name="Steam drive").check()
    expect(page.locator("#combination")).to_contain_text("Cost in all: 520")
    expect(page.locator("#combination")).to_contain_text("× 0.110")
    assert not scrolls_sideways(page)
    assert serious_axe_faults(page) == []

    page.get_by_role("link", name="What to ask next").click()
    page.get_by_role("button", name="Open a Delphi round").click()
    expect(page.get_by_text("The next round is open.")).to_be_visible()
    assert study.rounds.get(number=2).follows.number == 1
