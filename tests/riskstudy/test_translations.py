import json
import re

import pytest

from analysis.exhibits.validation_words import WORDS
from riskstudy import translation
from riskstudy.document.study_file import parse_study
from riskstudy.problems import InputError
from scripts.messages import CATALOGUES, ROOT, read_catalogue, source_messages

MARKUP = re.compile(r"%\(\w+\)[a-z]|%[sd%]|</?\w+")


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.fixture(scope="module")
def persian():
    (path,) = (path for path in CATALOGUES if "fa" in path.parts)
    return read_catalogue(path)


def test_every_message_has_its_persian(persian):
    translated = {(each.context, each.id) for each in persian if all(forms(each.string)) and not each.fuzzy}
    missing = [each.id for each in source_messages() if each.id and (each.context, each.id) not in translated]
    assert missing == [], "Run scripts/messages.py, and translate these."


def test_a_translation_keeps_the_placeholders_and_tags(persian):
    differing = [
        each.id
        for each in persian
        for text in forms(each.string)
        if each.id and set(MARKUP.findall(text)) != set(MARKUP.findall(forms(each.id)[-1]))
    ]
    assert differing == []


def test_the_catalogue_compiles(persian):
    assert [message.id for message, _errors in persian.check()] == []


def test_no_message_hides_in_an_f_string(persian):
    """Before Python 3.12 the extractor does not look inside one."""
    paths = (path for package in ("riskstudy", "elicitation", "analysis") for path in (ROOT / package).rglob("*.py"))
    inside = {text for path in paths for text in re.findall(r"\b_\('([^']+)'\)", path.read_text(encoding="utf-8"))}
    assert [text for text in inside if text not in persian] == []


def test_the_validation_tables_words_are_marked():
    rows = json.loads((ROOT / "analysis/consequence/validation.json").read_bytes())
    assert {row[key] for row in rows for key in ("model", "note", "target") if row[key]} == WORDS


def test_a_list_takes_the_readers_punctuation_and_direction():
    assert translation.joined(["A", "B"]) == "A; B"
    with translation.using("fa"):
        assert translation.joined(["A", "B"], ", ") == "\u200fA، B"
        assert translation.joined([]) == ""


def test_pure_packages_speak_persian_without_django():
    with translation.using("fa"), pytest.raises(InputError, match="خالی"):
        parse_study(b"")
