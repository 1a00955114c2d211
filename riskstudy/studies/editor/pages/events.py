"""The grid of all events."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from riskstudy.accounts.selectors import user_of
from riskstudy.document.edits.losses import typing_warnings
from riskstudy.document.kinds import EVENTS
from riskstudy.problems import InputError, Problem, UnconfirmedError
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.access import study_view
from riskstudy.studies.editor import selectors
from riskstudy.studies.editor.fields import ConfirmableForm
from riskstudy.studies.editor.forms import EventRowForm
from riskstudy.studies.entries import entries_change
from riskstudy.studies.history import ids_taken_over
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.forms import posted

ROWS_ON_A_PAGE = 50


@study_view()
def grid(request: HttpRequest, study: Study) -> HttpResponse:
    query, lacking = request.GET.get("q", ""), "lacking" in request.GET
    key = match_key(query)
    events = [
        event
        for event in study.document.events
        if not (lacking and event.figure_keys) and (not key or selectors.matches(event, key))
    ]
    page = Paginator(events, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    form = ConfirmableForm(posted(request))
    if form.is_valid():
        rows = list(_rows_sent(request))
        _leave_out_deleted(rows, study, seen_of(request).revision)
        readable = [row for row in rows if row.is_valid()]
        if len(readable) < len(rows):
            _show(selectors.event_faults(seen_of(request).document, _changes(readable)), form, readable)
        elif _saved(request, study, form, rows):
            messages.success(request, _("The events are saved."))
            return redirect(request.get_full_path())
    else:
        rows = [EventRowForm(None, event, prefix=f"row{number}") for number, event in enumerate(page)]
    for row in rows:
        row.name_fields_after_event()
    context = {
        "study": study,
        "form": form,
        "rows": rows,
        "refused": any(row.errors for row in rows),
        "page": page,
        "query": query,
        "lacking": lacking,
        "categories": selectors.category_names(study.document),
    }
    return render(request, "studies/editor/events.html", context)


def _rows_sent(request: HttpRequest) -> Iterator[EventRowForm]:
    events = {event.id: event for event in seen_of(request).document.events}
    for prefix in (f"row{number}" for number in range(ROWS_ON_A_PAGE)):
        if event := events.get(request.POST.get(f"{prefix}-id", "")):
            yield EventRowForm(request.POST, event, prefix=prefix)


def _leave_out_deleted(rows: list[EventRowForm], study: Study, seen: int) -> None:
    """A row whose event has gone is dropped. If it was typed in, it is first shown once more, without its id."""
    taken_over = {id_ for space, id_ in ids_taken_over(study, seen) if space == EVENTS.id_space}
    present = {event.id for event in study.document.events} - taken_over
    for row in [row for row in rows if row.event_id not in present]:
        if not row.has_changed():
            rows.remove(row)
        else:
            row.is_left_out = True
            message = _(
                "Someone else has meanwhile deleted or renamed this event, or made it a gate, so this row cannot be "
                "saved. Save again to keep the other rows."
            )
            row.add_error(None, message)


def _changes(rows: Sequence[EventRowForm]) -> dict[str, dict[str, Any]]:
    return {row.event_id: row.changes() for row in rows}


def _saved(request: HttpRequest, study: Study, form: ConfirmableForm, rows: Sequence[EventRowForm]) -> bool:
    save = partial(
        entries_change,
        study=study,
        actor=user_of(request),
        kind=EVENTS,
        changes=_changes(rows),
        seen=seen_of(request),
        warnings=typing_warnings,
    )
    with form.showing_problems():
        try:
            form.confirming(save)
        except UnconfirmedError:
            raise
        except InputError as error:
            _show(error.problems, form, rows)
        else:
            return True
    return False


def _show(problems: Sequence[Problem], form: ConfirmableForm, rows: Sequence[EventRowForm]) -> None:
    by_event = {row.event_id: row for row in rows}
    for problem in problems:
        with by_event.get(problem.subject, form).showing_problems():
            raise InputError([problem])
