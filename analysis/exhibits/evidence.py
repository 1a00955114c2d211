"""One observed situation in tables, sentences and a picture. Each says that its figures are conditional."""

from collections.abc import Callable

from analysis.calculation.results import GivenEvidence, Posterior, Results
from analysis.exhibits.chances import chance_text, node_cell, ratio_text
from analysis.exhibits.table import Cell, Column, Rows, Table, numbers, rough, words
from riskstudy.diagrams import Diagram, draw_tree
from riskstudy.diagrams.network import draw_network
from riskstudy.display import probability_text
from riskstudy.document.dependence import causes, separate_causes
from riskstudy.document.edits.evidence import marks_of, outcome_key
from riskstudy.document.schema import Document, Observations
from riskstudy.translation import gettext as _

CAUSES_RANKED = 10
_MOVED, _HARDLY = 1 + 1e-9, 1.01
_NODES_ON_A_PAGE = 100


def conditional_notice() -> str:
    return _(
        "These figures are conditional on the evidence. They describe one situation, not a year: "
        "do not compare them with yearly figures or criteria."
    )


def markable_names(document: Document) -> dict[str, str]:
    """All that can be observed, by id or by `outcome_key`."""
    names = {node.id: node.name for node in document.nodes}
    outcomes = {outcome.id: outcome.name for outcome in document.outcomes}
    for tree in document.event_trees:
        for id_ in (outcome for _steps, outcome in tree.paths() if outcome is not None):
            in_tree = _("%(outcome)s, in “%(tree)s”") % {"outcome": outcomes[id_], "tree": tree.name}
            names[outcome_key(tree.id, id_)] = in_tree if len(document.event_trees) > 1 else outcomes[id_]
    return names


def observations_in_words(document: Document, observations: Observations) -> dict[str, str]:
    names, told = markable_names(document), {}
    for key, occurred in marks_of(observations).items():
        form = _("“%(name)s” occurred") if occurred else _("“%(name)s” did not occur")
        form = form if key in observations.evidence else _("The outcome was “%(name)s”")
        told[key] = form % {"name": names.get(key, " ".join(key.split()))}
    return told


def _columns(first: str) -> list[Column]:
    after = Column(_("After"), _("given the evidence"), is_number=True)
    return [*words(first), *numbers(_("Before")), after, *numbers(_("Change"))]


def _row(name: Cell, found: Posterior, observed: bool = False) -> list[Cell]:
    before, after = found["prior"], found["probability"]
    detail = _("observed") if observed else ""
    if not observed and (cuts := found.get("alpha_cuts")):
        band = {"low": chance_text(cuts[0]["low"]), "high": chance_text(cuts[0]["high"])}
        detail = _("band %(low)s to %(high)s") % band
    return [name, Cell(chance_text(before)), Cell(chance_text(after), detail), Cell(ratio_text(after, before))]


def cause_tables(document: Document, given: GivenEvidence) -> list[Table]:
    """The causes by their posterior, and those that became more probable by how much."""
    named = causes(document)
    risen = sorted(
        (each for each in given["causes"] if each["ratio"] > _MOVED), key=lambda each: -round(each["ratio"], 9)
    )
    rankings = ((_("Most probable causes"), given["causes"]), (_("Causes that rose most"), risen))
    return [
        Table(
            title,
            _columns(_("Cause")),
            [
                _row(node_cell(named[each["id"]]), {"prior": each["prior"], "probability": each["probability"]})
                for each in ranking[:CAUSES_RANKED]
            ],
        )
        for title, ranking in rankings
        if ranking
    ]


def _story(document: Document, given: GivenEvidence, occurred: list[str]) -> str:
    """An event that is more probable than not is in every explanation, even where it explains nothing."""
    named, found = separate_causes(document), given["events"] | given["implied_events"]
    told, anyway = [], []
    for id_ in occurred:
        name, before, after = named[id_].name, found[id_]["prior"] or 0, found[id_]["probability"] or 0
        if before > 0.5 and after < _HARDLY * before and after < 1:
            anyway.append(_("%(name)s (probable anyway)") % {"name": name})
        else:
            told.append(name)
    return " + ".join([*told, *anyway]) or _("Nothing else occurred")


