"""A run's outcomes, paths and barriers, as tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from analysis.calculation.results import Chance, Driver
from analysis.exhibits.chances import conditional_text, node_cell
from analysis.exhibits.outcome_rankings import PathRow, Rankings, Worth, differs
from analysis.exhibits.table import Cell, Column, Row, Rows, Subject, Table, Tag, numbers, words
from analysis.exhibits.tree import chance_or_bounds
from riskstudy.display import percent_text, probability_text
from riskstudy.document.scenario_names import quantity_text
from riskstudy.document.schema import Event, Outcome
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined

ItemT = TypeVar("ItemT")

_PATHS_ON_A_PAGE = 25
_OUTCOMES_OF_A_BARRIER = 12


def _chance_table(
    title: str, headings: list[Column], items: Sequence[tuple[ItemT, Chance]], named: Callable[[ItemT], list[Cell]]
) -> Table:
    """A probability opens the same working as the name before it."""
    has_bands = any("alpha_cuts" in found for _item, found in items)
    columns = headings + numbers(_("Probability"), _("Given the top event"))
    if has_bands:
        columns += [Column(end, _("Fuzzy band"), is_number=True) for end in (_("Low end"), _("High end"))]

    def row(entry: tuple[ItemT, Chance]) -> Row:
        cells, found = named(entry[0]), entry[1]
        cells += [Cell(chance_or_bounds(found), subject=cells[0].subject), Cell(percent_text(found["given_top"]))]
        return cells + _band_cells(found) if has_bands else cells

    return Table(title, columns, Rows.of(items, row))


def _band_cells(found: Chance) -> list[Cell]:
    widest = found["alpha_cuts"][0] if "alpha_cuts" in found else None
    ends = (widest["low"], widest["high"]) if widest else (None, None)
    loose = [_("May be too wide")] if widest and not widest["tight"] else []
    return [Cell(probability_text(end), warnings=loose) for end in ends]


def _outcome_cell(outcome: Outcome) -> Cell:
    return Cell(outcome.name, subject=Subject(outcome.id, "outcome"))


def _of_one(table: Table, outcome: Outcome) -> Table:
    """Its title then names the outcome, as no column does."""
    return replace(table, title=f"{table.title}: {isolated(outcome.name)}")


def outcome_table(rankings: Rankings, most: int | None = None) -> Table:
    shown = rankings.outcomes()[:most]
    table = _chance_table(_("Outcomes"), words(_("Outcome")), shown, lambda outcome: [_outcome_cell(outcome)])
    return replace(table, remarks=[_("The order says nothing of severity.")], name="outcomes")


def joint_table(rankings: Rankings) -> Table:
    """The outcomes whose barriers share causes with the top event or with each other."""
    rows = [
        [Cell(outcome.name), Cell(probability_text(joint)), Cell(probability_text(plain))]
        for outcome, found in rankings.outcomes()
        if (joint := found["probability"]) is not None and (plain := found["plain_product"]) is not None
        if differs(joint, plain)
    ]
    columns = [*words(_("Outcome")), *numbers(_("Probability"), _("If all were independent"))]
    return Table(_("Outcomes whose barriers share causes"), columns, rows)


def tree_share_table(rankings: Rankings, outcome: Outcome) -> Table:
    found = rankings.results["event_trees"]
    trees = (tree for tree in rankings.document.event_trees if outcome.id in found[tree.id]["outcomes"])
    shares = [(tree, found[tree.id]["outcomes"][outcome.id]) for tree in trees]
    table = _chance_table(outcome.name, words(_("By event tree")), shares, lambda tree: [Cell(tree.name)])
    return replace(table, name="trees")


def path_table(rankings: Rankings, outcome: Outcome | None = None) -> Table:
    def named(path: PathRow) -> list[Cell]:
        steps = [(node.name, wording) for node, wording in path.words]
        detail = joined(f"{isolated(name)}: {isolated(wording)}" for name, wording in steps)
        cell = Cell(_path_name(path), detail, subject=Subject(path.tree.id, "path", path.number), steps=steps)
        return [cell] if outcome else [cell, Cell(path.outcome.name)]

    paths = [(path, path.found) for path in rankings.paths(outcome.id if outcome else None)]
    headings = words(_("Path")) if outcome else words(_("Path"), _("Outcome"))
    table = _chance_table(_("Paths, most probable first"), headings, paths, named)
    return replace(_of_one(table, outcome) if outcome else table, name="paths", page_size=_PATHS_ON_A_PAGE)


def _path_name(path: PathRow) -> str:
    return _("%(tree)s, path %(number)s") % {"tree": isolated(path.tree.name), "number": path.number}


def step_table(rankings: Rankings, path: PathRow) -> Table:
    top = next(gate for gate in rankings.document.gates if gate.id == rankings.document.top)
    steps = rankings.working(path)
    rows = [
        [node_cell(top), Cell(chance_or_bounds(rankings.results["top"])), Cell("")],
        [Cell(_("Share of the top event")), Cell(quantity_text(path.tree.share, "share")), Cell("")],
        *(
            [
                replace(node_cell(step.node), text=f"{isolated(step.node.name)}: {isolated(step.wording)}"),
                Cell(conditional_text(step.chance)),
                Cell(probability_text(step.alone)),
            ]
            for step in steps
        ),
        [Cell(_("Their product")), Cell(chance_or_bounds(path.found)), Cell("")],
    ]
    columns, remarks = [*words(_("Step")), *numbers(_("Given all above it"))], []
    if any(step.is_dependent for step in steps):
        columns += numbers(_("By itself"))
        remarks.append(
            _("Where the two columns differ, the barrier shares causes with the top event or with an earlier barrier.")
        )
    rows = [row[: len(columns)] for row in rows]
    return Table(_path_name(path), columns, rows, remarks, name="steps", ends_in_total=True)


def _worth_columns(never: str = "", always: str = "") -> list[Column]:
    titles = (_("If it never occurs"), never), (_("As it is"), ""), (_("If it always occurs"), always)
    return [Column(title, detail, is_number=True) for title, detail in titles]


def _worth_cells(worth: Worth) -> list[Cell]:
    return [Cell(probability_text(p)) for p in (worth.forced["never"], worth.probability, worth.forced["always"])]


def worth_table(rankings: Rankings) -> Table:
    worths = [worth for group in rankings.worths for worth in group]
    rows = Rows.of(worths, lambda worth: [node_cell(worth.node), Cell(worth.outcome.name), *_worth_cells(worth)])
    columns = words(_("Barrier or condition"), _("Outcome")) + _worth_columns()
    remark = _(
        "The probability of each outcome that a barrier or condition changes, worked out again with it forced "
        "each way. The greatest change comes first."
    )
    return Table(_("What each barrier is worth"), columns, rows, [remark], name="barriers")


def worths_of_barrier(group: Sequence[Worth]) -> Table:
    """The first of one barrier's rows in `worth_table`."""
    shown = group[:_OUTCOMES_OF_A_BARRIER]
    rows = [
        [Cell(worth.outcome.name, subject=Subject(worth.outcome.id, "barriers")), *_worth_cells(worth)]
        for worth in shown
    ]
    more = _("It changes further outcomes. Each outcome's own page lists all of its barriers.")
    columns = words(_("Outcome")) + _worth_columns(**group[0].sides)
    return Table(group[0].node.name, columns, rows, [more] if len(shown) < len(group) else [])


