"""Scenarios and risk as rows and lines for a terminal."""

from collections.abc import Iterator

from analysis.calculation import Results
from analysis.consequence.results import RiskResult, Zone
from analysis.consequence.wording import (
    VERDICT_NAMES,
    distance_text,
    metres_text,
    model_name,
    warning_note,
    warnings_of,
)
from riskstudy.display import figure_text, percent_text
from riskstudy.document.criteria import criteria_of
from riskstudy.document.schema import Document

_RANKED = 5


def scenario_lines(results: Results) -> Iterator[str]:
    """Each warning is told once, below, and numbered where it applies."""
    told = list(results.get("consequence_warnings", {}))
    for id_, scenario in results.get("scenarios", {}).items():
        for weather, found in scenario["weathers"].items():
            marks = "".join(f" [{told.index(code) + 1}]" for code in warnings_of(found))
            yield f"Scenario {id_}, weather {weather}{marks}"
            yield "  Models: " + "; ".join(map(model_name, found["models"]))
            yield "  Zones: " + ", ".join(map(_zone_text, found["zones"]))
            if found["lethal_zones"]:
                yield "  Deaths: " + ", ".join(map(_zone_text, found["lethal_zones"]))
            if "indoor_deaths_m" in found:
                yield f"  Deaths indoors: out to {metres_text(found['indoor_deaths_m'])}"
    yield from (f"[{number}] {warning_note(code)}" for number, code in enumerate(told, 1))


def _zone_text(zone: Zone) -> str:
    name = f" ({zone['name']})" if zone["name"] else ""
    return f"{zone['level']:,g} {zone['unit']}{name}: {distance_text(zone)}"


def risk_rows(document: Document, risk: RiskResult) -> Iterator[tuple[str, str]]:
    if expected := risk["expected_deaths"]:
        yield "Expected deaths a year", figure_text(expected["value"])
        if "low" in expected:
            yield "  Fuzzy band at α = 0", f"{figure_text(expected['low'])} to {figure_text(expected['high'])}"
        if "before_records" in expected:
            yield "  Before operating records", figure_text(expected["before_records"])
        yield from ((f"  From scenario {row['id']}", percent_text(row["part"])) for row in risk["scenarios"][:_RANKED])
        roots = [row for row in risk["causes"] if row["under_top"]]
        yield from ((f"  From cause {row['id']}", percent_text(row["part"])) for row in roots[:_RANKED])
    if "deaths_given_evidence" in risk:
        yield "Expected deaths given the evidence (not yearly)", figure_text(risk["deaths_given_evidence"])
    if highest := risk.get("highest_individual_risk"):
        yield "Highest individual risk a year", figure_text(highest["value"])
    if left_out := risk.get("left_out"):
        for title, ids in (("Scenarios left out", left_out["scenarios"]), ("Weathers left out", left_out["weathers"])):
            if ids:
                yield title, ", ".join(ids)
    for criterion, found in zip(criteria_of(document), risk["criteria"], strict=True):
        if found["verdict"]:
            yield criterion.name, f"{figure_text(found['value'])}: {VERDICT_NAMES[found['verdict']].lower()}"
