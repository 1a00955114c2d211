"""A run's hazard zones and harm, in sentences and tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from analysis.consequence import wording
from analysis.consequence.results import ConsequenceResults, WeatherResult, Zone
from analysis.consequence.wording import distance_text, metres_text, warning_note
from analysis.exhibits import table as text
from analysis.exhibits.table import Cell, Column, Subject, Table, numbers, rough, scenario_name, words
from riskstudy.display import UNDEFINED, reworded
from riskstudy.document.scenario_names import release_text, substance_name
from riskstudy.document.schema import Document, Scenario, Weather
from riskstudy.document.schema.choices import EFFECTS
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, left_to_right


class Case(NamedTuple):
    """One scenario in one weather."""

    scenario: Scenario
    weather: Weather
    found: WeatherResult


def cases_of(document: Document, results: ConsequenceResults) -> list[Case]:
    """In the study's order, without those that the run had no time for."""
    found = results.get("scenarios", {})
    return [
        Case(scenario, weather, found[scenario.id]["weathers"][weather.id])
        for scenario in document.scenarios
        if scenario.id in found
        for weather in document.weathers
    ]


def _reach(zones: Sequence[Zone]) -> float:
    return max((zone["distance_m"] for zone in zones), default=0)


def worst_case(cases: Sequence[Case]) -> Case:
    return max(cases, key=lambda case: (_reach(case.found["lethal_zones"]), _reach(case.found["zones"])))


def level_text(zone: Zone) -> str:
    if zone["unit"] == "%":
        return _("%(percent)s %% die") % {"percent": f"{zone['level']:g}"}
    level = _level_figure(zone)
    return left_to_right(f"{zone['name']} ({level})" if zone["name"] else level)


def _level_figure(zone: Zone) -> str:
    return f"{zone['level']:,.6g}\u00a0{zone['unit']}"


def _zone_title(zone: Zone) -> tuple[str, str]:
    """Its name or level, and under that the level or what it means."""
    if zone["name"]:
        return zone["name"], left_to_right(_level_figure(zone))
    return level_text(zone), ""


def zone_findings(cases: Sequence[Case]) -> list[Cell]:
    """The longest zone and the farthest deaths, each in a sentence with the warnings that its figure carries."""
    sentences: dict[Literal["zones", "lethal_zones"], str] = {
        "zones": _("The longest hazard zone is that of “%(scenario)s” in “%(weather)s”: %(distance)s, to %(level)s."),
        "lethal_zones": _("Deaths reach farthest from “%(scenario)s” in “%(weather)s”: %(distance)s, where %(level)s."),
    }
    findings = []
    for kind, sentence in sentences.items():
        if reached := [(case, zone) for case in cases for zone in case.found[kind] if zone["outline"]]:
            # Of those cut off at the models' range, none is known to be the longest, so the worst level is named.
            beyond = [pair for pair in reached if pair[1]["beyond_range"]]
            case, zone = max(beyond or reached, key=lambda pair: pair[1]["level"] if beyond else pair[1]["distance_m"])
            if beyond:
                sentence = _("“%(scenario)s” in “%(weather)s” reaches %(distance)s: %(level)s.")
            values = {"scenario": isolated(scenario_name(case.scenario)), "weather": isolated(case.weather.name)}
            values |= {"distance": _unbroken(distance_text(zone)), "level": level_text(zone)}
            findings.append(Cell(sentence % values, warnings=zone_cautions(case.found, [zone])))
    outdoors = _reach([zone for case in cases for zone in case.found["lethal_zones"]])
    if beyond_outdoors := [case for case in cases if case.found.get("indoor_deaths_m", 0) > outdoors]:
        case = max(beyond_outdoors, key=lambda case: case.found["indoor_deaths_m"])
        sentence = _("Indoors, the blast of “%(scenario)s” in “%(weather)s” kills farther off: out to %(distance)s.")
        values = {"scenario": isolated(scenario_name(case.scenario)), "weather": isolated(case.weather.name)}
        values["distance"] = _unbroken(metres_text(case.found["indoor_deaths_m"]))
        findings.append(Cell(sentence % values, warnings=zone_cautions(case.found, [])))
    if any(map(_lacks_reach_to_the_side, cases)):
        findings.append(Cell(_earlier_version()))
    return findings or [Cell(_("No scenario reaches any of its levels."))]


