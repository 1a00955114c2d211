"""The key to a diagram, drawn from the diagram's own symbols and shades."""

from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from riskstudy.diagrams.svg import HATCHED, HATCHING, SHADES
from riskstudy.diagrams.symbols import SYMBOLS

register = template.Library()


@register.inclusion_tag("diagrams/key.html")
def diagram_key(shaded: bool, hatched: bool) -> dict[str, Any]:
    shades = [(round(100 * least), colour) for least, colour in reversed(SHADES)]
    return {"symbols": SYMBOLS.values(), "shades": shades if shaded else [], "hatched": hatched}


@register.simple_tag
def hatching_key() -> SafeString:
    """It brings its own pattern, which the editor's script also uses for the diagram."""
    return format_html(
        '<svg width="22" height="14" aria-hidden="true">{}<rect width="22" height="14" fill="{}" '
        'stroke="currentColor"/></svg> {}',
        mark_safe(HATCHING),
        HATCHED,
        _("Not worked out"),
    )
