import io
from base64 import b64encode

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis.exchange.files import read_files
from analysis.services.reimport import OutdatedError, reimport_apply, reimport_preview
from analysis.services.studies import document_for_file, study_export, study_import, study_upload
from elicitation.experts.services import expert_erase
from elicitation.models import Answer, Link
from elicitation.rounds.services import round_close
from riskstudy.document.study_file import document_from_data, write_study
from riskstudy.problems import InputError
from riskstudy.studies.models import Study
from riskstudy.studies.services import study_update
from riskstudy.studies.undo import change_undo
from tests.analysis.consequence_studies import picture_bytes
from tests.analysis.exchange.whole_studies import EVERY_KEY, every_key
from tests.spreadsheets import saved


@pytest.fixture
def study(owner, share):
    return share(study_import(actor=owner, document=every_key()))


@pytest.fixture
def whole(study, owner):
    return lambda: document_for_file(Study.objects.get(pk=study.pk), reader=owner)


@pytest.fixture
def edited(study, owner):
    """The study's workbook as it is now, with these cells of these sheets changed."""

    def edited(**sheets):
        file = study_export(study=Study.objects.get(pk=study.pk), reader=owner, format="xlsx")
        book = openpyxl.load_workbook(io.BytesIO(file.content))
        for name, cells in sheets.items():
            for address, value in cells.items():
                book[name][address] = value
        return [("study.xlsx", saved(book))]

    return edited


@pytest.fixture
def bring(study, owner):
    def bring(files, **options):
        proposal = reimport_preview(study=study, actor=owner, files=files, **options)
        return reimport_apply(study=study, actor=owner, files=files, seen=proposal.fingerprint, **options)

    return bring


def as_file(document):
    return [("study.json", write_study(document))]


def changes(proposal):
    return [(each.part, each.row, each.column, each.before, each.after) for each in proposal.differences]


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_a_download_uploads_as_the_same_study(format, study, owner, whole):
    file = study_export(study=study, reader=owner, format=format, language="fa")
    copy = study_upload(actor=owner, files=[("file", file.content)])
    assert document_for_file(copy, reader=owner).to_data() == whole().to_data()
    assert whole().site_plan.picture_content == bytes(copy.site_pictures.get().content)
    assert "picture" not in copy.content["site_plan"]


def test_a_large_picture_covers_the_same_ground(owner):
    plan = EVERY_KEY["site_plan"] | {"picture": b64encode(picture_bytes((6000, 200))).decode()}
    document = document_from_data({"format": "riskstudy/1", "site_plan": plan})
    kept = study_import(actor=owner, document=document).document.site_plan
    assert (kept.metres_per_pixel, kept.origin_x_px, kept.origin_y_px) == (1, 5, 10)


@pytest.mark.parametrize("personal", [True, False])
def test_an_untouched_file_loses_nothing(personal, study, owner, bring, whole):
    before = whole()
    proposal = bring([("f", study_export(study=study, reader=owner, format="xlsx", personal=personal).content)])
    assert changes(proposal) == ([] if personal else [("Measures", "M3", "Person responsible", "Secret Owner", "")])
    assert whole().elicitation == before.elicitation


def test_a_preview_saves_nothing_and_applying_is_one_step_of_the_history(study, owner, edited, whole):
    before, links = whole(), set(Link.objects.values_list("token_hash", "revoked"))
    files = edited(Events={"C3": "25 %", "A12": "NEW"}, Study={"B1": "Renamed"})
    proposal = reimport_preview(study=study, actor=owner, files=files)
    assert changes(proposal) == [
        ("Study", "", "Title", "Every key", "Renamed"),
        ("Events", "B", "Probability", "0.2", "0.25"),
        ("Events", "NEW", "", "", ""),
    ]
    assert whole() == before
    for _click in range(2):
        reimport_apply(study=study, actor=owner, files=files, seen=proposal.fingerprint)
    assert (whole().title, whole().events[1].probability, study.changes.count()) == ("Renamed", 0.25, 1)
    assert set(Link.objects.values_list("token_hash", "revoked")) == links
    change_undo(study=study, actor=owner)
    assert whole() == before


def test_a_change_since_the_preview_is_not_overwritten(study, owner, editor, edited, whole):
    files = edited(Events={"C3": 0.25})
    proposal = reimport_preview(study=study, actor=owner, files=files)
    study_update(study=study, actor=editor, currency="$")
    with pytest.raises(OutdatedError) as refused:
        reimport_apply(study=study, actor=owner, files=files, seen=proposal.fingerprint)
    assert ("Study", "", "Currency", "$", "€") in changes(refused.value.proposal)
    assert (whole().currency, whole().events[1].probability) == ("$", 0.2)


