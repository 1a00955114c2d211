"""A page whose script is missing still opens, so nothing else would notice."""

import re
from pathlib import Path

from django.contrib.staticfiles import finders

ROOT = Path(__file__).parents[3]


def test_every_file_that_a_template_names_exists():
    texts = (path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.html"))
    named = {name for text in texts for name in re.findall(r"""{% static ['"]([^'"]+)['"] %}""", text)}
    assert "js/site.js" in named
    assert [name for name in sorted(named) if not finders.find(name)] == []


def test_every_module_that_a_script_imports_exists():
    imported = {
        (path.parent / name).resolve()
        for path in (ROOT / "static" / "js").rglob("*.js")
        for name in re.findall(r'^import .*"(\.[^"]+)";$', path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    assert imported
    assert [path for path in imported if not path.exists()] == []
