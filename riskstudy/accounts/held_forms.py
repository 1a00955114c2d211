"""A form that came after its sign-in had ended. It travels in the page until its author sends it again."""

import re
from dataclasses import astuple, dataclass
from typing import Self

from django.core import signing
from django.http import HttpRequest
from django.utils.http import escape_leading_slashes

from riskstudy.accounts import authors
from riskstudy.web.once.identity import TOKEN_FIELD

FIELD = "held_form"

_SALT = "riskstudy.accounts.held_forms"
_PASSWORD = re.compile(r"(old_|new_)?password\d?")


@dataclass(frozen=True)
class HeldForm:
    author_id: int
    address: str
    fields: list[tuple[str, str]]
    is_whole: bool
    """Files cannot be put back into a page, and passwords must not be."""

    @classmethod
    def sent_in(cls, request: HttpRequest, author_id: int) -> Self:
        names = [name for name in request.POST if name not in (TOKEN_FIELD, authors.FIELD)]
        kept = [name for name in names if not _PASSWORD.fullmatch(name)]
        fields = [(name, value) for name in kept for value in request.POST.getlist(name)]
        address = escape_leading_slashes(request.get_full_path())
        return cls(author_id, address, fields, is_whole=kept == names and not request.FILES)

    @classmethod
    def packed_in(cls, request: HttpRequest) -> Self | None:
        try:
            return cls(*signing.loads(request.POST.get(FIELD, ""), salt=_SALT))
        except signing.BadSignature:
            return None

    @property
    def packed(self) -> str:
        return signing.dumps(astuple(self), salt=_SALT, compress=True)
