"""A backup is a zip of a manifest, the secret, and each table as lines of JSON. It fits any of our databases."""

import base64
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Model
from django.utils import timezone

from riskstudy.problems import InputError, refusal
from riskstudy.storage.migrations import Shape, latest_shape, migrate_to, models_of, refuse_if_newer, stored_shape
from riskstudy.version import __version__
from riskstudy.whole_file import written_whole

FORMAT = "riskstudy-backup/1"
ROWS_AT_ONCE = 50
"""Few, as one row may hold a large run or report."""

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, ValidationError)


def backup_write(path: Path) -> dict[str, int]:
    """Write the data as it is at one moment, while the server goes on working. Returns each table's rows."""
    shape = stored_shape()
    refuse_if_newer(shape)
    if not shape:
        raise refusal("no_data", f"There is no data to back up in {connection.settings_dict['NAME']}.")
    with (
        written_whole(path, private=True) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        _snapshot(),
    ):
        rows = {model._meta.label_lower: _write_table(archive, model) for model in models_of(shape)}
        manifest = {"format": FORMAT, "version": __version__, "made_at": timezone.now().isoformat()}
        archive.writestr("manifest.json", json.dumps(manifest | {"migrations": sorted(shape), "rows": rows}, indent=1))
        archive.writestr("secret", settings.SECRET_KEY)
    return rows


@contextmanager
def _snapshot() -> Iterator[None]:
    # Not atomic(): on SQLite that takes the write lock, and experts' taps would wait for the backup.
    isolation = " ISOLATION LEVEL REPEATABLE READ" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" + isolation)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> int:
    count = 0
    with archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as table:
        for row in model._base_manager.order_by("pk").values().iterator(ROWS_AT_ONCE):
            table.write(json.dumps(row, default=_as_text).encode() + b"\n")
            count += 1
    return count


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


def backup_restore(path: Path) -> str:
    """Fill an empty installation, all or nothing, and bring it up to this release. Returns the backup's secret."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest, secret = json.loads(archive.read("manifest.json")), archive.read("secret").decode()
            if manifest["format"] != FORMAT:
                raise refusal("newer_release", "This backup's format is that of a newer release.", place=str(path))
            shape = {(label, name) for label, name in manifest["migrations"]}
            refuse_if_newer(shape, str(path))
            _make_empty_tables(shape)
            _load(archive, models_of(shape), manifest["rows"])
    except InputError:
        raise
    except OSError as error:
        raise refusal("unreadable", f"The file cannot be read: {error.strerror}.", place=str(path)) from None
    except (*_DAMAGE, DataError, IntegrityError) as error:
        message = f"This is not a RiskStudy backup, or it is damaged ({error}). Nothing was restored."
        raise refusal("damaged", message, place=str(path)) from None
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    return secret


def _make_empty_tables(shape: Shape) -> None:
    stored = stored_shape()
    refuse_if_newer(stored)
    if any(model._base_manager.exists() for model in models_of(stored) if model.__name__ in ("User", "Study")):
        message = "This installation holds data already. Restore into a new data folder, or an empty database."
        raise refusal("not_empty", message, place=str(connection.settings_dict["NAME"]))
    if stored - shape:
        migrate_to({(label, None) for label, _name in latest_shape()})
    migrate_to(dict(sorted(shape)).items())


@transaction.atomic
def _load(archive: zipfile.ZipFile, models: list[type[Model]], counts: dict[str, int]) -> None:
    with connection.cursor() as cursor:
        for model in models:
            # A server that was started on the empty installation has left its first-account link.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
        for model in models:
            label = model._meta.label_lower
            with archive.open(f"{label}.jsonl") as table:
                _load_table(iter(table), model)
            if model._base_manager.count() != counts[label]:
                raise ValueError(f"{label} should have {counts[label]} rows")
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _load_table(lines: Iterator[bytes], model: type[Model]) -> None:
    fields = model._meta.concrete_fields
    for field in fields:
        # Keep the stored times. These fields belong to a copy of the model, made for this restore.
        vars(field).update(auto_now=False, auto_now_add=False)
    while rows := [json.loads(line) for line in islice(lines, ROWS_AT_ONCE)]:
        model._base_manager.bulk_create(
            model(**{field.attname: field.to_python(row[field.attname]) for field in fields}) for row in rows
        )
