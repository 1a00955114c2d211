"""The Model page in a real browser."""

import pytest
from playwright.sync_api import expect

from riskstudy.studies.editor.fields import values_of
from riskstudy.studies.models import Study
from tests.fixtures.analyst import Analyst
from tests.fixtures.browser import PHONE, scrolls_sideways, serious_axe_faults

ASKS_BEFORE_LEAVING = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"


def node(page, id_):
    return page.locator(f'.node[data-node="{id_}"]').first


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def settle(page):
    expect(page.locator("#editor")).not_to_have_attribute("aria-busy", "true")


def stored(page, study):
    settle(page)
    document = Study.objects.get(pk=study.pk).document
    return {part.id: part for part in (*document.gates, *document.events)}


@pytest.fixture
def page(open_page, owner, study):
    page = open_page(owner)
    page.goto(f"/studies/{study.pk}/model/")
    return page


def test_a_tree_is_built_by_keyboard_alone_without_waiting(open_page, owner, make_study):
    study, page = make_study(top=None, gates=[], events=[]), open_page(owner)
    page.goto(f"/studies/{study.pk}/model/")
    page.keyboard.type("Tank overflows\n")
    expect(page.locator("#new_label")).to_be_focused()
    page.keyboard.type('Unnoticed [AND]\nGauge <b>&"\nAlarm fails\n')
    press(page, "Alt+ArrowUp")
    page.keyboard.type("Valve sticks")
    press(page, "Tab", "Tab", "Tab")
    page.keyboard.type("0.01\n")
    nodes = stored(page, study)
    assert (nodes["G1"].inputs, nodes["G2"].inputs, nodes["G2"].type) == (["G2", "X3"], ["X1", "X2"], "and")
    expect(node(page, "X1")).to_contain_text('Gauge <b>&"')
    expect(node(page, "X3").locator(".node-figure")).to_have_text("0.0100")
    expect(node(page, "G1").locator(".node-figure")).to_have_text("")

    press(page, "Escape", "ArrowLeft", "ArrowDown")
    for value in ("0.2", "0,3"):
        press(page, "e")
        page.keyboard.type(value)
        settle(page)
        press(page, "Escape", "ArrowRight")
    expect(page.locator("#preview h2")).to_contain_text("0.0694")  # 1 − 0.99 × (1 − 0.2 × 0.3)

    settle(page)
    press(page, "/")
    page.keyboard.type("unnot")
    expect(page.locator("#found a")).to_have_count(1)
    press(page, "Enter")
    settle(page)
    press(page, "g", "F2")
    page.keyboard.type("Level is missed\n")
    nodes = stored(page, study)
    assert (nodes["G2"].type, nodes["G2"].label) == ("or", "Level is missed")
    press(page, "Control+z", "Control+z", "Control+y")
    nodes = stored(page, study)
    assert (nodes["G2"].type, nodes["G2"].label) == ("or", "Unnoticed")

    press(page, "Delete")
    expect(page.locator(".node.going")).to_have_count(3)
    press(page, "Enter")
    assert set(stored(page, study)) == {"G1", "X3"}


def test_branches_are_dragged_reused_and_collapsed(page, study):
    node(page, "VALVE").locator("rect").drag_to(node(page, "BOTH").locator("rect"), force=True)
    assert stored(page, study)["BOTH"].inputs == ["GAUGE", "ALARM", "VALVE"]

    node(page, "TOP").locator("rect").drag_to(node(page, "BOTH").locator("rect"), force=True)
    expect(page.locator("#notice")).to_contain_text("TOP → BOTH → TOP")

    node(page, "ALARM").click()
    press(page, "Control+c")
    node(page, "TOP").click()
    press(page, "Control+Shift+V")
    assert stored(page, study)["TOP"].inputs == ["BOTH", "ALARM"]
    expect(page.locator(".repeated")).to_have_count(2)

    page.get_by_role("button", name="Alarm fails 0.300").click()
    expect(node(page, "TOP")).to_contain_class("lit")
    page.get_by_role("button", name="Alarm fails 0.300").click()
    settle(page)
    node(page, "BOTH").click()
    press(page, "Space")
    expect(node(page, "GAUGE")).to_have_count(0)


