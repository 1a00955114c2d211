"""Results as text for a terminal."""

from collections.abc import Iterator, Sequence

from analysis.calculation import Results
from analysis.exhibits.decisions.findings import measure_findings, robustness_findings
from analysis.exhibits.decisions.measure_tables import ranking_table
from analysis.exhibits.findings import answer_sentences, cause_results, ranked
from riskstudy.command.consequence_summary import risk_rows, scenario_lines
from riskstudy.display import figure_text, outwards, percent_text, probability_text
from riskstudy.document.dependence import causes
from riskstudy.document.schema import Document

ROWS = 10


def summary(document: Document, results: Results) -> str:
    sections = [
        [document.title] if document.title else [],
        answer_sentences(document, results),
        _table(list(_top_rows(results))),
        _events(document, results) if document.events else [],
        _cut_sets(results),
        _outcomes(document, results),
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


def _events(document: Document, results: Results) -> list[str]:
    rows = [
        (event.id, probability_text(found["probability"]), percent_text(found["fussell_vesely"]), event.label)
        for event, found in ranked(causes(document).values(), cause_results(results))[:ROWS]
    ]
    return _table([("Event", "Probability", "Fussell-Vesely", ""), *rows])


def _cut_sets(results: Results) -> list[str]:
    cut_sets = results["cut_sets"]
    if cut_sets is None:
        return []
    rows = [
        (figure_text(cut["probability"]), percent_text(cut["importance"]), ", ".join(cut["events"]))
        for cut in cut_sets["largest"][:ROWS]
    ]
    return [f"Minimal cut sets: {cut_sets['count']:,}", *_table([("Probability", "Importance", "Events"), *rows])]


def _outcomes(document: Document, results: Results) -> list[str]:
    if "outcomes" not in results:
        return []
    rows = []
    for outcome in sorted(document.outcomes, key=lambda each: -(results["outcomes"][each.id]["probability"] or 0)):
        found = results["outcomes"][outcome.id]
        shown = probability_text(found["probability"])
        if bounds := found.get("bounds"):
            shown = "between " + " and ".join(map(probability_text, outwards(bounds)))
        rows.append((outcome.id, shown, percent_text(found["given_top"]), outcome.label))
    return _table([("Outcome", "Probability", "Given the top", ""), *rows])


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
