"""A run's risk, in sentences and tables."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from analysis.calculation.rates import Rates
from analysis.consequence.judging import criterion_limit
from analysis.consequence.left_out import left_out
from analysis.consequence.results import Judgement, RiskResult, Verdict, Yearly
from analysis.consequence.wording import VERDICT_NAMES, metres_text
from analysis.exhibits.inputs import place_detail
from analysis.exhibits.table import (
    Cell,
    Column,
    Subject,
    Table,
    deaths_text,
    exact,
    numbers,
    rough,
    scenario_name,
    share_text,
    words,
    yearly_limit,
)
from analysis.exhibits.zones import Case, zone_cautions
from riskstudy.display import UNDEFINED
from riskstudy.document.criteria import criteria_of
from riskstudy.document.dependence import separate_causes
from riskstudy.document.initiator import assumed_initiator
from riskstudy.document.schema import Criterion, Document
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, ngettext

PointT = TypeVar("PointT", bound=Yearly)

_SEVERITY: tuple[Verdict, ...] = ("acceptable", "tolerable", "high", "unacceptable")
_ROWS_OF_A_CURVE = 12


class Judged(NamedTuple):
    criterion: Criterion
    judgement: Judgement


def judgements(document: Document, risk: RiskResult) -> list[Judged]:
    criteria = {criterion.id: criterion for criterion in criteria_of(document)}
    return [Judged(criteria[each["id"]], each) for each in risk["criteria"] if each["id"] in criteria]


def risk_sentences(document: Document, risk: RiskResult) -> list[str]:
    verdicts = _verdicts(judgements(document, risk))
    return [*_headline(document, risk), *verdicts, *_leaders(document, risk), *omissions(document, risk)]


def omissions(document: Document, risk: RiskResult) -> Iterator[str]:
    found = risk.get("left_out") or left_out(document, risk["weather_shares"])
    if names := [scenario_name(each) for each in document.scenarios if each.id in found["scenarios"]]:
        yield _("The risk leaves out the scenarios that have no share of an outcome: %(names)s.") % _quoted(names)
    if names := [each.name for each in document.weathers if each.id in found["weathers"]]:
        yield _("The risk leaves out the weathers that have no share of the year: %(names)s.") % _quoted(names)


def _quoted(names: Sequence[str]) -> dict[str, str]:
    return {"names": joined(_("“%(label)s”") % {"label": isolated(name)} for name in names)}


def individual_risk_sentences(document: Document, risk: RiskResult) -> list[str]:
    """What the individual risk is, and what it counts."""
    if "highest_individual_risk" in risk:
        meaning = _(
            "The yearly risk of death for someone who stays at one spot. In each accident the contours take the worse "
            "of outdoors and indoors, and a place takes the worse of outdoors and its own shelter."
        )
    else:
        meaning = _(
            "The yearly risk of death for someone who stays outdoors at one spot. This run was made by an earlier "
            "version, which can understate the risk indoors and miss a small release. Run the study again."
        )
    if missing := list(omissions(document, risk)):
        return [meaning, *missing]
    return [meaning, _("It counts all of the study's scenarios, weathers and wind directions.")]


def distance_remark(risk: RiskResult) -> str:
    if "highest_individual_risk" in risk:
        return _("The worse of outdoors and indoors, in the worst direction from the origin.")
    return _("Outdoors, in the worst direction from the origin.")


def _headline(document: Document, risk: RiskResult) -> Iterator[str]:
    if (expected := risk["expected_deaths"]) is None:
        yield _("The study has no people yet, so it has an individual risk but no deaths.")
    elif not expected["value"]:
        yield _("No scenario reaches anyone with a deadly effect, so no deaths are expected.")
    elif assumed_initiator(document):
        yield _("The initiating event is assumed to occur, so the risk is given that it does, and is no yearly figure.")
    elif 1e-9 < expected["value"] < 0.5 and Rates(document).tell_how_often():
        values = {"deaths": rough(expected["value"]), "years": _years(1 / expected["value"])}
        yield _("%(deaths)s deaths are expected a year: on average one in %(years)s years.") % values
    else:
        yield _("%(deaths)s deaths are expected a year.") % {"deaths": rough(expected["value"])}


def _years(years: float) -> str:
    return f"{float(f'{years:.2g}'):,g}" if years < 10 else f"{float(f'{years:.2g}'):,.0f}"


def _verdicts(judged: Sequence[Judged]) -> Iterator[str]:
    verdicts = [(each.criterion, verdict) for each in judged if (verdict := each.judgement["verdict"])]
    if not verdicts:
        return
    worst = max((verdict for _criterion, verdict in verdicts), key=_SEVERITY.index)
    names = joined(isolated(criterion.name) for criterion, verdict in verdicts if verdict == worst)
    yield {
        "acceptable": _("The risk is acceptable by: %(criteria)s."),
        "tolerable": _("The risk is tolerable only if it is as low as reasonably practicable, by: %(criteria)s."),
        "high": _("The risk is above the tolerable limit of: %(criteria)s."),
        "unacceptable": _("The risk is unacceptable by: %(criteria)s."),
    }[worst] % {"criteria": names}
    if unjudged := len(judged) - len(verdicts):
        yield ngettext(
            "%(count)s criterion could not be judged.", "%(count)s criteria could not be judged.", unjudged
        ) % {"count": unjudged}


def _leaders(document: Document, risk: RiskResult) -> Iterator[str]:
    leading = risk["scenarios"][0]
    if leading["part"] and len(risk["scenarios"]) > 1:
        name = next(scenario_name(each) for each in document.scenarios if each.id == leading["id"])
        values = {"name": isolated(name), "share": share_text(leading["part"])}
        yield _("%(share)s of the expected deaths come from “%(name)s”.") % values


def _band_text(yearly: Yearly) -> str:
    if "low" not in yearly:
        return ""
    return _("%(low)s to %(high)s") % {"low": rough(yearly["low"]), "high": rough(yearly["high"])}


def _yearly_cell(yearly: Yearly) -> Cell:
    return Cell(rough(yearly["value"]), _band_text(yearly))


def key_figures(risk: RiskResult) -> list[tuple[str, Cell]]:
    def with_band(yearly: Yearly) -> Cell:
        band = _band_text(yearly)
        return Cell(rough(yearly["value"]), band and _("Fuzzy band: %(band)s") % {"band": band})

    figures = []
    if expected := risk["expected_deaths"]:
        figures.append((_("Expected deaths a year"), with_band(expected)))
        if "before_records" in expected:
            figures.append((_("Before the records"), Cell(rough(expected["before_records"]))))
    on_curve = max(risk["by_distance"], key=lambda point: point["value"], default=None)
    if highest := risk.get("highest_individual_risk", on_curve):
        figures.append((_("Highest individual risk a year"), with_band(highest)))
    if risk["fn_curve"]:
        figures.append((_("Most deaths in one accident"), Cell(rough(risk["fn_curve"][-1]["deaths"]))))
    return figures


def _band_remark(risk: RiskResult) -> list[str]:
    has_band = any("low" in each["frequency"] for each in risk["scenarios"])
    return (
        [_("Under a figure stands its fuzzy band, from the vagueness of the inputs' probabilities.")]
        if has_band
        else []
    )


def _verdict_cell(verdict: Verdict | None, detail: str = "") -> Cell:
    return Cell(_(VERDICT_NAMES[verdict]), detail, verdict=verdict) if verdict else Cell(_("Not judged"), detail)


def verdict_table(document: Document, risk: RiskResult) -> Table:
    rows = []
    for criterion, found in judgements(document, risk):
        ends = [_(VERDICT_NAMES[each]) for each in (found.get("verdict_low"), found.get("verdict_high")) if each]
        band = _("Over the fuzzy band: %(low)s to %(high)s") % {"low": ends[0], "high": ends[1]} if ends else ""
        rows.append(
            [
                Cell(criterion.name, criterion.source),
                _verdict_cell(found["verdict"], band if len(set(ends)) > 1 else ""),
                Cell(rough(found["value"]), _where(document, criterion, found)),
                *(Cell(yearly_limit(limit)) for limit in _limits(criterion, found)),
            ]
        )
    columns = [*words(_("Criterion"), _("Verdict")), *numbers(_("Risk a year"))]
    columns += numbers(_("Acceptable up to"), _("Tolerable up to"), _("Unacceptable above"))
    return Table(_("Against the criteria"), columns, rows)


def _limits(criterion: Criterion, found: Judgement) -> list[float | None]:
    """On a sloping F-N line, those at the number of deaths that was judged."""
    at_deaths = criterion_limit(criterion, found["deaths"]) if "deaths" in found else None
    scale = (at_deaths or criterion.unacceptable) / criterion.unacceptable
    limits = (criterion.acceptable, criterion.tolerable, criterion.unacceptable)
    return [limit if limit is None or scale == 1 else float(f"{limit * scale:.2g}") for limit in limits]


def _where(document: Document, criterion: Criterion, found: Judgement) -> str:
    if found["value"] is None:
        is_individual = criterion.measure == "individual_risk"
        return _("give a boundary or a public place") if is_individual else _("the study has no people")
    if found["at"] == "place":
        name = next(place.name for place in document.people.places if place.id == found["place"])
        return _("at “%(place)s”") % {"place": isolated(name)}
    if found["at"] == "curve":
        return _("of %(deaths)s deaths or more") % {"deaths": exact(found["deaths"])}
    return {"boundary": _("at or past the boundary"), "peak": _("at the worst spot")}.get(found["at"], "")


def scenario_ranking(document: Document, risk: RiskResult, cases: Sequence[Case] = ()) -> Table:
    """With the run's `cases`, the deaths carry their models' warnings."""
    scenarios, counted = {each.id: each for each in document.scenarios}, risk["expected_deaths"] is not None
    outcomes = {outcome.id: outcome.name for outcome in document.outcomes}
    columns = [*words(_("Scenario")), *numbers(_("Frequency a year"))]
    columns += numbers(_("Deaths per event"), _("Expected deaths a year"), _("Part of the risk")) * counted
    rows = []
    for found in risk["scenarios"]:
        scenario = scenarios[found["id"]]
        tie = {"share": exact(round(100 * scenario.share, 9)), "outcome": isolated(outcomes[scenario.outcome or ""])}
        own = (case.found for case in cases if case.scenario.id == scenario.id)
        doubts = dict.fromkeys(text for each in own for text in zone_cautions(each, each["lethal_zones"]))
        per_event = Cell(deaths_text(found["deaths"]), warnings=list(doubts))
        deaths = [per_event, _yearly_cell(found["expected_deaths"]), _part_cell(found["part"])]
        heading = Cell(
            scenario_name(scenario),
            joined([scenario.id, _("%(share)s %% of “%(outcome)s”") % tie], " · "),
            subject=Subject(scenario.id),
        )
        rows.append([heading, _yearly_cell(found["frequency"]), *deaths * counted])
    return Table(_("Scenarios by their part in the risk"), columns, rows, _band_remark(risk))


def _part_cell(part: float | None) -> Cell:
    return Cell(share_text(part), bar=part)


def cause_ranking(document: Document, risk: RiskResult, *, barriers: bool = False, most: int | None = None) -> Table:
    """The root causes of the top event, or else the barriers and conditions after it."""
    events, own = separate_causes(document), {event.id for event in document.events}
    rows = [
        [
            Cell(
                events[each["id"]].name, each["id"], subject=Subject(each["id"], "node") if each["id"] in own else None
            ),
            _part_cell(each["part"]),
        ]
        for each in risk["causes"]
        if each["under_top"] != barriers
    ]
    title = _("Barriers and conditions by their part") if barriers else _("Root causes by their part in the risk")
    remark = _("How much of the expected deaths would go if it could not occur. The parts overlap.")
    return Table(title, [*words(_("Event")), *numbers(_("Part of the risk"))], rows[:most], [remark])


def place_risks(document: Document, risk: RiskResult) -> Table:
    places = {place.id: place for place in document.people.places}
    rows = [
        [
            Cell(places[each["id"]].name, place_detail(places[each["id"]])),
            Cell(exact(places[each["id"]].people)),
            _yearly_cell(each["individual_risk"]),
            Cell(rough(each["expected_deaths"])),
        ]
        for each in risk["places"]
    ]
    columns = [*words(_("Place")), *numbers(_("People"), _("Individual risk a year"), _("Expected deaths a year"))]
    return Table(_("Occupied places"), columns, rows, _band_remark(risk))


def contour_table(risk: RiskResult) -> Table:
    rows = [[Cell(yearly_limit(each["level"])), Cell(metres_text(each["distance_m"]))] for each in risk["contours"]]
    columns = [*words(_("Individual risk a year")), *numbers(_("Farthest from the origin"))]
    return Table(_("Risk contours"), columns, rows)


def _curve_table(
    title: str, columns: list[Column], points: Sequence[PointT], cells: Callable[[PointT], list[Cell]]
) -> Table:
    """Of points that read alike the highest stands, and no peak is thinned out."""
    alike: dict[str, list[PointT]] = {}
    for point in points:
        alike.setdefault(cells(point)[0].text, []).append(point)
    kept = [max(group, key=lambda point: point["value"]) for group in alike.values()]
    values, step = [0.0, *(point["value"] for point in kept), 0.0], max(1, len(kept) // _ROWS_OF_A_CURVE)
    rows = [
        cells(point)
        for index, point in enumerate(kept)
        if (len(kept) - 1 - index) % step == 0 or values[index] <= point["value"] > values[index + 2]
    ]
    return Table(title, columns, rows)


def distance_table(risk: RiskResult) -> Table:
    return _curve_table(
        _("Individual risk by distance"),
        [*words(_("From the origin")), *numbers(_("Individual risk a year"))],
        risk["by_distance"],
        lambda point: [Cell(metres_text(point["distance_m"])), _yearly_cell(point)],
    )


def fn_table(risk: RiskResult) -> Table:
    return _curve_table(
        _("F-N curve"),
        [*words(_("Deaths, N")), *numbers(_("Frequency of N or more, a year"))],
        risk["fn_curve"],
        lambda point: [Cell(rough(point["deaths"])), _yearly_cell(point)],
    )


def records_table(document: Document, risk: RiskResult) -> Table | None:
    """None where the study has no operating records."""
    if not any("before_records" in each["frequency"] for each in risk["scenarios"]):
        return None
    places = {place.id: place.name for place in document.people.places}
    figures = [(Cell(_("Expected deaths a year")), risk["expected_deaths"])]
    figures += [
        (Cell(places[each["id"]], _("Individual risk a year")), each["individual_risk"]) for each in risk["places"]
    ]
    rows = [[heading, *_before_and_after(yearly)] for heading, yearly in figures if yearly]
    for criterion, found in judgements(document, risk):
        if before := found.get("verdict_before_records"):
            change = _("same verdict") if before == found["verdict"] else _("new verdict")
            rows.append([Cell(criterion.name), _verdict_cell(before), _verdict_cell(found["verdict"]), Cell(change)])
    columns = [*words(_("Quantity")), *numbers(_("Before the records"), _("After the records"), _("Change"))]
    return Table(_("Before and after operating records"), columns, rows)


def _before_and_after(yearly: Yearly) -> list[Cell]:
    before, after = yearly["before_records"], yearly["value"]
    return [Cell(rough(before)), Cell(rough(after)), Cell(f"×\u00a0{rough(after / before)}" if before else UNDEFINED)]
