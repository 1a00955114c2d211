"""A whole study between its document and the database."""

from collections.abc import Callable, Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.exchange.files import read_files
from analysis.exchange.formats import Export, export
from analysis.services.site_plan_files import picture_set_apart, with_picture
from analysis.services.site_plans import picture_copy, picture_keep
from elicitation.documents import panel_copy, panel_for_file, panel_for_run, panel_import
from riskstudy import limits
from riskstudy.accounts.models import User
from riskstudy.document.personal import without_personal_data
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import study_create
from riskstudy.translation import current_language, using


def document_for_run(study: Study, *, with_open_rounds: bool = False) -> Document:
    """What an analysis sees: experts by code and score alone, and the rounds that count."""
    return study.document.model_copy(update={"elicitation": panel_for_run(study, include_open=with_open_rounds)})


def document_for_file(study: Study, *, reader: User, personal: bool = True) -> Document:
    """The whole study, with its panel and the picture of its site plan."""
    role = require_role(study=study, actor=reader, role=Role.VIEWER)
    document = study.document.model_copy(update={"elicitation": panel_for_file(study, addresses=role >= Role.EDITOR)})
    document = with_picture(study, document)
    return document if personal else without_personal_data(document)


def study_export(
    *, study: Study, reader: User, format: str, personal: bool = True, language: str | None = None
) -> Export:
    """`format` is a key of FORMATS, and `language` that of a workbook's headings."""
    with using(language or current_language()):
        return export(document_for_file(study, reader=reader, personal=personal), format)


@transaction.atomic
def study_import(*, actor: User, document: Document) -> Study:
    document, picture = picture_set_apart(document)
    study = study_create(actor=actor, document=document)
    panel_import(study, document.elicitation)
    if picture:
        picture_keep(study, picture)
    return study


def study_upload(
    *,
    actor: User,
    files: Sequence[tuple[str, bytes]],
    top: str | None = None,
    note: Callable[[str], None] = lambda text: None,
) -> Study:
    return study_import(actor=actor, document=read_upload(files, top, note))


def read_upload(files: Sequence[tuple[str, bytes]], top: str | None, note: Callable[[str], None]) -> Document:
    if not files:
        raise refusal("no_file", _("No file was sent."), field="file")
    return read_files(files, top or None, note=note)


@transaction.atomic
def study_duplicate(*, study: Study, actor: User) -> Study:
    """A copy of the model and the panel that the actor alone owns. Runs, members and links stay behind."""
    require_role(study=study, actor=actor, role=Role.EDITOR)
    title = (_("Copy of %(title)s") % {"title": study.title})[: limits.LABEL_LENGTH]
    copy = study_create(actor=actor, document=study.document.model_copy(update={"title": title}))
    panel_copy(study, copy)
    picture_copy(study, copy)
    return copy
