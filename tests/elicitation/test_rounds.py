"""The analyst's pages for scales and rounds, and who may use them."""

import re
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation
from PIL import Image

from elicitation import urls
from elicitation.answers.entry import answers_enter
from elicitation.delphi.services import round_follow
from elicitation.experts.services import expert_create, expert_update
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.mail.services import invitations_send
from elicitation.models import Answer, Round
from elicitation.rounds import selectors, services
from elicitation.scales.services import scale_save
from riskstudy.document.schema import Method
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from riskstudy.studies.services import study_change, study_update
from tests.fixtures.panel import link_of, send_tap

FOR_VIEWERS = {"experts", "weighting", "scales", "rounds", "round", "round-paper", "round-agreement", "round-question"}
MARKUP = '<b>&"'
SPLIT = {"E1": {"VALVE": "VL", "GAUGE": "M"}, "E2": {"VALVE": "VH", "GAUGE": "M"}, "E3": {"VALVE": "VH", "GAUGE": None}}


def routes(patterns, arguments=()):
    for pattern in patterns:
        known = (*arguments, *pattern.pattern.converters)
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, known)
        elif "study_id" in known:
            yield pattern.name, known


def test_every_page_for_every_role(round_, owner, editor, viewer, outsider, client, client_of, mailbox, make_study):
    events = [
        event.model_copy(update={"label": MARKUP, "description": MARKUP}) for event in round_.study.document.events
    ]
    study = study_update(study=round_.study, actor=owner, title=MARKUP, events=events)
    expert_update(expert=study.experts.first(), actor=owner, name=MARKUP, position=MARKUP)
    own = scale_save(study=study, actor=owner, scale=round_.scale.model_copy(update={"name": MARKUP}))
    answers_enter(round_=round_, actor=owner, answers=SPLIT)
    second = round_follow(round_=round_, actor=owner)
    expert_update(expert=study.experts.last(), actor=owner, code=MARKUP)
    for code in ("E1", "E2"):
        send_tap(client, second, code, "VALVE", "H", reason=MARKUP)
    invitations_send(round_=second, actor=owner, site="")
    ids = {
        "study_id": study.pk,
        "round_id": second.pk,
        "scale_id": own.pk,
        "expert_id": study.experts.first().pk,
        "invitation_id": second.invitations.first().pk,
        "question_id": second.questions.get().pk,
    }
    as_editor, as_viewer, as_outsider = map(client_of, (editor, viewer, outsider))
    elsewhere = make_study()
    for name, arguments in routes(urls.urlpatterns):
        address = reverse(name, kwargs={key: ids[key] for key in arguments})
        with CaptureQueriesContext(connection) as queries:
            page = as_editor.get(address)
        assert {query["sql"].split()[0] for query in queries} == {"SELECT"}, name
        assert page.status_code in (200, 405), name
        assert MARKUP[:3] not in page.text, name
        seen = as_viewer.get(address)
        assert (seen.status_code == 200) == (name in FOR_VIEWERS), name
        assert "/answer/" not in seen.text, name
        assert "plant.example" not in seen.text, name
        assert as_viewer.post(address).status_code == 403, name
        assert (as_outsider.get(address).status_code, client.get(address).status_code) == (404, 302), name
        if len(arguments) > 1:
            assert as_editor.post(address.replace(f"/{study.pk}/", f"/{elsewhere.pk}/", 1)).status_code == 404, name


def test_each_missing_step_offers_the_way_on(study, make_study, panel_study, owner, client_of):
    unstaffed = make_study(events=panel_study.document.to_data()["events"])
    for each, offer in ((study, "Open the model"), (unstaffed, "Add experts"), (panel_study, "Open the round")):
        assert offer in client_of(owner).get(reverse("rounds", args=[each.pk])).text


def test_the_round_page_gives_the_same_link_again_and_says_where_it_opens(round_, owner, client_of, settings):
    client = client_of(owner)
    assert "this computer only" in client.get(round_.get_absolute_url(), headers={"host": "localhost"}).text
    settings.PUBLIC_URL = "https://risk.plant.example"
    text = client.get(round_.get_absolute_url()).text
    assert f'value="https://risk.plant.example{link_of(round_, "E2")}"' in text
    assert "this computer only" not in text


def test_a_round_needs_known_events_and_experts(panel_study, owner):
    with pytest.raises(InputError) as refused:
        services.round_open(study=panel_study, actor=owner, scale=BUILT_IN["six_triangles"], events=["TOP"], experts=[])
    assert [problem.field for problem in refused.value.problems] == ["experts", "events"]
    assert not panel_study.rounds.exists()


