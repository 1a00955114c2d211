"""After a run the study goes on changing. Its tabs, the API, Conclusions and every report must still say one thing."""

import csv
import html
import io
import re

import openpyxl
import pytest
from django.urls import reverse

import riskstudy
from analysis.calculation.decisions.amendments import amendable_parts
from analysis.models import GateImportance, Report, Run, Weighing
from analysis.reports.source import PART_NAMES
from analysis.services.reference_figures import reference_set
from analysis.services.report_execution import report_execute
from analysis.services.report_selectors import report_file
from analysis.services.reports import report_start
from analysis.services.run_selectors import outdated_numbers
from analysis.services.studies import document_for_run, study_import
from elicitation.experts.services import expert_erase, expert_update
from riskstudy.document.schema import Criterion, Document, EvidenceSet, Measure, Method, SitePlan
from riskstudy.document.study_file import document_from_data
from riskstudy.studies.services import study_update
from tests.analysis.consequence.test_individual_risk import random_site
from tests.analysis.pages.reports.test_downloads import links
from tests.analysis.reports.test_files import pdf_pages, text_in, word_body
from tests.analysis.studies import FIVE_TRIANGLES
from tests.fixtures.api import address_of
from tests.stored import fresh

MEASURES = [
    Measure(id="M1", label="Better valve", kind="scale", target="VALVE", factor=0.1, cost=100),
    Measure(id="M2", label="Second gauge", kind="remove", target="GAUGE", cost=200),
    Measure(id="M3", label="Earthing", kind="scale", target="IGNITION", factor=0.5, cost=300),
]
TREE = {
    "format": "riskstudy/1",
    "title": "Tank",
    "top": "TOP",
    "gates": [{"id": "TOP", "type": "or", "inputs": ["VALVE", "GAUGE"]}],
    "events": [
        {"id": "VALVE", "probability": 0.0231},
        {"id": "GAUGE", "elicited": True},
        {"id": "IGNITION", "probability": 0.37},
    ],
    "outcomes": [{"id": "fire"}, {"id": "safe"}],
    "event_trees": [
        {"id": "spill", "root": {"event": "IGNITION", "occurs": {"outcome": "fire"}, "otherwise": {"outcome": "safe"}}}
    ],
    "elicitation": {
        "experts": [{"id": "x", "score": 1}, {"id": "y", "score": 2}],
        "rounds": [{"scale": FIVE_TRIANGLES, "answers": {"x": {"GAUGE": "M"}, "y": {"GAUGE": "L"}}}],
    },
}
POOL = {"kind": "pool", "area_m2": 100, "mass_kg": 2000}
SITE = {
    "weathers": [{"id": "D5", "wind_m_s": 5, "stability": "D", "temperature_k": 288.15}],
    "scenarios": [{"id": "S1", "substance": "acetone", "effect": "pool_fire", "release": POOL, "outcome": "fire"}],
    "people": {"places": [{"id": "P1", "x_m": 3, "y_m": 0, "people": 4}]},
}


@pytest.fixture
def run_of(owner, share, finished_run):
    def run_of(**more):
        study = share(study_import(actor=owner, document=document_from_data(TREE | more)))
        return finished_run(study, time_limit_seconds=3600)

    return run_of


@pytest.fixture
def run(run_of):
    return run_of(measures=[each.model_dump(exclude_defaults=True) for each in MEASURES], measure_budget=600)


@pytest.fixture
def client(client_of, owner):
    return client_of(owner)


@pytest.fixture
def made(owner):
    def made(run, format="xlsx", **options):
        report = report_start(run=run, actor=owner, format=format, **options)
        report_execute(report_id=report.pk)
        return Report.objects.get(pk=report.pk)

    return made


def tab(name, run):
    return reverse(name, args=[run.study_id, run.number])


def bare(text):
    """Without what a format adds: spaces, marks of direction, and the raising of exponents."""
    return re.sub(r"[\s\u2060-\u2069]", "", text).translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--"))


def page_text(response):
    return bare(html.unescape(re.sub(r"<[^>]*>", "", response.text)))


def cells_of(report):
    book = openpyxl.load_workbook(io.BytesIO(report_file(report)))
    return [cell.value for sheet in book for row in sheet for cell in row if cell.value is not None]


def report_text(report):
    if report.format == "pdf":
        return bare("".join(pdf_pages(report_file(report))))
    if report.format == "docx":
        return bare(text_in(word_body(report_file(report))))
    return bare("".join(map(str, cells_of(report))))


