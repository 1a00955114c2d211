"""Keep what this release stores, for tests/test_releases.py to open in every later one.

    python scripts/keep_release.py NAME

Run it once for each release that changes a stored format. Never change what it has kept.
"""

import json
import os
import sys
import tempfile
import zipfile
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parent.parent


def fill_database() -> dict[str, object]:
    """Returns what the test needs to know of it."""
    from django.core.management import call_command

    from analysis.examples import examples
    from analysis.services.report_execution import report_execute
    from analysis.services.reports import report_start
    from analysis.services.run_execution import run_execute
    from analysis.services.runs import run_start
    from analysis.services.studies import study_import
    from elicitation.fuzzy.scales import BUILT_IN
    from elicitation.invitations.selectors import round_contacts
    from elicitation.rounds.services import round_open
    from riskstudy.accounts.models import User
    from riskstudy.studies.services import study_update
    from tests.analysis.exchange.whole_studies import every_key

    call_command("migrate", verbosity=0)
    analyst = User.objects.create_user("analyst")
    for name in ("acetone-tank", "floating-roof-tank"):
        study = study_import(actor=analyst, document=examples()[name])
        study = study_update(study=study, actor=analyst, title=f"{study.title} (kept)")
        run = run_start(study=study, actor=analyst)
        run_execute(run_id=run.pk)
    run.refresh_from_db()
    report_execute(report_id=report_start(run=run, actor=analyst, format="xlsx", language="en").pk)
    round_ = round_open(study=study, actor=analyst, scale=BUILT_IN["five_triangles"])
    whole = study_import(actor=analyst, document=every_key())
    return {"expert_link": round_contacts(round_, "")[0].address, "study_with_every_key": whole.pk}


def main(kept: Path, data: Path) -> None:
    sys.path.insert(0, str(ROOT))
    for name in ("DATABASE_URL", "CELERY_BROKER_URL"):
        os.environ.pop(name, None)
    os.environ |= {"RISKSTUDY_DATA_DIR": str(data), "DJANGO_SETTINGS_MODULE": "riskstudy.settings"}
    django.setup()

    from django.db import connection

    from riskstudy.command import main as riskstudy
    from riskstudy.document.study_file import write_study
    from riskstudy.storage.backup import backup_write
    from tests.analysis.exchange.whole_studies import every_key

    kept.mkdir(parents=True)
    facts = fill_database()
    facts["rows"] = backup_write(kept / "backup.zip")
    (kept / "facts.json").write_text(json.dumps(facts, indent=1) + "\n")
    connection.close()
    with zipfile.ZipFile(kept / "data-folder.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in data.iterdir():
            archive.write(path, path.name)
    (kept / "study.json").write_bytes(write_study(every_key()))
    for language in ("en", "fa"):
        workbook = kept / f"study.{language}.xlsx"
        riskstudy(["convert", str(kept / "study.json"), "-o", str(workbook), "--language", language])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(ROOT / "tests/data/releases" / sys.argv[1], Path(scratch))
