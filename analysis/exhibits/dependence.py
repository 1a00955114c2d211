"""What a study assumes about dependence, and what that changes."""

import math
from collections.abc import Mapping

from analysis.calculation import Results
from analysis.exhibits.chances import chance_text, node_cell, part_text, ratio_text
from analysis.exhibits.table import Cell, Subject, Table, exact, numbers, words
from riskstudy.document.dependence import causes, marks_of_groups
from riskstudy.document.dependence_words import MODEL_NAMES, chances_in_words
from riskstudy.document.schema import CHANCE_GATES, CommonCause, Document, Gate, Node
from riskstudy.document.tree_index import TreeIndex
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

GATES_COMPARED = 50


def factors_text(group: CommonCause) -> str:
    return "; ".join(map(exact, group.factors))


def model_name(group: CommonCause) -> str:
    return _(MODEL_NAMES[group.models[0]]) if group.models else _("No factors yet")


def groups_table(document: Document) -> Table:
    names, marks = {event.id: event.name for event in document.events}, marks_of_groups(document)
    rows = [
        [
            Cell(group.name, marks[group.id], subject=Subject(group.id)),
            Cell(joined(names[id_] for id_ in group.members)),
            Cell(model_name(group), factors_text(group)),
        ]
        for group in document.common_causes
    ]
    remark = _(
        "Under evidence and in the network, a member's probability can differ a little from its given one, "
        "as its own and the common failures overlap."
    )
    return Table(_("Common-cause groups"), words(_("Group"), _("Members"), _("Model")), rows, [remark])


def conditional_tables(document: Document) -> dict[str, Table]:
    """By gate: the rows of each noisy-OR gate and probability table, in words."""
    nodes = TreeIndex(document).nodes
    return {gate.id: conditional_table(gate, nodes) for gate in document.gates if gate.type in CHANCE_GATES}


def conditional_table(gate: Gate, nodes: Mapping[str, Node]) -> Table:
    """Without rows for a gate that leaves nothing to chance."""
    rows = [[Cell(condition), Cell(exact(value))] for condition, value in chances_in_words(gate, nodes)]
    title = _("Chance that this alone brings it about") if gate.type == "noisy_or" else _("Probability")
    return Table(gate.name, [*words(_("Condition")), *numbers(title)], rows)


def comparison_sentence(results: Results) -> str | None:
    if "without_dependence" not in results:
        return None
    real, plain = results["top"]["probability"], results["without_dependence"]["top"]["probability"]
    if real is None or plain is None:
        return None
    if chance_text(real) == chance_text(plain):
        return _("To three digits, dependence does not change the probability of the top event.")
    if real > plain:
        sentence = _("Assuming independence would understate the top event: %(plain)s in place of %(real)s.")
    else:
        sentence = _("Assuming independence would overstate the top event: %(plain)s in place of %(real)s.")
    return sentence % {"plain": chance_text(plain), "real": chance_text(real)}


def comparison_table(document: Document, results: Results) -> Table:
    """The top event, the outcomes, and the gates that dependence changes most. Needs `without_dependence`."""
    plain, gates = results["without_dependence"], TreeIndex(document).gates

    def row(name: Cell, real: float | None, without: float | None) -> list[Cell]:
        return [name, Cell(chance_text(real)), Cell(chance_text(without)), Cell(ratio_text(real, without))]

    pairs = {id_: (results["gates"][id_]["probability"], plain["gates"][id_]["probability"]) for id_ in gates}
    top = gates[results["top"]["id"]]
    rows = [row(Cell(top.name, _("Top event"), subject=Subject(top.id, "node")), *pairs.pop(top.id))]
    for outcome in document.outcomes if "outcomes" in results else ():
        both = results["outcomes"][outcome.id]["probability"], plain["outcomes"][outcome.id]["probability"]
        rows.append(row(Cell(outcome.name, _("Outcome")), *both))
    moved = {
        id_: min(real, without) / max(real, without)
        for id_, (real, without) in pairs.items()
        if real is not None and without is not None and not math.isclose(real, without, rel_tol=1e-9)
    }
    rows += [row(node_cell(gates[id_]), *pairs[id_]) for id_ in sorted(moved, key=moved.__getitem__)[:GATES_COMPARED]]
    remarks = [
        _(
            "Without dependence, groups are dropped, a noisy-OR gate is a plain OR gate, and a probability table is an "
            "independent event with the same overall probability."
        ),
        _("Of the gates, only those that change are listed, at most %(limit)s.") % {"limit": GATES_COMPARED},
    ]
    columns = [*words(_("Result")), *numbers(_("With dependence"), _("Without"), _("Ratio"))]
    return Table(_("With and without dependence"), columns, rows, remarks)


def common_causes_table(document: Document, results: Results) -> Table:
    named = causes(document)
    found = [(id_, each) for id_, each in results.get("implied_events", {}).items() if each["kind"] == "common_cause"]
    found.sort(key=lambda entry: (-(entry[1]["fussell_vesely"] or 0), entry[0]))
    rows = [
        [node_cell(named[id_]), Cell(chance_text(each["probability"])), Cell(part_text(each["fussell_vesely"]))]
        for id_, each in found
    ]
    columns = [*words(_("Common cause")), *numbers(_("Probability"), _("Top event lower without it by"))]
    return Table(_("What each common cause adds"), columns, rows)
