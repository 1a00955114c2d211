"""What holds for every kind of entry, by page and by API. A new kind needs a case in `kind_cases`."""

import pytest
from django.urls import reverse
from lxml import html

from analysis.exchange.files import read_files
from riskstudy.document.kinds import KINDS
from riskstudy.studies.models import Study
from tests.fixtures.api import ApiClient, address_of, problem, token_of
from tests.kind_cases import CASES, NAME, STUDY

ID = "sample"
every_kind = pytest.mark.parametrize("key", KINDS)


class Entries:
    """One kind in one study: by API for a colleague, and by page for the owner."""

    def __init__(self, key, study, api, client):
        self.kind, self.case, self.study, self.api, self.client = KINDS[key], CASES[key], study, api, client
        self.address = f"{address_of(study)}{key.replace('_', '-')}/"

    def add(self, id_=ID, **options):
        address = f"{self.address}?under={self.case.under}" if self.case.under else self.address
        return self.api.post(address, {"id": id_, "label": NAME, **self.case.entry}, **options)

    def change(self, values, id_=ID, **options):
        return self.api.patch(f"{self.address}{id_}/", values, **options)

    def delete(self, id_=ID, **options):
        return self.api.delete(f"{self.address}{id_}/", **options)

    def etag(self):
        return {"If-Match": self.api.get(f"{self.address}{ID}/")["ETag"]}

    def open(self, action, id_=ID):
        return getattr(self.case, f"{action}_page")(self.client, self.study, id_)

    def now(self):
        return Study.objects.get(pk=self.study.pk)

    def stored(self, id_=ID):
        entry = self.kind.find(self.now().document, id_)
        return entry and entry.model_dump(mode="json")

    def holds(self, values, id_=ID):
        return {key: self.stored(id_)[key] for key in values} == values

    def samples(self):
        return [entry.id for entry in self.kind.entries(self.now().document) if entry.label == NAME]


@pytest.fixture
def entries_of(make_study, owner, editor, client_of):
    study, api, client = make_study(**STUDY), ApiClient(token_of(editor)), client_of(owner)
    return lambda key: Entries(key, study, api, client)


@pytest.fixture
def entries(entries_of, key):
    return entries_of(key)


def text_of(response, part="//main"):
    return " ".join(" ".join(each.text_content() for each in html.fromstring(response.text).xpath(part)).split())


def complaints(response):
    classes = ("alert-danger", "alert-warning", "field-error")
    wanted = " or ".join(f"contains(@class, '{each}')" for each in classes)
    return text_of(response, f"//*[{wanted}][not(ancestor-or-self::*[@hidden])]")


def test_every_kind_has_a_case():
    assert set(CASES) == set(KINDS)


@every_kind
def test_by_api(entries):
    case, before = entries.case, entries.now().document
    first, again = (entries.add(headers={"Idempotency-Key": "add"}) for _ in range(2))
    assert (first.status_code, again.status_code, again.content) == (201, 201, first.content)
    assert entries.samples() == [ID]
    assert entries.holds({key: value for key, value in case.entry.items() if not isinstance(value, dict)})
    assert problem(entries.add(), 400)["errors"][0]["code"] == "doubled_id"

    stale = entries.etag()
    assert entries.change(case.change, headers=stale).status_code == 200
    changed = entries.stored()
    assert changed != first.json()
    problem(entries.change({"label": "Late"}, headers=stale), 412)
    problem(entries.delete(headers=stale), 412)
    assert entries.stored() == changed

    assert entries.delete(headers=entries.etag()).status_code == 204
    problem(entries.delete(), 404)
    problem(entries.change(case.change), 404)
    assert (entries.now().document, entries.now().revision) == (before, 4)


@every_kind
def test_each_form_sent_twice_acts_once(entries):
    def twice(send):
        revision = entries.now().revision
        pages = send(), send()
        assert [page.status_code for page in pages] == [200, 200]
        assert "Someone" not in text_of(pages[1], "//body")
        assert entries.now().revision == revision + 1, complaints(pages[0])

    entries.add()
    twice(entries.open("change"))
    assert entries.holds(entries.case.mine)
    twice(entries.open("delete"))
    assert entries.stored() is None
    twice(entries.open("add"))
    assert len(entries.samples()) == 1


