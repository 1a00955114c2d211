"""Tables with odd cells. tests/elicitation/sheets/test_sample_tables.py damages their bytes."""

import math
from functools import partial

import pytest

from elicitation.fuzzy import rubrics
from elicitation.sheets import with_answers, with_probabilities
from elicitation.sheets.experts import read_experts
from elicitation.sheets.records import read_records
from riskstudy.reading.numbers import parse_number
from tests.fuzz.cases import NUMBERS, TEXTS, require_kept, try_cases
from tests.spreadsheets import TANK

PIECES = [
    *"0159.,/-+eE%x×*^ ۰۲٫٬⁻⁴½:()<~_\u00a0\u2212",
    "10",
    " in ",
    "000",
    "million",
    "9" * 40,
    "e308",
    "e-400",
    "inf",
]
WORDS = ["X1", "X2", "E1", "High", "Event", "Probability", "Failure rate", "MTBF", "Unit", "per year", "Years", "Hours"]


def number_text(chance):
    return "".join(chance.choices(PIECES, k=chance.randint(1, 6)))


def changed_table(rows, chance):
    cells = [row.split(",") for row in rows.split("\n")]
    for _change in range(chance.randint(1, 2)):
        row = chance.choice(cells)
        at = chance.randrange(len(row) + 1)
        cell = chance.choice([number_text(chance), *map(chance.choice, (TEXTS, NUMBERS, WORDS))])
        row[at : at + chance.choice([0, 1, 1, 1])] = [str(cell)]
    return "\n".join(map(chance.choice(";\t,").join, cells)).encode(chance.choice(["utf-8", "utf-16"]), "replace")


def read_number(text):
    assert math.isfinite(parse_number(text))


def saved_with(apply, content):
    require_kept(apply(TANK, "table", content))


def test_any_number_is_finite_or_refused():
    try_cases(2000, number_text, read_number)


@pytest.mark.parametrize(
    ("rows", "read"),
    [
        ("Event,E1,E2\nX1,High,Low\nX3,Low,Low", partial(saved_with, with_answers)),
        ("Event,Probability,Source\nX1,0.1,Log\nX2,1e-3,", partial(saved_with, with_probabilities)),
        ("Event,Period,Failures,Demands,Years\nX1,2024,1,10,\nX2,2025,0,,2", partial(read_records, document=TANK)),
        (
            "Code,Name,Email,Age,Experience,Score\nE1,Fitter,a@example.org,40,12,3\nE2,Welder,,,,4",
            partial(read_experts, known=[], rubric=rubrics.DEFAULT),
        ),
    ],
    ids=["answers", "probabilities", "records", "experts"],
)
def test_a_table_with_odd_cells_is_read_or_refused(rows, read):
    try_cases(100, partial(changed_table, rows), read)
