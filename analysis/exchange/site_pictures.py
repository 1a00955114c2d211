"""Turn an uploaded picture into one that is safe to keep and to serve. Imports no Django."""

import hashlib
import io
import struct
from dataclasses import dataclass

from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin

from riskstudy.problems import InputError, refusal
from riskstudy.translation import gettext as _

MOST_MEGABYTES = 20
MOST_MEGAPIXELS = 40
LONGEST_SIDE = 30_000
SHORTEST_SIDE = 100
KEPT_SIDE = 3_000

_READERS = {b"\x89PNG\r\n\x1a\n": PngImagePlugin.PngImageFile, b"\xff\xd8\xff": JpegImagePlugin.JpegImageFile}
_LARGEST_PNG_BYTES = 3 * 1024 * 1024
# Each scan of a progressive JPEG is a pass over all its pixels, and a real one has about ten.
_MOST_SCANS = 1_000


@dataclass(frozen=True)
class Picture:
    content: bytes
    ending: str
    width: int
    height: int

    @property
    def name(self) -> str:
        """From its content, so that a name in a run's study always means the same picture."""
        return f"plan-{hashlib.sha256(self.content).hexdigest()[:20]}.{self.ending}"


def _refusal(code: str, message: str) -> InputError:
    return refusal(code, message, field="file")


def require_file_size(size: int) -> None:
    if size > MOST_MEGABYTES * 1024 * 1024:
        raise _refusal("too_large", _("The file is larger than %(most)s MB.") % {"most": MOST_MEGABYTES})


def clean_picture(content: bytes) -> Picture:
    """Its pixels alone, upright, on white and at most KEPT_SIDE long, encoded anew."""
    require_file_size(len(content))
    reader = next((reader for start, reader in _READERS.items() if content.startswith(start)), None)
    if reader is None:
        message = _("This is not a PNG or JPEG picture. Export a PDF or a drawing as PNG, or take a screenshot of it.")
        raise _refusal("not_a_picture", message)
    is_photo = reader is JpegImagePlugin.JpegImageFile
    damaged = _refusal("not_a_picture", _("The picture is damaged or cut short. Save it again and upload that."))
    if is_photo and content.count(b"\xff\xda") > _MOST_SCANS:
        raise damaged
    try:
        image = reader(io.BytesIO(content))  # reads the header and no pixel
        _require_dimensions(*image.size)
        return _encoded(_flattened(image), is_photo)
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError, EOFError, TypeError, struct.error):
        raise damaged from None


def _require_dimensions(width: int, height: int) -> None:
    values = {"width": f"{width:,}", "height": f"{height:,}"}
    if width * height > MOST_MEGAPIXELS * 1e6 or max(width, height) > LONGEST_SIDE:
        message = _(
            "The picture has %(width)s × %(height)s pixels. The most is %(most)s megapixels, "
            "and %(side)s pixels on a side."
        )
        raise _refusal("too_large", message % (values | {"most": MOST_MEGAPIXELS, "side": f"{LONGEST_SIDE:,}"}))
    if min(width, height) < SHORTEST_SIDE:
        message = _("The picture has %(width)s × %(height)s pixels. It needs at least %(least)s on each side.")
        raise _refusal("too_small", message % (values | {"least": SHORTEST_SIDE}))


def _flattened(image: Image.Image) -> Image.Image:
    image.draft("RGB", (KEPT_SIDE, KEPT_SIDE))
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        image = image.point(lambda grey: grey / 256)  # 16 bits, which converting would cut off at 255
    if image.mode != "RGBA":
        image = image.convert("RGBA")
    image.thumbnail((KEPT_SIDE, KEPT_SIDE), Image.Resampling.LANCZOS)
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper


def _encoded(image: Image.Image, is_photo: bool) -> Picture:
    if not is_photo:
        image.save(buffer := io.BytesIO(), "PNG")
        if buffer.tell() <= _LARGEST_PNG_BYTES:
            return Picture(buffer.getvalue(), "png", *image.size)
    image.save(buffer := io.BytesIO(), "JPEG", quality=88)
    return Picture(buffer.getvalue(), "jpg", *image.size)
