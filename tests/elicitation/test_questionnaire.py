"""What a link opens, and what becomes of a tap."""

import logging
from itertools import permutations

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from elicitation.answers.entry import answers_enter
from elicitation.delphi.services import round_follow
from elicitation.experts.selectors import standings
from elicitation.experts.services import expert_update
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.invitations.services import link_reissue, link_revoke
from elicitation.models import Answer, Link
from elicitation.questionnaire.introduction import period_sentence
from elicitation.rounds.selectors import round_answers, round_entered_by_analyst, round_reasons
from elicitation.rounds.services import round_assign, round_close, round_open, round_update
from elicitation.rounds.wording import present_wording
from riskstudy.problems import InputError
from riskstudy.studies.services import study_update
from riskstudy.web.logs import DiscreetFormatter
from tests.fixtures.panel import link_of, post_tap, send_tap, tap_for
from tests.fixtures.people import SMALL_STUDY

PAGES = ("", "questions/", "review/")


@pytest.fixture
def client():
    """An expert's browser sends no cookie, no Referer and no usable Origin."""
    return Client(enforce_csrf_checks=True, headers={"Origin": "null"})


def reword(study, owner, label):
    events = [event.model_copy(update={"label": f"{label} {event.id}"}) for event in study.document.events]
    return study_update(study=study, actor=owner, confirmed=True, events=events)


def test_a_scanners_visit_changes_nothing_and_no_page_leaks_the_link(round_, client):
    link = link_of(round_, "E1")
    with CaptureQueriesContext(connection) as queries:
        responses = [client.get(link + page) for page in (*PAGES, "taps/", "language/")]
    assert [response.status_code for response in responses] == [200, 200, 200, 405, 405]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    for response in responses:
        assert response["Referrer-Policy"] == "no-referrer"
        assert "no-store" in response["Cache-Control"]
    token = link.split("/")[2]
    assert token not in str(list(Link.objects.values()))
    assert token not in DiscreetFormatter().format(logging.makeLogRecord({"msg": f"Gone: {link}taps/"}))


def test_the_first_round_shows_no_figure_and_nothing_of_the_others(round_, client):
    send_tap(client, round_, "E2", "VALVE", "H", reason="It jammed in spring")
    text = "".join(client.get(link_of(round_, "E1") + page).text for page in PAGES)
    for shown in ("within 1 year?", "about 3 minutes", "It stays open when told", "Level is not noticed"):
        assert shown in text
    for hidden in ("jammed", "Shift supervisor", "0.25", "× 10", " checked"):
        assert hidden not in text


def test_one_browsers_taps_end_the_same_in_any_order_and_any_number_of_times(round_, client):
    link = link_of(round_, "E1")
    taps = [tap_for(round_, "VALVE", term, sequence=n) for n, term in enumerate(["M", "H", "M"], start=1)]
    for order in permutations(taps):
        Answer.objects.all().delete()
        client.post(link + "taps/", {"taps": [*order, order[0], taps[1]]}, "application/json")
        assert list(Answer.objects.values_list("term", "sequence")) == [("M", 3)]


def test_a_late_tap_gives_way_to_another_device_and_to_the_analyst(round_, owner, client):
    link, late = link_of(round_, "E1"), tap_for(round_, "VALVE", "L", device="old phone", sequence=99)
    assert send_tap(client, round_, "E1", "VALVE", "H") == "saved"
    assert post_tap(client, link, late) == {"outcome": "overtaken", "version": 1, "choice": "term:H", "reason": ""}
    answers_enter(round_=round_, actor=owner, answers={}, withdrawn=[("E1", "VALVE")])
    assert send_tap(client, round_, "E1", "VALVE", "H", sequence=2, version=1) == "overtaken"
    assert round_answers(round_)["E1"] == {}
    assert post_tap(client, link, late | {"version": 2})["outcome"] == "saved"
    assert (round_answers(round_)["E1"], round_entered_by_analyst(round_)) == ({"VALVE": "L"}, {})