def test_settings_add_and_remove_but_never_drop_an_answer(round_, owner, client_of):
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "L"}})
    expert_create(study=round_.study, actor=owner)
    client, page = client_of(owner), round_.get_absolute_url() + "settings/"
    refused = client.post(page, {"events": ["GAUGE"], "experts": ["E2"], "purpose": "Kept"})
    assert (set(refused.context["form"].errors), "Kept" in refused.text) == ({"events", "experts"}, True)
    with pytest.raises(InputError, match="so it stays"):
        services.round_assign(round_=round_, actor=owner, asked={"E1": ["GAUGE"]})
    client.post(page, {"events": ["VALVE"], "experts": ["E1", "E4"]})
    assert selectors.round_asked(round_) == {"E1": ["VALVE"], "E4": ["VALVE"]}
    round_.invitations.update(finished=True)
    client.post(page, {"events": ["VALVE", "ALARM"], "experts": ["E1", "E4"]})
    assert [progress.is_done for progress in selectors.round_progress(round_)] == [False, False]


def test_a_round_whose_answers_were_shown_stays_closed(round_, owner):
    with pytest.raises(InputError, match="No event"):
        round_follow(round_=round_, actor=owner)
    answers_enter(round_=round_, actor=owner, answers=SPLIT)
    second = round_follow(round_=round_, actor=owner)
    for action in (services.round_reopen, services.round_delete):
        with pytest.raises(InputError, match="Round 2"):
            action(round_=round_, actor=owner)
    services.round_delete(round_=second, actor=owner)
    assert services.round_reopen(round_=round_, actor=owner).is_open


def test_entered_answers_are_all_or_nothing_and_leave_equal_ones_alone(round_, owner, client):
    send_tap(client, round_, "E1", "VALVE", "VL", reason="Mine")
    with pytest.raises(InputError) as refused:
        answers_enter(round_=round_, actor=owner, answers=SPLIT | {"E9": {"PUMP": "Huge"}})
    assert (len(refused.value.problems), Answer.objects.count()) == (3, 1)
    assert answers_enter(round_=round_, actor=owner, answers=SPLIT) == 5
    assert selectors.round_answers(round_) == SPLIT
    assert selectors.round_entered_by_analyst(round_)["E1"] == ["GAUGE"]
    assert selectors.round_reasons(round_) == {"E1": {"VALVE": "Mine"}}


def test_the_grid_does_not_overwrite_an_answer_that_came_meanwhile(round_, owner, client, client_of):
    analyst, page = client_of(owner), round_.get_absolute_url() + "grid/"

    def posted(response, **typed):
        data = {"edition": response.context["edition"]}
        for asked, cells in response.context["rows"]:
            data |= {
                f"was-{cells[0].name}": cells[0].stamp,
                f"cell-{cells[0].name}": typed.get(asked.event.id, cells[0].shown),
            }
        return analyst.post(page, data)

    opened = analyst.get(page)
    for event in ("VALVE", "GAUGE"):
        send_tap(client, round_, "E1", event, "H")
    refused = posted(opened, VALVE="term:L", ALARM="term:M")
    assert "changed this to “High”. Save again to replace that with “Low”." in refused.text
    assert refused.text.count("is-invalid") == 1
    assert selectors.round_answers(round_)["E1"] == {"VALVE": "H", "GAUGE": "H"}
    posted(refused)
    assert selectors.round_answers(round_)["E1"] == {"VALVE": "L", "GAUGE": "H", "ALARM": "M"}


def test_the_heat_map(round_, owner, client_of):
    answers_enter(round_=round_, actor=owner, answers=SPLIT)
    response = client_of(owner).get(round_.get_absolute_url() + "agreement/")
    (valve, cells), (gauge, _cells), (alarm, empty) = response.context["rows"]
    assert [each.spread.agreement for each in (valve, gauge, alarm)] == [pytest.approx((1 + 2 / 6) / 3), 1, None]
    assert cells.startswith('<td class="heat-0 apart entered"')
    assert (cells.count("heat-6 entered"), empty) == (2, "<td></td>" * 3)
    assert ([each.code for each in response.context["apart"]], response.context["thin"]) == (["E1"], 2)


def test_silence_on_a_disputed_event_is_not_taken_for_agreement(round_, owner, client_of):
    answers_enter(round_=round_, actor=owner, answers={"E1": SPLIT["E1"], "E2": {"VALVE": "VH", "GAUGE": "VL"}})
    second = round_follow(round_=round_, actor=owner)
    answers_enter(round_=second, actor=owner, answers={"E1": {"VALVE": "M", "GAUGE": "M"}, "E2": {"VALVE": "M"}})
    page = client_of(owner).get(second.get_absolute_url() + "agreement/").text
    assert "1 disputed event has too few new answers" in page
    assert "unlikely to help" not in page


