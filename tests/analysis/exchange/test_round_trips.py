"""Each format that we both write and read gives the same results again, by command and through the pages."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

import riskstudy
from analysis.examples import examples
from analysis.services.studies import document_for_run, study_import
from riskstudy.command import main
from riskstudy.document.study_file import write_study
from riskstudy.studies.models import Study
from tests.analysis.exchange.test_open_psa_out import figures_study, group_study
from tests.analysis.exchange.whole_studies import random_study

FORMS = [("json", "en"), ("xlsx", "en"), ("xlsx", "fa"), ("xml", "fa")]
STUDIES = {
    **examples(),
    **{f"random {seed}": random_study(seed) for seed in range(6)},
    "a month": figures_study(720),
    "a group": group_study({"alpha": [0.9, 0.06, 0.04]}),
}


def without_consequences(document):
    """They are slow, and rest on the document alone, which the test of the pages compares whole."""
    simulation = document.simulation.model_copy(update={"trials": 100})
    return document.model_copy(update={"scenarios": [], "measures": [], "simulation": simulation})


def held_by_open_psa(document, results):
    """Every figure that the format can carry. The member of a group that was written out comes back as a gate."""
    alone = {gate.inputs[0]: gate.id for gate in document.gates if re.search(r"alone(_\d+)?$", gate.inputs[0])}
    found = {("top", results["top"]["id"]): results["top"]["probability"]}
    found |= {"hours": results["method"]["mission_time_hours"], "cut sets": results["cut_sets"]["count"]}
    for each in results["cut_sets"]["largest"]:
        found["cut set", frozenset(alone.get(id_, id_) for id_ in each["events"])] = each["probability"]
    for id_, each in results.get("outcomes", {}).items():
        found |= {(key, id_): each[key] for key in ("probability", "given_top")}
    for id_, tree in results.get("event_trees", {}).items():
        found |= {("path", id_, at): path["probability"] for at, path in enumerate(tree["paths"])}
        found |= {("outcome", id_, outcome): each["probability"] for outcome, each in tree["outcomes"].items()}
    return found


def assert_same(format_, document, results, back, again):
    if format_ != "xml":
        assert again == results
        return
    assert held_by_open_psa(back, again) == pytest.approx(held_by_open_psa(document, results), rel=1e-11, abs=0)
    for gate in document.gates:
        assert again["gates"][gate.id]["probability"] == pytest.approx(
            results["gates"][gate.id]["probability"], rel=1e-11, abs=0
        )
    assert (back.title, back.description, back.source) == (document.title, document.description, document.source)
    assert {each.id: each for each in back.outcomes} == {each.id: each for each in document.outcomes}
    assert [(each.id, each.label, each.share, each.root, each.asked()) for each in back.event_trees] == [
        (each.id, each.label, each.share, each.root, each.asked()) for each in document.event_trees
    ]
    words = {each.id: (each.label, each.description, each.source, each.category) for each in back.events}
    for event in (event for event in document.events if event.id in words):
        assert words[event.id] == (event.label, event.description, event.source, event.category)
    assert {each.id for each in back.nodes} >= {each.id for each in document.nodes}


@pytest.mark.filterwarnings("ignore:.*as SCRAM reads")
@pytest.mark.parametrize("name", STUDIES)
def test_by_command(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    document = without_consequences(STUDIES[name])
    results = riskstudy.analyze(document)
    (tmp_path / "study").write_bytes(write_study(document))
    for format_, language in FORMS:
        file = f"{language}.{format_}"
        assert main(["convert", "study", "-o", file, "--language", language]) == 0
        capsys.readouterr()
        assert main(["analyze", file, "--json"]) == 0
        assert_same(format_, document, results, riskstudy.load(file), json.loads(capsys.readouterr().out))


@pytest.mark.parametrize("name", [*examples(), "random 1", "a month"])
def test_through_the_pages(name, owner, client_of):
    browser, study = client_of(owner), study_import(actor=owner, document=STUDIES[name])
    whole = document_for_run(study)
    document = without_consequences(whole)
    results = riskstudy.analyze(document)
    for format_, language in FORMS:
        file = browser.get(reverse("study-download", args=[study.pk]), {"format": format_, "language": language})
        page = browser.post("/studies/upload/", {"file": SimpleUploadedFile("file", file.content)})
        back = document_for_run(next(each for each in Study.objects.all() if each.get_absolute_url() == page.url))
        if format_ == "xml":
            assert_same(format_, document, results, back, riskstudy.analyze(without_consequences(back)))
        else:
            assert back == whole
