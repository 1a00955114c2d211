"""Waitress, made to leave the answer to a body that is too large to the application.

By itself it closes the connection while the client is still sending, which shows as a reset and no message.
"""

from typing import Any

import waitress
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from riskstudy import limits

_MOST_BYTES_WAITED_FOR = 2**36


class _CappedBuffer(OverflowableBuffer):
    """Counts the whole body, and drops what is past the limit."""

    counted = 0

    def append(self, data: bytes) -> None:
        self.counted += len(data)
        if self.counted <= limits.REQUEST_BYTES:
            super().append(data)

    def __len__(self) -> int:
        return self.counted


class _Parser(HTTPRequestParser):
    body_rcv: Any
    expect_continue: bool

    def parse_header(self, header: bytes) -> None:
        super().parse_header(header)
        if self.expect_continue and self.content_length > limits.REQUEST_BYTES:
            # The client asks before it sends, so it can be answered at once.
            self.expect_continue, self.body_rcv = False, None
            self.headers["CONNECTION"] = "close"
        elif self.body_rcv is not None:
            self.body_rcv.buf = _CappedBuffer(self.adj.inbuf_overflow)


class _Channel(HTTPChannel):
    parser_class = _Parser


def create_server(application: Any, **options: Any) -> Any:
    server = waitress.create_server(
        application, max_request_body_size=_MOST_BYTES_WAITED_FOR, recv_bytes=2**18, **options
    )
    server.channel_class = _Channel
    return server
