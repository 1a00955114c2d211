"""Event trees to start from. They give a shape and words, and no figure: that depends on the plant."""

from typing import NamedTuple

from riskstudy.document.edits import event_trees, structure
from riskstudy.document.edits.branches import fork
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.schema import Barrier, Branch, Document, Event, EventTree
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop


class _Question(NamedTuple):
    label: str
    description: str
    occurs: str
    otherwise: str


class _Fork(NamedTuple):
    question: _Question
    occurs: "_Fork | str"
    otherwise: "_Fork | str"


class Template(NamedTuple):
    name: str
    root: _Fork


_IMMEDIATE = _Question(
    gettext_noop("Immediate ignition"),
    gettext_noop("The release catches fire as it begins, before a cloud of vapour can form."),
    gettext_noop("ignites at once"),
    gettext_noop("does not ignite at once"),
)
_DELAYED = _Question(
    gettext_noop("Delayed ignition"),
    gettext_noop("The release did not catch fire at once. Its vapour drifts to a source of ignition and ignites."),
    gettext_noop("ignites later"),
    gettext_noop("does not ignite"),
)
_CONGESTED = _Question(
    gettext_noop("The cloud is in a congested area"),
    gettext_noop("A cloud of vapour ignites. At that moment it lies among pipes, vessels or walls that confine it."),
    gettext_noop("congested"),
    gettext_noop("in the open"),
)
_ESCALATES = _Question(
    gettext_noop("The fire bursts the vessel"),
    gettext_noop("The release is burning. Its flame heats the vessel, and cooling does not keep that from bursting."),
    gettext_noop("the vessel bursts"),
    gettext_noop("the vessel holds"),
)
_UNDETECTED = _Question(
    gettext_noop("Gas detection fails"),
    gettext_noop("Neither a detector nor a person notices the release in time to act."),
    gettext_noop("not detected"),
    gettext_noop("detected"),
)
_NOT_ISOLATED = _Question(
    gettext_noop("Isolation fails"),
    gettext_noop("The release has been noticed, but its source is not shut off."),
    gettext_noop("not isolated"),
    gettext_noop("isolated"),
)
_NOT_SHELTERED = _Question(
    gettext_noop("Shelter or evacuation fails"),
    gettext_noop("The release has been noticed and goes on. People downwind do not reach safety in time."),
    gettext_noop("people are exposed"),
    gettext_noop("people reach safety"),
)
_CLOUD = _Fork(
    _DELAYED,
    _Fork(_CONGESTED, gettext_noop("Vapour cloud explosion"), gettext_noop("Flash fire")),
    gettext_noop("Dispersal without ignition"),
)

TEMPLATES = {
    "flammable_liquid": Template(
        gettext_noop("Flammable liquid"), _Fork(_IMMEDIATE, gettext_noop("Pool fire"), _CLOUD)
    ),
    "liquefied_gas": Template(
        gettext_noop("Liquefied flammable gas"),
        _Fork(_IMMEDIATE, _Fork(_ESCALATES, gettext_noop("BLEVE and fireball"), gettext_noop("Jet fire")), _CLOUD),
    ),
    "toxic_gas": Template(
        gettext_noop("Toxic gas"),
        _Fork(
            _UNDETECTED,
            gettext_noop("Toxic cloud without warning"),
            _Fork(
                _NOT_ISOLATED,
                _Fork(
                    _NOT_SHELTERED,
                    gettext_noop("Toxic cloud, people exposed"),
                    gettext_noop("Toxic cloud, people sheltered"),
                ),
                gettext_noop("Short release"),
            ),
        ),
    ),
}


def add_from_template(
    document: Document, tree: EventTree, template: Template, ids: NewIds, *, elicited: bool
) -> Document:
    """Its barriers are new events, as a large release ignites more readily than a small one. Outcomes are shared."""
    events, barriers = [], []

    def built(part: _Fork | str) -> Branch:
        nonlocal document
        if isinstance(part, str):
            document, outcome = event_trees.with_outcome(document, _(part))
            return Branch(outcome=outcome)
        id_, words = ids.take(gate=False), part.question
        events.append(Event(id=id_, label=_(words.label), description=_(words.description), elicited=elicited))
        barriers.append(Barrier(event=id_, occurs=_(words.occurs), otherwise=_(words.otherwise)))
        return fork(id_, built(part.occurs), built(part.otherwise))

    tree = tree.model_copy(update={"root": built(template.root), "barriers": barriers})
    return event_trees.with_tree(structure.with_nodes(document, events), tree)
