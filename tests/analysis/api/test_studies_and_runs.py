import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT

from analysis.examples import examples
from riskstudy.document.study_file import write_study
from riskstudy.studies.models import Study
from tests.fixtures.api import JSON, STUDIES, ApiClient, address_of, problem, token_of
from tests.fixtures.people import SMALL_STUDY
from tests.fixtures.runs import recomputed
from tests.fixtures.worker import wait_until


def test_upload_run_poll_and_fetch(worker, api):
    made = api.post(STUDIES, write_study(examples()["claus-furnace"]), JSON)
    assert (made.status_code, made["Location"]) == (201, made.json()["url"])
    started = api.post(made.json()["runs_url"], content_type=JSON)
    assert started.status_code == 202
    results = api.get(wait_until(lambda: api.get(started["Location"]).json()["results_url"])).json()
    assert results["top"]["probability"] == pytest.approx(recomputed("claus-furnace")["top.probability"], rel=1e-9)
    assert api.get(made["Location"] + "file/").json() == examples()["claus-furnace"].to_data()


def test_a_study_uploads_in_a_form_too(api):
    upload = SimpleUploadedFile("tank.json", json.dumps(SMALL_STUDY).encode())
    assert api.post(STUDIES + "?top=BOTH", {"file": upload}, MULTIPART_CONTENT).status_code == 201
    assert Study.objects.get().document.top == "BOTH"


def test_lists_are_paged(api, make_study):
    ids = [make_study().pk for _ in range(3)]
    first = api.get(STUDIES, {"page_size": 2}).json()
    second = api.get(first["next"]).json()
    assert (first["count"], second["next"]) == (3, None)
    assert [study["id"] for study in first["results"] + second["results"]] == ids


def test_a_runs_method_does_not_change_the_study(api, floating_roof):
    run = api.post(f"{STUDIES}{floating_roof.pk}/runs/", {"defuzzification": "left_right"}, JSON).json()
    assert run["method"] == {"aggregation": "similarity", "beta": 0.5, "defuzzification": "left_right"}
    assert Study.objects.get().document.method.defuzzification == "centroid"


def test_a_cancelled_run_has_no_results(api, study):
    address = api.post(f"{STUDIES}{study.pk}/runs/", {}, JSON)["Location"]
    assert api.post(address + "cancel/").json()["state"] == "cancelled"
    assert problem(api.get(address + "results/"), 409)["code"] == "no_results"


def test_a_refused_study_lists_every_problem(api):
    events = [{"id": "VALVE", "probability": 2}, {"id": "GAUGE", "probability": 0.1}]
    errors = problem(api.post(STUDIES, SMALL_STUDY | {"events": events}, JSON), 400)["errors"]
    assert [(error["subject"], error["field"]) for error in errors] == [("BOTH", "inputs"), ("VALVE", "probability")]
    assert not Study.objects.exists()


def test_a_mistyped_option_is_refused_and_not_ignored(api, study):
    response = api.post(f"{STUDIES}{study.pk}/runs/", {"defuzification": "area", "beta": 7}, JSON)
    errors = {error["field"]: error["message"] for error in problem(response, 400)["errors"]}
    assert set(errors) == {"defuzification", "beta"}
    assert "“defuzzification”" in errors["defuzification"]


def test_every_error_has_one_shape(api, client, study):
    runs = f"{STUDIES}{study.pk}/runs/"
    assert client.get(STUDIES)["WWW-Authenticate"] == "Bearer"
    for status, response in [
        (401, client.get(STUDIES)),
        (404, api.get(STUDIES + "999999/")),
        (404, api.get(STUDIES + "9" * 30 + "/")),
        (404, api.get(STUDIES, {"page": 9})),
        (404, api.post("/api/v1/nothing/")),
        (405, api.put(STUDIES)),
        (415, api.post(runs, "x", "text/plain")),
        (400, api.post(runs, "{", JSON)),
        (400, api.post(runs, "[]", JSON)),
        (400, api.post(runs, '{"beta": NaN}', JSON)),
        (400, api.post(STUDIES, "", JSON)),
    ]:
        assert problem(response, status)["detail"]


def test_a_workbook_goes_out_and_comes_back_after_a_preview(api, study):
    here = address_of(study)
    workbook = api.get(here + "exports/workbook/").content
    api.patch(here + "events/VALVE/", {"probability": 0.5})

    def send(query=""):
        return api.post(f"{here}imports/study/{query}", workbook, "application/octet-stream")

    stale = send().json()
    assert (stale["saved"], [each["state"] for each in stale["differences"]]) == (False, ["changed"])
    api.patch(here + "events/VALVE/", {"probability": 0.6})
    assert problem(send(f"?seen={stale['fingerprint']}"), 409)["code"] == "conflict"
    assert send(f"?seen={send().json()['fingerprint']}").json()["saved"]
    assert Study.objects.get().document == study.document


