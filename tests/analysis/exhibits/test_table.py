import pytest

from analysis.exhibits.chances import conditional_text
from analysis.exhibits.table import Cell, Rows, Table, Tag, words
from analysis.reports.writers.grid import grid_of


@pytest.mark.parametrize("at", [0, -1, slice(2, 4), slice(None, 99), slice(-2, None), slice(4, 2), slice(1, None, 2)])
def test_rows_read_as_a_list_does(at):
    assert Rows.of("abcde", lambda letter: [Cell(letter)])[at] == [[Cell(letter)] for letter in "abcde"][at]


def test_a_page_makes_only_its_own_rows():
    made = []
    rows = Rows.of(range(10_000), lambda number: made.append(number) or [Cell(str(number))])
    assert (len(rows), len(rows[30:45]), made) == (10_000, 15, list(range(30, 45)))


def test_tags_reach_paper_and_files_as_notes():
    cell = Cell("Valve", warnings=["It is rough."], tags=[Tag("Experts"), Tag("Records")])
    table = Table("Events", words("Event"), [[cell]])
    assert table.marks == {"Experts": "a", "Records": "b", "It is rough.": "c"}
    assert grid_of(table)[-1] == ("Notes", ["Experts; Records; It is rough."])


def test_a_certainty_reads_as_one_and_a_near_certainty_does_not():
    assert [conditional_text(value) for value in (1 - 2e-16, 1 - 1e-9)] == ["1", "0.999999999"]
