"""Frequencies and deaths, put together into risk."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from analysis.consequence.constants import Array
from analysis.consequence.frequencies import Cause, Frequencies, Reductions, Tie, weather_shares
from analysis.consequence.individual_risk import IndividualRisk, Position, Spot
from analysis.consequence.judging import judged
from analysis.consequence.left_out import left_out
from analysis.consequence.lethal_map import LethalMap
from analysis.consequence.notes import rounded
from analysis.consequence.results import CauseRisk, FnPoint, Judgement, RiskAlphaCut, RiskResult, ScenarioRisk
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.criteria import criteria_of
from riskstudy.document.schema import Criterion, Document

CAUSES_KEPT = 50
_CONTOUR_LEVELS = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
_FEWEST_DEATHS, _FN_POINTS, _DEATHS_DIGITS = 0.1, 60, 4


class Risk:
    def __init__(self, document: Document, frequencies: Frequencies) -> None:
        self._document, self._frequencies, self._shares = document, frequencies, weather_shares(document)
        self._individual = IndividualRisk()
        self._deaths = dict.fromkeys(frequencies.of_scenario, 0.0)
        self._place_risks = np.zeros((len(document.people.places), 4))
        self._at_places = {id_: np.zeros(len(document.people.places)) for id_ in frequencies.of_scenario}
        self._place_deaths = np.zeros(len(document.people.places))
        self._accidents: list[tuple[Array, Array]] = []

    def add(self, scenario: str, weather: str, position: Position, found: LethalMap) -> None:
        frequency = self._frequencies.of_scenario[scenario] * self._shares[weather]
        self._deaths[scenario] += self._shares[weather] * found.deaths
        self._individual.add(position, found, frequency)
        self._place_risks += np.outer(found.place_individual, frequency)
        self._at_places[scenario] += self._shares[weather] * found.place_individual
        self._place_deaths += found.place_deaths * frequency[0]
        numbers, which = np.unique(found.deaths_by_direction, return_inverse=True)
        # As the curve states them: where a probit kills 49.9999 of 50 people, that is an accident with 50 deaths.
        numbers = np.array([rounded(each, _DEATHS_DIGITS) for each in numbers.tolist()])
        self._accidents.append((numbers, np.bincount(which, found.downwind)[:, None] * frequency))

    @property
    def size_bytes(self) -> int:
        return self._individual.size_bytes

    @cached_property
    def _expected(self) -> Array:
        return np.sum([self._frequencies.of_scenario[id_] * deaths for id_, deaths in self._deaths.items()], axis=0)

    @cached_property
    def _highest(self) -> Spot:
        """A place's risk is worked out for its very spot, so it can lie a little above the map's."""
        places = zip(self._document.people.places, self._place_risks, strict=True)
        spots = [self._individual.highest(), *(Spot(math.hypot(each.x_m, each.y_m), risk) for each, risk in places)]
        return Spot(max(spots, key=lambda spot: spot.risk[0]).distance, np.max([spot.risk for spot in spots], axis=0))

    def _by_distance(self) -> Iterator[Spot]:
        boundary = self._document.people.boundary_m
        beyond = [self._individual.highest(boundary)] if boundary else []
        return self._individual.by_distance([self._highest, *beyond])

    def result(self, reductions: Reductions) -> RiskResult:
        document, yearly, criteria = self._document, self._frequencies.yearly, criteria_of(self._document)
        chances, counted = self._frequencies.chances, document.people.counted
        deaths_of = {
            tie: sum(scenario.share * self._deaths[scenario.id] for scenario in scenarios)
            for tie, scenarios in ties(document).items()
        }
        limits = (
            limit
            for each in criteria
            if each.measure == "individual_risk"
            for limit in (each.acceptable, each.unacceptable)
            if limit
        )
        result: RiskResult = {
            "expected_deaths": yearly(self._expected) if counted else None,
            "weather_shares": self._shares,
            "left_out": left_out(document, self._shares),
            "scenarios": self._scenarios(),
            "causes": self._causes(reductions(deaths_of)) if self._expected[0] else [],
            "highest_individual_risk": yearly(self._highest.risk, 3),
            "by_distance": [{"distance_m": far, **yearly(risk, 3)} for far, risk in self._by_distance()],
            "contours": list(self._individual.contours(sorted({*_CONTOUR_LEVELS, *limits}, reverse=True))),
            "places": [
                {"id": place.id, "individual_risk": yearly(risk, 3), "expected_deaths": rounded(deaths)}
                for place, risk, deaths in zip(
                    document.people.places, self._place_risks, self._place_deaths.tolist(), strict=True
                )
            ],
            "fn_curve": list(self._fn_curve([each.deaths for each in criteria if each.deaths])),
            "criteria": [self._judgement(criterion) for criterion in criteria],
            "warnings": [] if counted else ["no_people"],
        }
        if counted and self._frequencies.has_band:
            result["alpha_cuts"] = list(self._alpha_cuts(deaths_of))
        if counted and all(chance.given_evidence is not None for chance in chances.values()):
            given = sum((chances[tie].given_evidence or 0) * deaths for tie, deaths in deaths_of.items())
            result["deaths_given_evidence"] = rounded(given)
        return result

    def _scenarios(self) -> list[ScenarioRisk]:
        frequencies, total = self._frequencies, self._expected[0]
        rows: list[ScenarioRisk] = [
            {
                "id": id_,
                "frequency": frequencies.yearly(frequency),
                "deaths": rounded(self._deaths[id_], 6),
                "expected_deaths": frequencies.yearly(frequency * self._deaths[id_]),
                "part": rounded(frequency[0] * self._deaths[id_] / total, 6) if total else None,
                "at_places": {
                    place.id: rounded(share, 6)
                    for place, share in zip(self._document.people.places, self._at_places[id_].tolist(), strict=True)
                },
            }
            for id_, frequency in frequencies.of_scenario.items()
        ]
        return sorted(rows, key=lambda row: -(row["part"] or 0))

    def _causes(self, causes: list[Cause]) -> list[CauseRisk]:
        scale = self._frequencies.per_year / self._expected[0]
        rows: list[CauseRisk] = [
            {"id": cause.id, "part": rounded(cause.reduction * scale, 6), "under_top": cause.under_top}
            for cause in causes
            if cause.reduction > 0
        ]
        return sorted(rows, key=lambda row: -row["part"])[:CAUSES_KEPT]

    def _alpha_cuts(self, deaths_of: Mapping[Tie, float]) -> Iterator[RiskAlphaCut]:
        weights = np.array(list(deaths_of.values())) * self._frequencies.per_year
        for cuts in zip(*(self._frequencies.chances[tie].alpha_cuts or [] for tie in deaths_of), strict=True):
            low, high = (weights @ np.array([(cut["low"], cut["high"]) for cut in cuts])).tolist()
            yield {"alpha": cuts[0]["alpha"], "low": rounded(low, 6), "high": rounded(high, 6)}

    @cached_property
    def _steps(self) -> tuple[Array, Array]:
        """Each number of deaths that can happen, rising, and how often at least so many die. Last comes "never"."""
        deaths, frequencies = (np.concatenate(each) for each in zip(*self._accidents, strict=True))
        order = np.argsort(deaths)
        order = order[frequencies[order].any(axis=1)]
        return deaths[order], np.append(frequencies[order][::-1].cumsum(axis=0)[::-1], np.zeros((1, 4)), axis=0)

    def _at_least(self, deaths: Array) -> Array:
        numbers, frequencies = self._steps
        return frequencies[np.searchsorted(numbers, deaths)]

    def _fn_curve(self, judged_at: list[float]) -> Iterator[FnPoint]:
        """Exact at each number that a criterion names."""
        numbers = np.unique(self._steps[0][self._steps[0] >= _FEWEST_DEATHS])
        if len(numbers) > _FN_POINTS:
            # The highest number of each group, with the frequency of its lowest: never below the true curve.
            marks = np.geomspace(numbers[0], numbers[-1], _FN_POINTS)
            ends = np.append(np.searchsorted(numbers, marks * (1 + 1e-12)), np.searchsorted(numbers, judged_at))
            last = np.unique(ends[ends > 0]) - 1
        else:
            last = np.arange(len(numbers))
        first = np.append(0, last + 1)[:-1].astype(int)
        for deaths, frequency in zip(numbers[last].tolist(), self._at_least(numbers[first]), strict=True):
            yield {"deaths": deaths, **self._frequencies.yearly(frequency, 3)}

    def _judgement(self, criterion: Criterion) -> Judgement:
        people = self._document.people
        found: Judgement = {"id": criterion.id, "value": None, "verdict": None, "at": "study"}
        scaled = None
        if criterion.measure == "individual_risk":
            risk = self._individual_risk(criterion, found)
        elif not people.counted:
            risk = None
        elif criterion.measure == "expected_deaths":
            risk = self._expected
        else:
            start, numbers = criterion.deaths or 1.0, self._steps[0]
            deaths = np.append(start, [] if criterion.slope is None else numbers[numbers > start])
            frequencies = self._at_least(deaths)
            along_line = frequencies * ((deaths / start) ** (criterion.slope or 0))[:, None]
            worst = along_line[:, 0].argmax()
            risk, scaled = frequencies[worst], along_line.max(axis=0)
            found["at"], found["deaths"] = "curve", rounded(deaths[worst])
        if risk is None:
            return found
        found["value"] = rounded(risk[0])
        return judged(found, criterion, self._frequencies.yearly(risk if scaled is None else scaled))

    def _individual_risk(self, criterion: Criterion, found: Judgement) -> Array | None:
        """The highest that the group meets. Workers with no place of their own may be anywhere."""
        people = self._document.people
        spots: list[tuple[Array, str | None]] = [
            (risk, place.id)
            for place, risk in zip(people.places, self._place_risks, strict=True)
            if place.group == criterion.group
        ]
        found["at"] = "boundary" if criterion.group == "public" else "peak"
        if criterion.group == "public" and people.boundary_m is not None:
            spots.append((self._individual.highest(people.boundary_m).risk, None))
        elif criterion.group == "workers" and not spots:
            spots.append((self._highest.risk, None))
        if not spots:
            return None
        if (place := max(spots, key=lambda spot: spot[0][0])[1]) is not None:
            found["at"], found["place"] = "place", place
        return np.asarray(np.max([risk for risk, _place in spots], axis=0))
