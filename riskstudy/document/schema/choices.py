"""The choices of a study's consequences in words. Pass each to `gettext` where it is shown."""

from riskstudy.translation import gettext_noop

EFFECTS = {
    "toxic": gettext_noop("Toxic cloud"),
    "flash_fire": gettext_noop("Flash fire"),
    "pool_fire": gettext_noop("Pool fire"),
    "jet_fire": gettext_noop("Jet fire"),
    "fireball": gettext_noop("Fireball"),
    "explosion": gettext_noop("Vapour cloud explosion"),
    "bleve": gettext_noop("BLEVE"),
}
SHAPES = {
    "upright": gettext_noop("Upright cylinder"),
    "horizontal": gettext_noop("Horizontal cylinder"),
    "sphere": gettext_noop("Sphere"),
}
PHASES = {"liquid": gettext_noop("Liquid or liquefied gas"), "gas": gettext_noop("Compressed gas")}
TERRAINS = {"rural": gettext_noop("Open country"), "urban": gettext_noop("Town or built-up plant")}
CLOTHING = {"summer": gettext_noop("Summer clothes"), "winter": gettext_noop("Winter clothes")}
GROUPS = {"workers": gettext_noop("Workers"), "public": gettext_noop("The public")}
DEGREES = {"low": gettext_noop("Low"), "medium": gettext_noop("Medium"), "high": gettext_noop("High")}
JET_DIRECTIONS = {"horizontal": gettext_noop("Horizontal"), "vertical": gettext_noop("Vertical")}
DISPERSIONS = {
    "auto": gettext_noop("Chosen automatically"),
    "passive": gettext_noop("Passive gas"),
    "dense": gettext_noop("Dense gas"),
}
RELEASES = {
    "tank": gettext_noop("A tank"),
    "rate": gettext_noop("A known rate"),
    "mass": gettext_noop("A known mass, all at once"),
    "pool": gettext_noop("A known pool"),
}
JUDGED = {
    "expected_deaths": gettext_noop("Expected deaths a year"),
    "individual_risk": gettext_noop("Individual risk"),
    "fn_curve": gettext_noop("F-N curve"),
}
GUIDELINES = {"aegl": "AEGL", "erpg": "ERPG"}
PROBIT_UNITS = {"ppm": "ppm", "mg/m3": "mg/m³"}
