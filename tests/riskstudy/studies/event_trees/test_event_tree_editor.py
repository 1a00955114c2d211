from html.parser import HTMLParser

import pytest
from django.urls import reverse
from lxml import html

from elicitation.experts.services import experts_save
from elicitation.fuzzy.scales import BUILT_IN
from elicitation.rounds.services import round_open
from riskstudy.document.kinds import EVENTS
from riskstudy.document.schema import Step
from riskstudy.studies.entries import entries_change
from riskstudy.studies.event_trees.grid import end_name, key_of
from riskstudy.studies.event_trees.selectors import tree_address
from riskstudy.studies.models import Study
from riskstudy.studies.undo import change_undo
from tests.event_trees import RIGHT_SIDE, outcome_when
from tests.fixtures.panel import EXPERTS, send_tap
from tests.page_forms import form_with
from tests.stored import stored

ALARM, IGNITES = key_of("ALARM"), key_of("IGNITES")
STAFF_COME = (Step("ALARM", False),)


class Fields(HTMLParser):
    """What a browser would send for a page's inputs and lists."""

    def __init__(self, response):
        super().__init__()
        self.values, self.list = {}, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and "name" in given and given.get("type") != "checkbox":
            self.values[given["name"]] = given.get("value", "")
        elif tag == "select":
            self.list = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.list] = given["value"]


@pytest.fixture
def study(make_study):
    return make_study(**RIGHT_SIDE)


def outcomes_of(study):
    return [outcome for _steps, outcome in stored(study).event_trees[0].paths()]


@pytest.fixture
def send(study, owner, client_of):
    """Load the tree's page, unless one is given, and send it back with some fields changed."""
    address = tree_address(study, "overflow")

    def send(changes=(), command="save", *, page=None, user=owner):
        client = client_of(user)
        values = Fields(page or client.get(address)).values
        return client.post(address, values | dict(changes) | {"command": command}, follow=True)

    return send


def test_saving_an_untouched_page_changes_nothing(study, send):
    send()
    assert not study.changes.exists()


def test_a_button_also_saves_what_was_typed_as_one_step_that_undo_takes_back(study, send, owner, client_of):
    before = stored(study)
    typed = {f"end-{key_of(STAFF_COME)}": "spill", f"{IGNITES}-value": "۰٫۲۵", f"{IGNITES}-occurs": "ignites"}
    send(typed | {"share": "0,5"}, f"ask-{key_of(STAFF_COME, 'IGNITES')}")
    (tree,) = stored(study).event_trees
    assert outcomes_of(study) == ["fire", "spill", "spill", "spill"]
    assert (tree.share, tree.barriers[1].occurs, stored(study).events[-1].probability) == (0.5, "ignites", 0.25)
    page = client_of(owner).post(tree_address(study, "overflow"), {"history": "undo"}, follow=True)
    assert "Undone" in page.text
    assert stored(study) == before


def test_a_barrier_can_be_new_have_its_own_fault_tree_or_be_a_gate_that_the_model_has(study, send):
    send({"new-label": "Bund leaks", "new-figure": "elicited"})
    assert "Build its fault tree" in send({"new-label": "Foam fails", "new-figure": "fault_tree"}).text
    send({"new-existing": "BOTH"})
    document = stored(study)
    assert document.event_trees[0].asked() == ["ALARM", "IGNITES", "X1", "G1", "BOTH"]
    assert (document.events[-1].elicited, document.gates[-1].label) == (True, "Foam fails")
    assert len(outcomes_of(study)) == 3 * 2**3


def test_a_bad_value_saves_nothing_and_keeps_all_that_was_typed(study, send):
    typed = {f"{IGNITES}-value": "1.5", "label": '<b>&"', "new-value": "0.1"}
    page = send(typed, f"earlier-{IGNITES}")
    assert not study.changes.exists()
    assert Fields(page).values.items() >= typed.items()
    assert "Give the new barrier a name" in page.text
    assert page.text.count("is-invalid") == 2


def test_a_value_typed_for_a_barrier_that_is_left_to_the_experts_is_not_dropped_unseen(study, send):
    assert "takes no value" in send({f"{IGNITES}-figure": "elicited", f"{IGNITES}-value": "0.7"}).text
    assert not study.changes.exists()


