"""The network, and evidence on it: for the study as it is, or as a run had it."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.calculation import ImpossibleEvidence
from analysis.calculation.evidence.live import posteriors_now
from analysis.calculation.results import GivenEvidence
from analysis.exchange import genie
from analysis.exhibits import evidence as exhibits
from analysis.models import Run
from analysis.pages.model.evidence_addresses import observations_in, parameters_of, query_of
from analysis.pages.model.forms import KeepForm
from analysis.pages.results.context import finished_run, run_context
from analysis.services.bayesian import evidence_keep, own_evidence_set
from analysis.services.studies import document_for_run
from riskstudy.accounts.selectors import user_of
from riskstudy.diagrams.files import CONTENT_TYPES, png_file, svg_file
from riskstudy.diagrams.network import is_drawable, network_nodes
from riskstudy.document.edits.evidence import marks_of
from riskstudy.document.kinds import EVIDENCE_SETS
from riskstudy.document.schema import Document, Observations
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.entries import entry_delete
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.downloads import download
from riskstudy.web.error_messages import errors_as_messages


@study_view()
def live(request: HttpRequest, study: Study) -> HttpResponse:
    observations, view = observations_in(request.GET), request.GET.get("view", "")
    form = KeepForm(request.POST if request.POST.get("command") == "keep" else None)
    if request.method == "POST" and _carried_out(request, study, observations, form):
        return redirect(request.path + query_of(observations, view))
    document = document_for_run(study)
    context = {"study": study, "form": form, "is_live": True}
    return _page(request, "network.html", context, document, lambda seen: posteriors_now(document, seen))


def _carried_out(request: HttpRequest, study: Study, observations: Observations, form: KeepForm) -> bool:
    """False where the form has to be shown again. A button's refusal is told on the next page."""
    target: dict[str, Any] = {"study": study, "actor": user_of(request), "seen": seen_of(request)}
    command = request.POST.get("command")
    if form.is_valid():
        with form.showing_problems():
            evidence_keep(**target, observations=observations, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return True
    if form.is_bound:
        return False
    with errors_as_messages(request):
        if command in ("own", "clear"):
            own_evidence_set(**target, observations=observations if command == "own" else Observations())
        else:
            entry_delete(**target, kind=EVIDENCE_SETS, id_=request.POST.get("delete", ""))
        messages.success(request, _("Saved.") if command == "own" else _("Deleted. Undo takes that back."))
    return True


@study_view()
def of_a_run(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    if run.document.zones_only:
        raise Http404
    context = run_context(run)
    if marks_of(observations_in(request.GET)) == marks_of(run.document.observations):
        context["deaths"] = exhibits.deaths_sentence(run.results)
    return _page(request, "run_network.html", context, run.document, lambda seen: _in_run(run, seen))


def _in_run(run: Run, observations: Observations) -> GivenEvidence:
    """The run's own figures where it has them: they have fuzzy bands, and had more time."""
    wanted = observations.model_dump(include={"evidence", "observed_outcome"})
    stored = [run.results.get("given_evidence"), *run.results.get("evidence_sets", {}).values()]
    same = (given for given in stored if given and all(given.get(key) == value for key, value in wanted.items()))
    return next(same, None) or posteriors_now(run.document, observations)


def _page(
    request: HttpRequest,
    template: str,
    context: dict[str, Any],
    document: Document,
    infer: Callable[[Observations], GivenEvidence],
) -> HttpResponse:
    observations, view = observations_in(request.GET), request.GET.get("view", "")
    query = query_of(observations, view)
    if "mark" in request.GET:
        return redirect(f"{request.path}{query}&{urlencode({'node': request.GET['mark']})}")
    given = None
    try:
        given = infer(observations)
    except ImpossibleEvidence as impossible:
        context["clash"] = exhibits.observations_in_words(document, impossible.clash)
    except InputError as error:
        context["problems"] = error.problems
    if given and not observations.is_empty:
        context |= _findings(document, given)
    has_network = is_drawable(network_nodes(document))
    as_tree = view == "tree" or not has_network
    diagram = exhibits.evidence_diagram(
        document,
        observations,
        given,
        as_tree=as_tree,
        link=lambda key: f"{query}&{urlencode({'mark': key})}",
        selected=request.GET.get("node", document.top),
    )
    context |= {
        "diagram": diagram,
        "as_tree": as_tree,
        "has_network": has_network,
        "query": query,
        "bare_query": query_of(observations),
        "parameters": parameters_of(observations, view),
        "empty_query": query_of(Observations(), view),
        "why_query": document.top and query_of(Observations(evidence={document.top: True}), view),
        "observations": exhibits.observations_in_words(document, observations),
        "markable": exhibits.markable_names(document),
        "kept": _kept(document, observations, view),
    }
    return render(request, f"analysis/model/{template}", context)


def _findings(document: Document, given: GivenEvidence) -> dict[str, Any]:
    return {
        "given": given,
        "notice": exhibits.conditional_notice(),
        "explanation": exhibits.explanation_sentence(document, given),
        "tables": [
            *exhibits.cause_tables(document, given),
            exhibits.explanations_table(document, given),
            exhibits.outcomes_table(document, given),
        ],
        "nodes": exhibits.nodes_table(document, given),
    }


def _kept(document: Document, shown: Observations, view: str) -> list[dict[str, Any]]:
    own = [] if document.observations.is_empty else [("", _("The study's own evidence"), document.observations)]
    return [
        {"id": id_, "name": name, "query": query_of(each, view), "is_shown": marks_of(each) == marks_of(shown)}
        for id_, name, each in (*own, *((each.id, each.name, each) for each in document.evidence_sets))
    ]


@study_view()
def network_file(request: HttpRequest, study: Study, ending: str, number: int | None = None) -> HttpResponse:
    run, observations = None if number is None else finished_run(study, number), observations_in(request.GET)
    document = run.document if run else document_for_run(study)
    try:
        if ending == "xdsl":
            content, content_type = genie.write_xdsl(document), genie.CONTENT_TYPE
        else:
            given = _in_run(run, observations) if run else posteriors_now(document, observations)
            diagram = exhibits.evidence_diagram(document, observations, given)
            content, content_type = (png_file if ending == "png" else svg_file)(diagram), CONTENT_TYPES[ending]
    except InputError as error:
        messages.error(request, str(error))
        page = reverse("run-network", args=[study.pk, number]) if run else reverse("model-network", args=[study.pk])
        return redirect(page + query_of(observations))
    of_run = f".run-{number}" if run else ""
    return download(content, content_type, title=study.title, ending=f"{of_run}.network.{ending}")
