"""The sheets of the fault tree, the event trees, the evidence and the measures."""

from collections.abc import Iterator, Sequence

from analysis.exchange.workbook.cell_types import (
    FLAG,
    ID,
    Choice,
    Names,
    OpenChoice,
    Steps,
    Words,
)
from analysis.exchange.workbook.sheets import (
    Column,
    Data,
    Entry,
    Reading,
    Sheet,
    inner_sheet,
    key_column,
    kind_sheet,
)
from riskstudy import limits
from riskstudy.document import kinds, schema
from riskstudy.document.categories import STANDARD_CATEGORIES
from riskstudy.document.checks.records import record_complaint
from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

_UNCERTAINTY = " ".join(f"uncertainty.{key}" for key in schema.Uncertainty.model_fields)
_TREE = Column("event_tree", ID, gettext_noop("Event tree"), among="event_trees", required=True)
_NODE = Column("event", ID, gettext_noop("Event or gate"), among="events", required=True)
EVENT = Column("event", ID, gettext_noop("Event"), among="events", required=True)
OBSERVED = "observed_outcome.outcome observed_outcome.event_tree"

GATES = kind_sheet(
    kinds.GATES,
    gettext_noop("One gate a row. Its inputs are ids of gates or events, parted by semicolons."),
    "type inputs k strengths leak",
    own=[
        key_column(schema.Gate, "type", Choice(GATE_NAMES, {"atleast": "atleast, k/n, koon, vote, voting"})),
        key_column(schema.Gate, "inputs", Names(40)),
    ],
    apart=["probabilities"],
)

EVENTS = kind_sheet(
    kinds.EVENTS,
    gettext_noop("One event a row, with one figure: a probability, a rate, a formula, or Yes for the experts."),
    "probability elicited failure_rate_per_hour mtbf_hours formula fuzzy_probability possibility house "
    f"{_UNCERTAINTY} prior_weight category undeveloped origin source",
    own=[
        key_column(schema.Event, "formula", Words(30)),
        key_column(schema.Event, "category", OpenChoice(STANDARD_CATEGORIES)),
        key_column(schema.Event, "origin", Words(24)),
    ],
)

RECORDS = inner_sheet(
    "records",
    gettext_noop("Operating records"),
    gettext_noop("The failures of an event in one period, over either demands or hours."),
    schema.Record,
    EVENTS,
    [
        EVENT,
        key_column(schema.Record, "period", ID),
        *(key_column(schema.Record, key) for key in ("failures", "demands", "hours")),
    ],
    may_repeat=True,
    complaint=record_complaint,
)

PARAMETERS = kind_sheet(
    kinds.PARAMETERS,
    gettext_noop("Named numbers for the formulas of events."),
    f"value formula unit {_UNCERTAINTY} source",
    own=[key_column(schema.Parameter, "formula", Words(30)), key_column(schema.Parameter, "unit", ID)],
)


def _table_rows(data: Data) -> Iterator[Data]:
    for gate in data["gates"]:
        for row, probability in enumerate(gate["probabilities"] or ()):
            occurring = [id_ for bit, id_ in enumerate(reversed(gate["inputs"])) if row >> bit & 1]
            yield {"gate": gate["id"], "occurring": occurring[::-1], "probability": probability}


def _store_tables(reading: Reading, entries: Sequence[Entry]) -> None:
    filled = set()
    for entry in entries:
        gate = reading.owner(entry, "gate", GATES)
        if gate is None or len(inputs := gate.get("inputs", [])) > limits.TABLE_INPUTS:
            continue
        occurring = set(entry.data.get("occurring", []))
        row = sum(1 << bit for bit, id_ in enumerate(reversed(inputs)) if id_ in occurring)
        if strangers := sorted(occurring.difference(inputs)):
            message = _("“%(id)s” is not an input of this gate.") % {"id": strangers[0]}
            reading.refuse(entry.cell("occurring"), "unknown_id", reading.suggest(message, strangers[0], inputs))
        elif (gate["id"], row) in filled:
            reading.refuse(entry.cell("occurring"), "doubled_id", _("An earlier row has the same inputs."))
        else:
            filled.add((gate["id"], row))
            gate.setdefault("probabilities", [None] * 2 ** len(inputs))[row] = entry.data.get("probability")


TABLES = Sheet(
    "tables",
    gettext_noop("Probability tables"),
    gettext_noop("For a gate that is a probability table: a row for each combination of its inputs."),
    [
        Column("gate", ID, gettext_noop("Gate"), among="gates", required=True),
        Column("occurring", Names(40, tells_empty=True), gettext_noop("Inputs that occur")),
        key_column(schema.Event, "probability"),
    ],
    _table_rows,
    _store_tables,
    naming=2,
)

