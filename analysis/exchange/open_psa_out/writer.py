"""The fault tree, its figures and its common causes."""

from itertools import combinations
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from analysis.calculation.network import ALWAYS, NEVER
from analysis.calculation.study import PreparedStudy, prepare_checked
from analysis.exchange.open_psa import marks
from analysis.exchange.open_psa_out import fit
from analysis.exchange.open_psa_out.event_trees import EventTrees
from analysis.exchange.open_psa_out.expressions import Expressions, node, number
from analysis.exchange.open_psa_out.names import Names, define, describe
from analysis.logic import Gate
from riskstudy.document import checks
from riskstudy.document.dependence import causes
from riskstudy.document.figures import event_expression, in_working_order, parameter_expressions
from riskstudy.document.formulas.syntax import Name
from riskstudy.document.schema import HOURS_IN_A_YEAR, CommonCause, Document, Event, EventTree
from riskstudy.problems import refuse_if_any
from riskstudy.translation import gettext as _

_MODELS = {"beta": "beta-factor", "mgl": "MGL", "alpha": "alpha-factor", "phi": "phi-factor"}


def write_open_psa(document: Document) -> bytes:
    """Raises InputError where the model is unfinished. Its scenarios may be."""
    refuse_if_any([*checks.model_gaps(document), *checks.panel.gaps(document)])
    native = fit.native_groups(document)
    others = [group for group in document.common_causes if group not in native]
    root = Element("opsa-mef")
    root.extend(Comment(f" {remark.replace('--', '- -')} ") for remark in fit.remarks(document))
    _Writer(prepare_checked(document.model_copy(update={"common_causes": others})), native).write(root)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()


def _words(event: Event) -> dict[str, str]:
    return {key: getattr(event, key) for key in ("label", *marks.EVENT_KEYS)}


