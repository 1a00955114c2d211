"""Write a file whole, or leave what was there."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from riskstudy.problems import refusal


@contextmanager
def written_whole(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    draft = path.parent / f".riskstudy-{secrets.token_hex(6)}"
    mode = 0o600 if private else 0o666
    try:
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise refusal("unwritable", f"The file cannot be written: {error.strerror}.", place=str(path)) from None
