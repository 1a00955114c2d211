"""A run's robustness as tables."""

from collections.abc import Iterable, Mapping, Sequence

from analysis.calculation import Results
from analysis.calculation.decisions.results import PanelCheck
from analysis.exhibits.chances import chance_text
from analysis.exhibits.decisions.variations import Variation, method_variations, panel_variations
from analysis.exhibits.decisions.wording import listed, node_names, ratio_text
from analysis.exhibits.table import Cell, Subject, Table, numbers, rough, words
from riskstudy.display import UNDEFINED, count_text, figure_text, percent_text, probability_text
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated


def event_cell(names: Mapping[str, str], id_: str) -> Cell:
    return Cell(names[id_], id_ if id_ != names[id_] else "", subject=Subject(id_))


def method_table(document: Document, results: Results) -> Table:
    remarks = []
    if all(each["defuzzification"] != "area" for each in results["robustness"]["methods"]):
        remarks.append(_("The area method is left out, as it is defined for triangles only."))
    rows: list[tuple[Variation, list[str]]] = [(each, []) for each in method_variations(results)]
    return _variation_table(_("Under other methods and weights"), document, results, rows, remarks)


def expert_table(document: Document, results: Results) -> Table:
    rows = []
    for id_, variation in panel_variations(document, results).items():
        found, notes = results["robustness"]["without_expert"][id_], []
        if ids := found["unanswered"]:
            notes.append(_("No usable answer is left for: %(events)s.") % {"events": listed(map(isolated, ids))})
        if "probability_if_kept" in found:
            note = _("With those held at this run's figures, the top event is %(probability)s.")
            notes.append(note % {"probability": chance_text(found["probability_if_kept"])})
        if ids := found["earlier_round"]:
            notes.append(_("An earlier round then decides: %(events)s.") % {"events": listed(map(isolated, ids))})
        rows.append((variation, [" ".join(notes)] if notes else []))
    return _variation_table(_("With each expert left out"), document, results, rows, [])


def _variation_table(
    title: str, document: Document, results: Results, rows: Iterable[tuple[Variation, list[str]]], remarks: list[str]
) -> Table:
    own, names = results["top"]["probability"], node_names(document)
    has_deaths = results["robustness"]["equal_weights"]["expected_deaths"] is not None
    columns = [*words(_("Variation")), *numbers(_("Top event"), _("Against this run"))]
    if has_deaths:
        columns += numbers(_("Expected deaths a year"))
    columns += words(_("Leading cause"))
    cells = [
        [
            Cell(name),
            Cell(probability_text(found["probability"]), warnings=notes),
            Cell(ratio_text(own, found["probability"])),
            *([Cell(rough(found["expected_deaths"]))] if has_deaths else []),
            event_cell(names, found["leaders"][0])
            if len(found["leaders"]) == 1
            else Cell(listed(found["leaders"]) or UNDEFINED),
        ]
        for (name, found, _choice), notes in rows
    ]
    return Table(title, columns, cells, remarks)


def rank_table(document: Document, results: Results, most: int | None = None) -> Table:
    names = node_names(document)
    rows = [
        [
            event_cell(names, each["id"]),
            *(Cell(count_text(rank)) for rank in (each["rank"], each["best"], each["worst"])),
            *(Cell(percent_text(value)) for value in (each["fussell_vesely"], each["lowest"], each["highest"])),
        ]
        for each in (results["robustness"]["ranks"] or [])[:most]
    ]
    columns = numbers(_("Rank"), _("Best rank"), _("Worst rank"), _("Fussell-Vesely"), _("Lowest"), _("Highest"))
    remark = _("Ranks are by Fussell-Vesely importance. Causes that tie share the better rank.")
    shared = _("A common cause has no rank of its own here: it counts in the importance of each of its members.")
    remarks = [remark, *([shared] if document.common_causes else [])]
    return Table(_("Each cause's range of ranks"), [*words(_("Event")), *columns], rows, remarks)


def question_table(document: Document, results: Results, most: int | None = None) -> Table:
    names, questions = node_names(document), results["robustness"]["to_ask"][:most]
    highest = max((each["priority"] for each in questions), default=0.0) or 1.0
    rows = [
        [
            event_cell(names, each["id"]),
            Cell(percent_text(each["share"])),
            Cell(figure_text(each["agreement"])),
            Cell(count_text(each["answers"])),
            Cell(figure_text(each["priority"]), bar=each["priority"] / highest),
        ]
        for each in questions
    ]
    columns = numbers(_("Part of the uncertainty"), _("Agreement"), _("Answers"), _("Priority"))
    remarks = [
        _("The priority is the part of the uncertainty times the disagreement, which is 1 less the agreement."),
        _(
            "An event's part is how much the top event's fuzzy band would narrow if it were known exactly. "
            "A barrier's is how far its own band can move an outcome. One answer alone counts as no agreement."
        ),
    ]
    return Table(_("What to ask next"), [*words(_("Event")), *columns], rows, remarks)


def check_table(document: Document, checks: Sequence[PanelCheck]) -> Table:
    names, events = node_names(document), {event.id: event for event in document.events}

    def source(check: PanelCheck) -> str:
        if check["basis"] == "reference":
            return events[check["id"]].reference_source
        return _("Its operating records alone") if check["basis"] == "records" else _("The figure that this run uses")

    rows = [
        [
            event_cell(names, each["id"]),
            Cell(probability_text(each["reference"]), source(each)),
            Cell(
                probability_text(each["panel"]),
                _("%(low)s to %(high)s") % {"low": chance_text(each["low"]), "high": chance_text(each["high"])},
            ),
            Cell(ratio_text(each["reference"], each["panel"])),
            Cell(_("Within the band") if each["within_band"] else _("Outside the band")),
        ]
        for each in checks
    ]
    columns = [
        *words(_("Event")),
        *numbers(_("From elsewhere"), _("The panel"), _("Panel against it")),
        *words(_("Check")),
    ]
    remark = _("Under the panel's figure stands its fuzzy band at α = 0. Both are before any operating records.")
    return Table(_("The panel beside figures from elsewhere"), columns, rows, [remark])
