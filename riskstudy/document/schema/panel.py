"""Experts, scales, answers, and the method that turns them into probabilities."""

from datetime import date
from typing import Annotated, Literal

from riskstudy.document.schema.base import ZERO_TO_ONE, Count, Flag, Id, Key, Label, Number, Part, Text
from riskstudy.translation import gettext_noop

Aggregation = Literal["weighted_mean", "similarity", "weighted_similarity"]
Defuzzification = Literal["centroid", "left_right", "area"]
Weighting = Literal["rubric", "scores", "equal"]


class Level(Part):
    id: Id
    points: Number


class Band(Part):
    """Whole years, up to where the next band starts."""

    from_years: Count
    points: Number


class Rubric(Part):
    """A criterion with an empty list is not counted."""

    position: list[Level] = []
    experience: list[Band] = []
    education: list[Level] = []
    age: list[Band] = []


class Profile(Part):
    position: Label = ""
    experience: Count | None = None
    education: Label = ""
    age: Count | None = None


class Expert(Part):
    """An analysis reads `id` and `score` alone."""

    id: Id
    score: Number | None = None
    name: Label = ""
    email: Label = ""
    language: Literal["", "en", "fa"] = ""
    profile: Profile = Profile()
    own_profile: Profile = Profile()
    """What the expert said, which counts only where `profile` is silent."""
    typed_score: Number | None = None
    """A score typed by hand, kept while `score` comes from another weighting."""
    erased: Flag = False
    rubric_scores: dict[Id, Number | None] = {}
    """Of an erased expert: the score under each rubric. Without these, `typed_score` stands under any rubric."""


class Term(Part):
    id: Id
    label: Label = ""
    number: list[Number]


class Scale(Part):
    name: Label = ""
    terms: list[Term]


class Question(Part):
    """An event as the experts read it."""

    event: Id
    label: Label = ""
    description: Text = ""
    leads_to: list[Label] = []
    supposing: list[Label] = []
    """For a barrier: what has happened when it is called on. It is then not asked about a period."""


class Round(Part):
    """An analysis reads `scale` and `answers` alone."""

    scale: Scale
    answers: dict[Id, dict[Id, Id | None]] = {}
    """Expert id → event id → term id, or None for “I can't judge this”."""
    number: Count | None = None
    """Its place in the list, unless set."""
    follows: Count | None = None
    """The number of the round whose answers the experts were shown."""
    purpose: Text = ""
    deadline: date | None = None
    remind_every_days: Count | None = None
    asks_profile: Flag = False
    mission_time_hours: Number | None = None
    """The period that was asked about, where it is not the study's."""
    questions: list[Question] = []
    """An answered event that is not listed was asked in its present words."""
    asked_only: dict[Id, list[Id]] = {}
    """Expert id → event ids, for those who were not asked every question."""
    reasons: dict[Id, dict[Id, Text]] = {}
    entered_by_analyst: dict[Id, list[Id]] = {}
    finished: list[Id] = []

    def terms_given(self, event: str) -> dict[str, str]:
        """Expert id → term id, for those who judged the event."""
        return {expert: term for expert, answers in self.answers.items() if (term := answers.get(event)) is not None}


class UncountedRound(Round):
    """A round that is still open, or that the analyst has set aside."""

    number: Count
    open: Flag = False
    counts_when_closed: Flag = False


class Elicitation(Part):
    experts: list[Expert] = []
    rounds: list[Round] = []
    uncounted_rounds: list[UncountedRound] = []
    weighting: Weighting | None = None
    """Where the scores came from. An analysis takes them as they stand."""
    rubric: Rubric | None = None
    scales: list[Scale] = []
    """The analyst's own, for rounds to come."""

    def numbered_rounds(self) -> list[tuple[int, Round]]:
        """Every round with its number, the counted ones first."""
        rounds = enumerate([*self.rounds, *self.uncounted_rounds], start=1)
        return [(place if round_.number is None else round_.number, round_) for place, round_ in rounds]

    def deciding_rounds(self) -> dict[str, int]:
        """For each answered event, the index of the last round in which someone gave it a term."""
        return {
            event: index
            for index, round_ in enumerate(self.rounds)
            for answers in round_.answers.values()
            for event, term in answers.items()
            if term is not None
        }


AGGREGATION_NAMES = {
    "weighted_mean": gettext_noop("Weighted mean"),
    "similarity": gettext_noop("Similarity (Hsu and Chen)"),
    "weighted_similarity": gettext_noop("Weighted similarity"),
}
DEFUZZIFICATION_NAMES = {
    "centroid": gettext_noop("Centroid"),
    "left_right": gettext_noop("Left and right scores (Chen and Hwang)"),
    "area": gettext_noop("Area"),
}


class Method(Part):
    aggregation: Annotated[Aggregation, Key("Aggregation", choices=AGGREGATION_NAMES)] = "weighted_mean"
    beta: Annotated[Number, Key("β, for the similarity methods", ZERO_TO_ONE)] = 0.5
    defuzzification: Annotated[Defuzzification, Key("Defuzzification", choices=DEFUZZIFICATION_NAMES)] = "centroid"
