"""A run's outcomes, paths and barriers, as tables."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.calculation.results import Chance, Driver
from analysis.exhibits.chances import node_cell
from analysis.exhibits.outcome_rankings import PathRow, Rankings, differs
from analysis.exhibits.table import Cell, Column, Table, exact, numbers, words
from analysis.exhibits.tree import chance_or_bounds
from riskstudy.display import percent_text, probability_text
from riskstudy.document.schema import Event
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined


def _chance_table(
    title: str, headings: list[Column], rows: Sequence[tuple[list[Cell], Chance]], remarks: Sequence[str] = ()
) -> Table:
    has_bands = any("alpha_cuts" in found for _cells, found in rows)
    columns = headings + numbers(_("Probability"), _("Given the top event"))
    columns += (
        [Column(end, _("Fuzzy band"), is_number=True) for end in (_("Low end"), _("High end"))] if has_bands else []
    )
    return Table(title, columns, [cells + _chance_cells(found, has_bands) for cells, found in rows], remarks)


def _chance_cells(found: Chance, has_bands: bool) -> list[Cell]:
    cells = [Cell(chance_or_bounds(found)), Cell(percent_text(found["given_top"]))]
    widest = found["alpha_cuts"][0] if "alpha_cuts" in found else None
    ends = (widest["low"], widest["high"]) if widest else (None, None)
    loose = [_("May be too wide")] if widest and not widest["tight"] else []
    return cells + ([Cell(probability_text(end), warnings=loose) for end in ends] if has_bands else [])


def outcome_table(rankings: Rankings, most: int | None = None) -> Table:
    rows: list[tuple[list[Cell], Chance]] = [([Cell(each.name)], found) for each, found in rankings.outcomes()[:most]]
    return _chance_table(_("Outcomes"), words(_("Outcome")), rows, [_("The order says nothing of severity.")])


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


def tree_share_table(rankings: Rankings, outcome: str) -> Table:
    found = rankings.results["event_trees"]
    trees = (tree for tree in rankings.document.event_trees if outcome in found[tree.id]["outcomes"])
    rows = [([Cell(tree.name)], found[tree.id]["outcomes"][outcome]) for tree in trees]
    return _chance_table(rankings.outcome_by_id[outcome].name, words(_("By event tree")), rows)


def path_table(rankings: Rankings, outcome: str | None = None) -> Table:
    rows: list[tuple[list[Cell], Chance]] = []
    for path in rankings.paths(outcome):
        steps = joined(f"{isolated(node.name)}: {isolated(wording)}" for node, wording in path.words)
        rows.append(([Cell(_path_name(path), steps), Cell(path.outcome.name)], path.found))
    return _chance_table(_("Paths, most probable first"), words(_("Path"), _("Outcome")), rows)


def _path_name(path: PathRow) -> str:
    return _("%(tree)s, path %(number)s") % {"tree": isolated(path.tree.name), "number": path.number}


def step_table(rankings: Rankings, path: PathRow) -> Table:
    top, share = chance_or_bounds(rankings.results["top"]), exact(path.tree.share)
    rows = [(_("Top event"), top, ""), (_("Share of the top event"), share, "")]
    rows += [
        (
            f"{isolated(step.node.name)}: {isolated(step.wording)}",
            probability_text(step.chance),
            probability_text(step.alone),
        )
        for step in rankings.working(path)
    ]
    rows.append((_("Their product"), chance_or_bounds(path.found), ""))
    columns = [*words(_("Step")), *numbers(_("Given all above it"), _("By itself"))]
    return Table(_path_name(path), columns, [[Cell(text) for text in row] for row in rows])


def worth_table(rankings: Rankings, outcome: str | None = None) -> Table:
    rows = [
        [
            node_cell(worth.node),
            Cell(worth.outcome.name),
            *(Cell(probability_text(p)) for p in (worth.forced["never"], worth.probability, worth.forced["always"])),
        ]
        for group in rankings.worths()
        for worth in group
        if outcome in (None, worth.outcome.id)
    ]
    columns = words(_("Barrier or condition"), _("Outcome"))
    columns += numbers(_("If it never occurs"), _("As it is"), _("If it always occurs"))
    remark = _(
        "The probability of each outcome that a barrier or condition changes, worked out again with it forced "
        "each way. The greatest change comes first."
    )
    return Table(_("What each barrier is worth"), columns, rows, [remark])


def driver_table(rankings: Rankings, outcome: str | None = None, root_causes: int | None = None) -> Table:
    """With `root_causes`, only so many for each outcome, and no barriers."""

    def drivers(id_: str) -> list[tuple[Event, Driver]]:
        return [each for each in rankings.drivers(id_) if each[1]["under_top"] or not root_causes][:root_causes]

    rows = [
        [
            Cell(each.name),
            replace(node_cell(event), warnings=[] if driver["under_top"] else [_("After the top event")]),
            Cell(percent_text(driver["fussell_vesely"])),
            Cell(probability_text(driver["posterior"])),
        ]
        for each, _found in rankings.outcomes()
        if outcome in (None, each.id)
        for event, driver in drivers(each.id)
    ]
    columns = [
        *words(_("Outcome"), _("Event")),
        *numbers(_("Lower without it by"), _("Its probability, given this outcome")),
    ]
    return Table(_("The causes that drive each outcome"), columns, rows)
