from django.db import transaction
from django.utils.translation import gettext as _

from analysis.exchange.site_pictures import Picture, clean_picture
from analysis.models import SitePicture
from analysis.services.site_plan_selectors import picture_of
from riskstudy.accounts.models import User
from riskstudy.document.edits.site_plan import Survey, place_picture
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.studies.access import require_role
from riskstudy.studies.models import Role, Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change, study_lock, study_update

PICTURES_PER_STUDY = 20


def picture_upload(*, study: Study, actor: User, content: bytes) -> SitePicture:
    """Keep a picture. It becomes the site plan only once it has a scale."""
    require_role(study=study, actor=actor, role=Role.EDITOR)
    picture = clean_picture(content)
    with transaction.atomic():
        return picture_keep(study_lock(study), picture)


def picture_keep(study: Study, picture: Picture) -> SitePicture:
    """In a study that is locked or new."""
    if kept := study.site_pictures.filter(name=picture.name).first():
        return kept
    if study.site_pictures.count() >= PICTURES_PER_STUDY:
        _drop_oldest_unused(study)
    return study.site_pictures.create(
        name=picture.name, content=picture.content, width=picture.width, height=picture.height
    )


def _drop_oldest_unused(study: Study) -> None:
    plan = study.document.site_plan
    used = {*study.runs.values_list("frozen__site_plan__image", flat=True), plan and plan.image} - {None}
    oldest = study.site_pictures.exclude(name__in=used).defer("content").order_by("pk").first()
    if oldest is None:
        message = _("This study's runs already use %(count)s site plans, the most that it can keep. Duplicate it.")
        raise refusal("too_many", message % {"count": PICTURES_PER_STUDY}, field="file")
    oldest.delete()


def site_plan_set(*, study: Study, actor: User, name: str, survey: Survey, seen: Seen | None = None) -> Study:
    def edit(document: Document) -> Document:
        size = study.site_pictures.filter(name=name).values_list("width", "height").first()
        if size is None:
            raise refusal("unknown_id", _("The study has no such picture. Upload it again."))
        return place_picture(document, name, size, survey)

    return study_change(study=study, actor=actor, seen=seen, edit=edit)


def site_plan_remove(*, study: Study, actor: User, seen: Seen | None = None) -> Study:
    """The picture stays, for earlier runs and for undo."""
    return study_update(study=study, actor=actor, seen=seen, site_plan=None)


def picture_copy(source: Study, target: Study) -> None:
    if picture := picture_of(source, target.document):
        target.site_pictures.create(
            name=picture.name, content=picture.content, width=picture.width, height=picture.height
        )
