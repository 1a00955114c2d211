"""200 experts answer at once while an analysis runs; and a queue of runs on one worker, then on two.

    python benchmarks/load.py sqlite|postgresql|workers

It starts its own servers on loopback, and exits with 1 if a target is missed.
"""

import argparse
import sys
import time
from statistics import median, quantiles

from rig.installation import installation
from rig.services import wait_for

EXPERTS, EVENTS, PAUSE, SECONDS = 200, 50, (2, 5), 60
TARGET_MS, TARGET_GAIN, QUEUED_RUNS = 300, 1.6, 16


def taps_under_load(site):
    from rig.people import Analyst, answering, lost_answers, slow_study

    analyst = Analyst(site)
    round_, study = analyst.round(EXPERTS, EVENTS), analyst.study(slow_study(3000))
    run = analyst.start_run(study)
    wait_for("the analysis", run.filter(stage="simulating").exists)
    with answering(site, round_, PAUSE) as experts:
        time.sleep(SECONDS)
        ran_throughout = run.filter(state="running").exists()
    waits = [1000 * wait for expert in experts for wait in expert.waits]
    lost, high = lost_answers(round_, experts), quantiles(waits, n=20)[-1]
    print(f"{len(waits)} taps, {lost} lost. In ms: median {median(waits):.0f}, 95 % {high:.0f}, most {max(waits):.0f}.")
    print(f"The analysis ran throughout: {ran_throughout}.")
    return ran_throughout and not lost and high <= TARGET_MS


def two_workers(site):
    from rig.people import Analyst

    from analysis.examples import examples
    from analysis.services.studies import study_import
    from riskstudy.workers import workers_by_queue

    analyst = Analyst(site)
    study = study_import(actor=analyst.user, document=examples()["lpg-tank"])

    def queue_seconds(count):
        start = time.perf_counter()
        for _ in range(count):
            analyst.start_run(study)
        wait_for("the queue", lambda: not study.runs.filter(ended_at=None).exists(), 600)
        return time.perf_counter() - start

    queue_seconds(2)  # each worker's first run loads the chemistry libraries
    one = queue_seconds(QUEUED_RUNS)
    site.add_service("worker", "-2")
    wait_for("the second worker", lambda: workers_by_queue()["analysis"] == 2)
    queue_seconds(8)
    two = queue_seconds(QUEUED_RUNS)
    print(
        f"{QUEUED_RUNS} runs of the LPG example: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times."
    )
    return one / two >= TARGET_GAIN and not study.runs.exclude(state="done").exists()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["sqlite", "postgresql", "workers"])
    what = parser.parse_args().what
    with installation(single=what == "sqlite") as site:
        met = two_workers(site) if what == "workers" else taps_under_load(site)
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
