from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analysis.calculation.decisions.results import MeasureResults
from analysis.calculation.results import Importance, Results
from analysis.exhibits.methods import method_names
from analysis.reports.making import FORMATS
from riskstudy import limits
from riskstudy.document.schema import Document
from riskstudy.studies.models import Study


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")
    CANCELLED = "cancelled", _("Cancelled")


UNFINISHED = (State.QUEUED, State.RUNNING)


class Stage(models.TextChoices):
    PREPARING = "preparing", _("Compiling the engine for this computer. It happens once, and takes up to a minute.")
    COMPILING = "compiling", _("Solving the tree")
    BOUNDING = "bounding", _("Narrowing the bounds")
    EVALUATING = "evaluating", _("Working out probabilities")
    IMPORTANCE = "importance", _("Working out importance")
    CUT_SETS = "cut_sets", _("Counting cut sets")
    CONSEQUENCES = "consequences", _("Working out zones and risk")
    ROBUSTNESS = "robustness", _("Trying other methods and panels")
    MEASURES = "measures", _("Weighing the measures")
    SIMULATING = "simulating", _("Simulating")


class Failure(models.TextChoices):
    REFUSED = "refused", _("The study cannot be analysed as it stands.")
    OUT_OF_MEMORY = "out_of_memory", _("The computer ran out of memory. Run again with a lower memory limit.")
    WORKER_LOST = "worker_lost", _("The worker stopped each time that it took this run, so the run was given up.")
    UNEXPECTED = "unexpected", _("RiskStudy met an error of its own. The worker's log has the details.")


class Job(models.Model):
    """Work that `analysis.services.jobs` carries out. Each kind adds a `stage` and a `failure` in its own words."""

    started_by = models.CharField(max_length=150)
    language = models.CharField(max_length=10)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    heard_at = models.DateTimeField()
    """When it was last sent to the queue, or last reported by its worker."""
    created_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    failure_detail = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED


class Run(Job):
    """One analysis of a frozen study. Once it has ended, it never changes."""

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()

    frozen = models.JSONField()
    checksum = models.CharField(max_length=64)
    inputs_checksum = models.CharField(max_length=64)
    """Of the model and answers alone, to tell whether the study has changed since."""
    method = models.JSONField()
    uses_method = models.BooleanField()
    """False where nothing is left to experts or given as a possibility, so that the method has no bearing."""
    is_preview = models.BooleanField(default=False)
    """It counts the answers of a round that was still open."""
    time_limit_seconds = models.PositiveIntegerField()
    memory_limit_mb = models.PositiveIntegerField()

    stage = models.CharField(max_length=20, choices=Stage, blank=True)
    version = models.CharField(max_length=40, blank=True)
    results: "models.JSONField[Results, Results]" = models.JSONField(default=dict)
    """Empty until it is done."""
    cut_sets = models.BinaryField(null=True, blank=True)
    top_probability = models.FloatField(null=True, blank=True)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="one_run_with_a_number")]

    def __str__(self) -> str:
        return f"Run {self.number} of study {self.study_id}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.study_id, self.number])

    @cached_property
    def document(self) -> Document:
        return Document.model_validate(self.frozen)

    @property
    def method_names(self) -> dict[str, str]:
        return method_names(self.method)


class ReportStage(models.TextChoices):
    GATHERING = "gathering", _("Gathering the results")
    WRITING = "writing", _("Drawing the figures and writing the pages")


class ReportFailure(models.TextChoices):
    REFUSED = "refused", _("The report could not be made.")
    OUT_OF_MEMORY = "out_of_memory", _("The computer ran out of memory.")
    WORKER_LOST = "worker_lost", _("The worker stopped each time that it took this report, so it was given up.")
    UNEXPECTED = "unexpected", _("RiskStudy met an error of its own. The worker's log has the details.")
    WITHDRAWN = "withdrawn", _("Withdrawn: it gave names, and an expert has since been erased or removed.")


class Report(Job):
    """One file made from a run."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="reports")
    format = models.CharField(max_length=4)
    with_names = models.BooleanField()
    stage = models.CharField(max_length=20, choices=ReportStage, blank=True)
    failure = models.CharField(max_length=20, choices=ReportFailure, blank=True)
    content = models.BinaryField(null=True, blank=True)
    size = models.PositiveIntegerField(default=0)
    made_from = models.JSONField(null=True, blank=True)
    """A digest of each part that it took from outside its run. Null until it is done, and if release 0.1 made it."""

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Report {self.pk} of run {self.run_id}"

    @property
    def format_name(self) -> str:
        return FORMATS[self.format].name


class SitePicture(models.Model):
    """The picture that a document's site plan names. It outlives its use in the study, for earlier runs and undo."""

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="site_pictures")
    name = models.CharField(max_length=40)
    content = models.BinaryField()
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "name"], name="one_picture_with_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def content_type(self) -> str:
        return "image/png" if self.name.endswith(".png") else "image/jpeg"


class Weighing(models.Model):
    """The effects on a run's model of measures, or a budget, that the study got after the run started."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="weighings")
    checksum = models.CharField(max_length=64)
    """Of the measures and the budget."""
    results: "models.JSONField[MeasureResults, MeasureResults]" = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "checksum"], name="one_weighing_of_the_same_measures")]

    def __str__(self) -> str:
        return f"Weighing {self.pk} in run {self.run_id}"


class GateImportance(models.Model):
    """The importance of a gate that its run left until someone asked."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="gate_importances")
    gate = models.CharField(max_length=limits.ID_LENGTH)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    asked_at = models.DateTimeField()
    measures: "models.JSONField[Importance, Importance]" = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "gate"], name="one_importance_for_a_gate")]

    def __str__(self) -> str:
        return f"{self.gate} in run {self.run_id}"
