"""An event that depends on another."""

from riskstudy.document.edits.structure import with_nodes
from riskstudy.document.schema import Document, Gate
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _


def make_dependent(document: Document, id_: str, on: str, *, if_so: float, if_not: float) -> Document:
    """The event becomes a table with one input. It keeps its id, and so its places in every tree."""
    tree = TreeIndex(document)
    event, other = tree.node(id_), tree.node(on)
    values = {"name": event.name, "other": other.name}
    if isinstance(event, Gate):
        message = _("“%(name)s” is a gate. Make it a probability table, and add “%(other)s” as an existing cause.")
        raise refusal("wrong_type", message % values, field="event")
    if on in tree.with_ancestors([id_]):
        message = _("“%(name)s” cannot depend on “%(other)s”: that would make it a cause of itself.")
        raise refusal("cycle", message % values, field="on")
    if event.records or id_ in tree.group_marks:
        message = _("“%(name)s” has operating records or a common cause, which a table cannot. Remove them first.")
        raise refusal("in_use", message % values, field="event")
    table = Gate(
        id=id_,
        label=event.label,
        description=event.description,
        type="table",
        inputs=[on],
        probabilities=[if_not, if_so],
    )
    return with_nodes(document, [table])
