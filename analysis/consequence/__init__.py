"""From a scenario to its zones, harm and risk, at screening level. Imports no Django."""

from typing import NamedTuple

from riskstudy.document.schema import Document
from riskstudy.problems import Problem


class Lookup(NamedTuple):
    """The property library's name for a CAS number, or why it gives no figures for that number."""

    name: str = ""
    refusal: str = ""


def look_up(cas: str) -> Lookup:
    from analysis.consequence.constants import ImpossibleError
    from analysis.consequence.properties import Fluid

    try:
        return Lookup(name=Fluid({cas: 1}).names[cas])
    except ImpossibleError as error:
        return Lookup(refusal=str(error))


def scenario_problems(document: Document) -> list[Problem]:
    """What only physical properties can refuse, for scenarios with no fault or gap, in the study's weathers."""
    # The models and their libraries take seconds to load, which a study without scenarios should not pay.
    from analysis.consequence.scenarios import problems

    return list(problems(document))
