"""Whether the conclusion holds, and what could be done."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from analysis.calculation.decisions.amendments import measures_left_out
from analysis.exhibits.decisions import charts, findings, measure_tables, tables
from analysis.exhibits.decisions.wording import objective_names
from analysis.reports.outline import Block, Figure, Paragraph, Points, Section, section
from analysis.reports.source import Source
from riskstudy.translation import gettext as _

_QUESTIONS = 10


def robustness(source: Source) -> Section | None:
    document, results = source.amended, source.results
    if "robustness" not in results:
        return None
    found = results["robustness"]
    ranks: list[Block] = []
    if found["ranks"]:
        chart = Figure(_("Each cause's range of ranks"), partial(charts.rank_ranges, document, results))
        ranks = [chart, tables.rank_table(document, results)]
    blocks = [
        Points(findings.robustness_findings(document, results)),
        Figure(_("How far each choice moves the top event"), partial(charts.tornado, document, results)),
        tables.method_table(document, results),
        tables.expert_table(document, results),
        *ranks,
        tables.question_table(document, results, _QUESTIONS),
        tables.check_table(document, found["checks"]),
    ]
    return section(_("Robustness"), blocks)


def measures(source: Source) -> Section | None:
    return section(_("Measures"), _measures(source))


def _measures(source: Source) -> Iterator[Block]:
    document, found = source.amended, source.results.get("measures")
    for text in findings.measure_cautions(document, source.results, measures_left_out(document, source.present)):
        yield Paragraph(text, "caution")
    if found:
        yield Points(findings.measure_findings(document, found))
    yield measure_tables.list_table(document)
    if found:
        yield measure_tables.ranking_table(document, found)
        yield measure_tables.detail_table(document, found)
        for best in found["best"]:
            if best["measures"]:
                figure = objective_names(document, found["base"])[best["objective"]]
                table = measure_tables.effect_table(document, found["base"], best)
                yield replace(table, title=_("%(figure)s: the best set within the budget") % {"figure": figure})
        if together := found["together"]:
            table = measure_tables.effect_table(document, found["base"], together)
            yield replace(table, title=_("All open measures together"))
