"""The built-in substances' hazard figures, and a study's overrides. Physical properties are looked up by CAS number."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from riskstudy.document.schema.consequences import Degree, Scenario, Substance, ToxicProbit
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext_noop

Levels = tuple[float | None, ...]

DEFAULT_PROPANE_SHARE = 0.5
PROPERTY_KEYS = ("melting_point_k", "heat_of_combustion_mj_kg")
"""The physical properties that a study can set. The others are curves over temperature that must agree."""
_TOXIC_UP_TO_PPM = 1100
_NONE: Levels = (None, None, None)
_PROPANE_MOLAR_MASS, _BUTANE_MOLAR_MASS = 44.1, 58.12

SOURCES = {
    "limits": gettext_noop(
        "Flammable limits: NFPA 497 (2008), and Wikidata for butane, as listed in the chemicals package 1.5.2."
    ),
    "first_limits": gettext_noop("Flammable limits: the chemical table of pyELDQM 0.1.3."),
    "aegl": gettext_noop("AEGLs for 60 minutes: US EPA, as listed in pyELDQM 0.1.3."),
    "erpg": gettext_noop("ERPGs: AIHA, as listed in the deepsafety package. Check them against the current edition."),
    "probit": gettext_noop("Toxic probit: the Purple Book (CPR 18E), as quoted by petrolord-engines."),
}


@dataclass(frozen=True)
class Hazards:
    id: str
    label: str
    """Of a built-in substance, a message for `gettext`."""
    components: dict[str, float]
    """Share by mass of each CAS number."""
    lfl_ppm: float | None = None
    ufl_ppm: float | None = None
    aegl_ppm: Levels = _NONE
    erpg_ppm: Levels = _NONE
    probit: ToxicProbit | None = None
    reactivity: Degree | None = None
    spellings: str = ""
    is_built_in: bool = True
    """Of a built-in substance, the lack of flammable limits says that it does not burn. Of another it says nothing."""
    melting_point_k: float | None = None
    """Only where the study replaces the property library's, as is the next."""
    heat_of_combustion_mj_kg: float | None = None
    limits_source: str = "limits"
    overridden: frozenset[str] = field(default_factory=frozenset)
    """The keys that the study set."""

    @property
    def flammable(self) -> bool:
        return self.lfl_ppm is not None

    @property
    def toxic(self) -> bool:
        """Whether it has a probit, or threatens life at no more than ammonia's AEGL-3."""
        deadly = (levels[-1] for levels in (self.aegl_ppm, self.erpg_ppm) if levels)
        return self.probit is not None or any(level and level <= _TOXIC_UP_TO_PPM for level in deadly)

    @property
    def source_keys(self) -> list[str]:
        """The entries of SOURCES that stand behind the figures which the study left alone."""
        has_limits = self.is_built_in and BUILT_IN[self.id].flammable
        held = {
            self.limits_source: has_limits and not {"lfl_ppm", "ufl_ppm"} <= self.overridden,
            "aegl": any(self.aegl_ppm) and "aegl_ppm" not in self.overridden,
            "erpg": any(self.erpg_ppm) and "erpg_ppm" not in self.overridden,
            "probit": self.probit and "probit" not in self.overridden,
        }
        return [key for key, is_held in held.items() if is_held]


def _purple_book(a: float, b: float, n: float) -> ToxicProbit:
    return ToxicProbit(a=a, b=b, n=n, unit="mg/m3")


