"""Seeded cases. FUZZ_TIMES=100 tries a hundred times as many, and FUZZ_SEED tries others."""

import json
import os
import random
import traceback

from riskstudy.command.summary import summary
from riskstudy.document.study_file import parse_study, write_study
from riskstudy.library import analyze
from riskstudy.problems import InputError

NUMBERS = [0, 1, 2, 3, -1, 0.5, 0.999999999999, 1e-3, 1e-9, 1e-30, 1e-300, 5e-324, 100, 1e4, 1e6, 1e9, 1e18, 1e308]
TEXTS = ["", " ", "x", "%(id)s {0}", "<b>&", "\u200f۱۲", "\x00", "\ud800", "a\nb", "x" * 300, "1e999", "²"]


def try_cases(count, make, read):
    """Each input that `make` draws must be read or refused with a reason, and both must happen."""
    outcomes, faults = set(), {}
    for number in range(int(count * float(os.environ.get("FUZZ_TIMES", "1")))):
        given = make(random.Random(f"{os.environ.get('FUZZ_SEED', '')}/{number}"))
        try:
            read(given)
            outcomes.add("read")
        except InputError as error:
            is_explained = error.problems and all(problem.message for problem in error.problems)
            outcomes.add("refused" if is_explained else "refused with no reason")
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults.setdefault((place.filename, place.lineno), f"Case {number}: {given!r}\n{traceback.format_exc(-4)}")
    assert not faults, "\n".join(faults.values())
    assert outcomes == {"read", "refused"}


def require_kept(document):
    """What a reader lets through must pass the study's own checks, and read back the same."""
    try:
        assert parse_study(write_study(document)) == document
    except InputError as error:
        raise AssertionError(error) from None


def require_sound(document):
    """Its results are plain JSON with true probabilities, and can be put into words."""
    require_kept(document)
    results = analyze(document, time_limit_seconds=20, memory_limit_mb=256)
    json.dumps(results, allow_nan=False)
    assert summary(document, results)
    for node in (*results["gates"].values(), *results["events"].values(), *results.get("outcomes", {}).values()):
        assert node["probability"] is None or node["probability"] >= 0
    assert all(gate["probability"] is None or gate["probability"] <= 1 for gate in results["gates"].values())
