"""The experts, their answers, and the working from answers to probabilities, as tables."""

import math
from collections.abc import Mapping, Sequence

from analysis.calculation import Results
from analysis.exhibits.chances import node_cell
from analysis.exhibits.table import Cell, Column, Table, exact, numbers, words
from analysis.exhibits.tree import corners_text
from elicitation.fuzzy import rubrics
from elicitation.fuzzy.scales import scale_name, term_name
from riskstudy.display import UNDEFINED, Shown, count_text, figure_text, probability_text
from riskstudy.document.schema import Document, Elicitation, Event, Expert, Round, Scale
from riskstudy.document.schema.panel import Profile, Rubric
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated

_EXPERTS_ACROSS = 10


def _four_digits(value: float | None) -> Cell:
    """As papers print fuzzy numbers, and enough to repeat the next step by hand."""
    return Cell(UNDEFINED if value is None else Shown(f"{value:#.4g}" if value else "0", value))


def _corner_columns(numbers_: Sequence[Sequence[float]]) -> list[Column]:
    return numbers(*"abcd"[: max(map(len, numbers_), default=3)])


def _corners(number: Sequence[float], count: int) -> list[float]:
    return [*number[:2], *number[1:]] if len(number) < count else [*number]


def weight_table(document: Document, results: Results, names: Mapping[str, str]) -> Table:
    experts = document.elicitation.experts
    total = math.fsum(expert.score or 0 for expert in experts)
    workings = [found["elicitation"] for found in results["events"].values() if "elicitation" in found]
    judged = [answer["expert"] for working in workings for answer in working["answers"]]
    rows = [
        [
            Cell(expert.id),
            *([Cell(names.get(expert.id, UNDEFINED))] if names else []),
            Cell(exact(expert.score)),
            Cell(figure_text(expert.score and expert.score / total)),
            Cell(count_text(judged.count(expert.id))),
        ]
        for expert in experts
    ]
    columns = [
        *words(_("Expert"), *([_("Name")] if names else [])),
        *numbers(_("Score"), _("Weight"), _("Events judged")),
    ]
    remark = _(
        "A weight is the expert's score over the total. On each event, only those who judged it make up the total."
    )
    return Table(_("The panel and its weights"), columns, rows, [remark])


def profile_table(panel: Elicitation, rubric: Rubric) -> Table:
    """Of those whose score the rubric gave."""
    rows = []
    for expert in panel.experts:
        profile = _counted_profile(expert)
        if not expert.erased and expert.score is not None and rubrics.score(rubric, profile) == expert.score:
            marks = (Cell(_mark_text(mark), exact(mark.points)) for mark in rubrics.marks(rubric, profile))
            rows.append([Cell(expert.id), *marks, Cell(exact(expert.score))])
    criteria = (Column(_(rubrics.CRITERIA[criterion]), _("Points")) for criterion, levels in rubric if levels)
    return Table(_("Profiles and their points"), [*words(_("Expert")), *criteria, *numbers(_("Score"))], rows)


def _counted_profile(expert: Expert) -> Profile:
    return expert.own_profile.model_copy(update=expert.profile.model_dump(exclude_defaults=True))


def _mark_text(mark: rubrics.Mark) -> str:
    return rubrics.level_name(mark.criterion, mark.value) if isinstance(mark.value, str) else exact(mark.value)


def rubric_table(rubric: Rubric) -> Table:
    rows = [
        [Cell(criterion), Cell(level), Cell(exact(points))]
        for criterion, levels in rubrics.rubric_tables(rubric)
        for level, points in levels
    ]
    return Table(_("Rubric"), [*words(_("Criterion"), _("Level")), *numbers(_("Points"))], rows)


def scale_table(scale: Scale) -> Table:
    corners = _corner_columns([term.number for term in scale.terms])
    rows = [
        [Cell(term.id), Cell(term_name(term)), *(Cell(exact(each)) for each in _corners(term.number, len(corners)))]
        for term in scale.terms
    ]
    name = scale_name(scale)
    return Table(_("Scale") + ": " + name if name else _("Scale"), [*words(_("Id"), _("Answer")), *corners], rows)


