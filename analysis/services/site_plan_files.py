"""The site plan's picture on its way into a file, and out of one."""

import io
from base64 import b64encode
from dataclasses import replace

from django.utils.translation import gettext as _
from PIL import Image

from analysis.exchange.site_pictures import Picture, clean_picture
from analysis.services.site_plan_selectors import picture_content
from riskstudy.document.schema import Document
from riskstudy.problems import InputError
from riskstudy.studies.models import Study


def with_picture(study: Study, document: Document) -> Document:
    if document.site_plan is None or not (content := picture_content(study, document)):
        return document
    plan = document.site_plan.model_copy(update={"picture": b64encode(content).decode()})
    return document.model_copy(update={"site_plan": plan})


def picture_set_apart(document: Document, study: Study | None = None) -> tuple[Document, Picture | None]:
    """The document without its picture, and the picture made safe to keep, unless the study has it already."""
    if (plan := document.site_plan) is None or not (content := plan.picture_content):
        return document, None
    picture, plan = None, plan.model_copy(update={"picture": ""})
    if study is None or picture_content(study, document) != content:
        try:
            picture = clean_picture(content)
        except InputError as error:
            raise InputError(replace(problem, place=_("Site plan")) for problem in error.problems) from None
        # A large picture is kept smaller, and must still cover the same ground.
        shrunk = max(Image.open(io.BytesIO(content)).size) / max(picture.width, picture.height)
        plan = plan.model_copy(
            update={
                "image": picture.name,
                "metres_per_pixel": plan.metres_per_pixel * shrunk,
                "origin_x_px": plan.origin_x_px / shrunk,
                "origin_y_px": plan.origin_y_px / shrunk,
            }
        )
    return document.model_copy(update={"site_plan": plan}), picture
