from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from analysis.calculation import warning_text
from analysis.calculation.results import Chance, TopResult
from analysis.exhibits import outcomes as tables
from analysis.exhibits.findings import period_text
from analysis.exhibits.outcome_rankings import PathRow, Rankings, differs, path_probabilities_in
from analysis.exhibits.table import Subject, Table
from analysis.exhibits.tree import band_table
from analysis.models import Run
from analysis.pages.results.addresses import subject_address
from analysis.pages.results.context import finished_run, run_context
from analysis.pages.results.tree import tree_figures
from riskstudy.diagrams.bow_tie import bow_tie_file, draw_right_side
from riskstudy.diagrams.cards import Figures, Links
from riskstudy.diagrams.event_tree_pages import event_tree_pages
from riskstudy.diagrams.files import CONTENT_TYPES
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study
from riskstudy.web.downloads import download

_WARNINGS_TOLD = ("shares_not_one", "barriers_from_words", "rate_saturates", "test_beyond_mission")


def _run_with_outcomes(study: Study, number: int) -> Run:
    run = finished_run(study, number)
    if not run.results.get("event_trees"):
        raise Http404
    return run


def _context(run: Run) -> dict[str, Any]:
    return run_context(run) | {
        "period": period_text(run.document.mission_time_hours),
        "outcome_url": reverse("run-outcome", args=[run.study_id, run.number]),
        "trees": run.document.event_trees,
        "outcome_warnings": [
            warning_text(each, run.document) for each in run.results["warnings"] if each["code"] in _WARNINGS_TOLD
        ],
    }


def band_of(found: Chance | TopResult) -> Table | None:
    return band_table(found["alpha_cuts"]) if "alpha_cuts" in found else None


def path_asked(run: Run, rankings: Rankings, query: QueryDict) -> PathRow:
    trees = (tree for tree in run.document.event_trees if tree.id == query.get("tree"))
    rows = (row for tree in trees for row in rankings.paths_of(tree) if str(row.number) == query.get("path"))
    if (path := next(rows, None)) is None:
        raise Http404
    return path


def run_figures(run: Run) -> Figures:
    found = tree_figures(run)
    return Figures(found["probabilities"], found["importance"], path_probabilities_in(run.results))


@study_view()
def outcomes(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run, tree = _run_with_outcomes(study, number), request.GET.get("tree")
    if tree is not None and tree not in run.results["event_trees"]:
        raise Http404
    rankings, context = Rankings(run.document, run.results), _context(run)
    links = Links(
        node=lambda id_: subject_address(run, Subject(id_, "node")),
        path=lambda id_, position: subject_address(run, Subject(id_, "path", position + 1)),
    )
    shown = {
        "diagram": draw_right_side(run.document, tree, run_figures(run), links),
        "drawn_tree": tree,
        "picture_query": "" if tree is None else "?" + urlencode({"tree": tree}),
        "outcomes": rankings.outcomes(),
        "outcome_table": tables.outcome_table(rankings),
        "paths": tables.path_table(rankings),
        "worths": tables.worth_table(rankings),
        "barriers": [(group[0], tables.worths_of_barrier(group)) for group in rankings.worths],
    }
    return render(request, "analysis/results/outcomes/outcomes.html", context | shown)


@study_view()
def outcome(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run, id_ = _run_with_outcomes(study, number), request.GET.get("outcome", "")
    rankings = Rankings(run.document, run.results)
    if id_ not in rankings.outcome_by_id:
        raise Http404
    chosen, found = rankings.outcome_by_id[id_], run.results["outcomes"][id_]
    exact, plain = found["probability"], found["plain_product"]
    shown = {
        "outcome": chosen,
        "found": found,
        "is_joint": exact is not None and plain is not None and differs(exact, plain),
        "outcomes": rankings.outcomes(),
        "by_tree": tables.tree_share_table(rankings, chosen),
        "paths": tables.path_table(rankings, chosen),
        "worths": tables.worths_for_outcome(rankings, chosen),
        "drivers": tables.driver_table(rankings, chosen),
        "band": band_of(found),
    }
    return render(request, "analysis/results/outcomes/outcome.html", _context(run) | shown)


@study_view()
def path_working(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = _run_with_outcomes(study, number)
    rankings = Rankings(run.document, run.results)
    path = path_asked(run, rankings, request.GET)
    shown = {"path": path, "found": path.found, "steps": tables.step_table(rankings, path), "band": band_of(path.found)}
    return render(request, "analysis/results/outcomes/path.html", _context(run) | shown)


@study_view()
def picture_file(request: HttpRequest, study: Study, number: int, ending: str) -> HttpResponse:
    run = _run_with_outcomes(study, number)
    try:
        content = bow_tie_file(run.document, ending, request.GET.get("tree"), run_figures(run))
    except InputError as error:
        messages.error(request, str(error))
        return redirect("run-outcomes", study.pk, number)
    kind = "event-tree" if "tree" in request.GET else "bow-tie"
    return download(content, CONTENT_TYPES[ending], title=study.title, ending=f".run-{number}.{kind}.{ending}")


@study_view()
def print_view(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = _run_with_outcomes(study, number)
    trees = [tree for tree in run.document.event_trees if request.GET.get("tree") in (None, tree.id)]
    if not trees:
        raise Http404
    pages = event_tree_pages(run.document, trees, run_figures(run))
    return render(request, "diagrams/print.html", {"study": study, "run": run, "pages": pages})
