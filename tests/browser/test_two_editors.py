"""Two people in one study, each in a browser of their own. One of them is on a slow line."""

from urllib.parse import urljoin

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from riskstudy.document.kinds import GATES
from riskstudy.studies.entries import entries_change
from riskstudy.studies.event_trees.selectors import tree_address
from tests.event_trees import RIGHT_SIDE, outcome_when
from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults
from tests.fixtures.slow_line import SlowLine
from tests.stored import stored

EVERY_CASE = "ALARM IGNITES", "ALARM", "IGNITES", ""


@pytest.fixture
def study(make_study):
    return make_study(
        **RIGHT_SIDE,
        common_causes=[{"id": "CC1", "label": "Same crew", "members": ["GAUGE", "VALVE"], "beta": 0.1}],
        tanks=[{"id": "T1", "label": "Day tank", "shape": "upright", "diameter_m": 4, "length_m": 6, "fill": 0.8}],
    )


@pytest.fixture
def both_at(open_page, owner, editor):
    """My page, my colleague's, and my line."""

    def both_at(address):
        mine, theirs = open_page(owner), open_page(editor)
        for page in (mine, theirs):
            page.goto(address)
        return mine, theirs, SlowLine(mine)

    return both_at


@pytest.fixture
def tree_pages(both_at, study):
    return both_at(tree_address(study, "overflow"))


@pytest.fixture
def alone(open_page, owner, study):
    page = open_page(owner)
    page.goto(tree_address(study, "overflow"))
    return page, SlowLine(page)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def outcome(page, path):
    return page.locator(f'[data-place="Outcome of “{path}”"]')


def type_barrier(page, label, value):
    page.keyboard.type(label)
    for _field in ("figure", "value"):
        page.keyboard.press("Tab")
    page.keyboard.type(f"{value}\n")


def says(page, text):
    expect(page.locator("#save-bar").get_by_text(text).locator("visible=true")).to_be_in_viewport(ratio=0.99)


def saved(page):
    says(page, "Saved.")


def names_when(study, *cases):
    document = stored(study)
    names = {each.id: each.name for each in document.outcomes}
    return [names[outcome_when(document.event_trees[0], case.split())] for case in cases]


def events_of(study):
    return {event.label: event.probability for event in stored(study).events}


def test_typing_lands_where_it_was_meant_when_a_colleague_moves_a_barrier_meanwhile(tree_pages, study):
    mine, theirs, line = tree_pages
    outcome(mine, "Alarm fails → not Ignition").fill("Cloud")
    outcome(mine, "not Alarm fails").fill("Safe")
    mine.get_by_label("Ignition: Value").fill("25%")
    mine.get_by_label("Share of the top event").fill("40%")
    mine.keyboard.press("Enter")
    outcome(mine, "Alarm fails → Ignition").fill("Nigh")
    button(theirs, "Move “Ignition” earlier").click()
    saved(theirs)
    line.deliver()
    expect(outcome(mine, "Ignition → Alarm fails")).to_be_focused()
    mine.keyboard.type("t fire\n")
    line.deliver()
    saved(mine)
    assert names_when(study, *EVERY_CASE) == ["Night fire", "Cloud", "Safe", "Safe"]
    (tree,) = stored(study).event_trees
    assert (tree.asked(), tree.share, events_of(study)["Ignition"]) == (["IGNITES", "ALARM"], 0.4, 0.25)


def test_typing_for_paths_that_a_colleague_has_removed_stays_in_view(tree_pages, study):
    mine, theirs, line = tree_pages
    outcome(mine, "Alarm fails → not Ignition").fill("Cloud")
    mine.keyboard.press("Enter")
    outcome(mine, "Alarm fails → Ignition").fill("Nigh")
    theirs.get_by_label("More for “Ignition”").click()
    button(theirs, "Remove it, and keep what follows “occurs”").click()
    saved(theirs)
    line.deliver()
    says(mine, "no longer has the path")
    mine.keyboard.type("t fire")
    expect(mine.get_by_label("Outcome of “Alarm fails → Ignition”")).to_have_value("Night fire")
    expect(mine.get_by_label("Outcome of “Alarm fails → not Ignition”")).to_have_value("Cloud")
    assert serious_axe_faults(mine) == []
    outcome(mine, "not Alarm fails").fill("Safe")
    mine.keyboard.press("Enter")
    line.deliver()
    saved(mine)
    expect(mine.locator("#left-over li")).to_have_count(2)
    assert names_when(study, "ALARM", "") == ["Pool fire", "Safe"]


