"""What `import riskstudy` offers. It needs no server, account or database."""

import warnings
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from analysis import calculation
from analysis.calculation.budgets import DEFAULT_MEGABYTES, DEFAULT_SECONDS, start_budget
from analysis.exchange.files import read_files
from riskstudy import limits
from riskstudy.document.checks import require_analysable
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError, Problem, refusal
from riskstudy.translation import gettext as _

__all__ = ["Document", "InputError", "Problem", "analyze", "load"]


def load(*paths: str | PathLike[str], top: str | None = None) -> Document:
    """Read a study file, a workbook, or the files of one Open-PSA model. Raises InputError with every problem found.

    A sheet or column that is no part of a study is told of with a warning.
    """
    notes: list[str] = []
    document = read_files([named_content(path) for path in paths], top, note=notes.append)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return document


def analyze(
    study: Document | Mapping[str, Any],
    *,
    time_limit_seconds: float = DEFAULT_SECONDS,
    memory_limit_mb: int = DEFAULT_MEGABYTES,
    progress: Callable[[str, float], None] | None = None,
) -> calculation.Results:
    """Analyse a loaded study, or a dictionary with the keys of a study file. Raises InputError."""
    if isinstance(study, Document):
        require_analysable(study)
    else:
        study = document_from_data(study, finished=True)
    return calculation.analyze(study, start_budget(time_limit_seconds, memory_limit_mb, progress=progress))


def named_content(path: str | PathLike[str]) -> tuple[str, bytes]:
    """A file's name and bytes: of a huge one, only enough for its reader to refuse it."""
    try:
        with Path(path).open("rb") as file:
            return Path(path).name, file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        message = _("The file cannot be read: %(reason)s.") % {"reason": error.strerror}
        raise refusal("unreadable", message, place=str(path)) from None
