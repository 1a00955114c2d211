"""Past a limit, the refusal must name it, and come within 10 s in under 4 GB. python benchmarks/limits.py [WORD ...]

Each input goes to the command, and through the pages of a `riskstudy serve` on loopback. Words choose the inputs whose
names hold them. It reads peak memory as Linux reports it, and exits with 1 if a target is missed.
"""

import html
import os
import re
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from itertools import chain
from pathlib import Path

from rig import oversized
from rig.installation import installation

MOST_SECONDS, MOST_MEGABYTES = 10, 4000
EXAMPLE = Path(__file__).resolve().parents[1] / "analysis" / "examples" / "floating-roof-tank.study.json"
COMMANDS = {"study": ["analyze"], "table": ["analyze", EXAMPLE, "--events"]}
PAGES = {
    "study": "/studies/upload/",
    "table": "/studies/{}/probabilities/import/",
    "pasted table": "/studies/{}/probabilities/import/",
    "outline": "/studies/{}/model/outline/",
    "picture": "/studies/{}/consequences/plan/",
}
# Its name, where it goes, what writes it, and what the refusal must say.
CASES = [
    ("3 GB file", "study", oversized.sparse(3 * 10**9), "50 MB"),
    ("3 GB file", "table", oversized.sparse(3 * 10**9), "10 MB|a table or a picture less"),
    ("3 GB file", "picture", oversized.sparse(3 * 10**9), "a picture less"),
    ("JSON nested 200,000 deep", "study", oversized.repeated("", "[", 200_000, "]" * 200_000), "100 deep"),
    ("JSON of 16 million empty events", "study", oversized.study('"events": [', "{},", 16_000_000, "{}]"), "at most"),
    ("JSON of 490,000 events", "study", oversized.study('"events": [', "{},", 490_000, "{}]"), "100,000 entries"),
    ("JSON of 99,000 events", "study", oversized.study('"events": [', '{"id":"A#"},', 99_000, '{"id":"B"}]'), "50000"),
    ("JSON of 2.9 million wrong values", "study", oversized.gates("1", 29), "must be text"),
    ("JSON of 2.9 million unknown inputs", "study", oversized.gates('"X"', 29), "“X” is not"),
    ("XML nested 200,000 deep", "study", oversized.deep_xml(200_000), "100 deep"),
    ("XML with entities for 10 GB", "study", oversized.entities, "DOCTYPE"),
    ("XML of 12 million tags", "study", oversized.repeated("<opsa-mef>", "<a/>", 12 * 10**6, "</opsa-mef>"), "at most"),
    (
        "XML of 2.9 million wrong tags",
        "study",
        oversized.repeated("<opsa-mef>", "<a/>", 2_900_000, "</opsa-mef>"),
        "is not known",
    ),
    ("xlsx that unpacks to 3 GB", "study", oversized.workbook("<row/>", 500_000_000), "unpacked"),
    ("xlsx that unpacks to 3 GB", "table", oversized.workbook("<row/>", 500_000_000), "unpacked"),
    ("xlsx of a million cells", "table", oversized.workbook(oversized.ROW, 10_000), "filled cells"),
    ("xlsx of 8 million empty rows", "table", oversized.workbook("<row/>", 8_000_000), "too many cells"),
    ("CSV of 2 million rows", "table", oversized.repeated("Event,Probability\n", "A,1\n", 2 * 10**6), "filled rows"),
    ("PNG that unpacks to 3.6 GB", "picture", oversized.picture(30_000), "40 megapixels"),
    ("12 MB of text", "pasted table", oversized.repeated("", "A\t0.1\n", 2 * 10**6), "10 MB"),
    ("40 MB of text", "pasted table", oversized.repeated("", "A\t0.1\n", 7 * 10**6), "25 MB"),
    ("5 MB of text", "outline", oversized.repeated("", "Pump fails\n", 500_000), "at most 400000"),
]


def by_command(kind, path):
    command = [sys.executable, "-m", "riskstudy", *COMMANDS[kind], path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        said = process.stderr.read()
        _pid, status, usage = os.wait4(process.pid, 0)
    return os.waitstatus_to_exitcode(status) == 2, said, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


class Uploader:
    """Sends a whole form before it reads the answer, as a browser without JavaScript does."""

    def __init__(self, site):
        from django.test import Client
        from rig.people import Analyst

        from analysis.services.studies import study_import
        from riskstudy.library import load

        analyst, client = Analyst(site), Client()
        client.force_login(analyst.user, "django.contrib.auth.backends.ModelBackend")
        self.study = study_import(actor=analyst.user, document=load(EXAMPLE))
        self.port, self.process = site.port, Path(f"/proc/{site.parts['web'].running.pid}")
        self.headers = {
            "Cookie": f"sessionid={client.cookies['sessionid'].value}; csrftoken={'a' * 32}",
            "X-CSRFToken": "a" * 32,
            "Content-Type": "multipart/form-data; boundary=EDGE",
        }

    def __call__(self, kind, path):
        field = 'name="text"' if kind in ("pasted table", "outline") else 'name="file"; filename="large"'
        head, tail = f"--EDGE\r\nContent-Disposition: form-data; {field}\r\n\r\n".encode(), b"\r\n--EDGE--\r\n"
        headers = self.headers | {"Content-Length": len(head) + path.stat().st_size + len(tail)}
        (self.process / "clear_refs").write_text("5")  # starts the peak anew
        before = self.processor_seconds()
        line = HTTPConnection("127.0.0.1", self.port, timeout=300)
        with path.open("rb") as file:
            body = chain([head], iter(lambda: file.read(2**20), b""), [tail])
            line.request("POST", PAGES[kind].format(self.study.pk), body, headers)
        response = line.getresponse()
        page = re.sub(r"<div [^>]* hidden>.*", "", response.read().decode())
        shown = re.findall(r'<div class="(?:alert alert-danger|field-error)".*?</div>', page, re.DOTALL)
        peak = int(re.search(r"VmHWM:\s*(\d+)", (self.process / "status").read_text())[1])
        said = page if response.status == 413 else " ".join(shown)
        said = html.unescape(re.sub("<.*?>", "", said))
        return response.status in (200, 413), said, self.processor_seconds() - before, peak / 1024

    def processor_seconds(self):
        user, system = (self.process / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def is_met(title, send, kind, path, expected):
    start = time.perf_counter()
    is_refused, said, processor, megabytes = send(kind, path)
    seconds = time.perf_counter() - start
    is_clear = is_refused and re.search(expected, said)
    met = bool(is_clear) and seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    print(
        f"{title:60} {seconds:5.1f} s ({processor:4.1f} s of CPU) {megabytes:5.0f} MB {'' if met else 'MISSED'}",
        flush=True,
    )
    if not is_clear:
        print("    It said:", " ".join(said.split())[:300])
    return met


def main(words):
    results = []
    with tempfile.TemporaryDirectory() as folder, installation(single=True) as site:
        path, upload = Path(folder) / "large", Uploader(site)
        for name, kind, write, expected in CASES:
            if not words or any(word in name for word in words):
                write(path)
                if kind in COMMANDS:
                    results.append(is_met(f"{name}, as {kind}, by command", by_command, kind, path, expected))
                results.append(is_met(f"{name}, as {kind}, by page", upload, kind, path, expected))
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
