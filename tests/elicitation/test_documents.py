"""A panel frozen for a run, written to a file, and read back."""

from datetime import date
from importlib.resources import files

import pytest

from elicitation.answers.entry import answers_enter
from elicitation.delphi.services import round_follow
from elicitation.documents import panel_copy, panel_for_file, panel_for_run, panel_import
from elicitation.experts import services as experts
from elicitation.experts.selectors import panel_of, standings
from elicitation.fuzzy import rubrics
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.models import Answer, Link
from elicitation.rounds import services as rounds
from elicitation.scales.services import scale_save
from elicitation.status import panel_status
from riskstudy.document.schema import Elicitation
from riskstudy.document.study_file import document_from_data, parse_study, write_study
from riskstudy.problems import InputError
from riskstudy.studies.answered import experts_by_event
from riskstudy.studies.services import study_change, study_create, study_update
from tests.fixtures.panel import ELICITED_EVENTS, MANAGER, send_tap
from tests.fixtures.people import SMALL_STUDY

FIVE = BUILT_IN["five_triangles"]


def upload(owner, document):
    study = study_create(actor=owner, document=document)
    panel_import(study, document.elicitation)
    return study


def download(study):
    return write_study(study.document.model_copy(update={"elicitation": panel_for_file(study)}))


def replace_text(study, owner, old, new, renamed=None):
    def edit(document):
        return parse_study(write_study(document).replace(old.encode(), new.encode()))

    return study_change(study=study, actor=owner, edit=edit, renamed=renamed, confirmed=True)


@pytest.mark.parametrize("name", ["floating-roof-tank", "claus-furnace", "chlorine-tank"])
def test_a_published_study_comes_back_as_it_went_in(owner, name):
    document = parse_study((files("analysis") / "examples" / f"{name}.study.json").read_bytes())
    study = upload(owner, document)
    assert parse_study(download(study)) == document
    assert panel_for_run(study).rounds == document.elicitation.rounds


@pytest.mark.parametrize("weighting", ["rubric", "scores", "equal"])
def test_an_unfinished_panel_loses_nothing_in_a_file(round_, owner, client, weighting):
    study = round_.study
    experts.weighting_set(study=study, actor=owner, weighting=weighting, rubric=rubrics.BUILT_IN["five_point"])
    experts.own_profile_set(expert=study.experts.first(), values={"age": 56})
    experts.expert_erase(expert=experts.expert_create(study=study, actor=owner, score=2.5, **MANAGER), actor=owner)
    scale_save(study=study, actor=owner, scale=FIVE.model_copy(update={"name": "Ours"}))
    send_tap(client, round_, "E1", "VALVE", "VL", reason="Tested weekly")
    answers_enter(round_=round_, actor=owner, answers={"E2": {"VALVE": "VH", "GAUGE": None}})
    round_.invitations.filter(expert__code="E1").update(finished=True)
    round_follow(round_=round_, actor=owner)
    third = rounds.round_open(
        study=study, actor=owner, scale=BUILT_IN["six_triangles"], purpose="Why", deadline=date(2030, 1, 2)
    )
    rounds.round_assign(round_=third, actor=owner, asked={"E3": ["ALARM"]})
    rounds.round_close(round_=third, actor=owner)
    rounds.round_update(round_=round_, actor=owner, feeds_runs=False, remind_every_days=3, asks_profile=True)
    study = study_update(study=replace_text(study, owner, "sticks", "leaks"), actor=owner, mission_time_hours=24.0)

    content = download(study)
    panel = parse_study(content).elicitation
    first, second = panel.uncounted_rounds
    assert [(each.number, each.open, each.follows) for each in (first, second)] == [(1, False, None), (2, True, 1)]
    assert (first.reasons, first.finished) == ({"E1": {"VALVE": "Tested weekly"}}, ["E1"])
    assert (first.questions[0].label, first.mission_time_hours) == ("Inlet valve sticks", 8760)
    assert first.entered_by_analyst == {"E2": ["GAUGE", "VALVE"]}
    assert [(each.number, each.asked_only) for each in panel.rounds] == [(3, {"E3": ["ALARM"]})]
    assert (panel.experts[0].name, panel.experts[0].own_profile.age) == ("Plant manager", 56)
    assert not any(
        secret.encode() in content for row in Link.objects.values_list("nonce", "token_hash") for secret in row
    )

    again = upload(owner, parse_study(content))
    assert download(again) == content
    assert panel_of(again).weighting == weighting
    assert panel_for_run(again, include_open=True) == panel_for_run(study, include_open=True)
    copy = study_create(actor=owner, document=study.document)
    panel_copy(study, copy, addresses=False)
    assert panel_for_file(copy) == panel_for_file(study, addresses=False) != panel


