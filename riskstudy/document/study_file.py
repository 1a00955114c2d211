"""Read and write the study file."""

import json
from collections.abc import Iterable
from itertools import islice
from typing import Any

from pydantic import ValidationError

from riskstudy import limits
from riskstudy.document import checks, shape_problems, strict_json
from riskstudy.document.schema import FORMAT, Document
from riskstudy.problems import InputError, Problem, refusal, refuse_if_any
from riskstudy.translation import gettext as _

_ERRORS_WORDED = 10_000
_SAMPLED_ENTRIES = 50


def parse_study(content: bytes, *, finished: bool = False) -> Document:
    """The study in a file's bytes. With `finished`, what an analysis would refuse is told in the same pass."""
    data, problems = strict_json.parse(content)
    return _checked(data, problems, finished)


def document_from_data(data: object, *, finished: bool = False) -> Document:
    """The study in a dictionary with the keys of a study file."""
    return _checked(data, [], finished)


def _checked(data: Any, earlier: Iterable[Problem], finished: bool) -> Document:
    _require_format(data)
    try:
        document = Document.model_validate(data)
    except ValidationError as error:
        if error.error_count() > _ERRORS_WORDED:
            raise InputError(_sample_of_problems(data)) from None
        rest = shape_problems.salvage(error, data)
        raise InputError(
            [*earlier, *shape_problems.describe(error, data), *(checks.faults(rest) if rest else [])]
        ) from None
    faults = checks.faults(document)
    gaps = checks.gaps(document) if finished and len(faults) <= limits.PROBLEMS_TOLD else []
    refuse_if_any([*earlier, *faults, *gaps])
    return document


def _sample_of_problems(data: dict[str, Any]) -> list[Problem]:
    """Pydantic gives its errors all or none, and millions take gigabytes. So the start of each list is read again."""
    sample, problems = _shortened(data), []
    try:
        Document.model_validate(sample)
    except ValidationError as error:
        if error.error_count() <= _ERRORS_WORDED:
            problems = list(islice(shape_problems.describe(error, sample), limits.PROBLEMS_TOLD))
    message = _("The file has more than %(count)s problems, and they are not all listed.")
    return [*problems, Problem("too_many_problems", "", message % {"count": f"{_ERRORS_WORDED:,}"})]


def _shortened(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _shortened(value[key]) for key in islice(value, _SAMPLED_ENTRIES)}
    return [_shortened(each) for each in value[:_SAMPLED_ENTRIES]] if isinstance(value, list) else value


def _require_format(data: Any) -> None:
    if not isinstance(data, dict) or "format" not in data:
        message = _('This is not a study file: one holds the key "format": "%(format)s".') % {"format": FORMAT}
        raise refusal("not_a_study", message, place="format")
    if data["format"] != FORMAT:
        message = _("The format is “%(found)s”, and this version of RiskStudy reads “%(format)s”.")
        raise refusal("not_a_study", message % {"found": str(data["format"])[:80], "format": FORMAT}, place="format")


def write_study(document: Document) -> bytes:
    return (json.dumps(document.to_data(), ensure_ascii=False, indent=1) + "\n").encode()
