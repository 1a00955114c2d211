from django import template
from django.utils.html import format_html

from riskstudy import limits
from riskstudy.web.oversize import too_large_text

register = template.Library()


@register.simple_tag
def too_large_notice() -> str:
    """site.js shows it, and keeps a file past the limit from being sent at all."""
    markup = '<div id="too-large" class="alert alert-danger" role="alert" data-most-bytes="{}" hidden>{}</div>'
    return format_html(markup, limits.FILE_BYTES, too_large_text())
