"""The study's own sheet, and all the sheets in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from analysis.exchange.workbook import consequence_sheets as consequences
from analysis.exchange.workbook import model_sheets as model
from analysis.exchange.workbook import panel_sheets as panel
from analysis.exchange.workbook.cell_types import LABEL, NUMBER, TICK, Choice
from analysis.exchange.workbook.sheets import Column, Data, Entry, Reading, Sheet, key_column
from riskstudy.document.schema import Document, People
from riskstudy.document.schema.base import keys_of
from riskstudy.document.schema.panel import Weighting
from riskstudy.translation import gettext_noop

PICTURE_SHEET, LISTS_SHEET = "RiskStudy picture", "RiskStudy lists"
"""Hidden. The picture is kept as text, since Excel may resample one that it shows, which would change its scale."""
READ_ME = gettext_noop("Read me")

_WEIGHTINGS = (gettext_noop("A rubric"), gettext_noop("Scores typed by hand"), gettext_noop("Equal weights"))


def _columns(keys: str) -> list[Column]:
    return [key_column(Document, key) for key in keys.split()]


def _settings(data: Data) -> Iterator[Data]:
    yield data | {"no_criteria": data["criteria"] == []}


def _store_settings(reading: Reading, entries: Sequence[Entry]) -> None:
    for entry in entries:
        if entry.data.pop("no_criteria", False):
            entry.data["criteria"] = []
        reading.data |= entry.data
        reading.places[""] = entry


SETTINGS = Sheet(
    "study",
    gettext_noop("Study"),
    gettext_noop("The title, the top event, the method and all else that a study has only one of."),
    [
        *_columns("title description source"),
        replace(key_column(Document, "top"), among="gates"),
        *_columns("mission_time_hours method.aggregation method.beta method.defuzzification"),
        Column(
            "elicitation.weighting",
            Choice(dict(zip(get_args(Weighting), _WEIGHTINGS, strict=True))),
            gettext_noop("Where the experts' scores come from"),
        ),
        *_columns(f"simulation.trials simulation.seed {model.OBSERVED}"),
        *(key_column(Document, f"people.{key}") for key in keys_of(People)),
        Column("no_criteria", TICK, gettext_noop("Leave out the built-in criteria")),
        Column("site_plan.image", LABEL, gettext_noop("Site plan: name of its picture")),
        Column("site_plan.metres_per_pixel", NUMBER, gettext_noop("Site plan: metres per pixel")),
        Column("site_plan.origin_x_px", NUMBER, gettext_noop("Site plan: origin, pixels from the left")),
        Column("site_plan.origin_y_px", NUMBER, gettext_noop("Site plan: origin, pixels from the top")),
        Column("site_plan.north_deg", NUMBER, gettext_noop("Site plan: north, degrees from the top")),
        *_columns("measure_budget currency conclusions format"),
    ],
    _settings,
    _store_settings,
    Document,
    naming=0,
    upright=True,
)

PANEL_SHEETS = (
    panel.EXPERTS,
    panel.RUBRIC,
    panel.SCALES,
    panel.TERMS,
    panel.ROUNDS,
    panel.ANSWERS,
    panel.REASONS,
    panel.INVITATIONS,
    panel.QUESTIONS,
)
SHEETS = (
    SETTINGS,
    model.GATES,
    model.EVENTS,
    model.RECORDS,
    model.PARAMETERS,
    model.TABLES,
    model.COMMON_CAUSES,
    model.OUTCOMES,
    model.EVENT_TREES,
    model.PATHS,
    model.BARRIERS,
    model.EVIDENCE_SETS,
    model.EVIDENCE,
    *PANEL_SHEETS,
    consequences.SUBSTANCES,
    consequences.WEATHERS,
    consequences.TANKS,
    consequences.SCENARIOS,
    consequences.PLACES,
    consequences.CRITERIA,
    model.MEASURES,
)
"""They are read in this order, so a sheet comes after those that it adds to."""
