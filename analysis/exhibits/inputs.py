"""What the analyst described, as tables."""

from collections.abc import Iterator

from analysis.exhibits.table import Cell, Subject, Table, exact, numbers, rough, scenario_name, words, yearly_limit
from riskstudy.display import UNDEFINED
from riskstudy.document.checks.common import SHARE_SLACK
from riskstudy.document.checks.scenarios import ties
from riskstudy.document.criteria import criteria_of
from riskstudy.document.edits.event_trees import trees_by_outcome
from riskstudy.document.scenario_names import quantity_text, release_text, substance_name, tank_name
from riskstudy.document.schema import Criterion, Document, Place, Scenario, Tank, Weather, choices
from riskstudy.document.tanks import size_of
from riskstudy.translation import gettext as _
from riskstudy.translation import joined, left_to_right


def scenario_table(document: Document) -> Table:
    columns = [*words(_("Scenario"), _("Substance"), _("Release"), _("Outcome")), *numbers(_("Share"))]
    return Table(_("Scenarios"), columns, [_scenario_row(document, each) for each in document.scenarios])


def _scenario_row(document: Document, scenario: Scenario) -> list[Cell]:
    outcome = next((each.name for each in document.outcomes if each.id == scenario.outcome), _("Zones only"))
    tree = next((each.name for each in document.event_trees if each.id == scenario.event_tree), "")
    return [
        Cell(scenario_name(scenario), scenario.id, subject=Subject(scenario.id)),
        Cell(substance_name(document, scenario.substance), _(choices.EFFECTS[scenario.effect])),
        Cell(release_text(scenario.release), tank_name(document, scenario)),
        Cell(outcome, tree),
        Cell(quantity_text(scenario.share if scenario.outcome else None, "share")),
    ]


def share_table(document: Document) -> Table:
    """How much of each outcome the scenarios have taken."""
    tied, trees, rows = ties(document), trees_by_outcome(document), []
    for outcome in document.outcomes:
        for tree in trees[outcome.id]:
            scenarios = tied.get((tree.id, outcome.id), [])
            taken = min(sum(scenario.share for scenario in scenarios), 1)
            partly = [_("The rest of this outcome is taken to harm nobody.")] if 0 < taken < 1 - SHARE_SLACK else []
            rows.append(
                [
                    Cell(outcome.name, tree.name if len(document.event_trees) > 1 else ""),
                    Cell(joined(map(scenario_name, scenarios)) or _("None, so it adds no risk")),
                    Cell(quantity_text(taken, "share"), warnings=partly, bar=taken),
                ]
            )
    return Table(_("Outcomes and their shares"), [*words(_("Outcome"), _("Scenarios")), *numbers(_("Taken"))], rows)


def position_text(part: Tank | Place) -> str:
    if not (part.x_m or part.y_m):
        return _("At the origin")
    values = {"x": left_to_right(f"{abs(part.x_m):,.6g}\u00a0m"), "y": left_to_right(f"{abs(part.y_m):,.6g}\u00a0m")}
    across = _("%(x)s west") if part.x_m < 0 else _("%(x)s east")
    along = _("%(y)s south") if part.y_m < 0 else _("%(y)s north")
    return " · ".join(side % values for side, value in ((across, part.x_m), (along, part.y_m)) if value)


def tank_table(document: Document) -> Table:
    columns = [*words(_("Tank"), _("Size"), _("Contents")), *numbers(_("Temperature"), _("Pressure"), _("Bund"))]
    return Table(_("Tanks"), [*columns, *words(_("Location"))], [list(_tank_row(each)) for each in document.tanks])