def test_after_closing_only_a_repeat_of_a_saved_tap_is_called_saved(round_, owner, client):
    send_tap(client, round_, "E1", "VALVE", "H")
    round_close(round_=round_, actor=owner)
    assert send_tap(client, round_, "E1", "VALVE", "H") == "saved"
    assert send_tap(client, round_, "E1", "VALVE", "L", sequence=2) == "closed"
    for page in ("questions/", "review/"):
        assert "What you have just sent was not saved." in client.post(link_of(round_, "E1") + page).text
    assert round_answers(round_)["E1"] == {"VALVE": "H"}
    assert not round_.invitations.filter(finished=True).exists()


def test_a_link_answers_only_its_own_questions_in_the_scales_words(round_, owner, client):
    round_assign(round_=round_, actor=owner, asked={"E1": ["GAUGE"]})
    other = round_open(study=round_.study, actor=owner, scale=round_.scale)
    link = link_of(round_, "E1")
    assert "Inlet valve" not in client.get(link + "questions/").text
    assert send_tap(client, round_, "E1", "VALVE", "H") == "changed"
    assert post_tap(client, link, tap_for(other, "GAUGE", "H"))["outcome"] == "changed"
    assert send_tap(client, round_, "E1", "GAUGE", "FH") == "invalid"
    for body in (b"", b"[1]", b'{"taps": [{"question": 1e99}]}', b'{"taps": {}}', b"[" * 100_000):
        assert client.post(link + "taps/", body, "application/json").status_code == 400
    assert not Answer.objects.exists()


def test_wording_and_scale_follow_the_analyst_until_the_first_answer(round_, owner, client):
    link, stale = link_of(round_, "E1"), tap_for(round_, "VALVE", "L")
    round_update(round_=round_, actor=owner, scale=BUILT_IN["seven_triangles"])
    assert post_tap(client, link, stale)["outcome"] == "changed"
    stale = tap_for(round_, "VALVE", "L")
    study = reword(round_.study, owner, "Second")
    assert post_tap(client, link, stale)["outcome"] == "changed"
    assert send_tap(client, round_, "E1", "VALVE", "FL") == "saved"
    study_update(study=reword(study, owner, "Third"), actor=owner, mission_time_hours=24.0)
    text = client.get(link_of(round_, "E2") + "questions/").text
    assert ("Second GAUGE" in text, "Third" in text, "within 1 year" in text) == (True, False, True)
    with pytest.raises(InputError, match="scale cannot change"):
        round_update(round_=round_, actor=owner, scale=BUILT_IN["five_triangles"])


def test_a_stale_form_without_javascript_keeps_the_newer_answer_and_what_was_typed(round_, client):
    taps = [tap_for(round_, event, "L") for event in ("VALVE", "GAUGE")]
    form = {"stamp": [f"{tap['question']}:{tap['edition']}:0" for tap in taps]}
    for tap in taps:
        form |= {f"choice-{tap['question']}": "term:L", f"reason-{tap['question']}": "Worn\x00\r\n<b>seal</b>"}
    send_tap(client, round_, "E1", "VALVE", "H")
    text = client.post(link_of(round_, "E1") + "questions/", form).text
    assert "Some answers were not saved" in text
    assert text.count("&lt;b&gt;seal") == 2
    assert round_answers(round_)["E1"] == {"VALVE": "H", "GAUGE": "L"}
    assert round_reasons(round_) == {"E1": {"GAUGE": "Worn \n<b>seal</b>"}}