@every_kind
def test_a_stale_form_keeps_what_a_colleague_changed_beside_it(entries):
    entries.add()
    send = entries.open("change")
    theirs = entries.change(entries.case.beside or entries.case.change).json()
    send()
    assert entries.holds(entries.case.mine)
    assert entries.api.get(f"{entries.address}{ID}/").json() == theirs | entries.case.mine


@every_kind
def test_a_stale_form_shows_both_values_and_can_be_saved_again(entries):
    case = entries.case
    entries.add()
    send = entries.open("change")
    entries.change(case.theirs)
    refused = send()
    assert entries.holds(case.theirs)
    assert [value for value in case.both_shown if value not in complaints(refused)] == []

    theirs = entries.change(case.beside or case.change).json()
    send(seen=html.fromstring(refused.text).xpath("//input[@name='seen']/@value")[-1])
    assert entries.api.get(f"{entries.address}{ID}/").json() == theirs | case.mine


@every_kind
def test_a_stale_delete_spares_a_colleagues_change(entries):
    entries.add()
    send = entries.open("delete")
    entries.change(entries.case.change)
    changed = entries.stored()
    assert "Someone else has meanwhile changed this" in complaints(send())
    assert entries.stored() == changed


@every_kind
@pytest.mark.parametrize("action", ["change", "delete"])
def test_a_stale_form_never_lands_on_a_newer_entry(entries, action):
    entries.add()
    send = entries.open(action)
    entries.delete()
    entries.add()
    newer = entries.now()
    assert "Someone else" in complaints(send())
    assert entries.now().document == newer.document


@every_kind
def test_an_id_is_not_handed_out_again(entries):
    entries.open("add")()
    (first,) = entries.samples()
    entries.client.post(reverse("model", args=[entries.study.pk]), {"command": "undo"})
    assert entries.samples() == []
    entries.open("add")()
    # A parameter's id is typed, and these two take theirs from the name, so the same id is the same thing.
    assert (entries.samples() == [first]) == (entries.kind.key in ("parameters", "outcomes", "event_trees"))


@every_kind
def test_the_history_names_it_and_its_values(entries):
    def newest():
        page = entries.client.get(reverse("model-history", args=[entries.study.pk]))
        return text_of(page, "(//main//tbody/tr)[1]").lower()

    named = entries.kind.named(ID, NAME).lower()
    entries.add()
    assert f"added the {named}" in newest()
    entries.change(entries.case.change)
    assert f"to “{entries.case.shown.lower()}" in newest()
    entries.delete()
    assert f"deleted the {entries.kind.place(ID).lower()}" in newest()


def with_every_kind(entries_of):
    every = [entries_of(key) for key in KINDS]
    assert {each.add(f"new_{each.kind.key}").status_code for each in every} == {201}
    return every


def test_compare_shows_every_kind(entries_of, finished_run):
    def rows_against_the_run_before():
        run = finished_run(first.now())
        assert run.state == "done", run.failure_detail
        page = first.client.get(reverse("run-comparison", args=[first.study.pk, run.number]))
        return [" ".join(row.text_content().lower().split()) for row in html.fromstring(page.text).xpath("//tr")]

    first = entries_of("events")
    finished_run(first.now())
    every = with_every_kind(entries_of)
    rows = rows_against_the_run_before()
    assert [key for key in KINDS if not any(f"new_{key}" in row for row in rows)] == []
    assert {each.change(each.case.change, f"new_{each.kind.key}").status_code for each in every} == {200}
    rows = rows_against_the_run_before()
    assert [
        key for key in KINDS if not any(f"new_{key}" in row and CASES[key].shown.lower() in row for row in rows)
    ] == []


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_workbook_holds_every_kind(entries_of, language):
    every = with_every_kind(entries_of)
    study, api = every[0].now(), every[0].api
    workbook = api.get(f"{address_of(study)}exports/workbook/", headers={"Accept-Language": language})
    document = read_files([("study.xlsx", workbook.content)])
    assert [key for key, kind in KINDS.items() if kind.entries(document) != kind.entries(study.document)] == []
