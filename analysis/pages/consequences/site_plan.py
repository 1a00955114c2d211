from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analysis.models import SitePicture
from analysis.pages.consequences.forms.site_plan import SurveyForm, UploadForm
from analysis.services.site_plan_selectors import picture_content, picture_of
from analysis.services.site_plans import picture_upload, site_plan_remove, site_plan_set
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import seen_of
from riskstudy.web.downloads import chart_image
from riskstudy.web.error_messages import errors_as_messages
from riskstudy.web.forms import posted


def _picture_named(study: Study, name: str) -> SitePicture:
    if not name.isprintable():  # PostgreSQL cannot be asked for a null character
        raise Http404
    return get_object_or_404(study.site_pictures.defer("content"), name=name)


@study_view()
def site_plan(request: HttpRequest, study: Study) -> HttpResponse:
    plan, shown = study.document.site_plan, picture_of(study, study.document)
    form = UploadForm(posted(request), request.FILES if request.method == "POST" else None)
    if form.is_valid():
        with form.showing_problems():
            kept = picture_upload(study=study, actor=user_of(request), content=form.content())
            return redirect("site-plan-scale", study.pk, kept.name)
    context = {"study": study, "tab": "site-plan", "form": form, "picture": shown}
    if plan and shown:
        context |= {"width_m": shown.width * plan.metres_per_pixel, "height_m": shown.height * plan.metres_per_pixel}
    return render(request, "analysis/consequences/site_plan.html", context)


@study_view(read=Role.EDITOR)
def scale(request: HttpRequest, study: Study, name: str) -> HttpResponse:
    kept = _picture_named(study, name)
    seen = seen_of(request)
    form = SurveyForm(posted(request), document=seen.document, part=seen.document.site_plan, picture=kept)
    if form.is_valid():
        with form.showing_problems():
            site_plan_set(study=study, actor=user_of(request), name=name, survey=form.survey(), seen=seen)
            messages.success(request, _("Saved. Runs from now on draw their zones over this plan."))
            return redirect("site-plan", study.pk)
    context = {"study": study, "tab": "site-plan", "form": form, "picture": kept}
    return render(request, "analysis/consequences/scale.html", context)


@study_view()
@require_POST
def remove(request: HttpRequest, study: Study) -> HttpResponse:
    with errors_as_messages(request):
        site_plan_remove(study=study, actor=user_of(request), seen=seen_of(request))
        messages.success(request, _("Deleted. Undo takes that back."))
    return redirect("site-plan", study.pk)


@study_view()
def picture(request: HttpRequest, study: Study, name: str) -> HttpResponse:
    kept = _picture_named(study, name)
    return HttpResponse(bytes(kept.content), kept.content_type, headers={"Cache-Control": "private, no-cache"})


@study_view()
def layout(request: HttpRequest, study: Study) -> HttpResponse:
    from analysis.exhibits import maps  # matplotlib is slow to load, and the server should start without it

    return chart_image(maps.site_layout(study.document, picture_content(study, study.document)))
