"""The fault tree as it was analysed."""

from collections.abc import Iterator

from analysis.exhibits import tree
from analysis.exhibits.outcome_rankings import figures_in
from analysis.exhibits.tree_key import symbol_key
from analysis.reports.outline import Block, Figure, Paragraph, Section, section
from analysis.reports.source import Source
from riskstudy.diagrams.pages import tree_pages
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated

MOST_NODES_DRAWN = 1500
MOST_TREE_PAGES = 60


def model(source: Source) -> Section | None:
    document, results = source.document, source.results
    if document.zones_only:
        return None
    parts = [
        section(_("Events"), [tree.event_table(document, results), tree.parameter_table(document, results)]),
        section(_("Gates"), [tree.gate_table(document, results)]),
        section(_("The tree"), _diagrams(source)),
    ]
    return section(_("Model"), parts)


def _diagrams(source: Source) -> Iterator[Block]:
    document, figures, pages = source.document, figures_in(source.results), []
    if sum(len(gate.inputs) for gate in document.gates) <= MOST_NODES_DRAWN:
        pages = tree_pages(document, probabilities=figures.nodes, importance=figures.importance)
    if not 0 < len(pages) <= MOST_TREE_PAGES:
        yield Paragraph(_("The tree is too large to be drawn in a report. The table of gates gives its logic."))
        return
    transfers = _("A triangle marked “p. 2” continues in part 2.") if len(pages) > 1 else ""
    key = symbol_key(
        document, has_transfers=len(pages) > 1, has_hatching=any(page.diagram.is_hatched for page in pages)
    )
    yield Figure(_("Key to the symbols"), key, transfers)
    for page in pages:
        values = {"number": page.number, "count": len(pages), "name": isolated(page.name)}
        title = _("Fault tree, part %(number)s of %(count)s: %(name)s") if len(pages) > 1 else _("Fault tree: %(name)s")
        yield Figure(title % values, page.diagram)
