import pytest

from analysis.exchange.files import read_files
from riskstudy.document.study_file import write_study
from riskstudy.problems import InputError
from tests.analysis.studies import event, gate, model, study, use

STUDY = study({"T": "or G", "G": "or A"}, {"A": 0.1})
MODEL = model(gate("Top", use("A")), event("A", 0.1))


def test_the_content_tells_the_kind_of_file():
    assert read_files([("wrong.xml", write_study(STUDY))]) == STUDY
    assert read_files([("wrong.json", MODEL)]).top == "Top"


def test_the_top_of_a_study_file_can_be_chosen():
    assert read_files([("study", write_study(STUDY))], "G").top == "G"
    with pytest.raises(InputError, match="no gate has the id “A”"):
        read_files([("study", write_study(STUDY))], "A")


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ([], "No file"),
        ([("a", b"")], "empty"),
        ([("a", b"\x89PNG\r\n\x1a\n\x00\x00")], "not UTF-8"),
        ([("a.xml", MODEL), ("b.json", write_study(STUDY))], "b.json: Only the files of an Open-PSA model"),
    ],
)
def test_what_is_no_study_is_refused(files, said):
    with pytest.raises(InputError, match=said):
        read_files(files)
