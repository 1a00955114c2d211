from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from elicitation.fuzzy.delphi import ordered_terms
from elicitation.fuzzy.scales import term_name
from elicitation.models import OwnScale
from riskstudy import limits
from riskstudy.accounts.models import User
from riskstudy.document.checks.common import doubled
from riskstudy.document.checks.panel import scale_faults
from riskstudy.document.schema import Scale
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.reading.text_matching import match_key
from riskstudy.studies.models import Study
from riskstudy.studies.services import lock_for_editing


@transaction.atomic
def scale_save(*, study: Study, actor: User, scale: Scale, own: OwnScale | None = None) -> OwnScale:
    """Add a scale, or replace `own`. A round on it that has no answer yet follows; any other keeps what it had."""
    lock_for_editing(study, actor)
    refuse_if_any([*scale_faults(scale, _("Scale")), *_wording_faults(scale)])
    content = Scale(name=scale.name, terms=ordered_terms(scale)).model_dump()
    if own is None:
        if study.scales.count() >= limits.SCALES:
            raise refusal("too_large", _("A study has at most %(limit)s scales of its own.") % {"limit": limits.SCALES})
        return study.scales.create(content=content)
    for round_ in study.rounds.select_for_update(no_key=True).filter(is_frozen=False):
        if round_.scale == own.scale and not round_.follows_id and not round_.followers.exists():
            round_.scale_content = content
            round_.save()
    study.scales.filter(pk=own.pk).update(content=content)
    return OwnScale(pk=own.pk, study=study, content=content)


def _wording_faults(scale: Scale) -> Iterator[Problem]:
    if len(scale.terms) == 1:
        yield Problem("out_of_range", "", _("A scale needs at least two words."))
    words = {match_key(term_name(term)): term_name(term) for term in scale.terms}
    for key in doubled(match_key(term_name(term)) for term in scale.terms):
        yield Problem("doubled_id", "", _("Two terms have the word “%(word)s”.") % {"word": words[key]})


@transaction.atomic
def scale_delete(*, own: OwnScale, actor: User) -> None:
    """Rounds keep their own copy."""
    lock_for_editing(own.study, actor)
    own.delete()
