"""Dependence, operating records and observed situations."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from analysis.calculation.results import GivenEvidence
from analysis.exhibits import dependence, evidence, record_charts, records
from analysis.exhibits.table import Table
from analysis.reports.outline import Block, Figure, Paragraph, Points, Section, paragraphs, section
from analysis.reports.source import Source
from riskstudy.document.schema import Observations
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated


def bayesian(source: Source) -> Section | None:
    document, results = source.document, source.results
    parts = [section(_("Dependence"), _dependence(source)), section(_("Operating records"), _records(source))]
    if given := results.get("given_evidence"):
        deaths = Paragraph(evidence.deaths_sentence(results) or "")
        parts.append(section(_("Evidence"), [*_situation(source, document.observations, given), deaths]))
    for each in document.evidence_sets:
        if given := results.get("evidence_sets", {}).get(each.id):
            blocks = [*paragraphs(each.description), *_situation(source, each, given)]
            parts.append(section(_("Evidence") + ": " + isolated(each.name), blocks))
    return section(_("Dependence and updating"), parts)


def _dependence(source: Source) -> Iterator[Block]:
    document, results = source.document, source.results
    yield Paragraph(dependence.comparison_sentence(results) or "")
    yield dependence.groups_table(document)
    kinds = {gate.id: _(GATE_NAMES[gate.type]) for gate in document.gates}
    for id_, table in dependence.conditional_tables(document).items():
        yield replace(table, title=f"{kinds[id_]}: {isolated(table.title)}")
    yield dependence.common_causes_table(document, results)
    if "without_dependence" in results:
        yield dependence.comparison_table(document, results)


def _named(table: Table, name: str) -> Table:
    return replace(table, title=f"{table.title}: {isolated(name)}")


def _records(source: Source) -> Iterator[Block]:
    document, results = source.document, source.results
    updated = records.updated_events(document, results)
    yield records.updated_events_table(updated)
    if updated and "by_period" in results:
        top = records.top_by_period(results)
        yield Figure(top.title, partial(record_charts.top_chart, results))
        yield top
        yield from (records.outcomes_by_period(results, group) for group in records.outcome_groups(document, results))
    for event, updating in updated:
        if updating:
            yield _named(records.working_table(updating), event.name)
            yield Paragraph(" ".join(records.disagreement(updating)), "caution")
            yield _named(records.periods_table(updating), event.name)


def _situation(source: Source, observations: Observations, given: GivenEvidence) -> Iterator[Block]:
    document, notice = source.document, evidence.conditional_notice()
    yield Points(list(evidence.observations_in_words(document, observations).values()))
    yield Paragraph(evidence.explanation_sentence(document, given) or "")
    tables = [*evidence.cause_tables(document, given), evidence.explanations_table(document, given)]
    # Under each, as a sheet of the workbook is read by itself.
    for table in (*tables, evidence.outcomes_table(document, given), evidence.nodes_table(document, given)):
        yield replace(table, remarks=[*table.remarks, notice])
