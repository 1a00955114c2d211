"""All of a study's scenarios, and its risk."""

from collections.abc import Mapping

from analysis.consequence.constants import ImpossibleError
from analysis.consequence.effects import Case
from analysis.consequence.frequencies import Frequencies, OutcomeChance, Reductions, Tie
from analysis.consequence.results import ConsequenceResults, ScenarioResult, WeatherResult
from analysis.consequence.risk import Risk
from analysis.consequence.scenarios import position_of, problems, scenario_result, weather_result
from analysis.consequence.wording import MODELS, WARNINGS, warnings_of
from analysis.logic import Budget, OverBudget
from riskstudy.document.checks.common import part_problem
from riskstudy.document.schema import Document, Scenario
from riskstudy.problems import InputError, refuse_if_any


def consequences(
    document: Document, budget: Budget, chances: Mapping[Tie, OutcomeChance], reductions: Reductions
) -> ConsequenceResults:
    """Past the budget, the remaining scenarios are left out, and so is a risk that would lack one of them."""
    budget.report("consequences", 0.0)
    refuse_if_any(problems(document))
    frequencies = Frequencies(document, chances) if chances else None
    risk = Risk(document, frequencies) if frequencies else None
    scenarios: dict[str, ScenarioResult] = {}
    results: ConsequenceResults = {"scenarios": scenarios}
    try:
        for done, scenario in enumerate(document.scenarios):
            budget.report("consequences", done / len(document.scenarios))
            scenarios[scenario.id] = _scenario(document, scenario, risk if scenario.outcome else None, budget)
        if risk:
            budget.check()
            results["risk"] = risk.result(reductions)
    except OverBudget:
        pass
    found = [each for scenario in scenarios.values() for each in scenario["weathers"].values()]
    results["consequence_models"] = {
        code: {"name": MODELS[code][0], "source": MODELS[code][1]} for each in found for code in each["models"]
    }
    results["consequence_warnings"] = {code: WARNINGS[code] for each in found for code in warnings_of(each)}
    return results


def _scenario(document: Document, scenario: Scenario, risk: Risk | None, budget: Budget) -> ScenarioResult:
    weathers: dict[str, WeatherResult] = {}
    for weather in document.weathers:
        budget.check()
        try:
            case = Case(document, scenario, weather)
            weathers[weather.id], found = weather_result(document, case)
        except ImpossibleError as error:
            raise InputError([part_problem(scenario, "impossible", str(error), error.field)]) from None
        if risk and found:
            risk.add(scenario.id, weather.id, position_of(document, scenario), found)
            budget.require(risk.size_bytes)
    return scenario_result(document, case, weathers)
