"""The elements that we read as SCRAM does, where the standard says something else or nothing."""

from collections.abc import Iterator
from itertools import islice, pairwise
from xml.etree.ElementTree import Element

from analysis.exchange.open_psa.elements import number
from analysis.exchange.open_psa.xml_files import XmlFiles
from riskstudy.document.formulas import FormulaError
from riskstudy.document.formulas.evaluation import point_value
from riskstudy.document.formulas.syntax import Call
from riskstudy.document.schema import HOURS_IN_A_YEAR
from riskstudy.translation import gettext as _

_PLACES_TOLD = 10


def dialect_notes(files: XmlFiles) -> Iterator[str]:
    """Of a model that was read without a problem."""
    histograms = [each for root in files.roots for each in root.iter("histogram")]
    lognormals = [each for root in files.roots for each in root.iter("lognormal-deviate") if len(each) == 2]
    for elements, told in ((histograms, _of_histogram), (lognormals, _of_lognormal)):
        for element in islice(elements, _PLACES_TOLD):
            yield f"{files.place(element)}: {told(element)}"
        if len(elements) > _PLACES_TOLD:
            message = _("The same holds for the other <%(tag)s> elements (%(count)s).")
            yield message % {"tag": elements[0].tag, "count": len(elements) - _PLACES_TOLD}


def dialect_source(definition: Element) -> dict[str, str]:
    """The note as the source of a figure, so that it stays with the study and reaches its report."""
    histogram = next(definition.iter("histogram"), None)
    return {} if histogram is None else {"source": _histogram_rule()}


def _histogram_rule() -> str:
    return _(
        "This <histogram> is read as SCRAM reads it: each bin has an upper bound and a weight. In the Open-PSA "
        "standard a bin's second number is the value itself, and its width is its weight. Check which was meant."
    )


def _of_histogram(element: Element) -> str:
    arguments = [element[0], *(half for each in element[1:] for half in each)]
    if any(each.tag not in ("float", "int") for each in arguments):
        return _histogram_rule()
    values = tuple(map(number, arguments))
    edges = [values[0], *values[1::2]]
    if edges[-1] <= edges[0] or (ours := _mean(values)) is None:
        return _histogram_rule()
    areas = ((high - low) * value for (low, high), value in zip(pairwise(edges), values[2::2], strict=True))
    means = {"ours": f"{ours:.3g}", "standard": f"{sum(areas) / (edges[-1] - edges[0]):.3g}"}
    return _histogram_rule() + " " + _("Its mean is %(ours)s here, and %(standard)s by the standard.") % means


def _mean(values: tuple[float, ...]) -> float | None:
    try:
        return point_value(Call("histogram", values), {}, HOURS_IN_A_YEAR)
    except FormulaError:
        return None


def _of_lognormal(_element: Element) -> str:
    return _(
        "This <lognormal-deviate> has two arguments, which are read as SCRAM reads them: the mean and standard "
        "deviation of the logarithm. For a mean and an error factor, add the level, such as 0.95, as a third."
    )
