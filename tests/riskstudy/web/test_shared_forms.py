"""Pages that two people have open at once."""

import re
from html import unescape

import pytest

from elicitation.experts.selectors import panel_of
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.rounds.services import round_update
from elicitation.scales.services import scale_save
from riskstudy.studies.models import Study
from tests.page_forms import form_with

LISTS = ("events", "experts")


def hidden_in(response):
    """The fields as the page shows them, and the hidden copies that it carries."""
    tags = re.findall(r'<input type="hidden" name="initial-(\w+)"(?: value="([^"]*)")?', response.text)
    return {prefix + name: unescape(value) for name, value in tags if name not in LISTS for prefix in ("", "initial-")}


def test_changes_to_different_details_both_stay_and_a_clash_is_asked_about(study, owner, client_of):
    browser, address = client_of(owner), f"/studies/{study.pk}/details/"
    stale = form_with(browser.get(address), "title")
    stale.send(mission_time_hours="100", description="One\r\nTwo")
    stale.send(title="Renamed")
    document = Study.objects.get().document
    assert (document.title, document.mission_time_hours, document.description) == ("Renamed", 100, "One\nTwo")

    refused = stale.send(mission_time_hours="200")
    assert "changed this to “100”" in refused.text
    assert Study.objects.get().document.mission_time_hours == 100
    form_with(refused, "title").send()
    document = Study.objects.get().document
    assert (document.title, document.mission_time_hours) == ("Renamed", 200)


@pytest.mark.parametrize(
    ("page", "first", "second"),
    [
        ("experts/{expert}/", {"age": "31"}, {"name": "Renamed"}),
        ("rounds/{round}/settings/", {"purpose": "To learn", "feeds_runs": "False"}, {"deadline": "2099-02-01"}),
        ("rounds/{round}/mail/", {"remind_every_days": "3"}, {"deadline": "2099-02-01"}),
    ],
)
@pytest.mark.usefixtures("mailbox")
def test_a_stale_page_does_not_take_back_another_change(round_, owner, client_of, page, first, second):
    study, browser = round_.study, client_of(owner)
    address = f"/studies/{study.pk}/" + page.format(expert=study.experts.first().pk, round=round_.pk)
    opened = browser.get(address)
    lists = {name: value for name, value in opened.context["form"].initial.items() if name in (*LISTS, "scale")}
    for change in (first, second):
        assert browser.post(address, hidden_in(opened) | lists | change).status_code == 302
    assert (first | second).items() <= hidden_in(browser.get(address)).items()


def test_a_stale_list_does_not_drop_an_expert_who_was_invited_meanwhile(round_, owner, client_of):
    browser, address = client_of(owner), round_.get_absolute_url() + "settings/"
    round_update(round_=round_, actor=owner, experts=["E1", "E2"])
    opened = browser.get(address)
    seen = re.findall(r'name="initial-experts" value="(\w+)"', opened.text)
    round_update(round_=round_, actor=owner, experts=["E1", "E2", "E3"])
    shown = {name: opened.context["form"].initial[name] for name in ("events", "scale")}
    browser.post(address, shown | {"initial-experts": seen, "experts": ["E1"]})
    assert sorted(round_.invitations.values_list("expert__code", flat=True)) == ["E1", "E3"]


def test_a_stale_page_does_not_take_back_the_choice_of_a_scale(round_, owner, client_of):
    browser, address = client_of(owner), round_.get_absolute_url() + "settings/"
    opened = browser.get(address)
    other = next(scale for scale in BUILT_IN.values() if scale != round_.scale)
    round_update(round_=round_, actor=owner, scale=other)
    lists = {name: opened.context["form"].initial[name] for name in LISTS}
    browser.post(address, hidden_in(opened) | lists | {"purpose": "To learn"})
    round_.refresh_from_db()
    assert (round_.scale, round_.purpose) == (other, "To learn")


def shown_in(response):
    shown = {field.name: field.value() for field in response.context["form"] if field.value() is not None}
    return shown | {"seen": re.search(r'name="seen" value="(\w+)"', response.text)[1]}


@pytest.mark.parametrize(
    ("page", "field", "first", "second", "stored"),
    [
        ("experts/weighting/", "weighting", "equal", "scores", lambda study: panel_of(study).weighting),
        ("experts/rubric/", "age-0-points", 7, 8, lambda study: panel_of(study).rubric.age[0].points),
        ("scales/{scale}/", "name", "First", "Second", lambda study: study.scales.get().scale.name),
    ],
)
def test_what_is_saved_whole_replaces_anothers_change_only_when_saved_again(
    study, owner, client_of, page, field, first, second, stored
):
    own = scale_save(study=study, actor=owner, scale=BUILT_IN["five_triangles"])
    browser, address = client_of(owner), f"/studies/{study.pk}/" + page.format(scale=own.pk)
    stale = shown_in(browser.get(address))
    browser.post(address, stale | {field: first})
    refused = browser.post(address, stale | {field: second})
    assert "Someone else has meanwhile changed this" in refused.text
    assert stored(Study.objects.get()) == first
    browser.post(address, shown_in(refused))
    assert stored(Study.objects.get()) == second
