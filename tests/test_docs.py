"""The docs' examples work, and their links lead somewhere."""

import math
import pkgutil
import re
from pathlib import Path

import pytest

import riskstudy
from riskstudy.document.study_file import parse_study
from tests.fixtures.runs import recomputed

ROOT = Path(__file__).parent.parent


def first_block(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_links_lead_to_files():
    broken = [
        (page.name, target)
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
        if not (page.parent / target).exists()
    ]
    assert broken == []


def test_the_modules_and_files_that_are_named_exist():
    def exists(name):
        try:
            return (ROOT / name).exists() if "/" in name else pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            return False

    named = r"`((?:analysis|elicitation|riskstudy)(?:\.\w+)+|(?:analysis|static|tests|benchmarks|scripts)/[\w/.-]+)`"
    missing = [
        (page.name, name)
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
        for name in re.findall(named, page.read_text(encoding="utf-8"))
        if not exists(name) and "hazards" not in name  # the example of a new kind
    ]
    assert missing == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(first_block("python.md", "python"), {})
    probability, problem = capsys.readouterr().out.splitlines()
    assert float(probability) == pytest.approx(recomputed("floating-roof-tank")["top.probability"], rel=1e-9)
    assert "LEAK" in problem


def test_the_study_file_example():
    results = riskstudy.analyze(parse_study(first_block("study-file.md", "json").encode()))
    assert results["top"]["probability"] == pytest.approx(1 - math.exp(-8760e-6) * (1 - 0.2 * 0.03))
