"""For each kind of entry: a sample, and what a user does on its pages to add, change and delete one.

Each of those opens its page, and gives a function that sends the form, so that a test can let the page go stale first.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from django.urls import reverse
from lxml import html

from tests.analysis.consequence_studies import BOW_TIE, POOL_FIRE, SUMMER
from tests.page_forms import form_with

NAME = "Sample"
STUDY = BOW_TIE | {
    "weathers": [SUMMER],
    "scenarios": [POOL_FIRE],
    "criteria": [{"id": "C1", "measure": "individual_risk", "unacceptable": 1e-3}],
}


@dataclass
class Case:
    entry: dict
    """As the API takes it, but for its id and label."""
    change: dict
    shown: str
    """How the history and Compare word the changed value."""
    add_page: Callable
    """Adds one called NAME."""
    change_page: Callable
    delete_page: Callable
    mine: dict = field(default_factory=lambda: {"label": "Mine"})
    """What `change_page` sets."""
    theirs: dict = field(default_factory=lambda: {"label": "Theirs"})
    """Another value for that."""
    both_shown: tuple = ("Mine", "Theirs")
    beside: dict | None = None
    """A change that leaves `mine` alone, where `change` does not."""
    under: str = ""


def opened(page, control, *arguments, by="", query=None, **typed):
    """`by` is the key in the page's address that takes the entry's id. A typed value of None is the id too."""

    def open_page(client, study, id_=None):
        shown = client.get(reverse(page, args=[study.pk, *arguments]), (query or {}) | ({by: id_} if by else {}))
        values = {name: id_ if value is None else value for name, value in typed.items()}
        return partial(form_with(shown, *control.split("=")).send, **values)

    return open_page


def entry_pages(page, *arguments, **typed):
    return (
        opened(page, "label", *arguments, label=NAME, **typed),
        opened(page, "label", *arguments, by="id", label="Mine"),
        opened(page, "delete", *arguments, by="id", delete=""),
    )


def node_pages(**typed):
    return (
        opened("model", "command=add", query={"node": "TOP"}, label=NAME, **typed),
        opened("model", "command=save", by="node", label="Mine"),
        opened("model", "command=delete", by="node", query={"panel": "delete"}, command="delete"),
    )


def typing_over(page, old, new, **query):
    """For fields that are named after what they stand for."""

    def open_page(client, study, _id=None):
        shown = client.get(reverse(page, args=[study.pk]), query)
        name = html.fromstring(shown.text).xpath(f"//input[@type='text' and @value='{old}']/@name")[0]
        return partial(form_with(shown, name).send, **{name: new})

    return open_page


CASES = {
    "gates": Case(
        {"type": "or", "inputs": ["GAUGE", "VALVE"]}, {"type": "and"}, "AND", *node_pages(kind="and"), under="TOP"
    ),
    "events": Case({"probability": 0.04}, {"probability": 0.07}, "0.07", *node_pages(value="0.04"), under="TOP"),
    "parameters": Case(
        {"value": 0.04},
        {"value": 0.061},
        "0.061",
        opened("model-parameters", "id", command="save", id="q", label=NAME, value="0.04"),
        opened("model-parameters", "id", by="parameter", command="save", label="Mine"),
        opened("model-parameters", "delete", delete=None),
    ),
    "outcomes": Case(
        {},
        {"label": "Smoke"},
        "Smoke",
        typing_over("model-event-tree", "No harm", NAME, tree="spill"),
        typing_over("model-bow-tie", NAME, "Mine"),
        opened("model-bow-tie", "delete", delete=None),
        beside={"description": "Seen from the road"},
    ),
    "event_trees": Case(
        {"share": 0, "root": {"outcome": "safe"}},
        {"root": {"outcome": "fire"}},
        "Fire",
        opened("model-bow-tie", "add", add="", label=NAME, share="0"),
        opened("model-event-tree", "label", by="tree", command="save", label="Mine"),
        opened("model-event-tree", "label", by="tree", command="delete"),
    ),
    "common_causes": Case(
        {"members": ["GAUGE", "ALARM"], "beta": 0.1},
        {"beta": 0.23},
        "0.23",
        opened("model-dependence", "members", command="group", label=NAME, members=["VALVE", "SPARK"], factors="0.1"),
        opened("model-dependence", "members", by="group", command="group", label="Mine"),
        opened("model-dependence", "members", by="group", command="delete"),
    ),
    "evidence_sets": Case(
        {"evidence": {"VALVE": True}},
        {"evidence": {"ALARM": True}},
        "Alarm fails",
        opened("model-network", "command=keep", query={"yes": "SPARK"}, command="keep", label=NAME),
        opened("model-network", "command=keep", query={"yes": "GAUGE"}, command="keep", label=NAME, replace="on"),
        opened("model-network", "delete", delete=None),
        mine={"evidence": {"GAUGE": True}},
        theirs={"evidence": {"ALARM": True}},
        both_shown=("Gauge is misread", "Alarm fails"),
        beside={"description": "At night"},
    ),
    "substances": Case(
        {"based_on": "acetone"},
        {"based_on": "toluene"},
        "Toluene",
        *entry_pages("part-edit", "substances", based_on="acetone"),
    ),
    "weathers": Case(
        {"wind_m_s": 5, "stability": "D", "temperature_k": 288.15},
        {"wind_m_s": 7.5},
        "7.5 m/s",
        *entry_pages("part-edit", "weathers", temperature_k="15", wind_m_s="5", stability="D"),
    ),
    "tanks": Case(
        {"shape": "upright", "diameter_m": 4, "length_m": 6, "fill": 0.8},
        {"fill": 0.65},
        "65",
        *entry_pages("part-edit", "tanks", shape="upright", diameter_m="4", length_m="6", fill="80"),
    ),
    "scenarios": Case(
        {"substance": "hexane", "effect": "pool_fire", "release": {"kind": "pool", "area_m2": 20}},
        {"substance": "benzene"},
        "Benzene",
        *entry_pages("part-edit", "scenarios", substance="hexane", effect="pool_fire", kind="pool", area_m2="20"),
    ),
    "places": Case(
        {"x_m": 8, "y_m": 0, "people": 4},
        {"people": 17},
        "17",
        *entry_pages("part-edit", "places", x_m="8", y_m="0", people="4"),
    ),
    "criteria": Case(
        {"measure": "individual_risk", "unacceptable": 0.002},
        {"unacceptable": 0.003},
        "0.003",
        *entry_pages("part-edit", "criteria", measure="individual_risk", unacceptable="0.002"),
    ),
    "measures": Case(
        {"kind": "scale", "target": "VALVE", "factor": 0.2},
        {"kind": "remove", "factor": None},
        "Remove a cause",
        *entry_pages("measure", target="VALVE", factor="0.2"),
    ),
}
