"""The docs' two walks through a study, and a client made from the schema, against a live server."""

import importlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from riskstudy.document.study_file import parse_study
from tests.fixtures.api import token_of
from tests.fixtures.worker import wait_until

DOCS = Path(__file__).parents[3] / "docs"

# Three parts “medium” and one part “high” is a triangle about 0.5625, which Onisawa's formula makes a probability.
GAUGE = 10 ** -(2.301 * (0.4375 / 0.5625) ** (1 / 3))
TOP = 1 - 0.99 * (1 - GAUGE)


@pytest.fixture
def run_script(worker, live_server, owner, tmp_path):
    environment = os.environ | {"RISKSTUDY": live_server.url, "TOKEN": token_of(owner), "no_proxy": "localhost"}

    def run_script(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        assert openpyxl.load_workbook(tmp_path / "report.xlsx").sheetnames
        return done.stdout

    return run_script


@pytest.mark.skipif(not all(map(shutil.which, ("bash", "curl", "jq"))), reason="needs bash, curl and jq")
def test_the_walk_with_curl(run_script, tmp_path):
    blocks = re.findall("```sh\n(.*?)```", (DOCS / "api.md").read_text(encoding="utf-8"), re.DOTALL)
    run_script("bash", "-euo", "pipefail", "-c", "".join(blocks))
    assert json.loads((tmp_path / "results.json").read_bytes())["top"]["probability"] == pytest.approx(TOP, rel=1e-9)
    answers = parse_study((tmp_path / "tank.study.json").read_bytes()).elicitation.rounds[0].answers
    assert answers == {"E1": {"GAUGE": "M"}, "E2": {"GAUGE": "H"}}


def test_the_python_script(run_script):
    printed = [float(line.split()[-1]) for line in run_script(sys.executable, DOCS / "api_example.py").splitlines()]
    assert printed == pytest.approx([TOP, 0.01, GAUGE], rel=1e-9)


def test_a_generated_client_runs_a_study(worker, live_server, client, owner, tmp_path, monkeypatch):
    (tmp_path / "schema.json").write_bytes(client.get("/api/schema/").content)
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    options = "--path schema.json --config config.json --meta none --output-path generated"
    command = [sys.executable, "-m", "openapi_python_client", "generate", *options.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True, timeout=300)
    assert not re.search("Unable to|will not be generated", done.stdout + done.stderr)
    monkeypatch.syspath_prepend(tmp_path)
    models = importlib.import_module("generated.models")
    api = importlib.import_module("generated").AuthenticatedClient(live_server.url, token_of(owner))

    def call(name, *address, **options):
        operation = importlib.import_module(f"generated.api.{name.split('_')[0]}.{name}")
        return operation.sync(*address, client=api, **options)

    gate = models.Gate(id="TOP", type_=models.GateType.AND, inputs=["A", "B"])
    events = [models.Event(id="A", label="Pump", probability=0.5), models.Event(id="B", probability=0.2)]
    with api:
        study = call("studies_create", body=models.Document(top="TOP", gates=[gate], events=events))
        assert call("events_update", study.id, "A", body=models.EventPatch(probability=0.1)).label == "Pump"
        run = call("runs_create", study.id, body=models.RunInput())
        wait_until(lambda: call("runs_retrieve", study.id, run.number).results_url)
        results = call("runs_results", study.id, run.number)
        assert isinstance(call("runs_results", study.id, 9), models.Error)
    assert results.top.probability == pytest.approx(0.02)
    assert results.events["A"].birnbaum == pytest.approx(0.2)