def test_a_colleagues_value_that_arrives_under_my_typing_is_shown_before_it_is_replaced(tree_pages, study):
    mine, theirs, line = tree_pages
    mine.get_by_label("Name", exact=True).fill("Mine")
    mine.keyboard.press("Enter")
    mine.get_by_label("Ignition: Value").fill("0.5")
    mine.keyboard.press("Enter")
    theirs.get_by_label("Ignition: Value").fill("0.4")
    theirs.keyboard.press("Enter")
    saved(theirs)
    line.deliver()
    says(mine, "“0.4”. Save again to replace that with “0.5”")
    assert (line.held, events_of(study)["Ignition"]) == ([], 0.4)
    mine.keyboard.press("Enter")
    line.deliver()
    saved(mine)
    assert events_of(study)["Ignition"] == 0.5


def test_a_waiting_button_does_not_drop_an_outcome_that_a_colleague_has_just_typed(tree_pages, study):
    mine, theirs, line = tree_pages
    mine.get_by_label("Name", exact=True).fill("Mine")
    mine.keyboard.press("Enter")
    mine.get_by_role("cell", name="nobody comes Keep only this").get_by_role("button").click()
    outcome(theirs, "not Alarm fails").fill("Safe")
    theirs.keyboard.press("Enter")
    saved(theirs)
    line.deliver()
    says(mine, "your last press was not carried out")
    assert (line.held, names_when(study, "")) == ([], ["Safe"])


def test_barriers_are_typed_one_after_another_without_waiting(alone, study):
    page, line = alone
    page.get_by_label("New barrier or condition").focus()
    type_barrier(page, "Foam fails", "0.2")
    type_barrier(page, "Wind blows", "0.3")
    page.keyboard.type("Nigh time")
    for _step in " time":
        page.keyboard.press("ArrowLeft")
    assert len(line.held) <= 1
    line.deliver()
    line.deliver()
    says(page, "not saved yet")
    page.keyboard.type("t\n")
    line.deliver()
    saved(page)
    assert list(events_of(study).items())[4:] == [("Foam fails", 0.2), ("Wind blows", 0.3), ("Night time", None)]


def test_a_half_typed_outcome_is_not_sent_with_an_earlier_press(alone, study):
    page, line = alone
    for path, text in (("Alarm fails → Ignition", "Blaze\n"), ("not Alarm fails", "Safe\n")):
        outcome(page, path).clear()
        page.keyboard.type(text)
    outcome(page, "Alarm fails → not Ignition").fill("Nigh")
    line.deliver()
    line.deliver()
    says(page, "not saved yet")
    page.keyboard.type("t time\n")
    line.deliver()
    saved(page)
    assert [each.name for each in stored(study).outcomes[3:]] == ["Blaze", "Safe", "Night time"]


def test_a_refused_barrier_comes_back_and_the_one_behind_it_is_kept(alone, study):
    page, line = alone
    page.get_by_label("New barrier or condition").focus()
    type_barrier(page, "Foam fails", "20")
    page.keyboard.type("Nigh")
    line.deliver()
    says(page, "20 is outside 0 to 1")
    page.keyboard.type("t time")
    expect(page.locator("#id_new-label")).to_have_value("Foam fails")
    expect(page.locator("#waiting input")).to_have_value("Night time")
    assert not study.changes.exists()


def test_undo_and_redo_keep_unsaved_typing_and_a_double_click_moves_once(alone, study):
    page, line = alone
    page.get_by_label("New barrier or condition").fill("Foam fails")
    button(page, "Move “Alarm fails” later").dblclick()
    line.deliver()
    saved(page)
    assert stored(study).event_trees[0].asked() == ["IGNITES", "ALARM", "X1"]
    page.get_by_label("Ignition: If it occurs").fill("ignites")
    button(page, "Undo").click()
    page.get_by_label("Alarm fails: Value").fill("0.35")
    line.deliver()
    says(page, "Undone")
    assert stored(study).event_trees[0].asked() == ["ALARM", "IGNITES"]
    button(page, "Redo").click()
    line.deliver()
    says(page, "Redone")
    page.get_by_role("link", name="All event trees").click()
    line.deliver()
    expect(page.get_by_role("heading", name="After the top event")).to_be_visible()
    assert (stored(study).event_trees[0].barriers[0].occurs, events_of(study)["Alarm fails"]) == ("ignites", 0.35)