def _tank_row(tank: Tank) -> Iterator[Cell]:
    yield Cell(tank.name, tank.id, subject=Subject(tank.id))
    size = size_of(tank)
    volume = left_to_right(f"{float(f'{size.volume:.3g}'):,g}\u00a0m³") if size else UNDEFINED
    shape = [_(choices.SHAPES[tank.shape])]
    if size:
        shape.append(_("%(diameter)s across") % {"diameter": left_to_right(f"{size.diameter:.3g}\u00a0m")})
    yield Cell(quantity_text(tank.volume_m3, "volume") if tank.volume_m3 else volume, joined(shape, ", "))
    held = quantity_text(tank.mass_kg, "mass") if tank.mass_kg else quantity_text(tank.fill, "share")
    yield Cell(held, _(choices.PHASES[tank.phase]))
    yield Cell(quantity_text(tank.temperature_k, "temperature") if tank.temperature_k else _("Of the air"))
    yield Cell(quantity_text(tank.pressure_pa, "pressure"))
    yield Cell(quantity_text(tank.bund_area_m2, "area"))
    yield Cell(position_text(tank))


def weather_text(weather: Weather) -> str:
    wind, warmth = quantity_text(weather.wind_m_s, "speed"), quantity_text(weather.temperature_k, "temperature")
    values = {"wind": wind, "stability": weather.stability, "temperature": warmth}
    return _("%(wind)s, class %(stability)s, %(temperature)s") % values


def direction_text(weather: Weather) -> str:
    if rose := weather.wind_rose:
        values = {"count": len(rose), "degrees": f"{rose.index(max(rose)) * 360 / len(rose):.4g}"}
        return _("Rose of %(count)s sectors, most often from %(degrees)s°") % values
    if weather.wind_from_deg is None:
        return _("From any direction")
    return _("From %(degrees)s°") % {"degrees": f"{weather.wind_from_deg:g}"}


def weather_table(document: Document) -> Table:
    given = [each.share for each in document.weathers if each.share is not None]
    rest = max(0, 1 - sum(given)) / max(1, len(document.weathers) - len(given))
    columns = [*words(_("Weather"), _("Wind"), _("Stability"))]
    columns += [*numbers(_("Temperature"), _("Humidity"), _("Share of the year")), *words(_("Terrain"))]
    rows = [
        [
            Cell(each.name, subject=Subject(each.id)),
            Cell(quantity_text(each.wind_m_s, "speed"), direction_text(each)),
            Cell(each.stability),
            Cell(quantity_text(each.temperature_k, "temperature")),
            Cell(quantity_text(each.humidity, "share")),
            Cell(rough(100 * rest, "%"), _("not set: takes up the rest"))
            if each.share is None
            else Cell(quantity_text(each.share, "share")),
            Cell(_(choices.TERRAINS[each.terrain]), _(choices.CLOTHING[each.clothing])),
        ]
        for each in document.weathers
    ]
    return Table(_("Weathers"), columns, rows)


def place_detail(place: Place) -> str:
    shelter = _("indoors") if place.indoors else _("outdoors")
    return f"{_(choices.GROUPS[place.group])} · {shelter}"


def place_table(document: Document) -> Table:
    rows = [
        [
            Cell(each.name, place_detail(each), subject=Subject(each.id)),
            Cell(position_text(each)),
            Cell(exact(each.people)),
        ]
        for each in document.people.places
    ]
    return Table(_("Occupied places"), [*words(_("Place"), _("Location")), *numbers(_("People"))], rows)


def measure_text(criterion: Criterion) -> str:
    if criterion.measure == "individual_risk":
        return f"{_(choices.JUDGED[criterion.measure])} · {_(choices.GROUPS[criterion.group])}"
    if criterion.measure == "expected_deaths":
        return _(choices.JUDGED[criterion.measure])
    values = {"deaths": exact(criterion.deaths), "slope": exact(criterion.slope)}
    if criterion.slope is None:
        return _("F-N curve at N = %(deaths)s") % values
    return _("F-N curve from N = %(deaths)s, slope %(slope)s") % values


def criteria_table(document: Document) -> Table:
    limits = numbers(_("Acceptable up to"), _("Tolerable up to"), _("Unacceptable above"))
    rows = [
        [
            Cell(each.name, each.source, subject=Subject(each.id)),
            Cell(measure_text(each)),
            *(Cell(yearly_limit(limit)) for limit in (each.acceptable, each.tolerable, each.unacceptable)),
        ]
        for each in criteria_of(document)
    ]
    return Table(_("Criteria"), [*words(_("Criterion"), _("Quantity")), *limits], rows)