def test_typing_survives_a_refusal_and_another_editor(page, open_page, editor, study):
    node(page, "VALVE").click()
    page.fill("#id_value", "1.5")
    node(page, "GAUGE").click()
    expect(page.locator("#id_value_error")).to_contain_text("1.5")
    expect(page.locator(".chosen")).to_have_attribute("data-node", "VALVE")

    other = open_page(editor)
    other.goto(f"/studies/{study.pk}/model/?node=VALVE")
    other.fill("#id_value", "0.04")
    other.press("#id_value", "Enter")
    settle(other)

    page.fill("#id_value", "0.05")
    page.press("#id_value", "Enter")
    expect(page.locator("#id_value_error")).to_contain_text("0.04")
    expect(page.locator("#id_value")).to_have_value("0.05")
    assert stored(page, study)["VALVE"].probability == 0.04
    page.press("#id_value", "Enter")
    assert stored(page, study)["VALVE"].probability == 0.05


def test_causes_typed_behind_a_refused_gate_are_not_put_elsewhere(page, study):
    held = []
    page.route("**/model/?*", lambda route: held.append(route), times=1)
    page.fill("#new_id", "VALVE")
    page.locator("#new_label").focus()
    page.keyboard.type("Both pumps [AND]\nFirst pump\nSecond p")
    held[0].continue_()
    expect(page.locator("#new_id_error")).to_contain_text("taken")
    expect(page.locator("#new_label")).to_have_value("Both pumps [AND]")
    expect(page.locator("#adder-notes bdi")).to_have_text(["Second p", "First pump"])
    assert len(stored(page, study)) == 5

    page.fill("#new_id", "")
    press(page, "Enter")
    page.get_by_role("button", name="Put it back in the bar").last.click()
    press(page, "Enter")
    nodes = stored(page, study)
    assert [nodes[id_].label for id_ in nodes["G1"].inputs] == ["First pump"]


def test_a_second_cause_with_one_label_offers_the_first(page, study):
    page.locator("#new_label").focus()
    page.keyboard.type("alarm fails\nPump runs on\n")
    assert stored(page, study)["TOP"].inputs == ["BOTH", "VALVE", "X1", "X2"]
    expect(page.locator("#adder-notes")).to_contain_text("“Alarm fails” is in the model already")
    page.get_by_role("button", name="They are the same").dblclick()
    nodes = stored(page, study)
    assert (nodes["TOP"].inputs, "X1" in nodes) == (["BOTH", "VALVE", "ALARM", "X2"], False)
    expect(page.get_by_role("alert")).to_have_count(0)


@pytest.mark.parametrize("how", ["undo", "colleague", "colleague, not yet seen"])
def test_the_bar_never_chooses_another_gate_by_itself(page, client_of, editor, study, how):
    page.locator("#new_label").focus()
    page.keyboard.type("Pumps fail [AND]\nFirst pump")
    settle(page)
    if how == "undo":
        page.get_by_role("button", name="Undo").click()
    else:
        Analyst(client_of(editor), study).delete("G1")
    if how != "colleague, not yet seen":
        expect(page.locator("#adder")).to_contain_text("no longer in the model")
    page.press("#new_label", "Enter")
    assert len(stored(page, study)) == 5
    expect(page.locator("#adder")).to_contain_text("no longer in the model")
    expect(page.locator("#new_label")).to_have_value("First pump")
    assert page.evaluate(ASKS_BEFORE_LEAVING)

    node(page, "BOTH").click()
    page.press("#new_label", "Enter")
    assert stored(page, study)["BOTH"].inputs == ["GAUGE", "ALARM", "X1"]
    assert not page.evaluate(ASKS_BEFORE_LEAVING)


def test_a_refused_undo_is_told_and_the_next_one_goes_on(page, client_of, editor, study):
    page.locator("#new_label").focus()
    page.keyboard.type("First\nSecond\n")
    settle(page)
    Analyst(client_of(editor), study).save("X2", value="0.5")
    press(page, "Control+z")
    expect(page.locator("#notice")).to_contain_text("cannot be taken back")
    expect(page.locator("#notice")).to_contain_text("Second")
    press(page, "Control+z")
    assert stored(page, study)["TOP"].inputs == ["BOTH", "VALVE", "X2"]


def test_the_outline_indents(page):
    page.get_by_role("link", name="Outline", exact=True).click()
    page.locator("#id_text").focus()
    press(page, "Control+End", "Tab")
    page.keyboard.type("Pump runs on\n")
    press(page, "Tab")
    page.keyboard.type("Relay welds")
    press(page, "Control+Enter")
    expect(node(page, "X1")).to_have_attribute("data-parent", "G1")


