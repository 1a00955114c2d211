"""Exact probabilities, and the gates and events that they belong to, as the cells of a table."""

from analysis.exhibits.table import Cell, Subject
from riskstudy.display import UNDEFINED, Shown, figure_text, percent_text, probability_text, reworded
from riskstudy.document.schema import Node
from riskstudy.translation import left_to_right


def _unbroken(text: str) -> str:
    return reworded(text, left_to_right(text.replace(" ", "\u00a0")))


def chance_text(probability: float | None) -> str:
    return _unbroken(probability_text(probability))


def conditional_text(probability: float | None) -> str:
    """It is a quotient, so a certainty can fall short of 1 in its last digits."""
    if probability is not None and 1 - 1e-14 < probability < 1:
        return Shown("1", probability)
    return probability_text(probability)


def number_text(value: float | None) -> str:
    return _unbroken(figure_text(value))


def part_text(share: float | None) -> str:
    return _unbroken(percent_text(share))


def ratio_text(value: float | None, base: float | None) -> str:
    if value is None or not base:
        return UNDEFINED
    ratio = figure_text(float(f"{value / base:.12g}"))
    return _unbroken(reworded(ratio, f"× {ratio}"))


def node_cell(node: Node) -> Cell:
    return Cell(node.name, node.id if node.label else "", subject=Subject(node.id, "node"))
