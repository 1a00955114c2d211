"""A member counts whole in some tables and by itself in others, and its label must tell which."""

import riskstudy
from analysis.exhibits import importance, outcomes
from analysis.exhibits.outcome_rankings import Rankings
from riskstudy.document.study_file import document_from_data
from tests.event_trees import RIGHT_SIDE
from tests.fixtures.people import SMALL_STUDY

GROUP = {"id": "SUPPLY", "members": ["GAUGE", "ALARM"], "beta": 0.1}


def test_figures_for_failing_alone_say_so():
    document = document_from_data(SMALL_STUDY | RIGHT_SIDE | {"common_causes": [GROUP]})
    results = riskstudy.analyze(document)
    rankings = Rankings(document, results)
    drivers = outcomes.driver_table(rankings, rankings.outcome_by_id["fire"])
    named = {row[0].text for row in drivers.rows}
    assert {"Inlet valve sticks", "Gauge is misread (by itself)"} <= named
    assert "Gauge is misread" not in named
    notes = {row[0].text: row[0].notes for row in importance.event_ranking(document, results).rows}
    assert "Includes its common cause" in notes["Gauge is misread"]
    assert "Includes its common cause" not in notes["Inlet valve sticks"]
