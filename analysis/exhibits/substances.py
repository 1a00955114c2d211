"""The table of substances: their figures, where those come from, and what the study set."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from analysis.consequence import Lookup, look_up
from analysis.consequence.results import ScenarioResult, SubstanceResult
from analysis.exhibits.table import Cell, Subject, Table, exact, words
from riskstudy.display import UNDEFINED
from riskstudy.document.scenario_names import quantity_text, substance_name
from riskstudy.document.schema import Document, Substance, choices
from riskstudy.document.substances import (
    BUILT_IN,
    PROPERTY_KEYS,
    SOURCES,
    Hazards,
    Levels,
    as_first_released,
    hazards_of,
    own_entry,
)
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined, left_to_right


def substances_used(document: Document) -> list[str]:
    """The ids of those that a scenario names or the study describes."""
    named = [*(each.substance for each in document.scenarios), *(each.id for each in document.substances)]
    return list(dict.fromkeys(found.id if (found := hazards_of(id_, [])) else id_ for id_ in named))


def substance_table(
    document: Document, ids: Iterable[str], title: str, results: Mapping[str, ScenarioResult] | None = None
) -> Table:
    """With a run's `results` by scenario, it shows the figures that the run used."""
    found = {id_: hazards for id_ in ids if (hazards := hazards_of(id_, document.substances))}
    rows = [_Row(document, id_, hazards, results or {}) for id_, hazards in found.items()]
    titles = [_("Substance"), _("Flammable from, to"), "AEGL-1, 2, 3 (ppm)", "ERPG-1, 2, 3 (ppm)"]
    titles.append(_("Toxic probit: a, b, n"))
    cells = [row.cells() for row in rows]
    if any(row.has_own_properties for row in rows):
        titles.append(_("Physical properties"))
        cells = [[*before, row.properties()] for before, row in zip(cells, rows, strict=True)]
    keys = {key for row in rows for key in row.hazards.source_keys}
    return Table(title, words(*titles), cells, [_(source) for key, source in SOURCES.items() if key in keys])


class _Row:
    def __init__(self, document: Document, id_: str, hazards: Hazards, results: Mapping[str, ScenarioResult]) -> None:
        self.name = substance_name(document, id_)
        self.own = own_entry(id_, document.substances) or Substance(id=id_)
        alike = (each for each in document.scenarios if hazards_of(each.substance, document.substances) == hazards)
        self.used = next((results[each.id]["substance"] for each in alike if each.id in results), None)
        self.hazards = _as_used(hazards, self.used) if self.used else hazards

    @property
    def has_own_properties(self) -> bool:
        return bool(self.own.cas or self.own.based_on or self.hazards.overridden & set(PROPERTY_KEYS))

    def cells(self) -> list[Cell]:
        hazards = self.hazards
        mixture = len(hazards.components) > 1
        parts = (
            f"{cas} ({quantity_text(share, 'share')})" if mixture else cas for cas, share in hazards.components.items()
        )
        return [
            Cell(self.name, left_to_right("CAS " + ", ".join(parts)), subject=Subject(self.own.id)),
            self._limits(),
            self._cell(_levels_text(hazards.aegl_ppm), "aegl_ppm"),
            self._cell(_levels_text(hazards.erpg_ppm), "erpg_ppm"),
            self._probit(),
        ]

    def properties(self) -> Cell:
        hazards, given = self.hazards, []
        if melting := hazards.melting_point_k:
            given.append(_("Melting point: %(value)s") % {"value": quantity_text(melting, "temperature")})
        if heat := hazards.heat_of_combustion_mj_kg:
            given.append(_("Heat of combustion: %(value)s") % {"value": quantity_text(heat, "heating_value")})
        found = self._found()
        if found.refusal:
            return Cell(_("Not found"), warnings=[found.refusal])
        return self._cell(_("Those of %(name)s") % {"name": isolated(found.name)}, *PROPERTY_KEYS, detail=joined(given))

    def _found(self) -> Lookup:
        if self.hazards.is_built_in:
            return Lookup(_(BUILT_IN[self.hazards.id].label))
        if self.used and "found" in self.used:
            return Lookup(self.used["found"][self.own.cas])
        return look_up(self.own.cas)

    def _limits(self) -> Cell:
        hazards = self.hazards
        if not hazards.lfl_ppm:
            return Cell(_("No limits, so it does not burn") if hazards.is_built_in else _("No limits given"))
        upper = f"{hazards.ufl_ppm / 1e4:g}" if hazards.ufl_ppm else "?"
        limits = left_to_right(f"{hazards.lfl_ppm / 1e4:g} – {upper}\u00a0%")
        degree = _(choices.DEGREES[hazards.reactivity]) if hazards.reactivity else _("none given")
        detail = _("Reactivity: %(degree)s") % {"degree": degree}
        return self._cell(limits, "lfl_ppm", "ufl_ppm", "reactivity", detail=detail)

    def _probit(self) -> Cell:
        if (probit := self.hazards.probit) is None:
            return Cell(UNDEFINED)
        text = left_to_right(f"{probit.a:g}; {probit.b:g}; {probit.n:g}".replace("-", "−"))
        return self._cell(text, "probit", detail=probit.unit.replace("m3", "m³"))

    def _cell(self, text: str, *keys: str, detail: str = "") -> Cell:
        note = _("Set by this study. Source: %(source)s") % {"source": self.own.source or _("none given")}
        return Cell(text, detail, warnings=[note] if self.hazards.overridden & set(keys) else [])


def _as_used(hazards: Hazards, used: SubstanceResult) -> Hazards:
    if "found" not in used:
        return as_first_released(hazards)
    return replace(hazards, lfl_ppm=used["lfl_ppm"], ufl_ppm=used["ufl_ppm"], reactivity=used["reactivity"])


def _levels_text(levels: Levels) -> str:
    return left_to_right("; ".join(map(exact, levels))) if any(levels) else UNDEFINED
