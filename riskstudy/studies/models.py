from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskstudy import limits
from riskstudy.accounts.models import User
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.schema import Document


class Role(models.IntegerChoices):
    """Each role may do all that the lower ones may."""

    VIEWER = 10, _("Viewer")
    EDITOR = 20, _("Editor")
    OWNER = 30, _("Owner")


class Study(models.Model):
    title = models.CharField(max_length=limits.LABEL_LENGTH)
    content = models.JSONField()
    """The study file's keys, but for the title and for the panel, which has tables of its own."""
    event_keys = models.JSONField(default=dict)
    """Event id → a key that follows the event through renaming, and that a new event with an old id does not get."""
    highest_ids = models.JSONField(default=dict)
    """See riskstudy.document.edits.ids. Undo leaves them, so that no id is handed out twice."""
    revision = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.pk])

    @cached_property
    def document(self) -> Document:
        """The study without its panel."""
        return Document.model_validate(self.content | {"title": self.title})

    def new_ids(self, document: Document) -> NewIds:
        """For an edit of any state of this study."""
        return NewIds(document, self.highest_ids)

    def state(self) -> dict[str, Any]:
        """All that the history follows: the study file's keys, with each event's key in the event."""
        events = [event | {"key": self.event_keys[event["id"]]} for event in self.content.get("events", [])]
        return self.content | {"title": self.title} | ({"events": events} if events else {})


class Member(models.Model):
    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="members")
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="memberships")
    role = models.PositiveSmallIntegerField(choices=Role)

    class Meta:
        ordering = ["-role", "pk"]
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="one_role_in_a_study")]

    def __str__(self) -> str:
        return f"{self.user} in {self.study}"


class Change(models.Model):
    """One step of a study's history."""

    class Action(models.TextChoices):
        EDIT = "edit", _("Edit")
        UNDO = "undo", _("Undo")
        REDO = "redo", _("Redo")
        RESTORE = "restore", _("Restore")

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="changes")
    revision = models.PositiveIntegerField()
    """The one that it made."""
    actor = models.ForeignKey(User, on_delete=models.SET_NULL, null=True, related_name="+")
    actor_name = models.CharField(max_length=150)
    """So that the history outlives the account."""
    made_at = models.DateTimeField(auto_now_add=True)
    action = models.CharField(max_length=10, choices=Action)
    patch = models.JSONField()
    """See riskstudy.document.patches."""
    taken_back = models.BooleanField(default=False)
    passed_over = models.BooleanField(default=False)
    """It could not be taken back, so undo and redo go on to the change before it."""

    class Meta:
        ordering = ["-revision"]
        constraints = [models.UniqueConstraint(fields=["study", "revision"], name="one_change_a_revision")]

    def __str__(self) -> str:
        return f"Revision {self.revision} of {self.study}"
