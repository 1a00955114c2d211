"""The kinds of thing that a study lists, each declared once.

From a kind and the keys of its shape follow its checks, new ids, saving and deleting, the words of errors and of the
history, Compare, its routes in the API, and its default form fields and workbook columns.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from riskstudy import limits
from riskstudy.document import schema
from riskstudy.document.criteria import built_in_criteria
from riskstudy.document.schema import Document, Named
from riskstudy.document.schema.base import NODES, Key, Part, keys_of
from riskstudy.document.substances import BUILT_IN, built_in
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop as N_  # noqa: N812

_Part = TypeVar("_Part", bound=Part)
KINDS: dict[str, "Kind"] = {}
"""Every kind, by its key."""


@dataclass(frozen=True, eq=False)
class Kind:
    path: str
    """Where the study file has the list, with a full stop between the levels."""
    shape: type[Named]
    title: str
    one: str
    """How one of them is named, by its id. Both are for `gettext`."""
    prefix: str
    """Of new ids."""
    limit: int
    outdates_runs: bool = True
    unless_set: Callable[[], Sequence[Named]] = tuple
    """The entries of a study that has no list of its own."""

    def __post_init__(self) -> None:
        KINDS[self.key] = self

    @property
    def key(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def is_node(self) -> bool:
        return issubclass(self.shape, schema.Node)

    @property
    def id_space(self) -> str:
        """Kinds with the same word here never share an id."""
        return NODES if self.is_node else self.key

    def entries(self, document: Document) -> Sequence[Any]:
        found: Any = document
        for step in self.path.split("."):
            found = getattr(found, step)
        return self.unless_set() if found is None else found

    def find(self, document: Document, id_: str | None) -> Any:
        return next((entry for entry in self.entries(document) if entry.id == id_), None)

    def with_entries(self, document: Document, entries: Sequence[Named]) -> Document:
        outer, _dot, key = self.path.rpartition(".")
        update: dict[str, Any] = {key: list(entries)}
        return document.model_copy(
            update={outer: getattr(document, outer).model_copy(update=update)} if outer else update
        )

    def place(self, id_: str) -> str:
        return _(self.one) % {"id": id_}

    def named(self, id_: str, label: str) -> str:
        """Such as: Tank T1 “Sphere”."""
        return self.place(f"{id_} " + _("“%(label)s”") % {"label": label} if label else id_)


GATES = Kind("gates", schema.Gate, N_("Gates"), N_("Gate %(id)s"), "G", limits.GATES)
EVENTS = Kind("events", schema.Event, N_("Events"), N_("Event %(id)s"), "X", limits.EVENTS)
PARAMETERS = Kind("parameters", schema.Parameter, N_("Parameters"), N_("Parameter %(id)s"), "p", limits.PARAMETERS)
OUTCOMES = Kind("outcomes", schema.Outcome, N_("Outcomes"), N_("Outcome %(id)s"), "outcome", limits.OUTCOMES)
EVENT_TREES = Kind(
    "event_trees", schema.EventTree, N_("Event trees"), N_("Event tree %(id)s"), "tree", limits.EVENT_TREES
)
COMMON_CAUSES = Kind(
    "common_causes", schema.CommonCause, N_("Common causes"), N_("Common cause %(id)s"), "CC", limits.COMMON_CAUSES
)
EVIDENCE_SETS = Kind(
    "evidence_sets", schema.EvidenceSet, N_("Evidence sets"), N_("Evidence set %(id)s"), "E", limits.EVIDENCE_SETS
)
SUBSTANCES = Kind("substances", schema.Substance, N_("Substances"), N_("Substance %(id)s"), "M", limits.SUBSTANCES)
WEATHERS = Kind("weathers", schema.Weather, N_("Weathers"), N_("Weather %(id)s"), "W", limits.WEATHERS)
TANKS = Kind("tanks", schema.Tank, N_("Tanks"), N_("Tank %(id)s"), "T", limits.TANKS)
SCENARIOS = Kind("scenarios", schema.Scenario, N_("Scenarios"), N_("Scenario %(id)s"), "S", limits.SCENARIOS)
PLACES = Kind("people.places", schema.Place, N_("Occupied places"), N_("Place %(id)s"), "P", limits.PLACES)
CRITERIA = Kind(
    "criteria",
    schema.Criterion,
    N_("Criteria"),
    N_("Criterion %(id)s"),
    "C",
    limits.CRITERIA,
    unless_set=built_in_criteria,
)
MEASURES = Kind(
    "measures", schema.Measure, N_("Measures"), N_("Measure %(id)s"), "M", limits.MEASURES, outdates_runs=False
)

_BY_SHAPE: dict[type, Kind] = {kind.shape: kind for kind in KINDS.values()}


def kind_of(part: object) -> Kind | None:
    return _BY_SHAPE.get(type(part))


def kinds_in(id_space: str) -> list[Kind]:
    """Those that a key's `refers_to` means."""
    return [kind for kind in KINDS.values() if id_space in (kind.key, kind.id_space)]


def names_in(document: Document, id_space: str) -> dict[str, str]:
    """Id → name of all that such a key may name."""
    standard = {id_: _(each.label) for id_, each in BUILT_IN.items()} if id_space == SUBSTANCES.key else {}
    own = (entry for kind in kinds_in(id_space) for entry in kind.entries(document))
    return standard | {entry.id: entry.label or standard.get(entry.id, entry.id) for entry in own}


def is_built_in(id_space: str, id_: str) -> bool:
    """Such an id may be named though the study has no entry for it."""
    return id_space == SUBSTANCES.key and built_in(id_) is not None


def blanked(document: Document, is_meant: Callable[[Key], bool]) -> Document:
    """With these keys at their defaults, in the study itself and in each of its entries."""

    def blank(part: _Part) -> _Part:
        fields = type(part).model_fields
        return part.model_copy(update={name: fields[name].default for name in meant(type(part))})

    def meant(shape: type[Part]) -> list[str]:
        return [name for name, key in keys_of(shape).items() if is_meant(key)]

    for kind in KINDS.values():
        if names := meant(kind.shape):
            defaults = {name: kind.shape.model_fields[name].default for name in names}
            entries = kind.entries(document)
            # Copying every event of a large study would slow each page that asks whether a run is out of date.
            kept = [each if defaults.items() <= vars(each).items() else blank(each) for each in entries]
            document = kind.with_entries(document, kept) if kept != entries else document
    return blank(document)


def with_name(problem: Problem, document: Document) -> Problem:
    """For a page, where people know things by their labels."""
    for kind in KINDS.values():
        if problem.place == kind.place(problem.subject) and (entry := kind.find(document, problem.subject)):
            return replace(problem, place=kind.named(entry.id, entry.label))
    return problem
