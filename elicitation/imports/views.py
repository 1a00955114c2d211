from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from elicitation.access import round_view
from elicitation.imports.forms import TableForm
from elicitation.imports.kinds import AnswersImport, ExpertsImport, Import, ProbabilitiesImport
from elicitation.imports.records import RecordsImport
from elicitation.imports.services import import_confirm, import_propose
from elicitation.models import Round
from riskstudy.accounts.selectors import user_of
from riskstudy.problems import InputError
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.web.downloads import download

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@study_view(read=Role.EDITOR)
def experts(request: HttpRequest, study: Study) -> HttpResponse:
    return _page(request, ExpertsImport(study))


@study_view(read=Role.EDITOR)
def probabilities(request: HttpRequest, study: Study) -> HttpResponse:
    return _page(request, ProbabilitiesImport(study))


@study_view(read=Role.EDITOR)
def records(request: HttpRequest, study: Study) -> HttpResponse:
    return _page(request, RecordsImport(study))


@round_view(read=Role.EDITOR)
def answers(request: HttpRequest, round_: Round) -> HttpResponse:
    return _page(request, AnswersImport(round_.study, round_))


def _page(request: HttpRequest, target: Import) -> HttpResponse:
    if request.method != "POST" and "template" in request.GET:
        return download(target.template(), XLSX, title=f"{target.name} {target.study.title}", ending=".xlsx")
    confirming = "ticket" in request.POST
    form = TableForm(request.POST, request.FILES) if request.method == "POST" and not confirming else TableForm()
    context: dict[str, Any] = {"study": target.study, "target": target, "form": form}
    try:
        if confirming:
            proposal = import_confirm(target=target, actor=user_of(request), ticket=request.POST["ticket"])
            if proposal is None:
                messages.success(request, _("The table has been imported."))
                return redirect(target.back_url())
            context |= {"proposal": proposal, "outdated": True}
        elif form.is_valid():
            data, notes = target.read(form.content())
            context |= {"proposal": import_propose(target=target, data=data), "notes": notes}
    except InputError as error:
        context["problems"] = error.problems
    return render(request, f"elicitation/imports/{target.name}.html", context)