def test_an_experts_own_answer_is_replaced_only_on_request(edited, bring, whole):
    files = edited(Answers={"D3": "Often", "E3": "Often", "F3": "Seldom"})
    assert "1: E1 · ASKED" in bring(files).notes[0]
    assert whole().elicitation.rounds[1].answers == {
        "E1": {"ASKED": "lo"},
        "E2": {"ASKED": "hi"},
        "E3": {"ASKED": "lo"},
    }
    assert "are replaced" in bring(files, replace_answers=True).cautions[0]
    replaced = whole().elicitation.rounds[1]
    assert (replaced.answers["E1"], replaced.reasons) == ({"ASKED": "hi"}, {})


def test_what_the_file_lacks_of_the_panel_stays(bring, whole):
    before = whole()
    proposal = bring(as_file(document_from_data(before.to_data() | {"elicitation": {}, "currency": "$"})))
    assert whole().elicitation == before.elicitation
    assert [note.split(": ")[1] for note in proposal.notes] == ["E1, E2, E3.", "1, 2, 3, 4."]


def test_an_old_file_neither_reopens_a_round_nor_brings_back_an_erased_person(study, owner, edited, bring, whole):
    files = edited()
    round_close(round_=study.rounds.get(number=4), actor=owner)
    expert_erase(expert=study.experts.get(code="E1"), actor=owner)
    before = whole()
    assert "Round 4 stays closed" in bring(files).notes[0]
    assert whole().elicitation.rounds == before.elicitation.rounds
    assert b"Secret Name" not in write_study(whole())


def test_a_deleted_event_is_warned_of_and_a_renamed_one_keeps_its_answers(bring, whole):
    text, count = write_study(whole()), Answer.objects.count()
    proposal = bring([("f", text.replace(b'"ASKED"', b'"SEAL"'))])
    assert "taken for one event with a new id" in proposal.cautions[0]
    assert (whole().elicitation.rounds[0].answers, Answer.objects.count()) == ({"E1": {"SEAL": "hi"}}, count)
    assert "have answered “Seal leaks”" in bring(as_file(document_from_data({"format": "riskstudy/1"}))).cautions[0]
    assert Answer.objects.count() == count


def test_a_whole_panel_comes_into_an_empty_study(owner, whole):
    empty = study_import(actor=owner, document=document_from_data({"format": "riskstudy/1"}))
    files = as_file(whole())
    seen = reimport_preview(study=empty, actor=owner, files=files).fingerprint
    reimport_apply(study=empty, actor=owner, files=files, seen=seen)
    assert document_for_file(Study.objects.get(pk=empty.pk), reader=owner).to_data() == whole().to_data()


def test_the_files_scores_are_the_ones_that_count(edited, bring, whole):
    assert "become scores typed by hand" in bring(edited(Experts={"C2": 7})).cautions[0]
    assert [expert.score for expert in whole().elicitation.experts] == [7, 5, None]


def test_a_refusal_leaves_nothing_behind(study, owner, edited, whole):
    before, files = whole(), edited(Events={"C3": 0.25}, Terms={"D2": "0; 0.2; 0.3"})
    with pytest.raises(InputError, match="Round 1: The scale cannot change"):
        reimport_apply(study=study, actor=owner, files=files, seen="")
    assert whole() == before


def test_the_page_downloads_each_format(floating_roof, study, viewer, client_of):
    client, address = client_of(viewer), reverse("study-download", args=[floating_roof.pk])
    assert "Bring a file back" not in client.get(reverse("study-files", args=[floating_roof.pk])).text
    for format in ("json", "xlsx", "xml"):
        assert read_files([("f", client.get(address, {"format": format}).content)]).top == floating_roof.document.top
    assert client.get(address, {"format": "doc"}).status_code == 404
    address = reverse("study-download", args=[study.pk])
    assert "needs a strength" in client.get(address, {"format": "xml"}).text
    named, anonymous = (client.get(address, {"format": "json"} | more).text for more in ({}, {"anonymous": "on"}))
    assert ("Secret Name" in named, "secret@" in named, "Secret" in anonymous) == (True, False, False)


def test_the_blank_workbook_uploads_with_a_word_on_what_was_not_read(owner, client_of):
    client = client_of(owner)
    book = openpyxl.load_workbook(io.BytesIO(client.get(reverse("blank-workbook")).content))
    book["Study"]["B1"], book.create_sheet("Sums")["A1"] = "From Excel", 1
    page = client.post(reverse("study-upload"), {"file": SimpleUploadedFile("a.xlsx", saved(book))}, follow=True).text
    assert "From Excel" in page
    assert "“Sums” is no part of a study" in page