def explanation_sentence(document: Document, given: GivenEvidence) -> str | None:
    if given["explanations"] is None:
        return _("The most probable explanation could not be worked out in the time allowed.")
    if not given["explanations"]:
        return None
    best, *others = given["explanations"]
    values = {"story": _story(document, given, best["occurred"]), "chance": chance_text(best["probability"])}
    if others and others[0]["probability"] * _MOVED >= best["probability"]:
        return _("One of several equally probable explanations, each at %(chance)s: %(story)s.") % values
    return _("The most probable explanation, at %(chance)s given the evidence: %(story)s.") % values


def deaths_sentence(results: Results) -> str | None:
    """For the study's own evidence."""
    if "risk" not in results or (deaths := results["risk"].get("deaths_given_evidence")) is None:
        return None
    return _("Deaths expected in this one situation: %(deaths)s.") % {"deaths": rough(deaths)}


def explanations_table(document: Document, given: GivenEvidence) -> Table:
    rows = [
        [Cell(_story(document, given, each["occurred"])), Cell(chance_text(each["probability"]))]
        for each in given["explanations"] or ()
    ]
    remark = _("In each explanation, all other causes that the evidence rests on did not occur.")
    columns = [*words(_("What occurred")), *numbers(_("Given the evidence"))]
    return Table(_("Most probable explanations"), columns, rows, [remark])


def outcomes_table(document: Document, given: GivenEvidence) -> Table:
    seen = given["observed_outcome"] and given["observed_outcome"]["outcome"]
    rows = [_row(Cell(each.name), given["outcomes"][each.id], each.id == seen) for each in document.outcomes]
    return Table(_("Outcomes"), _columns(_("Outcome")), rows)


def nodes_table(document: Document, given: GivenEvidence) -> Table:
    """Every gate and event, the top first."""
    found = {**given["gates"], **given["events"]}
    nodes = sorted(document.nodes, key=lambda node: node.id != document.top)
    rows = Rows.of(nodes, lambda node: _row(node_cell(node), found[node.id], node.id in given["evidence"]))
    return Table(_("Gates and events"), _columns(_("Gate or event")), rows, name="nodes", page_size=_NODES_ON_A_PAGE)


def _posteriors(given: GivenEvidence) -> dict[str, Posterior]:
    trees = given["event_trees"].items()
    outcomes = {outcome_key(id_, outcome): each for id_, tree in trees for outcome, each in tree["outcomes"].items()}
    return {**given["gates"], **given["events"], **given["implied_events"], **outcomes}


def evidence_diagram(
    document: Document,
    observations: Observations,
    given: GivenEvidence | None,
    *,
    as_tree: bool = False,
    link: Callable[[str], str] | None = None,
    selected: str | None = None,
) -> Diagram:
    """The network or the fault tree, with each probability before and after. With no `given`, the marks alone."""
    marks, found = marks_of(observations), _posteriors(given) if given else {}
    figures: dict[str, float | str] = {}
    for key, each in found.items():
        before = probability_text(each["prior"])
        figures[key] = f"{before} → {probability_text(each['probability'])}" if marks else before
    for key, occurred in marks.items():
        before = f"{probability_text(found[key]['prior'])} → " if key in found else ""
        figures[key] = before + (_("occurred") if occurred else _("did not occur"))
    shades = {key: each["probability"] for key, each in found.items()}
    if as_tree:
        return draw_tree(
            document, probabilities=figures, importance=shades, observed=marks, link=link, selected=selected
        )
    caption = _("Before and after the evidence. Conditional figures, not yearly ones.") if marks and given else ""
    return draw_network(
        document, figures=figures, shades=shades, observed=marks, link=link, selected=selected, caption=caption
    )
