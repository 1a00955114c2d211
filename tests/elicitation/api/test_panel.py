import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from analysis.services.runs import run_start
from elicitation.answers.entry import answers_enter
from elicitation.experts.services import experts_save
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.models import Link
from elicitation.rounds.selectors import round_answers
from elicitation.rounds.services import round_open
from elicitation.scales.services import scale_save
from riskstudy.api.documentation import openapi_schema
from riskstudy.studies.services import study_update
from tests.fixtures.api import ApiClient, address_of, problem, token_of

QUESTIONNAIRE = "/api/v1/questionnaire/"


@pytest.fixture
def here(round_):
    return address_of(round_.study)


@pytest.fixture
def expert(api, here):
    return ApiClient(api.get(here + "rounds/1/invitations/", {"expert": "E1"}).json()["results"][0]["token"])


def answer_to(question, term, **more):
    stamp = {"question": question["id"], "edition": question["edition"], "version": question["answer"]["version"]}
    return stamp | {"term": term} | more


def test_experts_are_saved_in_bulk_and_weighed(api, study):
    experts = address_of(study) + "experts/"
    rows = [{"code": "A", "typed_score": 3}, {"code": "B", "typed_score": 1}]
    problem(api.patch(experts, {"experts": [*rows, {"code": "C", "typed_score": -1}]}), 400)
    assert not study.experts.exists()
    first, second = api.patch(experts, {"experts": rows}).json()["experts"]
    assert (first["weight"], second["weight"]) == (0.75, 0.25)
    assert api.patch(first["url"], {"name": "Operator"}).json() == first | {"name": "Operator"}
    api.put(address_of(study) + "weighting/", {"weighting": "equal"})
    assert api.get(first["url"]).json()["weight"] == 0.5
    assert api.post(first["url"] + "erase/").json()["name"] == ""
    assert api.delete(second["url"]).status_code == 204
    assert [each["code"] for each in api.get(experts).json()["results"]] == ["A"]


def test_a_viewer_cannot_search_for_an_address(here, api, viewer):
    query = {"search": "manager@plant"}
    assert api.get(here + "experts/", query).json()["count"] == 1
    assert ApiClient(token_of(viewer)).get(here + "experts/", query).json()["count"] == 0


def test_a_round_on_an_own_scale(api, panel_study):
    here = address_of(panel_study)
    terms = [{"id": "no", "number": [0, 0, 1]}, {"id": "yes", "number": [0, 1, 1]}]
    scale = api.post(here + "scales/", {"name": "Two", "terms": terms}).json()
    assert "five_triangles" in problem(api.post(here + "rounds/", {"scale_id": "five_triangle"}), 400)["detail"]
    problem(api.delete(here + "scales/five_triangles/"), 400)
    made = api.post(here + "rounds/", {"scale_id": scale["id"], "experts": ["E2"], "deadline": "2030-01-31"}).json()
    assert (made["scale"]["name"], made["experts"], made["events"]) == ("Two", ["E2"], ["VALVE", "GAUGE", "ALARM"])
    assert api.patch(made["url"], {"events": ["GAUGE"]}).json() == made | {"events": ["GAUGE"]}
    assert problem(api.patch(made["url"], {"deadline": 0}), 400)["errors"][0]["field"] == "deadline"


def test_a_scale_of_numbers_is_warned_of(api, panel_study):
    here = address_of(panel_study)
    terms = [{"id": "no", "number": [0, 0, 1]}, {"id": "yes", "label": "1 in 10", "number": [0, 1, 1]}]
    scale = api.post(here + "scales/", {"name": "Two", "terms": terms}).json()
    assert "“1 in 10”" in scale["warnings"][0]
    assert api.post(here + "rounds/", {"scale_id": scale["id"]}).json()["warnings"] == scale["warnings"]
    assert api.get(here + "scales/five_triangles/").json()["warnings"] == []


def test_an_erased_expert_takes_a_score_under_a_later_rubric(api, panel_study):
    first, second, _third = api.get(address_of(panel_study) + "experts/").json()["results"]
    assert api.post(first["url"] + "erase/").json()["rubric_scores"] == {"four_point": 13, "five_point": 16}
    rubric = {"age": [{"from_years": 0, "points": 2}]}
    api.put(address_of(panel_study) + "weighting/", {"weighting": "rubric", "rubric": rubric})
    assert api.get(first["url"]).json()["score"] is None
    assert api.patch(first["url"], {"rubric_score": 4}).json()["weight"] == 0.5
    problem(api.patch(second["url"], {"rubric_score": 4}), 400)


