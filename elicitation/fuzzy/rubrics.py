"""An expert's score from their position, experience, education and age."""

import hashlib
import math
from dataclasses import dataclass

from riskstudy.document.schema.panel import Band, Level, Profile, Rubric
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext, gettext_noop

CRITERIA = {
    "position": gettext_noop("Position"),
    "experience": gettext_noop("Experience, in years"),
    "education": gettext_noop("Education"),
    "age": gettext_noop("Age"),
}
LEVELS = {
    "position": {
        "manager": gettext_noop("Manager"),
        "senior_engineer": gettext_noop("Senior engineer"),
        "unit_supervisor": gettext_noop("Unit supervisor"),
        "specialist": gettext_noop("Specialist"),
        "engineer": gettext_noop("Engineer"),
        "technician": gettext_noop("Technician"),
        "operator": gettext_noop("Operator"),
    },
    "education": {
        "doctorate": gettext_noop("Doctorate"),
        "master": gettext_noop("Master's degree"),
        "bachelor": gettext_noop("Bachelor's degree"),
        "associate": gettext_noop("Associate degree"),
        "school": gettext_noop("School or less"),
    },
}


def _levels(**points: int) -> list[Level]:
    return [Level(id=id_, points=value) for id_, value in points.items()]


def _bands(*starts: int) -> list[Band]:
    return [Band(from_years=start, points=points) for points, start in enumerate(starts, start=1)]


BUILT_IN = {
    "four_point": Rubric(
        position=_levels(manager=4, specialist=3, technician=2, operator=1),
        experience=_bands(0, 11, 21, 31),
        education=_levels(doctorate=4, master=3, bachelor=2, associate=1, school=1),
        age=_bands(0, 31, 41, 51),
    ),
    "five_point": Rubric(
        position=_levels(manager=5, senior_engineer=5, unit_supervisor=4, engineer=3, technician=2, operator=1),
        experience=_bands(0, 6, 10, 20, 31),
        education=_levels(doctorate=5, master=4, bachelor=3, associate=2, school=1),
        age=_bands(0, 30, 40, 51),
    ),
}
DEFAULT = BUILT_IN["four_point"]


@dataclass(frozen=True)
class Mark:
    """One line of a score's working."""

    criterion: str
    value: str | int | None
    points: float | None
    """None where the value is missing, or is one that the rubric does not list."""


def marks(rubric: Rubric, profile: Profile) -> list[Mark]:
    """A mark for each criterion that the rubric counts."""
    values = profile.model_dump(exclude_defaults=True)
    return [
        Mark(criterion, values.get(criterion), _points(rows, values.get(criterion)))
        for criterion, rows in rubric
        if rows
    ]


def _points(rows: list[Level | Band], value: str | int | None) -> float | None:
    if isinstance(value, int):
        return max((row.from_years, row.points) for row in rows if isinstance(row, Band) and row.from_years <= value)[1]
    return next((row.points for row in rows if isinstance(row, Level) and row.id == value), None)


def score(rubric: Rubric, profile: Profile) -> float | None:
    """None until every criterion has points: a part of the sum would pass for a junior's whole score."""
    points = [mark.points for mark in marks(rubric, profile)]
    return None if None in points else math.fsum(filter(None, points))


def identity(rubric: Rubric) -> str:
    """A built-in rubric's name, or a checksum of the points. The order of the rows does not matter."""
    points = _all_points(rubric)
    checksum = "own_" + hashlib.sha256(repr(points).encode()).hexdigest()[:12]
    return next((name for name, known in BUILT_IN.items() if _all_points(known) == points), checksum)


def _all_points(rubric: Rubric) -> list[tuple[str, str, float]]:
    return sorted(
        (criterion, row.id if isinstance(row, Level) else str(row.from_years), float(row.points))
        for criterion, rows in rubric
        for row in rows
    )


def level_name(criterion: str, id_: str) -> str:
    """A standard position or education in the reader's language; the analyst's own as it was written."""
    return gettext(LEVELS[criterion][id_]) if id_ in LEVELS[criterion] else id_


def level_id(criterion: str, text: str, rubric: Rubric) -> str:
    """The id of the level with this name or id, in the rubric or among the standard ones. Any other text is its own."""
    key = match_key(text)
    for id_ in (*(level.id for level in getattr(rubric, criterion)), *LEVELS[criterion]):
        if key in (
            match_key(id_),
            match_key(LEVELS[criterion].get(id_, id_)),
            match_key(level_name(criterion, id_)),
        ):
            return id_
    return text.strip()


def rubric_tables(rubric: Rubric) -> list[tuple[str, list[tuple[str, float]]]]:
    """Each counted criterion with its rows."""
    return [
        (
            gettext(CRITERIA[criterion]),
            [(level_name(criterion, level.id), level.points) for level in rows]
            if criterion in LEVELS
            else _band_rows(rows),
        )
        for criterion, rows in rubric
        if rows
    ]


def _band_rows(bands: list[Band]) -> list[tuple[str, float]]:
    top, *lower = ordered = sorted(bands, key=lambda band: -band.from_years)
    return [(gettext("%(years)s or more") % {"years": top.from_years}, top.points)] + [
        (gettext("%(low)s to %(high)s") % {"low": band.from_years, "high": above.from_years - 1}, band.points)
        for above, band in zip(ordered, lower, strict=False)
    ]
