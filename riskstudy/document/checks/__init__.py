"""What can be wrong with a study of the right shape.

A fault is refused wherever it arrives. A gap makes a study unfinished: it is kept, and only an analysis refuses it.
"""

from riskstudy.document.checks import (
    consequences,
    dependence,
    entries,
    event_trees,
    evidence,
    figures,
    measures,
    panel,
    records,
    structure,
    uncertainty,
)
from riskstudy.document.checks.common import first_problems
from riskstudy.document.schema import Document
from riskstudy.problems import Problem, refuse_if_any


def faults(document: Document) -> list[Problem]:
    if oversized := list(entries.size_faults(document)):
        return oversized
    of_model = (structure, figures, uncertainty, event_trees, dependence, records, evidence)
    parts = (entries, *of_model, panel, consequences, measures)
    return first_problems(problem for part in parts for problem in part.faults(document))


def gaps(document: Document) -> list[Problem]:
    of_model = [] if document.zones_only else model_gaps(document)
    return [*of_model, *panel.gaps(document), *consequences.gaps(document)]


def model_gaps(document: Document) -> list[Problem]:
    return [
        *structure.gaps(document),
        *figures.gaps(document),
        *uncertainty.gaps(document),
        *event_trees.gaps(document),
        *dependence.gaps(document),
    ]


def require_analysable(document: Document) -> None:
    refuse_if_any([*faults(document), *gaps(document)])