def test_a_rate_is_imported_in_place_of_a_placeholder(api, here):
    told = api.post(here + "imports/probabilities/", b"Name,Prob,Lambda\nVALVE,1,4e-6", "text/csv").json()
    assert told["lines"][0]["entries"][1]["text"].startswith("a rate of 4")
    assert api.get(here + "events/VALVE/").json()["failure_rate_per_hour"] == 4e-6


def test_answers_in_bulk_are_all_or_nothing(api, here, round_):
    answers = here + "rounds/1/answers/"
    good = [{"expert": "E1", "event": "VALVE", "term": "H"}, {"expert": "E2", "event": "VALVE", "term": None}]
    bad = [{"expert": "E9", "event": "VALVE", "term": "H"}, {"expert": "E1", "event": "ALARM", "term": "huge"}]
    assert len(problem(api.patch(answers, {"answers": good + bad}), 400)["errors"]) == 2
    problem(api.patch(answers, {"answers": [*good, good[0] | {"term": "L"}]}), 400)
    assert api.get(answers).json()["count"] == 0
    assert api.patch(answers, {"answers": good}).json() == {"changed": 2}
    assert round_answers(round_) == {"E1": {"VALVE": "H"}, "E2": {"VALVE": None}, "E3": {}}
    assert problem(api.patch(answers, {"answers": [good[0] | {"term": "L", "version": 0}]}), 409)["code"] == "conflict"
    assert [each["term"] for each in api.get(answers, {"expert": "E2", "event": "VALVE"}).json()["results"]] == [None]
    api.patch(answers, {"withdrawn": [{"expert": "E2", "event": "VALVE"}]})
    assert round_answers(round_)["E2"] == {}


def test_a_table_is_previewed_and_imported(api, here, round_):
    address, table = here + "rounds/1/imports/answers/", b"Event,E1,E2\nVALVE,high,low\n"
    assert api.post(address + "?preview=true", table, "text/csv").json()["new"] == 2
    assert round_answers(round_)["E1"] == {}
    assert api.post(address, table, "text/csv").json()["saved"]
    assert round_answers(round_) == {"E1": {"VALVE": "H"}, "E2": {"VALVE": "L"}, "E3": {}}


def test_an_expert_answers_by_their_link(expert, api, here, round_):
    read = expert.get(QUESTIONNAIRE).json()
    assert read["terms"][0] == {"id": "VL", "label": "Very low"}
    valve, gauge, _alarm = read["questions"]
    sent = {"answers": [answer_to(valve, "H", reason="It is old."), answer_to(gauge, None, cannot_judge=True)]}
    saved = expert.patch(QUESTIONNAIRE + "answers/", sent).json()
    assert expert.patch(QUESTIONNAIRE + "answers/", sent).json() == saved
    assert round_answers(round_)["E1"] == {"VALVE": "H", "GAUGE": None}
    assert expert.post(QUESTIONNAIRE + "finish/").status_code == 204
    [done] = api.get(here + "rounds/1/invitations/", {"finished": True}).json()["results"]
    assert (done["expert"], done["answered"], done["entered_by_analyst"]) == ("E1", 2, 0)


def test_an_experts_late_or_foreign_answer_saves_nothing(expert, api, here, round_):
    valve, gauge, alarm = expert.get(QUESTIONNAIRE).json()["questions"]
    expert.patch(QUESTIONNAIRE + "answers/", {"answers": [answer_to(valve, "H")]})
    invitation = f"{here}rounds/1/invitations/{round_.study.experts.first().pk}/"
    assert api.patch(invitation, {"events": ["VALVE", "GAUGE"]}).status_code == 204
    for status, refused in [
        (409, answer_to(valve, "L")),
        (409, answer_to(alarm, "L")),
        (400, answer_to(valve, "huge", version=1)),
        (400, answer_to(valve, "L", version=1, cannot_judge=True)),
    ]:
        problem(expert.patch(QUESTIONNAIRE + "answers/", {"answers": [answer_to(gauge, "M"), refused]}), status)
    assert round_answers(round_)["E1"] == {"VALVE": "H"}


