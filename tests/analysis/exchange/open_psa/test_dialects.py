import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.exchange.files import read_files
from tests.analysis.studies import event, gate, model, parameter, use, xml

HISTOGRAM = xml("histogram", 0, xml("bin", 0.5, 1e-4), xml("bin", 1, 3e-4))


def read(*definitions):
    notes = []
    return read_files([("model.xml", model(gate("Top", use("A")), *definitions))], note=notes.append), notes


def test_a_histogram_is_told_with_both_its_means_and_the_study_keeps_the_rule():
    document, (note,) = read(event("A", HISTOGRAM))
    assert note.startswith("model.xml, line 4: This <histogram> is read as SCRAM reads it")
    assert note.endswith("Its mean is 0.625 here, and 0.0002 by the standard.")
    assert document.events[0].source in note
    assert "histogram" in document.events[0].source


@pytest.mark.parametrize(
    ("expression", "said"),
    [
        (xml("histogram", 0, xml("bin", 0.5, xml("add", 1, 2))), "Check which was meant."),
        (xml("lognormal-deviate", -5, 0.5), "as a third."),
    ],
)
def test_a_parameter_is_told_of_too(expression, said):
    (note,) = read(event("A", use("p", tag="parameter")), parameter("p", expression))[1]
    assert (note.startswith("model.xml, line 5"), note.endswith(said)) == (True, True)


def test_what_all_programs_read_alike_is_not_told_of():
    assert read(event("A", xml("lognormal-deviate", 0.01, 3, 0.95)))[1] == []


def test_many_are_counted():
    notes = read(event("A", 0.1), *(event(f"E{number}", HISTOGRAM) for number in range(13)))[1]
    assert (len(notes), notes[-1]) == (11, "The same holds for the other <histogram> elements (3).")


def test_the_upload_page_tells_it(owner, client_of):
    file = SimpleUploadedFile("model.xml", model(gate("Top", use("A")), event("A", HISTOGRAM)))
    page = client_of(owner).post("/studies/upload/", {"file": file}, follow=True)
    assert "This &lt;histogram&gt; is read as SCRAM reads it" in page.text
