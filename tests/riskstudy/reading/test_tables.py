import datetime
import io
import zipfile

import pytest
import xlsxwriter

from riskstudy.problems import InputError
from riskstudy.reading.tables import limits, read_tables
from tests.spreadsheets import workbook


def texts(content, **options):
    return [[cell.text for cell in row] for row in read_tables(content, **options)[0].rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256"])
@pytest.mark.parametrize(("delimiter", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n"), ("،", "\n")])
def test_encodings_delimiters_and_line_ends(encoding, delimiter, ending):
    rows = [["رويداد", "E1"], ["X1", "خيلي كم"], ["X2", "زياد"]]
    assert texts(ending.join(map(delimiter.join, rows)).encode(encoding)) == rows


@pytest.mark.parametrize(
    ("encoding", "word", "expected"),
    [("cp1252", "Très élevé", []), ("cp1251", "Высокая", ["высокая"]), ("cp1250", "Średnie", ["Średnie"])],
)
def test_a_code_page_is_found_and_named(encoding, word, expected):
    (table,) = read_tables(f"X1,{word}\n".encode(encoding), expected=expected)
    assert table.rows[0][2].text == word
    assert encoding[2:] in table.notes[0]


def test_cells_know_their_place_past_empty_rows_and_line_breaks():
    rows = read_tables('sep=;\nTitle, with a comma\n\n;;\n;"two\nlines";="1/100"\nX1')[0].rows
    assert [(cell.place, cell.text) for row in rows[1:] for cell in row] == [
        ("Row 4, column B", "two\nlines"),
        ("Row 4, column C", "1/100"),
        ("Row 5, column A", "X1"),
    ]
    assert rows[-1][28].place == "Row 5, column AB"


def test_decimal_commas_and_titles_do_not_pass_for_the_delimiter():
    assert texts("X1;0,5\nX2;0,25")[0] == ["X1", "0,5"]
    assert texts("a, b\nc, d\nid;p\nX1;0,5", expected=["X1"])[-1] == ["X1", "0,5"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (b" ;;\r\n\r\n", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), r"\.xls"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (b"<html><table><tr><td>X1", "not a table"),
        (b'{"format": "riskstudy/1"}', "not a table"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a table"),
        (b'a,b\nX1,"open\nX2,0.5\n', "Row 2: A quotation mark"),
        ("a,b\nX1,خیلی کم\n".encode() + b"X2,\xdf\xe3", "Line 3: The text is damaged"),
        (workbook(S=[[1]])[:-40], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused(content, said):
    with pytest.raises(InputError, match=said):
        read_tables(content)


def zipped(name, content):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return output.getvalue()


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="at most 10 MB"):
        read_tables(b"a" * (limits.FILE_BYTES + 1))
    with pytest.raises(InputError, match="50 MB when unpacked"):
        read_tables(zipped("xl/workbook.xml", bytes(limits.UNPACKED_BYTES + 1)))
    with pytest.raises(InputError, match="not a table"):
        read_tables(zipped("word/document.xml", b"<w/>"))
    monkeypatch.setattr(limits, "ROWS", 3)
    assert len(texts("a,b\n\n" * 3)) == 3
    for content in ("a,b\n" * 4, workbook(A=[[1]] * 2, B=[[1]] * 2)):
        with pytest.raises(InputError, match="at most 3 filled rows"):
            read_tables(content)


def test_excel_number_formats_show_the_true_value():
    def prepare(sheet):
        for cell, number_format in zip(sheet[1], ["0.0%", '0.0"%"', "0.00", "# ?/?"], strict=True):
            cell.number_format = number_format

    assert texts(workbook(prepare, S=[[0.0547, 5.47, 0.00025, 0.125]])) == [["5.47%", "5.47%", "0.00025", "0.125"]]


@pytest.mark.parametrize(
    ("value", "said"), [(datetime.date(2000, 1, 1), "1/100"), ("=1/100", "no saved result"), ("#DIV/0!", "error")]
)
def test_a_doubtful_cell_is_refused_only_when_used(value, said):
    (row,) = read_tables(workbook(S=[["X1", value]]))[0].rows
    assert row[1].trusted_text() == "X1"
    with pytest.raises(InputError, match=f"Row 1, column B: .*{said}"):
        row[2].number(minimum=0, maximum=1, decimal_comma=False)


def test_a_formula_gives_its_saved_result_but_not_a_placeholder_zero():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", "=1/100", None, 0.01)
        sheet.write_formula("B1", "=1/200")
    (row,) = read_tables(output.getvalue())[0].rows
    assert row[1].trusted_text() == "0.01"
    assert "no saved result" in row[2].doubt


def test_merged_cells_repeat_but_a_title_does_not():
    def prepare(sheet):
        for cells in ("A1:C1", "A2:A3", "B3:C3"):
            sheet.merge_cells(cells)

    content = workbook(prepare, S=[["Title"], ["E1", "X1", "H"], [None, "L"]])
    assert texts(content) == [["Title"], ["E1", "X1", "H"], ["E1", "L", "L"]]


def test_hidden_rows_are_read_with_a_note_and_hidden_sheets_are_not():
    def prepare(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet.parent["Old"].sheet_state = "hidden"

    first, second = read_tables(workbook(prepare, A=[["a"], ["b"]], Old=[["c"]], Empty=[], B=[["d"]]))
    assert [row.first.text for row in first.rows] == ["a", "b"]
    assert "hidden rows" in first.notes[0]
    assert (second.rows[0].first.place, second.notes) == ("Sheet “B”, row 1, column A", [])
