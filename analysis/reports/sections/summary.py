"""The page for a reader who reads no other."""

from collections.abc import Iterator
from itertools import accumulate

from analysis.calculation import warning_text
from analysis.exhibits import risk, tree, zones
from analysis.exhibits.decisions.findings import measure_findings, robustness_findings
from analysis.exhibits.findings import answer_sentences
from analysis.exhibits.outcome_rankings import leading_outcomes
from analysis.reports.outline import Block, Paragraph, Section, section
from analysis.reports.sections import closing, consequences
from analysis.reports.source import Source
from riskstudy.display import probability_text
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, left_to_right

_CAUSES = 5
_CONCLUSION_LENGTH, _WARNINGS_LENGTH = 500, 550


def summary(source: Source) -> Section | None:
    return section(_("Summary"), _blocks(source), on_new_page=True)


def _blocks(source: Source) -> Iterator[Block]:
    document, results = source.amended, source.results
    answer, *more = answer_sentences(document, results)
    yield Paragraph(answer, "lead")
    yield Paragraph(" ".join([*more, *band_sentences(source)]))
    if not document.zones_only:
        yield tree.leader_table(document, results, _CAUSES)
    yield Paragraph(" ".join(_outcome_sentences(source)))
    if cases := zones.cases_of(document, results):
        yield from consequences.findings(cases)
    if "risk" in results:
        yield Paragraph(" ".join(risk.risk_sentences(document, results["risk"])), "lead")
    yield Paragraph(" ".join(robustness_findings(document, results)[:1]))
    if "measures" in results:
        yield Paragraph(" ".join(measure_findings(document, results["measures"])[:1]))
    if 0 < len(conclusions := " ".join(source.present.conclusions.split())) <= _CONCLUSION_LENGTH:
        yield Paragraph(_("The analyst concludes: “%(text)s”") % {"text": isolated(conclusions)})
    yield Paragraph(" ".join([*closing.standing(source), *_warnings(source)]), "caution")


def _warnings(source: Source) -> Iterator[str]:
    """The run's own in full, as far as there is room, since one may overturn the headline."""
    own = [warning_text(each, source.document) for each in source.results["warnings"]]
    shown = [text for text, length in zip(own, accumulate(map(len, own)), strict=True) if length <= _WARNINGS_LENGTH]
    yield from shown
    if len(shown) < (count := len(closing.warning_texts(source))):
        yield _("Warnings in all: %(count)s. Read that section before you use the result.") % {"count": count}


def band_sentences(source: Source) -> Iterator[str]:
    if cuts := source.results["top"].get("alpha_cuts"):
        ends = {"low": cuts[0]["low"], "high": cuts[0]["high"]}
        yield _(
            "The fuzzy inputs allow anything from %(low)s to %(high)s; the higher α, the better a value fits them. "
            "This is a range of meaning, not a confidence interval."
        ) % {end: left_to_right(probability_text(value)) for end, value in ends.items()}


def _outcome_sentences(source: Source) -> Iterator[str]:
    for outcome, found in leading_outcomes(source.document, source.results)[:1]:
        values = {"name": isolated(outcome.name), "value": left_to_right(tree.chance_or_bounds(found))}
        yield _("The most probable outcome is “%(name)s”, at %(value)s.") % values
        yield _("The order says nothing of severity.")
