"""What follows the top event."""

from collections.abc import Iterator

from analysis.exhibits import outcomes as tables
from analysis.exhibits.outcome_rankings import Rankings, figures_in
from analysis.reports.outline import Block, Figure, Paragraph, Section, section
from analysis.reports.source import Source
from analysis.reports.writers.paper import is_legible
from riskstudy.diagrams.bow_tie import draw_right_side
from riskstudy.diagrams.event_tree_pages import event_tree_pages
from riskstudy.diagrams.pages import Page
from riskstudy.document.schema import EventTree
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated

_DRIVERS = 3
_MOST_PATHS_DRAWN = 256


def outcomes(source: Source) -> Section | None:
    if not source.results.get("event_trees"):
        return None
    rankings = Rankings(source.document, source.results)
    blocks = [
        tables.outcome_table(rankings),
        tables.joint_table(rankings),
        section(_("Event trees"), [*_pictures(source), tables.path_table(rankings)]),
        section(
            _("Barriers and causes"),
            [tables.worth_table(rankings), tables.all_drivers_table(rankings, root_causes=_DRIVERS)],
        ),
    ]
    return section(_("Outcomes and barriers"), blocks)


def _pictures(source: Source) -> Iterator[Block]:
    document, figures = source.document, figures_in(source.results)
    whole = draw_right_side(document, None, figures)
    if whole.complete and is_legible(whole):
        yield Figure(_("The bow-tie"), whole)
    remark = _("Under each branch is its probability, given all that comes before it.")
    for tree in document.event_trees:
        diagram, name = draw_right_side(document, tree.id, figures), {"name": isolated(tree.name)}
        if is_legible(diagram):
            yield Figure(_("Event tree: %(name)s") % name, diagram, remark)
        elif len(pages := _parts(source, tree)) > 1:
            title = _("Event tree, part %(number)s of %(count)s: %(name)s")
            onward = _("A branch marked “p. 2” continues in part 2.")
            for page in pages:
                values = name | {"number": page.number, "count": len(pages)}
                yield Figure(title % values, page.diagram, f"{remark} {onward}" if page.number == 1 else "")
        else:
            yield Paragraph(_("The event tree “%(name)s” is too large for a page. The table gives its paths.") % name)


def _parts(source: Source, tree: EventTree) -> list[Page]:
    if sum(1 for _path in tree.paths()) > _MOST_PATHS_DRAWN:
        return []
    return event_tree_pages(source.document, [tree], figures_in(source.results))