def printed(value, digits=3):
    """As a reader should find it, worked out here and not by the product."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return re.compile(re.escape(f"{mantissa}×10{int(exponent)}") + "|" + re.escape(f"{value:#.{digits}g}") + r"(?!e)")


def test_a_figure_is_the_same_on_the_page_in_the_api_and_in_all_three_reports(run_of, owner, client, api, made):
    run = run_of(**SITE, measures=[{"id": "M1", "label": "Dropped idea", "kind": "remove", "target": "VALVE"}])
    frozen = run.results
    study_update(study=run.study, actor=owner, measures=MEASURES, measure_budget=600)
    client.post(tab("run-measures", run), {"measure_budget": "150", "currency": "EUR"})
    client.post(tab("run-robustness", run), {"event": "GAUGE", "probability": "0.00417", "source": "Plant log"})

    address = f"{address_of(run.study)}runs/1/"
    results, decisions = api.get(address + "results/").json(), api.get(address + "decisions/").json()
    assert results == frozen == Run.objects.get().results
    anew = riskstudy.analyze(document_for_run(fresh(run.study)))
    assert (decisions["measures"], decisions["checks"]) == (anew["measures"], anew["robustness"]["checks"])
    for_top, best = decisions["measures"]["best"]
    gauge = results["events"]["GAUGE"]["probability"]
    assert (best["measures"], best["probability"]) == (["M1"], pytest.approx(1 - (1 - 0.00231) * (1 - gauge)))
    assert api.post(address + "best-measures/", {"budget": 150}).json() == for_top
    assert api.post(address + "what-if/", {"measures": ["M1"]}).json() == decisions["measures"]["each"][0]

    figures = [
        ("run", results["top"]["probability"], 3),
        ("run-outcomes", results["outcomes"]["fire"]["probability"], 3),
        ("run-risk", results["risk"]["expected_deaths"]["value"], 2),
        ("run-measures", best["probability"], 3),
        ("run-measures", best["expected_deaths"], 3),
        ("run-measures", decisions["measures"]["each"][2]["expected_deaths"], 3),
        ("run-robustness", results["robustness"]["without_expert"]["y"]["probability"], 3),
        ("run-robustness", decisions["checks"][0]["reference"], 3),
        ("run-robustness", decisions["checks"][0]["panel"], 3),
    ]
    pages = {name: client.get(tab(name, run)) for name in {name for name, *_rest in figures}}
    reports = {format: made(run, format) for format in ("pdf", "docx", "xlsx")}
    texts = {format: report_text(report) for format, report in reports.items()}
    numbers = [cell for cell in cells_of(reports["xlsx"]) if isinstance(cell, float)]
    for name, value, digits in figures:
        for text in (page_text(pages[name]), texts["pdf"], texts["docx"]):
            assert printed(value, digits).search(text), (name, value)
        assert pytest.approx(value, rel=1e-14) in numbers, (name, value)

    sentences = [*pages["run-robustness"].context["findings"], *pages["run-measures"].context["findings"]]
    assert client.get(reverse("conclusions", args=[run.study_id])).context["findings"][-len(sentences) :] == sentences
    for format, text in texts.items():
        assert [each for each in sentences if bare(each) not in text] == [], format
        assert [bare(each) in text for each in ("within 150 EUR", "Plant log", "Changed since the run")] == [True] * 3
        assert [bare(each) in text for each in ("Dropped idea", "Run it again")] == [False] * 2

    ranking = client.get(links(pages["run-measures"], "csv")[0]).content.decode("utf-8-sig")
    saved = [row["Expected deaths a year"] for row in csv.DictReader(io.StringIO(ranking))]
    assert sorted(map(float, saved)) == sorted(each["expected_deaths"] for each in decisions["measures"]["each"])


def printed_distance(metres):
    short = float(f"{metres:.2g}")
    return re.compile(re.escape(f"{short / 1000:g}km" if short >= 1000 else f"{short:g}m"))


@pytest.mark.parametrize("seed", range(2))
def test_a_random_sites_risks_and_distances_are_the_same_everywhere(seed, owner, finished_run, client, api, made):
    document = document_from_data(random_site(seed, east=300))
    run = finished_run(study_import(actor=owner, document=document), time_limit_seconds=3600)
    results = api.get(f"{address_of(run.study)}runs/1/results/").json()
    risk = results["risk"]
    assert risk == riskstudy.analyze(document)["risk"]

    yearly = [risk["expected_deaths"], risk["highest_individual_risk"]]
    yearly += [each["individual_risk"] for each in risk["places"]]
    cases = [case for each in results["scenarios"].values() for case in each["weathers"].values()]
    zones = [zone for case in cases for zone in case["zones"] if zone["distance_m"] >= 1 and not zone["beyond_range"]]
    figures = [("run-risk", each["value"], printed(each["value"], 2)) for each in yearly if each["value"]]
    for name, shapes in (("run-risk", risk["contours"]), ("run-zones", zones)):
        assert shapes
        figures += [(name, each["distance_m"], printed_distance(each["distance_m"])) for each in shapes]

    pages = {name: page_text(client.get(tab(name, run))) for name in ("run-risk", "run-zones")}
    pdf, word, cells = report_text(made(run, "pdf")), report_text(made(run, "docx")), cells_of(made(run))
    for name, value, pattern in figures:
        assert [bool(pattern.search(text)) for text in (pages[name], pdf, word)] == [True] * 3, (name, value)
        assert value in cells, (name, value)


def test_measures_added_after_a_run_are_reported_and_deleted_ones_are_not(run_of, owner, made):
    run = run_of()
    study_update(study=run.study, actor=owner, measures=MEASURES)
    assert bare("“Better valve” lowers it most") in report_text(made(run))
    run = run_of(measures=[{"id": "M1", "label": "Dropped idea", "kind": "remove", "target": "VALVE"}])
    study_update(study=run.study, actor=owner, measures=[])
    assert bare("Dropped idea") not in report_text(made(run))


def test_a_budget_is_kept_from_an_editor_and_only_tried_by_a_viewer(run, owner, viewer, client, client_of):
    page, reader = tab("run-measures", run), client_of(viewer)
    tried = reader.get(page, {"budget": "100"})
    assert [text in tried.text for text in ("within 100 ", "It is not kept")] == [True, True]
    assert reader.post(page, {"measure_budget": "100"}).status_code == 403
    assert "It is not kept" not in reader.get(page, {"budget": ""}).text
    assert client.post(page, {"measure_budget": "much"}).context["budget_form"].errors
    assert fresh(run.study).document.measure_budget == 600
    seen = fresh(run.study).revision
    saved = client.post(page + "?order=cost&budget=5", {"measure_budget": "300", "seen": seen})
    assert (saved.url, fresh(run.study).document.measure_budget) == (page + "?order=cost", 300)
    stale = client.post(page, {"measure_budget": "200", "seen": seen})
    assert ("Someone else" in stale.text, fresh(run.study).document.measure_budget) == (True, 300)


def test_what_a_page_cannot_weigh_a_report_does_and_the_page_then_shows_it(run, owner, client, api, made, monkeypatch):
    study_update(study=run.study, actor=owner, measure_budget=100)
    monkeypatch.setattr("analysis.services.amended_run.SECONDS", 0)
    pages = [tab("run-measures", run), reverse("conclusions", args=[run.study_id])]
    decisions = f"{address_of(run.study)}runs/1/decisions/"
    for response in map(client.get, pages):
        assert ["could not be weighed" in response.text, "within 600" in response.text] == [True, False]
    assert api.get(decisions).json()["too_large"]
    assert "within100costs100" in report_text(made(run))
    assert all("within100costs100" in page_text(client.get(page)) for page in pages)
    assert not api.get(decisions).json()["too_large"]


def test_a_search_that_was_cut_short_is_not_repeated_for_the_report(run, owner, client, made, monkeypatch):
    study_update(study=run.study, actor=owner, measure_budget=300)
    with monkeypatch.context() as patch:
        patch.setattr("riskstudy.limits.MEASURE_SETS", 1)
        assert "not exhaustive" in client.get(tab("run-measures", run)).text
    renamed = [MEASURES[0].model_copy(update={"label": "Best valve"}), *MEASURES[1:]]
    study_update(study=run.study, actor=owner, measures=renamed)
    text = report_text(made(run))
    assert [bare(each) in text for each in ("not exhaustive", "Best valve", "Better valve")] == [True, True, False]
    study_update(study=run.study, actor=owner, measure_budget=200)
    assert "within 200" in client.get(tab("run-measures", run)).text
    assert Weighing.objects.count() == 1


def test_what_does_not_fit_an_older_run_is_left_out_everywhere(run, owner, client, api, made):
    events = [*run.document.events, run.document.events[0].model_copy(update={"id": "NEW"})]
    measures = [*MEASURES, Measure(id="M4", label="Newcomer", kind="remove", target="NEW")]
    study = study_update(study=run.study, actor=owner, events=events, measures=measures, mission_time_hours=100.0)
    reference_set(study=study, actor=owner, event="GAUGE", probability=0.5, source="Plant log")
    conclusions = client.get(reverse("conclusions", args=[study.pk]), {"run": 1})
    assert "The study has changed since this run" in conclusions.text
    report = report_text(made(run))
    for text in (page_text(client.get(tab("run-measures", run))), page_text(conclusions), report):
        assert bare("need a new run: Newcomer") in text
    assert bare("Plant log") not in report + page_text(client.get(tab("run-robustness", run)))
    decisions = api.get(f"{address_of(study)}runs/1/decisions/").json()
    assert (decisions["left_out"], decisions["checks"]) == (["M4"], [])


def test_a_figure_for_another_event_or_mission_time_does_not_reach_a_run(run, owner, api):
    def decisions(**values):
        study_update(study=run.study, actor=owner, confirmed=True, **values)
        found = api.get(f"{address_of(run.study)}runs/1/decisions/").json()
        return found["left_out"], found["checks"]

    measures = [*MEASURES, Measure(id="M4", kind="standby", target="GAUGE", standby_probability=0.1)]
    assert decisions(measures=measures) == ([], [])
    assert decisions(mission_time_hours=100.0) == (["M4"], [])
    valve, gauge, ignition = run.document.events
    other = gauge.model_copy(update={"label": "Another event", "reference_probability": 0.5})
    assert decisions(events=[valve, other, ignition], mission_time_hours=8760.0) == (["M4"], [])


def test_conclusions_quotes_the_run_whose_page_led_there(run, client, finished_run):
    finished_run(run.study, method=Method(aggregation="weighted_mean"))
    page = reverse("conclusions", args=[run.study_id])
    assert f'href="{page}?run=1"' in client.get(tab("run-measures", run)).text
    assert [client.get(page, {"run": each}).context["run"].number for each in ("1", "", "9", "x")] == [1, 2, 2, 2]


@pytest.mark.parametrize(
    ("values", "part"),
    [
        ({"title": "Other"}, "texts"),
        ({"description": "Other"}, "texts"),
        ({"source": "Other"}, "texts"),
        ({"measures": MEASURES[:1]}, "measures"),
        ({"measure_budget": 1}, "budget"),
        ({"currency": "EUR"}, "budget"),
        ({"conclusions": "Other"}, "conclusions"),
        ({"evidence_sets": [EvidenceSet(id="night", evidence={"VALVE": False})]}, "model"),
        ({"criteria": [Criterion(id="C1", measure="individual_risk", unacceptable=1e-3)]}, "model"),
        ({"site_plan": SitePlan(image="plan.png", metres_per_pixel=1, origin_x_px=0, origin_y_px=0)}, "model"),
        ({"method": Method(aggregation="weighted_mean")}, None),
    ],
)
def test_the_list_names_what_has_changed_since_a_report_was_made(run, owner, client, api, made, values, part):
    report, page = made(run), reverse("reports", args=[run.study_id])

    def changed():
        (listed,) = api.get(f"{address_of(run.study)}reports/").json()["results"]
        return listed["changed_since"], "Out of date" in client.get(page).text

    study = study_update(study=run.study, actor=owner, **values)
    assert changed() == ([part] if part else [], bool(part))
    assert bool(outdated_numbers(study, [run])) == (part == "model")
    assert not part or f"report was made: {PART_NAMES[part]}" in client.get(page).text
    assert client.get(reverse("report-file", args=[study.pk, report.pk])).content == report_file(report)
    study_update(study=study, actor=owner, **{key: getattr(run.document, key) for key in values})
    assert changed() == ([], False)


def test_references_gates_and_names_count_as_changes_too(run, owner, client, api, made):
    reports = [made(run), made(run, with_names=True)]
    assert set(reports[0].made_from) == set(PART_NAMES) >= set(amendable_parts(Document()))

    def changed():
        return [api.get(f"{address_of(run.study)}reports/{each.pk}/").json()["changed_since"] for each in reports]

    expert = expert_update(expert=run.study.experts.first(), actor=owner, name="Shift supervisor")
    assert changed() == [[], ["experts"]]
    reference_set(study=run.study, actor=owner, event="GAUGE", probability=0.5)
    GateImportance.objects.create(run=run, gate="TOP", state="done", asked_at=run.created_at)
    assert changed() == [["references", "gates"], ["references", "experts", "gates"]]
    assert client.get(reverse("reports", args=[run.study_id])).text.count("Make it again") == 2
    expert_erase(expert=expert, actor=owner)
    assert Report.objects.get(with_names=True).made_from is None


def test_a_report_that_recorded_nothing_is_judged_by_its_runs_measures(run, owner, client, made):
    report, page = made(run), reverse("reports", args=[run.study_id])
    Report.objects.update(made_from=None)
    assert [text in client.get(page).text for text in ("An earlier version made it", "Out of date")] == [True, False]
    study_update(study=run.study, actor=owner, measure_budget=100)
    assert "report was made: Budget for measures" in client.get(page).text
    assert client.get(reverse("report-file", args=[run.study_id, report.pk])).content == report_file(report)
