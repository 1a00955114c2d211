import io
import shutil
import subprocess
from typing import get_args

import openpyxl
import pytest
from pydantic import BaseModel

import riskstudy
from analysis.examples import examples
from analysis.exchange.files import read_files
from analysis.exchange.workbook import write_workbook
from analysis.exchange.workbook.cell_types import Choice
from analysis.exchange.workbook.layout import SHEETS
from elicitation.sheets.words import bare
from riskstudy.document.personal import without_personal_data
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data, write_study
from riskstudy.problems import InputError
from riskstudy.translation import using
from tests.analysis.exchange.whole_studies import EVERY_KEY, every_key, random_study
from tests.analysis.studies import study
from tests.spreadsheets import saved, workbook

GATES = [["Id", "Type", "Inputs"], ["TOP", "or", "A; B"]]
EVENTS = [["Id", "Probability"], ["A", 0.1], ["B", 0.2]]


def read(content, **options):
    return read_files([("study.xlsx", content)], **options)


def problems_in(content):
    with pytest.raises(InputError) as refused:
        read(content)
    return [str(problem) for problem in refused.value.problems]


def keys_of(annotation, seen):
    """Every key of the schema, as its class and name."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel) and annotation not in seen:
        seen.add(annotation)
        for name, field in annotation.model_fields.items():
            yield annotation.__name__, name
            yield from keys_of(field.annotation, seen)
    for inner in get_args(annotation):
        yield from keys_of(inner, seen)


def keys_set_in(value):
    if isinstance(value, BaseModel):
        for name, field in type(value).model_fields.items():
            if getattr(value, name) != field.default:
                yield type(value).__name__, name
                yield from keys_set_in(getattr(value, name))
    elif isinstance(value, list):
        for item in value:
            yield from keys_set_in(item)


def test_the_sample_sets_every_key():
    """A new key fails here until EVERY_KEY has it, and then below until the workbook has a column for it."""
    assert set(keys_of(Document, set())) - set(keys_set_in(every_key())) == {("Document", "format")}


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_key_comes_back_exactly(language):
    with using(language):
        content = write_workbook(every_key())
    notes = []
    assert read(content, note=notes.append).to_data() == every_key().to_data()
    assert notes == []


@pytest.mark.parametrize("language", ["en", "fa"])
def test_no_two_sheets_headings_or_choices_read_alike(language):
    with using(language):
        assert [sheet.key for sheet in SHEETS if sum(sheet.title in other.phrases for other in SHEETS) != 1] == []
        for sheet in SHEETS:
            assert len({bare(column.heading) for column in sheet.columns}) == len(sheet.columns), sheet.key
            for kind in (column.kind for column in sheet.columns if isinstance(column.kind, Choice)):
                assert len(set(map(bare, kind.choices()))) == len(kind.names), kind.names


@pytest.mark.parametrize("name", examples())
def test_examples_come_back_as_they_were(name):
    document = examples()[name]
    assert read(write_workbook(document)) == read(write_study(document)) == document


@pytest.mark.parametrize("seed", range(12))
def test_random_studies_keep_their_results(seed):
    document = random_study(seed)
    with using("fa" if seed % 2 else "en"):
        from_workbook = read(write_workbook(document))
    assert from_workbook == read(write_study(document)) == document
    assert riskstudy.analyze(from_workbook) == riskstudy.analyze(without_personal_data(document))


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"criteria": []},
        {"gates": [{"id": "G", "type": "noisy_or", "strengths": []}], "events": [{"id": "A"}]},
        {"event_trees": [{"id": "T"}, {"id": "U", "root": {"outcome": "o"}}], "outcomes": [{"id": "o"}]},
    ],
)
def test_a_blank_or_unfinished_study_stays_as_it_is(keys):
    document = document_from_data({"format": "riskstudy/1", **keys})
    assert read(write_workbook(document)) == document


def test_cells_hold_text_and_numbers_and_offer_lists():
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(every_key())))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert [cell.value for cell in cells if str(cell.value).startswith(("{", "["))] == []
    assert [cell.value for cell in book["Gates"][2][:4]] == ["TOP", "=SUM(1, 2)", "Noisy-OR gate", "VOTE; TAB"]
    assert [cell.value for cell in book["Paths"][2]] == ["T", "B: Yes; VOTE: Yes", "fire"]
    assert [cell.value for cell in book["Answers"][3]] == [
        3,
        "ASKED",
        "Seal leaks",
        "Seldom",
        "I can't judge this",
        None,
    ]
    (rule,) = book["Gates"].data_validations.dataValidation
    sheet, cells = rule.formula1.rsplit("!", 1)
    assert "AND gate" in [cell.value for (cell,) in book[sheet.strip("'")][cells.replace("$", "")]]


@pytest.mark.skipif(not shutil.which("localc"), reason="needs LibreOffice Calc")
def test_a_copy_saved_by_libreoffice_is_the_same_study(tmp_path):
    (tmp_path / "study.xlsx").write_bytes(write_workbook(every_key()))
    options = [f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(["soffice", *options, "--outdir", "saved", "study.xlsx"], cwd=tmp_path, check=True, timeout=300)
    assert read((tmp_path / "saved" / "study.xlsx").read_bytes()).to_data() == every_key().to_data()


def test_a_workbook_typed_by_hand():
    content = workbook(
        **{
            "study": [["Top event", " TOP "], ["Mission time, in hours", "۱۰۰"]],
            " GATES": [["Our plant"], [], ["inputs", "ID", "type"], ["A، B\nC;", "TOP", "OR"]],
            "Events": [
                ["Id", "Probability", "Fuzzy probability", "Checked by"],
                ["A", "۰/۰۲۵", None, "me"],
                ["Id", "Probability", "Fuzzy probability", "Checked by"],
                ["B", "1 in 40", "N/A"],
                ["C", "-", "(0,1; 20 %; 3E-1)"],
            ],
            "Scratch": [["anything"]],
        }
    )
    notes = []
    events = {"A": 0.025, "B": 0.025, "C": {"fuzzy_probability": [0.1, 0.2, 0.3]}}
    assert read(content, note=notes.append) == study({"TOP": "or A B C"}, events, mission_time_hours=100)
    assert "“Scratch” is no part of a study" in notes[0]
    assert "row 1, column D: “Checked by”" in notes[1]


def test_a_category_is_known_in_any_spelling():
    events = [["Id", "Category"], ["A", "HUMAN"], ["B", "Weather"]]
    assert [event.category for event in read(workbook(Events=events)).events] == ["human", "Weather"]


def test_a_hidden_or_renamed_sheet_still_counts():
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(every_key())))
    book["Common causes"].sheet_state = "hidden"
    book["Operating records"].title = "Our data"
    notes = []
    assert read(saved(book), note=notes.append).to_data() == every_key().to_data()
    assert notes == ["Sheet “Our data” was read as “Operating records”."]


def test_all_problems_are_told_at_once_by_cell():
    events = [["Id", "Probability", "MTBF in hours"], ["A", 1.5], ["B", None, "1,234"], ["A", 0.1], ["C", None, -1]]
    found = problems_in(workbook(Study=[["Top event", "TPO"]], Gates=[GATES[0], ["TOP", "or", "A; b"]], Events=events))
    assert [problem.split(":")[0] for problem in found] == [
        "Sheet “Events”, row 2, column B",
        "Sheet “Events”, row 3, column C",
        "Sheet “Events”, row 4, column A",
        "Sheet “Study”, row 1, column B",
        "Sheet “Gates”, row 2, column C (Gate TOP)",
        "Sheet “Events”, row 5, column C (Event C)",
    ]
    assert "Did you mean “B”?" in found[4]


TREE = {"Outcomes": [["Id"], ["o"]], "Event trees": [["Id"], ["T"]]}
PANEL = {
    "Experts": [["Code", "Score"], ["E1", 1]],
    "Scales": [["Id"], ["S"]],
    "Terms": [["Scale", "Id", "Label", "Fuzzy number"], ["S", "L", "Low", "0; 0.1; 0.2"]],
    "Rounds": [["Round", "Scale"], [1, "S"]],
}


def paths(*rows):
    return TREE | {"Paths": [["Event tree", "Path", "Outcome"], *(["T", row, "o"] for row in rows)]}


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ({"Events": [["Id", "Probabilty"], ["A", 0.1], ["B", 0.1]]}, "column B: The heading “Probabilty” is not known"),
        ({"Events": [["Id", "Probability (%)"], ["A", 0.1], ["B", 0.1]], "X": [[1]]}, "Did you mean “Probability”?"),
        ({"Events": [["Id", "Probability", "probability"], ["A", 0.1, 0.2], ["B"]]}, "stands twice"),
        ({"Events": [["Label"], ["A"]]}, "needs a column headed “Id”"),
        ({"Events": [*EVENTS, [None, 0.3]]}, "row 4, column A: “Id” must be filled in"),
        ({"Events": [*EVENTS, ["C", "=1/3"]]}, "row 4, column B: This formula has no saved result"),
        ({"Events": [["Id", "Error factor"], ["A", 3], ["B"]]}, "“Distribution” must be filled in"),
        (
            {"Events": [["Id", "Probability", "Distribution", "Error factor"], ["A", 0.1, "Lognormal", "x"], ["B"]]},
            "“x”",
        ),
        ({"Events": [["Id", "Possibility"], ["A", "0.1; -; 1"], ["B"]]}, "column B: A number is missing"),
        ({"Gates": [GATES[0], ["TOP", "nand", "A"]]}, "column B: “nand” is not one of: OR gate, AND gate"),
        ({"Records": [["Event", "Failures", "Demands"], ["Z", 1, 2]]}, "column A: “Z” is not on the sheet “Events”"),
        ({"Records": [["Event", "Failures", "Demands"], ["A", 1, 2.125]]}, "column C: “2.125” is not a whole number"),
        ({"Records": [["Event", "Failures", "Demands"], ["A", 3, 2]]}, "“Records”, row 2, column B: There are more"),
        ({"Study": [["Format", "riskstudy/9"]]}, "row 1, column B"),
        (paths("A: Yes", "B: No"), "row 3, column B: Where this path asks “B”"),
        (paths("A: Yes", "A: Yes; B: No"), "An earlier path ends before “B”"),
        (paths("A: Yes; B: No", "A: Yes"), "An earlier path goes on"),
        (paths("A"), "“A” is no step of a path"),
        (PANEL | {"Answers": [["Round", "Event", "E1"], [1, "A", "Lwo"]]}, "row 2, column C: “Lwo” is not a term"),
        (PANEL | {"Answers": [["Round", "Event", "Q7"], [1, "A", "Low"]]}, "“Q7” is not among the experts"),
        (PANEL | {"Answers": [["Round", "Event", "E1", None], [1, "A", "Low", "Low"]]}, "row 2, column D"),
    ],
)
def test_a_mistake_is_refused_with_its_place(sheets, said):
    (problem,) = problems_in(workbook(**({"Gates": GATES, "Events": EVENTS} | sheets)))
    assert said in problem


def test_another_workbook_is_no_study():
    assert "This workbook is no study" in problems_in(workbook(Sheet1=EVENTS))[0]


def test_what_could_not_be_read_back_is_not_written():
    inputs = [f"{'x' * 190}{number}" for number in range(200)]
    with pytest.raises(InputError, match="Sheet “Gates”, row 2, column D: This list is longer"):
        write_workbook(study({"TOP": "or " + " ".join(inputs)}, dict.fromkeys(inputs, 0.1)))


def test_without_personal_data_nobody_is_named():
    written = write_study(without_personal_data(every_key())).decode()
    assert [word for word in ("Secret", "secret@", "I saw it", "manager") if word in written] == []
    assert (
        without_personal_data(every_key()).elicitation.rounds[1].answers
        == EVERY_KEY["elicitation"]["rounds"][1]["answers"]
    )
