"""The SVG that every diagram is made of. It uses presentation attributes alone, as pages allow no inline style."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from riskstudy import display
from riskstudy.diagrams.text import FONT_FAMILY

INK = "#1c252c"
MUTED = "#414d56"
ACCENT = "#14587f"
FIGURE = "#0e405d"
CAUTION = "#8a4b00"
LIT = "#c2410c"
WHITE = "#ffffff"
# The least importance that gets each shade. One hue, so that it survives colour blindness and a grey print.
SHADES = ((0.5, "#8fc1e3"), (0.2, "#b5d6ec"), (0.05, "#d3e6f4"), (0.01, "#ebf3fa"))
HATCHED = "url(#not-worked-out)"
"""For a figure that is not known. Any plain colour would pass for a shade, and white for a small figure."""
HATCHING = (
    '<defs><pattern id="not-worked-out" width="7" height="7" patternUnits="userSpaceOnUse" '
    f'patternTransform="rotate(45)"><path d="M0 0H7V7H0Z" fill="{WHITE}"/>'
    '<path d="M3.5 0V7" stroke="#c9ced2" stroke-width="1.5"/></pattern></defs>'
)
OBSERVED = {True: "#fbd3a6", False: "#d9dee2"}
_POWER = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)([^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)")


@dataclass(frozen=True)
class Diagram:
    svg: str = ""
    width: int = 0
    height: int = 0
    root: str | None = None
    complete: bool = True
    """False when a part is collapsed."""

    @property
    def is_hatched(self) -> bool:
        return HATCHING in self.svg


def shade(figures: Mapping[str, float | None], id_: str) -> str:
    """None is a figure that was not worked out. An id that `figures` lacks is not shaded at all."""
    if (figure := figures.get(id_, 0.0)) is None:
        return HATCHED
    return next((colour for least, colour in SHADES if figure >= least), WHITE)


def element(tag: str, content: str = "", /, **attributes: str | float | None) -> str:
    """`content` is markup. An attribute's underscores become hyphens, and one that is None is left out."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else f"{value:.7g}"}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{content}</{tag}>"


def text(words: str, x: float, y: float, *, right_to_left: bool = False, **attributes: str | float | None) -> str:
    # Isolates give the direction, as not every renderer follows the attribute.
    content = f"\u2067{escape(words)}\u2069" if right_to_left else escape(words)
    return element("text", content, x=x, y=y, **attributes)


def figure_markup(probability: float | str) -> str:
    """The content of a text element, with a raised power of ten: the font lacks the superscript minus."""
    if isinstance(probability, str):
        return _POWER.sub(_raised, escape(probability))
    if near_one := display.near_one_text(probability):
        return near_one
    digits, power = display.figure_parts(probability)
    if power is None:
        return digits
    return f"{digits} × 10" + element("tspan", str(power).replace("-", "−"), dy=-4, font_size=9)


def _raised(found: re.Match[str]) -> str:
    power = element("tspan", found[1].translate(display.FROM_SUPERSCRIPTS), dy=-4, font_size=9)
    return power + (found[2] and element("tspan", found[2], dy=4))


def picture(content: str, width: int, height: int, title: str) -> str:
    return element(
        "svg",
        content + (HATCHING if f'fill="{HATCHED}"' in content else ""),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        role="group",
        aria_label=title,
        direction="ltr",
        fill=INK,
        font_family=f"{FONT_FAMILY}, Tahoma, Arial, sans-serif",
        text_anchor="middle",
        text_rendering="geometricPrecision",
    )
