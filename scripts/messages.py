"""Bring the translation catalogues up to date with the source: python scripts/messages.py

It needs no gettext tools. A new message gets an empty translation, on which the tests fail.
"""

import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = sorted(ROOT.glob("riskstudy/locale/*/LC_MESSAGES/django.po"))
KEYWORDS = DEFAULT_KEYWORDS | {
    "Key": None,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
# Babel would fill these with placeholders and the time of day.
UNUSED_HEADERS = re.compile(
    rb'^"(Report-Msgid-Bugs-To|POT?-\w+-Date|Last-Translator|Language-Team|Generated-By):.*\n', re.M
)


def _sources() -> Iterator[tuple[Path, str]]:
    for package in ("riskstudy", "elicitation", "analysis"):
        for path in sorted((ROOT / package).rglob("*.py")):
            yield path, path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "templates").rglob("*.*")):
        # What templatize leaves is only nearly Python: its indentation would stop the tokenizer.
        yield path, "\n".join(line.strip() for line in templatize(path.read_text(encoding="utf-8")).split("\n"))


def source_messages() -> Catalog:
    found = Catalog()
    for path, code in _sources():
        for _line, message, _comments, context in extract("python", io.BytesIO(code.encode()), KEYWORDS):
            found.add(message, locations=[(path.relative_to(ROOT).as_posix(), None)], context=context)
    return found


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def write_catalogue(path: Path, catalogue: Catalog) -> None:
    written = io.BytesIO()
    write_po(written, catalogue, width=0, no_location=True, ignore_obsolete=True, sort_output=True)
    path.write_bytes(UNUSED_HEADERS.sub(b"", written.getvalue()))


def main() -> None:
    template = source_messages()
    for path in CATALOGUES:
        catalogue = read_catalogue(path)
        catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
        write_catalogue(path, catalogue)
        missing = sum(not all(each.string if each.pluralizable else [each.string]) for each in catalogue if each.id)
        print(f"{path.relative_to(ROOT)}: {len(catalogue)} messages, {missing} to translate")


if __name__ == "__main__":
    main()
