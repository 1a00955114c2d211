import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from analysis.exhibits.outcome_rankings import Rankings
from riskstudy.command import main
from riskstudy.document.study_file import document_from_data, write_study
from riskstudy.library import analyze
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY

# The alarm is both a cause and a barrier: with it failed, the gauge alone overflows the tank.
TOP = 1 - 0.99 * (1 - 0.2 * 0.3)
TOP_GIVEN_NO_ALARM = 1 - 0.99 * 0.8
FIRE = 0.3 * TOP_GIVEN_NO_ALARM * 0.1
DOCUMENT = document_from_data(SMALL_STUDY | RIGHT_SIDE)


def words(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text).split())


@pytest.fixture
def page(make_study, finished_run, viewer, client_of):
    def page(name, query=None, **keys):
        run = finished_run(make_study(**RIGHT_SIDE | keys))
        return client_of(viewer).get(reverse(name, args=[run.study_id, run.number]), query)

    return page


def test_rankings_and_working_agree_with_a_calculation_by_hand():
    rankings = Rankings(DOCUMENT, analyze(DOCUMENT))
    assert [outcome.id for outcome, _found in rankings.outcomes()] == ["spill", "stopped", "fire"]
    (path,) = rankings.paths("fire")
    alarm, ignition = rankings.working(path)
    assert (alarm.chance, alarm.alone) == pytest.approx((0.3 * TOP_GIVEN_NO_ALARM / TOP, 0.3))
    assert (alarm.is_dependent, ignition.is_dependent) == (True, False)
    assert TOP * alarm.chance * ignition.chance == pytest.approx(FIRE)
    worths = {(each.node.id, each.outcome.id): each.forced for group in rankings.worths for each in group}
    assert worths["ALARM", "fire"] == pytest.approx({"never": 0, "always": TOP_GIVEN_NO_ALARM * 0.1})
    assert ("IGNITES", "stopped") not in worths
    assert [event.id for event, _found in rankings.drivers("stopped")] == ["VALVE"]


def test_the_first_page_sums_up_the_outcomes(page):
    assert "Most probable outcomes Spill0.0562" in words(page("run")).replace("Spill ", "Spill")


def test_every_link_of_the_outcomes_page_opens(page, viewer, client_of):
    fuzzy = [*SMALL_STUDY["events"], {"id": "IGNITES", "label": '<b>&"', "fuzzy_probability": [0.05, 0.1, 0.15]}]
    response = page("run-outcomes", events=fuzzy)
    assert "3.12 × 10−3 9.36 × 10−3" in words(response)
    assert "<b>" not in response.text
    links = set(re.findall(r'href="(/studies/\d+/runs/1/[^"#]+)', response.text))
    assert len(links) > 12
    for link in links:
        assert client_of(viewer).get(link.replace("&amp;", "&")).status_code == 200, link


def test_an_outcome_says_that_a_plain_product_would_differ(page):
    text = words(page("run-outcome", {"outcome": "fire"}))
    assert "Probability in one year: 6.24 × 10−3" in text
    assert "independent would give 2.08 × 10−3" in text


@pytest.mark.parametrize(
    ("name", "query", "keys"),
    [
        ("run-outcomes", {}, {"event_trees": []}),
        ("run-outcomes", {"tree": "other"}, {}),
        ("run-outcome", {"outcome": "other"}, {}),
        ("run-path", {"tree": "overflow", "path": "4"}, {}),
    ],
)
def test_what_a_run_does_not_have_is_not_found(page, name, query, keys):
    assert page(name, query, **keys).status_code == 404


def test_past_the_budget_the_pages_give_bounds_and_no_figure(make_study, finished_run, viewer, client_of):
    run = finished_run(make_study(**RIGHT_SIDE))
    tree = run.results["event_trees"]["overflow"]
    for found in (*run.results["outcomes"].values(), *tree["outcomes"].values(), *tree["paths"]):
        found.update(probability=None, given_top=None, plain_product=None, drivers=None, bounds={"low": 0, "high": 0.5})
    del run.results["barriers"]
    run.save()
    for address in ("", "outcomes/", "outcomes/outcome/?outcome=fire", "outcomes/path/?tree=overflow&path=1"):
        text = words(client_of(viewer).get(run.get_absolute_url() + address))
        assert "0 … 0.500" in text
        assert "6.24 × 10−3" not in text


def test_a_barrier_s_probability_is_not_said_to_be_for_a_year(page):
    assert "Probability: 0.100" in words(page("run-working", {"node": "IGNITES"}))


def test_the_preview_gives_figures_for_finished_trees_and_names_what_the_others_lack(make_study, viewer, client_of):
    events = [*RIGHT_SIDE["events"], {"id": "FOAM", "label": "Foam fails", "elicited": True}]
    trees = [
        *RIGHT_SIDE["event_trees"],
        {"id": "burst", "root": {"event": "FOAM"}},
        {"id": "open", "root": {"event": "IGNITES"}},
    ]
    study = make_study(**RIGHT_SIDE | {"events": events, "event_trees": trees})
    text = words(client_of(viewer).get(reverse("bow-tie-preview", args=[study.pk])))
    assert "Pool fire6.24 × 10−3" in text
    assert "No outcome yet6.94 × 10−3" in text
    assert "the experts&#x27; answers: Foam fails." in text


@pytest.mark.parametrize(
    ("options", "present", "absent"),
    [
        ([], ["Gauge is misread", "Pool fire"], ["0.0562"]),
        (["--probabilities"], ["0.0694", "0.0562"], []),
        (["--event-tree", "overflow"], ["Pool fire"], ["Gauge is misread"]),
        (["--diagram", "fault-tree"], ["Gauge is misread"], ["Pool fire"]),
    ],
)
def test_the_command_draws_each_picture(tmp_path, options, present, absent):
    study, picture = tmp_path / "study.json", tmp_path / "picture.svg"
    study.write_bytes(write_study(DOCUMENT))
    assert not main(["convert", str(study), "-o", str(picture), *options])
    assert [text for text in present + absent if f">{text}<" in picture.read_text(encoding="utf-8")] == present


def test_an_event_tree_prints_with_the_figures_of_its_run_and_without_from_the_model(page, viewer, client_of):
    printed = page("run-bow-tie-print", {"tree": "overflow"})
    assert f"Pool fire{FIRE * 1000:.2f} × 10−3" in words(printed)
    from_model = words(client_of(viewer).get(reverse("model-bow-tie-print", args=[printed.context["study"].pk])))
    assert "Pool fire" in from_model
    assert "× 10" not in from_model


@pytest.mark.parametrize(
    ("name", "query", "told"),
    [
        ("run-outcomes", None, "add up to 92.5 %"),
        ("run-bow-tie-svg", None, "share 92.5 %"),
        ("run-network-svg", None, "share 92.5 %"),
        ("run-path", {"tree": RIGHT_SIDE["event_trees"][0]["id"], "path": 1}, "Share of the top event 92.5 %"),
    ],
)
def test_a_share_reads_as_the_percentage_that_was_typed(page, name, query, told):
    shown = words(page(name, query, event_trees=[RIGHT_SIDE["event_trees"][0] | {"share": 0.925}]))
    assert told in shown
    assert "0.925" not in shown