def test_two_people_never_overwrite_each_other_silently(study, send, editor):
    old_page = send()
    send({f"{IGNITES}-value": "0.4"}, user=editor)
    send({"label": "Mine"}, page=old_page)
    assert (stored(study).event_trees[0].label, stored(study).events[-1].probability) == ("Mine", 0.4)
    refused = send({f"{IGNITES}-value": "0.5"}, page=old_page)
    assert "changed this to “Probability: 0.4”" in refused.text
    send(page=refused)
    assert (stored(study).event_trees[0].label, stored(study).events[-1].probability) == ("Mine", 0.5)


def test_a_change_elsewhere_in_the_study_is_kept_and_is_no_conflict(study, send, editor, client_of):
    old_page = send()
    client_of(editor).post(reverse("model-bow-tie", args=[study.pk]), {"add": "", "label": "Burst", "share": "0"})
    send({"label": "Mine"}, page=old_page)
    assert [tree.label for tree in stored(study).event_trees] == ["Mine", "Burst"]


def test_removing_a_barrier_that_experts_have_answered_warns_first(study, send, owner, client):
    send({f"{IGNITES}-figure": "elicited"})
    study = Study.objects.get(pk=study.pk)
    experts_save(study=study, actor=owner, rows=EXPERTS[:1])
    round_ = round_open(study=study, actor=owner, scale=BUILT_IN["five_triangles"])
    send_tap(client, round_, study.experts.get().code, "IGNITES", "L")
    warned = send(command=f"remove-otherwise-{IGNITES}")
    assert "1 expert has answered" in warned.text
    assert len(outcomes_of(study)) == 3
    send({"confirmed": "on"}, f"remove-otherwise-{IGNITES}", page=warned)
    assert outcomes_of(study) == ["spill", "stopped"]


def test_deleting_a_tree_keeps_the_causes_that_it_shared(study, send):
    send(command="delete")
    assert (stored(study).event_trees, len(stored(study).events)) == ([], 4)


def test_a_template_is_added_with_a_warning_on_the_shares(study, owner, client_of):
    values = {"add": "", "label": '<b>&"', "share": "0.25", "template": "flammable_liquid", "elicited": "on"}
    page = client_of(owner).post(reverse("model-bow-tie", args=[study.pk]), values, follow=True)
    assert "125 %" in page.text
    assert "<b>" not in page.text
    assert [event.elicited for event in stored(study).events[4:]] == [True] * 3
    assert stored(study).event_trees[1].paths()[0][1] == "fire"


def test_outcomes_are_renamed_and_deleted_once_no_path_ends_in_them(study, send, owner, editor, client_of):
    client, address = client_of(owner), reverse("model-bow-tie", args=[study.pk])
    values = Fields(client.get(address)).values
    assert (
        "cannot be deleted while it is used here: Event tree"
        in client.post(address, values | {"delete": "stopped"}).text
    )
    send(command=f"keep-{key_of((Step('ALARM', True),))}")
    values = Fields(client.get(address)).values
    theirs = form_with(client_of(editor).get(address), key_of("fire"))
    client.post(address, values | {"delete": "stopped", key_of("fire"): "Tank fire"})
    assert [outcome.name for outcome in stored(study).outcomes] == ["Tank fire", "Spill"]
    assert "changed this to “Tank fire”" in theirs.send(**{key_of("fire"): "Blaze"}).text


@pytest.mark.parametrize("values", [{"seen": "99"}, {"seen": "x"}, {"seen": "1", "command": "keep-nothing"}])
def test_a_damaged_request_is_refused(study, owner, client_of, values):
    assert client_of(owner).post(tree_address(study, "overflow"), values).status_code == 400


def test_a_viewer_sees_the_tree_without_its_buttons_and_downloads_it(study, viewer, client_of):
    client = client_of(viewer)
    page = client.get(tree_address(study, "overflow")).text
    assert "nobody comes" in page
    assert "Keep only this" not in page
    assert b"nobody comes" in client.get(reverse("model-bow-tie-svg", args=[study.pk]), {"tree": "overflow"}).content
    assert client.get(reverse("model-bow-tie-png", args=[study.pk])).content.startswith(b"\x89PNG")


def end(**states):
    return end_name(tuple(Step(*state) for state in states.items()))


def names_when(study, *cases):
    document = stored(study)
    names = {outcome.id: outcome.name for outcome in document.outcomes}
    return [names[outcome_when(document.event_trees[0], case.split())] for case in cases]


def left_over(page):
    lines = html.fromstring(page.text).xpath("//ul[@id='left-over']/li")
    return {line.xpath("string(.//bdi)"): line.xpath("string(.//input/@value)") for line in lines}


EVERY_CASE = "ALARM IGNITES", "ALARM", "IGNITES", ""


