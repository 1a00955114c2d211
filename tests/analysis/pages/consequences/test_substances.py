"""A study's own substance, from its form and the API to the run's page and the reports."""

import io
import zipfile

import pytest
from django.urls import reverse
from pypdf import PdfReader

from analysis.calculation import gate_importance
from analysis.reports.making import make_report
from riskstudy.document.study_file import document_from_data
from tests.analysis.consequence_studies import BOW_TIE, SUMMER, send
from tests.analysis.reports.test_files import source_of
from tests.fixtures.api import address_of, problem
from tests.stored import stored

ACROLEIN = {"id": "M1", "label": "Feed", "cas": "107-02-8", "lfl_ppm": 28_000, "ufl_ppm": 310_000}
GIVEN = {"reactivity": "high", "melting_point_k": 185.15, "heat_of_combustion_mj_kg": 27.5, "source": "Data sheet"}
BLAST = {"id": "S1", "substance": "M1", "effect": "explosion", "release": {"kind": "mass", "mass_kg": 500}}
SHOWN = ["Those of acrolein", "Melting point: -88", "Heat of combustion: 27.5", "Source: Data sheet"]


@pytest.fixture
def study(make_study):
    return make_study(**BOW_TIE, weathers=[SUMMER], substances=[ACROLEIN], scenarios=[BLAST])


def test_what_an_explosion_lacks_is_asked_for_on_the_substance_and_shown_after(study, editor, client_of, finished_run):
    client = client_of(editor)
    address = client.get(reverse("scenarios", args=[study.pk])).context["status"].next_action.address
    assert address.endswith("/substances/edit/?id=M1")
    assert "knows 107-02-8 as acrolein" in client.get(address).text

    send(client, study, "substances", {"id": "M1"}, label="Feed 2")
    assert stored(study).substances[0].reactivity is None
    assert "no heat of combustion" in send(client, study, "substances", {"id": "M1"}, reactivity="high").text

    typed = GIVEN | {"melting_point_k": "-88 °C", "heat_of_combustion_mj_kg": "27500 kJ/kg"}
    send(client, study, "substances", {"id": "M1"}, **typed)
    assert stored(study).substances[0].model_dump(include=set(GIVEN)) == GIVEN
    assert "27.5\u00a0MJ/kg" in client.get(reverse("model-history", args=[study.pk])).text
    study.refresh_from_db()
    of_run = reverse("run-scenario", args=[study.pk, finished_run(study).number]) + "?scenario=S1"
    for address in (reverse("substances", args=[study.pk]), of_run):
        page = client.get(address).text
        assert [text for text in SHOWN if text not in page] == []


def test_the_form_and_the_api_refuse_a_number_that_finds_another_substance(make_study, editor, client_of, api):
    study = make_study(**BOW_TIE)
    form = send(client_of(editor), study, "substances", label="Naphtha", cas="8030-30-6").context["form"]
    assert "those of benzene" in form.errors["cas"][0]
    refused = api.post(address_of(study) + "substances/", {"id": "naphtha", "cas": "8030-30-6"})
    assert "those of benzene" in str(problem(refused, 400))
    assert stored(study).substances == []
    assert api.post(address_of(study) + "substances/", ACROLEIN | GIVEN).status_code == 201
    assert stored(study).substances[0].model_dump(exclude_defaults=True) == ACROLEIN | GIVEN


def test_a_study_that_holds_such_a_number_still_opens_and_says_so(make_study, editor, client_of):
    study, client = make_study(**BOW_TIE, substances=[{"id": "naphtha", "cas": "8030-30-6"}]), client_of(editor)
    assert "those of benzene" in client.get(reverse("substances", args=[study.pk])).text
    assert send(client, study, "substances", {"id": "naphtha"}, label="Light naphtha").status_code == 302


def test_a_gate_of_a_run_made_without_a_reactivity_can_still_be_weighed():
    events = [{"id": "A", "probability": 0.1}, {"id": "B", "probability": 0.2}]
    tree = {
        "format": "riskstudy/1",
        "top": "T",
        "gates": [{"id": "T", "type": "or", "inputs": ["A", "B"]}],
        "events": events,
    }
    kept = document_from_data(tree | {"weathers": [SUMMER], "substances": [ACROLEIN], "scenarios": [BLAST]})
    assert gate_importance(kept, "T") == gate_importance(document_from_data(tree), "T")


def text_of(report):
    if report.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(report)).pages)
    with zipfile.ZipFile(io.BytesIO(report)) as parts:
        return " ".join(parts.read(name).decode() for name in parts.namelist() if name.endswith(".xml"))


@pytest.mark.parametrize("kind", ["pdf", "docx", "xlsx"])
def test_a_report_names_what_was_found_and_what_was_set(kind):
    data = {"format": "riskstudy/1", "weathers": [SUMMER], "substances": [ACROLEIN | GIVEN], "scenarios": [BLAST]}
    text = " ".join(text_of(make_report(source_of(document_from_data(data)), kind, "en")).split())
    assert [each for each in SHOWN if each not in text] == []