@pytest.mark.parametrize(
    "fail", [SlowLine.cut, SlowLine.lose_the_answer, lambda line: line.answer(500)], ids=["cut", "lost", "error"]
)
def test_a_failed_save_is_plain_at_any_scroll_and_is_sent_again(alone, study, fail):
    page, line = alone
    page.set_viewport_size(PHONE)
    page.get_by_label("New barrier or condition").fill("Foam fails")
    outcome(page, "not Alarm fails").fill("Safe")
    page.keyboard.press("Enter")
    fail(line)
    for top in (0, 700, 9999):
        page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
        says(page, "has not confirmed the save")
        expect(page.locator("#request-failed")).to_be_in_viewport()
    expect(page.get_by_label("New barrier or condition")).to_have_value("Foam fails")
    expect(outcome(page, "not Alarm fails")).to_be_focused()
    assert not scrolls_sideways(page)
    page.locator("#save-again").click()
    line.deliver()
    saved(page)
    expect(page.locator("#request-failed")).to_be_hidden()
    assert (study.changes.count(), names_when(study, "", "X1")) == (1, ["Safe", "Safe"])


def test_leaving_with_unsent_typing_is_asked_about_and_deleting_the_tree_is_not(alone, study):
    page, line = alone
    page.get_by_label("Name", exact=True).click()
    page.keyboard.type(" at night")
    with page.expect_event("dialog") as asked:
        page.evaluate("() => { setTimeout(() => location.reload()); }")
    asked.value.dismiss()
    button(page, "Delete this event tree").click()
    line.deliver()
    expect(page.get_by_role("heading", name="After the top event")).to_be_visible()
    line.mend()
    button(page, "Undo").click()
    expect(page.get_by_role("link", name="Overflow at night")).to_be_visible()


def test_a_save_waits_for_a_new_sign_in_and_for_a_warning_to_be_confirmed(alone, study, owner, client_of):
    page, line = alone
    line.mend()
    Session.objects.all().delete()
    page.get_by_label("New barrier or condition").focus()
    type_barrier(page, "Gauge is misread", "0.2")
    expect(page.locator("#sign-in-lapsed")).to_be_in_viewport()
    page.context.add_cookies(
        [{"name": "sessionid", "value": client_of(owner).cookies["sessionid"].value, "url": urljoin(page.url, "/")}]
    )
    page.locator("#sign-in-lapsed button").click()
    says(page, "fails independently")
    page.get_by_label("Make this change all the same").check()
    button(page, "Continue").click()
    saved(page)
    assert stored(study).event_trees[0].asked() == ["ALARM", "IGNITES", "X1"]


def settled(page):
    expect(page.locator("#editor")).not_to_have_attribute("aria-busy", "true")


def save_in_the_editor(page, field, text):
    page.fill(field, text)
    page.press(field, "Enter")


def test_a_figure_for_an_undone_event_does_not_land_on_the_next_new_one(both_at, study):
    address = reverse("model", args=[study.pk])
    mine, theirs, line = both_at(address)
    save_in_the_editor(theirs, "#new_label", "Pump runs on")
    settled(theirs)
    mine.goto(f"{address}?node={stored(study).events[-1].id}")
    save_in_the_editor(mine, "#id_value", "0.07")
    button(theirs, "Undo").click()
    settled(theirs)
    theirs.goto(address)
    save_in_the_editor(theirs, "#new_label", "Hose bursts")
    settled(theirs)
    line.deliver()
    expect(mine.locator("main").get_by_text("Someone else").locator("visible=true").first).to_be_in_viewport()
    assert list(events_of(study).items())[4:] == [("Hose bursts", None)]


def test_changes_to_different_fields_of_one_event_both_stand(both_at, study):
    mine, theirs, line = both_at(reverse("model", args=[study.pk]) + "?node=VALVE")
    save_in_the_editor(mine, "#id_value", "0.07")
    save_in_the_editor(theirs, "#id_label", "Valve jams")
    settled(theirs)
    line.deliver()
    expect(mine.locator("#id_label")).to_have_value("Valve jams")
    assert events_of(study)["Valve jams"] == 0.07


def test_changes_to_one_field_of_an_event_are_both_in_view_and_saving_again_keeps_mine(both_at, study):
    mine, theirs, line = both_at(reverse("model", args=[study.pk]) + "?node=VALVE")
    save_in_the_editor(mine, "#id_value", "0.07")
    theirs.fill("#id_label", "Valve jams")
    save_in_the_editor(theirs, "#id_value", "0.04")
    settled(theirs)
    line.deliver()
    expect(mine.get_by_text("“0.04”. Save again to replace that with “0.07”").first).to_be_in_viewport()
    expect(mine.locator("#id_value")).to_have_value("0.07")
    assert events_of(study)["Valve jams"] == 0.04
    mine.press("#id_value", "Enter")
    line.deliver()
    settled(mine)
    assert events_of(study)["Valve jams"] == 0.07


