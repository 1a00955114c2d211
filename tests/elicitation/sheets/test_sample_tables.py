import io
import json
import random
import zipfile

import pytest

from elicitation.fuzzy import rubrics
from elicitation.sheets import with_answers, with_probabilities
from elicitation.sheets.experts import read_experts
from riskstudy.command import main
from riskstudy.document.checks import faults
from riskstudy.problems import InputError
from tests.spreadsheets import INPUTS, TANK, TANK_FILE

EXPECTED = json.loads((INPUTS / "expected.json").read_text())
PIECES = [
    *(
        piece.encode()
        for piece in [*',;\t"\n\r%/-0۵\x00\u200f', "X1", "E2", "High", "Event", "Probability", "Name", "Age"]
    ),
    *(b"\xff", b"", b"", b"a@b", b"1e400"),
]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_command_gives_each_sample_its_expected_result(name, capsys):
    expected = EXPECTED[name]
    status = main(["analyze", str(TANK_FILE), expected["option"], str(INPUTS / name), "--json"])
    printed = capsys.readouterr()
    if "refusal_names" in expected:
        assert (status, printed.out) == (2, "")
        assert [word for word in expected["refusal_names"] if word not in printed.err] == []
    for path, value in expected.get("values", {}).items():
        found = json.loads(printed.out)
        for key in path.split("."):
            found = found[key]
        assert found == pytest.approx(value, rel=1e-8, abs=0)


def mutated(content, chance):
    for _edit in range(chance.randint(1, 6)):
        at = chance.randrange(len(content) + 1)
        content = content[:at] + chance.choice(PIECES) + content[at + chance.choice([0, 0, 1, 3, 20]) :]
    return content


def damaged(content, chance):
    if not content.startswith(b"PK") or chance.random() < 0.2:
        return mutated(content, chance)
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        victim = chance.choice([name for name in source.namelist() if "theme" not in name])
        for name in source.namelist():
            target.writestr(name, mutated(source.read(name), chance) if name == victim else source.read(name))
    return output.getvalue()


@pytest.mark.parametrize(
    "read",
    [
        lambda content: faults(with_answers(TANK, "table", content)),
        lambda content: faults(with_probabilities(TANK, "table", content)),
        lambda content: [
            row for row in read_experts(content, known=[], rubric=rubrics.DEFAULT).experts if not row["code"]
        ],
    ],
    ids=["answers", "probabilities", "experts"],
)
def test_any_damaged_table_gives_a_sound_result_or_a_refusal(read):
    chance = random.Random(4)
    samples = [(INPUTS / name).read_bytes() for name in EXPECTED]
    samples.append(b"Code,Name,Email,Age,Position,Score\nE1,Fitter,a@example.org,40,Manager,3\nE2,Welder,,,,4\n")
    outcomes = set()
    for _case in range(400):
        try:
            assert read(damaged(chance.choice(samples), chance)) == []
            outcomes.add("read")
        except InputError as error:
            outcomes.add("refused" if error.problems else "refused with no reason")
    assert outcomes == {"read", "refused"}
