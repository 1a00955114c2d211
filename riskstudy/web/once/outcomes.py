"""The answer that a form got. It may hold a new token or a person's name, so it is stored sealed."""

import json
import zlib
from dataclasses import dataclass
from typing import Self

from django.http import HttpResponse, HttpResponseRedirect
from nacl.secret import Aead


@dataclass(frozen=True)
class Outcome:
    status: int
    headers: dict[str, str]
    messages: list[tuple[int, str]]
    """The level and text of each that it left for the next page."""
    sign_in: tuple[str, str] | None
    """The session's key and the CSRF secret, if it signed someone in. Its page's forms rest on that secret."""
    content: bytes

    @property
    def is_redirect(self) -> bool:
        return "Location" in self.headers or "HX-Redirect" in self.headers

    def response(self) -> HttpResponse:
        if "Location" in self.headers:
            return HttpResponseRedirect(self.headers["Location"], status=self.status, headers=self.headers)
        return HttpResponse(self.content, status=self.status, headers=self.headers)

    def sealed(self, secret: bytes) -> bytes:
        head = json.dumps([self.status, self.headers, self.messages, self.sign_in]).encode()
        return bytes(Aead(secret).encrypt(zlib.compress(head + b"\n" + self.content, level=1)))

    @classmethod
    def unsealed(cls, sealed: bytes, secret: bytes) -> Self:
        head, _break, content = zlib.decompress(Aead(secret).decrypt(sealed)).partition(b"\n")
        status, headers, messages, sign_in = json.loads(head)
        said = [(level, text) for level, text in messages]
        return cls(status, headers, said, sign_in and tuple(sign_in), content)