class _Writer:
    def __init__(self, study: PreparedStudy, native: list[CommonCause]) -> None:
        self._study, self._native = study, native
        self._document = document = study.document
        self._causes = causes(document)
        self._nodes = {each.id: each for each in (*document.gates, *document.events)}
        # A member of a group that is written out is a gate, which takes the member's id.
        self._members = {output: id_ for id_, output in study.network.outputs.items()}
        self._names = Names(self._nodes)
        self._constants_used: set[str] = set()
        self._parameters = Names((parameter.id for parameter in document.parameters), "P")
        self._time = None if document.mission_time_hours == HOURS_IN_A_YEAR else self._parameters.new(marks.TIME_NAME)
        self._expressions = Expressions(self._parameters, self._time)

    def write(self, root: Element) -> None:
        document = self._document
        marked = {marks.TOP: self._name(self._study.top), marks.MISSION_TIME: self._time or ""}
        describe(root, document.title, description=document.description, source=document.source, **marked)
        tree, data = node("define-fault-tree", name=marks.FAULT_TREE), Element("model-data")
        self._add_parameters(data)
        network, tangled = self._study.network, fit.tangled_votes(self._document)
        for key in sorted(network.gates, key=lambda key: key != self._study.top):
            given = self._nodes.get(self._members.get(key, key))
            words = {"id_": given.id, "label": given.label, "description": given.description} if given else {}
            define(tree, "gate", self._name(key), **words).append(self._formula(network.gates[key], key in tangled))
        grouped = {id_ for group in self._native for id_ in group.members}
        for id_, probability in zip(network.variables, self._study.point, strict=True):
            if id_ not in grouped:
                self._add_event(data, self._causes[id_], float(probability))
        trees = EventTrees(self._document, lambda id_: self._reference(network.node(id_)))
        for each in self._document.event_trees:
            trees.write(root, each, self._start(each, data))
        for key, value in network.constants.items():
            if key in self._nodes or key in self._constants_used:
                words = {"id_": key, **_words(self._causes[key])} if key in self._nodes else {}
                define(data, "house-event", self._name(key), **words).append(node("constant", value=str(value).lower()))
        root.append(tree)
        groups = Names((group.id for group in self._native), "G")
        for group in self._native:
            self._add_group(root, group, groups[group.id])
        root.append(data)

    def _name(self, key: str) -> str:
        is_alone = key in self._study.network.outputs
        return self._names[f"{key}\talone" if is_alone else self._members.get(key, key)]

    def _reference(self, key: str) -> Element:
        network = self._study.network
        if key in (ALWAYS, NEVER):
            self._constants_used.add(key)
        kind = "gate" if key in network.gates else "house-event" if key in network.constants else "basic-event"
        return node(kind, name=self._name(key))

    def _formula(self, gate: Gate, is_tangled: bool) -> Element:
        """The format's AND and OR take two inputs or more, and its k lies between 1 and their number."""
        inputs, tag = [self._reference(key) for key in gate.inputs], str(gate.kind)
        if len(inputs) == 1 and tag != "not":
            return inputs[0]
        if tag != "atleast":
            return node(tag, *inputs)
        if gate.k in (1, len(inputs)):
            return node("or" if gate.k == 1 else "and", *inputs)
        if is_tangled:
            return node("or", *(node("and", *map(self._reference, ids)) for ids in combinations(gate.inputs, gate.k)))
        return node(tag, *inputs, min=str(gate.k))

    def _add_parameters(self, data: Element) -> None:
        document = self._document
        if self._time:
            time = define(data, "parameter", self._time, label=_("Mission time, in hours"))
            time.append(number(document.mission_time_hours))
        values = self._study.given.parameters
        expressions = parameter_expressions(document, map(Name, values))
        for each in in_working_order(document.parameters):
            if each.id in values:
                notes = {"description": each.description, "unit": each.unit, "source": each.source}
                expression = values[each.id] if fit.uses_mod(each.formula) else expressions[each.id]
                element = define(data, "parameter", self._parameters[each.id], each.id, each.label, **notes)
                element.append(self._expressions.parameter(each.id, expression))

    def _add_event(self, data: Element, event: Event, probability: float) -> None:
        if event.id in self._study.network.outputs:
            label = _("“%(name)s” fails alone") % {"name": event.name}
            words = _words(event) | {"label": label, "description": ""}
            define(data, "basic-event", self._name(event.id), **words).append(number(probability))
            return
        element = define(data, "basic-event", self._name(event.id), event.id, **_words(event))
        element.append(self._figure(event, probability))

    def _figure(self, event: Event, probability: float) -> Element:
        expression = None if fit.is_point_value(event) else event_expression(event)
        return number(probability) if expression is None else self._expressions.probability(expression)

    def _add_group(self, root: Element, group: CommonCause, name: str) -> None:
        notes = {"description": group.description}
        for id_ in group.members:
            words = {"id": "" if self._name(id_) == id_ else id_, **_words(self._causes[id_])}
            notes |= {marks.of_member(self._name(id_), key): text for key, text in words.items()}
        element, model = define(root, "CCF-group", name, group.id, group.label, **notes), group.models[0]
        element.set("model", _MODELS[model])
        SubElement(element, "members").extend(map(self._reference, group.members))
        first = group.members[0]
        probability = float(self._study.point[self._study.columns[first]])
        element.append(node("distribution", self._figure(self._causes[first], probability)))
        lowest = {"beta": len(group.members), "mgl": 2}.get(model, 1)
        factors = [*group.factors, *[0.0] * len(group.members)][: len(group.members) - lowest + 1]
        levels = (node("factor", number(factor), level=str(level)) for level, factor in enumerate(factors, lowest))
        element.append(node("factors", *levels))

    def _start(self, tree: EventTree, data: Element) -> Element:
        """The share is an event, since one tree cannot collect both numbers and formulas."""
        top = self._reference(self._study.top)
        if tree.share == 1:
            return top
        name, label = self._names.new(f"{tree.id} share"), _("Share of “%(name)s”") % {"name": tree.name}
        define(data, "basic-event", name, label=label).append(number(tree.share))
        return node("and", top, node("basic-event", name=name))
