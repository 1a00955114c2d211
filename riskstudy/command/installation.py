"""What the subcommands that work on an installation's data share."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager

from riskstudy.problems import refusal


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data-dir", metavar="DIR", help="for the database and the secret (default: ~/.riskstudy)")


@contextmanager
def installation(arguments: argparse.Namespace) -> Iterator[None]:
    """Start Django on the chosen data folder, and explain a folder or database that cannot be used."""
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    if arguments.data_dir:
        os.environ["RISKSTUDY_DATA_DIR"] = arguments.data_dir
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskstudy.settings")
    try:
        django.setup()
    except OSError as error:
        message = f"The data folder cannot be used: {error.strerror}. Choose another with --data-dir."
        raise refusal("unwritable", message, place=str(error.filename)) from None
    except (ImproperlyConfigured, ValueError) as error:
        raise refusal("bad_setting", f"A setting cannot be used: {error}") from None
    try:
        yield
    except DatabaseError as error:
        raise refusal("no_database", f"The database cannot be used: {str(error).strip()}") from None
