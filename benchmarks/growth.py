"""Time and memory of the main pages and of a run, at the usual size and at ten times it.

    python benchmarks/growth.py [events] [experts] [scenarios] [all]

Events, experts and scenarios grow one at a time, which is ten times the work, and then together among ten times the
studies, which is a hundred times the answers. It exits with 1 if anything grows faster than that.
"""

import os
import random
import re
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import django

USUAL = {"events": 50, "experts": 8, "scenarios": 5, "studies": 100}
WORK = {"events": 10, "experts": 10, "scenarios": 10, "all": 100}
NOISE = 1.25
STUDY_PAGES = ["study", "model", "model-events", "model-outline", "model-bow-tie", "experts", "rounds", "scenarios"]
STUDY_PAGES += ["runs", "measures", "reports", "study-file"]
ROUND_PAGES = ["round", "round-grid", "round-agreement"]
RUN_PAGES = ["run", "run-events", "run-cut-sets", "run-outcomes", "run-robustness", "run-ask-next", "run-zones"]
RUN_PAGES += ["run-risk"]


def study_of(events, experts, scenarios, **_others):
    """The LPG example's event trees and site, with pairs of trains before them. Every expert judges every event."""
    from analysis.examples import examples
    from elicitation.fuzzy.scales import BUILT_IN
    from riskstudy.document.study_file import document_from_data

    data, chance, scale = examples()["lpg-tank"].to_data(), random.Random(1), BUILT_IN["five_triangles"]
    ids = [f"X{number}" for number in range(events)]
    trains = [{"id": f"T{n}", "type": "or", "inputs": ids[n : n + 5]} for n in range(0, events, 5)]
    pairs = [{"id": f"P{n}", "type": "and", "inputs": [f"T{n}", f"T{n + 5}"]} for n in range(0, events, 10)]
    top = {"id": data["top"], "type": "or", "inputs": [pair["id"] for pair in pairs]}
    barriers = [event for event in data["events"] if not event["id"].startswith("BE")]
    kinds = list({each["outcome"]: each for each in data["scenarios"] if "outcome" in each}.values())
    copies = scenarios // len(kinds)
    panel = [{"id": f"E{number}", "score": 1 + number % 5} for number in range(experts)]
    answers = {expert["id"]: {id_: chance.choice(scale.terms[:3]).id for id_ in ids} for expert in panel}
    return document_from_data(
        data
        | {
            "gates": [top, *pairs, *trains],
            "events": [*({"id": id_, "label": f"Part {id_} fails", "elicited": True} for id_ in ids), *barriers],
            "elicitation": {"experts": panel, "rounds": [{"scale": scale.model_dump(), "answers": answers}]},
            "scenarios": [
                kind | {"id": f"{kind['id']}{n}", "share": 1 / copies, "release": own_tank(kind, n)}
                for kind in kinds
                for n in range(copies)
            ],
            "tanks": [data["tanks"][0] | {"id": f"tank{n}", "x_m": 20 * n, "mass_kg": 9e4 + n} for n in range(copies)],
        }
    )


def own_tank(scenario, number):
    return scenario["release"] | {"tank": f"tank{number}"}


def seconds_of(work, tries):
    times = []
    for _try in range(tries):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def page_cost(get, tries):
    """Processor time, and the peak of what is allocated, since a page hardly shows in the size of the process."""
    seconds = seconds_of(get, tries)
    tracemalloc.start()
    get()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 2**20


def run_cost(run, tries):
    """Processor time, and the peak size of the process as Linux reports it."""
    Path("/proc/self/clear_refs").write_text("5")  # starts the peak anew
    seconds = seconds_of(run, tries)
    return seconds, int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def costs(size, analyst, tries=1):
    from django.test import Client
    from django.urls import reverse

    from analysis.models import State
    from analysis.services.run_execution import run_execute
    from analysis.services.runs import run_start
    from analysis.services.studies import study_import
    from riskstudy.studies.access import studies_of
    from riskstudy.studies.services import study_create

    filler = study_of(**USUAL)
    for _study in range(size["studies"] - studies_of(analyst).count()):
        study_create(actor=analyst, document=filler)
    study, client = study_import(actor=analyst, document=study_of(**size)), Client(headers={"Host": "localhost"})
    client.force_login(analyst, "django.contrib.auth.backends.ModelBackend")

    def run():
        started = run_start(study=study, actor=analyst, time_limit_seconds=3600)
        run_execute(run_id=started.pk)
        started.refresh_from_db()
        assert started.state == State.DONE
        assert {"risk", "robustness"} <= set(started.results)

    def get(name, *arguments):
        assert client.get(reverse(name, args=arguments)).status_code == 200, name

    work = {"studies": partial(get, "studies")}
    work |= {name: partial(get, name, study.pk) for name in STUDY_PAGES}
    work |= {name: partial(get, name, study.pk, study.rounds.get().pk) for name in ROUND_PAGES}
    work |= {name: partial(get, name, study.pk, 1) for name in RUN_PAGES}
    return {"a run": run_cost(run, tries)} | {name: page_cost(each, tries) for name, each in work.items()}


def main(chosen):
    from django.core.management import call_command

    from riskstudy.accounts.models import User

    call_command("migrate", verbosity=0)
    analyst, met = User.objects.create_user("analyst"), True
    usual = costs(USUAL, analyst, tries=2)  # the first loads libraries and templates
    for grown in [each for each in WORK if each in chosen]:
        work = WORK[grown]
        print(f"\nTen times as many ({grown}): at most {work} times the cost", flush=True)
        large = costs(USUAL | {key: 10 * USUAL[key] for key in USUAL if grown in (key, "all")}, analyst)
        for name, (seconds, megabytes) in large.items():
            slower, larger = seconds / usual[name][0], megabytes / usual[name][1]
            verdict = "" if max(slower, larger) <= NOISE * work else "MISSED"
            print(
                f"{name:16} {seconds:6.2f} s ×{slower:5.1f}  {megabytes:6.1f} MB ×{larger:5.1f}  {verdict}", flush=True
            )
            met &= not verdict
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for setting in ("DATABASE_URL", "CELERY_BROKER_URL", "RISKSTUDY_URL"):
            os.environ.pop(setting, None)
        os.environ |= {"RISKSTUDY_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "riskstudy.settings"}
        django.setup()
        sys.exit(0 if main(sys.argv[1:] or WORK) else 1)
