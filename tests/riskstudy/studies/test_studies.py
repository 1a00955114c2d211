import pytest
from django.urls import reverse

from riskstudy.problems import InputError
from riskstudy.studies.access import role_of
from riskstudy.studies.models import Role, Study
from riskstudy.studies.services import study_update


def test_a_new_study_belongs_to_its_maker(owner, client_of):
    client_of(owner).post("/studies/new/", {"title": "مخزن", "mission_time_hours": "۷۲۰"})
    study = Study.objects.get()
    assert (study.title, study.document.mission_time_hours, role_of(owner, study)) == ("مخزن", 720, Role.OWNER)


def test_a_refused_form_keeps_what_was_typed_and_saves_nothing(study, editor, client_of):
    address = reverse("study-details", args=[study.pk])
    response = client_of(editor).post(address, {"title": "New name", "mission_time_hours": "-5"})
    assert list(response.context["form"].errors) == ["mission_time_hours"]
    assert 'value="New name"' in response.text
    assert Study.objects.get().title == "Tank overflow"
    client_of(editor).post(address, {"title": "New name", "mission_time_hours": "24"})
    assert Study.objects.get().document == study.document.model_copy(
        update={"title": "New name", "mission_time_hours": 24}
    )


def test_a_change_from_a_stale_copy_keeps_the_other_persons_change(study, owner, editor):
    study_update(study=study, actor=owner, title="Renamed")
    study_update(study=study, actor=editor, description="Described")
    assert (Study.objects.get().title, Study.objects.get().document.description) == ("Renamed", "Described")


def test_a_change_that_would_break_the_model_is_refused(study, owner):
    with pytest.raises(InputError, match="NOWHERE"):
        study_update(study=study, actor=owner, top="NOWHERE")
    assert Study.objects.get().document.top == "TOP"


def test_an_owner_shares_and_unshares(study, owner, outsider, client_of):
    browser, address = client_of(owner), reverse("members", args=[study.pk])
    assert "No account has the name" in browser.post(address, {"username": "nobody", "role": Role.VIEWER}).text
    browser.post(address, {"username": "Outsider", "role": Role.EDITOR})
    assert role_of(outsider, study) == Role.EDITOR
    browser.post(reverse("member-remove", args=[study.pk, study.members.get(user=outsider).pk]))
    assert role_of(outsider, study) is None


def test_the_last_owner_cannot_step_down(study, owner, client_of):
    browser = client_of(owner)
    browser.post(reverse("members", args=[study.pk]), {"username": "owner", "role": Role.VIEWER})
    response = browser.post(reverse("member-remove", args=[study.pk, study.members.get(user=owner).pk]), follow=True)
    assert "needs an owner" in response.text
    assert role_of(owner, study) == Role.OWNER


def test_only_an_owner_deletes(floating_roof, finished_run, owner, editor, client_of):
    finished_run(floating_roof)
    address = reverse("study-delete", args=[floating_roof.pk])
    assert client_of(editor).post(address).status_code == 403
    assert client_of(owner).get(address).status_code == 200
    assert Study.objects.exists()
    client_of(owner).post(address)
    assert not Study.objects.exists()
