import csv
import html
import io
import math
import re

import openpyxl
import pytest
from django.urls import reverse
from PIL import Image

from analysis.services.studies import study_import
from riskstudy.studies.services import study_update
from tests.analysis.reports.cases import published
from tests.fixtures.runs import recomputed


def links(page, ending):
    return [html.unescape(address) for address in re.findall(rf'href="([^"]*download={ending})"', page.text)]


def rows_of(response):
    file = io.StringIO(response.content.decode("utf-8-sig"))
    return list(csv.DictReader(file, quoting=csv.QUOTE_NONNUMERIC))


@pytest.fixture
def run_of(owner, share, finished_run):
    return lambda case: finished_run(share(study_import(actor=owner, document=published(case))))


def test_a_table_downloads_whole_though_its_page_shows_a_part(run_of, viewer, client_of):
    run, client = run_of("claus-furnace"), client_of(viewer)
    addresses = links(client.get(run.get_absolute_url()), "csv")
    cut_sets = next(address for address in addresses if "cut-sets" in address)
    rows = rows_of(client.get(cut_sets))
    assert len(rows) == 108
    assert sum(row["Probability"] for row in rows) == pytest.approx(recomputed("claus-furnace")["top.rare_event"])
    filtered = client.get(reverse("run-cut-sets", args=[run.study_id, 1]), {"order": 1})
    assert [row["Order"] for row in rows_of(client.get(*links(filtered, "csv")))] == [1] * 8


@pytest.mark.parametrize(
    ("case", "pages"),
    [
        ("floating-roof-tank", ["", "working/?node=X1", "robustness/"]),
        ("acetone-tank", ["outcomes/", "outcomes/outcome/?outcome={outcome}", "outcomes/path/?tree={tree}&path=1"]),
    ],
)
def test_every_table_and_chart_of_a_page_has_its_files(run_of, viewer, client_of, case, pages):
    run, client = run_of(case), client_of(viewer)
    ids = {
        key: parts[0].id
        for key, parts in (("outcome", run.document.outcomes), ("tree", run.document.event_trees))
        if parts
    }
    for address in pages:
        page = client.get(run.get_absolute_url() + address.format(**ids))
        assert len(links(page, "svg")) == page.text.count('<img class="chart"')
        assert links(page, "xlsx")
        for link in links(page, "xlsx"):
            sheet = openpyxl.load_workbook(io.BytesIO(client.get(link).content)).active
            assert any(isinstance(cell.value, int | float) for row in sheet for cell in row), link


def test_the_importance_of_one_event_or_gate_downloads(run_of, viewer, client_of):
    run, client = run_of("floating-roof-tank"), client_of(viewer)
    for kind, id_ in (("events", "X1"), ("gates", run.document.top), ("gates", run.document.gates[-1].id)):
        page = client.get(reverse("run-working", args=[run.study_id, 1]), {"node": id_})
        rows = rows_of(client.get(next(link for link in links(page, "csv") if "importance" in link)))
        assert {row["Importance"]: row["Value"] for row in rows}["Birnbaum"] == pytest.approx(
            run.results[kind][id_]["birnbaum"]
        )


def test_a_paths_steps_multiply_to_its_probability(run_of, viewer, client_of):
    run = run_of("acetone-tank")
    query = {"tree": run.document.event_trees[0].id, "path": 2, "download": "csv"}
    *steps, product = rows_of(client_of(viewer).get(reverse("run-table", args=[run.study_id, 1, "steps"]), query))
    assert math.prod(row["Given all above it"] for row in steps) == pytest.approx(product["Given all above it"])


def test_a_chart_downloads_as_it_is_shown(run_of, viewer, outsider, client_of):
    run, client = run_of("floating-roof-tank"), client_of(viewer)
    address = reverse("run-chart", args=[run.study_id, 1, "band"])
    saved = client.get(address, {"download": "svg"})
    assert (saved.content, saved["Content-Disposition"]) == (
        client.get(address).content,
        'attachment; filename="band.svg"',
    )
    picture = Image.open(io.BytesIO(client.get(address, {"download": "png"}).content))
    assert picture.size == (1680, 930)
    assert picture.convert("L").getextrema()[0] < 50
    assert client_of(outsider).get(address, {"download": "png"}).status_code == 404


@pytest.mark.parametrize(
    "address",
    [
        "?download=csv&table=0",
        "charts/band.svg?download=exe",
        "tables/events/?download=pdf",
        "tables/nothing/?download=csv",
        "tables/outcomes/?download=csv",
        "tables/band/?download=csv&node=nobody",
        "tables/cut-sets/?download=csv&order=x",
    ],
)
def test_what_a_run_does_not_have_is_not_found(floating_roof, finished_run, viewer, client_of, address):
    assert client_of(viewer).get(finished_run(floating_roof).get_absolute_url() + address).status_code == 404


def test_a_table_that_has_changed_since_its_page_says_so_and_leads_back(make_study, finished_run, owner, client_of):
    study = make_study(measures=[{"id": "M1", "kind": "remove", "target": "VALVE", "cost": 5}])
    client, address = client_of(owner), reverse("run-measures", args=[study.pk, finished_run(study).number])
    stale = links(client.get(address), "csv")[0]
    assert client.get(stale).status_code == 200
    study_update(study=study, actor=owner, measures=[study.document.measures[0].model_copy(update={"cost": 9})])
    refused = client.get(stale)
    assert (refused.status_code, "The table has changed" in refused.text) == (404, True)
    back = html.unescape(re.search(r'href="([^"]*)">See it as it is now', refused.text)[1])
    assert "Measures by their effect" in client.get(back).text
