import copy
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.examples import examples
from riskstudy import limits
from riskstudy.document import checks
from riskstudy.document.study_file import document_from_data, parse_study, write_study
from riskstudy.problems import InputError
from tests.fixtures.people import SMALL_STUDY


def problems_in(content, **options):
    with pytest.raises(InputError) as refused:
        parse_study(content if isinstance(content, bytes) else json.dumps(content).encode(), **options)
    return refused.value.problems


@pytest.mark.parametrize("name", examples())
def test_a_study_comes_back_as_it_was_written(name):
    assert parse_study(write_study(examples()[name])) == examples()[name]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_and_windows_line_ends_read_alike(encoding):
    study = SMALL_STUDY | {"title": "سرریز مخزن"}
    text = json.dumps(study, ensure_ascii=False, indent=2).replace("\n", "\r\n")
    assert parse_study(text.encode(encoding)) == document_from_data(study)


def test_all_problems_come_at_once_each_with_its_place():
    study = SMALL_STUDY | {
        "titel": "x",
        "gates": [
            {"id": "TOP", "type": "or", "inputs": ["LOOP", "VALV"]},
            {"id": "LOOP", "type": "nand", "inputs": ["TOP"]},
        ],
        "events": [
            {"id": "VALVE", "probability": 1.5},
            {"id": "GAUGE", "possibility": [0.5, 0.2, 0.7]},
            {"id": "GAUGE", "probability": "0.1"},
        ],
    }
    told = {(problem.code, problem.place): problem.message for problem in problems_in(study)}
    assert set(told) == {
        ("unknown_key", "titel"),
        ("wrong_type", "Gate LOOP, type"),
        ("wrong_type", "Event GAUGE, probability"),
        ("doubled_id", "Event GAUGE"),
        ("unknown_id", "Gate TOP"),
        ("cycle", "Gate TOP"),
        ("out_of_range", "Event VALVE"),
        ("bad_fuzzy_number", "Event GAUGE"),
    }
    assert "TOP → LOOP → TOP" in told["cycle", "Gate TOP"]
    assert "“title”" in told["unknown_key", "titel"]
    assert "“VALVE”" in told["unknown_id", "Gate TOP"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "not_a_study"),
        (b"PK\x03\x04\xff\xfe", "not_a_study"),
        (b"[1, 2]", "not_a_study"),
        (b'{"format": "riskstudy/2"}', "not_a_study"),
        (b'{"format": "riskstudy/1",}', "not_a_study"),
        (b"[" * 200_000, "too_large"),
        (b'{"format": "riskstudy/1", "events": [{"id": "A", "probability": 0.1, "probability": 0.2}]}', "doubled_key"),
        (b'{"format": "riskstudy/1", "events": [{"id": "A", "probability": NaN}]}', "wrong_type"),
        (b'{"format": "riskstudy/1", "events": [{"id": "A", "probability": true}]}', "wrong_type"),
        (
            b'{"format": "riskstudy/1", "events": [{"id": "A", "probability": 0.1, "elicited": true}]}',
            "several_figures",
        ),
        (b'{"format": "riskstudy/1", "title": "a\\u0000b"}', "wrong_type"),
        (b'{"format": "riskstudy/1", "mission_time_hours": 0}', "out_of_range"),
    ],
    ids=lambda value: str(value)[:60],
)
def test_refusals(content, code):
    assert [problem.code for problem in problems_in(content)] == [code]


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    assert [problem.code for problem in problems_in(SMALL_STUDY)] == ["too_large"]


def test_an_unfinished_study_is_kept_and_says_what_it_lacks():
    study = {
        "format": "riskstudy/1",
        "gates": [{"id": "EMPTY", "type": "and"}, {"id": "VOTE", "type": "atleast", "k": 3, "inputs": ["A", "B"]}],
        "events": [{"id": "A"}, {"id": "B", "elicited": True}],
    }
    document = document_from_data(study)
    lacks = [
        ("no_top", ""),
        ("empty_gate", "EMPTY"),
        ("k_above_inputs", "VOTE"),
        ("no_figure", "A"),
        ("unanswered", "B"),
    ]
    assert document.to_data() == study
    assert [(gap.code, gap.subject) for gap in checks.gaps(document)] == lacks
    assert [(gap.code, gap.subject) for gap in problems_in(study, finished=True)] == lacks


def test_the_checksum_follows_the_content_and_not_the_order_of_keys():
    checksum = document_from_data(SMALL_STUDY).checksum()
    assert document_from_data(dict(reversed(SMALL_STUDY.items()))).checksum() == checksum
    assert document_from_data(SMALL_STUDY | {"mission_time_hours": 8761}).checksum() != checksum


def _slots(value):
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(child, dict | list):
            yield from _slots(child)


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["id", "k", "x"]), inner, max_size=2),
    max_leaves=4,
)


@given(st.data())
def test_any_damage_ends_in_a_study_or_a_refusal(data):
    study = copy.deepcopy(examples()["floating-roof-tank"].to_data())
    for _ in range(2):
        slots = list(_slots(study))
        holder, key = slots[data.draw(st.integers(0, len(slots) - 1))]
        holder[key] = data.draw(ANY_JSON)
    try:
        outcome = parse_study(json.dumps(study).encode(), finished=True).gates
    except InputError as error:
        outcome = error.problems
    assert outcome


@pytest.mark.parametrize(
    ("inputs", "first", "last"),
    [
        ([1] * 20_000, "must be text", "more than 10,000 problems"),
        ([f"X{number}" for number in range(2000)], "“X0” is not a gate or event", "stopped after 1000"),
        (["X"] * 100_001, "longer than", "100,000 entries"),
        ([[]] * 500_001, "500,000 are lists or objects", "at most 3,000,000 values"),
    ],
    ids=["wrong values", "unknown ids", "a long list", "too many lists"],
)
def test_of_very_many_problems_the_first_are_told(inputs, first, last):
    problems = problems_in({"format": "riskstudy/1", "gates": [{"id": "G", "type": "or", "inputs": inputs}]})
    assert (first in problems[0].message, last in problems[-1].message, len(problems) <= 1001) == (True, True, True)
