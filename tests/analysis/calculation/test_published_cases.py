import json
from pathlib import Path

import pytest

import analysis
from analysis.calculation import analyze
from analysis.exchange.files import read_files
from riskstudy.problems import InputError

CASES = Path(__file__).parents[2] / "data" / "cases"
EXAMPLES = Path(analysis.__file__).parent / "examples"
NAMES = [
    "floating-roof-tank",
    "claus-furnace",
    "chlorine-tank",
    "lpg-tank",
    "network-cooling-pumps",
    "network-heat-exchanger",
    "acetone-tank",
    "method-left-right",
    "method-weighted-similarity",
]


def results_of(path):
    return analyze(read_files([(path.name, path.read_bytes())]))


def at(results, path):
    for key in path.split("."):
        results = results[int(key) if isinstance(results, list) else key]
    return results


@pytest.mark.parametrize("name", NAMES)
def test_results_match_the_paper_and_a_separate_recomputation(name):
    folder = CASES if (CASES / f"{name}.study.json").exists() else EXAMPLES
    results = json.loads(json.dumps(results_of(folder / f"{name}.study.json"), allow_nan=False))
    expected = json.loads((CASES / f"{name}.expected.json").read_text(encoding="utf-8"))
    for path, printed in expected["printed"].items():
        assert at(results, path) == pytest.approx(printed["value"], rel=printed["relative_tolerance"], abs=0), path
    for path, value in expected["recomputed"].items():
        wanted = value if value == "inf" else pytest.approx(value, rel=1e-8, abs=0 if value else 1e-15)
        assert at(results, path) == wanted, path


@pytest.mark.parametrize("path", sorted((CASES / "refuse").iterdir()), ids=lambda path: path.name)
def test_a_refusal_names_the_id_at_fault(path):
    with pytest.raises(InputError, match=path.name.split(".")[0]):
        results_of(path)


def test_the_area_method_is_told_beside_the_centroid_result():
    (warning,) = [
        each for each in results_of(EXAMPLES / "claus-furnace.study.json")["warnings"] if each["code"] == "area_method"
    ]
    assert warning["values"]["probability"] == pytest.approx(3.64e-4, rel=0.003)
    assert warning["values"]["centroid_probability"] == pytest.approx(3.8e-2, rel=0.015)
