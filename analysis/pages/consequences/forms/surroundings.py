"""The forms for weathers, tanks, people, places and criteria."""

from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.consequence.stability import SKIES
from analysis.pages.entries.fields import NumberListField, choice, key_field
from analysis.pages.entries.forms import EntryForm, Section
from riskstudy.document.schema import Criterion, People, Place, Tank, Weather
from riskstudy.web.forms import Form

WEST_IS_NEGATIVE, SOUTH_IS_NEGATIVE = _("West is negative."), _("South is negative.")

_weather, _tank, _people, _place, _criterion = (
    partial(key_field, each) for each in (Weather, Tank, People, Place, Criterion)
)


class WeatherForm(EntryForm):
    schema = Weather
    sections = (
        Section(_("Season"), "label share temperature_k humidity"),
        Section(_("Wind and stability"), "wind_m_s sky stability direction wind_from_deg wind_rose"),
        Section(_("Ground and people"), "terrain pressure_pa clothing"),
    )
    asked_when = {"wind_from_deg": {"direction": ["one"]}, "wind_rose": {"direction": ["rose"]}}

    label = _weather("label", label=_("Name"), help_text=_("Such as “Summer” or “Winter night”."), required=True)
    share = _weather(
        "share", label=_("Share of the year"), help_text=_("Weathers without one divide what the others leave.")
    )
    temperature_k = _weather("temperature_k", label=_("Air temperature"))
    humidity = _weather("humidity", required=True)
    wind_m_s = _weather("wind_m_s", help_text=_("At a height of 10 m."))
    sky = choice(SKIES, blank=True, required=False, label=_("Sky, if you want a class suggested"))
    stability = _weather(
        "stability",
        help_text=_(
            "From A, very unstable, to F, stable, in which a cloud travels farthest. B/C lies between B and C."
        ),
    )
    direction = forms.ChoiceField(
        label=_("Wind direction"),
        choices=[("any", _("Every direction is as likely")), ("one", _("One direction")), ("rose", _("A wind rose"))],
    )
    wind_from_deg = _weather(
        "wind_from_deg",
        label=_("The wind comes from, in degrees"),
        help_text=_("Clockwise from north: 90 is a wind from the east, and 270 from the west."),
        required=True,
    )
    wind_rose = NumberListField(
        label=_("Wind rose"),
        help_text=_(
            "How often the wind comes from each direction, clockwise from north: for eight, N NE E SE S SW W NW. "
            "Percentages or hours; you can paste a row or a column."
        ),
    )
    pressure_pa = _weather("pressure_pa", label=_("Air pressure"), required=True)
    clothing = _weather("clothing", help_text=_("It lowers the deaths counted from heat."))

    def starting_values(self) -> dict[str, Any]:
        values = super().starting_values()
        direction = "rose" if values["wind_rose"] else "any" if values["wind_from_deg"] is None else "one"
        return values | {"direction": direction}


class StabilityQuestion(Form):
    wind_m_s = WeatherForm.base_fields["wind_m_s"]
    sky = choice(SKIES)


class TankForm(EntryForm):
    schema = Tank
    sections = (
        Section(_("Vessel"), "label shape"),
        Section(_("Size: two measures of a cylinder, or one of a sphere"), "diameter_m length_m volume_m3"),
        Section(_("Contents"), "phase fill mass_kg temperature_k pressure_pa"),
        Section(_("Bund and position"), "bund_area_m2 x_m y_m"),
    )
    asked_when = {
        "length_m": {"shape": ["", "upright", "horizontal"]},
        "fill": {"phase": ["liquid"]},
        "mass_kg": {"phase": ["liquid"]},
        "bund_area_m2": {"phase": ["liquid"]},
    }

    phase = _tank("phase", label=_("It holds"))
    fill = _tank("fill", label=_("Fill, by volume"))
    mass_kg = _tank("mass_kg", label=_("Or the liquid's mass"))
    temperature_k = _tank("temperature_k", help_text=_("That of the air if left empty."))
    pressure_pa = _tank(
        "pressure_pa",
        label=_("Pressure"),
        help_text=_("Over a liquid, its vapour pressure or the air's if left empty."),
    )
    bund_area_m2 = _tank("bund_area_m2", help_text=_("Empty for none."))
    x_m = _tank("x_m", help_text=WEST_IS_NEGATIVE)
    y_m = _tank("y_m", help_text=SOUTH_IS_NEGATIVE)


class PeopleForm(EntryForm):
    schema = People
    sections = (
        Section(_("People spread over the area"), "density_per_m2 indoor_share boundary_m"),
        Section(_("Escape from heat"), "reaction_s escape_m_s longest_exposure_s"),
    )

    density_per_m2 = _people(
        "density_per_m2", units=(), label=_("Density"), help_text=_("Apart from the occupied places."), required=True
    )
    indoor_share = _people("indoor_share", label=_("Of these, indoors"), required=True)
    boundary_m = _people(
        "boundary_m",
        label=_("Distance to the site's boundary"),
        help_text=_("How near to the origin the public can come."),
    )
    reaction_s = _people("reaction_s", required=True)
    escape_m_s = _people("escape_m_s", required=True)
    longest_exposure_s = _people(
        "longest_exposure_s",
        label=_("Longest exposure"),
        help_text=_("If left empty, it lasts until they have escaped."),
    )


class PlaceForm(EntryForm):
    schema = Place
    sections = (Section(_("Who is there"), "label people group indoors"), Section(_("Location"), "x_m y_m"))

    label = _place("label", label=_("Name"), help_text=_("Such as “Control room” or “School”."), required=True)
    people = _place("people", help_text=_("On average over the year."))
    group = _place("group", label=_("They are"))
    indoors = _place("indoors", label=_("They are indoors"))
    x_m = _place("x_m", help_text=WEST_IS_NEGATIVE)
    y_m = _place("y_m", help_text=SOUTH_IS_NEGATIVE)


class CriterionForm(EntryForm):
    schema = Criterion
    sections = (
        Section(_("What is judged"), "label measure group deaths slope"),
        Section(_("Limits, a year"), "acceptable tolerable unacceptable"),
        Section(_("Where it comes from"), "source"),
    )
    asked_when = {
        "group": {"measure": ["individual_risk"]},
        "deaths": {"measure": ["fn_curve"]},
        "slope": {"measure": ["fn_curve"]},
    }

    measure = _criterion("measure", label=_("Quantity"))
    group = _criterion("group", label=_("Whose risk"))
    deaths = _criterion("deaths", label=_("Deaths at which the limits hold, N"), required=True)
    slope = _criterion(
        "slope", help_text=_("With 1, ten times the deaths allow a tenth of the frequency. Empty for a single point.")
    )
    acceptable = _criterion("acceptable", help_text=_("Such as 1e-6."))
