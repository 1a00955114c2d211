"""Serve RiskStudy or run its tests, on a machine that has only Python.

    python3 scripts/run.py serve [--host HOST] [--port PORT] [--data-dir DIR]
    python3 scripts/run.py test [--browser] [PYTEST ARGUMENTS]

Any other subcommand of `riskstudy`, such as `analyze`, works too. The first call installs the dependencies in .venv,
and so does the first call with another Python.
"""

from __future__ import annotations  # so that a Python that is too old gets as far as being told

import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
NEWEST_ON_INTEL_MACS = (3, 13)
"""numba's last release for them is 0.62, which is older than Python 3.14."""
_WHICH_PYTHON = "import platform, sys; print(*sys.version_info[:2], platform.machine())"


def why_unsupported(version: tuple[int, int], system: str, machine: str) -> str:
    """Empty where the pinned libraries have wheels."""
    is_intel_mac = (system, machine) == ("darwin", "x86_64")
    newest = NEWEST_ON_INTEL_MACS if is_intel_mac else NEWEST_PYTHON
    if OLDEST_PYTHON <= version <= newest:
        return ""
    oldest, last, this = (".".join(map(str, each)) for each in (OLDEST_PYTHON, newest, version))
    where = " on an Intel Mac, where numba has no later release" if is_intel_mac else ""
    return (
        f"RiskStudy needs Python {oldest} to {last}{where}, and this is {this}. "
        f"Install Python {last}, and run: python{last} scripts/run.py serve"
    )


def is_made_by_this_python() -> bool:
    """Asks .venv itself, whose link may lead nowhere, or to a newer Python than its libraries are for."""
    try:
        said = subprocess.run([PYTHON, "-c", _WHICH_PYTHON], capture_output=True, text=True, check=False).stdout
    except OSError:
        return False
    major, minor = sys.version_info[:2]
    has_libraries = os.name == "nt" or any(ENVIRONMENT.glob(f"lib/python{major}.{minor}*"))
    return has_libraries and said.strip() == f"{major} {minor} {platform.machine()}".strip()


def make_environment() -> None:
    if is_made_by_this_python():
        return
    if ENVIRONMENT.is_symlink():
        sys.exit(f"{ENVIRONMENT} is a link to an environment of another Python. Remove the link, or use that Python.")
    is_old = (ENVIRONMENT / "pyvenv.cfg").exists()
    if is_old:
        print(f"{ENVIRONMENT} was made by another Python, so it is made again.", file=sys.stderr)
    venv.create(ENVIRONMENT, clear=is_old, symlinks=os.name != "nt")


def succeeds(*arguments: str, quietly: bool = False) -> bool:
    output = subprocess.DEVNULL if quietly else sys.stderr
    return subprocess.run([PYTHON, *arguments], cwd=ROOT, stdout=output, stderr=output, check=False).returncode == 0


def install(extra: str) -> None:
    """Install the checkout, unless nothing that bears on the install has changed."""
    inputs = [ROOT / "pyproject.toml", ROOT / "constraints.txt", *sorted(ROOT.glob("riskstudy/locale/*/*/*.po"))]
    fingerprint = hashlib.sha256(bytes(ROOT) + b"".join(path.read_bytes() for path in inputs)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'application'}"
    make_environment()
    if stamp.exists() and stamp.read_text() == fingerprint:
        return
    print(f"Installing RiskStudy's dependencies in {ENVIRONMENT}. This takes a minute or two.", file=sys.stderr)
    if not succeeds("-m", "pip", "--version", quietly=True) and not succeeds("-m", "ensurepip", quietly=True):
        sys.exit("This Python cannot install packages. On Debian and Ubuntu, install python3-venv and try again.")
    project = f".[{extra}]" if extra else "."
    # Most of the libraries' files are never imported, so compiling them all would waste half of the time.
    options = ["-q", "--disable-pip-version-check", "--no-compile"]
    if not succeeds("-m", "pip", "install", *options, "-c", "constraints.txt", "-e", project):
        sys.exit("The install failed, for the reason above. It needs the network once.")
    stamp.write_text(fingerprint)


def pytest_arguments(words: list[str]) -> list[str]:
    if "--browser" in words:
        return [word for word in words if word != "--browser"]
    print("The tests in Chromium are left out, unless you name them or add --browser.", file=sys.stderr)
    return ["--ignore=tests/browser", *words]


def main(words: list[str]) -> int:
    reason = why_unsupported(sys.version_info[:2], sys.platform, platform.machine())
    if reason:
        sys.exit(reason)
    if not words:
        sys.exit(__doc__)
    if words[0] == "test":
        install("test")
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "-n", "logical", "--maxprocesses", "4", *pytest_arguments(words[1:])]
    else:
        install("")
        command = [str(PYTHON), "-m", "riskstudy", *words]
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that a signal to this process reaches the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