def _lacks_reach_to_the_side(case: Case) -> bool:
    """Release 0.1 measured along the wind alone, and a dense cloud can be wider than it is long."""
    zones = [*case.found["zones"], *case.found["lethal_zones"]]
    is_dense = not {"dense_plume", "dense_puff"}.isdisjoint(case.found["models"])
    return is_dense and any(zone["outline"] and "downwind_m" not in zone for zone in zones)


def _earlier_version() -> str:
    return _(
        "This run was made by an earlier version, which can understate how far a dense cloud reaches. "
        "Run the study again."
    )


def _unbroken(words: str) -> str:
    return reworded(words, words.replace(" ", "\u00a0"))


def _distance_cell(zone: Zone | None) -> Cell:
    if zone is None:
        return Cell(UNDEFINED)
    return Cell(_unbroken(distance_text(zone)), warnings=[warning_note(code) for code in zone["warnings"]])


def _deaths_cell(found: WeatherResult) -> Cell:
    cut_off = any(zone["beyond_range"] for zone in found["lethal_zones"])
    return Cell(text.deaths_text(found["deaths"]), warnings=[warning_note("beyond_range")] if cut_off else [])


def comparison_tables(document: Document, cases: Sequence[Case]) -> list[Table]:
    """One for each effect of a substance, so that its hole sizes and weathers stand under the same levels."""
    groups: dict[tuple[object, ...], list[Case]] = defaultdict(list)
    for case in cases:
        levels = tuple(zone["level"] for zone in case.found["zones"])
        groups[case.scenario.effect, substance_name(document, case.scenario.substance), levels].append(case)
    return [_comparison(document, group) for group in groups.values()]


def _comparison(document: Document, cases: Sequence[Case]) -> Table:
    scenario, zones = cases[0].scenario, cases[0].found["zones"]
    has_harm = any(case.found["lethal_zones"] for case in cases)
    has_deaths = any(case.found["deaths"] is not None for case in cases)
    columns = [*words(_("Scenario"), _("Weather")), Column(_("Released"), _("in the first hour"), is_number=True)]
    columns += [Column(*_zone_title(zone), is_number=True) for zone in zones]
    if has_harm:
        columns += numbers(_("%(percent)s %% die") % {"percent": 1})
    columns += [Column(_("Deaths"), _("per event"), is_number=True)] if has_deaths else []
    rows = []
    for each, weather, found in cases:
        name, release = scenario_name(each), release_text(each.release)
        lethal = min(found["lethal_zones"], key=lambda zone: zone["level"], default=None)
        rows.append(
            [
                Cell(name, "" if match_key(release) in match_key(name) else release, subject=Subject(each.id)),
                Cell(weather.name, warnings=[warning_note(code) for code in found["warnings"]]),
                Cell(text.mass_text(found["release"]["first_hour_kg"])),
                *map(_distance_cell, [*found["zones"], *([lethal] if has_harm else [])]),
                *([_deaths_cell(found)] if has_deaths else []),
            ]
        )
    names = {
        "effect": _(EFFECTS[scenario.effect]),
        "substance": substance_name(document, scenario.substance),
    }
    models = dict.fromkeys(code for case in cases for code in case.found["models"])
    remark = _("Models: %(models)s.") % {"models": joined(map(wording.model_name, models))}
    return Table(_("%(effect)s: %(substance)s") % names, columns, rows, [remark])


def zone_table(found: WeatherResult) -> Table:
    rows = []
    for zone in found["zones"]:
        sizes = [metres_text(zone["length_m"]), metres_text(zone["width_m"]), text.area_text(zone["area_m2"])]
        if zone["beyond_range"] or not zone["outline"]:
            sizes = [UNDEFINED] * len(sizes)
        rows.append([Cell(*_zone_title(zone)), _distance_cell(zone), *(Cell(_unbroken(size)) for size in sizes)])
    columns = [*words(_("Level")), *numbers(_("Reach"), _("Length"), _("Width"), _("Area"))]
    return Table(_("Hazard zones"), columns, rows)


def _by_weather(title: str, heading: str, cases: Sequence[Case], cells: Sequence[dict[str, Cell]]) -> Table:
    """A column for each weather, and a row for each heading that any of them has a cell for."""
    headings = dict.fromkeys(heading for column in cells for heading in column)
    rows = [[Cell(heading), *(column.get(heading, Cell(UNDEFINED)) for column in cells)] for heading in headings]
    return Table(title, [*words(heading), *numbers(*(case.weather.name for case in cases))], rows)