def test_a_link_is_revoked_and_reissued_and_the_answers_resume(round_, owner, client):
    old, invitation = link_of(round_, "E1"), round_.invitations.first()
    send_tap(client, round_, "E1", "VALVE", "H", reason="Private")
    link_revoke(invitation=invitation, actor=owner)
    response = client.get(old + "questions/")
    assert (response.status_code, "no longer works" in response.text, "Tank" in response.text) == (410, True, False)
    assert post_tap(client, old, tap_for(round_, "VALVE", "L", sequence=2)) == {"outcome": "closed"}
    link_reissue(invitation=invitation, actor=owner)
    assert "You have answered 1 of 3." in client.get(link_of(round_, "E1")).text
    assert client.get(old).status_code == 410
    assert "This link is not known" in client.get(old[:-2] + "/").text


def test_a_new_secret_leaves_links_working_but_never_shows_a_dead_one(round_, owner, client, client_of, settings):
    link = link_of(round_, "E1")
    settings.SECRET_KEY = "another secret"
    assert client.get(link).status_code == 200
    assert "/answer/" not in client_of(owner).get(round_.get_absolute_url()).text


def test_an_own_profile_fills_gaps_and_never_overrides(round_, owner, client, client_of):
    study, expert = round_.study, round_.study.experts.get(code="E2")
    expert_update(expert=expert, actor=owner, age=None)
    own = {"position": "manager", "experience": "۷", "education": "master", "age": "45"}
    client.post(link_of(round_, "E2"), own)
    assert standings(study)[1].score is None
    round_update(round_=round_, actor=owner, asks_profile=True)
    assert 'value="lots"' in client.post(link_of(round_, "E2"), own | {"age": "lots"}).text
    assert client.post(link_of(round_, "E2"), own).status_code == 302
    assert standings(study)[1].score == 3 + 1 + 3 + 3
    analyst = client_of(owner)
    assert "Own profile differs" in analyst.get(f"/studies/{study.pk}/experts/").text
    analyst.post(f"/studies/{study.pk}/experts/{expert.pk}/accept-profile/")
    assert standings(study)[1].score == 4 + 1 + 3 + 3


def test_the_expert_chooses_a_language_for_every_device(round_, client):
    link = link_of(round_, "E1")
    assert client.post(link + "language/", {"language": "fa", "page": "answer-review"}).url == link + "review/"
    assert 'lang="fa" dir="rtl"' in Client().get(link).text


def test_the_next_round_shows_the_spread_and_reasons_without_names(round_, owner, client):
    round_assign(round_=round_, actor=owner, asked={"E3": ["ALARM"]})
    send_tap(client, round_, "E1", "VALVE", "VH", reason="Old packing")
    send_tap(client, round_, "E2", "VALVE", "VL", reason="Tested weekly")
    second = round_follow(round_=round_, actor=owner)
    assert round_answers(second) == {"E1": {}, "E2": {}}
    response = client.get(link_of(second, "E2") + "questions/")
    (card,) = response.context["cards"]
    assert (card.feedback.own, [tally.count for tally in card.feedback.tallies]) == ("Very low", [1, 0, 0, 0, 1])
    assert card.feedback.reasons == [("Very low", "Tested weekly"), ("Very high", "Old packing")]
    assert "Plant manager" not in response.text
    with pytest.raises(InputError, match="already follows"):
        round_follow(round_=round_, actor=owner)


def test_an_event_under_a_not_gate_is_not_said_to_lead_to_the_top(make_study):
    top, both = SMALL_STUDY["gates"]
    gates = [
        top | {"inputs": ["NONE", "VALVE"]},
        {"id": "NONE", "label": "Noticed", "type": "not", "inputs": ["BOTH"]},
        both,
    ]
    wording = {words.event: words.leads_to for words in present_wording(make_study(gates=gates)).values()}
    assert (wording["VALVE"], wording["GAUGE"]) == (["Tank overflows"], ["Level is not noticed"])


@pytest.mark.parametrize(("hours", "words"), [(43800, "5 years"), (720, "30 days"), (1, "1 hour"), (1.5, "1.5 hours")])
def test_the_period_in_words(round_, hours, words):
    round_.is_frozen, round_.mission_time_hours = True, float(hours)
    assert period_sentence(round_).endswith(f"within {words}?")
