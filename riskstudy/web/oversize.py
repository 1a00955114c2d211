"""What is said of a request that is too large to read."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.utils.translation import gettext as _

from riskstudy import limits

TOO_MUCH = (RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent)


def too_large_text() -> str:
    return _(
        "This is too large to send. Files can be at most %(file_size)s MB in all, and a table or a picture less. "
        "A form takes at most %(files)s files, %(fields)s fields and %(text_size)s MB of text."
    ) % {
        "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        "file_size": limits.FILE_BYTES // 2**20,
        "text_size": (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) // 2**20,
        "fields": f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,}",
    }
