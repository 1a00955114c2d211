import pytest
from django.urls import reverse

from analysis.calculation import analyze
from analysis.exchange.files import read_files
from analysis.exchange.formats import export
from analysis.exhibits.findings import answer_sentences
from analysis.services.studies import study_import
from tests.analysis.exchange.open_psa.test_trees_and_groups import X, Y, asking, read, tree_file
from tests.analysis.studies import use, warnings_of

MODEL = tree_file(asking(use("Valve"), X, Y))


@pytest.mark.parametrize("format_", ["json", "xlsx", "xml"])
def test_the_answer_and_a_warning_say_that_it_is_assumed(format_):
    document = read_files([("file", export(read(MODEL), format_).content)])
    results = analyze(document)
    answer, given = answer_sentences(document, results)
    assert ("Leak" in answer, "is assumed to occur" in answer, "given this initiating event" in given) == (True,) * 3
    assert [each["subject"] for each in warnings_of(results, "initiator_assumed")] == ["Leak.1"]
    assert next(each.source for each in document.events if each.id == "Leak.1").startswith("Assumed")
    assert results["outcomes"]["X"]["given_top"] == pytest.approx(0.28)


def test_a_real_figure_or_a_chosen_gate_ends_the_assumption():
    document = read(MODEL)
    events = [
        each.model_copy(update={"probability": 0.04}) if each.id == "Leak.1" else each for each in document.events
    ]
    for each in (document.model_copy(update={"events": events}), read(MODEL, "Pump")):
        results = analyze(each)
        assert "in one year" in answer_sentences(each, results)[0]
        assert not warnings_of(results, "initiator_assumed")


def test_no_page_gives_its_figures_as_yearly(owner, client_of, finished_run):
    run = finished_run(study_import(actor=owner, document=read(MODEL)))
    pages = [
        (run.get_absolute_url(), {}, "is assumed to occur"),
        (reverse("run-outcomes", args=[run.study_id, run.number]), {}, "given the initiating event"),
        (reverse("run-outcome", args=[run.study_id, run.number]), {"outcome": "X"}, "given the initiating event"),
        (reverse("run-working", args=[run.study_id, run.number]), {"node": "Leak"}, "Assumed probability"),
    ]
    for address, query, said in pages:
        page = client_of(owner).get(address, query).text
        assert (said in page, "in one year" in page) == (True, False)