def test_a_study_travels_as_open_psa_and_without_names(api, study, panel_study):
    made = api.post(STUDIES, api.get(address_of(study) + "exports/open-psa/").content, "application/xml").json()
    assert sorted(each["probability"] for each in api.get(made["url"] + "events/").json()["results"]) == [
        0.01,
        0.2,
        0.3,
    ]
    assert "Plant manager" in api.get(address_of(panel_study) + "file/").text
    assert "Plant manager" not in api.get(address_of(panel_study) + "file/?personal=false").text
    problem(api.get(address_of(panel_study) + "exports/open-psa/"), 400)


def test_studies_are_filtered_and_ordered(api, make_study, editor):
    for title in ("Boiler", "Tank 1", "Tank 2"):
        make_study(title=title)

    def titles(client, **query):
        return [study["title"] for study in client.get(STUDIES, query).json()["results"]]

    assert titles(api, search="tank", ordering="-title") == ["Tank 2", "Tank 1"]
    assert titles(api, title="Boiler", role="owner") == ["Boiler"]
    assert titles(ApiClient(token_of(editor)), role="owner") == []
    assert problem(api.get(STUDIES, {"titel": "Boiler"}), 400)["errors"][0]["field"] == "titel"
    assert problem(api.get(STUDIES, {"page_size": 501}), 400)["errors"][0]["code"] == "out_of_range"


def test_members_come_and_go_but_an_owner_stays(api, study, outsider):
    members, other = address_of(study) + "members/", ApiClient(token_of(outsider))
    assert api.put(members + "outsider/", {"role": "viewer"}).json() == {"username": "outsider", "role": "viewer"}
    assert other.get(address_of(study)).json()["role"] == "viewer"
    assert api.delete(members + "outsider/").status_code == 204
    assert other.get(address_of(study)).status_code == 404
    assert problem(api.delete(members + "owner/"), 400)["errors"][0]["code"] == "no_owner"


def test_cut_sets_are_paged_and_filtered(api, study, finished_run):
    finished_run(study)
    address = address_of(study) + "runs/1/cut-sets/"
    first = api.get(address, {"page_size": 1}).json()
    second = api.get(first["next"]).json()
    found = [(sorted(each["events"]), each["probability"]) for each in first["results"] + second["results"]]
    assert found == [(["ALARM", "GAUGE"], pytest.approx(0.06)), (["VALVE"], pytest.approx(0.01))]
    assert (second["count"], second["next"]) == (2, None)
    assert api.get(address, {"order": 1}).json()["results"] == second["results"]
    assert api.get(address, {"containing": "GAUGE"}).json()["results"] == first["results"]
    assert "“GAUGE”" in problem(api.get(address, {"containing": "GAGE"}), 400)["detail"]


def test_measures_and_evidence_are_tried_without_a_change(study, finished_run, api, viewer):
    here = address_of(study)
    finished_run(study)
    api.post(here + "measures/", {"id": "M1", "kind": "remove", "target": "VALVE", "cost": 5})
    assert api.get(here + "runs/1/outdated/").json() == {"is_outdated": False}
    reader = ApiClient(token_of(viewer, is_read_only=True))
    assert reader.post(here + "runs/1/what-if/", {"measures": ["M1"]}).json()["probability"] == pytest.approx(0.06)
    assert reader.post(here + "runs/1/best-measures/", {"budget": 4}).json()["measures"] == []
    assert reader.post(here + "runs/1/best-measures/", {"budget": 5}).json()["measures"] == ["M1"]
    given = reader.post(here + "evidence/try/", {"evidence": {"TOP": True}}).json()
    assert given["events"]["VALVE"]["probability"] == pytest.approx(0.01 / (1 - 0.99 * 0.94))


def test_a_report_has_no_file_until_it_is_done(api, study, finished_run):
    finished_run(study)
    started = api.post(address_of(study) + "reports/", {"run": 1, "format": "xlsx"})
    assert (started.status_code, started.json()["file_url"]) == (202, None)
    assert problem(api.get(started["Location"] + "file/"), 409)["code"] == "no_file"
    assert problem(api.post(address_of(study) + "reports/", {"run": 2}), 400)["errors"][0]["field"] == "run"
    assert api.delete(started["Location"]).status_code == 204
    assert api.get(address_of(study) + "reports/").json()["count"] == 0
