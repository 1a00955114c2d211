"""The answer that a form got. It may hold a new token or a person's name, so it is stored sealed."""

import hashlib
import json
import secrets
import zlib
from dataclasses import dataclass
from typing import Self

from django.http import HttpResponse, HttpResponseRedirect

_NONCE_BYTES = 16


@dataclass(frozen=True)
class Outcome:
    status: int
    headers: dict[str, str]
    messages: list[tuple[int, str]]
    """The level and text of each that it left for the next page."""
    session_key: str | None
    """Of the session that it began, if it signed someone in."""
    content: bytes

    @property
    def is_redirect(self) -> bool:
        return "Location" in self.headers or "HX-Redirect" in self.headers

    def response(self) -> HttpResponse:
        if "Location" in self.headers:
            return HttpResponseRedirect(self.headers["Location"], status=self.status, headers=self.headers)
        return HttpResponse(self.content, status=self.status, headers=self.headers)

    def sealed(self, secret: bytes) -> bytes:
        head = json.dumps([self.status, self.headers, self.messages, self.session_key]).encode()
        nonce = secrets.token_bytes(_NONCE_BYTES)
        return nonce + _masked(zlib.compress(head + b"\n" + self.content, level=1), secret + nonce)

    @classmethod
    def unsealed(cls, sealed: bytes, secret: bytes) -> Self:
        nonce, masked = sealed[:_NONCE_BYTES], sealed[_NONCE_BYTES:]
        head, _break, content = zlib.decompress(_masked(masked, secret + nonce)).partition(b"\n")
        status, headers, messages, session_key = json.loads(head)
        return cls(status, headers, [(level, text) for level, text in messages], session_key, content)


def _masked(data: bytes, key: bytes) -> bytes:
    """SHAKE-256 as a stream cipher, which is its own inverse. A key must mask one text only."""
    stream = hashlib.shake_256(key).digest(len(data))
    return (int.from_bytes(data) ^ int.from_bytes(stream)).to_bytes(len(data))
