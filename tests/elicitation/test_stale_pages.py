"""The panel's pages, left open while experts answer and colleagues edit. No undo reaches what they would lose."""

import pytest
from django.urls import reverse

from elicitation.answers.entry import answers_enter
from elicitation.experts.services import expert_create, expert_delete, expert_update, own_profile_set
from elicitation.models import Answer
from elicitation.rounds.selectors import round_answers, round_questions
from riskstudy.studies.services import study_update
from tests.fixtures.panel import send_tap
from tests.page_forms import form_with


@pytest.mark.parametrize("earlier", [{}, {"VALVE": "L"}], ids=["new", "changed"])
@pytest.mark.parametrize(
    ("route", "count"), [("expert", "This also deletes 1 answer,"), ("round-settings", "It holds 1 answer.")]
)
def test_an_answer_is_not_deleted_unseen(round_, owner, client_of, route, count, earlier):
    answers_enter(round_=round_, actor=owner, answers={"E1": earlier})
    doomed = round_.study.experts.get(code="E1") if route == "expert" else round_
    stale = form_with(client_of(owner).get(reverse(route, args=[round_.study_id, doomed.pk])), "answers")
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "H"}})
    refused = stale.send()
    assert "so nothing was deleted" in refused.text
    assert count in refused.text
    assert round_answers(round_)["E1"] == {"VALVE": "H"}
    form_with(refused, "answers").send()
    assert not Answer.objects.exists()
    assert not type(doomed).objects.filter(pk=doomed.pk).exists()


def test_the_profile_that_is_taken_is_the_one_that_was_shown(round_, owner, client_of):
    expert = expert_update(expert=round_.study.experts.first(), actor=owner, age=30)
    own_profile_set(expert=expert, values={"age": 40})
    stale = form_with(client_of(owner).get(reverse("expert", args=[round_.study_id, expert.pk])), "profiles")
    own_profile_set(expert=expert, values={"age": 60})
    refused = stale.send()
    expert.refresh_from_db()
    assert ("Compare them again" in refused.text, expert.profile["age"]) == (True, 30)
    form_with(refused, "profiles").send()
    expert.refresh_from_db()
    assert expert.profile["age"] == 60


def test_a_grid_that_is_refused_for_another_reason_still_tells_of_an_experts_answer(round_, owner, client, client_of):
    question = next(each.question for each in round_questions(round_) if each.event.id == "VALVE")
    cell = f"cell-{round_.invitations.get(expert__code='E1').pk}-{question.pk}"
    stale = form_with(client_of(owner).get(round_.get_absolute_url() + "grid/"), cell)
    study_update(study=round_.study, actor=owner, mission_time_hours=100)
    round_.refresh_from_db()
    send_tap(client, round_, "E1", "VALVE", "H")
    refused = stale.send(**{cell: "term:L"})
    assert "The round changed" in refused.text
    clash = form_with(refused, cell).send()
    assert "changed this to “High”" in clash.text
    assert round_answers(round_)["E1"] == {"VALVE": "H"}
    form_with(clash, cell).send()
    assert round_answers(round_)["E1"] == {"VALVE": "L"}


def test_a_tick_beside_one_name_does_not_invite_whoever_has_its_code_now(round_, owner, client_of):
    study = round_.study
    leaver = expert_create(study=study, actor=owner, name="Leaver")
    stale = form_with(client_of(owner).get(round_.get_absolute_url() + "settings/"), "people")
    expert_delete(expert=leaver, actor=owner)
    newcomer = expert_create(study=study, actor=owner, name="Newcomer")
    assert newcomer.code == leaver.code
    refused = stale.send(experts=[*stale.values["experts"], leaver.code])
    assert f"passed to other people: {leaver.code}." in refused.text
    assert not newcomer.invitations.exists()
    form_with(refused, "people").send()
    assert newcomer.invitations.exists()
