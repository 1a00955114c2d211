"""The checks that follow from how a kind and its keys are declared: how many, which ids, and what ranges."""

from collections.abc import Iterator

from riskstudy.document import kinds
from riskstudy.document.checks.common import Suggester, doubled, part_problem, too_many
from riskstudy.document.kinds import KINDS, Kind, is_built_in, kinds_in, names_in
from riskstudy.document.references import references_in
from riskstudy.document.schema import Document
from riskstudy.document.schema.base import NODES, Part, keys_of
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

# Their own checks say where in the tree, or in which observation, a fault lies.
_CHECKED_APART = (kinds.GATES, kinds.EVENTS, kinds.EVENT_TREES, kinds.EVIDENCE_SETS)


def size_faults(document: Document) -> Iterator[Problem]:
    for kind in KINDS.values():
        yield from too_many(kind.entries(document), kind.limit, kind.path)


def faults(document: Document) -> Iterator[Problem]:
    known: dict[str, dict[str, str]] = {}
    suggest = Suggester()
    for kind in (each for each in KINDS.values() if not each.is_node):
        entries = kind.entries(document)
        for id_ in doubled(entry.id for entry in entries):
            message = _("The id “%(id)s” is used more than once.") % {"id": id_}
            yield Problem("doubled_id", kind.place(id_), message, id_, "id")
        for entry in () if kind in _CHECKED_APART else entries:
            yield from _range_faults(entry, entry)
            for key, refers_to, id_ in references_in(entry):
                if refers_to not in known:
                    known[refers_to] = names_in(document, refers_to)
                if id_ not in known[refers_to] and not is_built_in(refers_to, id_):
                    yield part_problem(
                        entry, "unknown_id", suggest(_unknown(refers_to, id_), id_, known[refers_to]), key
                    )
    for part in (document, document.people, document.site_plan):
        yield from _range_faults(part, part, deep=False) if part else ()


def _unknown(id_space: str, id_: str) -> str:
    if id_space == NODES:
        return _("“%(id)s” is not a gate or event of this study.") % {"id": id_}
    kind: Kind = kinds_in(id_space)[0]
    return _("“%(id)s” is not among the study's %(kinds)s.") % {"id": id_, "kinds": _(kind.title).lower()}


def _range_faults(part: Part, owner: Part, *, deep: bool = True) -> Iterator[Problem]:
    for key, declared in keys_of(type(part)).items():
        given = getattr(part, key)
        if isinstance(given, Part) and deep:
            yield from _range_faults(given, owner)
        if declared.range is None or given is None:
            continue
        low, high = declared.range
        values = given if isinstance(given, list) else [given]
        wrong = next((value for value in values if value is not None and not low <= value <= high), None)
        if wrong is not None:
            message = _("“%(key)s” is %(value)s, but it must be from %(low)s to %(high)s.")
            message %= {"key": key, "value": f"{wrong:.15g}", "low": f"{low:g}", "high": f"{high:g}"}
            yield part_problem(owner, "out_of_range", message, key)
