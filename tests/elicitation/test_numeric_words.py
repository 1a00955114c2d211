import pytest
from django.urls import reverse

import riskstudy
from analysis.calculation.warnings import warning_text
from elicitation.fuzzy.numeric_words import numeric_word
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.rounds.services import round_open
from elicitation.scales.services import scale_save
from riskstudy.document.schema import Scale, Term
from tests.analysis.studies import FIVE_TRIANGLES, study

TOLD = "state a number, such as “About 1 in 10”"


def scale_with(label):
    terms = [Term(id="L", label="Low", number=[0, 0, 0.2]), Term(id="N", label=label, number=[0, 0.25, 0.5])]
    return Scale(name="Bands", terms=terms)


@pytest.mark.parametrize(
    "label",
    [
        *("About 1 in 10", "one in a thousand", "1/100", "1:1000", "0.01", "0,1", "1e-3", "10⁻⁴", "Likely (>50 %)"),
        *("Once a year", "Once in 100 years", "2 per yr", "Every few years", "Monthly", "Ten per cent"),
        *("حدود ۱ در ۱۰", "يك در هزار", "۰/۰۱", "۱۰ درصد", "سالی یک بار", "هر ده سال", "یک بار در ماه"),
    ],
)
def test_a_word_that_states_a_number(label):
    assert numeric_word(scale_with(label)) == label


@pytest.mark.parametrize(
    "label", ["3", "3 - Medium", "2. Unlikely", "Level 10", "Heard of in the industry", "نسبتاً کم"]
)
def test_a_rank_or_a_plain_word_states_none(label):
    assert numeric_word(scale_with(label)) is None


def test_no_built_in_scale_is_warned_of():
    assert set(map(numeric_word, BUILT_IN.values())) == {None}


def test_the_pages_warn_where_the_scale_is_made_chosen_and_used(panel_study, owner, client_of):
    client, here, scale = client_of(owner), f"/studies/{panel_study.pk}/", scale_with("About 1 in 10")
    own = scale_save(study=panel_study, actor=owner, scale=scale)
    for page in (reverse("scales", args=[panel_study.pk]), reverse("scale", args=[panel_study.pk, own.pk])):
        assert TOLD in client.get(page).text
    assert TOLD in client.get(reverse("rounds", args=[panel_study.pk])).text
    round_ = round_open(study=panel_study, actor=owner, scale=scale)
    for page in (round_.get_absolute_url(), here, reverse("runs", args=[panel_study.pk])):
        assert TOLD in client.get(page).text


@pytest.mark.parametrize(("asked_again", "named"), [("", "A, B"), ("A", "B"), ("AB", None)])
def test_a_run_names_the_events_that_rest_on_such_a_scale(asked_again, named):
    rounds = [
        {"scale": scale_with("About 1 in 10").model_dump(), "answers": {"E1": {"A": "N", "B": "L"}}},
        {"scale": FIVE_TRIANGLES, "answers": {"E1": dict.fromkeys(asked_again, "M")}},
    ]
    panel = {"experts": [{"id": "E1", "score": 1}], "rounds": rounds}
    document = study({"TOP": "or A B"}, {id_: {"elicited": True} for id_ in "AB"}, elicitation=panel)
    told = [warning_text(each, document) for each in riskstudy.analyze(document)["warnings"]]
    assert [text.split(": ")[1].split(".")[0] for text in told if TOLD in text] == ([named] if named else [])
