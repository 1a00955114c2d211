"""What makes two requests the same sending of a form.

Django masks the CSRF token anew for each page that it renders, so the token names one loading of a page. The server
keeps it nowhere, so nothing that is derived from it can be worked out from the database.
"""

import hashlib
import json
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils.crypto import salted_hmac

TOKEN_FIELD = "csrfmiddlewaretoken"


class Identity(NamedTuple):
    page: str
    key: str
    secret: bytes
    """Seals the outcome. It is never stored."""


def identity_of(request: HttpRequest) -> Identity | None:
    """None for a program that sends the cookie's bare token, which is the same for all that it does."""
    token = request.headers.get("X-CSRFToken") or request.POST.get(TOKEN_FIELD, "")
    if len(token) != CSRF_TOKEN_LENGTH:
        return None
    page = [request.user.pk, token]
    # As parsed, since a browser draws another boundary each time that it sends a form with files.
    files = [(name, [_digest(file) for file in files]) for name, files in request.FILES.lists()]
    form = [page, request.get_full_path(), "HX-Request" in request.headers, list(request.POST.lists()), files]
    secret = _derived("secret", form)
    return Identity(_derived("page", page), _derived("key", secret), bytes.fromhex(secret))


def _derived(purpose: str, source: object) -> str:
    return salted_hmac(f"riskstudy.web.once.{purpose}", json.dumps(source), algorithm="sha256").hexdigest()


def _digest(file: UploadedFile) -> tuple[str | None, str]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return file.name, digest.hexdigest()
