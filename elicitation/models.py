from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from elicitation.fuzzy import rubrics
from riskstudy import limits
from riskstudy.document.schema import Scale
from riskstudy.document.schema.panel import Profile, Rubric
from riskstudy.studies.models import Study


class Weighting(models.TextChoices):
    RUBRIC = "rubric", _("A rubric")
    SCORES = "scores", _("Scores typed by hand")
    EQUAL = "equal", _("Equal weights")


class Panel(models.Model):
    """How a study weighs its experts. A study without this row uses the defaults."""

    study = models.OneToOneField(Study, on_delete=models.CASCADE, related_name="+")
    weighting = models.CharField(max_length=10, choices=Weighting, default=Weighting.RUBRIC)
    rubric_content = models.JSONField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Panel of study {self.study_id}"

    @cached_property
    def rubric(self) -> Rubric:
        return rubrics.DEFAULT if self.rubric_content is None else Rubric.model_validate(self.rubric_content)


class Expert(models.Model):
    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="experts")
    code = models.CharField(max_length=limits.ID_LENGTH)
    """All that a run knows of the person."""
    name = models.CharField(max_length=limits.LABEL_LENGTH, blank=True)
    email = models.CharField(max_length=limits.LABEL_LENGTH, blank=True)
    language = models.CharField(max_length=10, blank=True)
    profile = models.JSONField(default=dict)
    """The keys of a Profile that the analyst gave."""
    own_profile = models.JSONField(default=dict)
    """Those that the expert gave."""
    typed_score = models.FloatField(null=True, blank=True)
    erased = models.BooleanField(default=False)
    rubric_scores = models.JSONField(default=dict)
    """Of an erased expert: the score under each rubric, by `rubrics.identity`, as no profile is left to give it."""

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["study", "code"], name="one_expert_for_a_code")]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}" if self.name else self.code

    @property
    def counted_profile(self) -> Profile:
        """The expert's own word fills gaps, and never overrides the analyst's."""
        return Profile.model_validate(self.own_profile | self.profile)

    @property
    def has_one_score(self) -> bool:
        """Release 0.1 kept one score on erasure, and did not record whether it was typed or a rubric's."""
        return self.erased and not self.rubric_scores


class OwnScale(models.Model):
    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="scales")
    content = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.scale.name

    @cached_property
    def scale(self) -> Scale:
        return Scale.model_validate(self.content)


class Round(models.Model):
    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    scale_content = models.JSONField()
    follows = models.ForeignKey("self", null=True, blank=True, on_delete=models.SET_NULL, related_name="followers")
    """The round whose answers the experts are shown."""
    is_open = models.BooleanField(default=True)
    feeds_runs = models.BooleanField(default=True)
    """Once it is closed."""
    is_frozen = models.BooleanField(default=False)
    """From the first answer on, the scale, the period and the wording stay as they are."""
    mission_time_hours = models.FloatField()
    purpose = models.TextField(blank=True)
    asks_profile = models.BooleanField(default=False)
    deadline = models.DateField(null=True, blank=True)
    remind_every_days = models.PositiveSmallIntegerField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="one_round_for_a_number")]

    def __str__(self) -> str:
        return _("Round %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.study_id, self.pk])

    @property
    def scale(self) -> Scale:
        return Scale.model_validate(self.scale_content)

    @property
    def counts(self) -> bool:
        return self.feeds_runs and not self.is_open


class Question(models.Model):
    """An event in a round, in the words that the experts read."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="questions")
    event_key = models.CharField(max_length=32)
    label = models.CharField(max_length=limits.LABEL_LENGTH)
    description = models.TextField(blank=True)
    leads_to = models.JSONField(default=list)
    supposing = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["round", "event_key"], name="one_question_for_an_event")]

    def __str__(self) -> str:
        return self.label


class Invitation(models.Model):
    """An expert's part in a round."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="invitations")
    expert = models.ForeignKey(Expert, on_delete=models.CASCADE, related_name="invitations")
    only_keys = models.JSONField(null=True, blank=True)
    """The keys of the events that this expert is asked, where that is not all of the round's."""
    finished = models.BooleanField(default=False)

    class Meta:
        ordering = ["expert_id"]
        constraints = [models.UniqueConstraint(fields=["round", "expert"], name="one_invitation_to_a_round")]

    def __str__(self) -> str:
        return f"Invitation {self.pk}"

    def asked_among(self, keys: set[str]) -> set[str]:
        return keys if self.only_keys is None else keys.intersection(self.only_keys)


class Link(models.Model):
    """A private link. Its token is derived from the nonce and the installation's secret, and is stored nowhere."""

    invitation = models.ForeignKey(Invitation, on_delete=models.CASCADE, related_name="links")
    nonce = models.CharField(max_length=64)
    token_hash = models.CharField(max_length=64, unique=True)
    revoked = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["invitation"], condition=Q(revoked=False), name="one_live_link"),
        ]

    def __str__(self) -> str:
        return f"Link {self.pk}"


class Answer(models.Model):
    """A withdrawn answer keeps its row, so that its version can still turn a late tap away."""

    GIVEN = ~Q(term="") | Q(cannot_judge=True)

    invitation = models.ForeignKey(Invitation, on_delete=models.CASCADE, related_name="answers")
    question = models.ForeignKey(Question, on_delete=models.CASCADE, related_name="answers")
    term = models.CharField(max_length=limits.ID_LENGTH, blank=True)
    cannot_judge = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    entered_by_analyst = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)
    device = models.CharField(max_length=64, blank=True)
    """The browser that wrote this version, which numbers its own taps in `sequence`."""
    sequence = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["invitation", "question"], name="one_answer_to_a_question"),
            models.CheckConstraint(condition=Q(term="") | Q(cannot_judge=False), name="a_term_or_no_judgement"),
        ]

    def __str__(self) -> str:
        return f"Answer {self.pk}"

    @property
    def is_given(self) -> bool:
        return bool(self.term) or self.cannot_judge


class Mail(models.Model):
    """One message. Its text holds the link, so it is written at sending and never stored."""

    class Kind(models.TextChoices):
        INVITATION = "invitation", _("Invitation")
        REMINDER = "reminder", _("Reminder")

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENDING = "sending", _("Being sent")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("No longer needed")

    link = models.ForeignKey(Link, on_delete=models.CASCADE, related_name="mails")
    kind = models.CharField(max_length=10, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    site_address = models.CharField(max_length=500)
    attempts = models.PositiveSmallIntegerField(default=0)
    last_error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    due_at = models.DateTimeField()
    """When to try next. While it is being sent, when to take the sender for dead."""
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["link"], condition=Q(kind="invitation"), name="one_invitation_mail"),
        ]

    def __str__(self) -> str:
        return f"Mail {self.pk}"
