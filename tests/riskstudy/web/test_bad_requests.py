import json
from http.client import HTTPConnection
from itertools import repeat
from urllib.parse import urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis.exchange.open_psa.limits import FILES
from riskstudy import limits
from riskstudy.studies.editor.forms import OutlineForm
from tests.fixtures.server import serving

MEGABYTE = bytes(2**20)
PAST_THE_LIMIT = limits.REQUEST_BYTES // len(MEGABYTE) + 8


def models(count):
    return [SimpleUploadedFile(f"{number}.xml", b"<opsa-mef/>") for number in range(count)]


def test_too_much_text_fields_or_files_is_explained(owner, client_of, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = len(MEGABYTE)
    for sent in ({"top": "x" * 2**21}, {"top": ["x"] * 10_001}, {"file": models(FILES + 1)}):
        response = client_of(owner).post(reverse("study-upload"), sent)
        assert response.status_code == 413
        assert "500 files, 10,000 fields and 1 MB of text" in response.text


def test_as_many_files_as_a_model_may_have_are_read(owner, client_of):
    assert client_of(owner).post(reverse("study-upload"), {"file": models(FILES)}).status_code == 302


def test_a_long_paste_is_refused_and_kept_whole(study, owner, client_of):
    text = "پمپ\n" * 500_000
    form = client_of(owner).post(reverse("model-outline", args=[study.pk]), {"text": text}).context["form"]
    assert (form.has_error("text", "max_length"), form["text"].value()) == (True, text)
    assert "maxlength" not in str(OutlineForm()["text"]), "A browser would cut the paste short."


def test_an_unknown_host_name_is_explained(client):
    response = client.get("/", headers={"Host": "other.example"})
    assert (response.status_code, "RISKSTUDY_ALLOWED_HOSTS" in response.text) == (400, True)


def test_serve_answers_a_body_past_the_limit_however_it_is_sent(tmp_path):
    length = {"Content-Length": PAST_THE_LIMIT * len(MEGABYTE)}
    with serving(tmp_path) as server:
        line = HTTPConnection(urlsplit(server.address).netloc, timeout=60)
        for megabytes, headers in (
            (PAST_THE_LIMIT, length),
            (PAST_THE_LIMIT, {}),  # in chunks
            (0, length | {"Expect": "100-continue"}),
        ):
            line.request("POST", "/api/v1/studies/", repeat(MEGABYTE, megabytes), headers)
            response = line.getresponse()
            assert response.status == 413
            assert "50 MB" in json.load(response)["detail"]
        assert response.will_close, "The body that was announced must not be taken for a request."
