from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from analysis.exchange.site_pictures import MOST_MEGABYTES, MOST_MEGAPIXELS, require_file_size
from analysis.models import SitePicture
from analysis.pages.entries.fields import QuantityField, key_field
from analysis.pages.entries.forms import EntryForm
from riskstudy.document.edits.site_plan import Survey
from riskstudy.document.schema import SitePlan
from riskstudy.document.schema.base import range_of
from riskstudy.web.forms import Form, NumberField

_PIXELS = range_of(SitePlan, "origin_x_px")


def _pixels(label: Any) -> NumberField:
    return NumberField(label=label, minimum=_PIXELS[0], maximum=_PIXELS[1])


class UploadForm(Form):
    file = forms.FileField(label=_("Picture of the site"), widget=forms.FileInput({"accept": "image/png,image/jpeg"}))

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.fields["file"].help_text = _(
            "PNG or JPEG, up to %(megabytes)s MB and %(megapixels)s megapixels, seen from straight above."
        ) % {"megabytes": MOST_MEGABYTES, "megapixels": MOST_MEGAPIXELS}

    def content(self) -> bytes:
        upload: UploadedFile = self.cleaned_data["file"]
        require_file_size(upload.size or 0)
        return upload.read()


class SurveyForm(EntryForm):
    schema = SitePlan

    first_x, second_x, origin_x = (_pixels(label=_("From the left")) for _point in range(3))
    first_y, second_y, origin_y = (_pixels(label=_("From the top")) for _point in range(3))
    distance_m = QuantityField("length", None, label=_("Distance between the two points, on the ground"))
    north_deg = key_field(
        SitePlan,
        "north_deg",
        required=True,
        help_text=_("0 if north is up, 90 if it is to the right."),
    )

    def __init__(self, *arguments: Any, picture: SitePicture, **options: Any) -> None:
        self.picture = picture
        super().__init__(*arguments, **options)

    def starting_values(self) -> dict[str, Any]:
        plan, picture = self.part, self.picture
        if not plan or plan.image != picture.name:
            return {"north_deg": 0}
        # The two points are not kept, so a line of the same scale stands in for them.
        left, right, height = picture.width // 4, 3 * picture.width // 4, 9 * picture.height // 10
        return {
            **{"first_x": left, "first_y": height, "second_x": right, "second_y": height},
            "distance_m": float(f"{(right - left) * plan.metres_per_pixel:.10g}"),
            **{"origin_x": plan.origin_x_px, "origin_y": plan.origin_y_px, "north_deg": plan.north_deg},
        }

    def points(self) -> list[tuple[str, Any, forms.BoundField, forms.BoundField]]:
        labels = {"first": _("First point"), "second": _("Second point"), "origin": _("Origin of the site")}
        return [(name, label, self[f"{name}_x"], self[f"{name}_y"]) for name, label in labels.items()]

    def survey(self) -> Survey:
        cleaned = self.cleaned_data
        first, second, origin = ((cleaned[f"{name}_x"], cleaned[f"{name}_y"]) for name in ("first", "second", "origin"))
        return Survey(first, second, cleaned["distance_m"], origin, cleaned["north_deg"])
