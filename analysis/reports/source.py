"""All that a report is made from."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from analysis.calculation import Results
from analysis.calculation.decisions import amendments
from riskstudy.document.schema import Document, Elicitation
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

PART_NAMES = {
    "model": gettext_noop("The model or the answers"),
    "texts": gettext_noop("The title, description or source"),
    "measures": gettext_noop("Measures"),
    "budget": gettext_noop("Budget for measures"),
    "references": gettext_noop("Figures to check the panel against"),
    "conclusions": gettext_noop("Conclusions"),
    "site_picture": gettext_noop("The site plan's picture"),
    "experts": gettext_noop("The experts' details or the rubric"),
    "gates": gettext_noop("The importance of gates"),
}
"""What can change between a run and its report, or after that."""


def part_names(parts: Iterable[str]) -> str:
    return " · ".join(_(PART_NAMES[part]) for part in parts)


@dataclass(frozen=True)
class RunFacts:
    """Of a run on the server."""

    number: int
    started_at: datetime
    started_by: str
    is_preview: bool = False
    is_outdated: bool = False


@dataclass(frozen=True)
class Source:
    document: Document
    """As it was analysed."""
    results: Results
    """Their measures, and their checks on the panel, are those of `amended`."""
    present: Document
    """The study as it is now. Conclusions are written after a run."""
    made_at: datetime
    panel: Elicitation | None = None
    """Who the experts are and how they were scored, where that is known."""
    with_names: bool = False
    run: RunFacts | None = None
    site_picture: bytes | None = None

    @property
    def worded(self) -> Document:
        """For the title and description, which may be mended without a new run."""
        return self.document if self.run and self.run.is_outdated else self.present

    @cached_property
    def amended(self) -> Document:
        """With the present measures, budget and reference figures."""
        return amendments.amended(self.document, self.present)

    @property
    def later_parts(self) -> list[str]:
        """What the report gives otherwise than the run had it."""
        then, now = (amendments.amendable_parts(each) for each in (self.document, self.amended))
        now["texts"] = amendments.amendable_parts(self.worded)["texts"]
        now["conclusions"] = self.present.conclusions
        return [part for part in now if now[part] != then[part]]

    @property
    def names(self) -> dict[str, str]:
        experts = self.panel.experts if self.panel and self.with_names else []
        return {expert.id: expert.name for expert in experts if expert.name and not expert.erased}
