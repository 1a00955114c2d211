from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from analysis.services.installation import parts
from riskstudy.accounts.administration import require_administrator
from riskstudy.accounts.selectors import user_of
from riskstudy.version import __version__


@never_cache
def status(request: HttpRequest) -> HttpResponse:
    require_administrator(user_of(request))
    return render(request, "analysis/status.html", {"parts": parts(), "version": __version__})