def test_a_link_ends_with_its_round_or_when_revoked(expert, api, here, round_, caplog):
    invitation = f"{here}rounds/1/invitations/{round_.study.experts.first().pk}/"
    token = api.get(invitation).json()["token"]
    api.post(here + "rounds/1/close/")
    assert problem(expert.get(QUESTIONNAIRE), 410)["code"] == "link_ended"
    api.post(here + "rounds/1/reopen/")
    api.post(invitation + "link/")
    problem(expert.get(QUESTIONNAIRE), 410)
    assert ApiClient(api.get(invitation).json()["token"]).get(QUESTIONNAIRE).status_code == 200
    assert "Gone" in caplog.text
    assert token not in caplog.text


def test_feedback_names_nobody(api, here, round_, owner):
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "VL"}, "E2": {"VALVE": "VH"}})
    assert api.get(here + "rounds/1/agreement/").json()["events"][0]["is_disputed"]
    assert api.post(here + "rounds/1/follow/").json()["events"] == ["VALVE"]
    token = api.get(here + "rounds/2/invitations/").json()["results"][0]["token"]
    response = ApiClient(token).get(QUESTIONNAIRE)
    assert [tally["count"] for tally in response.json()["questions"][0]["feedback"]["tallies"]] == [1, 0, 0, 0, 1]
    assert not any(secret in response.text for secret in ("E2", "Shift", "0.25"))


def test_an_expert_gives_a_profile_only_when_asked(expert, api, here):
    problem(expert.put(QUESTIONNAIRE + "profile/", {"age": 40}), 400)
    api.patch(here + "rounds/1/", {"asks_profile": True})
    problem(expert.put(QUESTIONNAIRE + "profile/", {"position": "king"}), 400)
    assert expert.put(QUESTIONNAIRE + "profile/", {"age": 40}).status_code == 204
    shown = api.get(here + "experts/").json()["results"][0]
    assert (shown["age"], shown["own_profile"]["age"]) == (55, 40)
    assert api.post(shown["url"] + "accept-profile/").json()["age"] == 40


def test_only_the_questionnaire_is_open_to_other_sites(client, expert, api, here):
    asked = client.options(QUESTIONNAIRE + "answers/")
    assert (asked.status_code, asked["Access-Control-Allow-Methods"]) == (204, "PATCH")
    assert expert.get(QUESTIONNAIRE)["Access-Control-Allow-Origin"] == "*"
    assert "Access-Control-Allow-Origin" not in api.get(here)


def test_no_list_makes_more_queries_as_it_grows(api, panel_study, owner, make_study, django_user_model):
    study, scale = panel_study, BUILT_IN["five_triangles"]

    def grow(step):
        experts_save(study=study, actor=owner, rows=[{"code": f"X{step}", "position": "manager"}])
        round_ = round_open(study=study, actor=owner, scale=scale)
        answers = {code: dict.fromkeys(study.event_keys, "M") for code in ("E1", f"X{step}")}
        answers_enter(round_=study.rounds.first(), actor=owner, answers=answers)
        link = Link.objects.get(invitation__round__number=1, invitation__expert__code=f"X{step}")
        link.mails.create(kind="invitation", due_at=timezone.now())
        study.rounds.filter(pk=round_.pk).update(follows=study.rounds.first() if step else None, is_open=False)
        scale_save(study=study, actor=owner, scale=scale)
        study_update(study=study, actor=owner, title=f"Step {step}")
        study.members.create(user=django_user_model.objects.create(username=f"user{step}"), role=10)
        run = run_start(study=study, actor=owner)
        study.runs.update(state="done")
        run.reports.create(format="pdf", with_names=False, heard_at=timezone.now())
        study.runs.last().gate_importances.create(gate=f"G{step}", asked_at=timezone.now())
        make_study()

    def counted(address):
        with CaptureQueriesContext(connection) as queries:
            return api.get(address).json()["count"], len(queries)

    lists = [
        path.format(study_id=study.pk, number=1)
        for path, methods in openapi_schema()["paths"].items()
        if "page" in [each["name"] for each in methods.get("get", {}).get("parameters", [])] and "cut-sets" not in path
    ]
    api.put(address_of(study) + "weighting/", {"weighting": "equal"})
    grow(0)
    short = {address: counted(address) for address in lists}
    grow(1)
    grow(2)
    long = {address: counted(address) for address in lists}
    grown = [address for address in lists if long[address][0] > short[address][0]]
    assert {address: long[address][1] for address in grown} == {address: short[address][1] for address in grown}
    assert reverse("api-mail", args=[study.pk, 1]) in grown
    assert len(grown) >= 12
