"""The form that starts a run also sets the study's method, which a colleague may have changed meanwhile."""

import pytest
from django.urls import reverse

from riskstudy.document.schema import Method
from riskstudy.studies.models import Study
from riskstudy.studies.services import study_update
from tests.page_forms import form_with

THEIRS = Method(beta=0.2, defuzzification="left_right")


@pytest.fixture
def stale_form(floating_roof, owner, client_of):
    study = study_update(study=floating_roof, actor=owner, method=Method())
    form = form_with(client_of(owner).get(reverse("runs", args=[study.pk])), "defuzzification")
    study_update(study=study, actor=owner, method=THEIRS)
    return form


def method_and_runs():
    study = Study.objects.get()
    return study.document.method, [run.document.method for run in study.runs.all()]


def test_a_run_takes_the_method_that_its_page_showed_and_leaves_a_colleagues_choice(stale_form):
    stale_form.send(aggregation="similarity")
    assert method_and_runs() == (
        Method(aggregation="similarity", beta=0.2, defuzzification="left_right"),
        [Method(aggregation="similarity")],
    )


def test_two_choices_of_one_thing_are_shown_before_one_replaces_the_other(stale_form):
    refused = stale_form.send(beta="0.9")
    assert "changed this to “0.2”. Save again to replace that with “0.9”." in refused.text
    assert method_and_runs() == (THEIRS, [])
    form_with(refused, "beta").send()
    assert method_and_runs() == (Method(beta=0.9, defuzzification="left_right"), [Method(beta=0.9)])