def test_a_files_scores_win_over_its_rubric(owner):
    panel = {"weighting": "rubric", "experts": [{"id": "E1", "score": 20, "profile": MANAGER}]}
    study = upload(owner, document_from_data(SMALL_STUDY | {"elicitation": panel}))
    assert ([each.score for each in standings(study)], panel_of(study).weighting) == ([20], "scores")


def test_a_file_with_no_panel_leaves_the_default_rubric(study):
    panel_import(study, Elicitation())
    assert (panel_of(study).weighting, panel_for_file(study)) == ("rubric", Elicitation())


def test_a_run_gets_codes_scores_and_the_chosen_closed_rounds(round_, owner):
    study = round_.study
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "L"}})
    scores = [{"id": "E1", "score": 13}, {"id": "E2", "score": 8}, {"id": "E3", "score": 8}]
    assert panel_for_run(study).model_dump(exclude_defaults=True) == {"experts": scores}
    preview = panel_for_run(study, include_open=True)
    assert [each.answers for each in preview.rounds] == [{"E1": {"VALVE": "L"}}]
    rounds.round_close(round_=round_, actor=owner)
    assert panel_for_run(study) == preview
    rounds.round_update(round_=round_, actor=owner, feeds_runs=False)
    assert panel_for_run(study, include_open=True).rounds == []


def test_answers_follow_a_renamed_event_and_not_a_new_one_with_the_old_id(round_, owner):
    answers_enter(round_=round_, actor=owner, answers={"E1": {"VALVE": "L", "GAUGE": "H"}, "E2": {"VALVE": "M"}})
    rounds.round_close(round_=round_, actor=owner)
    study = replace_text(round_.study, owner, "VALVE", "V1", renamed={"VALVE": "V1"})
    study = replace_text(replace_text(study, owner, "GAUGE", "OTHER"), owner, "OTHER", "GAUGE")
    assert panel_for_run(study).rounds[0].answers == {"E1": {"V1": "L"}, "E2": {"V1": "M"}}
    assert Answer.objects.count() == 3
    assert experts_by_event(study) == {"V1": 2}
    assert [event.id for event in panel_status(study).unasked] == ["GAUGE", "ALARM"]


def test_the_status_warns_of_weak_answers(round_, owner, client_of):
    everyone = {
        code: {"VALVE": term, "GAUGE": "M", "ALARM": "M"} for code, term in (("E1", "VL"), ("E2", "M"), ("E3", "VH"))
    }
    answers_enter(round_=round_, actor=owner, answers=everyone)
    status = panel_status(round_.study)
    assert (len(status.unanswered), status.unasked, status.open_rounds[0].finished) == (3, [], 3)
    second = round_follow(round_=round_, actor=owner)
    answers_enter(round_=second, actor=owner, answers={"E1": {"VALVE": "L"}, "E2": {"VALVE": None}})
    rounds.round_close(round_=second, actor=owner)
    study = study_update(
        study=replace_text(round_.study, owner, "misread", "stuck"), actor=owner, mission_time_hours=24.0
    )
    status = panel_status(study)
    assert [(each.event.id, each.experts, each.experts_before) for each in status.thinner] == [("VALVE", 1, 3)]
    assert status.thin == status.thinner
    assert [each.event.id for each in status.reworded] == ["GAUGE"]
    assert "Round 1 asked about a period of 8,760 hours" in client_of(owner).get(f"/studies/{study.pk}/rounds/").text


def test_faults_beside_the_answers_are_all_named():
    scale = FIVE.model_dump()
    panel = {
        "experts": [{"id": "E1", "email": "a@b.example\nBcc: c@d.example", "profile": {"age": -1}}],
        "rubric": {"age": [{"from_years": 18, "points": 0}]},
        "rounds": [{"scale": scale, "number": 5}, {"scale": scale, "reasons": {"E9": {"VALVES": "x"}}}],
        "uncounted_rounds": [{"scale": scale, "number": 5, "follows": 7, "answers": {"E1": {"VALVE": "Huge"}}}],
    }
    with pytest.raises(InputError) as refused:
        document_from_data(SMALL_STUDY | {"events": ELICITED_EVENTS, "elicitation": panel})
    assert [(problem.place, problem.code) for problem in refused.value.problems] == [
        ("Expert E1", "bad_address"),
        ("Expert E1", "out_of_range"),
        ("elicitation.rubric.age", "bad_rubric"),
        ("elicitation.rubric.age", "bad_rubric"),
        ("Round 5", "doubled_id"),
        ("elicitation.rounds", "out_of_range"),
        ("Round 5", "unknown_id"),
        ("Round 2", "unknown_id"),
        ("Round 2", "unknown_id"),
        ("Round 5, expert E1, event VALVE", "unknown_term"),
    ]
