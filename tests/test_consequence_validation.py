"""The validation script must not pass by losing its cases."""

import importlib
import json
from pathlib import Path

import pytest

# Torricelli: 1,000 kg/m³ × 0.6 × 0.007854 m² × √(2 × 9.81 m/s² × 5 m) = 46.7 kg/s.
HOLE = {"hole_d_m": 0.1, "cd": 0.6, "rho_kg_m3": 1000, "p_gauge_Pa": 0, "head_m": 5}


@pytest.fixture
def validate(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    script = importlib.import_module("consequence_validation")
    monkeypatch.setattr("sys.argv", ["consequence_validation.py", str(tmp_path)])
    real = script.compare

    def exit_code(inputs, rate, *, with_other_targets=True):
        def compare(folder):
            points, left_out = real(folder)
            met = {key: [("met", 1.0, 1.0)] for key in (*script.TOLERANCES, script.TWO_IN_THREE)}
            return (points | met if with_other_targets else points), left_out

        case = {"id": "hole", "kind": "textbook", "model": "liquid_hole", "inputs": inputs}
        (tmp_path / "cases.json").write_text(json.dumps([case | {"expected": [{"rate_kg_s": rate}]}]))
        monkeypatch.setattr(script, "compare", compare)
        return script.main()

    return exit_code


def test_a_missed_target_fails(validate):
    assert (validate(HOLE, 46.7), validate(HOLE, 50)) == (0, 1)


def test_a_target_without_a_case_fails(validate, capsys):
    assert validate(HOLE, 46.7, with_other_targets=False) == 1
    assert "for want of a case: Dense plume, distance" in capsys.readouterr().out


def test_a_missing_key_stops_the_comparison_and_names_the_case(validate):
    with pytest.raises(KeyError, match="In case hole"):
        validate({key: value for key, value in HOLE.items() if key != "cd"}, 46.7)
