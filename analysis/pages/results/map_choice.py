"""Which zones a map shows."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from analysis.consequence.drawing import prevailing_wind, wind_to_draw
from analysis.consequence.results import Zone
from analysis.exhibits.names import FRAMINGS, Framing
from analysis.exhibits.table import scenario_name
from analysis.exhibits.zones import Case, worst_case
from riskstudy.web.forms import Form


class MapChoice(Form):
    """What the address does not choose, or chooses wrongly, is that of the worst case."""

    def __init__(self, cases: Sequence[Case], query: Mapping[str, Any]) -> None:
        named = [case for case in cases if case.scenario.id == query.get("scenario")] or cases
        self.case = worst_case([case for case in named if case.weather.id == query.get("weather")] or named)
        compass = [_("north"), _("north-east"), _("east"), _("south-east")]
        compass += [_("south"), _("south-west"), _("west"), _("north-west")]
        has_usual_wind = prevailing_wind(self.case.weather) is not None
        offered: dict[str, tuple[str, dict[str, str]]] = {
            "scenario": (_("Scenario"), {case.scenario.id: scenario_name(case.scenario) for case in cases}),
            "weather": (_("Weather"), {case.weather.id: case.weather.name for case in cases}),
            "zones": (_("Zones"), {"hazard": _("Hazard levels"), "lethal": _("Deaths outdoors")}),
            "wind": (
                _("Wind from"),
                {"usual": _("as most often") if has_usual_wind else _("west, for example")}
                | {str(45 * step): name for step, name in enumerate(compass)},
            ),
            "view": (_("View"), {key: _(name) for key, name in FRAMINGS.items()}),
        }
        if not self.case.found["lethal_zones"]:
            del offered["zones"][1]["lethal"]
        # Zones that are all cut off at the models' range show little.
        usual_zones = "lethal" if all(zone["beyond_range"] for zone in self.case.found["zones"]) else "hazard"
        wanted = {name: query.get(name) for name in offered} | {"zones": query.get("zones", usual_zones)}
        wanted |= {"scenario": self.case.scenario.id, "weather": self.case.weather.id}
        super().__init__(
            {
                name: wanted[name] if wanted[name] in names else next(iter(names))
                for name, (_l, names) in offered.items()
            }
        )
        for name, (label, names) in offered.items():
            widget = forms.Select if len(names) > 1 else forms.HiddenInput
            self.fields[name] = forms.ChoiceField(label=label, choices=list(names.items()), widget=widget)

    @property
    def zones(self) -> list[Zone]:
        return self.case.found["lethal_zones" if self.data["zones"] == "lethal" else "zones"]

    @property
    def wind(self) -> float:
        if self.data["wind"] != "usual":
            return float(self.data["wind"])
        return wind_to_draw(self.case.weather)


def framing_in(query: Mapping[str, Any]) -> Framing:
    return next((key for key in FRAMINGS if key == query.get("view")), "fitted")
