import io
import struct
import zlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from analysis.exchange.site_pictures import clean_picture
from analysis.services import site_plans
from analysis.services.site_plan_selectors import picture_content
from analysis.services.studies import study_duplicate
from riskstudy.document.edits.site_plan import Survey
from riskstudy.problems import InputError
from riskstudy.studies.models import Study
from riskstudy.studies.undo import change_undo
from tests.analysis.consequence_studies import as_sent, picture_bytes

SURVEY = Survey((0, 0), (300, 400), 250, (400, 300))


def opened(picture):
    return Image.open(io.BytesIO(picture.content))


def claiming(width, height):
    """A small PNG whose header claims another size."""
    content, header = picture_bytes(), b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (claiming(60_000, 60_000), "40 megapixels"),
        (claiming(7_000, 6_000), "40 megapixels"),
        (picture_bytes((40, 400)), "at least 100"),
        (picture_bytes()[:200], "damaged"),
        (picture_bytes(format="JPEG")[:900], "damaged"),
        (picture_bytes(format="GIF"), "not a PNG or JPEG"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG or JPEG"),
        (picture_bytes() + bytes(21 * 2**20), "20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_picture_is_refused_with_its_reason(content, reason):
    with pytest.raises(InputError, match=reason):
        clean_picture(content)


def test_only_the_pixels_are_kept_upright():
    exif = Image.Exif()
    exif[0x0112], exif[0x010E] = 6, "private note"
    picture = clean_picture(picture_bytes((300, 200), format="JPEG", exif=exif) + b"trailing text")
    assert (picture.ending, opened(picture).size) == ("jpg", (200, 300))
    assert b"private note" not in picture.content
    assert b"trailing text" not in picture.content


@pytest.mark.parametrize(
    ("options", "colour"),
    [
        ({"mode": "RGBA", "colour": (0, 0, 0, 0)}, (255, 255, 255)),
        ({"mode": "I;16", "colour": 0x8000}, (128, 128, 128)),
        ({"mode": "1", "colour": 0}, (0, 0, 0)),
        ({"mode": "CMYK", "colour": (0, 0, 0, 0), "format": "JPEG"}, (255, 255, 255)),
    ],
)
def test_every_kind_of_pixel_keeps_its_look(options, colour):
    assert opened(clean_picture(picture_bytes((100, 100), **options))).getpixel((50, 50)) == colour


def test_a_large_picture_is_made_smaller():
    assert opened(clean_picture(picture_bytes((6000, 200)))).size == (3000, 100)


def test_upload_and_scale_without_a_mouse(study, client_of, editor, viewer, outsider):
    client, address = client_of(editor), reverse("site-plan", args=[study.pk])
    assert "not a PNG" in client.post(address, {"file": SimpleUploadedFile("plan.png", b"%PDF-1.7")}).text
    scale = client.post(address, {"file": SimpleUploadedFile("plan.png", picture_bytes())}).url
    assert Study.objects.get(pk=study.pk).document.site_plan is None

    points = {"first_x": 0, "first_y": 0, "second_x": 300, "second_y": 400, "origin_x": 10, "origin_y": 20}
    typed = as_sent(client.get(scale).context["form"]) | points | {"distance_m": "1000", "distance_m_unit": "ft"}
    for wrong, field in [({"second_x": 3, "second_y": 4}, "second_x"), ({"first_y": 601}, "first_y")]:
        assert list(client.post(scale, typed | wrong).context["form"].errors) == [field]
    assert list(client.post(scale, typed | {"distance_m": "-5"}).context["form"].errors) == ["distance_m"]
    client.post(scale, typed)
    plan = Study.objects.get(pk=study.pk).document.site_plan
    assert (plan.metres_per_pixel, plan.origin_x_px, plan.origin_y_px) == (0.6096, 10, 20)
    assert "Someone else has meanwhile" in client.post(scale, typed | {"origin_x": 11, "seen": 1}).text
    client.post(scale, as_sent(client.get(scale).context["form"]))
    assert Study.objects.get(pk=study.pk).document.site_plan == plan

    picture = reverse("site-picture", args=[study.pk, plan.image])
    assert client_of(viewer).get(picture)["Content-Type"] == "image/png"
    assert client_of(outsider).get(picture).status_code == 404
    assert client.get(picture.replace("plan-", "%00")).status_code == 404
    assert b"data:image/png" in client.get(reverse("site-layout", args=[study.pk])).content


def with_plan(study, actor, colour):
    picture = site_plans.picture_upload(study=study, actor=actor, content=picture_bytes((400, 400), colour))
    return site_plans.site_plan_set(study=study, actor=actor, name=picture.name, survey=SURVEY)


def colour_of(study, document):
    return Image.open(io.BytesIO(picture_content(study, document))).getpixel((0, 0))


def test_runs_copies_and_undo_keep_their_plan(study, owner, finished_run, monkeypatch):
    monkeypatch.setattr(site_plans, "PICTURES_PER_STUDY", 3)
    finished_run(study)
    run = finished_run(with_plan(study, owner, "red"))
    for colour in ("white", "black", "blue"):
        study = with_plan(study, owner, colour)
    assert study.site_pictures.count() == 3
    assert colour_of(study, run.document) == (255, 0, 0)
    copy = study_duplicate(study=study, actor=owner)
    assert colour_of(copy, copy.document) == (0, 0, 255)
    study, _change = change_undo(study=study, actor=owner)
    assert colour_of(study, study.document) == (0, 0, 0)


def test_a_study_file_gets_its_plan_back_from_the_same_picture(study, make_study, owner, client_of):
    plan = with_plan(study, owner, "red").document.site_plan
    imported = make_study(site_plan=plan.model_dump())
    assert "came without the picture" in client_of(owner).get(reverse("site-plan", args=[imported.pk])).text
    site_plans.picture_upload(study=imported, actor=owner, content=picture_bytes((400, 400), "red"))
    assert colour_of(imported, imported.document) == (255, 0, 0)
