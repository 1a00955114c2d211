"""Break each part of an installation while experts answer, runs are under way and mail goes out.

    python benchmarks/faults.py [FAULT ...]

It starts its own PostgreSQL, Redis, SMTP server, web server and workers on loopback. It exits with 1 on any loss.
"""

import argparse
import subprocess
import sys
import time

from rig.installation import installation
from rig.services import wait_for

EXPERTS, RUNS, DOWN_SECONDS = 10, 2, 3
RECOVERY_SECONDS = 720
"""A mail whose sender died is tried again after ten minutes."""

# Each fault's part, which is killed and started again.
FAULTS = {
    "worker": "worker",
    "redis": "broker",
    "postgresql": "database",
    "mail": "mail",
    "web": "web",
    "serve": "web",
    "twice": None,
    "deadly-run": "worker",
}


class Trial:
    def __init__(self, site):
        from rig.people import Analyst, slow_study

        import riskstudy

        self.site, self.analyst, self.document = site, Analyst(site), slow_study(25)
        self.expected = riskstudy.analyze(self.document, time_limit_seconds=600)

    def survives(self, fault):
        from rig.people import answering, lost_answers

        from elicitation.mail.services import invitations_send
        from elicitation.models import Mail

        round_, study = self.analyst.round(EXPERTS, 20), self.analyst.study(self.document)
        mails = Mail.objects.filter(link__invitation__round=round_)
        with answering(self.site, round_, (0.1, 0.5)) as experts:
            wait_for("answers that could be lost", lambda: all(len(expert.saved) >= 5 for expert in experts))
            for _ in range(1 if fault == "deadly-run" else RUNS):
                self.analyst.start_run(study)
            wait_for("a run to begin", study.runs.filter(state="running").exists)
            if fault == "mail":
                self.site.mail.stop()
            invitations_send(round_=round_, actor=self.analyst.user, site=self.site.address)
            start = time.monotonic()
            self.cause(fault, study.runs, mails)
            wait_for("the runs to end", lambda: not study.runs.filter(ended_at=None).exists(), RECOVERY_SECONDS)
            ends = list(study.runs.values_list("ended_at", "attempts"))
            wait_for("the mail", lambda: not mails.filter(state__in=["waiting", "sending"]).exists(), RECOVERY_SECONDS)
            seconds = time.monotonic() - start
            time.sleep(2)  # for a second delivery to do its harm

        taps = sum(len(expert.waits) for expert in experts)
        arrived = [mail for mail in self.site.mail.received if mail[0].endswith(f"@study{round_.study_id}.example")]
        checks = {
            "answers were lost": taps and not lost_answers(round_, experts),
            "a run ended twice": ends == list(study.runs.values_list("ended_at", "attempts")),
            "a run is wrong": all(self.is_right(run, fault) for run in study.runs.all()),
            "mail is missing": mails.filter(state="sent").count() == len(set(arrived)) == EXPERTS,
            # If its sender dies, nobody knows whether a message went, so it may go again, with the same Message-ID.
            "mail went twice": len(arrived) == EXPERTS or fault == "serve",
            "a log tells secrets": not self.logs_tell(experts),
        }
        failures = [name for name, holds in checks.items() if not holds]
        attempts = "+".join(str(attempts) for _end, attempts in ends)
        print(
            f"{fault:<12}{taps:>6}{attempts:>10}{len(arrived):>7}{seconds:>9.0f}  {'; '.join(failures) or 'ok'}",
            flush=True,
        )
        return not failures

    def cause(self, fault, runs, mails):
        from django.db import connection

        from analysis.services.jobs import MOST_ATTEMPTS
        from analysis.tasks import carry_out_run
        from elicitation.mail.delivery import send_mail

        if fault == "twice":
            for task, rows in ((carry_out_run, runs.all()), (send_mail, mails)):
                for id_ in rows.values_list("pk", flat=True):
                    task.delay(id_)
            return
        part = self.site.parts[FAULTS[fault]]
        for attempt in range(1, MOST_ATTEMPTS + 1 if fault == "deadly-run" else 2):
            if fault == "deadly-run":
                wait_for("the next attempt", runs.filter(state="running", attempts=attempt).exists)
            part.stop()
            time.sleep(DOWN_SECONDS)
            if fault == "mail":
                wait_for("the failure to show", lambda: mails.exclude(last_error="").count() == EXPERTS)
            part.start()
        connection.close()

    def is_right(self, run, fault):
        if fault == "deadly-run":
            return (run.state, run.failure) == ("failed", "worker_lost")
        return run.state == "done" and run.results == self.expected and (fault != "twice" or run.attempts == 1)

    def logs_tell(self, experts):
        from rig.people import REASON

        logs = self.site.logs()
        return any(
            secret in logs for secret in [REASON, self.analyst.token, *(each.link.split("/")[2] for each in experts)]
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("faults", nargs="*", metavar="FAULT", help=f"of: {', '.join(FAULTS)} (default: all)")
    faults = parser.parse_args().faults or list(FAULTS)
    if unknown := set(faults) - set(FAULTS):
        parser.error(f"no such fault: {', '.join(unknown)}")
    single = faults == ["serve"]
    with installation(single=single) as site:
        trial = Trial(site)
        print(f"{'fault':<12}{'taps':>6}{'attempts':>10}{'mails':>7}{'seconds':>9}")
        held = [trial.survives(fault) for fault in faults if single or fault != "serve"]
    if "serve" in faults and not single:
        held.append(subprocess.call([sys.executable, __file__, "serve"]) == 0)
    sys.exit(0 if all(held) else 1)


if __name__ == "__main__":
    main()
