import io

from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader

from analysis.models import State
from analysis.services.runs import run_start
from riskstudy.dates import date_text
from riskstudy.translation import using
from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults
from tests.fixtures.worker import wait_until


def test_one_click_on_a_run_leads_to_its_report(open_page, make_study, owner, worker):
    study = make_study()
    run_start(study=study, actor=owner)
    run = wait_until(study.runs.filter(state=State.DONE).first)
    page = open_page(owner)
    page.goto(run.get_absolute_url())
    with page.expect_download() as saved:
        page.locator("#events").get_by_role("link", name="CSV").click()
    assert saved.value.suggested_filename == "events-by-importance.csv"

    page.get_by_role("button", name="Make the report").click()
    expect(page.get_by_role("link", name="Download", exact=True)).to_be_visible()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download", exact=True).click()
    assert PdfReader(io.BytesIO(saved.value.path().read_bytes())).metadata.title == study.title
    assert serious_axe_faults(page) == []

    phone = open_page(owner, viewport=PHONE, language="fa", timezone_id="UTC")
    phone.goto(reverse("reports", args=[study.pk]))
    assert not scrolls_sideways(phone)
    with using("fa"):
        day = date_text(run.reports.get().created_at)
    # The browser's calendar, which rewrites the time, agrees with ours.
    expect(phone.locator("time")).to_contain_text(day)
