"""The pages of the fault tree, on a model with every kind of dependence."""

import pytest
from django.urls import reverse

from analysis.services.studies import study_upload
from tests.fixtures.runs import CASES, recomputed

NAME = "network-cooling-pumps"


@pytest.fixture
def study(owner):
    return study_upload(actor=owner, files=[("study.json", (CASES / f"{NAME}.study.json").read_bytes())])


def test_a_run_names_implied_events_and_draws_their_cut_sets(study, owner, client_of, finished_run):
    run, browser = finished_run(study), client_of(owner)
    assert run.top_probability == pytest.approx(recomputed(NAME)["top.probability"])
    page = browser.get(run.get_absolute_url(), {"cut": ["SAME_SEAL", "HOT[NO_FLOW]"]}).text
    assert "Common cause “SAME_SEAL” fails all its members" in page
    assert "NOISY OR" in page
    working = reverse("run-working", args=[study.pk, run.number])
    for node, said in (("HOT", "its leak"), ("NO_TRIP", "each combination"), ("SENSOR", "prior")):
        assert said in browser.get(working, {"node": node}).text
