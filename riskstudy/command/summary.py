"""Results as text for a terminal."""

from collections.abc import Iterator, Sequence

from analysis.calculation import Results
from analysis.exhibits.decisions.findings import measure_findings, robustness_findings
from analysis.exhibits.decisions.measure_tables import ranking_table
from analysis.exhibits.findings import answer_sentences
from analysis.exhibits.importance import event_ranking
from analysis.exhibits.outcome_rankings import Rankings
from analysis.exhibits.outcomes import outcome_table
from analysis.exhibits.table import Table
from analysis.exhibits.tree import largest_cut_sets
from riskstudy.command.consequence_summary import risk_rows, scenario_lines
from riskstudy.display import percent_text, probability_text
from riskstudy.document.schema import Document

ROWS = 10


def summary(document: Document, results: Results) -> str:
    sections = [
        [document.title] if document.title else [],
        answer_sentences(document, results),
        _table(list(_top_rows(results))),
        _ranked(event_ranking(document, results), figures=2, most=ROWS) if document.events else [],
        _cut_sets(document, results),
        _ranked(outcome_table(Rankings(document, results)), figures=2) if results.get("event_trees") else [],
        _given_evidence(results),
        list(scenario_lines(results)),
        _table(list(risk_rows(document, results["risk"]))) if "risk" in results else [],
        robustness_findings(document, results),
        _measures(document, results),
        [f"Warning: {warning['message']}" for warning in results["warnings"]],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _top_rows(results: Results) -> Iterator[tuple[str, str]]:
    top = results["top"]
    for name, value in (
        ("Exact probability", top["probability"]),
        ("Reliability (1 − P)", top["reliability"]),
        ("Min-cut upper bound", top["upper_bound"]),
        ("Rare-event sum", top["rare_event"]),
    ):
        if value is not None:
            yield name, probability_text(value)
    if "without_dependence" in results:
        yield "Without dependence", probability_text(results["without_dependence"]["top"]["probability"])
    if "alpha_cuts" in top:
        widest = top["alpha_cuts"][0]
        yield "Fuzzy band at α = 0", f"{probability_text(widest['low'])} to {probability_text(widest['high'])}"
    if "simulation" in results:
        simulation = results["simulation"]
        at = {entry["percent"]: probability_text(entry["probability"]) for entry in simulation["percentiles"]}
        yield "Simulated mean", f"{probability_text(simulation['mean'])} ({simulation['trials']:,} trials)"
        yield "5th to 95th percentile", f"{at[5]} to {at[95]}"


def _ranked(table: Table, *, figures: int, most: int | None = None) -> list[str]:
    """The id and the first figures. The name comes last, where its length moves no column."""
    rows = [[*(column.title for column in table.columns[: figures + 1]), ""]]
    for named, *cells in table.rows[:most]:
        id_ = named.subject.id if named.subject else named.text
        rows.append([id_, *(cell.text for cell in cells[:figures]), "" if named.text == id_ else named.text])
    return _table(rows)


def _cut_sets(document: Document, results: Results) -> list[str]:
    if (found := results["cut_sets"]) is None:
        return []
    table = largest_cut_sets(document, found, ROWS)
    _rank, events, _order, *figures = (column.title for column in table.columns)
    rows = [[*figures, events]]
    for _place, members, _size, *cells in table.rows:
        ids = (member.subject.id for member in members.members if member.subject)
        rows.append([*(cell.text for cell in cells), ", ".join(ids)])
    return [f"{table.title}: {found['count']:,}", *_table(rows)]


def _given_evidence(results: Results) -> list[str]:
    if (given := results.get("given_evidence")) is None:
        return []
    seen = [id_ if occurred else f"not {id_}" for id_, occurred in given["evidence"].items()]
    seen += [given["observed_outcome"]["outcome"]] if given["observed_outcome"] else []
    top = results["top"]["id"]
    shown = [(top, given["gates"][top]), *given["outcomes"].items()]
    rows = [(id_, probability_text(each["prior"]), probability_text(each["probability"])) for id_, each in shown]
    for cause in given["causes"][:ROWS]:
        rows.append((cause["id"], probability_text(cause["prior"]), probability_text(cause["probability"])))
    lines = [f"Given {', '.join(seen)} (one situation, not yearly figures):", *_table([("", "Before", "After"), *rows])]
    for best in (given["explanations"] or [])[:1]:
        occurred = ", ".join(best["occurred"]) or "no further event"
        lines.append(f"Most probable explanation: {occurred} ({percent_text(best['probability'])})")
    return lines


def _measures(document: Document, results: Results) -> list[str]:
    if "measures" not in results:
        return []
    table = ranking_table(document, results["measures"])
    rows = [[column.title for column in table.columns], *([cell.text for cell in row] for row in table.rows[:ROWS])]
    return [*measure_findings(document, results["measures"]), *_table(rows)]


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
