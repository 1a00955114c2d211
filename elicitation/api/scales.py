from http import HTTPStatus

from django.http import Http404
from django.utils.translation import gettext as _

from elicitation.fuzzy.numeric_words import scale_warnings
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.models import OwnScale
from elicitation.scales import services
from elicitation.scales.selectors import scales_of
from riskstudy.api.listing import Listing
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Output
from riskstudy.document.schema import Scale, Term
from riskstudy.problems import refusal


class PanelScale(Output):
    id: str
    url: str
    built_in: bool
    name: str
    terms: list[Term]
    warnings: list[str]
    """Such as that its words state numbers, which an analysis does not use."""


def _shown(call: Call, id_: str, scale: Scale) -> PanelScale:
    url = call.url("api-scale", call.study.pk, id_)
    return PanelScale(id=id_, url=url, built_in=id_ in BUILT_IN, warnings=scale_warnings(scale), **dict(scale))


def _own(call: Call, scale_id: str) -> OwnScale:
    if scale_id in BUILT_IN:
        raise refusal("built_in", _("A built-in scale cannot be changed. Add one of your own."))
    if own := next((own for own in call.study.scales.all() if str(own.pk) == scale_id), None):
        return own
    raise Http404


@operation(listing=Listing(filters=["built_in"], orders=["name"]))
def scales_list(call: Call) -> list[PanelScale]:
    """List the built-in scales and the study's own."""
    return [_shown(call, id_, scale) for id_, scale in scales_of(call.study).items()]


@operation()
def scales_retrieve(call: Call, scale_id: str) -> PanelScale:
    """Read one scale."""
    if scale := scales_of(call.study).get(scale_id):
        return _shown(call, scale_id, scale)
    raise Http404


@operation(status=HTTPStatus.CREATED)
def scales_create(call: Call, body: Scale) -> PanelScale:
    """Add a scale of your own."""
    own = services.scale_save(study=call.study, actor=call.actor, scale=body)
    return _shown(call, str(own.pk), own.scale)


@operation()
def scales_replace(call: Call, scale_id: str, body: Scale) -> PanelScale:
    """Replace one of your own scales.

    A round on it that has no answer yet follows. Any other keeps the scale as it was."""
    own = services.scale_save(study=call.study, actor=call.actor, scale=body, own=_own(call, scale_id))
    return _shown(call, scale_id, own.scale)


@operation()
def scales_delete(call: Call, scale_id: str) -> None:
    """Delete one of your own scales. Rounds keep their copy."""
    services.scale_delete(own=_own(call, scale_id), actor=call.actor)
