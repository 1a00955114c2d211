import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from elicitation.answers.entry import answers_enter
from elicitation.experts.services import experts_save
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.rounds.selectors import round_answers, round_entered_by_analyst
from elicitation.rounds.services import round_open
from riskstudy.reading.tables import read_tables
from riskstudy.studies.models import Study

TABLES = {
    "experts": "Name,Age\nWelder,40",
    "probabilities": "Event,Probability\nVALVE,1 in 50",
    "answers": "\tE1\tFitter\nGAUGE\tHigh\tcan't judge\nALARM\tکم\t",
}


@pytest.fixture
def round_(make_study, owner):
    events = [
        {"id": "VALVE", "label": "Inlet valve sticks", "probability": 0.01},
        {"id": "GAUGE", "label": "<b>Gauge</b> is misread", "elicited": True},
        {"id": "ALARM", "elicited": True},
    ]
    study = make_study(events=events)
    experts_save(study=study, actor=owner, rows=[{"name": "Manager"}, {"name": "Fitter"}])
    return round_open(study=study, actor=owner, scale=BUILT_IN["five_triangles"])


@pytest.fixture
def url(round_):
    return lambda kind: reverse(f"import-{kind}", args=[round_.study_id, *[round_.pk] * (kind == "answers")])


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def state(round_):
    study = Study.objects.get(pk=round_.study_id)
    return study.content, list(study.experts.values()), round_answers(round_)


def ticket(response):
    return {"ticket": response.context["proposal"].ticket}


def test_answers_are_previewed_then_saved_as_the_analysts(client, url, round_, owner):
    answers_enter(round_=round_, actor=owner, answers={"E1": {"GAUGE": "VL"}, "E2": {"ALARM": "M"}})
    before = state(round_)
    preview = client.post(url("answers"), {"text": TABLES["answers"]})
    assert preview.context["proposal"].preview.counts == {"new": 2, "changed": 1, "same": 0}
    assert "was <bdi>Very low</bdi>" in preview.text
    assert "<b>Gauge" not in preview.text
    assert state(round_) == before
    assert client.post(url("answers"), ticket(preview)).url == round_.get_absolute_url()
    assert round_answers(round_) == {"E1": {"GAUGE": "H", "ALARM": "L"}, "E2": {"GAUGE": None, "ALARM": "M"}}
    assert round_entered_by_analyst(round_)["E1"] == ["ALARM", "GAUGE"]


def test_probabilities_come_from_a_file(client, url, round_):
    file = SimpleUploadedFile("p.csv", "Event;Probability\nVALVE;0,02\nALARM;۰/۵".encode("utf-16"))
    preview = client.post(url("probabilities"), {"file": file})
    assert "their answers will no longer count: ALARM" in preview.text
    client.post(url("probabilities"), ticket(preview))
    assert [event.probability for event in Study.objects.get().document.events] == [0.02, None, 0.5]


def test_experts_are_added_once_and_updated(client, url, round_):
    preview = client.post(url("experts"), {"text": "Name,Age,Education\nWelder,40,\nManager,55,PhD"})
    for _click in range(2):
        assert client.post(url("experts"), ticket(preview)).status_code == 302
    assert list(round_.study.experts.values_list("code", "name", "profile")) == [
        ("E1", "Manager", {"age": 55, "education": "doctorate"}),
        ("E2", "Fitter", {}),
        ("E3", "Welder", {"age": 40}),
    ]


def test_a_bad_table_saves_nothing_and_keeps_the_text(client, url, round_):
    before = state(round_)
    text = "Event,E1\nGAUGE,High\nALARM,<i>Hihg\nVALVE,Low"
    response = client.post(url("answers"), {"text": text})
    assert [problem.place for problem in response.context["problems"]] == ["Row 3, column B", "Row 4, column B"]
    assert text.replace("<i>", "&lt;i&gt;") in response.text
    assert "<i>" not in response.text
    assert state(round_) == before


def test_an_answer_given_after_the_preview_is_not_replaced_unseen(client, url, round_, owner):
    preview = client.post(url("answers"), {"text": TABLES["answers"]})
    answers_enter(round_=round_, actor=owner, answers={"E1": {"GAUGE": "VL"}})
    again = client.post(url("answers"), ticket(preview))
    assert "The study changed" in again.text
    assert round_answers(round_)["E1"] == {"GAUGE": "VL"}
    client.post(url("answers"), ticket(again))
    assert round_answers(round_)["E1"] == {"GAUGE": "H", "ALARM": "L"}


def test_a_ticket_serves_only_its_own_page(client, url):
    preview = client.post(url("experts"), {"text": TABLES["experts"]})
    assert "no longer valid" in client.post(url("probabilities"), ticket(preview)).text


def test_exactly_one_of_file_and_text_is_needed(client, url):
    assert "Choose a file, or paste" in client.post(url("experts"), {}).text
    both = {"text": "a", "file": SimpleUploadedFile("a.csv", b"b")}
    assert "Give only one" in client.post(url("experts"), both).text


@pytest.mark.parametrize(
    ("kind", "heading"), [("experts", "Code"), ("probabilities", "Probability"), ("answers", "E2")]
)
def test_templates_download(client, url, kind, heading):
    (table,) = read_tables(client.get(url(kind) + "?template").content)
    assert heading in [cell.text for row in table.rows for cell in row]


@pytest.mark.parametrize("kind", TABLES)
def test_only_editors_import(client, client_of, url, round_, viewer, outsider, kind):
    before = state(round_)
    confirmation = ticket(client.post(url(kind), {"text": TABLES[kind]}))
    client.logout()
    for visitor, status in ((client_of(viewer), 403), (client_of(outsider), 404), (client, 302)):
        assert visitor.get(url(kind)).status_code == status
        assert visitor.get(url(kind) + "?template").status_code == status
        assert visitor.post(url(kind), confirmation).status_code == status
    assert state(round_) == before


def test_a_round_is_reached_only_through_its_own_study(client, round_, make_study):
    assert client.get(reverse("import-answers", args=[make_study().pk, round_.pk])).status_code == 404
