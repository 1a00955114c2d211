import pytest
from django.urls import reverse

HTMX = {"HX-Request": "true"}


@pytest.fixture
def addresses(study, finished_run):
    """Those that answer htmx with a part of their page."""
    run = finished_run(study)
    sections = [reverse(name, args=[study.pk, run.number]) for name in ("run-events", "run-gates", "run-cut-sets")]
    return [*sections, reverse("scale-create", args=[study.pk])]


def test_a_fragment_is_never_taken_for_its_page(addresses, editor, client_of):
    client = client_of(editor)
    for address in addresses:
        page, fragment = client.get(address), client.get(address, headers=HTMX)
        restored = client.get(address, headers=HTMX | {"HX-History-Restore-Request": "true"})
        assert ["<html" in each.text for each in (page, fragment, restored)] == [True, False, True]
        assert all("HX-Request" in each["Vary"] for each in (page, fragment))


def test_nor_is_the_empty_answer_that_asks_htmx_to_sign_in(addresses, client):
    response = client.get(addresses[0], headers=HTMX)
    assert (response.status_code, response.text) == (403, "")
    assert "HX-Request" in response["Vary"]
