from django.conf import settings
from django.db import models


class Sending(models.Model):
    """A form that is being carried out, or that has been. `riskstudy.web.once` keeps these."""

    key = models.CharField(max_length=64, unique=True)
    page = models.CharField(max_length=64, db_index=True)
    """Stands for one loading of a page, in one browser."""
    user = models.ForeignKey(settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="+")
    study_id = models.BigIntegerField(null=True)
    """No foreign key, as the form may be the one that deletes the study."""
    outcome = models.BinaryField(null=True)
    """Sealed. Null while the form is being carried out."""
    at = models.DateTimeField(db_index=True)
    """When it began, and then when it ended."""

    def __str__(self) -> str:
        return f"Sending {self.pk}"