# fmt: off
_PURE = (
    Hazards("acetone", gettext_noop("Acetone"), {"67-64-1": 1}, 25_000, 128_000, (200, 3200, 5700),
            spellings="propanone, استون"),
    Hazards("ammonia", gettext_noop("Ammonia"), {"7664-41-7": 1}, 150_000, 280_000, (30, 160, 1100), (25, 150, 750),
            _purple_book(-15.6, 1, 2), "low", "anhydrous ammonia, NH3, آمونیاک"),
    Hazards("benzene", gettext_noop("Benzene"), {"71-43-2": 1}, 12_000, 78_000, (52, 800, 4000), spellings="بنزن"),
    # NFPA 497's lower limit, 19,000, is the highest of the sources, and would give the shortest zones.
    Hazards("butane", gettext_noop("Butane"), {"106-97-8": 1}, 16_000, 84_000, (5500, 17_000, 53_000),
            spellings="n-butane, C4H10, بوتان"),
    Hazards("carbon_monoxide", gettext_noop("Carbon monoxide"), {"630-08-0": 1}, 125_000, 740_000, (None, 83, 330),
            spellings="CO"),
    Hazards("chlorine", gettext_noop("Chlorine"), {"7782-50-5": 1}, None, None, (0.5, 2, 20), (1, 3, 20),
            _purple_book(-6.35, 0.5, 2.75), spellings="Cl2, کلر"),
    Hazards("ethanol", gettext_noop("Ethanol"), {"64-17-5": 1}, 33_000, 190_000, spellings="اتانول"),
    Hazards("heptane", gettext_noop("Heptane"), {"142-82-5": 1}, 10_000, 67_000, spellings="n-heptane, هپتان"),
    Hazards("hexane", gettext_noop("Hexane"), {"110-54-3": 1}, 11_000, 75_000, (None, 2900, 8600),
            spellings="n-hexane, هگزان"),
    Hazards("hydrogen", gettext_noop("Hydrogen"), {"1333-74-0": 1}, 40_000, 750_000, reactivity="high",
            spellings="H2, هیدروژن"),
    Hazards("hydrogen_sulphide", gettext_noop("Hydrogen sulphide"), {"7783-06-4": 1}, 40_000, 440_000, (0.51, 27, 50),
            (0.1, 30, 100), _purple_book(-11.5, 1, 1.9), spellings="hydrogen sulfide, H2S, سولفید هیدروژن"),
    Hazards("isopentane", gettext_noop("Isopentane"), {"78-78-4": 1}, 14_000, 83_000),
    Hazards("methane", gettext_noop("Methane"), {"74-82-8": 1}, 50_000, 150_000, reactivity="low",
            spellings="CH4, متان"),
    Hazards("methanol", gettext_noop("Methanol"), {"67-56-1": 1}, 60_000, 360_000, (530, 2100, 7200),
            spellings="methyl alcohol, CH3OH, متانول"),
    Hazards("propane", gettext_noop("Propane"), {"74-98-6": 1}, 21_000, 95_000, (5500, 17_000, 33_000),
            spellings="C3H8, پروپان"),
    Hazards("sulphur_dioxide", gettext_noop("Sulphur dioxide"), {"7446-09-5": 1}, None, None, (0.2, 0.75, 30),
            spellings="sulfur dioxide, SO2"),
    Hazards("toluene", gettext_noop("Toluene"), {"108-88-3": 1}, 11_000, 71_000, (67, 560, 3700), spellings="تولوئن"),
)
# fmt: on
# The blast model's classes are low, high, and medium for the other common fuels.
_BY_ID = {each.id: replace(each, reactivity=each.reactivity or "medium") if each.flammable else each for each in _PURE}


def _lpg(propane_share: float) -> Hazards:
    """Le Chatelier's rule gives the limits. The AEGLs are propane's, the lower of the two."""
    propane, butane = _BY_ID["propane"], _BY_ID["butane"]
    moles = propane_share / _PROPANE_MOLAR_MASS
    by_volume = moles / (moles + (1 - propane_share) / _BUTANE_MOLAR_MASS)

    def mixed(key: str) -> float:
        return float(round(1 / (by_volume / getattr(propane, key) + (1 - by_volume) / getattr(butane, key)), -2))

    shares = zip((*propane.components, *butane.components), (propane_share, 1 - propane_share), strict=True)
    components = {cas: share for cas, share in shares if share > 0}
    label = gettext_noop("LPG (propane and butane)")
    spellings = "liquefied petroleum gas, گاز مایع"
    limits = mixed("lfl_ppm"), mixed("ufl_ppm")
    return Hazards("lpg", label, components, *limits, propane.aegl_ppm, reactivity="medium", spellings=spellings)


