from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from elicitation.fuzzy.scales import BUILT_IN
from elicitation.scales import services
from elicitation.scales.forms import ScaleForm
from elicitation.scales.selectors import scale_view, scales_of
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.access import study_view
from riskstudy.studies.models import Role, Study
from riskstudy.web.forms import posted
from riskstudy.web.fragments import wants_fragment


@study_view()
def scales(request: HttpRequest, study: Study) -> HttpResponse:
    method = study.document.method.defuzzification
    views = [(key, key not in BUILT_IN, scale_view(scale, method)) for key, scale in scales_of(study).items()]
    context = {"study": study, "scales": sorted(views, key=lambda view: not view[1])}
    return render(request, "elicitation/scales/list.html", context)


@study_view(read=Role.EDITOR)
def edit(request: HttpRequest, study: Study, scale_id: int | None = None) -> HttpResponse:
    own = None if scale_id is None else get_object_or_404(study.scales, pk=scale_id)
    model = scales_of(study).get(request.GET.get("from", ""), BUILT_IN["five_triangles"])
    form = ScaleForm(posted(request), start=own.scale if own else model.model_copy(update={"name": ""}))
    is_preview = wants_fragment(request) or "draw" in request.POST
    if form.is_valid() and not is_preview:
        with form.showing_problems():
            services.scale_save(study=study, actor=user_of(request), scale=form.scale(), own=own)
            messages.success(request, _("The scale is saved. You can choose it for a round."))
            return redirect("scales", study.pk)
    context = {
        "study": study,
        "form": form,
        "own": own,
        "scale": scale_view(form.scale(), study.document.method.defuzzification),
        "left_out": any(name not in ("name", NON_FIELD_ERRORS) for name in form.errors),
    }
    page = "preview" if wants_fragment(request) else "edit"
    return render(request, f"elicitation/scales/{page}.html", context)


@study_view()
@require_POST
def delete(request: HttpRequest, study: Study, scale_id: int) -> HttpResponse:
    services.scale_delete(own=get_object_or_404(study.scales, pk=scale_id), actor=user_of(request))
    return redirect("scales", study.pk)
