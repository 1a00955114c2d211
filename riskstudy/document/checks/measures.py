"""Checks on measures, and on the figures kept as a check on the panel."""

from collections.abc import Iterator

from riskstudy import limits
from riskstudy.document.checks.common import part_problem
from riskstudy.document.schema import MEASURE_KEYS, Document, Event, Gate, Measure, Node
from riskstudy.problems import Problem
from riskstudy.translation import gettext as _

_KIND_KEYS = tuple(dict.fromkeys(key for keys in MEASURE_KEYS.values() for key in keys))


def faults(document: Document) -> Iterator[Problem]:
    for event in document.events:
        if event.reference_probability is not None and not 0 <= event.reference_probability <= 1:
            message = _("The probability %(value)s is outside 0 to 1.")
            message %= {"value": f"{event.reference_probability:.15g}"}
            yield part_problem(event, "out_of_range", message, "reference_probability")
    nodes = {node.id: node for node in document.nodes} if document.measures else {}
    for measure in document.measures:
        yield from measure_faults(measure, nodes.get(measure.target))


def measure_faults(measure: Measure, target: Node | None) -> Iterator[Problem]:
    own = MEASURE_KEYS[measure.kind]
    for key in _KIND_KEYS:
        if key not in own and getattr(measure, key) is not Measure.model_fields[key].default:
            yield part_problem(measure, "unused_key", _("This kind of measure takes no “%(key)s”.") % {"key": key}, key)
    if isinstance(target, Event) and target.house is not None:
        yield part_problem(measure, "bad_target", _("A house event is a switch, and takes no measure."), "target")
    if "factor" in own:
        most = 1 if measure.kind == "barrier" or isinstance(target, Gate) else limits.MEASURE_FACTOR
        if measure.factor is None or most < measure.factor <= limits.MEASURE_FACTOR:
            yield part_problem(
                measure, "out_of_range", _("Give a factor from 0 to %(limit)s.") % {"limit": most}, "factor"
            )
    if measure.kind == "standby" and isinstance(target, Gate) and measure.standby_probability is None:
        message = _("A standby for a gate needs its own probability of failing.")
        yield part_problem(measure, "no_figure", message, "standby_probability")