def test_typing_follows_its_paths_and_barriers_when_a_colleague_has_moved_one(study, send, editor):
    old_page = send()
    send({end(ALARM=True, IGNITES=True): "Theirs"}, f"earlier-{IGNITES}", user=editor)
    typed = {end(ALARM=True, IGNITES=False): "Cloud", end(ALARM=False): "Safe", f"{ALARM}-value": "40%"}
    send(typed | {"share": "30 %"}, page=old_page)
    assert names_when(study, *EVERY_CASE) == ["Theirs", "Cloud", "Safe", "Safe"]
    (tree,), figures = stored(study).event_trees, {event.id: event.probability for event in stored(study).events}
    assert (tree.asked(), tree.share, figures["ALARM"], figures["IGNITES"]) == (["IGNITES", "ALARM"], 0.3, 0.4, 0.1)


def test_saving_again_replaces_one_outcome_and_not_the_colleagues_tree(study, send, editor):
    old_page, path = send(), end(ALARM=True, IGNITES=True)
    send({path: "Theirs", end(ALARM=False): "Safe", "share": "20%"}, f"earlier-{IGNITES}", user=editor)
    refused = send({path: "Mine", "share": "30 %"}, page=old_page)
    assert "“Theirs”. Save again to replace that with “Mine”" in refused.text
    assert "“20 %”. Save again to replace that with “30 %”" in refused.text
    send(page=refused)
    assert names_when(study, *EVERY_CASE) == ["Mine", "Spill", "Safe", "Safe"]
    assert stored(study).event_trees[0].asked() == ["IGNITES", "ALARM"]


def test_typing_for_what_has_gone_stays_in_view_and_lands_nowhere(study, send, editor):
    old_page = send()
    send(command=f"remove-occurs-{IGNITES}", user=editor)
    typed = {end(ALARM=True, IGNITES=False): "Cloud", f"{IGNITES}-value": "0.7", end(ALARM=False): "Safe"}
    refused = send(typed, page=old_page)
    assert left_over(refused) == {
        "Outcome of “Alarm fails → not Ignition”": "Cloud",
        "Ignition: Value": "Probability: 0.7",
    }
    assert study.changes.count() == 1
    send(page=refused)
    assert names_when(study, "ALARM", "") == ["Pool fire", "Safe"]


def test_an_outcome_for_a_path_that_a_new_barrier_divides_is_asked_about(study, send, editor):
    old_page = send()
    send({"new-label": "Foam fails"}, user=editor)
    refused = send({end(ALARM=False): "Safe"}, page=old_page)
    assert "A new barrier has divided the path" in refused.text
    send({end(ALARM=False, X1=True): "Slick"}, page=refused)
    assert names_when(study, "X1", "", "ALARM X1") == ["Slick", "Safe", "Spill"]


def test_an_outcome_that_a_colleague_has_renamed_is_not_made_anew(study, send, editor, client_of):
    old_page, address = send(), reverse("model-bow-tie", args=[study.pk])
    form_with(client_of(editor).get(address), key_of("fire")).send(**{key_of("fire"): "Tank fire"})
    send({end(ALARM=False): "Pool fire", end(ALARM=True, IGNITES=True): "Spill"}, page=old_page)
    assert outcomes_of(study) == ["spill", "spill", "fire"]


def test_a_path_that_has_moved_to_another_page_keeps_its_typing(study, send, editor, monkeypatch):
    monkeypatch.setattr("riskstudy.studies.event_trees.sheet.PATHS_ON_A_PAGE", 2)
    old_page = send()
    send(command=f"earlier-{IGNITES}", user=editor)
    refused = send({end(ALARM=True, IGNITES=False): "Cloud", "share": "many"}, page=old_page)
    send({"share": "1"}, page=refused)
    assert names_when(study, *EVERY_CASE) == ["Pool fire", "Cloud", "stopped", "stopped"]


@pytest.mark.parametrize("command", [f"keep-{key_of((Step('ALARM', True),))}", f"remove-occurs-{ALARM}", "delete"])
def test_a_stale_button_drops_no_outcome_that_its_user_has_not_seen(study, send, editor, command):
    old_page = send()
    send({end(ALARM=False): "Safe"}, user=editor)
    refused = send({"label": "Mine"}, command, page=old_page)
    assert "Someone else has meanwhile changed this event tree" in refused.text
    assert (study.changes.count(), Fields(refused).values["label"]) == (1, "Mine")


