"""Every result table is one of `analysis.exhibits`, and its files hold what its page shows."""

import csv
import io
from pathlib import Path

import pytest

from analysis.services.studies import study_import
from tests.analysis.reports.cases import published
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY
from tests.page_tables import number_in, rows_of_all_pages, tables_on

TEMPLATES = Path(__file__).parents[4] / "templates" / "analysis"
LISTS_AND_FORMS = {"studies.html", "runs.html", "file_changes.html", "model/event_records.html"}


def test_no_template_writes_a_result_table_of_its_own():
    texts = {path.relative_to(TEMPLATES).as_posix(): path.read_text("utf-8") for path in TEMPLATES.rglob("*.html")}
    assert {name for name, text in texts.items() if "<table" in text} - LISTS_AND_FORMS == {"results/table.html"}


def downloaded(client, address):
    """The headings and rows, without the columns that a page gives as second lines and tags."""
    response = client.get(address)
    assert response.status_code == 200, address
    lines = csv.reader(io.StringIO(response.content.decode("utf-8-sig")), quoting=csv.QUOTE_NONNUMERIC)
    columns = [each for each in zip(*lines, strict=True) if each[0] != "Notes" and not each[0].endswith(": detail")]
    headings, *rows = zip(*columns, strict=True)
    return headings, rows


def says(shown, value):
    if isinstance(value, str):
        return shown.replace("—", "") == value.replace("—", "")
    if shown in ("< 0.01 %", "> 99.9 %"):
        return 0 < value < 1e-4 if shown[0] == "<" else 0.9995 <= value < 1
    number, rounding = number_in(shown.removeprefix("× "))
    return abs(number - value) <= rounding * (1 + 1e-9)


def agreeing_tables(client, run, pages):
    """The number of rows of each table, all of whose cells are in its download."""
    counts = {}
    for page in pages:
        for table in tables_on(client, run.get_absolute_url() + page):
            if table.csv is None:
                continue
            (headings, rows), shown = downloaded(client, table.csv), rows_of_all_pages(client, table)
            assert [heading.partition(" (")[0] for heading in headings] == table.headings
            for on_page, in_file in zip(shown, rows, strict=True):
                assert all(says(*pair) for pair in zip(on_page, in_file, strict=True)), (page, on_page, in_file)
            counts[table.title] = len(rows)
    return counts


def test_the_tables_of_a_fault_tree_download_as_they_are_shown(owner, finished_run, client_of):
    run = finished_run(study_import(actor=owner, document=published("claus-furnace")))
    pages = ["", "events/?by=birnbaum", "working/?node=BE5", f"working/?node={run.document.top}"]
    counts = agreeing_tables(client_of(owner), run, pages)
    assert (counts["Events by importance"], counts["Minimal cut sets"]) == (32, 108)
    assert {"Gates by importance", "The band in figures", "Inputs", "Its part in the top event"} <= set(counts)


@pytest.fixture
def bow_tie_run(make_study, finished_run):
    """With every table that release 0.1 gave an address, but for the experts' answers."""
    spread = {"uncertainty": {"distribution": "lognormal", "error_factor": 2}, "category": "technical"}
    valve, *others = SMALL_STUDY["events"]
    events = [valve | spread, *others, {"id": "IGNITES", "fuzzy_probability": [0.05, 0.1, 0.15]}]
    trees = [RIGHT_SIDE["event_trees"][0] | {"id": id_, "share": 0.5} for id_ in ("overflow", "burst")]
    return finished_run(make_study(**RIGHT_SIDE | {"events": events, "event_trees": trees}))


def test_the_tables_of_a_bow_tie_download_as_they_are_shown(bow_tie_run, viewer, client_of):
    pages = ["", "outcomes/", "outcomes/outcome/?outcome=fire", "outcomes/path/?tree=burst&path=1"]
    counts = agreeing_tables(client_of(viewer), bow_tie_run, pages)
    assert (counts["Outcomes"], counts["Paths, most probable first"], counts["Pool fire"]) == (3, 6, 2)
    assert {"Percentiles", "Causes by category", "The causes that drive it: Pool fire"} <= set(counts)


def test_each_barrier_s_rows_are_those_of_the_one_download(bow_tie_run, viewer, client_of):
    client, address = client_of(viewer), bow_tie_run.get_absolute_url() + "outcomes/"
    parts = [table for table in tables_on(client, address) if "As it is" in table.headings]
    shown = [[table.title, *row] for table in parts for row in table.rows]
    _headings, rows = downloaded(client, address + "?table=barriers&download=csv")
    assert len(shown) == 5
    assert all(says(*pair) for each in zip(shown, rows, strict=True) for pair in zip(*each, strict=True))


def test_posteriors_and_changes_download_past_their_first_page(make_study, finished_run, viewer, client_of):
    events = [{"id": f"X{number}", "probability": number / 1e5} for number in range(1, 211)]
    study = make_study(gates=[{"id": "TOP", "type": "or", "inputs": [each["id"] for each in events]}], events=events)
    finished_run(study)
    counts = agreeing_tables(client_of(viewer), finished_run(study), ["network/?yes=TOP", "compare/"])
    assert (counts["Gates and events"], counts["Event by event"]) == (211, 210)


def test_the_addresses_of_release_0_1_give_the_same_files(bow_tie_run, floating_roof, finished_run, viewer, client_of):
    client, path = client_of(viewer), "tree=burst&path=1"
    pages = {
        ("", ""): "events gates categories cut-sets percentiles",
        ("cut-sets/", "order=2"): "cut-sets",
        ("working/", "node=IGNITES"): "band",
        ("working/", "node=BOTH"): "importance",
        ("outcomes/", ""): "outcomes paths barriers",
        ("outcomes/outcome/", "outcome=fire"): "trees paths barriers drivers band",
        ("outcomes/path/", path): "steps band",
    }
    elicited = {("", ""): "band", ("working/", "node=X1"): "answers"}
    for run, shown in ((bow_tie_run, pages), (finished_run(floating_roof), elicited)):
        for (page, query), names in shown.items():
            for name in names.split():
                old = downloaded(client, f"{run.get_absolute_url()}tables/{name}/?{query}&download=csv")
                assert old == downloaded(client, f"{run.get_absolute_url()}{page}?{query}&table={name}&download=csv")


def test_the_addresses_of_release_0_1_that_no_page_linked_to_answer(
    make_study, floating_roof, finished_run, viewer, client_of
):
    def first_column(run, address):
        return {
            row[0] for row in downloaded(client_of(viewer), f"{run.get_absolute_url()}tables/{address}download=csv")[1]
        }

    one_tree, elicited = finished_run(make_study(**RIGHT_SIDE)), finished_run(floating_roof)
    assert first_column(one_tree, "drivers/?") == {each.name for each in one_tree.document.outcomes}
    assert first_column(one_tree, "trees/?outcome=fire&") == {one_tree.document.event_trees[0].name}
    assert first_column(one_tree, "categories/?") == first_column(one_tree, "answers/?node=VALVE&") == set()
    assert first_column(one_tree, "outcomes/?outcome=fire&") == {each.name for each in one_tree.document.outcomes}
    assert first_column(one_tree, "events/?node=VALVE&") == first_column(one_tree, "events/?") != set()
    assert first_column(elicited, "answers/?") == {each.id for each in elicited.document.events if each.elicited}
