"""The warnings, the analyst's own words, and what makes the figures traceable."""

from collections.abc import Iterator

from analysis.calculation import warning_text
from analysis.consequence.wording import warning_note, warnings_of
from analysis.exhibits.methods import method_names
from analysis.exhibits.table import scenario_name
from analysis.exhibits.zones import cases_of
from analysis.reports.outline import Facts, Paragraph, Points, Section, paragraphs, section
from analysis.reports.source import Source, part_names
from riskstudy.dates import moment_text
from riskstudy.display import count_text
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated


def standing(source: Source) -> list[str]:
    """Why this run may not be the last word."""
    run, found = source.run, []
    if run and run.is_preview:
        found.append(_("This is a preview: it counts the answers of a round that was still open."))
    if run and run.is_outdated:
        found.append(_("The study has changed since this run. These results are for the study as it was."))
    return found


def warning_texts(source: Source) -> list[str]:
    """The run's own, then those of the physical models with the scenarios that they concern."""
    scenarios: dict[str, dict[str, None]] = {}
    for case in cases_of(source.document, source.results):
        for code in warnings_of(case.found):
            scenarios.setdefault(code, {})[isolated(scenario_name(case.scenario))] = None
    return [warning_text(each, source.document) for each in source.results["warnings"]] + [
        f"{warning_note(code)} " + _("It concerns: %(scenarios)s.") % {"scenarios": "; ".join(names)}
        for code, names in scenarios.items()
    ]


def warnings(source: Source) -> Section | None:
    texts = [*standing(source), *warning_texts(source)]
    return section(_("Warnings"), [Points(texts) if texts else Paragraph(_("This run has no warnings."))])


def conclusions(source: Source) -> Section | None:
    return section(_("The analyst's conclusions"), paragraphs(source.present.conclusions))


def record(source: Source) -> Section | None:
    explanation = _(
        "The checksum is the SHA-256 of the study as it was analysed. The same study and version give the same figures."
    )
    later = _("What has changed since the run is given as it stood when this report was made. The run is unchanged.")
    notes = [explanation, *([later] if source.later_parts else [])]
    return section(_("How this run was made"), [Facts(list(_facts(source))), Paragraph(" ".join(notes), "note")])


def _facts(source: Source) -> Iterator[tuple[str, str]]:
    if run := source.run:
        yield _("Run"), count_text(run.number)
        yield _("Started"), f"{moment_text(run.started_at)} · {isolated(run.started_by)}"
    if any("possibility" in found for found in source.results["events"].values()):
        names = method_names(source.results["method"])
        if any(event.elicited for event in source.document.events):
            yield _("Aggregation"), names["aggregation"]
        yield _("Defuzzification"), names["defuzzification"]
    yield _("Version"), f"RiskStudy {source.results['version']}"
    yield _("Checksum of the input"), source.document.checksum()
    if parts := source.later_parts:
        yield _("Changed since the run"), part_names(parts)
    yield _("Report made"), moment_text(source.made_at)