def test_a_save_that_comes_again_with_more_typing_moves_and_adds_nothing_twice(study, send):
    old_page, typed = send(), {f"{IGNITES}-value": "20%", end(ALARM=False): "spill", "new-label": "Foam fails"}
    send(typed, f"later-{ALARM}", page=old_page)
    refused = send(typed | {"label": "Mine"}, f"later-{ALARM}", page=old_page)
    assert "has that barrier already" in refused.text
    assert "did not show your latest change" in send({}, f"later-{ALARM}", page=old_page).text
    assert stored(study).event_trees[0].asked() == ["IGNITES", "ALARM", "X1"]


def test_undo_keeps_unsaved_typing_and_takes_back_only_what_its_page_showed(study, send):
    old_page = send()
    send(command=f"earlier-{IGNITES}")
    assert "nothing was undone" in send({"history": "undo"}, page=old_page).text
    typed = {end(ALARM=True, IGNITES=False): "Cloud", "new-label": "Foam fa"}
    undone = send(typed | {"history": "undo"})
    assert Fields(undone).values.items() >= typed.items()
    assert outcomes_of(study) == ["fire", "spill", "stopped"]


def test_typing_waits_for_a_deleted_tree_and_comes_back_with_it(study, send, editor):
    old_page = send()
    send({"label": "Theirs"}, "delete", user=editor)
    refused = send({end(ALARM=False): "Safe"}, page=old_page)
    assert "Someone else has meanwhile deleted this event tree" in refused.text
    change_undo(study=study, actor=editor)
    send(page=refused)
    assert (stored(study).event_trees[0].label, names_when(study, "")) == ("Theirs", ["Safe"])


def test_a_share_is_a_percentage_and_one_left_alone_keeps_all_its_digits(study, send):
    assert "between 0 and 100 percent" in send({"share": "25"}).text
    send({"share": "1 in 3"})
    send({"label": "Mine"})
    assert stored(study).event_trees[0].share == 1 / 3


def test_the_history_tells_paths_and_shares_in_the_users_words(study, send, owner, client_of):
    send({"new-label": "Foam fails"})
    send({end(ALARM=False, X1=True): "Night time", "share": "25%"})
    send(command=f"earlier-{IGNITES}")
    send(command=f"remove-occurs-{key_of('X1')}")
    rows = client_of(owner).get(reverse("model-history", args=[study.pk])).context["rows"]
    _removed, moved, typed, _added = (
        [line.text.removeprefix("Event tree overflow “Overflow”, ") for line in lines] for _change, lines in rows
    )
    assert set(typed) == {
        "Added the outcome night_time “Night time”.",
        "Outcome of “not Alarm fails → Foam fails”: from “stopped” to “Night time”.",
        "Share: from “100\u00a0%” to “25\u00a0%”.",
    }
    assert sorted(moved) == [
        "Barriers and conditions: from “Alarm fails; Ignition; Foam fails” to “Ignition; Alarm fails; Foam fails”.",
        "Number of paths: from “6” to “8”.",
    ]


def test_a_barrier_with_a_causes_name_is_asked_about_and_a_tick_covers_only_that(study, send):
    warned = send({"new-label": "gauge is misread"})
    assert "fails independently" in warned.text
    again = send({"new-label": "Inlet valve sticks", "confirmed": "on"}, page=warned)
    assert not study.changes.exists()
    send({"confirmed": "on"}, page=again)
    assert stored(study).events[-1].label == "Inlet valve sticks"


def test_a_percentage_out_of_range_is_refused_in_percentages(send):
    assert "150\u00a0% is outside 0\u00a0% to 100\u00a0%." in send({f"{IGNITES}-value": "150%"}).text


def test_undo_brings_a_dropped_path_back_with_what_was_typed_on_it(study, send):
    send({end(ALARM=False): "Safe"}, f"keep-{key_of((Step('ALARM', True),))}")
    assert outcomes_of(study) == ["fire", "spill"]
    send({"history": "undo"})
    assert names_when(study, "") == ["Safe"]


def test_the_warnings_of_the_typing_and_of_the_button_are_shown_together(study, send, owner):
    figure = {"probability": None, "elicited": True, "records": [{"period": "2025", "failures": 1, "demands": 9}]}
    entries_change(study=study, actor=owner, kind=EVENTS, changes={"IGNITES": figure})
    command = f"remove-otherwise-{IGNITES}"
    warned = send({"new-label": "Gauge is misread"}, command)
    assert "fails independently" in warned.text
    assert "1 operating record, which will be deleted" in warned.text
    assert study.changes.count() == 1
    send({"confirmed": "on"}, command, page=warned)
    assert stored(study).event_trees[0].asked() == ["ALARM", "X1"]