def test_a_large_heat_map_is_also_one_picture(round_, owner, client_of, monkeypatch):
    answers = {"E1": {"VALVE": "VL", "GAUGE": None}, "E2": {"VALVE": "VH", "GAUGE": "M"}}
    answers_enter(round_=round_, actor=owner, answers=answers)
    page = round_.get_absolute_url() + "agreement/"
    assert not client_of(owner).get(page).context["whole_map"]
    monkeypatch.setattr("elicitation.delphi.views.CELLS_ON_A_PAGE", 4)
    picture = Image.open(BytesIO(b64decode(client_of(owner).get(page).context["whole_map"].partition(",")[2])))
    css = Path(finders.find("css/panel.css")).read_text()
    shade = dict(re.findall(r"\.heat-(\d) \{ background: #(\w+)", css))
    assert picture.size == (2, 3)
    assert picture.tobytes().hex(" ", 3).split() == [shade["0"], shade["6"], "eeeeee", shade["3"], "ffffff", "ffffff"]


def test_a_paper_form_is_in_its_experts_language_and_asks_what_the_round_asks(round_, owner, client_of):
    services.round_update(round_=round_, actor=owner, asks_profile=True)
    persian = round_.invitations.get(expert__language="fa")
    client, page = client_of(owner), round_.get_absolute_url() + "paper/"
    assert "Doctorate" in client.get(page).text
    text = client.get(page, {"for": persian.pk}).text
    assert '<html lang="en"' in text
    assert '<div class="panel" lang="fa" dir="rtl">' in text
    with translation.override("fa"):
        assert translation.gettext("Mark one box for each event.") in text


def test_an_answered_cause_that_becomes_a_barrier_is_flagged(round_, owner):
    answers_enter(round_=round_, actor=owner, answers=SPLIT)
    round_.refresh_from_db()
    assert not any(asked.is_reworded for asked in selectors.round_questions(round_))
    fork = {"event": "VALVE", "occurs": {"outcome": "SPILL"}, "otherwise": {"outcome": "SAFE"}}
    bow_tie = {"outcomes": [{"id": "SPILL"}, {"id": "SAFE"}], "event_trees": [{"id": "AFTER", "root": fork}]}
    data = round_.study.document.to_data() | bow_tie | {"top": "BOTH"}
    study_change(study=round_.study, actor=owner, edit=lambda _document: document_from_data(data))
    changed = Round.objects.get(pk=round_.pk)
    assert [asked.event.id for asked in selectors.round_questions(changed) if asked.is_reworded] == ["VALVE"]


def test_what_a_word_comes_to_follows_the_studys_method(study, owner, client_of):
    def medium():
        views = {
            key: view for key, _own, view in client_of(owner).get(reverse("scales", args=[study.pk])).context["scales"]
        }
        return f"{views['five_triangles'].meanings[2].probability:.1e}", views["five_trapezoids"].is_refused

    assert medium() == ("5.0e-03", False)
    study_update(study=study, actor=owner, method=Method(defuzzification="area"))
    assert medium() == ("4.0e-05", True)


def test_an_own_scale_is_checked_and_reaches_only_unanswered_rounds(panel_study, owner, client_of):
    client, page = client_of(owner), reverse("scale-create", args=[panel_study.pk])
    data = {"name": "Two", "word-0": "Often", "a-0": "0,5", "b-0": ".7", "c-0": "0.9", "d-0": "1"}
    data |= {"word-3": "Rare", "id-3": "R", "a-3": "0", "b-3": "0", "c-3": "0.5"}
    for fault, message in (
        ({"b-0": "0.1"}, "not ordered"),
        ({"word-3": "OFTEN"}, "Two terms"),
        ({"word-3": ""}, "Give the word"),
    ):
        assert message in client.post(page, data | fault).text
    client.post(page, data)
    own = panel_study.scales.get()
    assert [(term.id, term.number) for term in own.scale.terms] == [("R", [0, 0, 0.5]), ("T1", [0.5, 0.7, 0.9, 1])]
    answered, waiting = (services.round_open(study=panel_study, actor=owner, scale=own.scale) for _twice in range(2))
    answers_enter(round_=answered, actor=owner, answers={"E1": {"VALVE": "R"}})
    client.post(reverse("scale", args=[panel_study.pk, own.pk]), data | {"c-3": "0.4"})
    assert {each: each.scale.terms[0].number[2] for each in panel_study.rounds.all()} == {answered: 0.5, waiting: 0.4}
