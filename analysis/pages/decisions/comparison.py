"""A run beside any other that the reader may see."""

from collections.abc import Iterable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from analysis.exhibits.decisions.comparison import Side, compare
from analysis.models import Run
from analysis.pages.results.context import finished_run, run_context
from analysis.services.finished_runs import comparable_runs
from riskstudy.accounts.selectors import user_of
from riskstudy.display import probability_text
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Study

_OFFERED = 200


@study_view()
def comparison(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    runs = comparable_runs(user_of(request)).exclude(pk=run.pk)
    own = list(runs.filter(study=study)[:_OFFERED])
    other = next((each for each in own if each.number < number), own[-1] if own else None)
    if chosen := request.GET.get("with"):
        if not (chosen.isascii() and chosen.isdigit() and len(chosen) < 10):
            raise Http404
        other = get_object_or_404(runs, pk=chosen)
    offered = dict.fromkeys([*own, *runs.exclude(study=study)[:_OFFERED], *filter(None, [other])])
    context = run_context(run) | {"groups": _by_study(offered), "other": other}
    if other:
        context["found"] = compare(_side(other, study), _side(run, study))
    return render(request, "analysis/decisions/comparison.html", context)


def _side(run: Run, study: Study) -> Side:
    name = _("Run %(number)s") if run.study_id == study.pk else _("Run %(number)s of the other study")
    return Side(name % {"number": run.number}, run.document, run.results)


def _by_study(runs: Iterable[Run]) -> list[tuple[Study, list[tuple[int, str]]]]:
    groups: dict[Study, list[tuple[int, str]]] = {}
    for run in runs:
        parts = [_("Run %(number)s") % {"number": run.number}, f"\u2066{probability_text(run.top_probability)}\u2069"]
        parts += run.method_names.values() if run.uses_method else []
        parts += [_("Preview")] if run.is_preview else []
        groups.setdefault(run.study, []).append((run.pk, " · ".join(parts)))
    return list(groups.items())
