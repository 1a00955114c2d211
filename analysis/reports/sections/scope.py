"""What was studied, and what the figures take for granted."""

from collections.abc import Iterator

from analysis.exhibits.findings import answer_sentences, period_text
from analysis.exhibits.table import exact
from analysis.reports.outline import Facts, Points, Section, paragraphs, section
from analysis.reports.source import Source
from riskstudy.display import count_text
from riskstudy.document.dependence import has_dependence
from riskstudy.document.initiator import assumed_initiator
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _


def scope(source: Source) -> Section | None:
    document = source.document
    blocks = [
        *paragraphs(source.worded.description),
        Facts(list(_facts(document))),
        section(_("Source"), paragraphs(source.worded.source)),
        section(_("Assumptions"), [Points(list(_assumptions(source)))]),
    ]
    return section(_("Scope and assumptions"), blocks, on_new_page=True)


def _facts(document: Document) -> Iterator[tuple[str, str]]:
    if not document.zones_only:
        yield _("Top event"), next(gate.name for gate in document.gates if gate.id == document.top)
        yield _("Mission time, in hours"), exact(document.mission_time_hours)
    parts = {
        _("Gates"): len(document.gates),
        _("Events"): len(document.events),
        _("Left to the experts"): sum(event.elicited for event in document.events),
        _("Experts"): len(document.elicitation.experts),
        _("Event trees"): len(document.event_trees),
        _("Scenarios"): len(document.scenarios),
        _("Weathers"): len(document.weathers) if document.scenarios else 0,
    }
    yield from ((name, count_text(count)) for name, count in parts.items() if count)


def _assumptions(source: Source) -> Iterator[str]:
    document, results = source.document, source.results
    if not document.zones_only:
        period = {"period": period_text(document.mission_time_hours)}
        if assumed_initiator(document):
            yield from answer_sentences(document, results)
        else:
            yield _("The top event and its outcomes have their probabilities for %(period)s.") % period
        yield _("Only the causes in the model count. One that was overlooked adds nothing to any figure.")
        if has_dependence(document):
            yield _("Events are independent, but for the common causes and conditional gates that the model states.")
        else:
            yield _("Events are independent of each other. One that stands in several places is counted once.")
    if any("possibility" in found for found in results["events"].values()):
        yield _(
            "A probability from experts' words is a judgement, not a measurement. It depends strongly on the scale "
            "and on the conversion, so it ranks causes better than it fixes their size."
        )
    if any(event.failure_rate_per_hour or event.mtbf_hours for event in document.events):
        yield _("A failure rate is constant, and what fails is not repaired within the mission time.")
    if document.event_trees:
        yield _("A barrier's probability is for one occasion on which it is called on.")
    if document.scenarios:
        yield _(
            "These are screening models for flat, open ground. A distance can be out by a factor of two or more, "
            "so figures have two digits."
        )
    if "risk" in results:
        yield _("The risk counts only the outcomes that are tied to a scenario, and only deaths.")
