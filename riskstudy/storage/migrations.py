"""Which shape the stored data has, told by the migrations that it has been through."""

from collections.abc import Collection

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from riskstudy.problems import refusal
from riskstudy.version import __version__

Shape = set[tuple[str, str]]
"""The application's label and the name of each of our own migrations."""

_PACKAGES = ("riskstudy", "elicitation", "analysis")


def _is_ours(label: str) -> bool:
    """An application that is not installed may be a newer release's."""
    return label not in apps.app_configs or apps.app_configs[label].name.startswith(_PACKAGES)


def stored_shape() -> Shape:
    return {key for key in MigrationRecorder(connection).applied_migrations() if _is_ours(key[0])}


def latest_shape() -> Shape:
    return {key for key in MigrationLoader(None).graph.nodes if _is_ours(key[0])}


def refuse_if_newer(shape: Shape, place: str = "") -> None:
    if unknown := shape - latest_shape():
        message = (
            f"This data was written by a newer release than RiskStudy {__version__}: it has the migration "
            f"{'.'.join(min(unknown))}. Install the newer release. Nothing has been changed."
        )
        raise refusal("newer_release", message, place=place)


def models_of(shape: Shape) -> list[type[Model]]:
    """The models as they were in that shape, so that data can be read before it is upgraded."""
    state = MigrationLoader(None).project_state(sorted(shape))
    return [model for model in state.apps.get_models() if _is_ours(model._meta.app_label)]


def migrate_to(targets: Collection[tuple[str, str | None]]) -> None:
    """A name of None takes an application's tables away."""
    MigrationExecutor(connection).migrate(sorted(targets))