def test_the_grid_takes_cells_as_excel_copies_them(open_page, owner, study):
    page = open_page(owner, permissions=["clipboard-read", "clipboard-write"])
    page.goto(f"/studies/{study.pk}/model/events/")

    def paste(cell, text):
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.get_by_label(cell).press("Control+v")
        return page.locator("#paste-note")

    expect(paste("VALVE: Source", 'OREDA\r\n"Log ""B""\nof 2025"\r\n2" line\r\n')).to_contain_text("Pasted")
    paste("VALVE: Figure", "left to the experts\r\n")
    paste("GAUGE: Label", "Gauge sticks\tMTBF in hours\t5000\tHuman\r\nHorn fails\tProbability\t0,5\t\r\n")
    paste("GAUGE: Figure", "No figure yet\r\nFormula\r\n")
    page.get_by_role("button", name="Take the paste back").click()
    expect(paste("GAUGE: Value", "1\r\n2\r\n3\r\n")).to_contain_text("more lines")
    expect(paste("GAUGE: Category", "a\tb\tc\r\n")).to_contain_text("columns")
    expect(paste("GAUGE: Figure", "Formula\r\nGuess\r\n")).to_contain_text("no kind of figure")
    expect(paste("VALVE: Label", "Lost\tLeft to the experts\t0.1\r\n")).to_contain_text("takes none")
    assert serious_axe_faults(page) == []
    page.get_by_role("button", name="Save the events").click()
    expect(page.get_by_text("The events are saved.")).to_be_visible()
    assert [values_of(event) for event in Study.objects.get().document.events] == [
        {"id": "VALVE", "label": "Inlet valve sticks", "elicited": True, "source": "OREDA"},
        {"id": "GAUGE", "label": "Gauge sticks", "mtbf_hours": 5000, "category": "human", "source": 'Log "B"\nof 2025'},
        {"id": "ALARM", "label": "Horn fails", "probability": 0.5, "source": '2" line'},
    ]


@pytest.mark.parametrize(
    ("address", "field"),
    [("?node=ALARM", "#id_label"), ("events/", "[name=row2-label]"), ("outline/", "#id_text")],
    ids=["panel", "grid", "outline"],
)
def test_a_clash_shows_both_values_and_reverts_nothing_else(page, client_of, editor, study, address, field):
    page.goto(f"/studies/{study.pk}/model/{address}")
    page.fill(field, page.input_value(field).replace("Alarm fails", "No alarm"))
    colleague = Analyst(client_of(editor), study)
    colleague.save("ALARM", label="Horn is silent", value="0.5")
    colleague.save("GAUGE", label="Gauge sticks")
    page.get_by_role("button", name="Save").click()
    told = page.get_by_text("“Horn is silent”. Save again to replace that with “No alarm”")
    expect(told).to_be_in_viewport()
    page.get_by_role("button", name="Save").click()
    expect(told).to_have_count(0)
    events = colleague.tree.events
    assert (events["ALARM"].label, events["ALARM"].probability) == ("No alarm", 0.5)
    assert events["GAUGE"].label == "Gauge sticks"


def test_the_diagram_follows_a_narrowed_window_and_the_grid_fits_a_phone(page):
    expect(node(page, "TOP")).to_be_visible()
    page.set_viewport_size(PHONE)
    page.locator(".diagram-window").scroll_into_view_if_needed()
    expect(node(page, "TOP").locator("rect")).to_be_in_viewport(ratio=0.99)
    steps = page.get_by_role("navigation", name="Steps of the study").get_by_role("link").all()
    assert len({step.bounding_box()["y"] for step in steps}) == 2
    assert min(step.bounding_box()["height"] for step in steps) >= 32

    page.get_by_role("link", name="Events", exact=True).click()
    value = page.get_by_label("ALARM: Value").bounding_box()
    assert value["x"] + value["width"] <= PHONE["width"]


def test_the_page_is_accessible_on_a_phone_from_right_to_left(open_page, owner, study):
    page = open_page(owner, viewport=PHONE, language="fa")
    page.goto(f"/studies/{study.pk}/model/?node=VALVE")
    expect(page.locator("[data-cut]")).to_have_count(2)
    assert serious_axe_faults(page) == []
    assert not scrolls_sideways(page)
