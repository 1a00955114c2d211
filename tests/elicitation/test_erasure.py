"""Erasure changes no weight. Each study is held against a twin in which nobody is erased."""

import random

import pytest

from analysis.exchange.files import read_files
from analysis.exchange.workbook import write_workbook
from elicitation.documents import panel_for_file, panel_for_run, panel_import
from elicitation.experts import services
from elicitation.experts.selectors import panel_of, standings
from elicitation.fuzzy.rubrics import BUILT_IN
from elicitation.merging import panel_merge
from riskstudy.document.schema import Document, Elicitation
from riskstudy.document.schema.panel import Band, Rubric
from riskstudy.problems import InputError
from riskstudy.studies.services import study_create
from tests.fixtures.panel import MANAGER, SPECIALIST
from tests.page_forms import form_with

OWN = BUILT_IN["four_point"].model_copy(update={"age": []})
BY_AGE = Rubric(age=[Band(from_years=0, points=1.5), Band(from_years=40, points=7)])
WEIGHTINGS = [("scores", None), ("equal", None), *(("rubric", each) for each in (*BUILT_IN.values(), OWN, BY_AGE))]
ROWS = [
    {"name": "Plant manager", "score": 0.2, **MANAGER},
    {"name": "Shift supervisor", "score": 0.3, **SPECIALIST},
    {"name": "Fitter", "score": 0.5, **SPECIALIST, "position": "technician"},
]


@pytest.fixture
def new_study(owner):
    def make(panel=None):
        study = study_create(actor=owner, document=Document())
        if panel:
            panel_import(study, panel)
        else:
            services.experts_save(study=study, actor=owner, rows=ROWS)
        return study

    return make


@pytest.fixture
def weigh(owner):
    def scores_under(study, weighting, rubric=None):
        services.weighting_set(study=study, actor=owner, weighting=weighting, rubric=rubric)
        return [expert.score for expert in panel_for_run(study).experts]

    return scores_under


@pytest.fixture
def erased(new_study, weigh, owner):
    study = new_study()
    weigh(study, "rubric")
    services.expert_erase(expert=study.experts.first(), actor=owner)
    return study


def test_a_typed_score_outlives_an_erasure_under_a_rubric(erased, weigh):
    assert weigh(erased, "scores") == [0.2, 0.3, 0.5]
    assert standings(erased)[0].weight == 0.2


@pytest.mark.parametrize("seed", range(12))
def test_no_sequence_of_weightings_and_erasures_changes_a_score(new_study, weigh, owner, seed):
    chance, study, twin = random.Random(seed), new_study(), new_study()
    rubrics_at_erasure = {}
    for _step in range(14):
        if chance.random() < 0.25:
            place = chance.randrange(len(ROWS))
            services.expert_erase(expert=study.experts.all()[place], actor=owner)
            rubrics_at_erasure.setdefault(place, [*BUILT_IN.values(), panel_of(study).rubric])
        if chance.random() < 0.15:
            study = new_study(panel_for_file(study))
        weighting, rubric = chance.choice(WEIGHTINGS)
        expected = weigh(twin, weighting, rubric)
        for place, known in rubrics_at_erasure.items():
            if rubric and rubric not in known:
                expected[place] = None
        assert weigh(study, weighting, rubric) == expected
    for place in rubrics_at_erasure:
        stored = str(study.experts.values()[place]) + panel_for_file(study).experts[place].model_dump_json()
        assert [key for key in ("name", "position", "education") if ROWS[place][key] in stored] == []
        assert (study.experts.all()[place].profile, study.experts.all()[place].own_profile) == ({}, {})


def test_the_order_of_a_rubrics_rows_does_not_make_it_another(erased, weigh):
    assert weigh(erased, "rubric", Rubric(**{key: rows[::-1] for key, rows in BUILT_IN["five_point"]}))[0] == 16


