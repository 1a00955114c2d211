"""A study as a GeNIe network (.xdsl), with its layout and labels."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from graphlib import TopologicalSorter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from analysis.calculation import prepare_study
from analysis.exchange.genie_tables import Variable, variables_of
from riskstudy.diagrams.layers import Slot, lay_out_layers
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _
from riskstudy.version import __version__

CONTENT_TYPE = "application/xml"
_COLOURS = {"event": "e7f0f6", "gate": "c9dce9", "common-cause": "fdf0d9", "event-tree": "c9dce9", "part": "f0f0f0"}
_OUTCOME_COLOUR = "e2f2e9"
_WIDTH, _LETTERS_A_LINE, _LINE, _MARGIN = 170, 22, 14, 24
_VALID_ID = re.compile(r"[A-Za-z]\w*", re.ASCII)


def write_xdsl(document: Document) -> bytes:
    """Raises InputError for an unfinished study: a network needs every probability."""
    if document.zones_only:
        raise refusal("no_top", _("The study has no fault tree, so it has no network."))
    variables = variables_of(prepare_study(document))
    parents = {key: variable.parents for key, variable in variables.items()}
    ids = dict(zip(variables, _ids([variable.id for variable in variables.values()]), strict=True))
    # Readers tell nodes apart by their names, too.
    labels = (" ".join(variable.label.split()) or ids[key] for key, variable in variables.items())
    names = dict(zip(variables, _unique(labels, lambda label, number: f"{label} ({number})"), strict=True))
    sizes = {key: (_WIDTH, _LINE * (len(textwrap.wrap(name, _LETTERS_A_LINE)) + 2)) for key, name in names.items()}
    boxes = lay_out_layers(parents, sizes, with_lanes=False).boxes
    comments = {node.id: f"{node.id}\n{node.description}".strip() for node in document.nodes}

    smile = Element("smile", version="1.0", id="RiskStudy", numsamples="10000", discsamples="10000")
    nodes = SubElement(smile, "nodes")
    title = document.title or "RiskStudy"
    genie = SubElement(
        SubElement(smile, "extensions"), "genie", version="1.0", app=f"RiskStudy {__version__}", name=title
    )
    for key in TopologicalSorter(parents).static_order():
        variable = variables[key]
        nodes.append(_table(ids[key], variable, [ids[parent] for parent in variable.parents]))
        genie.append(_look(ids[key], names[key], variable.kind, boxes[key], comments.get(key, "")))
    indent(smile)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(smile, encoding="unicode")}\n'.encode()


def _unique(texts: Iterable[str], numbered: Callable[[str, int], str]) -> list[str]:
    found, uses = [], dict[str, int]()
    for text in texts:
        chosen = text
        while chosen.casefold() in uses:
            uses[text.casefold()] += 1
            chosen = numbered(text, uses[text.casefold()])
        uses[chosen.casefold()] = 1
        found.append(chosen)
    return found


def _ids(wanted: Sequence[str]) -> list[str]:
    """GeNIe takes Latin letters, digits and underscores, with a letter first. An id that is so already is kept."""
    order = sorted(range(len(wanted)), key=lambda place: not _VALID_ID.fullmatch(wanted[place]))
    plain = ("_".join(re.findall(r"\w+", wanted[place], re.ASCII)) for place in order)
    valid = (text if _VALID_ID.fullmatch(text) else f"N{text}" for text in plain)
    chosen = dict(zip(order, _unique(valid, lambda text, number: f"{text}_{number}"), strict=True))
    return [chosen[place] for place in range(len(wanted))]


def _table(id_: str, variable: Variable, parents: list[str]) -> Element:
    table = Element("cpt", id=id_)
    for state in _ids(variable.states):
        SubElement(table, "state", id=state)
    if parents:
        SubElement(table, "parents").text = " ".join(parents)
    SubElement(table, "probabilities").text = " ".join(repr(entry).removesuffix(".0") for entry in variable.entries)
    return table


def _look(id_: str, name: str, kind: str, box: Slot, comment: str) -> Element:
    node = Element("node", id=id_)
    SubElement(node, "name").text = name
    SubElement(node, "interior", color=_COLOURS.get(kind, _OUTCOME_COLOUR))
    SubElement(node, "outline", color="14587f")
    SubElement(node, "font", color="000000", name="Arial", size="8")
    corners = (box.left, box.middle - box.height / 2, box.left + box.width, box.middle + box.height / 2)
    SubElement(node, "position").text = " ".join(str(round(corner + _MARGIN)) for corner in corners)
    if comment:
        SubElement(node, "comment").text = comment
    return node
