from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from riskstudy.problems import InputError


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button with no fields: show a service's refusal on the next page, and carry on after the block."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))