def test_a_later_rubric_asks_for_the_score_and_uses_it_nowhere_else(erased, weigh, owner, client_of):
    client, page = client_of(owner), f"/studies/{erased.pk}/experts/"
    assert "a changed rubric cannot score them" in client.get(page + "rubric/").text
    assert weigh(erased, "rubric", BY_AGE) == [None, 1.5, 1.5]
    assert "has no profile for this rubric" in client.get(page).text
    own_page = f"{page}{erased.experts.first().pk}/"
    assert "must be above 0" in client.post(own_page, {"code": "E1", "rubric_score": "0"}).text
    client.post(own_page, {"code": "E1", "rubric_score": "7"})
    found = [weigh(erased, *each)[0] for each in (("rubric", BY_AGE), ("scores",), ("rubric", BUILT_IN["four_point"]))]
    assert found == [7, 0.2, 13]
    with pytest.raises(InputError, match="change the profile"):
        services.expert_update(expert=erased.experts.last(), actor=owner, rubric_score=3)


def test_the_kept_scores_come_back_from_a_workbook(erased, new_study, weigh):
    content = write_workbook(Document(elicitation=panel_for_file(erased)))
    again = new_study(read_files([("study.xlsx", content)]).elicitation)
    assert [weigh(again, *each)[0] for each in WEIGHTINGS[:4]] == [0.2, 1, 13, 16]


def test_a_file_from_before_the_erasure_overwrites_no_typed_score(erased, new_study, weigh, owner):
    twin = new_study()
    expected = weigh(twin, "rubric", BY_AGE)
    panel_merge(study=erased, actor=owner, given=panel_for_file(twin), replace_answers=False)
    assert ([each.score for each in standings(erased)], panel_of(erased).weighting) == (expected, "rubric")
    assert (weigh(erased, "scores"), erased.experts.first().profile) == ([0.2, 0.3, 0.5], {})


@pytest.mark.parametrize(
    ("weighting", "saved", "by_rubric", "typed"),
    [
        ("rubric", {"rubric_score": "13"}, 13, None),
        ("rubric", {"rubric_score": "9"}, 9, 13),
        ("scores", {"score": "0.2"}, None, 0.2),
    ],
)
def test_the_one_score_that_the_first_release_kept_is_used_and_doubted(
    new_study, weigh, owner, client_of, weighting, saved, by_rubric, typed
):
    experts = [{"id": "E1", "score": 13, "typed_score": 13, "erased": True}]
    study = new_study(Elicitation(experts=experts, weighting="rubric"))
    client, page = client_of(owner), f"/studies/{study.pk}/experts/"
    assert (panel_of(study).weighting, weigh(study, weighting)) == ("rubric", [13])
    assert "may belong to another weighting" in client.get(page).text
    client.post(f"{page}{study.experts.get().pk}/", {"code": "E1", **saved})
    assert "may belong to another weighting" not in client.get(page).text
    assert weigh(study, "rubric") + weigh(study, "scores") == [by_rubric, typed]


@pytest.mark.parametrize("is_erased", [False, True])
@pytest.mark.parametrize(("shown", "now"), [("scores", "rubric"), ("rubric", "scores"), ("rubric", "rubric")])
def test_saving_a_page_from_before_an_erasure_or_another_weighting_changes_no_score(
    new_study, weigh, owner, client_of, shown, now, is_erased
):
    study = new_study()
    weigh(study, shown)
    stale = form_with(client_of(owner).get(f"/studies/{study.pk}/experts/{study.experts.first().pk}/"), "code")
    weigh(study, now)
    if is_erased:
        services.expert_erase(expert=study.experts.first(), actor=owner)
    assert stale.send().redirect_chain
    assert [weigh(study, each)[0] for each in ("scores", "rubric")] == [0.2, 13]


@pytest.mark.parametrize(
    ("shown", "typed", "scores"), [("scores", {"score": "0.9"}, [0.9, 13]), ("rubric", {"age": "25"}, [0.2, 10])]
)
def test_what_is_typed_under_one_weighting_is_kept_under_another(
    new_study, weigh, owner, client_of, shown, typed, scores
):
    study = new_study()
    weigh(study, shown)
    stale = form_with(client_of(owner).get(f"/studies/{study.pk}/experts/{study.experts.first().pk}/"), "code")
    weigh(study, "equal")
    stale.send(**typed)
    assert [weigh(study, each)[0] for each in ("scores", "rubric")] == scores
