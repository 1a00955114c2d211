from contextlib import suppress
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from riskstudy.accounts.selectors import user_of
from riskstudy.diagrams.text import reads_right_to_left
from riskstudy.document.edits.outline import OutlineEdit, outline_warnings
from riskstudy.document.edits.outline_lines import write_outline
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.editor.forms import OutlineForm
from riskstudy.studies.editor.workspace import Workspace
from riskstudy.studies.models import Study
from riskstudy.studies.seen import seen_of
from riskstudy.studies.services import study_change
from riskstudy.web.forms import posted


@study_view()
def outline(request: HttpRequest, study: Study) -> HttpResponse:
    seen = seen_of(request)
    tree = TreeIndex(seen.document)
    root = asked if (asked := request.GET.get("root")) in tree.gates else tree.top
    context = {"study": study, "root": tree.gates[root] if root and root != tree.top else None}
    try:
        present = write_outline(tree, root)
    except InputError as error:
        return render(request, "studies/editor/outline.html", context | {"too_large": str(error)})
    form = OutlineForm(posted(request), initial={"text": present})
    if form.is_valid():
        edit = OutlineEdit(root, form.cleaned_data["text"])
        save = partial(
            study_change,
            study=study,
            actor=user_of(request),
            seen=seen,
            edit=lambda document: edit.apply(document, study.new_ids(document)),
            warnings=outline_warnings,
        )
        with form.showing_problems():
            form.confirming(save)
            messages.success(request, _("The outline is saved."))
            return redirect(Workspace(study, root or "").address)
    now, shown_before = TreeIndex(study.document), present
    if study.revision != seen.revision and (root is None or root in now.gates):
        with suppress(InputError):
            present = write_outline(now, root or now.top)
    if root:
        form.fields["text"].widget.attrs["dir"] = "rtl" if reads_right_to_left(tree.gates[root].name) else "ltr"
    shown = {"form": form, "present": present, "changed_meanwhile": present != shown_before}
    return render(request, "studies/editor/outline.html", context | shown)