@pytest.mark.parametrize(
    ("route", "arguments", "query", "key", "field", "texts", "values"),
    [
        ("model-dependence", [], "?group=CC1", "common_causes", ("factors", "beta"), ("0.2", "0.3"), (0.2, 0.3)),
        ("part-edit", ["tanks"], "?id=T1", "tanks", ("fill", "fill"), ("50", "65"), (0.5, 0.65)),
    ],
    ids=["group", "tank"],
)
def test_a_form_shows_both_values_and_saving_again_spares_the_colleagues_other_field(
    both_at, study, route, arguments, query, key, field, texts, values
):
    def entry():
        (found,) = getattr(stored(study), key)
        return found.label, getattr(found, field[1])

    def send(page):
        # Later, as Playwright would wait here for a request that the line is holding.
        page.locator(typed).evaluate("field => { setTimeout(() => field.form.querySelector('.btn-primary').click()); }")

    mine, theirs, line = both_at(reverse(route, args=[study.pk, *arguments]) + query)
    typed = f"input[name={field[0]}]"
    mine.fill(typed, texts[1])
    send(mine)
    theirs.fill("[name=label]", "Theirs")
    theirs.fill(typed, texts[0])
    with theirs.expect_navigation():
        send(theirs)
    line.deliver()
    clash = mine.locator("main [role=alert]", has_text="Save again")
    expect(clash).to_be_in_viewport()
    for text in texts:
        expect(clash).to_contain_text(text)
    expect(mine.locator(typed)).to_have_value(texts[1])
    assert entry() == ("Theirs", values[0])
    with mine.expect_navigation():
        send(mine)
        line.deliver()
    assert entry() == ("Theirs", values[1])


def test_undo_on_the_overview_asks_before_it_drops_a_typed_name(open_page, make_study, owner):
    study = make_study(outcomes=[{"id": "fire", "label": "Pool fire"}])
    page = open_page(owner)
    page.goto(reverse("model-bow-tie", args=[study.pk]))
    with page.expect_navigation():
        save_in_the_editor(page, ".outcome-names input", "Blaze")
    page.locator(".outcome-names input").press_sequentially("Big ")
    with page.expect_event("dialog") as asked:
        button(page, "Undo").evaluate("button => { setTimeout(() => button.click()); }")
    asked.value.dismiss()
    expect(page.locator(".outcome-names input")).to_have_value("Big Blaze")
    assert stored(study).outcomes[0].label == "Blaze"


@pytest.fixture
def noisy_gate(both_at, study, owner):
    changes = {"BOTH": {"type": "noisy_or", "strengths": [0.9, 0.1]}}
    entries_change(study=study, actor=owner, kind=GATES, changes=changes)
    return both_at(reverse("model", args=[study.pk]) + "?node=BOTH")


def reorder_the_inputs(study, actor):
    entries_change(study=study, actor=actor, kind=GATES, changes={"BOTH": {"inputs": ["ALARM", "GAUGE"]}})


def label_and_strengths(study):
    gate = GATES.find(stored(study), "BOTH")
    return gate.label, dict(zip(gate.inputs, gate.strengths, strict=True))


def test_renaming_in_place_leaves_strengths_that_a_colleague_has_reordered(noisy_gate, study, editor):
    mine, _theirs, line = noisy_gate
    line.mend()
    mine.keyboard.press("F2")
    mine.keyboard.type("Unseen")
    reorder_the_inputs(study, editor)
    expect(mine.locator("#id_strengths0")).to_have_value("0.1")
    mine.keyboard.press("Enter")
    expect(mine.locator("#id_label")).to_have_value("Unseen")
    assert label_and_strengths(study) == ("Unseen", {"GAUGE": 0.9, "ALARM": 0.1})


def test_a_strength_typed_during_a_save_follows_its_input(noisy_gate, study, editor):
    mine, _theirs, line = noisy_gate
    with mine.expect_request(lambda request: request.method == "POST"):
        save_in_the_editor(mine, "#id_label", "Unseen")
    mine.get_by_label("If “Gauge is misread” occurs").fill("0.8")
    reorder_the_inputs(study, editor)
    line.deliver()
    settled(mine)
    expect(mine.get_by_label("If “Gauge is misread” occurs")).to_be_focused()
    mine.keyboard.press("Enter")
    line.deliver()
    settled(mine)
    assert label_and_strengths(study) == ("Unseen", {"GAUGE": 0.8, "ALARM": 0.1})
