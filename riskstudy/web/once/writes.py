"""Whether a request changed anything. Its status does not say: a refused form and a new token both come as a page."""

import re
from collections.abc import Callable
from typing import Any

from django.db import connection, transaction

# django-axes counts a wrong password, but the form is refused for it.
_WRITE = re.compile(r'\s*(INSERT|UPDATE|DELETE)\b(?![A-Z ]*"axes_)')


class WriteWatch:
    """An execute wrapper for the database's connection."""

    def __init__(self) -> None:
        self._has_committed = False

    def __call__(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        result = execute(sql, *arguments)
        if _WRITE.match(sql):
            transaction.on_commit(self._note_commit)
        return result

    def _note_commit(self) -> None:
        self._has_committed = True

    @property
    def has_written(self) -> bool:
        """What was rolled back does not count. What waits for a transaction around the whole request does."""
        return self._has_committed or any(waiting[1] == self._note_commit for waiting in connection.run_on_commit)
