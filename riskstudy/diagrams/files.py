"""A diagram as a file that looks the same on any machine."""

import base64
import math
from collections.abc import Mapping

from riskstudy.diagrams.svg import WHITE, Diagram, element, picture, text
from riskstudy.diagrams.text import FONT_FAMILY, FONT_FILE, foreign_letters
from riskstudy.diagrams.tree import draw_tree
from riskstudy.document.schema import Document
from riskstudy.problems import refusal
from riskstudy.translation import gettext as _

CONTENT_TYPES = {"svg": "image/svg+xml", "png": "image/png"}

_PRINT_SCALE = 300 / 96
_LEAST_SCALE = 0.75
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 30_000
_PAGE = b"""#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: int(sys.inputs.width) * 1pt)"""


def tree_file(
    document: Document,
    ending: str,
    *,
    root: str | None = None,
    probabilities: Mapping[str, float | str] | None = None,
    importance: Mapping[str, float | None] | None = None,
) -> bytes:
    """The whole tree or branch, with nothing collapsed, as "svg" or "png"."""
    diagram = draw_tree(document, root=root, probabilities=probabilities, importance=importance, limit=None)
    if not diagram.svg:
        raise refusal("no_top", _("The study has no gate or event to draw yet."))
    if ending == "svg":
        return svg_file(diagram)
    if lacking := [letter for letter in foreign_letters(diagram.svg) if _picture_of(letter) == _picture_of(" ")]:
        message = _("This computer has no font for letters such as %(letters)s. Install one, or take the SVG.")
        raise refusal("no_font", message % {"letters": " ".join(lacking)})
    return png_file(diagram)


def _picture_of(letter: str) -> bytes:
    """A letter that no installed font has is left out without a word, so that only a trial can tell."""
    return png_file(Diagram(picture(text(letter, 10, 15), 20, 20, ""), 20, 20))


def svg_file(diagram: Diagram) -> bytes:
    font = base64.b64encode(FONT_FILE.read_bytes()).decode()
    face = element("style", f"@font-face{{font-family:{FONT_FAMILY};src:url(data:font/ttf;base64,{font})}}")
    paper = element("rect", width=diagram.width, height=diagram.height, fill=WHITE)
    opening, content = diagram.svg.split(">", 1)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{opening}>{face}{paper}{content}\n'.encode()


def png_file(diagram: Diagram) -> bytes:
    """At 300 dots to the inch, or fewer where the picture is very large."""
    import typst  # Slow to load, and seldom needed.

    width, height = diagram.width, diagram.height
    scale = min(_PRINT_SCALE, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    if scale < _LEAST_SCALE:
        message = _(
            "The diagram is too large to be read as one PNG picture. Take the SVG, a branch, or the print view."
        )
        raise refusal("too_large", message)
    inputs = {"svg": diagram.svg, "width": str(width)}
    fonts = typst.Fonts(font_paths=[FONT_FILE.parent])
    return typst.compile(_PAGE, format="png", ppi=72 * scale, sys_inputs=inputs, font_paths=fonts)
