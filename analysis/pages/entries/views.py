"""Add, change or delete an entry of any kind from a page."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from analysis.pages.entries.forms import EntryForm
from riskstudy.accounts.selectors import user_of
from riskstudy.document.kinds import Kind
from riskstudy.studies.entries import entries_add, entries_change, entry_delete
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted


def edit_entry(
    request: HttpRequest, study: Study, kind: Kind, form_class: type[EntryForm], *, back: str, adding: str
) -> HttpResponse:
    """The whole page of a plain kind. It changes the entry `?id=`, or adds one under the heading `adding`."""
    document, id_ = seen_of(request).document, request.GET.get("id")
    entry = kind.find(document, id_)
    if id_ and entry is None:
        return gone(request, back)
    form = form_class(posted(request), document=document, part=entry)
    if entry and "delete" in request.POST:
        return delete_entry(request, study, kind, entry.id, back)
    if entry_saved(request, study, kind, form):
        return redirect(back)
    context = {"study": study, "form": form, "entry": entry, "adding": adding, "back": back}
    return render(request, "analysis/entries/edit.html", context)


def gone(request: HttpRequest, back: str) -> HttpResponse:
    """For a link on a page that is out of date."""
    messages.warning(request, _("This is no longer in the study. Someone may have just deleted it."))
    return redirect(back)


def entry_saved(request: HttpRequest, study: Study, kind: Kind, form: EntryForm) -> bool:
    """Otherwise the form has its errors, if it was sent."""
    seen = seen_of(request)
    target: dict[str, Any] = {"study": study, "actor": user_of(request), "kind": kind, "seen": seen}
    if form.is_valid():
        with form.showing_problems():
            if form.part and kind.find(seen.document, form.part.id):
                entries_change(**target, changes={form.part.id: form.values()})
            else:
                entries_add(**target, added=form.new_parts())
            messages.success(request, _("Saved."))
            return True
    return False


def delete_entry(request: HttpRequest, study: Study, kind: Kind, id_: str, back: str) -> HttpResponse:
    """Where it is refused, the same page shows why, with the entry as it now is."""
    with errors_as_messages(request):
        entry_delete(study=study, actor=user_of(request), kind=kind, id_=id_, seen=seen_of(request))
        messages.success(request, _("Deleted. Undo takes that back."))
        return redirect(back)
    return redirect(request.get_full_path() if kind.find(study.document, id_) else back)
