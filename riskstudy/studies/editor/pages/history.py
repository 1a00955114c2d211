from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from riskstudy.accounts.selectors import user_of
from riskstudy.document import patches
from riskstudy.document.change_words import former_names, summary
from riskstudy.studies.access import study_view
from riskstudy.studies.editor.forms import RestoreForm
from riskstudy.studies.history import state_at
from riskstudy.studies.models import Role, Study
from riskstudy.studies.undo import study_restore
from riskstudy.web.forms import posted

_ON_A_PAGE = 50


@study_view()
def history(request: HttpRequest, study: Study) -> HttpResponse:
    page = Paginator(study.changes.all(), _ON_A_PAGE).get_page(request.GET.get("page"))
    former = former_names(change.patch for change in page)
    rows = [(change, summary(change.patch, study.document, former)) for change in page]
    return render(request, "studies/editor/history.html", {"study": study, "page": page, "rows": rows})


@study_view(read=Role.EDITOR)
def restore(request: HttpRequest, study: Study, revision: int) -> HttpResponse:
    if not 1 <= revision <= study.revision:
        raise Http404
    form = RestoreForm(posted(request), initial={"seen": study.revision})
    if form.is_valid():
        with form.showing_problems():
            study_restore(study=study, actor=user_of(request), revision=revision, **form.cleaned_data)
            messages.success(request, _("The earlier state is restored. Undo takes that back."))
            return redirect("model", study.pk)
    if form.is_bound:
        form.resend_with("seen", str(study.revision))
    lines = summary(patches.difference(study.state(), state_at(study, revision)), study.document)
    context = {"study": study, "form": form, "revision": revision, "lines": lines}
    return render(request, "studies/editor/restore.html", context)