def harm_table(cases: Sequence[Case]) -> Table:
    """Of one scenario's cases, as is `release_table`."""
    indoors = any("indoor_deaths_m" in case.found for case in cases)
    heading = _("Outdoors unless stated, out to") if indoors else _("Outdoors, out to")
    return _by_weather(_("Harm"), heading, cases, [dict(_harm(case.found)) for case in cases])


def _harm(found: WeatherResult) -> Iterator[tuple[str, Cell]]:
    for zone in found["lethal_zones"]:
        yield level_text(zone), _distance_cell(zone)
    if "indoor_deaths_m" in found:
        yield _("Deaths indoors, from damage to buildings"), Cell(_unbroken(metres_text(found["indoor_deaths_m"])))
    for burn in sorted(found["burns"], key=lambda burn: (-burn["degree"], -burn["percent"])):
        heading = (
            _("%(percent)s %% get first-degree burns")
            if burn["degree"] == 1
            else _("%(percent)s %% get second-degree burns")
        )
        distance = metres_text(burn["distance_m"]) if burn["distance_m"] else _("not reached")
        yield heading % {"percent": f"{burn['percent']:g}"}, Cell(_unbroken(distance))
    if found["deaths"] is not None:
        yield _("Deaths per event, over all wind directions"), _deaths_cell(found)


def release_table(cases: Sequence[Case]) -> Table:
    cells = [{heading: Cell(value) for heading, value in _release(case.found)} for case in cases]
    return _by_weather(_("Release"), release_text(cases[0].scenario.release), cases, cells)


def _release(found: WeatherResult) -> Iterator[tuple[str, str]]:
    release = found["release"]
    figures = [
        (_("Mass that can come out"), release["mass_kg"], text.mass_text),
        (_("Released in the first hour"), release["first_hour_kg"], text.mass_text),
        (_("Highest rate"), release["peak_rate_kg_s"], lambda rate: rough(rate, "kg/s")),
        (_("Duration"), release["duration_s"] or None, text.time_text),
        (_("Flashes at once"), release.get("flash_fraction") or None, text.share_text),
        (_("Area of the pool"), release.get("pool_area_m2"), text.area_text),
        (_("Into the air in the first hour"), release.get("airborne_first_hour_kg"), text.mass_text),
        (_("Into the air in the worst minute"), release.get("airborne_rate_kg_s"), lambda rate: rough(rate, "kg/s")),
    ]
    yield from ((heading, written(value)) for heading, value, written in figures if value is not None)
    for key, (label, unit) in wording.FIGURES.items():
        if (value := found["figures"].get(key)) is not None:
            in_unit = {"kg": text.mass_text, "s": text.time_text}.get(unit)
            yield _(label), in_unit(value) if in_unit else rough(value, unit)


def has_release_curve(cases: Sequence[Case]) -> bool:
    releases = (case.found["release"] for case in cases)
    return any(release["rate_over_time"] or release.get("evaporation_over_time") for release in releases)


def _with_weathers(cases: Sequence[Case], found: Sequence[Sequence[str]]) -> list[tuple[str, str]]:
    """Each text once, with the weathers that it holds in unless it holds in all."""
    weathers: dict[str, list[str]] = defaultdict(list)
    for case, texts in zip(cases, found, strict=True):
        for each in dict.fromkeys(texts):
            weathers[each].append(case.weather.name)
    return [(each, "" if len(names) == len(cases) else joined(names, ", ")) for each, names in weathers.items()]


def reasons(cases: Sequence[Case]) -> list[tuple[str, str]]:
    return _with_weathers(cases, [[wording.reason_text(each) for each in case.found["reasons"]] for case in cases])


def cautions(cases: Sequence[Case]) -> list[tuple[str, str]]:
    def of(case: Case) -> Iterator[str]:
        if _lacks_reach_to_the_side(case):
            yield _earlier_version()
        yield from map(warning_note, case.found["warnings"])

    return _with_weathers(cases, [list(of(case)) for case in cases])


def zone_cautions(found: WeatherResult, zones: Sequence[Zone]) -> list[str]:
    codes = dict.fromkeys([*(code for zone in zones for code in zone["warnings"]), *found["warnings"]])
    return [warning_note(code) for code in codes]


def model_table(cases: Sequence[Case]) -> Table:
    used = _with_weathers(cases, [case.found["models"] for case in cases])
    rows = [[Cell(wording.model_name(code), only), Cell(wording.model_source(code))] for code, only in used]
    return Table(_("Models"), words(_("Model"), _("Source")), rows)
