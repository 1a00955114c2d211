"""Who may see and change a study."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from riskstudy.accounts.models import User
from riskstudy.accounts.selectors import user_of
from riskstudy.studies.models import Member, Role, Study
from riskstudy.studies.seen import Seen

View = Callable[..., HttpResponseBase]


def studies_of(user: User) -> QuerySet[Study]:
    return Study.objects.filter(members__user=user).order_by("-updated_at", "-pk")


def role_of(user: User, study: Study) -> Role | None:
    role = Member.objects.filter(study=study, user=user).values_list("role", flat=True).first()
    return None if role is None else Role(role)


def require_role(*, study: Study, actor: User, role: Role) -> Role:
    """The actor's own role. To an outsider the study does not exist."""
    held = role_of(actor, study)
    if held is None:
        raise Http404
    if held < role:
        raise PermissionDenied
    return held


def study_view(*, read: Role = Role.VIEWER, write: Role = Role.EDITOR) -> Callable[[View], View]:
    """Turn the address's `study_id` into a `study`, for those with the role to read the page or to post to it.

    Templates find `request.can_edit`, `request.is_owner` and `request.seen`.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, study_id: int, **arguments: Any) -> HttpResponseBase:
            user = user_of(request)
            study = get_object_or_404(studies_of(user), pk=study_id)
            needed = read if request.method in ("GET", "HEAD") else max(read, write)
            held = require_role(study=study, actor=user, role=needed)
            seen = Seen(study, request.POST.get("seen"))
            vars(request).update(can_edit=held >= Role.EDITOR, is_owner=held == Role.OWNER, seen=seen)
            return view(request, study, **arguments)

        return checked

    return decorate
