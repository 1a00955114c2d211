"""Where a study's panel stands, and what it lacks."""

from dataclasses import dataclass

from django.db.models import Count

from elicitation.experts.selectors import doubtful_scores, standings
from elicitation.fuzzy.delphi import FEWEST_EXPERTS
from elicitation.fuzzy.numeric_words import scale_warnings
from elicitation.models import Answer, Expert, Question, Round
from elicitation.rounds.selectors import round_progress, round_questions
from riskstudy.document.schema import Event
from riskstudy.studies.models import Study


@dataclass(frozen=True)
class OpenRound:
    round: Round
    invited: int
    finished: int


@dataclass(frozen=True)
class Basis:
    """The answers that a run would use for an event."""

    event: Event
    round: Round
    experts: int
    experts_before: int
    """In the counted round that this one replaces."""
    is_reworded: bool


@dataclass(frozen=True)
class PanelStatus:
    experts: int
    unscored: list[Expert]
    doubtful_scores: list[Expert]
    elicited: int
    """How many events are left to the experts."""
    unasked: list[Event]
    """Those that neither have answers that count, nor are in an open round."""
    unanswered: list[Event]
    """Those that a run would refuse."""
    open_rounds: list[OpenRound]
    bases: list[Basis]
    mission_time_hours: float

    @property
    def reworded(self) -> list[Basis]:
        return [basis for basis in self.bases if basis.is_reworded]

    @property
    def thin(self) -> list[Basis]:
        return [basis for basis in self.bases if basis.experts < FEWEST_EXPERTS]

    @property
    def thinner(self) -> list[Basis]:
        return [basis for basis in self.bases if basis.experts < basis.experts_before]

    @property
    def scale_warnings(self) -> list[tuple[Round, str]]:
        """Of the rounds in use, and of those still open."""
        rounds = dict.fromkeys(each.round for each in self.bases) | dict.fromkeys(
            each.round for each in self.open_rounds
        )
        return [(round_, warning) for round_ in rounds for warning in scale_warnings(round_.scale)]

    @property
    def other_period(self) -> list[Round]:
        """Rounds in use that asked about another period than the study's mission time."""
        rounds = dict.fromkeys(basis.round for basis in self.bases)
        return [round_ for round_ in rounds if round_.mission_time_hours != self.mission_time_hours]


def panel_status(study: Study) -> PanelStatus:
    experts = standings(study)
    rounds = list(study.rounds.all())
    bases = _bases([round_ for round_ in rounds if round_.counts])
    elicited = [event for event in study.document.events if event.elicited]
    unanswered = [event for event in elicited if event.id not in bases]
    being_asked = Question.objects.filter(round__study=study, round__is_open=True).values_list("event_key", flat=True)
    open_keys = set(being_asked)
    progress = [(round_, round_progress(round_)) for round_ in rounds if round_.is_open]
    return PanelStatus(
        experts=len(experts),
        unscored=[standing.expert for standing in experts if standing.score is None],
        doubtful_scores=doubtful_scores(study) if any(each.expert.has_one_score for each in experts) else [],
        elicited=len(elicited),
        unasked=[event for event in unanswered if study.event_keys[event.id] not in open_keys],
        unanswered=unanswered,
        open_rounds=[OpenRound(round_, len(rows), sum(row.is_done for row in rows)) for round_, rows in progress],
        bases=[bases[event.id] for event in elicited if event.id in bases],
        mission_time_hours=study.document.mission_time_hours,
    )


def _bases(counted: list[Round]) -> dict[str, Basis]:
    judged = Answer.objects.filter(question__round__in=counted).exclude(term="")
    counts = dict(judged.values_list("question_id").annotate(Count("pk")))
    bases: dict[str, Basis] = {}
    for round_ in counted:
        for asked in round_questions(round_):
            if count := counts.get(asked.question.pk):
                before = bases[asked.event.id].experts if asked.event.id in bases else 0
                bases[asked.event.id] = Basis(asked.event, round_, count, before, asked.is_reworded)
    return bases
