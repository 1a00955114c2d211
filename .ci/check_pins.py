"""See that constraints.txt pins every dependency to a wheel, on each Python and system that scripts/run.py accepts."""

import re
import runpy
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINTS = ROOT / "constraints.txt"
# By uv's name: sys.platform and platform.machine().
SYSTEMS = {
    "x86_64-manylinux_2_28": ("linux", "x86_64"),
    "aarch64-manylinux_2_28": ("linux", "aarch64"),
    "x86_64-pc-windows-msvc": ("win32", "AMD64"),
    "aarch64-apple-darwin": ("darwin", "arm64"),
    "x86_64-apple-darwin": ("darwin", "x86_64"),
}


def pins(text: str) -> set[str]:
    return set(re.findall(r"^\S+==\S+", text, re.MULTILINE))


def fault(requirements: Path, python: str, system: str) -> str:
    command = [sys.executable, "-m", "uv", "pip", "compile", requirements, "-c", CONSTRAINTS, "--only-binary", ":all:"]
    command += ["--python-version", python, "--python-platform", system, "--no-python-downloads"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        return done.stderr
    loose = pins(done.stdout) - pins(CONSTRAINTS.read_text())
    return f"not pinned: {', '.join(sorted(loose))}" if loose else ""


def main(folder: Path) -> bool:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [each for extra in project["optional-dependencies"].values() for each in extra]
    (requirements := folder / "requirements.in").write_text("\n".join(project["dependencies"] + extras))
    start, failed = runpy.run_path(str(ROOT / "scripts/run.py")), False
    for minor in range(start["OLDEST_PYTHON"][1], start["NEWEST_PYTHON"][1] + 1):
        for system, names in SYSTEMS.items():
            if not start["why_unsupported"]((3, minor), *names):
                found = fault(requirements, f"3.{minor}", system)
                print(f"Python 3.{minor} on {system}: {found or 'all wheels'}")
                failed |= bool(found)
    return failed


with tempfile.TemporaryDirectory() as scratch:
    sys.exit(main(Path(scratch)))
