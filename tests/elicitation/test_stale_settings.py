"""The weighting, the rubric and a scale are saved whole, so a clash shows the whole of the colleague's."""

import pytest
from django.urls import reverse

from elicitation.experts.selectors import panel_of
from elicitation.experts.services import weighting_set
from elicitation.fuzzy import rubrics
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.models import Weighting
from elicitation.scales.services import scale_save
from riskstudy.document.schema.panel import Band
from tests.page_forms import form_with
from tests.stored import fresh

BY_AGE = rubrics.BUILT_IN["four_point"].model_copy(update={"age": [Band(from_years=0, points=7)]})


@pytest.mark.parametrize("page", ["weighting", "rubric"])
@pytest.mark.parametrize(
    ("theirs", "shown"),
    [
        ({"weighting": Weighting.EQUAL}, "to “Equal weights”"),
        ({"weighting": Weighting.RUBRIC, "rubric": BY_AGE}, "0 or more = 7"),
    ],
)
def test_a_colleagues_weighting_is_shown_before_it_is_replaced(study, owner, editor, client_of, page, theirs, shown):
    form = form_with(client_of(owner).get(reverse(page, args=[study.pk])), "seen")
    weighting_set(study=study, actor=editor, **theirs)
    assert shown in form.send().text
    panel = panel_of(fresh(study))
    assert {key: getattr(panel, key) for key in theirs} == theirs


def test_a_colleagues_scale_is_shown_before_it_is_replaced(study, owner, editor, client_of):
    scale = BUILT_IN["five_triangles"].model_copy(update={"name": "Ours"})
    own = scale_save(study=study, actor=owner, scale=scale)
    form = form_with(client_of(owner).get(reverse("scale", args=[study.pk, own.pk])), "seen")
    scale_save(study=study, actor=editor, own=own, scale=scale.model_copy(update={"name": "Theirs"}))
    refused = form.send(name="Mine")
    assert "to “Theirs: Very low (0, " in refused.text
    assert study.scales.get().scale.name == "Theirs"
    form_with(refused, "seen").send()
    assert study.scales.get().scale.name == "Mine"