BUILT_IN = dict(sorted((_BY_ID | {"lpg": _lpg(DEFAULT_PROPANE_SHARE)}).items()))


def _key(name: str) -> str:
    return match_key(name).replace("_", "").replace("-", "")


_BY_SPELLING = {
    _key(spelling): each
    for each in BUILT_IN.values()
    for spelling in (each.id, *each.spellings.split(","), *(each.components if each.id != "lpg" else ()))
    if spelling
}


def built_in(name: str) -> Hazards | None:
    return _BY_SPELLING.get(_key(name))


def base_of(own: Substance) -> Hazards | None:
    """The built-in substance that an entry of the study overrides."""
    return built_in(own.based_on or own.cas or own.id)


def own_entry(name: str, substances: Sequence[Substance]) -> Substance | None:
    """The study's entry for the substance that a scenario names."""
    known = built_in(name)
    return next((each for each in substances if each.id == name), None) or next(
        (each for each in substances if known and built_in(each.id) is known), None
    )


def hazards_of(name: str, substances: Sequence[Substance]) -> Hazards | None:
    """The substance that a scenario names, with the study's overrides. None where there is none."""
    own = own_entry(name, substances)
    if own is None:
        return built_in(name)
    base = base_of(own) or (Hazards(own.id, own.name, {own.cas: 1}, is_built_in=False) if own.cas else None)
    if base is None:
        return None
    if base.id == "lpg" and own.propane_share is not None and 0 <= own.propane_share <= 1:
        base = replace(_lpg(own.propane_share), overridden=frozenset({"propane_share"}))
    keys = ("lfl_ppm", "ufl_ppm", "reactivity", "aegl_ppm", "erpg_ppm", "probit", *PROPERTY_KEYS)
    given = {key: value for key in keys if (value := getattr(own, key)) is not None}
    given |= {key: tuple(value) for key, value in given.items() if isinstance(value, list)}
    return replace(base, label=own.label or base.label, overridden=base.overridden | set(given), **given)


_FIRST_LIMITS = {
    "acetone": (26_000, 130_000),
    "benzene": (12_000, 80_000),
    "carbon_monoxide": (125_000, 742_000),
    "heptane": (10_500, 67_000),
    "hexane": (12_000, 72_000),
    "isopentane": (14_000, 76_000),
    "methanol": (71_800, 365_000),
}


def as_first_released(hazards: Hazards) -> Hazards:
    """The figures behind a run of release 0.1, which did not record them."""
    lower, upper = _FIRST_LIMITS.get(hazards.id if hazards.is_built_in else "", (hazards.lfl_ppm, hazards.ufl_ppm))
    return replace(
        hazards,
        lfl_ppm=hazards.lfl_ppm if "lfl_ppm" in hazards.overridden else lower,
        ufl_ppm=hazards.ufl_ppm if "ufl_ppm" in hazards.overridden else upper,
        reactivity=hazards.reactivity or "medium",
        limits_source="first_limits",
    )


def levels_of(scenario: Scenario, hazards: Hazards) -> list[tuple[float, str]]:
    """The levels that a scenario's zones are drawn to, each with its name if it has one. Empty where none is known."""
    if scenario.levels:
        return [(level, "") for level in scenario.levels]
    if scenario.effect == "toxic":
        levels = hazards.aegl_ppm if scenario.guideline == "aegl" else hazards.erpg_ppm
        named = [(level, f"{scenario.guideline.upper()}-{rank}") for rank, level in enumerate(levels, 1) if level]
        return named[::-1]
    if scenario.effect == "flash_fire":
        return [(hazards.lfl_ppm, "LFL"), (hazards.lfl_ppm / 2, "½ LFL")] if hazards.lfl_ppm else []
    if scenario.effect in ("explosion", "bleve"):
        return [(55.2, "8 psi"), (24.1, "3.5 psi"), (6.89, "1 psi")]
    return [(10.0, ""), (5.0, ""), (2.0, "")]
