from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from riskstudy.accounts.selectors import user_of
from riskstudy.document.schema import Document
from riskstudy.studies import services
from riskstudy.studies.access import role_of, study_view
from riskstudy.studies.forms import MemberForm, StudyForm
from riskstudy.studies.handover import study_hand_over
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted


def create(request: HttpRequest) -> HttpResponse:
    form = StudyForm(posted(request))
    if form.is_valid():
        with form.showing_problems():
            study = services.study_create(actor=user_of(request), document=Document(**form.cleaned_data))
            return redirect("model", study.pk)
    return render(request, "studies/create.html", {"form": form})


@study_view(read=Role.EDITOR)
def details(request: HttpRequest, study: Study) -> HttpResponse:
    seen = seen_of(request)
    form = StudyForm(posted(request), initial={name: getattr(seen.document, name) for name in StudyForm.base_fields})
    if form.is_valid():
        with form.showing_problems():
            services.study_update(study=study, actor=user_of(request), seen=seen, **form.cleaned_data)
            messages.success(request, _("The study's details are saved."))
            return redirect(study)
    return render(request, "studies/details.html", {"study": study, "form": form})


@study_view(read=Role.OWNER)
def delete(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method == "POST":
        services.study_delete(study=study, actor=user_of(request))
        messages.success(request, _("“%(title)s” is deleted.") % {"title": study.title})
        return redirect("studies")
    return render(request, "studies/delete.html", {"study": study})


@study_view(write=Role.OWNER)
def members(request: HttpRequest, study: Study) -> HttpResponse:
    form = MemberForm(posted(request))
    if form.is_valid():
        with form.showing_problems():
            if "hand-over" in request.POST:
                study_hand_over(study=study, actor=user_of(request), username=form.cleaned_data["username"])
            else:
                services.member_set(study=study, actor=user_of(request), **form.cleaned_data)
            return redirect("members", study.pk)
    context = {"study": study, "form": form, "members": study.members.select_related("user")}
    return render(request, "studies/members.html", context)


@study_view(write=Role.OWNER)
@require_POST
def member_remove(request: HttpRequest, study: Study, member_id: int) -> HttpResponse:
    with errors_as_messages(request):
        services.member_remove(study=study, actor=user_of(request), member_id=member_id)
    return redirect("members", study.pk) if role_of(user_of(request), study) else redirect("studies")