def answer_tables(document: Document, number: int, round_: Round) -> list[Table]:
    """An event to a row and an expert to a column, in as many tables as a page's width asks for."""
    experts = [expert.id for expert in document.elicitation.experts if round_.answers.get(expert.id)]
    events = [event for event in document.events if any(event.id in given for given in round_.answers.values())]
    title, tables = _("Answers of round %(number)s") % {"number": number}, []
    for start in range(0, len(experts), _EXPERTS_ACROSS):
        shown = experts[start : start + _EXPERTS_ACROSS]
        terms = [[round_.answers[id_].get(event.id, UNDEFINED) or "?" for id_ in shown] for event in events]
        rows = [[Cell(event.id), Cell(event.name), *map(Cell, row)] for event, row in zip(events, terms, strict=True)]
        has_gaps = any({"?", UNDEFINED} & set(row) for row in terms)
        remarks = (
            [_("“?” means that the expert could not judge the event, and a dash that no answer came.")]
            if has_gaps
            else []
        )
        tables.append(Table(title, words(_("Id"), _("Event"), *shown), rows, remarks))
    return tables


def conversion_table(document: Document, results: Results) -> Table:
    """From the aggregate to the probability before any records."""
    events = [(event, found) for event in document.events if "possibility" in (found := results["events"][event.id])]
    corners = _corner_columns([found["aggregate"] for _event, found in events])
    has_panel = any("elicitation" in found for _event, found in events)
    has_rounds = has_panel and len(document.elicitation.rounds) > 1
    round_numbers = [number for number, _round in document.elicitation.numbered_rounds()]
    rows = []
    for event, found in events:
        working = found.get("elicitation")
        prior = found["updating"]["prior_probability"] if "updating" in found else found["probability"]
        rows.append(
            [
                node_cell(event),
                *(
                    [Cell(count_text(round_numbers[working["round"] - 1]) if working else UNDEFINED)]
                    if has_rounds
                    else []
                ),
                *([Cell(figure_text(working["agreement"] if working else None))] if has_panel else []),
                *map(_four_digits, [*_corners(found["aggregate"], len(corners)), found["possibility"]]),
                _four_digits(found["onisawa_k"]),
                Cell(probability_text(prior), warnings=[_("Before the records")] if "updating" in found else []),
            ]
        )
    columns = [
        *words(_("Event")),
        *numbers(*([_("Round")] if has_rounds else []), *([_("Agreement")] if has_panel else [])),
        *corners,
    ]
    columns += [Column(_("Possibility"), "x", is_number=True), *numbers("K", _("Probability"))]
    remark = _("The single letters are the corners of the aggregate fuzzy number, and K is Onisawa's exponent.")
    return Table(_("From fuzzy numbers to probabilities"), columns, rows, [remark])


def working_table(
    document: Document, results: Results, event: Event | None = None, names: Mapping[str, str] | None = None
) -> Table:
    """What each counted answer weighed, for one event or all. `names` are the experts', by their codes."""
    rows, by_similarity = [], document.method.aggregation != "weighted_mean"
    for each in [event] if event else document.events:
        if (working := results["events"][each.id].get("elicitation")) is None:
            continue
        terms = {term.id: term_name(term) for term in document.elicitation.rounds[working["round"] - 1].scale.terms}
        for answer in working["answers"]:
            agreement = [answer["relative_agreement"], answer["consensus_coefficient"]] if by_similarity else []
            rows.append(
                [
                    *([] if event else [Cell(each.id)]),
                    Cell(answer["expert"], names.get(answer["expert"], "") if names else ""),
                    Cell(terms[answer["term"]]),
                    Cell(corners_text(answer["number"])),
                    Cell(exact(answer["score"])),
                    *map(_four_digits, [answer["weight"], *agreement]),
                ]
            )
    columns = [] if event else words(_("Event"))
    columns += [*words(_("Expert"), _("Answer"), _("Fuzzy number")), *numbers(_("Score"))]
    columns.append(Column(_("Weight"), "w", is_number=True))
    if by_similarity:
        columns += [Column(_("Relative agreement"), "RA", True), Column(_("Consensus coefficient"), "CC", True)]
    title = _("Who said what")
    return Table(f"{title}: {isolated(event.name)}" if event else title, columns, rows, name="answers")