def worths_for_outcome(rankings: Rankings, outcome: Outcome) -> Table:
    """One outcome's rows in `worth_table`."""
    worths = (worth for group in rankings.worths for worth in group if worth.outcome.id == outcome.id)
    rows = [[node_cell(worth.node), *_worth_cells(worth)] for worth in sorted(worths, key=lambda each: -each.swing)]
    remark = _("The probability of this outcome, worked out again with each barrier or condition forced each way.")
    columns = words(_("Barrier or condition")) + _worth_columns()
    return _of_one(Table(_("What each barrier is worth"), columns, rows, [remark], name="barriers"), outcome)


def _driver_columns() -> list[Column]:
    return [*words(_("Event")), *numbers(_("Lower without it by"), _("Its probability, given this outcome"))]


def _driver_cells(event: Event, driver: Driver) -> list[Cell]:
    return [
        replace(node_cell(event), tags=[] if driver["under_top"] else [Tag(_("After the top event"))]),
        Cell(percent_text(driver["fussell_vesely"])),
        Cell(conditional_text(driver["posterior"])),
    ]


def driver_table(rankings: Rankings, outcome: Outcome) -> Table:
    rows = [_driver_cells(*each) for each in rankings.drivers(outcome.id)]
    remark = _(
        "How much lower this outcome would be if the event could not occur (Fussell-Vesely). "
        "The shares need not add up to 100 percent."
    )
    return _of_one(Table(_("The causes that drive it"), _driver_columns(), rows, [remark], name="drivers"), outcome)


def all_drivers_table(rankings: Rankings, root_causes: int | None = None) -> Table:
    """The rows of each outcome's `driver_table`. With `root_causes`, only so many of each, and no barriers."""

    def drivers(id_: str) -> list[tuple[Event, Driver]]:
        return [each for each in rankings.drivers(id_) if each[1]["under_top"] or not root_causes][:root_causes]

    rows = [
        [Cell(outcome.name), *_driver_cells(*each)]
        for outcome, _found in rankings.outcomes()
        for each in drivers(outcome.id)
    ]
    columns = words(_("Outcome")) + _driver_columns()
    return Table(_("The causes that drive each outcome"), columns, rows, name="drivers")
