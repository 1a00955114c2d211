import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest
from django.apps import apps
from django.conf import settings
from django.core.management import call_command

from riskstudy.problems import InputError
from riskstudy.storage.backup import backup_restore, backup_write
from riskstudy.studies.models import Study
from tests.fixtures.server import plain_environment, run_command, serving

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    def plain(value):
        return bytes(value) if isinstance(value, memoryview) else value

    return {
        model._meta.label: [[*map(plain, row)] for row in model.objects.order_by("pk").values_list()]
        for model in apps.get_models()
        if model.__module__.startswith(("riskstudy", "elicitation", "analysis"))
    }


def empty_the_database():
    call_command("flush", interactive=False, verbosity=0)


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (files | change(files)).items():
            archive.writestr(name, content)
    return path


@pytest.fixture
def backup(floating_roof, finished_run, tmp_path, monkeypatch):
    monkeypatch.setattr("analysis.services.runs.enqueue", lambda *arguments: None)
    finished_run(floating_roof)
    backup_write(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_everything_survives_a_move_to_sqlite_and_back(backup, tmp_path, make_study):
    """Where the tests run on PostgreSQL, this moves an installation both ways."""
    before, folder, again = everything(), tmp_path / "other", tmp_path / "again.zip"
    assert all(before[label] for label in ("analysis.Run", "elicitation.Answer", "accounts.User"))
    assert run_command("restore", backup, "--data-dir", folder).returncode == 0
    assert run_command("backup", again, "--data-dir", folder).returncode == 0
    empty_the_database()
    assert backup_restore(again) == settings.SECRET_KEY
    assert everything() == before
    assert make_study().pk > before["studies.Study"][-1][0]
    assert os.name == "nt" or again.stat().st_mode & 0o077 == 0


def test_nothing_is_restored_over_data(backup):
    before = everything()
    with pytest.raises(InputError, match="holds data already"):
        backup_restore(backup)
    assert everything() == before


def newer_manifest(files):
    manifest = json.loads(files["manifest.json"])
    return {"manifest.json": json.dumps(manifest | {"migrations": [*manifest["migrations"], ["studies", "9999_next"]]})}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda files: {"elicitation.answer.jsonl": files["elicitation.answer.jsonl"].partition(b"\n")[2]}, "rows"),
        (lambda files: {"analysis.run.jsonl": files["analysis.run.jsonl"][:100]}, "damaged"),
        (lambda files: {"manifest.json": "[]"}, "damaged"),
        (newer_manifest, "newer release"),
    ],
)
def test_a_damaged_or_newer_backup_restores_nothing(backup, change, reason):
    empty_the_database()
    with pytest.raises(InputError, match=reason):
        backup_restore(rewritten(backup, change))
    assert not any(everything().values())


def test_serve_backs_up_before_it_migrates_and_refuses_newer_data(backup, tmp_path):
    folder = tmp_path / "data"
    run_command("restore", backup, "--data-dir", folder)
    environment = plain_environment() | {"RISKSTUDY_DATA_DIR": str(folder)}
    older = [sys.executable, settings.PAGES_DIR / "manage.py", "migrate", "analysis", "zero", "--skip-checks", "-v0"]
    subprocess.run(older, env=environment, check=True)
    with serving(folder):
        (taken,) = folder.glob("before-upgrade-*.zip")
    assert "analysis.run.jsonl" not in zipfile.ZipFile(taken).namelist()
    empty_the_database()
    backup_restore(taken)
    assert Study.objects.get().runs.count() == 0

    with closing(sqlite3.connect(folder / "riskstudy.sqlite3")) as database, database:
        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('next', '0001', '2030-01-01')")
    refused = run_command("serve", "--port", "0", "--data-dir", folder)
    assert refused.returncode == 2
    assert "newer release" in refused.stderr
