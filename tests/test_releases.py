"""What each release stored still opens whole. scripts/keep_release.py made the files, and they never change."""

import json
import re
import zipfile
from pathlib import Path

import pytest
from django.apps import apps

import riskstudy
from analysis.models import Report, Run
from analysis.services.report_selectors import report_file
from analysis.services.studies import document_for_file
from riskstudy.accounts.models import User
from riskstudy.storage.backup import backup_restore
from riskstudy.studies.models import Study
from tests.fixtures.server import run_command, serving

pytestmark = pytest.mark.parametrize(
    "kept", sorted((Path(__file__).parent / "data/releases").iterdir()), ids=lambda path: path.name
)


@pytest.mark.parametrize("name", ["study.json", "study.en.xlsx", "study.fa.xlsx"])
def test_a_file_opens_whole(kept, name):
    assert riskstudy.load(kept / name).to_data() == json.loads((kept / "study.json").read_bytes())


def test_a_data_folder_is_served_and_opens_whole(kept, tmp_path, transactional_db, client_of):
    zipfile.ZipFile(kept / "data-folder.zip").extractall(tmp_path / "data")
    with serving(tmp_path / "data"):
        assert run_command("backup", tmp_path / "backup.zip", "--data-dir", tmp_path / "data").returncode == 0
    backup_restore(tmp_path / "backup.zip")
    facts = assert_whole(kept)

    client = client_of(User.objects.get())
    assert client.get(facts["expert_link"] + "questions/").status_code == 200
    for run in Run.objects.all():
        page = client.get(run.get_absolute_url()).text
        tabs = re.findall(r'href="([^"]+)"', re.search(r'<nav class="run-tabs.*?</nav>', page, re.DOTALL)[0])
        for address in [*tabs, f"/studies/{run.study_id}/model/history/"]:
            assert client.get(address, follow=True).status_code == 200, address
    report = Report.objects.get()
    reports = f"/studies/{report.run.study_id}/reports/"
    assert f'href="{reports}{report.pk}/"' in client.get(reports).text
    assert client.get(f"{reports}{report.pk}/").content == report_file(report)


def test_a_backup_restores_whole(kept, transactional_db):
    backup_restore(kept / "backup.zip")
    assert_whole(kept)


def assert_whole(kept):
    facts = json.loads((kept / "facts.json").read_bytes())
    assert {label: apps.get_model(label).objects.count() for label in facts["rows"]} == facts["rows"]
    whole = document_for_file(Study.objects.get(pk=facts["study_with_every_key"]), reader=User.objects.get())
    stored, uploaded = whole.to_data(), json.loads((kept / "study.json").read_bytes())
    stored["site_plan"]["image"] = uploaded["site_plan"]["image"]  # an upload renames the picture by its content
    assert stored == uploaded
    for run in Run.objects.all():
        assert run.document.checksum() == run.checksum
        assert riskstudy.analyze(run.document)["top"]["probability"] == pytest.approx(run.top_probability, rel=1e-12)
    assert report_file(Report.objects.get()).startswith(b"PK")
    return facts
