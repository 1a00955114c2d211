from collections.abc import Mapping
from typing import IO, Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework import parsers

from riskstudy import limits
from riskstudy.document import strict_json
from riskstudy.problems import InputError, refusal, refuse_if_any


class JSONParser(parsers.BaseParser):
    """Reads a body as a study file is read, with the same limits."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            data, problems = strict_json.parse(stream.read(limits.FILE_BYTES + 1))
        except InputError as error:
            if error.problems[0].code != "not_a_study":
                raise
            raise refusal(
                "not_json", _("The body is not valid JSON in UTF-8."), place=error.problems[0].place
            ) from None
        refuse_if_any(problems)
        return data


class BodyAsFileParser(parsers.BaseParser):
    """Takes a body of any type as the uploaded `file`."""

    media_type = "*/*"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        upload = SimpleUploadedFile("body", stream.read(limits.FILE_BYTES + 1))
        return parsers.DataAndFiles({}, MultiValueDict({"file": [upload]}))