COMMON_CAUSES = kind_sheet(
    kinds.COMMON_CAUSES,
    gettext_noop("Events that can fail together, with the factors of one model."),
    "members beta mgl alpha phi",
)
OUTCOMES = kind_sheet(kinds.OUTCOMES, gettext_noop("What the paths of the event trees end in."))
EVENT_TREES = kind_sheet(kinds.EVENT_TREES, gettext_noop("Each event tree, with its share of the top event."))

BARRIERS = inner_sheet(
    "barriers",
    gettext_noop("Barriers"),
    gettext_noop("The order of an event tree's columns, and the words on their branches. They change no number."),
    schema.Barrier,
    EVENT_TREES,
    [
        _TREE,
        _NODE,
        key_column(schema.Barrier, "occurs", Words(24)),
        key_column(schema.Barrier, "otherwise", Words(24)),
    ],
)


def _path_rows(data: Data) -> Iterator[Data]:
    for tree in data["event_trees"]:
        for steps, outcome in schema.EventTree.model_validate(tree).paths():
            if steps or outcome:
                yield {"event_tree": tree["id"], "steps": steps, "outcome": outcome}


def _store_paths(reading: Reading, entries: Sequence[Entry]) -> None:
    nodes = reading.parts["gates"] | reading.parts["events"]
    for entry in entries:
        steps, outcome = entry.data.get("steps", []), entry.data.get("outcome")
        tree = reading.owner(entry, "event_tree", EVENT_TREES)
        if outcome is not None and reading.owner(entry, "outcome", OUTCOMES) is None:
            outcome = None
        if strangers := [id_ for id_, _occurs in steps if id_ not in nodes]:
            message = _("“%(id)s” is not a gate or event of this study.") % {"id": strangers[0]}
            reading.refuse(entry.cell("steps"), "unknown_id", reading.suggest(message, strangers[0], nodes))
        elif tree is not None and (complaint := _add_path(tree.setdefault("root", {}), steps, outcome)):
            reading.refuse(entry.cell("steps"), "bad_branch", complaint)


def _add_path(branch: Data, steps: Sequence[tuple[str, bool]], outcome: str | None) -> str | None:
    """Why the path cannot be one of this tree's, if so."""
    if len(steps) > limits.EVENT_TREE_DEPTH:
        return _("A path may pass at most %(limit)s forks.") % {"limit": limits.EVENT_TREE_DEPTH}
    for event, occurs in steps:
        if "outcome" in branch:
            return _("An earlier path ends before “%(id)s”, where this one goes on.") % {"id": event}
        if branch.setdefault("event", event) != event:
            message = _("Where this path asks “%(id)s”, an earlier one with the same start asks “%(other)s”.")
            return message % {"id": event, "other": branch["event"]}
        branch = branch.setdefault("occurs" if occurs else "otherwise", {})
    if branch:
        return _("An earlier path goes on where this one ends.")
    if outcome is not None:
        branch["outcome"] = outcome
    return None


PATHS = Sheet(
    "paths",
    gettext_noop("Paths"),
    gettext_noop("One path of an event tree a row: each event or gate that it asks, in order, with Yes or No."),
    [
        _TREE,
        Column("steps", Steps(70), gettext_noop("Path")),
        Column("outcome", Words(20), gettext_noop("Outcome"), among="outcomes"),
    ],
    _path_rows,
    _store_paths,
    naming=2,
)

EVIDENCE_SETS = kind_sheet(
    kinds.EVIDENCE_SETS, gettext_noop("Situations that are kept under a name."), OBSERVED, apart=["evidence"]
)


def _evidence_rows(data: Data) -> Iterator[Data]:
    for holder in (data, *data["evidence_sets"]):
        for id_, occurred in holder["evidence"].items():
            yield {"event": id_, "set": holder.get("id"), "occurred": occurred}


def _store_evidence(reading: Reading, entries: Sequence[Entry]) -> None:
    for entry in entries:
        holder = reading.owner(entry, "set", EVIDENCE_SETS) if "set" in entry.data else reading.data
        id_ = entry.data["event"]
        is_known = id_ in reading.parts["gates"] or reading.owner(entry, "event", EVENTS) is not None
        if holder is not None and is_known:
            holder.setdefault("evidence", {})[id_] = entry.data["occurred"]


EVIDENCE = Sheet(
    "evidence",
    gettext_noop("Evidence"),
    gettext_noop("What is known to have occurred or not. With no evidence set, it is the study's own evidence."),
    [
        _NODE,
        Column("set", ID, gettext_noop("Evidence set"), among="evidence_sets"),
        Column("occurred", FLAG, gettext_noop("Occurred"), required=True),
    ],
    _evidence_rows,
    _store_evidence,
    naming=2,
)

MEASURES = kind_sheet(
    kinds.MEASURES,
    gettext_noop("What could be done about the risk. A measure never changes the study's own figures."),
    "kind target factor works_if_occurs standby_probability switch_failure beta choice cost owner status",
)
