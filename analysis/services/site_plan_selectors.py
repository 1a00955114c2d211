from analysis.models import SitePicture
from riskstudy.document.schema import Document
from riskstudy.studies.models import Study


def picture_of(study: Study, document: Document) -> SitePicture | None:
    """The picture that the study's document, or one of its runs', names. A file may have come without it."""
    plan = document.site_plan
    return study.site_pictures.defer("content").filter(name=plan.image).first() if plan else None


def picture_content(study: Study, document: Document) -> bytes | None:
    picture = picture_of(study, document)
    return bytes(picture.content) if picture else None
