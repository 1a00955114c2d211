"""scripts/run.py, the README's first command."""

import importlib.util
import os
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="stands a shell script in for another Python")


@pytest.fixture
def script(tmp_path):
    """With an environment of its own, and a list of its calls of pip in place of them."""
    spec = importlib.util.spec_from_file_location("run", Path(__file__).parent.parent / "scripts/run.py")
    spec.loader.exec_module(script := importlib.util.module_from_spec(spec))
    script.ENVIRONMENT, script.PYTHON, script.calls = tmp_path / ".venv", tmp_path / ".venv/bin/python", []
    script.succeeds = lambda *arguments, quietly=False: script.calls.append(arguments) or True
    script.install("")
    (script.ENVIRONMENT / "library").touch()
    return script


def installs(script):
    return sum("install" in call for call in script.calls)


def another_version(script):
    script.PYTHON.unlink()
    script.PYTHON.write_text("#!/bin/sh\necho 3 10 x86_64\n")
    script.PYTHON.chmod(0o755)


def removed(script):
    script.PYTHON.unlink()
    script.PYTHON.symlink_to(script.ENVIRONMENT / "gone")


def upgraded_in_place(script):
    next(script.ENVIRONMENT.glob("lib/python3*")).rename(script.ENVIRONMENT / "lib/python3.10")


def test_the_same_python_keeps_the_environment(script):
    script.install("")
    assert installs(script) == 1
    assert (script.ENVIRONMENT / "library").exists()


@pytest.mark.parametrize("change", [another_version, removed, upgraded_in_place])
def test_another_python_makes_it_again(script, change):
    change(script)
    script.install("")
    assert installs(script) == 2
    assert not (script.ENVIRONMENT / "library").exists()
    assert script.is_made_by_this_python()


def test_an_environment_that_is_only_linked_to_is_never_emptied(script, tmp_path):
    another_version(script)
    script.ENVIRONMENT.rename(tmp_path / "shared")
    script.ENVIRONMENT.symlink_to(tmp_path / "shared")
    with pytest.raises(SystemExit, match="is a link"):
        script.install("")
    assert (tmp_path / "shared/library").exists()


@pytest.mark.parametrize(
    ("version", "system", "machine", "words"),
    [
        ((3, 10), "linux", "x86_64", "needs Python 3.11 to 3.14, and this is 3.10"),
        ((3, 15), "win32", "AMD64", "needs Python 3.11 to 3.14, and this is 3.15"),
        ((3, 14), "darwin", "x86_64", "needs Python 3.11 to 3.13 on an Intel Mac"),
    ],
)
def test_a_python_without_wheels_is_refused_in_words(script, version, system, machine, words):
    assert words in script.why_unsupported(version, system, machine)
    assert not script.why_unsupported((3, 13), system, machine)
    assert not script.why_unsupported((3, 14), "darwin", "arm64")
