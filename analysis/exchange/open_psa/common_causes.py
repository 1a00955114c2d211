"""Common-cause groups."""

from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.definitions import Definition, Names, notes
from analysis.exchange.open_psa.elements import (
    ElementError,
    attribute,
    require_count,
    require_plain,
    unexpected,
    whole_number,
)
from analysis.exchange.open_psa.expressions import as_figure, only_expression
from analysis.exchange.open_psa.gates import Data
from analysis.exchange.open_psa.values import Values, is_drawn
from riskstudy import limits
from riskstudy.document.formulas.syntax import RESERVED_NAMES, quoted
from riskstudy.translation import gettext as _

# The study's key, and the lowest level that has a factor.
_MODELS = {"beta-factor": ("beta", 2), "MGL": ("mgl", 2), "alpha-factor": ("alpha", 1), "phi-factor": ("phi", 1)}
_PARTS = ("members", "distribution", "factors", "factor")


class GroupReader:
    def __init__(self, parameters: Names, values: Values) -> None:
        self._parameters, self._values = parameters, values
        self.figures: dict[str, Data] = {}
        """By member."""
        self.extra_parameters: dict[str, Data] = {}

    def read(self, group: Definition, members: list[str]) -> Data:
        element = group.element
        if (model := attribute(element, "model")) not in _MODELS:
            message = _("“%(value)s” is not one of: %(choices)s.")
            raise ElementError(element, "wrong_type", message % {"value": model[:80], "choices": ", ".join(_MODELS)})
        distributions, factors = [], []
        for child in group.body():
            if child.tag not in _PARTS:
                raise unexpected(child, _PARTS)
            require_plain(child, *(["level"] if child.tag == "factor" else []))
            distributions += [child] if child.tag == "distribution" else []
            factors += {"factors": list(child), "factor": [child]}.get(child.tag, [])
        if len(distributions) != 1 or not factors:
            message = _("A common-cause group needs one <distribution>, and at least one <factor>.")
            raise ElementError(element, "missing_key", message)
        self.figures |= dict.fromkeys(members, self._figure(group, distributions[0]))
        key, lowest = _MODELS[model]
        found = {"id": group.id, **notes(element), "members": members}
        if key == "beta":
            require_count(element, len(factors), 1, 1)
            return found | {key: self._factor(factors[0], group)}
        return found | {key: [self._factor(factor, group) for factor in _by_level(factors, lowest)]}

    def _figure(self, group: Definition, distribution: Element) -> Data:
        expression = only_expression(distribution, self._parameters, group.scope)
        if not is_drawn(expression):
            return as_figure(expression, "probability")
        # The members have one probability between them, so they must share each draw of it.
        id_ = group.id[: limits.ID_LENGTH - 10]
        while id_ in self._parameters.by_id or id_ in self.extra_parameters or id_ in RESERVED_NAMES:
            id_ += "_"
        self.extra_parameters[id_] = {"id": id_, **as_figure(expression, "value")}
        return {"formula": quoted(id_)}

    def _factor(self, factor: Element, group: Definition) -> float:
        if factor.tag != "factor":
            raise unexpected(factor, ["factor"])
        expression = only_expression(factor, self._parameters, group.scope, "level")
        value = self._values.of(expression, factor)
        if not self._values.is_fixed(expression):
            message = _("RiskStudy does not support a <factor> that is drawn at random or changes with time.")
            raise ElementError(factor, "unsupported", message)
        return value


def _by_level(factors: list[Element], lowest: int) -> list[Element]:
    """A factor without a level is for the one after that of the factor before it."""
    found: dict[int, Element] = {}
    level = lowest - 1
    for factor in factors:
        level = whole_number(factor, "level") if "level" in factor.attrib else level + 1
        if level in found or not lowest <= level < lowest + len(factors):
            message = _("The levels must run from %(lowest)s without a gap or a repeat, and this one is %(level)s.")
            raise ElementError(factor, "out_of_range", message % {"lowest": lowest, "level": level})
        found[level] = factor
    return [found[level] for level in sorted(found)]
