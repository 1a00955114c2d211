"""Entering operating records, and following them through a run."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.calculation.evidence.live import workings_now
from analysis.calculation.results import Updating
from analysis.exhibits import records as exhibits
from analysis.models import State
from analysis.pages.entries.views import gone
from analysis.pages.model.forms import RecordForm, WeightForm
from analysis.pages.results.context import finished_run, run_context
from analysis.services.bayesian import record_delete, record_save
from analysis.services.run_selectors import runs_of
from analysis.services.studies import document_for_run
from riskstudy.accounts.selectors import user_of
from riskstudy.document.edits.records import by_address
from riskstudy.document.kinds import EVENTS
from riskstudy.document.schema import Event
from riskstudy.studies.access import study_view
from riskstudy.studies.entries import entries_change
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.downloads import chart_image
from riskstudy.web.error_messages import errors_as_messages

_PLOTS_ON_A_PAGE = 6


def _number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 9 else None


@study_view()
def edit(request: HttpRequest, study: Study) -> HttpResponse:
    document, seen, command = study.document, seen_of(request), request.POST.get("command")
    event, address = EVENTS.find(seen.document, request.GET.get("event")), request.GET.get("record")
    record = by_address(event.records).get(address or "") if event else None
    if event and "delete" in request.POST:
        with errors_as_messages(request):
            record_delete(
                study=study, actor=user_of(request), event=event.id, address=request.POST["delete"], seen=seen
            )
            messages.success(request, _("Deleted. Undo takes that back."))
        return redirect(_address(study, event.id))
    if event and address and record is None:
        return gone(request, _address(study, event.id))
    form = RecordForm(seen.document, event, record, request.POST if command == "record" else None)
    weight = WeightForm(
        request.POST if command == "weight" else None, initial={"prior_weight": event and event.prior_weight}
    )
    if _record_saved(request, study, form, address if record else None) or (
        event and _weight_saved(request, study, event, weight)
    ):
        messages.success(request, _("Saved."))
        return redirect(_address(study, event.id if event else form.cleaned_data["event"]))
    workings = workings_now(document_for_run(study))
    context: dict[str, Any] = {"study": study, "form": form, "is_changing": record is not None}
    if event is None:
        recorded = [(each, workings.get(each.id)) for each in document.events if each.records]
        latest = runs_of(study).filter(state=State.DONE, results__has_key="by_period").order_by("-number").first()
        context |= {"events": exhibits.updated_events_table(recorded), "latest": latest}
        return render(request, "analysis/model/records.html", context)
    node = EVENTS.find(document, event.id) or event
    context |= {
        "node": node,
        "records": by_address(node.records),
        "weight_form": weight,
        "updating": workings.get(node.id),
    }
    return render(request, "analysis/model/event_records.html", context)


def _address(study: Study, event: str) -> str:
    return f"{reverse('model-records', args=[study.pk])}?{urlencode({'event': event})}"


def _record_saved(request: HttpRequest, study: Study, form: RecordForm, address: str | None) -> bool:
    if form.is_valid():
        event, seen = form.cleaned_data["event"], seen_of(request)
        with form.showing_problems():
            record_save(
                study=study, actor=user_of(request), event=event, record=form.record(), address=address, seen=seen
            )
            return True
    return False


def _weight_saved(request: HttpRequest, study: Study, event: Event, form: WeightForm) -> bool:
    if form.is_valid():
        with form.showing_problems():
            changes = {event.id: form.cleaned_data}
            entries_change(study=study, actor=user_of(request), kind=EVENTS, changes=changes, seen=seen_of(request))
            return True
    return False


@study_view()
def of_a_run(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    run = finished_run(study, number)
    document, results = run.document, run.results
    if not (updated := exhibits.updated_events(document, results)):
        raise Http404
    shown: dict[str, Any] = {
        "events": exhibits.updated_events_table(updated),
        "page": Paginator(updated, _PLOTS_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    if "by_period" in results:
        groups = exhibits.outcome_groups(document, results)
        shown["top"] = exhibits.top_by_period(results)
        shown["outcomes"] = [exhibits.outcomes_by_period(results, group) for group in groups]
    return render(request, "analysis/model/run_records.html", run_context(run) | shown)


def _event_chart(updating: Updating | None) -> HttpResponse:
    from analysis.exhibits.record_charts import event_chart  # matplotlib is slow to load

    if updating is None:
        raise Http404
    return chart_image(event_chart(updating))


@study_view()
def live_chart(request: HttpRequest, study: Study) -> HttpResponse:
    return _event_chart(workings_now(document_for_run(study)).get(request.GET.get("event", "")))


@study_view()
def run_chart(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    from analysis.exhibits.record_charts import outcomes_chart, top_chart

    run = finished_run(study, number)
    if "event" in request.GET:
        found = run.results["events"].get(request.GET.get("event", ""))
        return _event_chart(found.get("updating") if found else None)
    if "by_period" not in run.results:
        raise Http404
    if (place := _number(request.GET.get("outcomes"))) is None:
        return chart_image(top_chart(run.results))
    if place >= len(groups := exhibits.outcome_groups(run.document, run.results)):
        raise Http404
    return chart_image(outcomes_chart(run.results, groups[place]))
