"""What a study's consequences still lack, and what to do next."""

from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from riskstudy.document.checks import consequences as checks
from riskstudy.document.schema import Substance
from riskstudy.document.substances import own_entry
from riskstudy.problems import Problem
from riskstudy.studies.models import Study


class Action(NamedTuple):
    reason: str
    label: str
    address: str


@dataclass(frozen=True)
class ConsequenceStatus:
    gaps: list[Problem]
    mending: list[tuple[Problem, str]]
    """Each gap with the address at which it is mended."""
    next_action: Action


def edit_address(study: Study, kind: str, id_: str = "") -> str:
    return reverse("part-edit", args=[study.pk, kind]) + ("?" + urlencode({"id": id_}) if id_ else "")


def consequence_status(study: Study) -> ConsequenceStatus:
    gaps = list(checks.gaps(study.document))
    mending = [(gap, _address_for(study, gap)) for gap in gaps]
    if mending and study.document.weathers:
        action = Action(_("Something is still missing."), _("Complete it"), mending[0][1])
    else:
        action = _next_action(study)
    return ConsequenceStatus(gaps, mending, action)


def _address_for(study: Study, gap: Problem) -> str:
    if not gap.subject:
        return reverse("weathers", args=[study.pk])
    if gap.field in Substance.model_fields:
        scenario = next(each for each in study.document.scenarios if each.id == gap.subject)
        own = own_entry(scenario.substance, study.document.substances)
        return edit_address(study, "substances", own.id if own else scenario.substance)
    is_of_tank = gap.field in ("diameter_m", "fill", "pressure_pa")
    return edit_address(study, "tanks" if is_of_tank else "scenarios", gap.subject)


def _next_action(study: Study) -> Action:
    document = study.document
    is_tied = any(scenario.outcome for scenario in document.scenarios)
    if not document.weathers:
        reason = _("Every scenario is worked out for each weather, and there is none yet.")
        return Action(reason, _("Add a weather"), edit_address(study, "weathers"))
    if not (document.scenarios or document.tanks):
        reason = _("Describe the tank that leaks. For a known rate, mass or pool, add a scenario straight away.")
        return Action(reason, _("Add a tank"), edit_address(study, "tanks"))
    if not document.scenarios:
        reason = _("Say what is released, and what it does.")
        return Action(reason, _("Add a scenario"), edit_address(study, "scenarios"))
    if is_tied and not document.people.counted:
        reason = _("A run will give zones and individual risk. To count deaths, it needs people.")
        return Action(reason, _("Add the people"), reverse("people", args=[study.pk]))
    if is_tied:
        reason = _("A run will give zones, deaths and risk.")
    else:
        reason = _("A run will give zones. For a risk, tie scenarios to the outcomes of an event tree.")
    return Action(reason, _("Go to the runs"), reverse("runs", args=[study.pk]))
