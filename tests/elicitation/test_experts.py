import pytest
from django.apps import apps

from elicitation.documents import panel_for_run
from elicitation.experts import services
from elicitation.experts.selectors import panel_of, standings
from elicitation.mail.services import invitations_send
from elicitation.rounds.services import round_close
from riskstudy.document.schema import Document
from riskstudy.problems import InputError
from riskstudy.studies.services import study_create
from tests.fixtures.panel import MANAGER, link_of, send_tap


def scores(study):
    return [standing.score for standing in standings(study)]


def form_data(form):
    return {field.name: field.value() for field in form if field.value() is not None}


def test_the_weights_show_with_their_working(panel_study, viewer, client_of):
    response = client_of(viewer).get(f"/studies/{panel_study.pk}/experts/")
    assert [[line.points for line in lines] for _standing, lines, _claims in response.context["rows"]] == [
        [4, 3, 2, 4],
        [3, 1, 3, 1],
        [3, 1, 3, 1],
    ]
    assert (response.text.count(">0.448<"), response.text.count(">0.276<")) == (1, 2)


def test_a_refused_expert_keeps_what_was_typed(panel_study, owner, client_of):
    client, page = client_of(owner), f"/studies/{panel_study.pk}/experts/"
    assert "at least a code" in client.post(page, {}).text
    assert set(client.post(page, {"email": "nowhere", "age": "30.5"}).context["form"].errors) == {"email", "age"}
    text = client.post(page, {"name": "Fitter", "code": "e1"}).text
    assert ("Another expert has the code" in text, 'value="Fitter"' in text) == (True, True)
    assert client.post(page, {"name": "Fitter", **MANAGER, "age": "۵۰"}).status_code == 302
    assert (panel_study.experts.last().code, scores(panel_study)) == ("E4", [13, 8, 8, 12])


def test_a_table_is_saved_whole_or_not_at_all(panel_study, owner):
    good = [{"code": "E1", "education": "Doctorate"}, {"name": "Fitter"}, {"code": "E4"}]
    with pytest.raises(InputError) as refused:
        services.experts_save(study=panel_study, actor=owner, rows=[*good, {"code": "E4", "score": 0}, {"age": 1.5}])
    assert [problem.field for problem in refused.value.problems] == ["score", "code", "age"]
    assert scores(panel_study) == [13, 8, 8]
    assert [each.code for each in services.experts_save(study=panel_study, actor=owner, rows=good)] == [
        "E1",
        "E5",
        "E4",
    ]
    assert scores(panel_study) == [15, 8, 8, None, None]


def test_a_first_table_with_scores_is_weighed_by_them(study, owner):
    services.experts_save(study=study, actor=owner, rows=[{"score": 3}, {"score": 1}])
    assert [standing.weight for standing in standings(study)] == [0.75, 0.25]


def test_each_weighting_can_be_taken_back(panel_study, owner, client_of):
    services.expert_update(expert=panel_study.experts.first(), actor=owner, score=2.5)
    expected = {
        "scores": [2.5, None, None],
        "equal": [1, 1, 1],
        "five_point": [16, None, None],
        "four_point": [13, 8, 8],
    }
    for weighting, found in expected.items():
        client_of(owner).post(f"/studies/{panel_study.pk}/experts/weighting/", {"weighting": weighting})
        assert scores(panel_study) == found


def test_an_edited_rubric(panel_study, owner, client_of):
    client, page = client_of(owner), f"/studies/{panel_study.pk}/experts/rubric/"
    data = {name: value for name, value in form_data(client.get(page).context["form"]).items() if name[:3] != "age"}
    assert "Fill in both fields" in client.post(page, data | {"position-4": "Fire officer"}).text
    assert "must start at 0" in client.post(page, data | {"experience-0": "2"}).text
    client.post(page, data | {"position-4": "Fire officer", "position-4-points": "2,5", "position-0-points": "10"})
    services.expert_update(expert=panel_study.experts.last(), actor=owner, position="fire officer")
    assert scores(panel_study) == [15, 7, 6.5]


def test_experts_are_taken_only_from_a_study_that_one_may_edit(panel_study, owner, viewer, client_of):
    chosen = {"experts": list(panel_study.experts.values_list("pk", flat=True)[:2])}
    for user, expected in ((viewer, []), (owner, [("E1", ""), ("E3", "Plant manager"), ("E2", "Shift supervisor")])):
        target = study_create(actor=user, document=Document())
        if expected:
            services.expert_create(study=target, actor=user)
        client_of(user).post(f"/studies/{target.pk}/experts/take/?source={panel_study.pk}", chosen)
        assert list(target.experts.values_list("code", "name")) == expected


@pytest.mark.parametrize("weighting", ["rubric", "scores", "equal"])
def test_erasure_forgets_the_person_and_changes_no_result(round_, owner, client, client_of, mailbox, weighting):
    study, expert, link = round_.study, round_.study.experts.first(), link_of(round_, "E1")
    services.expert_update(expert=expert, actor=owner, score=5)
    services.own_profile_set(expert=expert, values={"education": "doctorate"})
    services.weighting_set(study=study, actor=owner, weighting=weighting)
    invitations_send(round_=round_, actor=owner, site="")
    send_tap(client, round_, "E1", "VALVE", "H", reason="I saw it on my night shift")
    round_close(round_=round_, actor=owner)
    before = panel_for_run(study)
    for _twice in range(2):
        client_of(owner).post(f"/studies/{study.pk}/experts/{expert.pk}/erase/")
    assert panel_for_run(study) == before
    assert panel_of(study).weighting == weighting
    stored = str([list(model.objects.values()) for model in apps.get_app_config("elicitation").get_models()])
    assert [trace for trace in ("manager", "bachelor", "doctorate", "night shift") if trace in stored] == []
    assert "no longer works" in client.get(link).text
    with pytest.raises(InputError, match="erased"):
        services.expert_update(expert=expert, actor=owner, name="Back again")
