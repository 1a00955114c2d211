"""The top event's probability, and where it comes from."""

from collections.abc import Iterator
from functools import partial

from analysis.exhibits import importance, tree, tree_charts
from analysis.exhibits.findings import answer_sentences
from analysis.reports.outline import Block, Figure, LongTable, Paragraph, Section, section
from analysis.reports.sections.summary import band_sentences
from analysis.reports.source import Source
from riskstudy.display import count_text, figure_text, probability_text
from riskstudy.translation import gettext as _
from riskstudy.translation import left_to_right

_CUT_SETS_ON_PAPER = 25


def top_event(source: Source) -> Section | None:
    document, results = source.document, source.results
    if document.zones_only:
        return None
    rankings = [
        importance.event_ranking(document, results, only_under_top=True),
        importance.gate_ranking(document, results),
        tree.category_table(results),
    ]
    blocks: list[Block | None] = [
        Paragraph(" ".join(answer_sentences(document, results))),
        tree.top_table(results),
        section(_("Fuzzy band"), _band(source)),
        section(_("Uncertainty by simulation"), _simulation(source)),
        section(_("Over the mission time"), _over_time(source)),
        section(_("Minimal cut sets"), _cut_sets(source)),
        section(_("Importance"), rankings if results["top"]["exact"] else []),
    ]
    return section(_("Top event and causes"), blocks)


def _band(source: Source) -> Iterator[Block]:
    if cuts := source.results["top"].get("alpha_cuts"):
        yield from map(Paragraph, band_sentences(source))
        yield Figure(_("Fuzzy band"), partial(tree_charts.band, source.results))
        yield tree.band_table(cuts)


def _simulation(source: Source) -> Iterator[Block]:
    if found := source.results.get("simulation"):
        values = {
            "mean": left_to_right(probability_text(found["mean"])),
            "error": left_to_right(figure_text(found["standard_error"])),
            "trials": count_text(found["trials"]),
            "seed": found["seed"],
        }
        sentence = _(
            "The mean is %(mean)s, with a standard error of %(error)s, over %(trials)s trials with the seed %(seed)s."
        )
        yield Paragraph(sentence % values)
        yield Figure(_("Uncertainty by simulation"), partial(tree_charts.histogram, source.results))
        yield tree.percentile_table(source.results)


def _over_time(source: Source) -> Iterator[Block]:
    if "over_time" in source.results["top"]:
        remark = _(
            "Events with a rate or a law of time change along this curve. The others keep their probability throughout."
        )
        yield Figure(_("Over the mission time"), partial(tree_charts.over_time, source.results), remark)


def _cut_sets(source: Source) -> Iterator[Block]:
    if found := source.results["cut_sets"]:
        sentence = _(
            "The smallest groups of events that together cause the top event, most probable first. In all: %(total)s."
        )
        yield Paragraph(sentence % {"total": count_text(found["count"])})
        if len(found["by_order"]) > 1:
            yield tree.order_table(found["by_order"])
        whole, on_paper = (tree.largest_cut_sets(source.document, found, most) for most in (None, _CUT_SETS_ON_PAPER))
        yield LongTable(**vars(whole), on_paper=on_paper)
